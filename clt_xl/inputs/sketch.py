"""The inputs of the quick sheet's first question: a building as far as a first meeting knows it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from clt_xl.codes.editions import EDITION_2004, EDITION_2018, EDITION_2020
from clt_xl.inputs.building.fields import SETTINGS, STOREY_FIELDS, WALL_FIELDS
from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fields import IN_KN, IN_KN_PER_MM, IN_M, Field, choice
from clt_xl.inputs.sets import Entries, InputSet

if TYPE_CHECKING:
    from clt_xl.building.estimate import Sketch

PREFIX = "Sketch_"


def _metres(label: str, low: float, high: float, help: str) -> Field:
    return Field(label, unit="m", low=low, high=high, hint=IN_M, help=help)


def _load(label: str, help: str) -> Field:
    return replace(STOREY_FIELDS["G_k"], label=label, help=help)


def _connector(label: str, is_force: bool, help: str = "", required: bool = True) -> Field:
    unit, high, hint = ("kN", 1000, IN_KN) if is_force else ("kN/mm", 200, IN_KN_PER_MM)
    return Field(label, unit=unit, help=help, required=required, low=0.1, high=high, hint=hint)


_WALLS = "Of one storey: only walls that are solid from the ground to the roof, without their openings."

QUESTION = {
    "ag": replace(SETTINGS["Site_ag"], label="Ground acceleration ag", required=True, high=10),
    "ground": replace(SETTINGS["Site_ground"], required=True),
    "spectrum_type": replace(SETTINGS["Site_spectrum_type"], required=True),
    "storeys": Field("Storeys", "whole", low=1, high=8),
    "height": _metres("Storey height", 2, 5, "Floor to floor."),
    "area": Field("Area of one floor", unit="m2", low=10, high=5000),
    "length_x": _metres("Wall length along x", 1, 2000, _WALLS),
    "length_y": _metres("Wall length along y", 1, 2000, _WALLS),
    "wall": _metres("Length of a typical wall", 1, 12, "Between two openings."),
}
ASSUMED = {
    "edition": choice("Edition", (EDITION_2020, EDITION_2018, EDITION_2004), "Only 2004 is a standard."),
    "ductility_class": choice("Class", ("DC1", "DC2", "DCL", "DCM"), "DC1, DC2 in 2020; DCL, DCM before."),
    "floor_load": _load("Floor load", "G_k + psi_E Q_k, with the facades and partitions that do not brace."),
    "roof_load": _load("Roof load", "G_k + psi_E Q_k."),
    "wall_weight": replace(STOREY_FIELDS["wall_weight"], low=0.1, high=5, help="Of the walls above, lined."),
    "thickness": replace(WALL_FIELDS["thickness"], label="Wall thickness"),
    "torsion": Field(
        "Torsion factor",
        low=1,
        high=3,
        help="On the wall that is worst placed. 1.7 allows for an eccentric plan.",
    ),
    "drift_limit": SETTINGS["Code_drift_limit"],
    "hold_down_F_Rk": _connector("Hold-down: F_Rk", True, "Of one, in tension."),
    "hold_down_K": _connector("Hold-down: stiffness", False),
    "most_hold_downs": Field("Most hold-downs at an end", "whole", low=1, high=12),
    "bracket_F_Rk": _connector("Bracket: F_Rk in shear", True),
    "bracket_K": _connector("Bracket: stiffness in shear", False),
    "bracket_F_Rk_tension": _connector("Bracket: F_Rk in uplift", True, "Blank if not known.", False),
    "bracket_K_tension": _connector("Bracket: stiffness in uplift", False, "Blank if not known.", False),
    "bracket_spacing": _metres("Closest brackets", 0.15, 3, "Their least spacing."),
}
FIELDS = QUESTION | ASSUMED
"""By the attributes of a `Sketch`."""

USUAL: dict[str, Cell] = {
    **{"edition": EDITION_2020, "ductility_class": "DC2", "floor_load": 4.0, "roof_load": 1.5},
    **{"wall_weight": 1.0, "thickness": 105.0, "torsion": 1.7, "drift_limit": 0.75},
    **{"hold_down_F_Rk": 42.6, "hold_down_K": 4.63, "most_hold_downs": 6},
    **{"bracket_F_Rk": 25.15, "bracket_K": 1.86, "bracket_spacing": 0.3},
    **{"bracket_F_Rk_tension": 21.24, "bracket_K_tension": 2.7},
}
"""The connectors are the WHT540 and the BMF90 of the catalogue."""


def sketch_of(values: Mapping[str, Any]) -> "Sketch":
    """From the values of the defined names."""
    from clt_xl.building.estimate import Sketch

    return Sketch(**{key: values[PREFIX + key] for key in FIELDS})


def _rules(entries: Entries) -> None:
    if not entries.sound(*entries.inputs.cells):
        return
    sketch = sketch_of(entries.values)
    for key, cause in sketch.faults():
        entries.refuse(PREFIX + key, cause)


SKETCH_INPUTS = InputSet(
    "Quick_sketch", {PREFIX + key: field for key, field in FIELDS.items()}, _rules, since=2
)
