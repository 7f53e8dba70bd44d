"""The first page of the quick check: how much wall, and how many connectors?"""

from collections.abc import Mapping

from clt_xl.inputs.fields import Field
from clt_xl.inputs.sketch import ASSUMED, FIELDS, PREFIX, QUESTION, SKETCH_INPUTS
from clt_xl.workbooks import look, readings
from clt_xl.workbooks.quick.inputs import ASSUMPTIONS, EXAMPLE
from clt_xl.workbooks.sheets import Sheet

LEFT, RIGHT = 0, 4
"""The first columns of the two halves of the sheet."""
_SOUND = f"{SKETCH_INPUTS.name}_sound=1"
_BOLD = {"bold": True}


def gather(hidden: Sheet) -> None:
    """The range that CLT_ESTIMATE takes, on the Readings sheet."""
    readings.gathered(hidden, "Sketch_list", {key: PREFIX + key for key in FIELDS})


def call(label: str) -> str:
    """The formula of one result."""
    return f'CLT_ESTIMATE(Sketch_list,"{label}")'


def _entries(sheet: Sheet, top: int, left: int, fields: Mapping[str, Field]) -> None:
    for row, (key, field) in enumerate(fields.items(), start=top):
        sheet.put(row, left, field.label)
        sheet.entry(
            row,
            left + 1,
            PREFIX + key,
            field,
            EXAMPLE.get(PREFIX + key),
            to=left + 2 if key == "edition" else None,
        )
        if key != "edition":
            sheet.put(row, left + 2, field.unit, look.UNIT)
    sheet.row = max(sheet.row, top + len(fields))


def _answer(sheet: Sheet, top: int) -> None:
    first, second = (RIGHT + 1, RIGHT + 3), (RIGHT + 4, sheet.last)

    def cell(row: int, columns: tuple[int, int], key: str, digits: int | None, bold: bool) -> None:
        sheet.put(
            row,
            columns[0],
            f'=IF({_SOUND},{call(key)},"")',
            look.CELL,
            look.decimals(digits),
            _BOLD if bold else {},
            {"shrink": True},
            to=columns[1],
        )
        sheet.define(f"Estimate_{key}", row, columns[0])

    whole = (
        ("Base shear, each way (kN)", "base_shear", 1, True),
        ("Wall length needed, each way (m)", "length_needed", 1, True),
        ("That length is set by", "limited_by", None, False),
    )
    for row, (label, key, digits, bold) in enumerate(whole, start=top):
        sheet.put(row, RIGHT, label, _BOLD if bold else {}, {"shrink": True})
        cell(row, (first[0], second[1]), key, digits, bold)
    top += len(whole)
    sheet.put(top, RIGHT, "A typical wall, on the ground", look.TABLE_HEAD, {"align": "left"})
    each = (
        ("Hold-downs at each end", "hold_downs", 0, True),
        ("Brackets", "brackets", 0, True),
        ("Shear V_Ed (kN)", "V_Ed", 1, False),
        ("Hold-down tension T_Ed (kN)", "T_Ed", 1, False),
        ("Its governing check", "governing", None, False),
        ("With this much wall in all (m)", "length", 1, False),
    )
    for axis, columns in zip("xy", (first, second), strict=True):
        sheet.put(top, columns[0], f"Along {axis}", look.TABLE_HEAD, to=columns[1])
        for row, (label, key, digits, bold) in enumerate(each, start=top + 1):
            sheet.put(row, RIGHT, label, _BOLD if bold else {})
            cell(row, columns, f"{key}_{axis}", digits, bold)
    sheet.row = max(sheet.row, top + 1 + len(each))


def _lacking(axis: str) -> str:
    more = f"Estimate_length_{axis}-{PREFIX}length_{axis}"
    return f'IF({more}>0,"Along {axis}, add "&FIXED({more},1)&" m. ","")'


def _status(sheet: Sheet) -> None:
    lacking = f"{_lacking('x')}&{_lacking('y')}"
    mass, T1, q = (f"FIXED({call(key)},{digits})" for key, digits in (("mass", 0), ("T1", 2), ("q", 2)))
    enough = f'"The walls are long enough. The mass is "&{mass}&" t, T1 is "&{T1}&" s, and q is "&{q}&"."'
    short = f'"FAIL. There is too little wall. "&{lacking}&"The connectors shown are for that much wall."'
    hopeless = (
        '"FAIL. No length of such walls will do, because of: "&Estimate_limited_by&'
        '". Try longer or thicker walls, stronger connectors, or another class."'
    )
    words = f'IF(ISNUMBER(Estimate_length_needed),IF({lacking}="",{enough},{short}),{hopeless})'
    formula = f'=IF({_SOUND},{words},"NO RESULT. "&{SKETCH_INPUTS.name}_fault)'
    sheet.put(sheet.row, 0, formula, look.LABEL, to=sheet.last)
    sheet.define(f"{SKETCH_INPUTS.name}_status", sheet.row, 0)
    sheet.colour_verdicts(sheet.row, 0)
    sheet.tall(sheet.row, 2)
    sheet.row += 1


def estimate_page(sheet: Sheet) -> None:
    """The question on the left and its answer on the right, over what it assumes."""
    sheet.heading("How much wall, and how many connectors?")
    top = sheet.row
    _entries(sheet, top, LEFT, QUESTION)
    _answer(sheet, top)
    _status(sheet)
    sheet.heading("What it assumes")
    top, keys = sheet.row, list(ASSUMED)
    for left, half in ((LEFT, keys[: len(keys) // 2]), (RIGHT, keys[len(keys) // 2 :])):
        _entries(sheet, top, left, {key: ASSUMED[key] for key in half})
    sheet.row += 1
    for words in ASSUMPTIONS:
        sheet.note(words)
