"""The Site sheet: the code's edition, the earthquake and the wind."""

from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.results.tables import SPECTRUM_HEADS
from clt_xl.workbooks import form, look
from clt_xl.workbooks.building import calculated, example, ntc_section, wind_section
from clt_xl.workbooks.building.analysis_sheet import shown
from clt_xl.workbooks.building.calculated import figure
from clt_xl.workbooks.building.input_sheets import ADD_ROWS
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template


def _fade_unless(sheet: Sheet, top: int, test: str) -> None:
    """Grey out the lines from `top` on, while they are not in use."""
    sheet.colour(top, 0, sheet.row - top, sheet.last + 1, f"IF(Inputs_sound,NOT({test}),FALSE)", look.UNUSED)


def _overridden(lines: form.Form, name: str, used: str) -> None:
    """An input that may stay blank, beside the value that is used."""
    lines.entry(name)
    lines.sheet.result(lines.sheet.row - 1, form.USED, used, figure(used))


def _edition(sheet: Sheet) -> None:
    """The edition, and the factors that a national annex may change."""
    sheet.section("Edition", "Code edition and factors")
    lines = form.Form(sheet, SETTINGS, example.SETTINGS)
    sheet.heading("Edition", form.HEADS)
    lines.entry("Code_edition", "Code_class")
    _overridden(lines, "Code_q", "Regular_q")
    shown(lines, "Used_q", "q used", note="After any cut for irregularity, and NTC's limit from SLD.")
    sheet.heading("Strength", form.HEADS)
    lines.entry("Code_k_mod")
    for factor in ("gamma_M", "k_deg", "Sa_limit"):
        _overridden(lines, f"Code_{factor}", f"Used_{factor}")
    sheet.heading("Capacity design", form.HEADS)
    lines.entry("Code_procedure")
    top = sheet.row
    _overridden(lines, "Code_gamma_Rd", "Used_gamma_Rd")
    lines.entry("Code_brackets", "Code_top_storey")
    _fade_unless(sheet, top, "Rule_masroor=0")
    top = sheet.row
    lines.entry("Masroor_gamma_h", "Masroor_gamma_s", "Masroor_gamma_nd")
    _fade_unless(sheet, top, "Rule_masroor=1")
    sheet.heading("Damage limitation", form.HEADS)
    lines.entry("Code_drift_limit", "Code_nu", "Code_SD_drift")


def _earthquake(sheet: Sheet) -> None:
    sheet.section("Earthquake", "Site and spectrum")
    lines = form.Form(sheet, SETTINGS, example.SETTINGS)
    sheet.heading("Spectrum", form.HEADS)
    lines.entry("Site_spectrum", "Site_beta")
    sheet.heading("EN 1998-1:2004", form.HEADS)
    top = sheet.row
    lines.entry("Site_ag", "Site_ground", "Site_spectrum_type")
    sheet.define("Used_ground", sheet.row, form.USED, rows=4)
    for key in ("S", "TB", "TC", "TD"):
        _overridden(lines, f"Site_{key}", f"Used_{key}")
    _fade_unless(sheet, top, "Rule_2004=1")
    sheet.heading("Second generation, from public implementations", form.HEADS | {form.ENTRY: ""})
    top = sheet.row
    lines.entry("Site_S_alpha", "Site_S_beta", "Site_category", "Site_F_alpha", "Site_F_beta", "Site_F_T")
    _fade_unless(sheet, top, "Rule_second_generation=1")
    sheet.heading("The spectrum used", form.HEADS | {form.ENTRY: ""})
    shown(lines, "Site_pga", "Peak acceleration at the surface", "m/s2")
    shown(lines, "Plateau_elastic", "Elastic plateau", "m/s2")
    shown(lines, "Corner_period", "End of the plateau, T_C", "s")
    sheet.put(sheet.row, 0, figure("Site_caveat"), look.NOTE, to=sheet.last)
    sheet.colour_verdicts(sheet.row, 0)
    sheet.tall(sheet.row, 2)
    chart = look.xy_chart(sheet.template.workbook, "Response spectra", "Period (s)", "Acceleration (m/s2)")
    periods, *ordinates = (calculated.span("Spectrum", head) for head in SPECTRUM_HEADS)
    for name, values, colour in zip(("Elastic", "Design"), ordinates, look.SERIES[1::-1], strict=True):
        look.line(chart, name, periods, values, colour)
    sheet.chart(chart, sheet.row + 1, 0, sheet.last, 17)


def _own_spectrum(sheet: Sheet) -> None:
    sheet.section("Spectrum", "Your own spectrum")
    sheet.note(
        "Used only where Spectrum, above, is set to table. Give the elastic spectrum at 5 % damping, from "
        f"the period 0 to beyond the building's longest period; it is never extrapolated. {ADD_ROWS}"
    )
    sheet.table("Spectrum", [[]] * 30)


def site_sheet(template: Template) -> None:
    """The table comes last, so that it can grow."""
    sections = ("Edition", "Earthquake", "Wind", "NTC", "Spectrum")
    sheet = template.sheet("Site", "Code, site and wind", form.WIDE, status=VERDICT, sections=sections)
    _edition(sheet)
    _earthquake(sheet)
    wind_section.wind_section(sheet)
    ntc_section.ntc_section(sheet)
    _own_spectrum(sheet)
