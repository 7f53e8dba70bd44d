"""A sheet of labelled lines: what it is, the input, the value used, the unit and a note."""

from collections.abc import Mapping

from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look
from clt_xl.workbooks.sheets import PROJECT, Sheet

WIDTHS = (30, 18, 9, 6, 46)
WIDE = (30, 18, 10, 10, 11, 11, 11, 11, 7)
"""The same with the note over several columns, for a sheet that holds small tables too."""
LABEL, ENTRY, USED, UNIT, NOTE = range(5)
HEADS = {ENTRY: "Input", USED: "Value"}


class Form:
    """Writes lines to a sheet with the columns of `WIDTHS` or `WIDE`. `values` fills the inputs, by name."""

    def __init__(self, sheet: Sheet, fields: Mapping[str, Field], values: Mapping[str, Cell]) -> None:
        self.sheet, self.fields, self.values = sheet, fields, values

    def _line(self, label: str, unit: str, note: str) -> int:
        sheet, row = self.sheet, self.sheet.row
        sheet.put(row, LABEL, label, look.LABEL)
        sheet.put(row, UNIT, unit, look.UNIT)
        sheet.put(row, NOTE, note, look.NOTE, to=sheet.last)
        sheet.row += 1
        return row

    def entry(self, *names: str) -> None:
        """A line for each of these inputs."""
        for name in names:
            field = self.fields[name]
            row = self._line(field.label, field.unit, field.help)
            self.sheet.entry(row, ENTRY, name, field, self.values.get(name))

    def override(self, name: str, used: str, usual: str, digits: int = 2) -> None:
        """An input that may stay blank; the cell named `used` then takes the formula `usual`."""
        self.entry(name)
        self.sheet.result(self.sheet.row - 1, USED, used, f'=IF(TRIM({name})="",{usual},{name})', digits)

    def result(
        self, name: str, label: str, formula: str, unit: str = "", note: str = "", digits: int = 2
    ) -> None:
        """A calculated line."""
        self.sheet.result(self._line(label, unit, note), USED, name, formula, digits)


def project_inputs(sheet: Sheet, values: Mapping[str, Cell], first: int, last: int) -> None:
    """The inputs of the title block, one to a line, in these columns."""
    sheet.heading("Project")
    for name, field in PROJECT.items():
        sheet.put(sheet.row, 0, field.label)
        sheet.entry(sheet.row, first, name, field, values.get(name), to=last)
        sheet.row += 1
