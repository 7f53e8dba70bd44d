"""The routine that Python calls, with the tables of `clt_xl.engine.tables`."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from clt_xl.engine.kernel.jit import entry_point, inlined, source_digest
from clt_xl.engine.kernel.layout import Array, Layout, freedoms, lay_out
from clt_xl.engine.kernel.newton import settle
from clt_xl.engine.kernel.structure import Structure, build, fill
from clt_xl.engine.pushing.run import Push, along, prepare
from clt_xl.engine.pushing.stepping import push
from clt_xl.engine.tables import FINISHED
from clt_xl.units import MM_PER_M

_MODE_ITERATIONS = 100_000


@inlined
def _set_loads(S: Structure, P: Push, forces: Array) -> None:
    """These forces, along the push, on the centres of mass."""
    each = freedoms(S.floors)
    for i in range(len(forces)):
        P.loads[each * i] = P.cos * forces[i]
        if each > 1:
            P.loads[each * i + 1] = P.sin * forces[i]


@inlined
def _first_mode(S: Structure, P: Push, flexibility: Array, mode: Array, forces: Array) -> float:
    """The first period with the masses acting along the push, by power iteration. `mode` is 1 at the roof."""
    floors, moved, top = len(mode), P.change, 0.0
    fill(mode, 1.0)
    for _ in range(_MODE_ITERATIONS):
        for i in range(floors):
            forces[i] = S.floors[i].mass * mode[i]
        _set_loads(S, P, forces)
        fill(moved[: len(flexibility)], 0.0)
        for j in range(len(flexibility)):
            for i in range(len(flexibility) if P.loads[j] else 0):
                moved[i] += flexibility[j, i] * P.loads[j]
        top, change = along(S, P, moved, floors - 1), 0.0
        for i in range(floors):
            shape = along(S, P, moved, i) / top
            change, mode[i] = max(change, abs(shape - mode[i])), shape
        if change < 1e-10:
            break
    # A mass in t times a flexibility in mm/kN is a thousandth of a square second.
    return 2 * math.pi * math.sqrt(top / MM_PER_M)


@inlined
def _distribute(S: Structure, P: Push, mode: Array, shares: Array) -> None:
    """Each floor's share of the base shear, and the loads that follow."""
    total = 0.0
    for i in range(len(shares)):
        floor = S.floors[i]
        shares[i] = floor.weight if floor.weight >= 0.0 else floor.mass * mode[i]
        total += shares[i]
    for i in range(len(shares)):
        shares[i] /= total
    _set_loads(S, P, shares)


def _analyse(digest: str) -> Callable[..., Any]:
    def analyse(
        floors: Array,
        laws: Array,
        segments: Array,
        anchors: Array,
        places: Array,
        given: tuple[Array, ...],
        cos: float,
        sin: float,
        fineness: float,
        rows: int,
    ) -> Any:
        """Apply gravity and find the first mode; then push, unless `fineness` is 0.

        If the `given` layout is empty, that of rigid floors is made here, which is quicker.

        Returns:
            The status; the storey that a status before the push refers to; the period; the share of the base
            shear lost in a snap; the floors' flexibility; the mode and the force pattern; the curve; the
            marks of the limit states; their floors; and the trace, with the number of rows that it needs.
        """
        _ = digest  # ties the cached code to its sources: see entry_point
        L = Layout(*given) if len(given[0]) else lay_out(floors, laws, segments, anchors, places)
        S = build(floors, laws, np.empty((0, 0)), segments, L, 0)
        P = prepare(S, cos, sin, fineness, rows)
        flexibility, shapes, period = np.empty((len(P.loads), len(P.loads))), np.empty((2, len(floors))), 0.0
        status, storey = settle(S, P.origin, P.held, P.change, flexibility)
        if status == FINISHED:
            period = _first_mode(S, P, flexibility, shapes[0], shapes[1])
            if fineness:
                _distribute(S, P, shapes[0], shapes[1])
                status = push(S, P)
        G = P.progress[0]
        found = P.curve[: G.points], P.marks, P.floors, P.trace, G.rows
        return (status, storey, period, G.lost, flexibility, shapes, *found)

    return entry_point(analyse)


analyse = _analyse(source_digest("pushing"))
