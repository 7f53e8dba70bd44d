"""The elastic walls of one direction, as cantilevers on their connectors. Units: kN, m, radians.

In each storey a wall slides on its brackets, its panels shear and bend, and they rock. Rocking has two
coordinates: the turn of the floor above, driven by the moment from above, and the turn of the panels, driven
by the storey's own shear. Their difference strains the vertical joints; a single panel has none, so the two
are equal. These are the kinematics of the pushover engine, with rigid contact and without friction.

Gravity holds a wall down until the moment exceeds it, so each coordinate is either shut or open. The linear
analysis takes gravity as a secant spring: the restoring moment over the rotation under the design forces.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from clt_xl.building.anchorage import hold_down_inset, hold_down_pieces
from clt_xl.building.engine_model import bracket_places
from clt_xl.building.model import Building, Wall
from clt_xl.connections.catalogue import SHEAR, TENSION
from clt_xl.units import MM_PER_M

Array = NDArray[np.float64]

_KN_M2_PER_MPA = 1000.0
_CLOSED = 1e-12
"""The rotation that stands for a joint which has not opened."""
_ROUNDING = 1 + 1e-9


def from_above(values: Array) -> Array:
    """For each storey (the last axis), the sum over it and those above."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def storey_drifts(displacements: Array) -> Array:
    """The shift of each floor (the last axis) against the one under it."""
    return np.diff(displacements, axis=-1, prepend=0.0)


def sway_flexibility(building: Building, wall: Wall) -> float:
    """Shift of a wall's top under unit shear [m/kN], from its brackets' slip and its panels alone."""
    (E, G), h = building.moduli(wall), building.storeys[wall.storey - 1].height
    b, t = wall.length / wall.panels, wall.thickness / MM_PER_M
    panel = (h / (G * t * b) + 4 * h**3 / (E * t * b**3)) / _KN_M2_PER_MPA
    slip = 1 / (wall.brackets * building.connector(wall.bracket, SHEAR).K_ser * MM_PER_M)
    return slip + panel / wall.panels


def _rocking_stiffness(building: Building, wall: Wall) -> tuple[float, float, float]:
    """The connectors' stiffness [kNm] on the floor's turn, between the two, and on the panels' turn."""
    b = wall.length / wall.panels
    bracket = building.connector(wall.bracket, TENSION).K_ser
    # Each spring as stiffness, and its stretch for a unit turn of the floor and of the panels.
    springs = [
        (count * bracket, panel * b, share * b)
        for panel, share, count in bracket_places(wall.brackets, wall.panels)
    ]
    if wall.hold_downs:
        one = building.connector(wall.hold_down, TENSION).K_ser / hold_down_pieces(building, wall)
        springs.append((wall.hold_downs * one, wall.length - b, b - hold_down_inset(building, wall)))
    if wall.panels > 1:
        springs.append(((wall.panels - 1) * wall.screws * building.connector(wall.screw, SHEAR).K_ser, -b, b))
    return (
        MM_PER_M * sum(k * floor * floor for k, floor, _ in springs),
        MM_PER_M * sum(k * floor * panel for k, floor, panel in springs),
        MM_PER_M * sum(k * panel * panel for k, _, panel in springs),
    )


class Deflection(NamedTuple):
    """The floors' shifts and the rocking coordinates. The last axis has the parts per kN and of gravity."""

    shifts: Array
    rotations: Array

    def at(self, base_shear: float) -> tuple[Array, Array]:
        return self.shifts @ (base_shear, 1.0), self.rotations @ (base_shear, 1.0)


