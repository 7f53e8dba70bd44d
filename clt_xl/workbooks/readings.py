"""The Readings sheet: each input as it is read, and the fault that stops the verdict.

Formulas written after `use_readings` take an input's reading wherever they name the input.
"""

from collections.abc import Mapping, Sequence

from clt_xl.functions.input_faults import NO_FAULT, ROW
from clt_xl.inputs.fields import Field
from clt_xl.inputs.sets import MOST_LISTED, InputSet
from clt_xl.workbooks import faults, look
from clt_xl.workbooks.sheets import Sheet, Template

FAULT, SOUND = "Inputs_fault", "Inputs_sound"
"""The names of the first fault among all the sets, and of the switch that is 1 while there is none."""


def as_number(typed: str) -> str:
    """The formula of a number's reading: a blank as "", and a number stored as text as that number."""
    text = f'IF(TRIM({typed})="","",IFERROR(CLT_NUMBER({typed}),{typed}))'
    return f'IF(ISTEXT({typed}),{text},IF(ISBLANK({typed}),"",{typed}))'


def _reading(typed: str, field: Field) -> str:
    if field.options:
        return f'IF(TRIM({typed})="","",IFERROR(CLT_OPTION({typed},"{",".join(field.options)}"),{typed}))'
    return f'IF(ISBLANK({typed}),"",{typed})' if field.kind == "text" else as_number(typed)


def _is_read(field: Field) -> bool:
    return field.kind != "text" or bool(field.options)


def use_readings(template: Template, sets: Sequence[InputSet]) -> None:
    """Make formulas take the readings of the numbers and options among these inputs."""
    for inputs in sets:
        fields = {**inputs.cells, **inputs.lists}
        template.readings |= {name: f"Read_{name}" for name, field in fields.items() if _is_read(field)}


def gathered(sheet: Sheet, name: str, formulas: Mapping[str, str]) -> None:
    """A range of label and value under a heading of its defined name."""
    sheet.heading(name)
    sheet.define(name, sheet.row, 0, len(formulas), 2)
    for label, formula in formulas.items():
        sheet.put(sheet.row, 0, label)
        sheet.result(sheet.row, 1, "", f"={formula}", None)
        sheet.row += 1


def _line(sheet: Sheet, name: str, formula: str, is_text: bool = False) -> None:
    sheet.put(sheet.row, 0, name)
    sheet.put(
        sheet.row, 1, f"={formula}", look.NOTE if is_text else look.VALUE, to=sheet.last if is_text else None
    )
    sheet.define(name, sheet.row, 1)
    sheet.tall(sheet.row, 3 if is_text else 1)
    sheet.row += 1


def _arguments(template: Template, inputs: InputSet) -> str:
    ranges = [*(f"!{name}" for name in inputs.lists), *map(template.typed_columns, inputs.tables)]
    return ",".join([f'"{inputs.name}"', f"{inputs.name}_inputs", *ranges])


def _state(sheet: Sheet, sets: Sequence[InputSet]) -> None:
    sheet.heading("State of the inputs")
    first = f'"{NO_FAULT}"'
    for inputs in sets:
        fault = f"{inputs.name}_fault"
        _line(sheet, fault, f"CLT_INPUT_FAULT({_arguments(sheet.template, inputs)})", is_text=True)
        # Switches are 1 or 0: without the add-in, LibreOffice keeps a stored number but not a stored TRUE.
        _line(sheet, f"{inputs.name}_sound", f'IF(ISERROR({fault}),0,IF({fault}="{NO_FAULT}",1,0))')
    for name in (inputs.name for inputs in reversed(sets)):
        first = f"IF({name}_sound=1,{first},IF(ISERROR({name}_fault),CLT_WHY({name}_fault),{name}_fault))"
    _line(sheet, FAULT, first, is_text=True)
    _line(sheet, SOUND, "*".join(f"{inputs.name}_sound" for inputs in sets))


def _lists(sheet: Sheet, lists: Mapping[str, Field]) -> None:
    if read := [name for name, field in lists.items() if _is_read(field)]:
        sheet.heading("Lists", dict(enumerate(read, start=1)))
    for column, name in enumerate(read, start=1):
        sheet.define(f"Read_{name}", sheet.row, column, MOST_LISTED)
        for place in range(1, MOST_LISTED + 1):
            reading = _reading(f"INDEX(!{name},{place})", lists[name])
            sheet.result(sheet.row + place - 1, column, "", f'=IF(ROWS(!{name})<{place},"",{reading})', None)
    sheet.row += MOST_LISTED * bool(read)


def readings_sheet(template: Template, sets: Sequence[InputSet], marker: str, version: int) -> Sheet:
    """Add the sheet, with the stamp of the workbook's format. More ranges may be `gathered` on it."""
    sheet = template.sheet("Readings", "Readings: nothing to enter here", (26, 22, 22, 22), status="=Verdict")
    _state(sheet, sets)
    sheet.put(sheet.row, 0, marker)
    sheet.put(sheet.row, 1, version, look.VALUE)
    sheet.define(marker, sheet.row, 1)
    sheet.row += 1
    for inputs in sets:
        readings = {name: _reading(f"!{name}", field) for name, field in inputs.cells.items()}
        gathered(sheet, f"{inputs.name}_inputs", readings)
        for row, (name, field) in enumerate(inputs.cells.items(), start=sheet.row - len(readings)):
            if _is_read(field):
                sheet.define(f"Read_{name}", row, 1)
    _lists(sheet, {name: field for inputs in sets for name, field in inputs.lists.items()})
    return sheet


def show_faults(template: Template, sets: Sequence[InputSet]) -> None:
    """Mark the faulty cells, and list them beside the `Verdict`. Call it when every sheet has been added."""
    calls = {one.name: f"CLT_INPUT_FAULTS({_arguments(template, one)})" for one in sets}
    each = (f'IF({name}_sound=1,"",IFERROR({call},{FAULT})&{faults.END})' for name, call in calls.items())
    names = [name for inputs in sets for name in inputs.cells]
    whole = {name: f"!{name}" for inputs in sets for name in inputs.lists}
    whole |= {name: template.typed_columns(name) for inputs in sets for name in inputs.tables}
    ranges = {name: (f"=MIN(ROW({to}))-1", f"=MIN(COLUMN({to}))-1") for name, to in whole.items()}
    faults.listing(template.sheets[template.homes["Verdict"]])
    sheet = Sheet(template, "Fault lines", [22] * 6, landscape=True)
    sheet.cells.hide()
    faults.workings(sheet, f"={'&'.join(each)}", names, ranges, ROW)
