"""The section of the Site sheet for the wind."""

from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.building import wind_fields
from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.workbooks import form, look
from clt_xl.workbooks.building import example
from clt_xl.workbooks.building.analysis_sheet import shown
from clt_xl.workbooks.building.calculated import figure
from clt_xl.workbooks.sheets import Sheet


def wind_section(sheet: Sheet) -> None:
    """Its inputs, and the base shears that follow."""
    sheet.section("Wind", "Wind")
    lines, heads = form.Form(sheet, SETTINGS, example.SETTINGS), {form.ENTRY: "Input"}
    sheet.note(
        "Enter the site, or type each floor's force on Storeys. With neither, wind is not checked. Storeys "
        "shows the forces used, Walls each wall's share, and Checks has rows of its own for wind."
    )
    sheet.heading("Site, by EN 1991-1-4; an Italian one is under NTC", heads)
    lines.entry(*wind_fields.SITE)
    sheet.heading("Building", heads)
    lines.entry(*wind_fields.SHAPE)
    sheet.heading("Factors", heads)
    lines.entry(*wind_fields.FACTORS)
    sheet.heading("The wind used", {form.USED: "Value"})
    shown(lines, "Wind_pressure", "Peak pressure q_p at the top", "kN/m2", digits=3)
    for axis in DIRECTIONS:
        note = "With gamma_Q. The earthquake's is on Analysis." if axis == "X" else ""
        shown(lines, f"Wind_shear_{axis}", f"Design base shear in {axis}", "kN", note, 1)
    sheet.put(sheet.row, 0, figure("Governing_action"), look.LABEL, to=sheet.last)
    sheet.row += 1
    sheet.note(
        "Cladding, the fixing of the roof, walls that are no piers and the sway in service are not checked "
        "under wind."
    )
