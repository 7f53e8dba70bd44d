"""The inputs of the NTC section: an Italian site, and an office's readings of the decree."""

from collections.abc import Callable, Mapping
from dataclasses import astuple
from typing import Any

from clt_xl.codes.design_code import Rules
from clt_xl.codes.ntc2018 import NTC, hazard
from clt_xl.codes.ntc2018.edition import STRICT_USE_CLASSES, as_read
from clt_xl.codes.ntc2018.hazard import RETURN_PERIODS, Hazard
from clt_xl.codes.ntc2018.spectra import SOILS, TOPOGRAPHIES, SiteNTC
from clt_xl.codes.ntc2018.wind import ABOVE_THAT, EXPOSURES, HIGHEST_SITE, ItalianWind
from clt_xl.errors import CltError
from clt_xl.inputs.fields import Field, choice, optional

STATES = ("SLO", "SLD", "SLV")
"""No check of a timber building needs SLC."""

PARAMETERS = {"ag": ("ag_g", "ag", "g"), "F0": ("F0", "F0", ""), "Tc": ("Tc_star", "Tc*", "s")}
"""By its part of a defined name: the attribute of `Hazard`, the label and the unit."""

_ACCIDENTAL, _AFTER, _NOT_APPLIED = "accidental", "after the loss", "not applied"


def names_of(row: str | int) -> list[str]:
    """The three inputs of a limit state or of a return period."""
    return [f"NTC_{key}_{row}" for key in PARAMETERS]


def _row(row: str | int) -> dict[str, Field]:
    where = row if row in STATES else f"{row} years"
    return {
        name: optional(
            f"{label} at {where}",
            unit,
            "",
            low=hazard.LIMITS[key][0],
            high=hazard.LIMITS[key][1],
            hint=hazard.HINTS[key],
        )
        for name, (key, label, unit) in zip(names_of(row), PARAMETERS.values(), strict=True)
    }


WIND = {
    "NTC_wind_zone": Field("Wind zone", "whole", help="Tab. 3.3.I.", required=False, low=1, high=9),
    "NTC_wind_altitude": optional(
        "Altitude", "m", "Of the site.", low=-10, high=HIGHEST_SITE, hint=ABOVE_THAT
    ),
    "NTC_wind_exposure": choice("Exposure category", tuple(EXPOSURES), "Tab. 3.3.II.", False),
}
"""All or none."""

SETTINGS = {
    "NTC_life": optional("Nominal life V_N", "years", "Blank is 50. Tab. 2.4.I.", low=10, high=200),
    "NTC_use_class": choice("Use class", tuple(hazard.USE_FACTORS), "II for dwellings. 2.4.2.", False),
    "NTC_soil": choice("Soil category", tuple(SOILS), "Tab. 3.2.II.", False),
    "NTC_topography": choice("Topography", tuple(TOPOGRAPHIES), "Tab. 3.2.III; taken at the crest.", False),
    **{name: field for row in (*STATES, *RETURN_PERIODS) for name, field in _row(row).items()},
    **WIND,
    "NTC_wind_c_t": optional("Topography factor c_t", "", "Blank is 1.", low=1, high=2),
    "NTC_gamma_M_zones": choice(
        "gamma_M of dissipative zones",
        ("as the rest", _ACCIDENTAL),
        "Blank is as the rest, 1.5. 7.7.6 with 7.3.6.1 can be read to allow the accidental 1.0.",
        False,
    ),
    "NTC_zone_capacity": choice(
        "Capacity that gamma_Rd amplifies",
        ("before the loss", _AFTER),
        "Blank is before the cyclic loss of 20 %; for steel and anchors, before gamma_M too. 7.7.1.",
        False,
    ),
    "NTC_K_R": choice(
        "K_R in class ND",
        ("applied", _NOT_APPLIED),
        "Blank applies it: an irregular building takes q = 1.33, not 1.5. Eq. 7.3.2.",
        False,
    ),
    "NTC_q_SLD": optional(
        "q at SLD",
        "",
        "Blank is 1. q at SLV is lowered until its spectrum is above SLD's. 7.3.1.",
        low=1,
        high=1.5,
    ),
}

Fault = Callable[[str, object], None]


def rules_as_read(rules: Rules, values: Mapping[str, Any]) -> Rules:
    """With the readings that the sheet chooses."""
    return as_read(
        rules,
        accidental=values["NTC_gamma_M_zones"] == _ACCIDENTAL,
        degraded=values["NTC_zone_capacity"] == _AFTER,
        uncut=values["NTC_K_R"] == _NOT_APPLIED,
    )


