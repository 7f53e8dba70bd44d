"""The Strips sheet: a row for each wall and storey of a building, to paste into an FE program."""

from clt_xl.inputs import strips as strip_inputs
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look, readings
from clt_xl.workbooks.sheets import Column, Sheet, Template
from clt_xl.workbooks.wall.formulas import warning
from clt_xl.workbooks.wall.inputs import EXAMPLE_STRIPS

TABLE = strip_inputs.TABLE

_LABELS = [field.label for field in strip_inputs.ARGUMENTS.values()]
_CELLS = [f"[@{label}]" for label in _LABELS]
READINGS = {f"{TABLE}[{label}]": f"{TABLE}[{label} read]" for label in _LABELS}


def _item(label: str) -> str:
    return f'CLT_STRIP({",".join([*_CELLS[:4], "Strip_height", *_CELLS[4:], "Strip_layout"])},0,"{label}")'


def _if_used(formula: str) -> str:
    return f'=IF(AND(Strips_sound=1,ISNUMBER([@L])),{formula},"")'


_PRINTED = (
    *(
        Column(field, 7.5 if len(field.unit) > 4 or len(field.label) > 6 else 6, typed=True)
        for field in strip_inputs.COLUMNS.values()
    ),
    Column(
        Field("K_r", unit="kN/mm"),
        9.5,
        formula=_if_used(f'IF({_item("rocks")}="yes",{_item("K_r")},"no rocking")'),
        digits=2,
    ),
    Column(Field("K_s", unit="kN/mm"), 7.5, formula=_if_used(_item("K_s")), digits=2),
    Column(Field("Material"), 9, formula=_if_used('TRIM([@Wall])&"_"&' + readings.as_number("[@Storey]"))),
    Column(Field("E_strip", unit="MPa"), 8, formula=_if_used(_item("E_strip")), digits=2),
    Column(Field("G_strip", unit="MPa"), 7, formula=_if_used(_item("G_strip")), digits=2),
    Column(Field("Note"), 30, formula=_if_used(warning(_item("warning"), "-")), align="left"),
)
COLUMNS = (
    *_PRINTED,
    *(Column(Field(f"{label} read"), formula="=" + readings.as_number(f"[@!{label}]")) for label in _LABELS),
)


def strips_sheet(template: Template) -> None:
    """Add the sheet. It uses nothing of the other sheets."""
    sheet = Sheet(template, "Strips", [column.width for column in COLUMNS], landscape=True, frozen=2)
    sheet.last = len(_PRINTED) - 1
    status = '=IF(Strips_sound=1,"These walls take no part in the checks.","NO RESULT. "&Strips_fault)'
    sheet.title_block("Equivalent strips for a linear FE model", 0, sheet.last, status)
    sheet.print_columns(len(_PRINTED))
    sheet.note(
        "After Rinaldi (2021), Eqs. 4.1 to 4.11. Model each wall as orthotropic shell elements on a strip of "
        "the wall's thickness, with the vertical modulus E_strip, the shear modulus G_strip and a Poisson "
        "ratio of 0. Copy the columns Material, E_strip and G_strip. K_r is the secant at 40 % of hold-down "
        "yield, and friction is left out. For more walls, insert rows inside the table and copy a whole row "
        "into them. The walls A and B are the examples of the thesis; the report leaves them out."
    )
    for (name, field), value in zip(strip_inputs.CELLS.items(), (0.2, None), strict=True):
        sheet.put(sheet.row, 2, field.header, to=4)
        sheet.entry(sheet.row, 5, name, field, value, to=6)
        sheet.put(sheet.row, 7, field.help, look.NOTE, {"indent": 1}, to=sheet.last)
        sheet.row += 1
    sheet.row += 1
    rows = [*EXAMPLE_STRIPS, *[[]] * 10]
    first = sheet.table(TABLE, rows)
    sheet.colour_verdicts(first, sheet.last, len(rows))
    for row in range(first, first + len(rows)):
        sheet.tall(row, 2)
    sheet.freeze(first)