class Cantilevers:
    """Walls side by side. Arrays have a row for each wall and a column for each storey.

    Attributes:
        present: Whether the wall rises through the storey.
        sway: Its `sway_flexibility`.
        length, gravity: Its length [m], and the gravity force at its base with the storeys above [kN].
    """

    def __init__(self, building: Building, stacks: Sequence[Sequence[Wall]]) -> None:
        self.heights = np.array([storey.height for storey in building.storeys])
        shape = (len(stacks), len(self.heights))
        self.present = np.zeros(shape, dtype=bool)
        self.length, self.sway, loads, b = (np.zeros(shape) for _ in range(4))
        self._springs = np.zeros((*shape, 3))
        self._springs[..., 2] = 1.0
        for row, stack in enumerate(stacks):
            for column, wall in enumerate(stack):
                at = row, column
                self.present[at], self.length[at], b[at] = True, wall.length, wall.length / wall.panels
                loads[at] = building.line_load(wall) * wall.length
                self.sway[at] = sway_flexibility(building, wall)
                self._springs[at] = _rocking_stiffness(building, wall)
        self.gravity = from_above(loads)
        self._jointed = b < self.length
        self._restoring = np.stack([self.gravity * (self.length - b) / 2, self.gravity * b / 2], axis=-1)
        levels = np.cumsum(self.heights)
        self._above = np.triu(np.ones((shape[1], shape[1])))
        # For each storey and each floor force: the moment from above, and that of the storey's own shear.
        self._levers = np.stack(
            [(levels - levels[:, None]), np.tile(self.heights[:, None], shape[1])], axis=1
        )
        self._levers = self._levers * self._above[:, None, :]  # Not in place: a program's heights may be int.

    def all_open(self) -> Array:
        """For each rocking coordinate the sense in which it has opened, or 0 if shut: here all are 1."""
        return np.ones_like(self._restoring)

    def _rocking(self, held: Array) -> Array:
        """The flexibility of the two rocking coordinates, 2 by 2, with these further springs on them."""
        floor = np.where(self._jointed, self._springs[..., 0] + held[..., 0], 1.0)
        both, panels = self._springs[..., 1], self._springs[..., 2] + held[..., 1]
        matrices = np.empty((*floor.shape, 2, 2))
        matrices[..., 0, 0], matrices[..., 1, 1] = panels, floor
        matrices[..., 0, 1] = matrices[..., 1, 0] = -both
        matrices /= np.where(self._jointed, floor * panels - both**2, panels)[..., None, None]
        matrices[~self._jointed] = (self.present / panels)[~self._jointed, None, None]
        return matrices

    def _flexibility(self, rocking: Array) -> Array:
        levers = self._levers.reshape(-1, len(self.heights))
        turns = (rocking @ self._levers).reshape(len(self.present), *levers.shape)
        return np.asarray(levers.T @ turns + self.shear_only(self.sway))

    def flexibility(self, rotations: Array) -> Array:
        """For each wall, the secant shift of each floor under a unit force on each [m/kN]."""
        return self._flexibility(self._rocking(self._restoring / np.maximum(np.abs(rotations), _CLOSED)))

    def under(self, opening: Array, pattern: Array, maps: Array, beside: Array) -> "Deflection":
        """How the walls, joined by the floors, answer to floor forces in a pattern while `opening` holds.

        Args:
            maps: For each wall and floor, its shift per unit of each of the floors' coordinates.
            beside: The stiffness of all else on those coordinates [kN/m].
        """
        rocking = self._rocking(np.where(opening == 0, self._restoring / _CLOSED, 0.0))
        stiffness = self.stiffness(self._flexibility(rocking))
        relief = (rocking @ (self._restoring * opening)[..., None])[..., 0]
        held_back = stiffness @ np.tensordot(relief, self._levers, axes=2)[..., None]
        to_floors, forces = maps.reshape(-1, len(pattern)).T, stiffness @ maps
        loads = np.column_stack([pattern, -to_floors @ held_back.ravel()])
        shifts = np.linalg.solve(to_floors @ forces.reshape(-1, len(pattern)) + beside, loads)
        forces = forces @ shifts
        forces[..., 1:] += held_back
        rotations = rocking @ (self._levers @ forces[:, None])
        rotations[..., 1] -= relief
        return Deflection(shifts, rotations)

    def opening_at(self, opening: Array, rotations: Array) -> Array:
        """Open what gravity can no longer hold, and shut what has turned back."""
        lifted = np.sign(rotations) * (np.abs(rotations) > _CLOSED * _ROUNDING)
        stays = (opening * rotations >= 0) | (self._restoring == 0)
        return np.where(opening == 0, lifted, opening * stays)

    def shear_only(self, flexibility: Array) -> Array:
        """The flexibility of walls that only shear, by these amounts in each storey."""
        return np.asarray(self._above.T @ (flexibility[..., None] * self._above))

    def stiffness(self, flexibility: Array) -> Array:
        """The inverse of each wall's flexibility, and zero on the floors that it does not reach."""
        reached = self.present[:, :, None] & self.present[:, None, :]
        return np.asarray(np.linalg.inv(np.where(reached, flexibility, np.eye(len(self.heights)))) * reached)
