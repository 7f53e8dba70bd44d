"""The tables and the lines of results on the Options sheet. Stored workbooks depend on their names."""

from collections.abc import Sequence
from typing import NamedTuple

from clt_xl.inputs.building.options import fields
from clt_xl.inputs.cells import Cell, Grid
from clt_xl.inputs.fields import Field
from clt_xl.workbooks.sheets import Column

MOST_OPTIONS = 5
"""What fits on a page beside the present design."""
_IN_A_LINE = 21
PRESENT = "Present design"
ADOPTED, OFFERED = "Options_adopted", "Options_offered"
WATCHED = (fields.TABLE, *fields.CHANGED_TABLES, "Spectrum")
"""An option can bring into play cells of these that the present design does not use."""

WIDTHS = (21, *[18] * (1 + MOST_OPTIONS), 9.5, 8.5, 8, 9, 22)

TABLES = {
    fields.TABLE: [
        Column(field, width, typed=True, choices=OFFERED * (key == "change"))
        for (key, field), width in zip(fields.FIELDS.items(), WIDTHS, strict=False)
    ],
    ADOPTED: [
        Column(Field(label), width)
        for label, width in zip(("Option", "Cell", "Input", "Row", "Was", "Now"), WIDTHS, strict=False)
    ],
}


class Line(NamedTuple):
    """A row of results. Its cells, one for each column, have the defined name `Options_<key>`.

    Attributes:
        digits: The decimals of a number; None for a text, which has `lines` of room.
    """

    key: str
    label: str
    unit: str = ""
    digits: int | None = None
    lines: int = 1

    @property
    def name(self) -> str:
        return f"Options_{self.key}"

    @property
    def room(self) -> int:
        """The characters that its cells are sure to show."""
        return _IN_A_LINE * self.lines

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


PIECES = {"hold_downs": "Hold-downs", "brackets": "Brackets", "screws": "Screws"}
UTILISATIONS = ("utilisation", "target_X", "target_Y")

SECTIONS = {
    "": [
        Line("name", "Option", lines=2),
        Line("changes", "Changes", lines=3),
        Line("verdict", "Verdict"),
        Line("not_checked", "Not checked", lines=4),
        Line("governing", "Governing check", lines=3),
        Line("utilisation", "Its utilisation", digits=2),
        Line("q", "Behaviour factor q", digits=2),
        *(Line(f"shear_{axis}", f"Base shear {axis}", "kN", 1) for axis in "XY"),
        *(Line(f"drift_{axis}", f"Largest drift {axis}", "%", 2) for axis in "XY"),
        *(Line(key, label, "pieces", 0) for key, label in PIECES.items()),
        Line("cost", "Their cost", digits=2),
    ],
    "With the connectors sized afresh": [
        Line("sized", "Outcome", lines=3),
        Line("sized_pieces", "Hold-downs, brackets, screws"),
        Line("sized_cost", "Their cost", digits=2),
    ],
    "Pushover, with the connectors as they are": [
        *(Line(f"target_{axis}", f"Target over limit, {axis}", digits=2) for axis in "XY"),
        Line("q15", "Least q15", digits=2),
    ],
}
LINES = [line for lines in SECTIONS.values() for line in lines]

HOUSE_OPTIONS: Grid = [
    ["Soil D", fields.SOIL, None, None, "D"],
    ["X3 a metre shorter", "Length", "X3", None, None, -1.0],
    ["One more storey", fields.STOREYS, None, None, None, 1.0],
    [None, "Hold-downs per end", None, "1-2", None, 1.0],
]
BLOCK_OPTIONS: Grid = [
    ["Soil B", fields.SOIL, None, None, "B"],
    ["Spine 2 a metre shorter", "Length", "Spine 2", None, None, -1.0],
    ["One storey fewer", fields.STOREYS, None, None, None, -1.0],
]
_TYPED_ROWS = 10


def typed_rows(rows: Sequence[Sequence[Cell]]) -> Grid:
    """The whole table with these lines, and spare ones."""
    width = len(fields.FIELDS)
    return [[*row, *[None] * width][:width] for row in (*rows, *[()] * (_TYPED_ROWS - len(rows)))]
