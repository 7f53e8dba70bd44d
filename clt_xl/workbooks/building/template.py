"""Builds the building template."""

from clt_xl.workbooks.building import (
    analysis_sheet,
    calculated,
    chart_points,
    input_sheets,
    layout_sheet,
    plan_sheet,
    result_sheets,
    schedule_sheet,
    site_sheet,
    sizing_sheets,
    summary_sheet,
    target_sheets,
)
from clt_xl.workbooks.building.options.sheet import options_sheet
from clt_xl.workbooks.building.tables import TABLES
from clt_xl.workbooks.building.workings import workings_sheet
from clt_xl.workbooks.sheets import Template


def add_building(template: Template) -> None:
    """Add every sheet of a building to a template that declares `TABLES`, in the order of the work."""
    template.verdict_length = 420
    summary_sheet.summary_sheet(template)
    site_sheet.site_sheet(template)
    rows_outside = [
        input_sheets.storeys_sheet(template),
        *layout_sheet.layout_sheet(template),
        input_sheets.walls_sheet(template),
        input_sheets.connectors_sheet(template),
    ]
    analysis_sheet.analysis_sheet(template)
    plan_sheet.plan_sheet(template)
    summary_sheet.checks_sheet(template)
    sizing_sheets.sizing_sheet(template)
    options_sheet(template)
    schedule_sheet.schedule_sheet(template)
    result_sheets.pushover_sheet(template)
    target_sheets.target_sheet(template)
    chart_points.points_sheet(template)
    workings_sheet(template, rows_outside)
    calculated.calculated_sheet(template)


def build() -> bytes:
    """The workbook, not yet calculated."""
    template = Template("Seismic design of a CLT building", TABLES)
    add_building(template)
    return template.to_bytes()
