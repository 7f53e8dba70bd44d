"""The Size connectors macro."""

from collections.abc import Sequence
from dataclasses import dataclass

from clt_xl.assessment import target_check
from clt_xl.building.checks import Check
from clt_xl.building.checks.assessment import CheckedWall, key_in
from clt_xl.building.checks.building import spread
from clt_xl.building.checks.walls import rocking, sliding
from clt_xl.building.model import Building, Wall
from clt_xl.building.sizing.offers import (
    Line,
    Offer,
    PriceList,
    connectors_of,
    offer_faults,
    sized_walls,
    total,
)
from clt_xl.building.sizing.search import Sizing, size
from clt_xl.errors import CltError, InputFaults, fold
from clt_xl.inputs.building.fields import MOST_CONNECTORS
from clt_xl.inputs.building.reader import BuildingInputs
from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.inputs.tables import InputTable
from clt_xl.version import __version__
from clt_xl.workbooks import checks
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.building import sizing_tables as tables
from clt_xl.workbooks.building.reader import read_workbook

_TOP_STOREY = (
    "The top storey is too strong beside the others. Allow weaker connectors, or leave it out of the spread "
    "as Rinaldi (2021) does, though the draft counts it: Code_top_storey, on the Site sheet."
)


@dataclass(frozen=True)
class SizingInputs:
    """A building and the connectors allowed for it, with a code that changes with any of their inputs."""

    read: BuildingInputs
    offers: list[Offer]
    fingerprint: str
    even: bool = False


