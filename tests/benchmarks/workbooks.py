"""What the registry adds to a call, and how checking grows: `python -m tests.benchmarks.workbooks`."""

import time
import timeit

from clt_xl.codes.capacity import design_strength
from clt_xl.functions import lookup
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from tests.benchmarks.tables import print_table
from tests.buildings import terrace


def cpu_time(work, number=1, repeat=3):
    return min(timeit.repeat(work, timer=time.process_time, number=number, repeat=repeat)) / number


def workbook(houses):
    """Every wall's load differs, so that no two rows share a result."""
    inputs = terrace(houses)
    for number, row in enumerate(inputs.walls):
        row["line_load"] -= number * 1e-4
    return inputs.book().to_bytes()


def check(data):
    """All that `clt-xl check` does after it has started."""
    book = FileBook.from_bytes(data)
    assert check_book(book).pushed
    book.to_bytes()


def main():
    bare = cpu_time(lambda: design_strength(50.0, k_deg=0.8, k_mod=1.1, gamma_M=1.0), 20000)
    served = cpu_time(lambda: lookup("CLT_FRD").evaluate((50.0, 0.8, 1.1, 1.0)), 20000)
    small, large = map(workbook, (1, 10))
    one, ten = (cpu_time(lambda data=data: check(data)) for data in (small, large))
    rows = [
        ("What the registry adds to a call", f"{1e6 * (served - bare):.0f} microseconds"),
        ("Checking a workbook of 10 walls", f"{one:.2f} s"),
        ("Checking a workbook of 100 walls", f"{ten:.2f} s"),
    ]
    print_table(("Work", "Time"), rows)


if __name__ == "__main__":
    main()
