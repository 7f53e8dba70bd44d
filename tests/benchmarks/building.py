"""The building against the released commit, in CPU time: `python -m tests.benchmarks.building [CHECKOUT]`.

CHECKOUT is a copy of that commit; without it, one is taken from git. Each side runs this same file.
"""

import compileall
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil

EDITS = {f"One edit in Calc, {s} storeys by {w} walls": (s, w) for s, w in ((5, 30), (8, 60))}
CHECKS = ("clt-xl check, the example", "clt-xl check, 5 storeys by 30 walls")
_SAVED = ", saved by LibreOffice"
_HERE = Path(__file__).resolve().parents[2]


def block(storeys, walls):
    """Bays of 6 m with a wall along each axis. Every wall's load differs, so no two rows share a result."""
    from tests.buildings import Inputs, storey, wall

    columns = walls // 6
    size = dict(size_x=6 * columns, size_y=18, x=3 * columns, y=9, area=108 * columns, wall_weight=0.6, G_k=2)
    rows = []
    for n in range(walls):
        bay, axis = n // 2, "XY"[n % 2]
        x, y = 6 * (bay % columns) + 3, 6 * (bay // columns) + 3
        place = (x, y + (y - 9) / 2) if axis == "X" else (x + 2.9 * (1 if x > size["x"] else -1), y)
        rows += [
            wall(f"{axis}{bay + 1}", level, axis, *place, length=4.5, line_load=4 + n / 50 + level / 500)
            for level in range(1, storeys + 1)
        ]
    return Inputs({}, [storey(n, **size) for n in range(1, storeys + 1)], rows)


def _cpu(process):
    return sum(sum(one.cpu_times()[:2]) for one in (process, *process.children(recursive=True)))


def _edits(books, folder):
    from tests.hosts.libreoffice import probe
    from tests.hosts.libreoffice.office import Office

    office = Office(folder)
    worker = (
        f"import sys, runpy; sys.path.insert(0, {str(Path.cwd())!r}); runpy.run_path(PROBE, {{}}, '__main__')"
    )
    office.configure(command=[sys.executable, "-c", worker.replace("PROBE", repr(probe.__file__))])
    office.start()
    try:
        for data in books:
            document, process = office.open(data), psutil.Process(office._office.pid)
            times, verdicts = [], set()
            for ag in (1.1, 1.2, 1.3, 1.4):
                before = _cpu(process)
                document["Site_ag"] = ag
                document.do("call", "calculate")  # Calc would put off the cells that are not in view.
                verdicts.add(document["Verdict"])
                times.append(_cpu(process) - before)
            assert len(verdicts) == len(times), verdicts
            yield sorted(times)[1]
            office.do("close_all")
    finally:
        office.stop()


def _check(checkout, book, folder):
    (folder / "book.xlsx").write_bytes(bytes.fromhex(book))
    command = [sys.executable, "-m", "clt_xl", "check", folder / "book.xlsx", "-o", folder / "out.xlsx"]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(command, cwd=checkout, env=_environment(checkout), capture_output=True)
    assert done.returncode in (0, 1), done.stderr
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def _time_checks(sides, folder):
    """Put seconds in place of each workbook. The sides take turns, and have bytecode as when installed."""
    for checkout in sides:
        compileall.compile_dir(checkout / "clt_xl", quiet=1)
    for name in [name for name in sides[_HERE] if name.startswith("clt-xl check")]:
        turns = [[_check(at, found[name], folder) for at, found in sides.items()] for _ in range(3)]
        for found, times in zip(sides.values(), zip(*turns, strict=True), strict=True):
            found[name] = min(times)


def measure(folder, wanted):
    """The seconds of each edit, and the workbooks to check, of the working folder."""
    from tests.buildings import Inputs
    from tests.hosts.headless.workbooks import through_libreoffice

    found = {}
    if "Calc" in wanted:
        books = [block(*size).book().to_bytes() for size in EDITS.values()]
        found |= dict(zip(EDITS, _edits(books, folder), strict=True))
    if "check" in wanted:
        for check, inputs in zip(CHECKS, (Inputs(), block(5, 30)), strict=True):
            book = inputs.book().to_bytes()
            found |= {check: book.hex(), check + _SAVED: through_libreoffice(book, folder).hex()}
    return found


def _environment(checkout):
    return os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}


def _side(checkout, wanted):
    command = [sys.executable, __file__, "--measure", wanted]
    done = subprocess.run(
        command, cwd=checkout, env=_environment(checkout), stdout=subprocess.PIPE, check=True
    )
    return json.loads(done.stdout.splitlines()[-1])


def main(checkout="", wanted="Calc check"):
    with tempfile.TemporaryDirectory() as folder:
        if checkout == "--measure":
            print(json.dumps(measure(Path(folder), wanted)))
            return
        # The first release runs this file too, and has neither module.
        from tests.benchmarks import first_release
        from tests.benchmarks.tables import print_table

        earlier = Path(checkout or first_release.checkout(folder)).resolve()
        before, now = _side(earlier, wanted), _side(_HERE, wanted)
        _time_checks({earlier: before, _HERE: now}, Path(folder))
    print_table(
        ("Work", "Now [s]", "First release [s]", "Times as quick"),
        [(name, f"{s:.2f}", f"{before[name]:.2f}", f"{before[name] / s:.1f}") for name, s in now.items()],
    )


if __name__ == "__main__":
    sys.path[:1] = [str(Path.cwd())]  # In place of this file's folder, whose modules would hide others.
    main(*sys.argv[1:])
