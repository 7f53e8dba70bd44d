"""Rewrites the validation pages and the benchmark tables: `python -m tests.regenerate [NAME ...]`.

A name is that of a module of tests/validation or tests/benchmarks, with its folder, such as
`benchmarks.engine`. With none, all run, which takes about a quarter of an hour and needs the reference data
and `hysteresis`.
"""

import os
import re
import subprocess
import sys

from tests.needs import ROOT

PERFORMANCE = ROOT / "docs" / "validation" / "performance.md"


def modules():
    files = (
        path
        for folder in ("validation", "benchmarks")
        for path in sorted((ROOT / "tests" / folder).glob("*.py"))
    )
    return [
        f"{path.parent.name}.{path.stem}"
        for path in files
        if '"__main__"' in path.read_text(encoding="utf-8")
    ]


def run(name):
    """A validation module writes its own page. A benchmark's output goes under its command."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", f"tests.{name}"]
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    if name.startswith("benchmarks."):
        start = f"```console\n$ python -m tests.{name}\n"
        page, count = re.subn(
            re.escape(start) + ".*?```",
            lambda _: f"{start}{done.stdout.rstrip()}\n```",
            PERFORMANCE.read_text(encoding="utf-8"),
            flags=re.DOTALL,
        )
        if count != 1:
            raise SystemExit(f"{PERFORMANCE.name} needs one block that starts with:\n{start}")
        PERFORMANCE.write_text(page, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for module in sys.argv[1:] or modules():
        print(module, flush=True)
        run(module)
