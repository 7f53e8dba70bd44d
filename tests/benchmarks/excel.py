"""Excel's waits for Python under Wine, then and now: `python -m tests.benchmarks.excel [FOLDER]`.

FOLDER keeps the Wine prefix for another run. tests/windows/waits.py does the timing, on the Windows side.
"""

import json
import pickle
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
from pyopenvba.apps.excel import ExcelApplication

from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.headless.calculator import Calculator
from clt_xl.hosts.headless.context import FormulaContext
from clt_xl.workbooks.templates import template_path
from tests.benchmarks import first_release
from tests.benchmarks.tables import print_table
from tests.needs import ROOT
from tests.windows.wine import Environment, Wine

RELEASED_BOOK = ROOT / "tests" / "released" / "building-1.xlsx"
EDITS = 6
START_UP = "Microsoft/Excel/XLSTART"


def due_after_edit(path, cell):
    """What Excel calculates again: every cell that depends on this one, even if its inputs stay the same."""
    book = ExcelApplication.open(path).workbook
    book.calculator.build()
    names = {sheet.name.lower(): sheet.name for sheet in book.sheets_}
    changed = {name: np.zeros((5000, 200), bool) for name in names}
    changed[cell[0].lower()][cell[1:]] = True

    def within(sheet, area):
        return changed[sheet.lower()][area.top : area.bottom + 1, area.left : area.right + 1]

    # The emulator knows what each formula reads, but takes too long to follow a block of many cells.
    waiting, due = dict(book.calculator.compiled), set()

    def reads_a_change(formula):
        return any(within(area.sheet, area).any() for area in formula.precedents)

    while found := [key for key, formula in waiting.items() if reads_a_change(formula)]:
        for sheet, *place in found:
            del waiting[(sheet, *place)]
            due.add((names[sheet], *place))
            changed[sheet][tuple(place)] = True
            if block := book.sheet_named(sheet).array_formulas.get(tuple(place)):
                within(sheet, block)[:] = True
    return due


def calls_of_each_cell(book):
    """The name and arguments of every call that the cell's formula makes, with none merged."""
    made = {}

    def evaluate(calculator, formula, original=Calculator._evaluate):
        made[formula.key] = []
        return original(calculator, formula)

    def call(context, name, args, original=FormulaContext._call_add_in):
        result = original(context, name, args)
        # Evaluating the arguments once more repeats the calls nested in them.
        so_far = list(made[context.cell])
        grids = [context._argument(context.evaluate_array(arg)).grid for arg in args]
        made[context.cell] = [*so_far, (name, grids)]
        return result

    with patch.object(Calculator, "_evaluate", evaluate), patch.object(FormulaContext, "_call_add_in", call):
        book.calculate()
    return made


def edits(path):
    """For each of several new line loads on one wall, the calls that Excel then makes."""
    walls = FileBook.open(path).read("Walls")
    column = next(place for place, head in enumerate(walls.rows[0]) if "load" in head.lower())
    due = due_after_edit(path, (walls.sheet, walls.top + 1, walls.left + column))
    for number in range(1, EDITS + 1):
        book = FileBook.open(path)
        book.set(walls.address(1, column), walls.rows[1][column] - 0.01 * number)
        made = calls_of_each_cell(book)
        assert not book.calculate().faults
        yield [call for place, calls in made.items() if place in due for call in calls]


def install(environment):
    """Also load all that will be timed, so that Python has compiled it, as pip does for a user."""
    book = environment.tests / RELEASED_BOOK.relative_to(ROOT)
    for arguments in (
        ("-m", "clt_xl", "install"),
        ("-m", "clt_xl", "run", "pushover", book, "-o", environment.wine.drive / "pushed.xlsx"),
        ("-c", "import clt_xl.hosts.excel.bridge, clt_xl.hosts.excel.buttons"),
    ):
        status, output = environment.run(*arguments, seconds=900)
        assert status == 0, output


def measure(folder):
    recorded = {"released": list(edits(RELEASED_BOOK)), "template": list(edits(template_path("building")))}
    with Wine(folder) as wine:
        old = Environment(wine, first_release.checkout(folder / first_release.COMMIT), name="released")
        new = Environment(wine)
        install(old)
        # The next install replaces these.
        profile = wine.drive / "first release"
        shutil.copytree(wine.profile / "AppData/Roaming" / START_UP, profile / START_UP, dirs_exist_ok=True)
        shutil.copytree(wine.profile / ".clt_xl", profile / ".clt_xl", dirs_exist_ok=True)
        install(new)
        (calls := wine.drive / "calls.pickle").write_bytes(pickle.dumps(recorded))
        status, output = new.run("-m", "tests.windows.waits", calls, profile, seconds=1800)
    assert status == 0, output
    return json.loads(output.splitlines()[-1])


def main():
    with tempfile.TemporaryDirectory() as scratch:
        waits = measure(Path(sys.argv[1] if sys.argv[1:] else scratch).resolve())
    rows = []
    for label, key, against in (
        ("One edit, first release", "old edit", None),
        ("One edit, the workbook of that release", "released edit", "old edit"),
        ("One edit, the template", "template edit", "old edit"),
        ("Run pushover, first release", "old press", None),
        ("Run pushover, the first since Excel started", "first press", "old press"),
        ("Run pushover, each later one", "later press", "old press"),
    ):
        seconds, calls = waits[key]
        ratio = f"{waits[against][0] / seconds:.1f}" if against else ""
        rows.append((label, f"{calls:,}", f"{seconds:.3f}", ratio))
    print_table(("Work", "Calls", "Wait [s]", "Times as quick"), rows)


if __name__ == "__main__":
    main()
