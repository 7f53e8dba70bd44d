"""A building workbook as its report reads it: the library's assessment of the inputs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from clt_xl.building.checks import assess
from clt_xl.building.checks.assessment import CheckedWall
from clt_xl.building.model import Wall
from clt_xl.codes.check import NOT_MET
from clt_xl.errors import InputFaults, fold
from clt_xl.report import text
from clt_xl.report.document import Head, Table, table
from clt_xl.report.source import Source
from clt_xl.results.columns import Result
from clt_xl.results.figures import Project
from clt_xl.results.storey_columns import StoreyRow
from clt_xl.results.tables import STOREY_COLUMNS, WALL_COLUMNS
from clt_xl.results.wall_columns import wall_rows
from clt_xl.workbooks.building import audit
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.look import PASS_LIMIT

_MOST_FAULTS = 5
_PLACE = {"Wall": "name", "Storey": "storey"}


class Designed:
    """A building whose sheets show what its inputs give.

    Attributes:
        walls: Those along the directions that are checked.
        pushed: Whether the workbook holds a pushover of these inputs.
    """

    def __init__(self, source: Source) -> None:
        inputs = read_workbook(source.book)
        self.source, self.building, self.assessment = source, inputs.building, assess(inputs.building)
        self.project, self.analysis = Project(inputs, self.assessment), self.assessment.analysis
        self.walls = self.assessment.walls
        if not audit.sheets_are_blocked(source.book, self.project):
            audit.require_result(source.book)
            if faults := list(audit.typed_over(source.book, self.project)):
                raise InputFaults([f"{fault} No report is written." for fault in faults[:_MOST_FAULTS]])
            source.is_current("Results_status")
        self.pushed = source.words("Results_fingerprint") == inputs.fingerprint

    def along(self, axis: str, storey: int) -> list[CheckedWall]:
        """The walls of one storey in one direction."""
        return [one for one in self.walls if one.wall.direction == axis and one.wall.storey == storey]

    def stack(self, wall: Wall) -> list[CheckedWall]:
        """Every storey of a wall, from the ground up."""
        same = (one for one in self.walls if fold(one.wall.name) == fold(wall.name))
        return sorted(same, key=lambda one: one.wall.storey)

    def wall_table(self, caption: str, heads: Mapping[str, Head]) -> Table:
        """These calculated columns of Walls, by label."""
        rows = [row for row in wall_rows(self.assessment) if row.checked]
        first = {head: [getattr(row.wall, key) for row in rows] for head, key in _PLACE.items()}
        return _columns(caption, first, WALL_COLUMNS.values(), rows, heads)

    def storey_table(self, caption: str, heads: Mapping[str, Head]) -> Table:
        """These calculated columns of Storeys, by label."""
        numbers = [storey.number for storey in self.building.storeys]
        rows = [StoreyRow(self.assessment, number) for number in numbers]
        return _columns(caption, {"Storey": numbers}, STOREY_COLUMNS.values(), rows, heads)


def _columns(
    caption: str,
    first: Mapping[str, Sequence[Any]],
    results: Iterable[Result[Any]],
    rows: Sequence[object],
    heads: Mapping[str, Head],
) -> Table:
    """A column that is blank throughout is left out, and a utilisation that fails is marked."""
    columns, marks = {Head(label): cells for label, cells in first.items()}, []
    by_label = {result.field.label: result for result in results}
    for label, head in heads.items():
        cells: list[Any] = [by_label[label].value(row) for row in rows]
        if by_label[label].utilisation:
            marks += [(n, len(columns)) for n, cell in enumerate(cells) if (cell or 0) > PASS_LIMIT]
            cells = ["not met" if cell == NOT_MET else cell for cell in cells]
        if any(cell is not None for cell in cells):
            columns[head] = cells
    return table(text.technical(caption), list(columns), zip(*columns.values(), strict=True), marks)
