"""Builds the building template."""

from clt_xl.workbooks.building import (
    analysis_sheets,
    calculated,
    data_sheets,
    handover_sheets,
    input_sheets,
    layout_sheets,
    ntc_sheet,
    panels_sheet,
    result_sheets,
    sizing_sheets,
    summary_sheet,
    target_sheets,
    wind_sheet,
)
from clt_xl.workbooks.building.options.sheet import options_sheet
from clt_xl.workbooks.building.tables import TABLES
from clt_xl.workbooks.building.workings import workings_sheet
from clt_xl.workbooks.sheets import Template


def add_building(template: Template) -> None:
    """Add every sheet of a building to a template that declares `TABLES`."""
    template.status_lines = 3
    summary_sheet.summary_sheet(template)
    input_sheets.code_sheet(template)
    input_sheets.site_sheet(template)
    wind_sheet.wind_sheet(template)
    ntc_sheet.ntc_sheet(template)
    rows_outside = [
        input_sheets.storeys_sheet(template),
        layout_sheets.layout_sheet(template),
        layout_sheets.types_sheet(template),
        input_sheets.walls_sheet(template),
    ]
    input_sheets.connectors_sheet(template)
    rows_outside.append(data_sheets.data_sheets_sheet(template))
    panels_sheet.panels_sheet(template)
    analysis_sheets.analysis_sheet(template)
    analysis_sheets.plan_sheet(template)
    summary_sheet.checks_sheet(template)
    handover_sheets.schedule_sheet(template)
    handover_sheets.working_sheet(template)
    sizing_sheets.sizing_sheet(template)
    sizing_sheets.proposal_sheet(template)
    options_sheet(template)
    result_sheets.results_sheet(template)
    target_sheets.target_sheet(template)
    result_sheets.drifts_sheet(template)
    result_sheets.curves_sheet(template)
    target_sheets.diagrams_sheet(template)
    input_sheets.model_sheet(template)
    input_sheets.spectrum_sheet(template)
    workings_sheet(template, rows_outside)
    calculated.calculated_sheet(template)


def build() -> bytes:
    """The workbook, not yet calculated."""
    template = Template("Seismic design of a CLT building", TABLES)
    add_building(template)
    return template.to_bytes()
