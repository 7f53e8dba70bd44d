"""The worksheet function for a first estimate of a building's walls."""

from dataclasses import replace
from typing import Annotated

from clt_xl.errors import InputFaults
from clt_xl.functions.registry import Arg, Example, Item, worksheet_function
from clt_xl.inputs.cells import Grid
from clt_xl.inputs.fields import read_labelled
from clt_xl.inputs.sketch import FIELDS, QUESTION

NONE = "none"
_LABELLED = [replace(field, label=key) for key, field in FIELDS.items()]

_HUT = {"ag": 1, "ground": "A", "spectrum_type": 1, "storeys": 1, "height": 3, "area": 100}
_HUT |= {"length_x": 10, "length_y": 10, "wall": 2.5, "edition": "EN 1998-1:2004", "ductility_class": "DCL"}
_HUT |= {"floor_load": 3, "roof_load": 1, "wall_weight": 1, "thickness": 100, "torsion": 1.6}
_HUT |= {"drift_limit": 0.5, "hold_down_F_Rk": 40, "hold_down_K": 5, "most_hold_downs": 4}
_HUT |= {"bracket_F_Rk": 25, "bracket_K": 2, "bracket_spacing": 0.5}


@worksheet_function(
    category="Lateral force method",
    source="The checks of the building workbook, on one typical wall with its share of the floors",
    example=Example(
        ([list(pair) for pair in _HUT.items()], "base_shear"),
        "22.1",
        "(100 x 1 + 20 x 3 x 1 / 2) / 9.81 t, on the plateau of 2.5 / 1.5 m/s2",
    ),
)
def CLT_ESTIMATE(
    building: Annotated[Grid, Arg(f"Labels and values: {', '.join(QUESTION)}, and what is assumed")],
) -> list[Item]:
    """A first estimate for a regular building: base shear, wall length needed, and a wall's connectors.

    What is assumed has the labels edition, ductility_class, floor_load, roof_load, wall_weight, thickness,
    torsion, drift_limit, hold_down_F_Rk, hold_down_K, most_hold_downs, bracket_F_Rk, bracket_K and
    bracket_spacing, and may have bracket_F_Rk_tension and bracket_K_tension. The quick workbook lays them out
    with their units. Where no length of wall will do, `length_needed` and a wall's figures are "none".
    """
    from clt_xl.building.estimate import Sketch, estimate, title

    sketch = Sketch(**read_labelled("building", building, _LABELLED))
    if faults := [cause for _, cause in sketch.faults()]:
        raise InputFaults(faults)
    found = estimate(sketch)
    items = [
        Item("mass", found.mass, "t"),
        Item("T1", found.strip.analysis.responses["X"].T1, "s"),
        Item("q", found.strip.analysis.q),
        Item("base_shear", found.base_shear, "kN"),
        Item("length_needed", found.needed or NONE, "m"),
        Item("limited_by", title(found.limit) if found.limit else "Two walls each way", ""),
    ]
    units = {"length": "m", "hold_downs": "-", "brackets": "-", "V_Ed": "kN", "T_Ed": "kN"}
    for axis, given in (("x", sketch.length_x), ("y", sketch.length_y)):
        wall = found.typical.get(axis.upper())
        items.append(Item(f"utilisation_{axis}", found.utilisation(given)))
        items += [
            Item(f"{key}_{axis}", getattr(wall, key) if wall else NONE, unit) for key, unit in units.items()
        ]
        items.append(Item(f"governing_{axis}", title(wall.governing) if wall else NONE, ""))
    return items
