"""The tables of the building workbook. A calculated cell is blank while any input has a fault."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from clt_xl.inputs.building import fields
from clt_xl.inputs.building.anchor_fields import DATA_SHEETS, SHEET_FIELDS
from clt_xl.inputs.building.layout_fields import CORE_FIELDS, CORES, LAYOUT, LAYOUT_FIELDS, TYPE_FIELDS, TYPES
from clt_xl.inputs.fields import Field
from clt_xl.results.columns import Result
from clt_xl.results.storey_columns import STOREY_PAGES
from clt_xl.results.wall_columns import WALL_PAGES
from clt_xl.workbooks import checks, look
from clt_xl.workbooks.building import sizing_tables
from clt_xl.workbooks.building.calculated import pick
from clt_xl.workbooks.building.options import tables as options
from clt_xl.workbooks.building.plan_results import FORCE_COLUMNS, FORCES
from clt_xl.workbooks.sheets import Column

_CONNECTORS = ("hold_down", "bracket", "screw")
_NARROW = {"direction": 7.5, "thickness": 8, "hold_downs": 6.5, "brackets": 7, "protected_strength": 8}
"""Columns of Walls that give way, so that what a wall needs is on the screen with what it has."""


def _typed(inputs: Mapping[str, Field], **widths: float) -> list[Column]:
    """Each as wide as the longest word of its head, unless it is given a width."""
    return [
        Column(
            field,
            widths.get(key, max(6, *(len(word) + 0.5 for word in field.header.split()))),
            typed=True,
            choices="Connector_names"
            if key in _CONNECTORS
            else "Wall_type_names" * (field is LAYOUT_FIELDS["type"]),
            align="left" if key in ("source", "outline", "openings") else "center",
        )
        for key, field in inputs.items()
    ]


def _calculated(
    table: str, pages: Sequence[Sequence[Result[Any]]], counted: Field, most: int
) -> list[Column]:
    """With two columns of the table's own, at the start of those that are not printed."""
    *printed, unprinted = (
        [
            Column(
                r.field,
                r.width,
                False,
                f"={pick(table, '[@Row]', r.field.header)}",
                r.digits,
                "",
                r.utilisation,
            )
            for r in page
        ]
        for page in pages
    )
    cell = f"[@{counted.label}]"
    place = f"ROW({cell})-ROW({table}[[#Headers],[{counted.header}]])"
    own = [
        Column(Field("Counted"), 8, formula=f'=IF(IFERROR(TRIM({cell})="",FALSE),0,1)', digits=0),
        Column(Field("Row"), 6, formula=f"=MIN({place},{most})", digits=0),
    ]
    return [*(column for page in printed for column in page), *own, *unprinted]


TABLES = {
    "Storeys": [
        *_typed(
            fields.STOREY_FIELDS,
            size_x=7,
            size_y=7,
            x=7,
            y=7,
            area=7.5,
            G_k=8.5,
            Q_k=8.5,
            wall_weight=8.5,
            outline=38,
            floor_layup=14,
        ),
        *_calculated("Storeys", STOREY_PAGES, fields.STOREY_FIELDS["height"], fields.MOST_STOREYS),
    ],
    "Walls": [
        *_typed(fields.WALL_FIELDS, name=12, layup=12.5, **dict.fromkeys(_CONNECTORS, 11), **_NARROW),
        *_calculated("Walls", WALL_PAGES, fields.WALL_FIELDS["storey"], fields.MOST_WALL_ROWS),
    ],
    "Connectors": _typed(
        fields.CONNECTOR_FIELDS, name=12, type=10, action=7.5, F_Rk_basis=12.5, curve_basis=8.5, source=36
    ),
    "Spectrum": _typed(fields.SPECTRUM_FIELDS, T=14, Se=14),
    LAYOUT: _typed(
        LAYOUT_FIELDS, name=16, type=12, openings=38, **dict.fromkeys(("x1", "y1", "x2", "y2"), 10)
    ),
    TYPES: _typed(TYPE_FIELDS, layup=15, hold_down=12, bracket=12, screw=12),
    CORES: _typed(CORE_FIELDS, GA_y=12, GJ=9, weight=9),
    DATA_SHEETS: _typed(SHEET_FIELDS, name=14, type=10, fixes_to=10, source=24),
    checks.TABLE: [replace(one, style=look.CONDITION) if one.utilisation else one for one in checks.COLUMNS],
    **sizing_tables.TABLES,
    **options.TABLES,
    FORCES: [Column(Field(head), 14, digits=digits) for head, digits in FORCE_COLUMNS.items()],
    "Drifts": [
        *(Column(Field(label), 14) for label in ("Direction", "Pattern", "Storey")),
        *(Column(Field(f"Drift at {state}", unit="%"), 17, digits=2) for state in ("Y", "SD", "NC")),
    ],
}


def widths_of(*tables: str) -> list[float]:
    """Of the columns of a sheet on which these tables stand one under another."""
    each = ([column.width for column in TABLES[table]] for table in tables)
    return list(map(max, zip_longest(*each, [], fillvalue=0.0)))


def column_of(table: str, label: str) -> int:
    """The place of a column in its table, from 0."""
    return [column.field.label for column in TABLES[table]].index(label)
