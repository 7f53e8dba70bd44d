"""What the upgraded workbook shows that the stored one did not, and why."""

import math
from collections.abc import Iterator, Mapping

from clt_xl.errors import CltError, fold
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.headless.library import CellKey
from clt_xl.hosts.headless.names import address
from clt_xl.hosts.upgrade.account import Difference
from clt_xl.hosts.upgrade.layout import Layout, shown
from clt_xl.inputs.building.fields import MARKER
from clt_xl.inputs.cells import Cell, CellError, is_blank
from clt_xl.results.figures import FIGURES
from clt_xl.workbooks import checks

_CORRECTIONS = {
    "Drift in": "Drift is now read at the edges of the floor, not only where a wall stands.",
    "Target displacement": "The target is now the worse of those with and without friction.",
    "Ductility of joint screws": "The ductility asked of the screws now follows the q that is used.",
}
"""What is calculated otherwise than in format 1, by the start of the check's name."""
_PERIOD = "The period has been corrected, and the forces with it."
_OTHER = "This release calculates it otherwise from the same inputs."


def _agree(old: Cell, new: Cell) -> bool:
    if isinstance(old, float | bool) and isinstance(new, float | bool):
        # The sharing between walls is iterated, and settles to about six digits.
        return math.isclose(old, new, rel_tol=1e-5, abs_tol=1e-8)
    return shown(old) == shown(new)


def _brief(cell: Cell) -> str:
    return f"{cell:.4g}" if isinstance(cell, float) and abs(cell) < 1e4 else shown(cell) or "blank"


def _difference(what: str, old: Cell, new: Cell, why: str) -> Difference:
    write = shown if _brief(old) == _brief(new) else _brief
    return Difference(what, write(old), write(new), why)


def named(book: FileBook, name: str) -> Cell:
    """The value of a named cell; None if the name is missing or broken."""
    try:
        return book.read(name).rows[0][0]
    except CltError:
        return None


def _checks(book: FileBook) -> dict[str, dict[str, Cell]]:
    """Each row of the Checks table by its folded name, with its cells by their folded heads."""
    if not checks.holds_checks(book):
        return {}
    heads, *rows = book.read(checks.TABLE).rows
    by_head = [dict(zip((fold(str(head)) for head in heads), row, strict=True)) for row in rows]
    return {fold(shown(row.get("check"))): row for row in reversed(by_head) if not is_blank(row.get("check"))}


def _outcome(row: Mapping[str, Cell]) -> Cell:
    found = row["utilisation"]
    return (
        found
        if isinstance(found, float)
        else "no result"
        if isinstance(found, CellError)
        else row.get("result")
    )


def check_differences(old: FileBook, new: FileBook, typed_over: bool) -> Iterator[Difference]:
    """The checks, by name, and then the named figures."""
    figures = {
        name: pair
        for name in FIGURES
        for pair in [(named(old, name), named(new, name))]
        if all(isinstance(one, float) for one in pair) and not _agree(*pair)
    }
    causes = ["The old workbook had formulas typed over or cleared."] * typed_over
    causes += [_PERIOD] * any(name.startswith("Used_T1") for name in figures)
    corrections = _CORRECTIONS if named(old, MARKER) == 1 else {}
    before, after = _checks(old), _checks(new)
    for name, row in reversed(after.items()):
        title, was = shown(row["check"]), before.get(name)
        if was is None:
            if isinstance(row["utilisation"], float):
                yield _difference(title, "absent", row["utilisation"], f"A new check. {shown(row['rule'])}")
        elif not _agree(was["utilisation"], row["utilisation"]) and _outcome(row) != "no result":
            why = causes + [words for start, words in corrections.items() if title.startswith(start)]
            if _outcome(was) == "no result":
                why = ["The old workbook showed no result."]
            yield _difference(title, _outcome(was), _outcome(row), " ".join(why) or _OTHER)
    for name in sorted(before.keys() - after.keys()):
        yield _difference(
            shown(before[name]["check"]), _outcome(before[name]), "absent", "It is no check now."
        )
    for name, values in figures.items():
        yield _difference(name, *values, " ".join(causes) or _OTHER)


def formula_differences(old: Layout, new: Layout, cells: Mapping[CellKey, CellKey]) -> Iterator[Difference]:
    """The user's formulas, given by their old and new cells."""
    for key, to in cells.items():
        was, now = old.value(key), new.value(to)
        if not _agree(was, now):
            lost = isinstance(now, CellError) and now.code == "#REF!"
            why = "It reads a cell that is gone." if lost else "What it reads has changed."
            yield _difference(f"Your formula in {address(to)}", was, now, f"{why} It is {new.content(to)}")
