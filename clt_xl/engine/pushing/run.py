"""What a pushover keeps as it goes: its vectors, its curve, its limit states and its trace."""

from typing import NamedTuple

import numpy as np

from clt_xl.engine.kernel.equations import deform
from clt_xl.engine.kernel.jit import allocating, compiled, inlined
from clt_xl.engine.kernel.layout import Array, freedoms
from clt_xl.engine.kernel.limits import STATES, counted, governing, name_spring, squared
from clt_xl.engine.kernel.structure import Structure, copy
from clt_xl.engine.tables import MARK, MAX_STEPS, record

PROGRESS = record("points rows level unstable wary", "used growth wanted pace peak lost")
"""The points of the curve and the rows of the trace. The next limit state, its utilisation and the growth of
that with the roof displacement. The ways in which the state is unstable. The steps for which to stay `wary`
after a failed one, and the step that is `wanted`. The `movement` for each mm of the roof. The largest base
shear, and the largest share
of it that was lost in a snap."""

PART_READINGS = ("drift", "shear", "moment")
SPRING_READINGS = ("Y", "SD", "NC", "uplift", "slip", "one_force", "share")
"""A row of the trace has the roof displacement and the floors; these of each segment and of each spring; and
the force of each contact."""

_OF_PART, _OF_SPRING = len(PART_READINGS), len(SPRING_READINGS)


class Push(NamedTuple):
    """The arrays of a run.

    Attributes:
        origin, state, trial: The states after gravity, at the last equilibrium, and at the end of this step.
        ending: The later of the peak and the last limit state, where a collapse ends the curve.
        rate: The change of state for each mm of the roof, on the tangent at `state`.
        unit: The floors' displacements under a unit base shear, on the last tangent.
        loads: The forces on the floors that make a unit base shear.
        curve: Rows of roof displacement and base shear.
        marks, floors: For Y, SD and NC the point with its connector, and the floors' displacements.
        cos, sin: Of the direction of the push.
    """

    origin: Array
    state: Array
    trial: Array
    ending: Array
    rate: Array
    unit: Array
    held: Array
    change: Array
    loads: Array
    curve: Array
    marks: Array
    floors: Array
    trace: Array
    progress: Array
    cos: float
    sin: float
    fineness: float


@allocating
def prepare(S: Structure, cos: float, sin: float, fineness: float, rows: int) -> Push:
    """The arrays of a run that has not started, with room for so many rows of its trace."""
    vectors, of_floors = np.zeros((8, len(S.weights))), freedoms(S.floors) * len(S.floors)
    readings = 1 + of_floors + _OF_PART * len(S.parts) + _OF_SPRING * len(S.springs) + len(S.contacts)
    return Push(
        vectors[0],
        vectors[1],
        vectors[2],
        vectors[3],
        vectors[4],
        vectors[5],
        vectors[6],
        vectors[7],
        np.zeros(of_floors),
        np.empty((MAX_STEPS + 4 * STATES, 2)),
        np.zeros(STATES, MARK),
        np.zeros((STATES, of_floors)),
        np.empty((rows, readings)),
        np.zeros(1, PROGRESS),
        cos,
        sin,
        fineness,
    )


@inlined
def along(S: Structure, P: Push, vector: Array, floor: int) -> float:
    """The displacement of a floor's centre of mass along the push."""
    if freedoms(S.floors) == 1:
        return float(P.cos * vector[floor])
    return float(P.cos * vector[3 * floor] + P.sin * vector[3 * floor + 1])


@inlined
def roof(S: Structure, P: Push, vector: Array) -> float:
    """That of the roof."""
    return along(S, P, vector, len(S.floors) - 1)


@inlined
def shift(S: Structure, P: Push, state: Array) -> float:
    """That of the roof, from the state after gravity."""
    return roof(S, P, state) - roof(S, P, P.origin)


@compiled
def utilisation(S: Structure, state: Array, level: int) -> tuple[float, int]:
    """Deform the springs to a state. Returns their largest utilisation at a limit state, and its spring."""
    deform(S, state)
    return governing(S.laws, S.springs, level)


@compiled
def mark(S: Structure, P: Push, level: int, state: Array, spring: int) -> None:
    """Record a state and a spring under a limit state."""
    copy(P.ending, state)
    utilisation(S, state, level)
    name_spring(P.marks[level], S.laws, S.springs, spring, level)
    P.marks[level].d, P.marks[level].V = shift(S, P, state), state[-1]
    for i in range(len(P.loads)):
        P.floors[level, i] = state[i] - P.origin[i]


@inlined
def plot(S: Structure, P: Push, state: Array) -> None:
    """Add a point to the curve, unless it is no further than the last."""
    G, d = P.progress[0], shift(S, P, state)
    if not G.points or d > P.curve[G.points - 1, 0]:
        P.curve[G.points, 0], P.curve[G.points, 1] = d, state[-1]
        G.points += 1


@compiled
def _read(S: Structure, P: Push, state: Array, row: Array) -> None:
    utilisation(S, state, 0)
    row[0], at = shift(S, P, state), 1 + len(P.loads)
    for i in range(len(P.loads)):
        row[1 + i] = state[i] - P.origin[i]
    for n in range(len(S.parts)):
        part = S.parts[n]
        row[at], row[at + 1], row[at + 2] = part.drift - part.origin, part.shear, part.moment
        at += _OF_PART
    for s in range(len(S.springs)):
        for level in range(STATES):
            row[at + level] = max(squared(S.laws, S.springs, s, level), 0.0) ** 0.5
        row[at + 3], row[at + 4] = counted(S.springs, s)
        row[at + 5], row[at + 6] = S.springs[s].one_force, S.springs[s].share
        at += _OF_SPRING
    for c in range(len(S.contacts)):
        row[at + c] = S.contacts[c].force


@inlined
def observe(S: Structure, P: Push, state: Array) -> None:
    """Add a state to the trace, with the forces that were last formed. Rows without room are only counted."""
    G = P.progress[0]
    if G.rows < len(P.trace):
        _read(S, P, state, P.trace[G.rows])
    G.rows += 1
