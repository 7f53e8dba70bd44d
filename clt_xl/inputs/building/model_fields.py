"""The named inputs that choose the nonlinear model of a building. All may stay blank."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from clt_xl.building.model import BENDING, DIRECTIONS, PLANE, RIGID, Building, Modelling
from clt_xl.connections.catalogue import SCREW, find_connector
from clt_xl.errors import CltError
from clt_xl.inputs.fields import IN_KN_PER_MM, IN_M, Field, choice, optional

SETTINGS = {
    "Model_kind": choice(
        "Model of the building",
        (RIGID, BENDING, PLANE),
        "Blank is rigid floors, which twist. Bending floors bring in the cross walls, and take far longer.",
        False,
    ),
    "Model_unloading": choice(
        "Connectors unload",
        ("elastic", "backbone"),
        "Blank is elastic. Along the backbone only reproduces Rinaldi (2021).",
        False,
    ),
    "Model_interaction": choice(
        "Bracket interaction", ("yes", "no"), "Blank is yes: uplift takes from the strength in shear.", False
    ),
    "Model_slab_screws": choice(
        "Slab screws slip",
        ("yes", "no"),
        "Those of the joint from floor to wall. Blank is no; bending floors always have them.",
        False,
    ),
    "Model_withdrawal": optional(
        "Withdrawal of one slab screw",
        "kN/mm",
        f"Bending floors. Blank is {Modelling.withdrawal}, of a 10 x 260 screw in Hummel (2017).",
        low=0.01,
        high=500,
        hint=IN_KN_PER_MM,
    ),
    "Model_corner_screw": Field(
        "Screw in the corners",
        "text",
        required=False,
        help="Bending floors. A connector's name. Blank leaves walls that meet unjoined.",
    ),
    "Model_corner_spacing": optional(
        "Spacing in the corners", "m", "Up the joint.", low=0.04, high=2, hint=IN_M
    ),
    "Model_mesh": optional(
        "Mesh of the floors", "m", f"Bending floors. Blank is {Modelling.mesh}.", low=0.2, high=2, hint=IN_M
    ),
    "Model_foundation": optional(
        "Foundation designed for",
        "",
        "So many times V_p and F_a of the Schedule. If blank, and 1 is too little, the verdict names it.",
        low=1,
        high=10,
    ),
}


def chosen(modelling: Modelling, values: Mapping[str, Any]) -> Modelling:
    """With the values of these defined names."""
    plain = ("kind", "withdrawal", "corner_screw", "corner_spacing", "mesh", "foundation")
    return replace(
        modelling,
        elastic_unloading=values["Model_unloading"] != "backbone",
        interaction=values["Model_interaction"] != "no",
        slab_screws=values["Model_slab_screws"] == "yes",
        **{key: values[f"Model_{key}"] for key in plain if values[f"Model_{key}"] is not None},
    )


def _bending_faults(building: Building) -> Iterator[str]:
    if building.directions != DIRECTIONS:
        yield "Floors that bend need the walls of both directions: check X and Y."
    if building.modelling.level_floors:
        yield "Floors that bend cannot be level too: choose rotating floors."
    if bare := [storey.number for storey in building.storeys if not storey.floor_layup]:
        yield f"Floors that bend need their lay-up. Enter the Floor lay-up of storey {bare[0]} on Storeys."


def faults(building: Building) -> Iterator[tuple[str, object]]:
    """The defined names that ask for a model which the other inputs cannot give, each with the cause."""
    modelling = building.modelling
    if bending := modelling.kind == BENDING:
        yield from (("Model_kind", cause) for cause in _bending_faults(building))
    if (bending or modelling.slab_screws) and not building.floor_joints.wall_spacing:
        cause = (
            "This model needs the joint from floor to wall. On Analysis, enter 'Screw or bracket, floor to "
            "wall' and 'Spacing on the walls'."
        )
        yield "Model_kind" if bending else "Model_slab_screws", cause
    if bool(modelling.corner_screw) != bool(modelling.corner_spacing):
        yield "Model_corner_screw", "Joined corners need both their screw and its spacing."
    elif modelling.corner_screw:
        try:
            if (kind := find_connector(building.connectors, modelling.corner_screw).type) != SCREW:
                raise CltError(f"'{modelling.corner_screw}' is a {kind}, not a screw.")
        except CltError as error:
            yield "Model_corner_screw", error
