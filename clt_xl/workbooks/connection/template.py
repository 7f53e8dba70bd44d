"""Builds the connection template."""

from clt_xl.workbooks.connection import design_sheets, example, laboratory_sheets, spring_sheets
from clt_xl.workbooks.connection.fastener_sheet import fastener_sheet
from clt_xl.workbooks.connection.importing import import_cells
from clt_xl.workbooks.connection.schema import SETS, TABLES
from clt_xl.workbooks.readings import show_faults, use_readings
from clt_xl.workbooks.sheets import Template


def build() -> bytes:
    """The workbook with its example imported, not yet calculated."""
    cells = import_cells(example.files(), example.INPUTS, typed=[])
    template = Template("Design values of a connection", TABLES)
    use_readings(template, SETS)
    design_sheets.summary_sheet(template)
    laboratory_sheets.import_sheet(template, cells)
    laboratory_sheets.result_sheets(template, cells)
    laboratory_sheets.specimens_sheet(template, cells)
    spring_sheets.spring_sheet(template, cells)
    fastener_sheet(template)
    design_sheets.checks_sheet(template)
    design_sheets.row_sheet(template)
    laboratory_sheets.protocol_sheet(template)
    spring_sheets.curves_sheet(template, cells)
    design_sheets.readings_sheet(template)
    design_sheets.workings_sheet(template)
    show_faults(template, SETS)
    return template.to_bytes()
