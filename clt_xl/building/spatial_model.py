"""A whole building as a model for the engine: walls at any angle and cores, on floors that twist."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from clt_xl.building.drawing import Point
from clt_xl.building.engine_model import engine_model, whole_model
from clt_xl.building.model import BENDING, DIRECTIONS, Building, Core, Wall
from clt_xl.building.slab_model import add_slabs
from clt_xl.units import MM_PER_M

_KN_PER_MN = 1000.0
_HELD = 1e5
"""What holds the floors, for each tonne of the building [kN/m]. It gives a period of 0.02 s."""


class Push(NamedTuple):
    """One way to push a building.

    Attributes:
        sense: 1 towards +X or +Y, and -1 against it.
        side: The masses are moved across the push by the accidental eccentricity: 1 towards +Y or +X, -1
            against it, and 0 not at all.
        friction: With that which is entered, or else without any.
    """

    direction: str
    pattern: str = "modal"
    sense: int = 1
    side: int = 0
    friction: bool = True

    @property
    def way(self) -> str:
        """Such as "+X, mass to -Y"."""
        signs, across = {1: "+", -1: "-"}, "Y" if self.direction == "X" else "X"
        moved = f", mass to {signs[self.side]}{across}" if self.side else ""
        return f"{signs[self.sense]}{self.direction}{moved}"

    def __str__(self) -> str:
        return f"{self.way}, {self.pattern} pattern"


def modelled_stacks(building: Building) -> list[list[Wall]]:
    """The walls of the spatial model, in its order."""
    return [stack for axis in building.directions for stack in building.stacks(axis)]


def mass_centres(building: Building, sides: Sequence[int]) -> list[Point]:
    """Of each floor [m], moved along x and along y by `sides` times the accidental eccentricity."""
    e_x, e_y = (side * building.method.eccentricity for side in sides)
    return [(floor.x + e_x * floor.size_x, floor.y + e_y * floor.size_y) for floor in building.storeys]


def sides_of(push: Push) -> tuple[int, int]:
    """Its side, as `mass_centres` takes it."""
    return (0, push.side) if push.direction == "X" else (push.side, 0)


def _place(x: float, y: float) -> dict[str, float]:
    return {"x_mm": MM_PER_M * x, "y_mm": MM_PER_M * y}


def _core(core: Core) -> dict[str, Any]:
    keys = {"name": core.name, **_place(core.x, core.y), "storeys": core.top}
    keys["GJ_kNm2"] = _KN_PER_MN * (core.GJ or 0.0)
    for axis, EI, GA in (("x", core.EI_x, core.GA_x), ("y", core.EI_y, core.GA_y)):
        keys[f"EI_{axis}_kNm2"] = _KN_PER_MN * EI * (GA != 0)
        keys |= {f"GA_{axis}_kN": _KN_PER_MN * GA} if GA else {}
    return keys


def _restraint(building: Building) -> dict[str, Any]:
    """A core that keeps the floors from turning, and from moving along a direction that is not analysed."""
    ground, height = building.storeys[0], sum(building.heights)
    k = _HELD * sum(building.masses())
    bending = {
        f"EI_{axis.lower()}_kNm2": 0.0 if axis in building.directions else k * height**3 / 3
        for axis in DIRECTIONS
    }
    keys = {"name": "Restraint", **_place(ground.x, ground.y), "storeys": len(building.storeys)}
    return keys | bending | {"GJ_kNm2": k * ground.gyration**2 * height}


def spatial_model(
    building: Building, sides: Sequence[int] = (0, 0), pattern: str = "modal", *, twist: bool = True
) -> dict[str, Any]:
    """In the form of a model file, with the masses at `mass_centres`. Without `twist`, no floor turns."""
    stacks = modelled_stacks(building)
    model = whole_model(building, stacks, pattern)
    for (wall, *_), keys in zip(stacks, model["walls"], strict=True):
        cos, sin = wall.unit
        keys["plan"] = _place(wall.x, wall.y) | {"angle_deg": math.degrees(math.atan2(sin, cos))}
    floors = zip(building.storeys, building.masses(), mass_centres(building, sides), strict=True)
    model["floors"] = [
        {"mass_t": mass, **_place(*centre), "gyration_mm": MM_PER_M * storey.gyration}
        for storey, mass, centre in floors
    ]
    if cores := [*map(_core, building.cores), *([] if twist else [_restraint(building)])]:
        model["cores"] = cores
    if building.modelling.kind == BENDING:
        add_slabs(model, building, stacks)
    return model


def is_plane(building: Building) -> bool:
    """Whether each direction is a model of its own walls alone. That can hold no skew wall and no core."""
    return not (building.twists or building.skew or building.cores)


def building_model(
    building: Building, push: Push, sides: Sequence[int] | None = None, *, twist: bool = True
) -> dict[str, Any]:
    """The model that the building's inputs choose, pushed in one way, in the form of a model file.

    `sides` take the place of the push's own.
    """
    if not push.friction:
        modelling = replace(building.modelling, friction_base=0.0, friction_floor=0.0)
        building = replace(building, modelling=modelling)
    if is_plane(building):
        return engine_model(building, push.direction, push.pattern) | {"sense": push.sense}
    model = spatial_model(building, sides or sides_of(push), push.pattern, twist=twist and building.twists)
    return model | {"push_angle_deg": 90.0 * DIRECTIONS.index(push.direction) + 180.0 * (push.sense < 0)}


def described(building: Building) -> str:
    """Its nonlinear model, in a sentence or two."""
    modelling = building.modelling
    words = "Each direction is a plane model, without torsion."
    if building.twists:
        floors = "bend and carry the cross walls" if modelling.kind == BENDING else "do not bend"
        words = (
            f"The model is spatial: its floors twist, and {floors}. Their masses are moved by "
            f"{100 * building.method.eccentricity:g} % of their width."
        )
    unloading = "elastically" if modelling.elastic_unloading else "along their backbones"
    interaction = "interact" if modelling.interaction else "do not interact"
    return f"{words} Connectors unload {unloading}, and a bracket's shear and uplift {interaction}."
