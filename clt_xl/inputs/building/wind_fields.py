"""The inputs for wind, and what they are read as."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from clt_xl.building.model import Storey, Wind
from clt_xl.codes.design_code import DesignCode
from clt_xl.codes.wind import TERRAINS, EurocodeWind, WindProfile
from clt_xl.inputs.fields import IN_KN, IN_M, Field, choice, optional

_USUAL = Wind(None)


def _factor(key: str, label: str, low: float, high: float, help: str = "") -> dict[str, Field]:
    blank = f"Blank is {getattr(_USUAL, key):g}. {help}".rstrip()
    return {f"Wind_{key}": optional(label, "", blank, low=low, high=high)}


SITE = {
    "Wind_v_b": optional(
        "Basic wind velocity v_b",
        "m/s",
        "With c_dir and c_season.",
        low=10,
        high=70,
        hint="It is not in km/h.",
    ),
    "Wind_terrain": choice("Terrain category", tuple(TERRAINS), "0 is the sea, IV a city.", required=False),
    "Wind_c_o": optional("Orography factor c_o", "", "Blank is 1.", low=1, high=2),
}
SHAPE = {
    "Wind_parapet": optional(
        "Height above the top floor", "m", "Of a parapet or a pitched roof.", high=15, hint=IN_M
    ),
    **_factor("cs_cd", "Structural factor cs_cd", 0.5, 2),
    **_factor("roof_suction", "Suction on the roof", 0, 3, "Times q_p, over the whole roof."),
    "Wind_eccentricity": optional(
        "Eccentricity", "", "As a share of the width. Blank: about 0.05, by 7.1.2.", high=0.25
    ),
}
FACTORS = {
    **_factor("gamma_Q", "gamma_Q, wind and imposed loads", 1, 2),
    **_factor("gamma_G_inf", "gamma_G, where weight helps", 0.5, 1.1, "In NTC, 0.8."),
    **_factor("gamma_G_sup", "gamma_G, where it does not", 1, 2, "In NTC, 1.5."),
    **_factor("psi_0", "psi_0 of the imposed loads", 0, 1),
    **_factor("k_mod", "k_mod under wind", 0.2, 1.2, "Short-term; some annexes give 1.1."),
    **_factor("gamma_M", "gamma_M under wind", 1, 2, "In NTC, 1.5."),
}
SETTINGS = SITE | SHAPE | FACTORS

STOREY_FIELDS = {
    f"wind_{axis}": optional(
        f"Wind in {axis}",
        "kN",
        "Characteristic force on this floor alone. Blank takes that of the wind's site, if one is entered.",
        positive=True,
        high=20000,
        hint=IN_KN,
    )
    for axis in "xy"
}


def setting_faults(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each input that is lacking, with the cause."""
    if any(values[name] is not None for name in SITE):
        for name in ("Wind_v_b", "Wind_terrain"):
            if values[name] is None:
                yield name, f"{SITE[name].label} is blank, but the wind of a site needs it."


def profile(values: Mapping[str, Any]) -> WindProfile | None:
    """The wind of the site, if it is entered."""
    if values["Wind_v_b"] is None:
        return None
    return EurocodeWind(values["Wind_v_b"], values["Wind_terrain"], values["Wind_c_o"] or 1.0)


def read_wind(
    values: Mapping[str, Any], storeys: Sequence[Storey], code: DesignCode, own: WindProfile | None
) -> Wind | None:
    """None if there is neither a site nor a typed force. An edition's `own` site goes before this sheet's."""
    site = own or profile(values)
    if site is None and not any(storey.wind_x or storey.wind_y for storey in storeys):
        return None
    given = {name.removeprefix("Wind_"): values[name] for name in (*SHAPE, *FACTORS)}
    return Wind(site, **{**code.wind_factors, **{k: v for k, v in given.items() if v is not None}})
