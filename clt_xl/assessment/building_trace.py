"""One run of the engine on a building, read in terms of that building's walls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from clt_xl.building.checks.pushed import Forces
from clt_xl.building.flexibility import Array
from clt_xl.building.geometry import outline
from clt_xl.building.model import Building, Wall
from clt_xl.building.spatial_model import (
    Push,
    building_model,
    is_plane,
    mass_centres,
    modelled_stacks,
    sides_of,
)
from clt_xl.engine.modal import periods
from clt_xl.engine.model import Model, parse_model
from clt_xl.engine.results import PushoverResult
from clt_xl.engine.trace import Trace, WallState, trace_pushover
from clt_xl.units import MM_PER_M

_NEARLY_SD, _NEARLY_NC = 0.99, 0.95
_SAMPLES = 5
"""The points at which the rest of a curve is read, with straight lines between them."""


def _forces(state: WallState) -> Forces:
    each = (state.forces_kN.get(kind, 0.0) for kind in ("HD", "AB_shear", "SC", "CJ"))
    return Forces(state.V_kN, state.M_kNm, state.N_kN[1], *each)


@dataclass(frozen=True)
class BuildingTrace:
    """Displacements are the roof's, at its centre of mass and along the push [mm]."""

    building: Building
    push: Push
    model: Model
    trace: Trace

    @classmethod
    def of(cls, building: Building, push: Push, *, twist: bool = True) -> "BuildingTrace":
        """Push the building."""
        model = parse_model(building_model(building, push, twist=twist))
        return cls(building, push, model, trace_pushover(model))

    @cached_property
    def result(self) -> PushoverResult:
        """Its first period is that along the push, as a plane model's is."""
        result = self.trace.result
        used = {name: state.utilisation for name, state in result.limit_states.items()}
        if used["SD"] > _NEARLY_SD and used["NC"] > _NEARLY_NC:
            # A connector that breaks from its peak just short of NC ends the curve where NC would have.
            result = result._replace(
                warnings=tuple(one for one in result.warnings if "snaps back" not in one)
            )
        return result._replace(T1_s=result.T_push_s or result.T1_s)

    @property
    def end(self) -> float:
        return self.result.curve_d_mm[-1]

    @cached_property
    def stacks(self) -> list[list[Wall]]:
        building = self.building
        return building.stacks(self.push.direction) if is_plane(building) else modelled_stacks(building)

    @cached_property
    def walls(self) -> list[Wall]:
        """Every storey of each of the `stacks`."""
        return [wall for stack in self.stacks for wall in stack]

    def cyclic_period(self) -> float:
        """With the connectors' stiffness in small cycles: that of the mode with most mass along the push."""
        modes, masses = periods(self.model, cyclic=True), np.array(self.model.masses)
        if not self.model.plan:
            return modes.periods_s[0]
        shapes = np.reshape(modes.shapes, (-1, len(masses), 3))
        shares = (shapes[..., "XY".index(self.push.direction)] @ masses) ** 2 / (
            (shapes**2).sum(axis=2) @ masses
        )
        return modes.periods_s[int(shares.argmax())]

    def floors(self, d: float) -> Array:
        """Each floor's shift along x and y [mm], and its twist."""
        moved = np.array(self.trace.floors(d))
        # A plane model lies along x, whatever its direction in the building.
        return moved[:, (1, 0, 2)] if self.push.direction == "Y" and not self.model.plan else moved

    def moves(self, d: float, points: Sequence[tuple[float, float]], floors: Sequence[int]) -> Array:
        """The shifts along x and y [mm] of points in plan [m], each on a floor that counts from 0."""
        centres = np.array(mass_centres(self.building, sides_of(self.push)))[list(floors)]
        (x, y), (u, v, twist) = MM_PER_M * (np.array(points) - centres).T, self.floors(d)[list(floors)].T
        return np.column_stack([u - twist * y, v + twist * x])

    def shifts(self, d: float) -> Array:
        """How far the roof has moved along the line of each of the `stacks` [mm]."""
        ground = [stack[0] for stack in self.stacks]
        moves = self.moves(d, [(wall.x, wall.y) for wall in ground], [-1] * len(ground))
        return np.asarray(np.abs((moves * [wall.unit for wall in ground]).sum(axis=1)))

    def drifts(self, d: float) -> list[float]:
        """Of each storey over its height: along its worst wall, or along x or y at a corner of its floor.

        The edge that drifts most is often that without a wall, as on a three-sided plan.
        """
        drifts = []
        for floor, storey in enumerate(self.building.storeys):
            corners = outline(self.building, storey)
            moved = self.moves(d, corners, [floor] * len(corners))
            if floor:
                moved -= self.moves(d, corners, [floor - 1] * len(corners))
            drifts.append(float(np.abs(moved).max()) / (MM_PER_M * storey.height))
        for wall, state in zip(self.walls, self.trace.walls(d), strict=True):
            drifts[wall.storey - 1] = max(drifts[wall.storey - 1], abs(state.drift))
        return drifts

    @cached_property
    def borne(self) -> Array:
        """The `shifts` that this run shows each wall to bear. One that never reaches SD may bear more."""
        places = np.linspace(self.result.limit_states["SD"].d_mm, self.end, _SAMPLES).tolist()
        starts = np.cumsum([0, *map(len, self.stacks[:-1])])
        each = [self.trace.utilisations(d, "SD") for d in places]
        used = np.maximum.accumulate(np.maximum.reduceat(each, starts, axis=1))
        shifts = np.maximum.accumulate([self.shifts(d) for d in places])
        return np.array([np.interp(1.0, *pair) for pair in zip(used.T, shifts.T, strict=True)])

    def forces(self, d: float, shifts: Array) -> list[Forces]:
        """On the `walls`, up to d. A wall that has not yet moved by its `shifts` is followed until it has."""
        places = np.geomspace(d, self.end, 2 * _SAMPLES if (self.shifts(d) < shifts).any() else 1).tolist()
        reached = np.maximum.accumulate([self.shifts(one) for one in places])
        rows = np.arange(len(places))
        wanted = np.broadcast_to(shifts, len(self.stacks))
        stops = [np.interp(shift, own, rows) for shift, own in zip(wanted, reached.T, strict=True)]
        read = np.array([[_forces(state) for state in self.trace.walls(one)] for one in places])
        return [
            Forces(*(float(np.interp(stop, rows, force)) for force in history.T))
            for stop, history in zip(
                np.repeat(stops, [*map(len, self.stacks)]), read.swapaxes(0, 1), strict=True
            )
        ]

    def core_forces(self, d: float) -> dict[tuple[str, int], tuple[float, float]]:
        """The resultant shear [kN] and moment [kNm] up to d, by the name of a core and its storey."""
        storeys = [(core.name, n + 1) for core in self.building.cores for n in range(core.top)]
        # Any further core only keeps the floors from turning.
        states = zip(storeys, self.trace.cores(d), strict=False)
        return {key: (math.hypot(*state.V_kN), math.hypot(*state.M_kNm)) for key, state in states}
