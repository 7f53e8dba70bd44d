"""The Compare options macro. It changes no input."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from clt_xl.assessment.force_check import AFTER_PUSHOVER
from clt_xl.assessment.target_check import TITLES
from clt_xl.building.checks import CHECKS, Assessment, assess
from clt_xl.codes.check import Omission
from clt_xl.errors import Cancelled, CltError, fold
from clt_xl.inputs.building.fields import COLUMNS
from clt_xl.inputs.building.options import fields
from clt_xl.inputs.cells import Cell, Grid, is_blank, to_cell
from clt_xl.inputs.fields import YES
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.inputs.tables import InputTable
from clt_xl.workbooks import checks
from clt_xl.workbooks.book import Book, EditableBook, Progress
from clt_xl.workbooks.building.options import tables
from clt_xl.workbooks.building.options.columns import Outcome, Request, fill, pieces
from clt_xl.workbooks.building.options.trying import Snapshot, some, typed_options
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.building.sizing import read_sizing_inputs, sizing_fingerprint

_MOST_TESTED_LINES = 12
"""In a longer option, no line is tested for being idle: each test is an analysis."""


def _watched(book: Book) -> str:
    """What the status line's own call of CLT_FINGERPRINT gives."""
    grids = [book.read(name).rows for name in (fields.SIZE, fields.PUSH)]
    for name in tables.WATCHED:
        rows, ours = book.read(name).rows, COLUMNS.get(name, fields.FIELDS)
        columns = InputTable(name, rows, ours).columns
        first, last = sorted(columns.get(key, 0) for key in (next(iter(ours)), next(reversed(ours))))
        grids.append([row[first : last + 1] for row in rows])
    try:
        return fingerprint(grids)
    except CltError:  # The sheet then says STALE, until the cell in error is mended.
        return "error"


def seal(blocks: Sequence[Grid]) -> str:
    """A code of the results, by which the report knows that none has been typed over."""

    def plain(cell: Cell) -> str:
        return f"{cell:.6g}" if isinstance(cell, float) else fold(str(cell or ""))

    return fingerprint([[plain(cell) for cell in row] for row in grid] for grid in blocks)


def _asked(book: Book, name: str) -> bool:
    block = book.read(name)
    try:
        return bool(fields.REQUESTS[name].read(block.rows[0][0]) == YES)
    except CltError as error:
        raise CltError(f"{block.address()}: {error}") from None


def _request(book: Book, notes: list[str]) -> Request:
    heads, *rows = book.read(checks.TABLE).rows if checks.holds_checks(book) else [[]]
    titles = [
        str(row[heads.index("Check")]) for row in rows if "Check" in heads and row[heads.index("Check")]
    ]
    ours = {*(listed.title for listed in CHECKS), *AFTER_PUSHOVER.values()}
    request = Request(
        size=_asked(book, fields.SIZE),
        push=_asked(book, fields.PUSH),
        for_target=not set(TITLES.values()).isdisjoint(titles),
        omitted=[Omission(title, "only the sheet makes it") for title in titles if title not in ours],
    )
    try:
        sizing = read_sizing_inputs(book)
    except CltError as error:
        notes.append(f"Nothing is priced or sized. {some(error.faults, ' ')}")
        return request
    if not any(offer.price for offer in sizing.offers):
        notes.append("The Sizing sheet has no prices, so every piece counts as 1.")
    return replace(request, offers=sizing.offers, even=sizing.even)


def _found(assessment: Assessment) -> object:
    return assessment.checks, [wall.utilisations for wall in assessment.walls], pieces(assessment.building)


def _idle(snapshot: Snapshot, option: fields.Option, assessment: Assessment) -> Iterator[str]:
    """An input that is overruled, or belongs to another edition, would pass for one that does not matter."""
    for change in option.changes if len(option.changes) <= _MOST_TESTED_LINES else ():
        with suppress(CltError):
            _, without = snapshot.tried([one for one in option.changes if one is not change], option.address)
            if _found(assess(without.building)) == _found(assessment):
                yield f"{change.cells['change']} changes none of the linear checks. Is that input in use?"


def _column(snapshot: Snapshot, option: fields.Option, request: Request, progress: Progress) -> Outcome:
    outcome = Outcome({"name": option.name, "changes": "; ".join(map(str, option.changes))})
    if option.faults:
        outcome.refuse(option.faults)
        return outcome
    try:
        draft, inputs = snapshot.tried(option.changes, option.address)
    except CltError as error:
        outcome.refuse(error.faults)
        return outcome
    outcome.notes += dict.fromkeys(draft.notes)
    try:
        fill(outcome, inputs, request, progress)
    except Cancelled:
        raise
    except CltError as error:
        outcome.refuse([f"{option.address}: {error}" if option.address else str(error)])
    if outcome.assessment:
        outcome.notes[:0] = _idle(snapshot, option, outcome.assessment)
    return outcome


