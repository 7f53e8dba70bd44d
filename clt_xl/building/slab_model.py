"""What floors that bend add to a building's spatial model: slabs, their screws, ties and joined corners."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Any

from clt_xl.building import geometry
from clt_xl.building.anchorage import hold_down_pieces
from clt_xl.building.engine_model import hold_down_places, named_law
from clt_xl.building.model import Building, Storey, Wall
from clt_xl.connections.catalogue import BRACKET, SHEAR, TENSION
from clt_xl.units import MM_PER_M

_ONE_PIECE = 10.0
"""A tie plate passes the floor in one piece, whose curve has all its slip. Its lower end is then so many
times as stiff as the whole."""
_ACROSS = 0.5
"""Walls form a corner if the sine of their angle is above this."""
_GAP = 0.05
"""What may lie between the faces of walls that meet [m]."""


def _slab(building: Building, storey: Storey) -> dict[str, Any]:
    """It carries what the walls' line loads put on it, and no more: where the rest goes is not known."""
    cores = (core.corners for core in building.cores if core.top >= storey.number)
    return {
        "outline_mm": [[MM_PER_M * x, MM_PER_M * y] for x, y in geometry.outline(building, storey)],
        "layup": storey.floor_layup,
        "span": storey.span or ("x" if storey.size_x < storey.size_y else "y"),
        "E0_MPa": building.timber.E_0,
        "G_MPa": building.timber.G,
        "mesh_mm": MM_PER_M * building.modelling.mesh,
        "supports_mm": [
            [MM_PER_M * value for value in (*start, *end)]
            for corners in cores
            for start, end in pairwise([*corners, corners[0]])
        ],
    }


def _withdrawal(building: Building) -> float:
    """Of one fastener from floor to wall [kN/mm]. A bracket has its own curve in tension."""
    name = building.slab_screw
    if building.connector(name, SHEAR).type == BRACKET:
        return building.connector(name, TENSION).K_ser
    return building.modelling.withdrawal


def _ties(building: Building, wall: Wall, above: Wall) -> list[dict[str, Any]]:
    """What takes the pull of the hold-downs above from the floor into this wall."""
    if not above.hold_downs:
        return []
    k = above.hold_downs * building.connector(above.hold_down, TENSION).K_ser
    k *= 1.0 if hold_down_pieces(building, above) == 2 else _ONE_PIECE
    return [place | {"k_kN_mm": k} for place in hold_down_places(building, above, wall.panels)]


def meet(one: Wall, other: Wall) -> bool:
    """Whether two walls form a corner, a T or a cross."""
    (cos, sin), (other_cos, other_sin) = one.unit, other.unit
    if abs(sine := cos * other_sin - sin * other_cos) < _ACROSS:
        return False
    dx, dy = other.x - one.x, other.y - one.y
    # From each wall's centre to where their lines cross.
    along, along_other = (dx * other_sin - dy * other_cos) / sine, (dx * sin - dy * cos) / sine
    return all(
        abs(distance) <= wall.length / 2 + across.thickness / 2 / MM_PER_M + _GAP
        for distance, wall, across in ((along, one, other), (along_other, other, one))
    )


def _corners(
    building: Building, stacks: Sequence[Sequence[Wall]], walls: Sequence[dict[str, Any]]
) -> Iterator[dict[str, Any]]:
    spacing = building.modelling.corner_spacing
    assert spacing
    screws = [max(math.floor(height / spacing + 1e-9), 1) for height in building.heights]
    for (one, keys), (other, _) in combinations(zip(stacks, walls, strict=True), 2):
        if meet(one[0], other[0]):
            yield {
                "walls": [one[0].name, other[0].name],
                "screws": screws[: min(len(one), len(other))],
                "law": named_law(building, keys["connectors"], building.corner_screw, SHEAR),
            }


def add_slabs(model: dict[str, Any], building: Building, stacks: Sequence[Sequence[Wall]]) -> None:
    """Make the floors of a spatial model bend. `stacks` are its walls."""
    for floor, storey in zip(model["floors"], building.storeys, strict=True):
        floor["slab"] = _slab(building, storey)
    for stack, keys in zip(stacks, model["walls"], strict=True):
        for storey_keys in keys["storeys"]:
            storey_keys["withdrawal_kN_mm"] = _withdrawal(building)
        for storey_keys, (wall, above) in zip(keys["storeys"], pairwise(stack), strict=False):
            storey_keys["ties"] = _ties(building, wall, above)
    if building.corner_screw:
        model["corners"] = list(_corners(building, stacks, model["walls"]))
