"""The flat tables in which the compiled code takes a model and returns its findings."""

import math
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat, starmap
from struct import Struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from clt_xl.engine.keys import Fault
from clt_xl.engine.laws import Law, Saws, Trilinear
from clt_xl.engine.model import Model
from clt_xl.engine.plan import Core
from clt_xl.engine.wall import NO_LAW
from clt_xl.errors import CltError

RIGID_KN_MM = 1e7
"""The sway stiffness of a rigid panel: some 100,000 times that of a real one."""

SAWS, LINES, PINCHING4 = range(3)
"""The `kind` of a backbone is one of the first two; a law `cycles` as the first or the last."""


def record(whole: str, real: str) -> np.dtype[np.void]:
    """A record type with these integer fields and then these floating-point fields."""
    return np.dtype(
        [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()], align=True
    )


LAW = record("kind cycles", "k1 d1 F1 k2 d2 F2 k3 strength per_Y per_SD per_NC")
"""LINES has slope k1 up to (d1, F1), k2 up to (d2, F2) and k3 beyond. SAWS has the same last branch, and
before it the curve with k1 = K0, F1 = F0, k2 = r1 * K0 and d1 = K0 / F0. The last are one over each limit."""

SEGMENT = record(
    "storey panels anchors first_law screw_law level two_sided slab_law unloads interacting",
    "h b k_sway weight friction k_normal k_shear screws per_length slab_screws cos sin arm k_coupled k_turn",
)
"""One storey of one wall, with the fields of its `Storey`. Segments follow wall by wall, from the ground.

Anchors interact from the one numbered `interacting` on. A floor sways the wall by
cos x + sin y + arm twist, with x and y those of the origin of the plan. After the walls come segments without
panels, whose stiffnesses in rack and turn are k_sway, k_coupled and k_turn: each core along x, along y and in
twist, and then P-delta."""

GIVEN_ANCHOR = np.dtype([("panel", "i8"), ("x", "f8"), ("number", "f8"), ("tension", "i8"), ("shear", "i8")])
"""The fields of an `Anchor`. Anchors follow segment by segment."""

FLOOR = record("", "h mass weight x y gyration")
"""Its weight in the force pattern is -1 where the first mode decides. A plane model has no gyration."""

MARK = record("segment panel index", "x uplift slip utilisation d V time reached")
"""A connector, named as in its spring, at a point of the curve or of time. Segment -1 is none."""

JOINT, SLAB, CORNER, SLIDING = -1, -2, -3, -4
"""In the place of an anchor's index: the screws on the right of a panel, on its top and in a corner; and all
the anchors of one law in shear."""

FINISHED, COLLAPSED, SINKS, LOOSE, YIELDED, RUNAWAY, NO_EQUILIBRIUM, TOO_MANY_STEPS = range(8)
"""How an analysis ends. Only the first two give a result."""

MAX_STEPS = 5000
LARGEST_DRIFT = 0.25

Line = tuple[float, float, float]
"""The cos, sin and arm of a segment."""

_ALONG_X = (1.0, 0.0, 0.0)
_IN_A_PLANE = (repeat(0.0),) * 5

Table = NDArray[Any]
Tables = tuple[Table, Table, Table, Table, Table]


def _packer(kind: np.dtype[np.void]) -> Callable[..., bytes]:
    """What packs one record; several times quicker than numpy's conversion of tuples."""
    return Struct("".join("q" if kind[name].kind == "i" else "d" for name in kind.names or ())).pack


_pack_law, _pack_segment, _pack_anchor, _pack_floor = map(_packer, (LAW, SEGMENT, GIVEN_ANCHOR, FLOOR))


def law_row(law: Law, cycles: int = SAWS) -> bytes:
    """Its record."""
    curve, (Y, SD, NC) = law.backbone, law.limits
    if isinstance(curve, Saws):
        F0, K0, du, r1, r2 = curve
        Fu = (F0 + r1 * K0 * du) * -math.expm1(-K0 * du / F0)
        return _pack_law(SAWS, cycles, K0, K0 / F0, F0, r1 * K0, du, Fu, r2 * K0, Fu, 1 / Y, 1 / SD, 1 / NC)
    d, F = curve
    k2, k3 = (F[1] - F[0]) / (d[1] - d[0]), (F[-1] - F[-2]) / (d[-1] - d[-2])
    return _pack_law(
        LINES, cycles, F[0] / d[0], d[0], F[0], k2, d[1], F[1], k3, max(F), 1 / Y, 1 / SD, 1 / NC
    )


def small_cycle_rows(model: Model, place: int) -> Iterator[bytes]:
    """Each law of a wall as one straight line, with its stiffness in small cycles."""
    wall, used = model.walls[place], model.laws_used(place)
    for number, law in enumerate(wall.laws):
        try:
            k = law.cyclic_stiffness() if number in used else 0.0
        except Fault as fault:
            raise CltError(f"In wall {wall.name}, {fault.under('connectors', law.name).error()}") from None
        yield law_row(law._replace(backbone=Trilinear((1.0, 2.0), (k, 2 * k))))


