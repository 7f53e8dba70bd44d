"""Equilibrium with the roof held at a displacement: by Newton's method, or by letting a snap run."""

import math

from clt_xl.engine.kernel.equations import (
    commit,
    expand_all,
    factorise,
    movement,
    reduce_all,
    resist,
    solve_floors,
    unbalance,
)
from clt_xl.engine.kernel.jit import compiled, inlined, spliced
from clt_xl.engine.kernel.layout import Array
from clt_xl.engine.kernel.limits import NC
from clt_xl.engine.kernel.newton import ROUNDING_KN
from clt_xl.engine.kernel.structure import Structure, combine, copy, fill, set_viscosity
from clt_xl.engine.pushing.run import Push, roof, utilisation

DIVERGED = -1

FIRST_MOVE, LEAST_MOVE, LARGEST_MOVE = 0.02, 2e-4, 0.15
"""Sizes of a step, measured by `movement`."""

_ITERATIONS = 25
_HALVINGS = 3
_STRIKES = 2
"""Past a snap the iterations swing between a stable and an unstable tangent, so a second one ends them."""

_LARGEST_CORRECTION = 0.25
_FIRST_VISCOSITY, _LEAST_VISCOSITY, _MOST_VISCOSITY = 0.1, 1e-9, 1e6
_RELAXATIONS, _STRICT_RELAXATIONS = 1000, 200
_TIGHT, _AT_REST = 1e-5, 1e-9


@inlined
def solve_unit(S: Structure, P: Push) -> None:
    """Find `unit` on the present factors."""
    fill(P.unit, 0.0)
    for i in range(len(P.loads)):
        P.unit[i] = P.loads[i]
    solve_floors(S, P.unit)
    P.unit[-1] = 1.0


@compiled
def balance(
    S: Structure, P: Push, start: Array, target: float, tolerances: tuple[float, float], allowed: int
) -> int:
    """Iterate the trial state to equilibrium, with the roof at `target` and the dampers acting from `start`.

    The tolerances are on the sum of the unbalanced forces, and on the `movement` of the last correction.

    Returns:
        The number of ways in which it is unstable even with the roof held, if no more than `allowed`; or else
        DIVERGED.
    """
    state, change = P.trial, P.change
    last, halvings, strikes = math.inf, 0, 0
    force_tolerance, movement_tolerance = tolerances[0] + ROUNDING_KN * len(S.panels), tolerances[1]
    for iteration in range(_ITERATIONS):
        resist(S, state)
        size, negative = unbalance(S, state, start, P.loads, state[-1]), factorise(S, False)
        solve_unit(S, P)
        flexibility = roof(S, P, P.unit)
        # Past the peak one pivot is negative, but holding the roof takes that freedom away.
        unstable = abs(negative - int(flexibility < 0.0))
        strikes += unstable > allowed
        if strikes == _STRIKES or not size < math.inf:
            break
        if iteration > 2 and size > max(last, force_tolerance) and halvings < _HALVINGS:
            halvings += 1
            combine(state, state, -(0.5**halvings), change)
            continue
        copy(change, S.residual)
        reduce_all(S, change)
        solve_floors(S, change)
        combine(change, change, (target - roof(S, P, state) - roof(S, P, change)) / flexibility, P.unit)
        expand_all(S, change)
        correction = movement(S, change)
        if correction > _LARGEST_CORRECTION:
            combine(change, change, _LARGEST_CORRECTION / correction - 1.0, change)
        combine(state, state, 1.0, change)
        if size <= force_tolerance and correction <= movement_tolerance and abs(state[-1]) < math.inf:
            return unstable if unstable <= allowed else DIVERGED
        last, halvings = size, 0
    return DIVERGED


@spliced
def relax(S: Structure, P: Push, target: float, force: float) -> tuple[int, bool]:
    """Let a snap run from the state into the trial state, with the roof held at `target`.

    An artificial viscosity slows it. That grows when a stage fails, and dies away as the stages succeed.

    Returns:
        What `balance` returns, and whether a connector passed NC or the base shear zero on the way.
    """
    copy(P.held, P.state)
    viscosity, at_rest = _FIRST_VISCOSITY, False
    for attempt in range(_RELAXATIONS):
        copy(P.trial, P.held)
        set_viscosity(S, viscosity)
        # A state that no longer moves is kept even if unstable: equal twins soften together.
        allowed = len(P.state) if at_rest or attempt > _STRICT_RELAXATIONS else 0
        unstable = balance(S, P, P.held, target, (_TIGHT * force, _TIGHT), allowed)
        set_viscosity(S, 0.0)
        combine(P.change, P.trial, -1.0, P.held)
        distance = movement(S, P.change)
        if unstable == DIVERGED or distance > LARGEST_MOVE:
            viscosity, at_rest = max(2.3 * viscosity, 2 * _LEAST_VISCOSITY), False
            if viscosity > _MOST_VISCOSITY:
                break
            continue
        broken = utilisation(S, P.trial, NC)[0] >= 1.0
        commit(S)
        copy(P.held, P.trial)
        if broken or P.trial[-1] < 0.0:
            return 0, True
        if viscosity == 0.0:
            return unstable, False
        at_rest = distance < _AT_REST
        viscosity /= 1.6 if distance > 3 * LEAST_MOVE else 4
        if at_rest or viscosity < _LEAST_VISCOSITY:
            viscosity = 0.0
    return DIVERGED, False
