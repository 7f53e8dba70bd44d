"""Builds the dynamics template: the building workbook, behind the sheets of the dynamic analyses."""

from clt_xl.workbooks.building.tables import TABLES
from clt_xl.workbooks.building.template import add_building
from clt_xl.workbooks.dynamics import input_sheets, result_sheets
from clt_xl.workbooks.sheets import Template


def build() -> bytes:
    """The workbook, not yet calculated."""
    tables = TABLES | input_sheets.TABLES | result_sheets.TABLES
    template = Template("Dynamic analysis of a CLT building", tables)
    result_sheets.summary_sheet(template)
    input_sheets.cyclic_sheet(template)
    input_sheets.settings_sheet(template)
    result_sheets.history_sheet(template)
    add_building(template)
    result_sheets.points_sheet(template)
    return template.to_bytes()