def read_sizing_inputs(book: Book) -> SizingInputs:
    """The building and the Allowed table.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    read = read_workbook(book)
    tables.require_sheets(book, tables.ALLOWED)
    block = book.read(tables.ALLOWED)
    table = InputTable(tables.ALLOWED, block.rows, tables.OFFER_FIELDS, lambda _, *at: block.address(*at))
    if table.faults:
        raise InputFaults(table.faults)
    offers = {}
    for place, values in table.rows(MOST_CONNECTORS):
        try:
            offers[place] = Offer(**values)
        except CltError as error:
            table.fault(place, "most", error)
    table.faults += block.row_beneath(tables.ALLOWED)
    if not table.faults:
        for index, attribute, cause in offer_faults(read.building, list(offers.values())):
            table.fault(list(offers)[index], attribute, cause)
    if table.faults:
        raise InputFaults(table.faults)
    try:
        counts = (
            tables.COUNTS_FIELD.read(book.read(tables.COUNTS).rows[0][0]) if book.has(tables.COUNTS) else None
        )
    except CltError as error:
        raise CltError(f"{book.read(tables.COUNTS).address()}: {error}") from None
    return SizingInputs(read, list(offers.values()), sizing_fingerprint(book, read), counts == tables.EVEN)


def sizing_fingerprint(book: Book, read: BuildingInputs) -> str:
    """What the cell Sizing_inputs gives, also where the Allowed table has faults."""
    try:
        rows = book.read(tables.ALLOWED).rows
        columns = InputTable(tables.ALLOWED, rows, tables.OFFER_FIELDS).columns.values()
        counts = book.read(tables.COUNTS).rows[0][0] if book.has(tables.COUNTS) else None
        grids = [[[row[column]] for row in rows[1:]] for column in columns]
        grids.append([[fold(str(counts or ""))]])
        return f"{read.fingerprint} {fingerprint(grids)}"
    except CltError:
        return read.fingerprint


@dataclass(frozen=True)
class Sized:
    """What was written to a workbook, with the bill of the design that it held.

    Attributes:
        targets, target_note: The proposal's checks of the target displacement, and what they changed.
    """

    sizing: Sizing
    before: Building
    bill_before: list[Line]
    targets: Sequence[Check] = ()
    target_note: str = ""

    @property
    def checks(self) -> list[Check]:
        """Those of the proposal, or else those that block one."""
        proposal = self.sizing.proposal
        return [*proposal.assessment.checks, *self.targets] if proposal else list(self.sizing.blocked_by)

    @property
    def passed(self) -> bool:
        """Whether there is a proposal, and its last pushover has found nothing that fails."""
        return self.sizing.proposal is not None and all(check.passed for check in self.targets)

    @property
    def governing(self) -> Check:
        return max(self.checks, key=lambda check: check.utilisation)

    def _blocked_by_top_storey(self) -> bool:
        top = f"storey {len(self.before.storeys)}"
        keys = [key_in(spread, axis) for axis in self.before.directions]
        return any(check.key in keys and check.where == top for check in self.sizing.blocked_by)

    @property
    def notes(self) -> list[str]:
        """What the engineer should know before taking the proposal, or to get one."""
        building = self.before
        notes: list[str] = []
        if self.sizing.proposal is None:
            return [_TOP_STOREY] if self._blocked_by_top_storey() else []
        if len(sized_walls(building)) < len(building.walls):
            notes.append(f"Only the walls along {building.directions[0]} are sized and billed.")
        notes += [
            f"Not checked: {omission}."
            for omission in self.sizing.proposal.assessment.not_checked
            if not omission.name.startswith("Direction")
        ]
        method = building.method
        if method.modal or (method.period != "formula" and set(building.directions) - method.periods.keys()):
            notes.append(
                "The period comes from a model without friction or partitions, and fewer connectors lengthen "
                "it. A stiffer building draws more load: check the proposal with the formula's period too."
            )
        return notes

    @property
    def message(self) -> str:
        """A few sentences for the user."""
        cost = total(self.bill_before)
        before = f" The design before it costs {cost:,.2f}." if self.sizing.proposal and cost else ""
        found = self.sizing.message
        if not self.passed:
            found = found.replace("passes every check", "passes the linear checks")
        return f"{found}{before} {self.target_note}".rstrip()

    def bill_rows(self) -> list[list[Cell]]:
        """The rows of the Bill table: each connector of either design, and the totals."""
        bills = [self.bill_before, self.sizing.proposal.bill if self.sizing.proposal else []]
        rows: list[list[Cell]] = []
        for name, kind in dict.fromkeys(line[:2] for bill in bills for line in bill):
            lines = [next((x for x in bill if x.name == name), Line(name, kind, 0, 0.0)) for bill in bills]
            rows.append([name, kind, *(line.pieces for line in lines), *(line.cost for line in lines)])
        rows.append(
            ["Total", None, *(sum(line.pieces for line in bill) for bill in bills), *map(total, bills)]
        )
        if self.sizing.proposal is None:
            for row in rows:
                row[3] = row[5] = None
        return rows


def _proposal_row(before: Wall, result: CheckedWall) -> list[Cell]:
    wall, used = result.wall, dict(result.utilisations)
    old, new = (
        [(fold(name or ""), number) for name, number in connectors_of(each)] for each in (before, wall)
    )
    return [
        wall.name,
        wall.storey,
        *(f"{number} x {name}" if number else None for name, number in connectors_of(before)),
        *(cell for name, number in connectors_of(wall) for cell in (name, number)),
        None if old == new else "yes",
        used.pop(sliding.key),
        used.pop(rocking.key),
        max(used.values(), default=None),
    ]


def _checks_target(book: Book) -> bool:
    """Whether the Checks table still has its rows for the target displacement."""
    cells = (cell for row in book.read(checks.TABLE).rows for cell in row)
    return not set(target_check.TITLES.values()).isdisjoint(c for c in cells if isinstance(c, str))


def size_workbook(book: Book, progress: Progress) -> Sized:
    """Size the workbook's building, and write the proposal beside its design, which stays as it is."""
    from clt_xl.assessment.target_sizing import Targeted, size_for_target

    inputs = read_sizing_inputs(book)
    tables.require_sheets(book, tables.BILL, tables.PROPOSAL)
    building = inputs.read.building
    task = building, inputs.offers, progress, inputs.even
    sizing, targets, note = size_for_target(*task) if _checks_target(book) else Targeted(size(*task))
    sized = Sized(sizing, building, PriceList(building, inputs.offers).bill(building), targets, note)
    results: Sequence[CheckedWall] = sizing.proposal.assessment.walls if sizing.proposal else ()
    rows = list(map(_proposal_row, sized_walls(building), results))
    governing = [f"Governing check: {sized.governing}."] if sizing.proposal else []
    progress(1.0, "Writing the proposal")
    book.write(
        {
            tables.PROPOSAL: tables.table_grid(book, tables.PROPOSAL, rows),
            tables.BILL: tables.table_grid(book, tables.BILL, sized.bill_rows()),
            "Sizing_outcome": [["\n".join([sized.message, *governing, *sized.notes])]],
            "Sizing_state": [["proposed" if sizing.proposal else "blocked"]],
            "Sizing_fingerprint": [[inputs.fingerprint]],
            "Sizing_release": [[__version__]],
        }
    )
    return sized


def run_macro(book: Book, progress: Progress) -> str:
    """The button."""
    sized = size_workbook(book, progress)
    then = " See the Sizing sheet; your design changes only with Apply proposal."
    return sized.message + (then if sized.sizing.proposal else "")
