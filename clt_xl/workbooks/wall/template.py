"""Builds the wall template."""

from clt_xl.workbooks import checks, readings
from clt_xl.workbooks.sheets import Template
from clt_xl.workbooks.wall import (
    curve_sheets,
    drawing,
    input_sheet,
    inputs,
    response_sheet,
    strips_sheet,
    summary_sheet,
)


def build() -> bytes:
    """The workbook, not yet calculated."""
    tables = {checks.TABLE: checks.COLUMNS, strips_sheet.TABLE: strips_sheet.COLUMNS}
    template = Template("A multi-panel CLT wall", tables)
    readings.use_readings(template, inputs.SETS)
    template.readings |= strips_sheet.READINGS
    for add_sheet in (
        summary_sheet.summary_sheet,
        input_sheet.wall_sheet,
        summary_sheet.checks_sheet,
        response_sheet.response_sheet,
        curve_sheets.curve_sheet,
        curve_sheets.models_sheet,
        strips_sheet.strips_sheet,
        input_sheet.readings_sheet,
        input_sheet.workings_sheet,
        curve_sheets.points_sheet,
        drawing.drawing_sheet,
    ):
        add_sheet(template)
    readings.show_faults(template, inputs.SETS)
    return template.to_bytes()