def _elastic(
    i: int, h: float, line: Line, k_sway: float, k_coupled: float = 0.0, k_turn: float = 0.0
) -> bytes:
    whole = i, 0, 0, 0, NO_LAW, not k_turn, 0, NO_LAW, 0, 0
    return _pack_segment(*whole, h, 0.0, k_sway, *(0.0,) * 7, *line, k_coupled, k_turn)


def _lines_at(x: float, y: float) -> tuple[Line, Line, Line]:
    """Along x and along y through a point, and the twist, whose force is then a torque."""
    return (1.0, 0.0, -y), (0.0, 1.0, x), (0.0, 0.0, 1.0)


def _core_rows(core: Core, heights: Sequence[float]) -> Iterator[bytes]:
    """Each storey is a Timoshenko beam."""
    *lines, twist = _lines_at(core.x, core.y)
    for line, EI, GA in zip(lines, core.EI, core.GA, strict=True):
        for i, h in enumerate(heights[: core.storeys]):
            k_sway = 1 / (h**3 / (12 * EI) + h / GA) if EI else 0.0
            yield _elastic(i, h, line, k_sway, k_sway * h / 2, EI / h + k_sway * h * h / 4)
    for i, h in enumerate(heights[: core.storeys]):
        yield _elastic(i, h, twist, core.GJ / h)


def _p_delta_rows(model: Model) -> Iterator[bytes]:
    """In plan, the load of each floor is spread as its mass is."""
    loads = np.subtract(model.p_delta_loads, (*model.p_delta_loads[1:], 0.0))
    for i, (h, P) in enumerate(zip(model.heights, model.p_delta_loads, strict=True)):
        if P and not model.plan:
            yield _elastic(i, h, _ALONG_X, -P / h)
        elif P and model.plan:
            x, y, gyration = np.array([floor[1:4] for floor in model.plan.floors[i:]]).T
            x_0, y_0 = loads[i:] @ x / P, loads[i:] @ y / P
            polar = loads[i:] @ (gyration**2 + (x - x_0) ** 2 + (y - y_0) ** 2)
            for line, load in zip(_lines_at(x_0, y_0), (P, P, polar), strict=True):
                yield _elastic(i, h, line, -load / h)


def _floor_rows(model: Model) -> Iterator[bytes]:
    weights = model.fixed_weights() or repeat(-1.0)
    _, x, y, gyrations, _ = zip(*model.plan.floors, strict=True) if model.plan else _IN_A_PLANE
    return map(_pack_floor, model.heights, model.masses, weights, x, y, gyrations)


def tabulate(model: Model, cyclic_rows: Callable[[Model, int], Iterable[bytes]] | None = None) -> Tables:
    """The tables of floors, laws, segments, anchors and contacts.

    The contacts are, panel after panel, their number and then their places. `cyclic_rows` gives the laws of a
    wall in the place of its backbones; all then act in compression too.
    """
    laws: list[bytes] = []
    segments: list[bytes] = []
    anchors: list[bytes] = []
    contacts: list[float] = []
    plan, unloads, last_laws, first_law = model.plan, model.unloading and not cyclic_rows, None, 0
    bending, interaction = bool(plan and plan.floors[0].slab), model.interaction
    for place, (_, level, two_sided, _, own_laws, storeys, at) in enumerate(model.walls):
        if cyclic_rows or own_laws != last_laws:
            first_law, last_laws = len(laws), own_laws
            laws += cyclic_rows(model, place) if cyclic_rows else map(law_row, own_laws)
        level, two_sided = level or bending, two_sided or bool(cyclic_rows)
        cos, sin, arm = (at.cos, at.sin, at.sin * at.x - at.cos * at.y) if at else _ALONG_X
        for i, storey in enumerate(storeys):
            h, panels, b, k, load, _, mu, own, screws, law, rows, contact, first, top, top_law, _ = storey
            k_normal, k_shear, per_length = contact
            k, first = k if k and k < RIGID_KN_MM else RIGID_KN_MM, first if interaction else len(own)
            row = _pack_segment(
                i, panels, len(own), first_law, law, level, two_sided, top_law, unloads, first,
                h, b, k, load, mu, k_normal, k_shear, screws, per_length, top, cos, sin, arm, 0.0, 0.0,
            )  # fmt: skip
            segments.append(row)
            anchors += starmap(_pack_anchor, own)
            for places in rows:
                contacts.append(len(places))
                contacts += places
    for core in plan.cores if plan else ():
        segments += _core_rows(core, model.heights)
    if model.p_delta_loads[0]:
        segments += _p_delta_rows(model)
    return (
        np.frombuffer(b"".join(_floor_rows(model)), FLOOR),
        np.frombuffer(b"".join(laws), LAW),
        np.frombuffer(b"".join(segments), SEGMENT),
        np.frombuffer(b"".join(anchors), GIVEN_ANCHOR),
        np.frombuffer(array("d", contacts)),
    )
