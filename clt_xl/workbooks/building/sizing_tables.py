"""The tables and names of sizing and of the comparison of editions. Stored workbooks depend on them."""

from collections.abc import Mapping, Sequence

from clt_xl.building.sizing.offers import MOST
from clt_xl.errors import CltError, fold
from clt_xl.inputs.building.fields import WALL_FIELDS
from clt_xl.inputs.cells import Cell, Grid
from clt_xl.inputs.fields import IN_MM, Field, choice
from clt_xl.workbooks.book import Book
from clt_xl.workbooks.sheets import Column

ALLOWED, BILL, PROPOSAL, COMPARISON = "Allowed", "Bill", "Proposal", "Comparison"
_PER = "Hold-downs at one end, brackets along one wall, screws in one joint."

OFFER_FIELDS = {
    "name": Field("Connector", "text", help="A name from the Connectors sheet."),
    "price": Field("Price", required=False, positive=True, high=1e9, help="Of one piece. For all, or none."),
    "spacing": Field("Least spacing", unit="mm", required=False, low=10, high=10000, hint=IN_MM),
    "fewest": Field(
        "Fewest",
        "whole",
        required=False,
        default=1,
        high=max(MOST.values()),
        help=f"{_PER} Blank is 1. With 0, hold-downs may be left out in a class that is not dissipative.",
    ),
    "most": Field("Most", "whole", required=False, low=1, high=max(MOST.values()), help=_PER),
}

COUNTS, EVEN = "Sizing_counts", "even"
COUNTS_FIELD = choice(
    "Counts",
    (EVEN, "cheapest"),
    "even: equal walls alike, and no more in a storey than in the one below.",
    required=False,
)
"""A workbook that lacks it is sized at the least cost."""

SIZED = ("hold_down", "hold_downs", "bracket", "brackets", "screw", "screws")
"""The attributes of a wall that sizing chooses. The name Walls_<attribute> covers each one's column."""

PROPOSAL_FIELDS = {key: WALL_FIELDS[key] for key in ("name", "storey", *SIZED)}


TABLES = {
    ALLOWED: [
        Column(field, width, typed=True, choices="Connector_names" if key == "name" else "")
        for (key, field), width in zip(OFFER_FIELDS.items(), (24, 15, 15, 13, 13), strict=True)
    ],
    BILL: [
        *(Column(Field(label)) for label in ("Connector", "Type", "Pieces before", "Pieces proposed")),
        *(Column(Field(label), digits=2) for label in ("Cost before", "Cost proposed")),
    ],
    PROPOSAL: [
        Column(Field("Wall"), 16),
        Column(Field("Storey"), 10),
        *(Column(Field(f"{label} before"), 15) for label in ("Hold-downs", "Brackets", "Screws")),
        *(Column(WALL_FIELDS[key], 9.5 if key.endswith("s") else 13) for key in SIZED),
        Column(Field("Changed"), 8),
        *(Column(Field(label), 7.5, digits=2, utilisation=True) for label in ("Sliding", "Rocking", "Other")),
    ],
    COMPARISON: [
        Column(Field("Edition"), 17),
        Column(Field("Class"), 5.5),
        Column(Field("q"), 5.5, digits=2),
        *(Column(Field(f"Base shear {axis}", unit="kN"), 9, digits=1) for axis in "XY"),
        Column(Field("Governing check"), 28, align="left"),
        Column(Field("Utilisation"), 9.5, digits=2, utilisation=True),
        *(Column(Field(label), 8) for label in ("Hold-downs", "Brackets", "Screws")),
        Column(Field("Cost"), 10, digits=2),
        Column(Field("Sizing"), 44, align="left"),
    ],
}


def require_sheets(book: Book, *names: str) -> None:
    """Refuse a workbook that lacks these tables or names."""
    for name in names:
        if not book.has(name):
            raise CltError(
                f"The workbook has no {name}, which sizing needs. Start from a fresh building template "
                "(clt-xl new building FILE), and copy your inputs into it."
            )


def table_grid(book: Book, table: str, rows: Sequence[Sequence[Cell]]) -> Grid:
    """Rows in the order of `TABLES`, laid out as the workbook's table has its columns."""
    block = book.read(table)
    heads = [fold(str(head)) for head in block.rows[0]]
    ours = [column.field.header for column in TABLES[table]]
    for head in ours:
        if fold(head) not in heads:
            raise CltError(f"{block.address()}: The {table} table needs a column headed '{head}'.")
    by_head: list[Mapping[str, Cell]] = [dict(zip(map(fold, ours), row, strict=True)) for row in rows]
    return [[row.get(head) for head in heads] for row in by_head or [{}]]