def _gist(caution: str) -> str:
    return re.sub(r"[\d.]+", "", caution)


@dataclass(frozen=True)
class Compared:
    """The present design's column and each option's, and what holds for all of them."""

    columns: list[Outcome]
    general: list[str]

    @property
    def blocks(self) -> dict[str, Grid]:
        """The cells of the sheet. A text that its cell would cut off goes to the notes."""
        blocks: dict[str, Grid] = {}
        long: dict[str, list[str]] = {}
        for line in tables.LINES:
            cells = [to_cell(line.label, one.cells.get(line.key)) for one in self.columns]
            for place, cell in enumerate(cells):
                if line.key != "name" and isinstance(cell, str) and len(cell) > line.room:
                    long.setdefault(f"{line.label}: {cell}.", []).append(self.columns[place].name)
                    cells[place] = textwrap.shorten(cell, line.room, placeholder=" ... (see the note)")
            spare = [None] * (1 + tables.MOST_OPTIONS - len(cells))
            blocks[line.name] = [[*(None if is_blank(cell) else cell for cell in cells), *spare]]
        notes, faults = self.notes, sum(bool(one.faults) for one in self.columns)
        notes[faults:faults] = (f"{', '.join(names)}. {words}" for words, names in long.items())
        return blocks | {"Options_notes": [["\n".join(notes) or None]]}

    @property
    def notes(self) -> list[str]:
        """Faults come first. What holds of the present design is said once, whatever its figures."""
        notes = [f"{one.name}: {some(one.faults, ' ')}" for one in self.columns if one.faults]
        notes += self.general
        known = set(map(_gist, self.columns[0].cautions))
        worked = [one for one in self.columns if not one.faults]
        shared = [words for words in self.columns[0].notes if all(words in one.notes for one in worked)]
        notes += shared
        for one in self.columns:
            own = [words for words in one.notes if words not in shared]
            own += [words for words in one.cautions if _gist(words) not in known]
            if own:
                notes.append(f"{one.name}: {' '.join(own)}")
        if known:
            notes.append(
                f"{tables.PRESENT}, and perhaps the options too: {' '.join(self.columns[0].cautions)}"
            )
        return notes

    @property
    def message(self) -> str:
        """A few sentences for the user."""
        verdicts = "; ".join(f"{one.name}: {one.cells['verdict']}" for one in self.columns)
        faults = "".join(f"\n{one.faults[0]}" for one in self.columns if one.faults)
        return f"{verdicts}. The Options sheet has the figures, and what was not checked.{faults}"


def compare_options(book: EditableBook, progress: Progress) -> Compared:
    """Work out the present design and each option, and write them side by side.

    Raises:
        CltError: The present inputs have faults, or no option is typed.
    """
    options = typed_options(book)
    present = read_workbook(book)
    if not options:
        raise CltError(f"{book.read(fields.TABLE).address(1)}: Type an option first: a name and a change.")
    snapshot, general = Snapshot.of(book), list[str]()
    request, columns = _request(book, general), []
    if formulas := snapshot.formulas(book):
        general.append(
            f"An input that is a formula keeps its present value in every option: {some(formulas)}."
        )
    for extra in options[tables.MOST_OPTIONS :]:
        general.append(
            f"{extra.address}: '{extra.name}' is left out. The page holds {tables.MOST_OPTIONS} options."
        )
    shown = [fields.Option(tables.PRESENT, "", [], []), *options[: tables.MOST_OPTIONS]]
    for done, option in enumerate(shown):

        def report(share: float, text: str, done: int = done, name: str = option.name) -> None:
            progress((done + share) / len(shown), f"{name}: {text}")

        report(0.0, "checks")
        columns.append(_column(snapshot, option, request, report))
    compared = Compared(columns, general)
    blocks = compared.blocks
    code = f"{sizing_fingerprint(book, present)} {_watched(book)}"
    progress(1.0, "Writing the options")
    book.write({**blocks, "Options_seal": [[seal(list(blocks.values()))]], "Options_fingerprint": [[code]]})
    return compared


def run_macro(book: EditableBook, progress: Progress) -> str:
    """The button."""
    compared = compare_options(book, progress)
    left_out = "".join(f"\n{note}" for note in compared.general if "is left out" in note)
    return compared.message + left_out
