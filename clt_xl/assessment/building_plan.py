"""A building's plan as a pushover has displaced it, and the order in which its connectors yield."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from clt_xl.assessment.target_check import LIMITS
from clt_xl.building import geometry
from clt_xl.building.drawing import Point
from clt_xl.units import MM_PER_M

if TYPE_CHECKING:
    from clt_xl.assessment.building_target import BuildingTarget

_SHOWN = 0.08
"""The largest shift is drawn at up to this share of the plan's size."""


class Stroke(NamedTuple):
    """A wall, or with no `name` an outline, at rest and displaced [m]."""

    name: str
    rest: list[Point]
    moved: list[Point]


class DisplacedPlan(NamedTuple):
    """The roof's outline, and each wall and core at its own top.

    Attributes:
        magnified: The factor on the displacements.
        worst: The name of the wall that sets the limit.
    """

    strokes: list[Stroke]
    magnified: float
    worst: str
    caption: str


def _round_down(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(step for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def displaced_plan(target: "BuildingTarget") -> DisplacedPlan:
    """At the target; without a performance point, at the end of the curve."""
    run, building = target.run, target.run.building
    roof = geometry.outline(building, building.storeys[-1])
    shapes = [("", [*roof, roof[0]], len(building.storeys))]
    shapes += [("", [*core.corners, core.corners[0]], core.top) for core in building.cores]
    shapes += [(stack[0].name, list(stack[0].line), len(stack)) for stack in run.stacks]
    rest = np.array([point for _, points, _ in shapes for point in points])
    floors = [top - 1 for _, points, top in shapes for _ in points]
    moves = run.moves(target.reach, rest.tolist(), floors) / MM_PER_M
    factor = _round_down(_SHOWN * np.ptp(rest, axis=0).max() / np.hypot(*moves.T).max())
    moved = iter((rest + factor * moves).tolist())
    strokes = [Stroke(name, points, [(*next(moved),) for _ in points]) for name, points, _ in shapes]
    where = "the target" if target.performance else "the end of the curve"
    caption = (
        f"{run.push}, at {where}: {target.reach:.1f} mm and a twist of {1000 * target.twist:.2f} mrad, drawn "
        f"{factor:g} times as large. The limit is {LIMITS[target.limited_by].format(target.limit.wall)}."
    )
    return DisplacedPlan(strokes, factor, target.limit.wall, caption)


class Yielding(NamedTuple):
    """The first yield of one kind of connector in one storey of a wall. `share` is d over the target."""

    connector: str
    d: float
    V: float
    share: float | None


def yield_order(target: "BuildingTarget") -> list[Yielding]:
    """Up to the end of the curve."""
    found = target.performance
    return [
        Yielding(connector.describe(), d, V, d / found.d_t if found else None)
        for d, V, connector in target.run.trace.yields()
    ]