def _entered(values: Mapping[str, Any], row: str | int) -> Hazard | None:
    numbers = [values[name] for name in names_of(row)]
    return None if None in numbers else Hazard(*numbers)


def _life(values: Mapping[str, Any]) -> tuple[float, str]:
    return values["NTC_life"] or hazard.ORDINARY_LIFE, values["NTC_use_class"]


def _interpolated(values: Mapping[str, Any], state: str) -> Hazard | None:
    table = {float(T_R): found for T_R in RETURN_PERIODS if (found := _entered(values, T_R))}
    whole = len(table) == len(RETURN_PERIODS)
    return hazard.hazard_at(hazard.return_period(*_life(values), state), table) if whole else None


def _blanks(values: Mapping[str, Any], states: tuple[str, ...]) -> dict[str, str]:
    """The inputs that the site still needs, each with the reason."""
    blanks = dict.fromkeys(("NTC_use_class", "NTC_soil", "NTC_topography"), f"{NTC} needs it")
    table = [name for T_R in RETURN_PERIODS for name in names_of(T_R)]
    if tabulated := any(values[name] is not None for name in table):
        blanks |= dict.fromkeys(table, "the table of return periods is used only when it is whole")
    for state in STATES:
        if any(values[name] is not None for name in names_of(state)) or (state in states and not tabulated):
            blanks |= dict.fromkeys(names_of(state), f"{NTC} needs it, or else the nine return periods alone")
    if any(values[name] is not None for name in WIND):
        blanks |= dict.fromkeys(WIND, "the wind of the site needs it")
    return {name: why for name, why in blanks.items() if values[name] is None}


def read_site(values: Mapping[str, Any], fault: Fault) -> SiteNTC | None:
    """The site; None, with its faults, unless it is whole and sound."""
    states = STATES if values["NTC_use_class"] in STRICT_USE_CLASSES else STATES[1:]
    if blanks := _blanks(values, states):
        for name, why in blanks.items():
            fault(name, f"{SETTINGS[name].label} ({name}) is blank, but {why}.")
        return None
    found: dict[str, Any] = {}
    for state in states:
        try:
            found[state] = _entered(values, state) or _interpolated(values, state)
        except CltError as error:
            fault(names_of(state)[0], error)
            return None
        for weaker in found:
            if found[weaker].ag_g > found[state].ag_g:
                fault(names_of(state)[0], f"ag at {state} is below that at {weaker}. Are they swapped?")
                return None
    V_N, use_class = _life(values)
    place, q_SLD = (values["NTC_soil"], values["NTC_topography"]), values["NTC_q_SLD"] or 1.0
    return SiteNTC(found.pop("SLV"), *place, **found, V_N=V_N, use_class=use_class, q_SLD=q_SLD)


def wind(values: Mapping[str, Any]) -> ItalianWind | None:
    """If it is entered. Its return period is the nominal life, and 50 years at least."""
    zone, altitude, exposure = given = [values[name] for name in WIND]
    if None in given:
        return None
    return ItalianWind(zone, altitude, exposure, values["NTC_wind_c_t"] or 1.0, max(_life(values)[0], 50.0))


def notices(values: Mapping[str, Any]) -> list[str]:
    """Of a sound site: a foreign wind, and typed values that overrule the table or cannot follow the life."""
    found, life = [], _life(values)
    if values["Wind_v_b"] is not None and not wind(values):
        found.append("The wind is that of EN 1991-1-4. For that of NTC 2018, 3.3, fill in the NTC section.")
    for state in STATES:
        if typed := _entered(values, state):
            try:
                table = _interpolated(values, state)
            except CltError:
                table = None
            T_R = f"{hazard.return_period(*life, state):.0f} years"
            if table and any(
                abs(a / b - 1) > 0.01 for a, b in zip(astuple(typed), astuple(table), strict=True)
            ):
                found.append(
                    f"Your values at {state} overrule the table, whose ag is {table.ag_g:.3f} g at {T_R}."
                )
            elif not table and state == "SLV" and hazard.reference_period(*life) != hazard.ORDINARY_LIFE:
                found.append(
                    "The typed hazard does not follow the life or use class: at SLV it must be that of "
                    f"{T_R}."
                )
    return found
