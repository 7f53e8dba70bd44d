"""Holding a building's sheets to the library, since any cell of theirs can be cleared or typed over."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from clt_xl.assessment import force_check, target_check
from clt_xl.building.checks import CHECKS
from clt_xl.building.checks.remedies import with_remedies
from clt_xl.building.checks.wind import NO_WIND, PREFIX
from clt_xl.codes.check import Checklist
from clt_xl.errors import CltError, fold
from clt_xl.inputs.building.fields import MARKER
from clt_xl.results import format_1, tables
from clt_xl.results.figures import FIGURES, Project
from clt_xl.workbooks import checks
from clt_xl.workbooks.book import Book

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover


def _agree(shown: float, own: float) -> bool:
    return math.isclose(shown, own, rel_tol=1e-6, abs_tol=1e-8)


def _is_format_1(book: Book) -> bool:
    return book.read(MARKER).rows[0][0] == 1


def sheets_are_blocked(book: Book, project: Project) -> bool:
    """Whether they show an error in place of a failed check that they have no row for."""
    return _is_format_1(book) and bool(format_1.unseen_failures(project.assessment))


def require_result(book: Book) -> None:
    """Refuse sheets that say themselves why they have no result."""
    if book.has("Sheets_agree") and book.read("Sheets_agree").rows[0][0] not in (True, 1):
        raise CltError(str(book.read("Verdict").rows[0][0]).removeprefix("NO RESULT. "))


def typed_over(book: Book, project: Project) -> Iterator[str]:
    """A sentence on each named result, and each of Storeys and Walls, that the inputs do not give."""
    skipped = format_1.OWN_RULES if _is_format_1(book) else ()
    found: list[tuple[Any, ...]] = [
        (book.read(name), 0, 0, figure(project))
        for name, figure in FIGURES.items()
        if name not in skipped and not name.startswith(("Rule_", "Read_")) and book.has(name)
    ]
    for table in ("Storeys", "Walls"):
        block, (subjects, getters) = book.read(table), tables.TABLES[table]
        ours = {
            at: getters[str(head)]
            for at, head in enumerate(block.rows[0])
            if head in getters and head not in skipped
        }
        for row, one in enumerate(subjects(project)[: len(block.rows) - 1], start=1):
            numbers = (at for at in ours if one and isinstance(block.rows[row][at], float))
            found += [(block, row, at, ours[at](one)) for at in numbers]
    for block, row, column, own in found:
        shown = block.rows[row][column]
        if isinstance(shown, float) and isinstance(own, float | int) and not _agree(shown, own):
            yield (
                f"{block.address(row, column)}: The cell holds {shown:.8g}, but the working comes to "
                f"{own:.8g}. A formula there or before it has been changed or typed over: restore it."
            )


def own_checklist(project: Project, runs: "Sequence[Pushover]") -> Checklist:
    """The library's checks, with those of these pushovers."""
    assessment = project.assessment
    forces, lacking = force_check.force_checks(assessment, runs)
    made = [*with_remedies(assessment), *target_check.target_checks(runs), *forces]
    omitted = [*assessment.not_checked, *lacking, *[target_check.NOT_RUN] * (not runs)]
    spoken_of = {*(check.name for check in made), *(omission.name for omission in omitted)}
    rules = (listed for listed in CHECKS if project.building.wind or not listed.key.startswith(PREFIX))
    titles = [*(listed.title for listed in rules), *(force_check.AFTER_PUSHOVER.values() if runs else ())]
    idle = [title for title in titles if title not in spoken_of]
    return Checklist(made, omitted, idle, assessment.governing_action)


def checklist(book: Book, project: Project, runs: "Sequence[Pushover]") -> tuple[Checklist, list[str]]:
    """The worse of the library's checks and the sheet's, with an office's own; and where the two differ.

    Raises:
        CltError: A utilisation on the sheet is neither a number nor blank.
    """
    own = own_checklist(project, runs)
    departures: list[str] = []
    if book.read(MARKER).rows[0][0] == 1 and NO_WIND in own.omitted:  # Its verdict reads as it always has.
        own = replace(own, omitted=[one for one in own.omitted if one != NO_WIND])
        departures.append(format_1.NO_WIND)
    if sheets_are_blocked(book, project):
        return own, [format_1.BLOCKED, *departures]
    known = {check.name for check in own.made}
    sheet = checks.read_checks(book, known) if checks.holds_checks(book) else Checklist()
    others, made = list(sheet.made), []
    for check in own.made:
        shown = next((one for one in others if fold(one.name) == fold(check.name)), None)
        made.append(check)
        if shown is None:
            if not check.passed:
                departures.append(f"'{check.name}' fails, but the Checks sheet does not show it.")
            continue
        others.remove(shown)
        if not _agree(shown.utilisation, check.utilisation):
            made[-1] = max(check, shown, key=lambda one: one.utilisation)
            departures.append(
                f"The utilisation of '{check.name}' is {shown.utilisation:.2f} on the sheet, but "
                f"{check.utilisation:.2f} from the inputs. A formula has been changed or typed over. The "
                "higher counts."
            )
    ours = {*(listed.title for listed in CHECKS), *force_check.AFTER_PUSHOVER.values()}
    omitted = [*own.omitted, *(one for one in sheet.omitted if one.name not in ours)]
    idle = [*own.idle, *(name for name in sheet.idle if name not in ours)]
    return Checklist([*made, *others], omitted, idle, own.remark), departures
