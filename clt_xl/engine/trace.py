"""A pushover that keeps every step, so that its state can be read at any displacement."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from clt_xl.engine import tables
from clt_xl.engine.assembly import KINDS, connector_of, layout_of
from clt_xl.engine.kernel.layout import NONE, Array
from clt_xl.engine.laws import LIMIT_STATES
from clt_xl.engine.modal import find
from clt_xl.engine.model import Model
from clt_xl.engine.pushing.run import PART_READINGS, SPRING_READINGS
from clt_xl.engine.pushover import checked_fineness, limit_state, result_of
from clt_xl.engine.results import Connector, LimitState
from clt_xl.errors import require_positive, require_within
from clt_xl.units import MM_PER_M

_USUAL_ROWS = 200
_ROUNDING = 1e-9
_YIELDED = 1 - 1e-6


class WallState(NamedTuple):
    """One storey of a wall, from 1 at the ground, at a roof displacement.

    Attributes:
        drift: In its own plane, as a share of its height, positive along its own x.
        utilisation: Of its most strained connector, at Y, SD and NC.
        V_kN, M_kNm: The largest sizes, up to that displacement, of its shear and of the moment about the
            centre of its base.
        N_kN: The least and the greatest compression on its base until then.
        forces_kN: The largest force until then in one connector of each kind that it has: "HD" and "AB" in
            tension, "HD_shear" and "AB_shear", "SC", "WS", "CJ"; and "WS_withdrawal" under a slab.
    """

    wall: str
    storey: int
    drift: float
    utilisation: dict[str, float]
    V_kN: float
    M_kNm: float
    N_kN: tuple[float, float]
    forces_kN: dict[str, float]


class CoreState(NamedTuple):
    """The largest sizes of the actions at the base of one storey of a core, up to a roof displacement.

    The first of each pair is that of a push along x.
    """

    core: str
    storey: int
    V_kN: tuple[float, float]
    M_kNm: tuple[float, float]
    T_kNm: float


class Yield(NamedTuple):
    """Where on the curve a connector reaches Y."""

    d_mm: float
    V_kN: float
    connector: Connector


class Trace:
    """The pushover of a model, with its steps. Between two steps all is taken as linear.

    Attributes:
        result: That of `run_pushover`.

    Raises:
        CltError: As `run_pushover` does.
    """

    def __init__(self, model: Model, fineness: float = 1.0) -> None:
        self.model, given, rows = model, tables.tabulate(model), _USUAL_ROWS
        while True:
            self._layout = layout_of(model, given)
            found = find(model, checked_fineness(fineness), rows=rows, L=self._layout)
            if found.rows <= rows:
                break
            rows = found.rows
        self.result, self._segments, steps = result_of(model, found), given[2], found.trace[: found.rows]
        # A state that was moved onto a limit state may lie beyond the next step.
        steps = steps[np.append(True, steps[1:, 0] > np.maximum.accumulate(steps[:-1, 0]))]
        sizes = 1, found.floors.shape[1], len(PART_READINGS) * len(self._segments)
        bounds = np.cumsum([*sizes, len(SPRING_READINGS) * len(self._layout.springs)])
        d, self._floors, parts, springs, self._contacts = np.split(steps, bounds, axis=1)
        self._d = d[:, 0]
        self._parts = {name: parts[:, i :: len(PART_READINGS)] for i, name in enumerate(PART_READINGS)}
        self._springs = {
            name: springs[:, i :: len(SPRING_READINGS)] for i, name in enumerate(SPRING_READINGS)
        }

    def _after(self, d_mm: float) -> int:
        """The first step that is not before a displacement."""
        require_positive(d_mm=d_mm)
        end = self.result.curve_d_mm[-1]
        require_within(0, end * (1 + _ROUNDING), "The curve is never extrapolated.", d_mm=d_mm)
        return min(int(np.searchsorted(self._d, d_mm)), len(self._d) - 1)

    def _at(self, d_mm: float, readings: Array) -> Array:
        after = self._after(d_mm)
        share = (d_mm - self._d[after - 1]) / (self._d[after] - self._d[after - 1])
        return (1 - share) * readings[after - 1] + share * readings[after]

    def _until(self, d_mm: float, readings: Array) -> Array:
        """The rows of the steps before a displacement, and last that of the displacement itself."""
        return np.vstack([readings[: self._after(d_mm)], self._at(d_mm, readings)])

    def _shear(self, d_mm: float) -> float:
        return float(np.interp(d_mm, self.result.curve_d_mm, self.result.curve_V_kN))

    def _connector(self, spring: int, d_mm: float) -> Connector:
        place = self._layout.springs[["segment", "panel", "index", "x"]].item(spring)
        moves = (
            float(np.interp(d_mm, self._d, self._springs[name][:, spring])) for name in ("uplift", "slip")
        )
        return connector_of(self.model, (*place, *moves))

    def at(self, d_mm: float) -> dict[str, LimitState]:
        """That one point for each of "Y", "SD" and "NC", with the connector that is nearest to that limit."""
        floors, states = self._at(d_mm, self._floors).tolist(), {}
        for name in LIMIT_STATES:
            used = self._at(d_mm, self._springs[name])
            spring = int(used.argmax())
            point = float(d_mm), self._shear(d_mm), floors
            states[name] = limit_state(self.model, *point, self._connector(spring, d_mm), float(used[spring]))
        return states

    def floors(self, d_mm: float) -> list[tuple[float, float, float]]:
        """The x [mm], the y [mm] and the twist [rad] of each floor, at its centre of mass."""
        moved = self._at(d_mm, self._floors).tolist()
        if not self.model.plan:
            return [(x, 0.0, 0.0) for x in moved]
        own = zip(moved[::3], moved[1::3], moved[2::3], self.model.plan.floors, strict=True)
        return [(x, y, twist / floor.gyration) for x, y, twist, floor in own]

    def _base_actions(self, d_mm: float, one_force: Array) -> tuple[Array, Array]:
        """The compression on each segment's base and its moment, in a row for each step."""
        L, walls = self._layout, len(self._segments)
        anchors, under = np.flatnonzero(L.springs["index"] >= 0), L.panels["contact_end"][-1]
        springs, contacts = L.springs[anchors], L.contacts[:under]
        of_springs = L.panels["centre"][L.parts["panel"][springs["segment"]] + springs["panel"]]
        of_contacts = L.panels["centre"].repeat(L.panels["contact_end"] - L.panels["contact"])
        X = np.append(of_springs + springs["x"], of_contacts + contacts["x"])
        forces = np.hstack(
            [one_force[:, anchors] * springs["number"], self._until(d_mm, self._contacts[:, :under])]
        )
        segments = np.append(springs["segment"], contacts["segment"])
        N, M = (
            np.array([np.bincount(segments, row, walls) for row in rows]) for rows in (-forces, forces * X)
        )
        return N, M / MM_PER_M

    @cached_property
    def _kinds(self) -> Array:
        """The type of the connectors of each spring; blank for one in shear, which its anchors share."""
        springs = self._layout.springs
        hold_downs = np.array([storey.hold_downs for wall in self.model.walls for storey in wall.storeys])
        kinds = np.where(springs["index"] < hold_downs[springs["segment"]], "HD", "AB")
        for index, kind in {**KINDS, tables.SLIDING: ""}.items():
            kinds[springs["index"] == index] = kind
        return kinds

    def _largest(self, values: Array, chosen: Array = ...) -> list[float]:
        """Of the chosen springs of each segment; -1 where it has none."""
        largest = np.full(len(self._segments), -1.0)
        np.maximum.at(largest, self._layout.springs["segment"][chosen], values[chosen])
        return list(largest.tolist())

    def utilisations(self, d_mm: float, state: str) -> list[float]:
        """At "Y", "SD" or "NC", of the most strained connector of each storey of each wall, as in `walls`."""
        walls = sum(len(wall.storeys) for wall in self.model.walls)
        return [max(used, 0.0) for used in self._largest(self._at(d_mm, self._springs[state]))[:walls]]

    def _withdrawal(self, d_mm: float) -> list[float]:
        """The largest gap under the slab on each segment, or -1 where no screws hold it."""
        contacts = self._layout.contacts
        k_closed, k_open = contacts["k_closed"], contacts["k_open"]
        # A tie has no stiffness when closed, and a panel's sway the same as when open.
        held = np.flatnonzero((k_open > 0.0) & (k_closed > 0.0) & (k_closed != k_open))
        gaps = np.full(len(self._segments), -1.0)
        pulls = self._until(d_mm, self._contacts[:, held]).max(axis=0).clip(0.0)
        np.maximum.at(gaps, contacts["segment"][held], pulls / k_open[held])
        return list(gaps.tolist())

    def walls(self, d_mm: float) -> list[WallState]:
        """Every storey of every wall, in the order of the model."""
        springs, shares = self._layout.springs, self._until(d_mm, self._springs["share"])
        alone = self._until(d_mm, self._springs["one_force"])
        N, M = self._base_actions(d_mm, alone)
        pulls = np.maximum(alone, alone * np.where(springs["index"] < 0, -1.0, 0.0)).max(axis=0)
        shears, sliding = (
            np.abs(alone[:, springs["partner"]] * shares).max(axis=0),
            springs["partner"] != NONE,
        )
        largest = {kind: self._largest(pulls, self._kinds == kind) for kind in ("HD", "AB", *KINDS.values())}
        for kind in ("HD", "AB"):
            largest[f"{kind}_shear"] = self._largest(shears, sliding & (self._kinds == kind))
        used = {name: self.utilisations(d_mm, name) for name in LIMIT_STATES}
        drifts = (self._at(d_mm, self._parts["drift"]) / self._segments["h"]).tolist()
        V, M = (np.abs(rows).max(axis=0).tolist() for rows in (self._until(d_mm, self._parts["shear"]), M))
        least, most, gaps = N.min(axis=0).tolist(), N.max(axis=0).tolist(), self._withdrawal(d_mm)
        states: list[WallState] = []
        for wall in self.model.walls:
            for i, storey in enumerate(wall.storeys, start=1):
                n = len(states)
                forces = {kind: own[n] for kind, own in largest.items() if own[n] >= 0.0}
                if gaps[n] >= 0.0:
                    forces["WS_withdrawal"] = gaps[n] * storey.fixings.withdrawal
                utilisation, N_kN = {name: own[n] for name, own in used.items()}, (least[n], most[n])
                states.append(WallState(wall.name, i, drifts[n], utilisation, V[n], M[n], N_kN, forces))
        return states

    def cores(self, d_mm: float) -> list[CoreState]:
        """Every storey of every core."""
        V, M = (
            np.abs(self._until(d_mm, self._parts[name])).max(axis=0).tolist() for name in ("shear", "moment")
        )
        states, first = [], sum(len(wall.storeys) for wall in self.model.walls)
        for core in self.model.plan.cores if self.model.plan else ():
            for i in range(core.storeys):
                x, y, twist = (first + k * core.storeys + i for k in range(3))
                moments = M[x] / MM_PER_M, M[y] / MM_PER_M
                states.append(CoreState(core.name, i + 1, (V[x], V[y]), moments, V[twist] / MM_PER_M))
            first += 3 * core.storeys
        return states

    def yields(self) -> list[Yield]:
        """The order in which connectors yield on the curve: the first of each type, wall and storey."""
        end = self.result.curve_d_mm[-1]
        used, d = self._until(end, self._springs["Y"]), self._until(end, self._d[:, None])[:, 0]
        found = []
        for spring in np.flatnonzero(used.max(axis=0) >= _YIELDED).tolist():
            after = int(np.argmax(used[:, spring] >= _YIELDED))
            around = slice(after - 1, after + 1)
            found.append((float(np.interp(1.0, used[around, spring], d[around])), spring))
        firsts: dict[tuple[str, int], Yield] = {}
        kinds, segments = self._kinds.tolist(), self._layout.springs["segment"].tolist()
        for d_mm, spring in sorted(found):
            if (key := (kinds[spring], segments[spring])) not in firsts:
                firsts[key] = Yield(d_mm, self._shear(d_mm), self._connector(spring, d_mm))
        return list(firsts.values())


def trace_pushover(model: Model, fineness: float = 1.0) -> Trace:
    """Push a model, and keep its steps."""
    return Trace(model, fineness)
