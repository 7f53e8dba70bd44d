"""Newton's method under given forces, for gravity and for a step in time; and the state under gravity."""

import math

from clt_xl.engine.kernel.equations import (
    commit,
    expand_all,
    factorise,
    reduce_all,
    resist,
    solve_floors,
    unbalance,
)
from clt_xl.engine.kernel.jit import compiled, inlined
from clt_xl.engine.kernel.layout import NONE, Array, freedoms
from clt_xl.engine.kernel.structure import Structure, combine, copy, fill, value_of
from clt_xl.engine.tables import FINISHED, LOOSE, SINKS
from clt_xl.units import G

_SEARCHES = 12
_OVERSHOOT = 0.3
_LARGEST_CORRECTION_MM = 50.0
_GRAVITY_ITERATIONS = 200
_TOLERANCE, ROUNDING_KN = 1e-6, 1e-5
"""On the sum of the unbalanced forces: a share of the weight of the masses, and so much for each panel."""

_LOOSE_MM_PER_KN = 1e3
_SUNK = 0.1
"""The share of its height by which a storey may rise or sink under gravity."""


@compiled
def force_tolerance(mass: float, panels: int) -> float:
    """For `equilibrate`, in a building of this mass [t]."""
    return _TOLERANCE * G * mass + ROUNDING_KN * panels


@compiled
def reform(S: Structure, state: Array) -> None:
    """Find the forces of a state, away from the loops in which the time goes."""
    resist(S, state)


@inlined
def _work(forces: Array, change: Array) -> float:
    total = 0.0
    for i in range(len(change)):
        total += forces[i] * change[i]
    return total


@compiled
def equilibrate(
    S: Structure,
    state: Array,
    start: Array,
    change: Array,
    loads: Array,
    tolerance: float,
    iterations: int,
    stale: bool,
) -> tuple[bool, bool]:
    """Iterate to equilibrium from a state whose forces are formed. `change` is scratch.

    Kinks make the plain method swing to and fro. So a correction that overshoots, leaving a residual that
    works against it, is shortened by false position.

    Returns:
        Whether equilibrium was found; and whether the factors are `stale`, no longer those of the tangent.
    """
    unbalance(S, state, start, loads, 1.0)
    for iteration in range(iterations):
        if stale:
            factorise(S, True)
        copy(change, S.residual)
        reduce_all(S, change)
        solve_floors(S, change)
        expand_all(S, change)
        stale, at_start, largest = False, _work(S.residual, change), 0.0
        for i in range(len(change)):
            largest = max(largest, abs(change[i]) / S.scales[i])
        share = min(1.0, _LARGEST_CORRECTION_MM / largest)
        low, at_low, high, at_high, taken = 0.0, at_start, share, 0.0, 0.0
        for search in range(_SEARCHES):
            combine(state, state, share - taken, change)
            stale |= resist(S, state)
            taken, size = share, unbalance(S, state, start, loads, 1.0)
            if size <= tolerance or not size < math.inf:
                return size <= tolerance, stale
            work = _work(S.residual, change)
            if iteration < 2 or at_start <= 0.0 or abs(work) <= _OVERSHOOT * at_start:
                break
            if work < 0.0:
                high, at_high, at_low = share, work, at_low / 2 if search else at_low
            elif search:
                low, at_low, at_high = share, work, at_high / 2
            else:
                break
            share = low + (high - low) * max(at_low / (at_low - at_high), 0.05)
    return False, stale


@inlined
def _sunk_storey(S: Structure, state: Array, settled: bool) -> int:
    """The storey that has moved furthest, unless all have settled where they should."""
    storey, furthest, sunk = 0, 0.0, not settled
    for n in range(len(S.segments)):
        segment, lift = S.segments[n], abs(value_of(state, S.parts[n].lift))
        sunk |= lift > _SUNK * segment.h
        if lift + abs(S.parts[n].drift) > furthest:
            storey, furthest = segment.storey, lift + abs(S.parts[n].drift)
    return storey if sunk else NONE


@inlined
def _loose_storey(S: Structure, vector: Array, flexibility: Array) -> int:
    """Fill the floors' flexibility matrix. Returns NONE, or the lowest storey without lateral stiffness."""
    each, unstable = freedoms(S.floors), factorise(S, False)
    for j in range(len(flexibility)):
        fill(vector, 0.0)
        vector[j] = 1.0
        solve_floors(S, vector)
        own = vector[j] - vector[j - 1] if each == 1 and j else vector[j]
        if not 0.0 < own < _LOOSE_MM_PER_KN:
            return j // each
        copy(flexibility[j], vector)
    return 0 if unstable else NONE


@compiled
def settle(S: Structure, state: Array, start: Array, scratch: Array, flexibility: Array) -> tuple[int, int]:
    """Put `state` in equilibrium with gravity, and find the floors' flexibility there.

    The tangent is left factorised.

    Returns:
        FINISHED; or SINKS or LOOSE, with the storey at fault.
    """
    fill(state, 0.0)
    fill(start, 0.0)
    reform(S, state)
    mass = 0.0
    for i in range(len(S.floors)):
        mass += S.floors[i].mass
    tolerance = force_tolerance(mass, len(S.panels))
    settled, _ = equilibrate(S, state, start, scratch, start[:0], tolerance, _GRAVITY_ITERATIONS, True)
    storey = _sunk_storey(S, state, settled)
    if storey != NONE:
        return SINKS, storey
    storey = _loose_storey(S, scratch, flexibility)
    commit(S)
    for n in range(len(S.parts)):
        S.parts[n].origin = S.parts[n].drift
    return FINISHED if storey == NONE else LOOSE, storey
