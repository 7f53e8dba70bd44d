"""The section of the Site sheet for an Italian site."""

from collections.abc import Sequence

from clt_xl.codes.ntc2018 import NTC
from clt_xl.codes.ntc2018.hazard import RETURN_PERIODS
from clt_xl.inputs.building import ntc
from clt_xl.workbooks import look
from clt_xl.workbooks.building import example
from clt_xl.workbooks.building.calculated import figure
from clt_xl.workbooks.sheets import Sheet

_HEADS = {1: "ag (g)", 2: "F0", 3: "Tc* (s)"}


def _lines(sheet: Sheet, names: Sequence[str]) -> None:
    for name in names:
        field = ntc.SETTINGS[name]
        sheet.put(sheet.row, 0, field.header, look.LABEL)
        sheet.entry(sheet.row, 1, name, field, example.SETTINGS.get(name))
        sheet.put(sheet.row, 2, field.help, look.NOTE, to=sheet.last)
        sheet.row += 1


def _hazard(sheet: Sheet, label: str, row: str | int) -> None:
    sheet.put(sheet.row, 0, label, look.LABEL)
    for column, name in enumerate(ntc.names_of(row), start=1):
        sheet.entry(sheet.row, column, name, ntc.SETTINGS[name], example.SETTINGS.get(name))
    sheet.row += 1


def ntc_section(sheet: Sheet) -> None:
    """The site, typed for each limit state or as a table, and the readings of the decree."""
    sheet.section("NTC", f"Site and readings for {NTC}")
    sheet.note(f"Used in place of the site above where the edition is {NTC}, and by Compare editions.")
    sheet.heading("Building and ground")
    _lines(sheet, ("NTC_life", "NTC_use_class", "NTC_soil", "NTC_topography"))
    used = {4: "T_R (years)", 5: "ag used", 6: "F0 used", 7: "Tc* used"}
    sheet.heading("Either: at each limit state", _HEADS | used)
    for state in ntc.STATES:
        for column, key in enumerate(("TR", *ntc.PARAMETERS), start=4):
            name = f"Used_NTC_{key}_{state}"
            sheet.result(sheet.row, column, name, figure(name), 0 if key == "TR" else 3)
        _hazard(sheet, f"{state}, in use classes III and IV" if state == "SLO" else state, state)
    sheet.note("Typed values go before the table below. They do not change with the life or the use class.")
    sheet.heading("Or: at nine return periods", _HEADS)
    for T_R in RETURN_PERIODS:
        _hazard(sheet, f"{T_R} years", T_R)
    sheet.heading("Wind, in place of the site under Wind")
    _lines(sheet, (*ntc.WIND, "NTC_wind_c_t"))
    sheet.heading("Clauses that are read in two ways")
    _lines(sheet, ("NTC_gamma_M_zones", "NTC_zone_capacity", "NTC_K_R", "NTC_q_SLD"))
    sheet.note("A blank is the safer reading.")
