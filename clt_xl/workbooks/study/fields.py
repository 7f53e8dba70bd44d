"""The inputs of a study workbook. Stored workbooks depend on these names and heads."""

from dataclasses import replace

from clt_xl.building.engine_model import PATTERNS
from clt_xl.building.rinaldi_grid import SOILS, TRIAL_Q
from clt_xl.inputs.building import fields as building_fields
from clt_xl.inputs.building import model_fields
from clt_xl.inputs.building.anchor_fields import LEVER_SETTINGS
from clt_xl.inputs.fields import NO, YES, Field

MARKER = "Study_format"
FORMAT = 1
MOST_STOREYS, MOST_WALLS, MOST_LAYOUTS, MOST_SCENARIOS = 12, 10, 200, 20


def _switch(label: str, help: str = "") -> Field:
    return Field(label, "text", help=help, options=(YES, NO))


_PATTERN_HELP = {
    "modal": "Floor forces follow mass times first mode.",
    "mass": "They follow the masses.",
    "linear": "They follow mass times height. Not in the thesis.",
}
_CLASS_HELP = {"DC2": "One panel a wall.", "DC3": "Two panels a wall, or three from 5 m, joined by screws."}

SWITCHES = {
    "classes": {name: f"Grid_class_{name}" for name in TRIAL_Q},
    "soils": {name: f"Grid_soil_{name}" for name in SOILS},
    "patterns": {name: f"Grid_pattern_{name}" for name in PATTERNS},
}
"""For each list of a `Study`, the defined name that says whether an option is in it."""

MODEL = {
    name: field
    for name, field in building_fields.SETTINGS.items()
    if name.startswith("Model_")
    and name != "Model_k_contact_floor"  # The study has one contact for all joints.
    and name not in LEVER_SETTINGS  # It sizes by the published rules, which rock about the corner.
    and name not in model_fields.SETTINGS  # Its model is the plane one of the thesis.
} | {
    "Model_floors": replace(
        building_fields.SETTINGS["Model_floors"],
        label="Floors in DC3",
        help="Level ones are the thesis's, and overstate the strength of slender walls.",
    ),
    "Model_friction_base": replace(building_fields.SETTINGS["Model_friction_base"], help=""),
    "Model_thickness": replace(building_fields.WALL_FIELDS["thickness"], label="Panel thickness"),
    "Model_k_mod": replace(
        building_fields.SETTINGS["Code_k_mod"], help="On the forces of a trilinear curve."
    ),
}

SETTINGS = {
    "Study_hold_down": Field("Hold-down", "text", help="A name on the Connectors sheet."),
    "Study_bracket": Field("Bracket", "text", help="With a row for shear and one for tension."),
    "Study_screw": Field("Screw", "text", help="Only DC3 uses it."),
    "Study_strength_ratio": Field(
        "F_Rk over design strength", low=0.5, high=3, help="gamma_M / (k_deg k_mod). The thesis implies 1.1."
    ),
    **{key: _switch(f"Class {name}", _CLASS_HELP[name]) for name, key in SWITCHES["classes"].items()},
    **{
        key: _switch(f"Soil {name}", "S = {:g}, T_C = {:g} s.".format(*SOILS[name]))
        for name, key in SWITCHES["soils"].items()
    },
    **{key: _switch(f"Pattern: {name}", _PATTERN_HELP[name]) for name, key in SWITCHES["patterns"].items()},
    "Grid_fewest_storeys": Field("Fewest storeys", "whole", low=1, high=MOST_STOREYS),
    "Grid_most_storeys": Field(
        "Most storeys", "whole", low=1, high=MOST_STOREYS, help="The thesis ends at 6."
    ),
    "Grid_height": replace(building_fields.STOREY_FIELDS["height"], label="Storey height"),
    "Grid_floor_load": Field(
        "Floor load", unit="kN/m", positive=True, high=500, help="On each wall. It also gives the mass."
    ),
    "Grid_roof_load": Field("Roof load", unit="kN/m", positive=True, high=500),
    "Grid_plateau": Field(
        "Elastic plateau on rock",
        unit="m/s2",
        low=1,
        high=50,
        help="Not in g. The thesis implies 0.6162 g.",
        hint="It is in m/s2, not g.",
    ),
    **{
        f"Grid_q_{name}": Field(f"Trial q in {name}", low=1, high=8, help="The q that sizes the connectors.")
        for name in TRIAL_Q
    },
    **MODEL,
}
"""Each defined name that holds an input."""

_RUN = _switch("Run")

LAYOUT_FIELDS = {
    "run": _RUN,
    **{
        f"wall {number}": replace(
            building_fields.WALL_FIELDS["length"], label=f"Wall {number}", required=False
        )
        for number in range(1, MOST_WALLS + 1)
    },
}


def _ductility(label: str) -> Field:
    return Field(label, required=False, low=1.05, high=50, help="Ultimate over yield slip. Blank: as tested.")


YIELD_SLIP_FIELDS = {
    name: replace(
        building_fields.CONNECTOR_FIELDS["d_y"], label=f"d_y {name}", required=False, help="Blank: as tested."
    )
    for name in ("hold-down", "bracket shear", "bracket tension", "screw")
}

SCENARIO_FIELDS = {
    "name": Field("Scenario", "text"),
    "run": _RUN,
    "mu_anchor": _ductility("mu hold-down and bracket"),
    "mu_screw": _ductility("mu screw"),
    **YIELD_SLIP_FIELDS,
}

TABLES = {
    "Layouts": LAYOUT_FIELDS,
    "Scenarios": SCENARIO_FIELDS,
    "Connectors": building_fields.CONNECTOR_FIELDS,
}
