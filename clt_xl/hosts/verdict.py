"""Checking a workbook file: recalculate it, run the pushover if it holds a building, and read its checks."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING

from clt_xl.codes.check import Check, Checklist
from clt_xl.errors import AnalysisError, CltError
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.headless.faults import CellFault
from clt_xl.inputs.building.fields import MARKER
from clt_xl.workbooks import checks

if TYPE_CHECKING:
    from clt_xl.building.checks import Assessment
    from clt_xl.inputs.building.reader import BuildingInputs
    from clt_xl.workbooks.building.pushover import Pushed

_MOST_TYPED_OVER = 5
_IDA_APART = "The verdict of the IDA is not part of this result. `clt-xl ida` and `clt-xl report` give it."


@dataclass
class Verdict:
    """What a check of a workbook found.

    Attributes:
        errors: What keeps the workbook from having a result: our cells in error, or a run that did not
            finish.
        warnings: What the user should know besides, such as cells of other add-ins that were left as they
            were.
        reservation: Why the workbook's own status line says WARNING in place of PASS.
        beyond: What the workbook holds, but a check does not judge.
    """

    checklist: Checklist = field(default_factory=Checklist)
    pushed: "Pushed | None" = None
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    reservation: str = ""
    beyond: list[str] = field(default_factory=list)
    assessment: "Assessment | None" = None

    @property
    def checks(self) -> list[Check]:
        return list(self.checklist.made)

    @property
    def not_checked(self) -> list[str]:
        return [omission.name for omission in self.checklist.omitted]

    @property
    def passed(self) -> bool:
        return not self.errors and self.checklist.passed

    @property
    def status(self) -> int:
        """The exit status of the command."""
        return 2 if self.errors else 0 if self.passed else 1

    @property
    def headline(self) -> tuple[str, str]:
        """The word of the verdict, and its reason."""
        if self.errors:
            return "NO RESULT", "Mend the errors above."
        if not self.checks:
            return "NO CHECK", "The workbook is recalculated, and no check applies."
        words = self.checklist.words
        if not self.passed:
            return "FAIL", words
        return ("WARNING", f"{self.reservation} {words}") if self.reservation else ("PASS", words)


def _note(verdict: Verdict, faults: Iterable[CellFault]) -> None:
    for fault in faults:
        (verdict.errors if fault.ours else verdict.warnings).append(str(fault))


def _push_as_stored(book: FileBook) -> "tuple[Pushed, BuildingInputs] | None":
    """The pushover of the inputs as they are stored, if recalculating afterwards shows that they hold.

    They do unless one is a formula whose value is out of date, so one recalculation is mostly enough.
    """
    from clt_xl.workbooks.building.pushover import push_workbook
    from clt_xl.workbooks.building.reader import read_workbook

    with suppress(CltError):
        stored = read_workbook(book)
        pushed = push_workbook(book, lambda share, text: None)
        book.calculate()
        inputs = read_workbook(book)
        if (inputs.settings, inputs.tables) == (stored.settings, stored.tables):
            return pushed, inputs
    return None


def _check_building(book: FileBook, verdict: Verdict) -> None:
    from clt_xl.building.cautions import cautions
    from clt_xl.building.checks import assess
    from clt_xl.results.figures import Project
    from clt_xl.workbooks.building import audit
    from clt_xl.workbooks.building.pushover import push_workbook
    from clt_xl.workbooks.building.reader import read_workbook

    if held := _push_as_stored(book):
        verdict.pushed, inputs = held
    else:
        book.calculate()
        inputs = read_workbook(book)
        try:
            verdict.pushed = push_workbook(book, lambda share, text: None)
        except AnalysisError as error:
            verdict.errors.append(str(error))
    project, faults = Project(inputs, assess(inputs.building)), book.calculate().faults
    if not audit.sheets_are_blocked(book, project):
        audit.require_result(book)
        verdict.warnings += islice(audit.typed_over(book, project), _MOST_TYPED_OVER)
        _note(verdict, faults)
    try:
        verdict.checklist, departures = audit.checklist(
            book, project, verdict.pushed.runs if verdict.pushed else ()
        )
        verdict.warnings[:0] = departures
    except CltError as error:
        verdict.errors.append(str(error))
    verdict.assessment = project.assessment
    verdict.warnings += cautions(project.building, project.assessment.analysis)
    verdict.warnings += verdict.pushed.warnings if verdict.pushed else ()


def check_book(book: FileBook) -> Verdict:
    """Bring a workbook up to date in memory.

    Raises:
        CltError: It was made from a template, and its inputs have faults.
    """
    verdict = Verdict(beyond=[_IDA_APART] * book.has("Dynamics_format"))
    only_building = book.has(MARKER) and not book.has("Dynamics_format")
    if not only_building:
        from clt_xl.hosts import template_faults

        book.calculate()
        template_faults.require_sound(book)
    if book.has(MARKER):
        _check_building(book, verdict)
    else:
        _note(verdict, book.calculate().faults)
        try:
            verdict.checklist = checks.read_checks(book) if checks.holds_checks(book) else Checklist()
        except CltError as error:
            verdict.errors.append(str(error))
    if book.has("Verdict") and str(shown := book.read("Verdict").rows[0][0]).startswith("WARNING"):
        verdict.reservation = str(shown).removeprefix("WARNING").lstrip(".: ")
        verdict.warnings.append(verdict.reservation)
    if not verdict.errors:
        more = [] if only_building else template_faults.warnings(book)
        verdict.warnings = list(dict.fromkeys([*verdict.warnings, *more]))
    return verdict
