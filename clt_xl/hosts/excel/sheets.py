"""What `ExcelBook` needs of a workbook that is open in Excel. Windows and Mac each provide it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, Protocol

from clt_xl.inputs.cells import Grid


class Area(NamedTuple):
    """A rectangle of a sheet, counted from 1."""

    sheet: str
    top: int
    left: int
    height: int
    width: int

    def rows(self, start: int, count: int) -> "Area":
        return self._replace(top=self.top + start, height=count)

    def columns(self, start: int, count: int) -> "Area":
        return self._replace(left=self.left + start, width=count)

    def cell(self, down: int, across: int) -> "Area":
        return self.rows(down, 1).columns(across, 1)

    def meets(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and self.top < other.top + other.height
            and other.top < self.top + self.height
            and self.left < other.left + other.width
            and other.left < self.left + self.width
        )


class Table(NamedTuple):
    """A table, all its cells, and whether they include a header row and a total row."""

    name: str
    whole: Area
    headers: bool
    totals: bool


class Step(NamedTuple):
    """One change to a sheet.

    "enter" takes a value or rows, as if typed. "resize" and "add row" take a table's name. The two that fill
    copy the first row of the area down. The last four are for Insert function, on Windows: "plain" sets the
    general number format, and "widen" takes the least width of the column.
    """

    action: Literal[
        "enter",
        "resize",
        "add row",
        "clear",
        "clear formats",
        "fill",
        "fill formats",
        "plain",
        "head",
        "input",
        "widen",
    ]
    area: Area
    content: object = ""


class Refusal(NamedTuple):
    """The place of the step that Excel refused, and its words."""

    place: int
    words: str


Formulas = Sequence[Sequence[object]]


class Sheets(Protocol):
    """The cells of one workbook. Names are in any case."""

    def table(self, name: str) -> Table | None:
        """The table of this name, if there is one."""

    def has_name(self, name: str) -> bool:
        """Whether there is such a defined name."""

    def named(self, name: str) -> Area | None:
        """The cells of a defined name; None unless they are one range of this workbook."""

    def filtered(self, sheet: str) -> bool:
        """Whether a filter hides rows of a sheet."""

    def values(self, areas: Sequence[Area]) -> list[Grid]:
        """The values, unrounded and with their errors."""

    def formulas(self, areas: Sequence[Area]) -> list[Formulas | None]:
        """The formula or constant of each cell; None for an area that Excel refuses to give."""

    def change(self, steps: Sequence[Step]) -> Refusal | None:
        """Take these steps in order, with calculation held, up to the first that Excel refuses."""
