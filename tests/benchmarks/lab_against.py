"""Reading and evaluating laboratory files of several forms, beside an earlier commit.

Run: python -m tests.benchmarks.lab_against [COMMIT]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import first_release
from tests.benchmarks.lab_size import write
from tests.benchmarks.tables import print_table
from tests.needs import reference_file

ROOT = Path(__file__).parents[2]

TIMER = """
import sys, time
from clt_xl.connections.evaluation import evaluate
from clt_xl.files.lab import read_test
best = [9e9, 9e9]
for _ in range(7):
    start = time.process_time()
    record = read_test(sys.argv[1], skip_bad_rows=True).record
    read = time.process_time()
    evaluate(record)
    best = min(best[0], read - start), min(best[1], time.process_time() - read)
print(*best)
"""


def forms(folder):
    plain = folder / "plain.csv"
    write(plain, 200_000)
    head, *rows = plain.read_text().splitlines(keepends=True)
    texts = {
        "200 rows": head + "".join(rows[::1000]),
        "spaces": "".join([head, *rows]).replace(";", "  "),
        "cp1251": "Время [s];Перемещение [мм];Нагрузка [кН]\n" + "".join(rows[::10]),
        "a dead gauge": head.replace("\n", ";Stroke [mm]\n") + "".join(rows).replace("\n", ";NaN\n"),
        "blank lines": head + "\n".join(rows[::10]),
        "repeated headers": "".join(head + "".join(rows[at : at + 1000]) for at in range(0, 50_000, 1000)),
    }
    yield "a real test", reference_file("data", "tests", "clt", "SPC1.csv")
    yield "200,000 rows", plain
    for name, text in texts.items():
        (folder / "form.csv").write_text(text, encoding="cp1251")
        yield name, folder / "form.csv"


def seconds(source, path):
    """The CPU time of reading and of evaluating, at best."""
    environment = os.environ | {"PYTHONPATH": str(source), "PYTHONDONTWRITEBYTECODE": "1"}
    out = subprocess.check_output([sys.executable, "-c", TIMER, path], cwd=source, env=environment)
    return [float(word) for word in out.split()]


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        sources = ROOT, first_release.checkout(Path(folder, "earlier"), *sys.argv[1:])
        for name, path in forms(Path(folder)):
            runs = [[seconds(source, path) for source in sources] for _ in range(3)]
            ours, theirs = ([min(run[who][step] for run in runs) for step in (0, 1)] for who in (0, 1))
            steps = (
                (f"{1000 * now:.1f}", f"{now / then:.2f}") for now, then in zip(ours, theirs, strict=True)
            )
            rows.append((name, *(cell for step in steps for cell in step)))
    print_table(("File", "Read [ms]", "Ratio", "Evaluate [ms]", "Ratio"), rows)


if __name__ == "__main__":
    main()
