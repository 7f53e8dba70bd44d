"""The disk cache of the compiled code, and what it needs of numba."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from clt_xl.engine.kernel import jit
from clt_xl.engine.warmup import warm_up

ENTRY = """
from kernel.callee import value
from kernel.jit import entry_point, source_digest

def make(digest):
    def run():
        _ = digest
        return value()
    return entry_point(run)

run = make(source_digest())
print(run(), sum(run.stats.cache_hits.values()))
"""
CALLEE = "from kernel.jit import compiled\n@compiled\ndef value():\n    return {}\n"


def test_a_new_process_finds_the_engine_in_the_cache():
    warm_up()
    code = (
        "from clt_xl.engine.warmup import warm_up\n"
        "from clt_xl.engine.pushing.entry import analyse as run\n"
        "warm_up(); assert sum(run.stats.cache_hits.values()) == 1 and not run.stats.cache_misses"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_cache_moves_out_of_an_unwritable_package_and_notices_a_changed_callee(tmp_path):
    """A file in the place of __pycache__ stands for a read-only folder, which root could still write to."""
    package, home = tmp_path / "package", tmp_path / "home"
    (package / "kernel").mkdir(parents=True)
    shutil.copy(Path(jit.__file__), package / "kernel")
    for name in ("__pycache__", "tables.py"):
        (package / name).touch()
    (package / "entry.py").write_text(ENTRY)
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    environment |= {"HOME": str(home), "XDG_CACHE_HOME": str(home)}

    def run(value):
        (package / "kernel" / "callee.py").write_text(CALLEE.format(value))
        command = [sys.executable, "-B", str(package / "entry.py")]
        return subprocess.run(
            command, env=environment, check=True, text=True, capture_output=True
        ).stdout.split()

    assert [run(1), run(1), run(2)] == [["1", "0"], ["1", "1"], ["2", "0"]]
