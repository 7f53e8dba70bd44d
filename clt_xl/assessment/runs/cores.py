"""Running tasks on this computer's cores.

The calling process works from the first moment, and others join once they are ready, so a small job never
waits for them. They are plain child processes on every system. `multiprocessing` would run the caller's main
script again, and leave its workers behind when the caller is killed.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import warnings
from collections import deque
from collections.abc import Callable, Generator, Sequence
from typing import Any

from clt_xl.assessment.runs.outcome import Finished, Work, attempt, batch_size, lost
from clt_xl.assessment.runs.worker import receive, send

_ALONE_S = 0.1
_TICK_S = 0.1
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Ended(Exception):
    """A child process ended in the middle of a batch."""


def _interpreter() -> tuple[str, dict[str, str]]:
    """The program that is this Python, and what it needs in its environment.

    In a virtual environment on Windows, `sys.executable` only starts that program. Killed as it does so, it
    leaves the child behind with our pipes open, and we would wait for ever. `multiprocessing` avoids it too.
    """
    base = getattr(sys, "_base_executable", sys.executable)
    if os.name == "nt" and base != sys.executable:
        return base, {"__PYVENV_LAUNCHER__": sys.executable}
    return sys.executable, {}


class _Child:
    """A child process."""

    def __init__(self) -> None:
        python, its_own = _interpreter()
        self._process = subprocess.Popen(
            [python, "-P", "-m", "clt_xl.assessment.runs.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **_ONE_THREAD, **its_own, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def ask(self, message: object) -> Any:
        assert self._process.stdin and self._process.stdout
        data = pickle.dumps(message)
        try:
            send(self._process.stdin, data)
            reply = pickle.loads(receive(self._process.stdout))
        except (EOFError, OSError):
            raise _Ended("the process ended") from None
        if isinstance(reply, str):
            raise RuntimeError(reply)
        return reply

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        with contextlib.suppress(OSError), self._process:
            pass
        self._process.wait()


class _Crew:
    """The child processes, each fed by a thread from the places that wait."""

    def __init__(
        self, work: Work, prepare: Callable[[], object] | None, tasks: Sequence[Any], places: Sequence[int]
    ) -> None:
        self.finished: queue.SimpleQueue[list[Finished]] = queue.SimpleQueue()
        self.troubles: list[str] = []
        self._job, self._tasks, self._waiting = (work, prepare), tasks, deque(places)
        self._children: list[_Child] = []
        self._threads: list[threading.Thread] = []
        self._lock, self._over = threading.Lock(), threading.Event()

    def start(self, children: int) -> None:
        self._threads = [threading.Thread(target=self._feed, daemon=True) for _ in range(children)]
        for thread in self._threads:
            thread.start()

    def take(self, count: int) -> list[int]:
        with self._lock:
            return [self._waiting.popleft() for _ in range(min(count, len(self._waiting)))]

    def stop(self) -> None:
        with self._lock:
            self._over.set()
            for child in self._children:
                child.kill()
        for thread in self._threads:
            thread.join()
        for child in self._children:
            child.close()

    def _ready_child(self) -> _Child:
        with self._lock:
            if self._over.is_set():
                raise _Ended
            self._children.append(child := _Child())
        child.ask(self._job)
        return child

    def _run(self, child: _Child, places: Sequence[int]) -> float:
        finished, seconds_each = child.ask([(place, self._tasks[place]) for place in places])
        self.finished.put(finished)
        return float(seconds_each)

    def _retry(self, held: list[int]) -> _Child:
        """Run the tasks of a dead child one by one, and not in the caller, which one of them might end."""
        child = self._ready_child()
        while held:
            try:
                self._run(child, held[-1:])
                held.pop()
            except _Ended:
                self.finished.put([lost(held.pop())])
                child = self._ready_child()
        return child

    def _feed(self) -> None:
        held: list[int] = []
        try:
            if self._over.wait(_ALONE_S) or not self._waiting:
                return
            child, size = self._ready_child(), 1
            while held := self.take(size):
                try:
                    size = batch_size(self._run(child, held), len(self._waiting), len(self._threads) + 1)
                except _Ended:
                    child = self._retry(held)
            child.kill()
        except Exception as error:
            with self._lock:
                self._waiting.extend(held)
            if not self._over.is_set():
                self.troubles.append(str(error))


def on_cores(
    work: Work,
    prepare: Callable[[], object] | None,
    tasks: Sequence[Any],
    places: Sequence[int],
    workers: int,
) -> Generator[list[Finished], None, None]:
    """Yield outcomes as they come, or an empty list now and then. Closing it ends the children."""
    if prepare:
        prepare()
    crew, left = _Crew(work, prepare, tasks, places), len(places)
    try:
        crew.start(min(workers, left) - 1)
        while left:
            finished = [attempt(work, place, tasks[place]) for place in crew.take(1)]
            with contextlib.suppress(queue.Empty):
                while True:
                    finished += crew.finished.get(block=not finished, timeout=_TICK_S)
            left -= len(finished)
            yield finished
    finally:
        crew.stop()
    if crew.troubles:
        warnings.warn(f"Not every core could be used: {crew.troubles[0]}", RuntimeWarning, stacklevel=3)
