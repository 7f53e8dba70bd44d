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
_ROW = r"^\|.*\n"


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


def with_tables(page, name, output):
    """The page, with a benchmark's tables under its marks, `<!-- benchmarks.ida -->`, in order."""
    tables = re.findall(f"(?:{_ROW})+", output, flags=re.MULTILINE)
    mark = f"<!-- {name} -->\n\n"
    if page.count(mark) != len(tables):
        raise SystemExit(f"{name} prints {len(tables)} tables: {PERFORMANCE.name} needs {mark!r} for each.")
    return re.sub(f"{re.escape(mark)}(?:{_ROW})*", lambda _: mark + tables.pop(0), page, flags=re.MULTILINE)


def run(name):
    """A validation module writes its own page. A benchmark prints its tables."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", f"tests.{name}"]
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    if name.startswith("benchmarks."):
        page = with_tables(PERFORMANCE.read_text(encoding="utf-8"), name, done.stdout)
        PERFORMANCE.write_text(page, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for module in sys.argv[1:] or modules():
        print(module, flush=True)
        run(module)
