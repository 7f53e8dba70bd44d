"""The step loop of a pushover: the roof is displaced in steps that follow the bends of the curve.

A step is cut when it does not converge, strays from its chord, oversteps a limit state or lands on an
unstable branch. Where no step is short enough the structure snaps: the roof is then held while the rest runs
to its next equilibrium.
"""

import math

from clt_xl.engine.kernel.equations import commit, deform, expand_all, movement
from clt_xl.engine.kernel.jit import compiled, inlined, spliced
from clt_xl.engine.kernel.limits import NC, STATES, governing
from clt_xl.engine.kernel.structure import Structure, combine, copy
from clt_xl.engine.pushing.balance import (
    DIVERGED,
    FIRST_MOVE,
    LARGEST_MOVE,
    LEAST_MOVE,
    balance,
    relax,
    solve_unit,
)
from clt_xl.engine.pushing.landing import NEAR, end_at_collapse, pass_limits, reach_limits
from clt_xl.engine.pushing.run import Push, mark, observe, plot, roof, utilisation
from clt_xl.engine.tables import (
    COLLAPSED,
    FINISHED,
    LARGEST_DRIFT,
    MAX_STEPS,
    NO_EQUILIBRIUM,
    RUNAWAY,
    TOO_MANY_STEPS,
    YIELDED,
)

_CHORD_ERROR, _AT_A_PEAK = 0.004, 0.075
"""How far the curve may lie from a step's chord, as a share of the base shear; and a factor on that."""

_LEAST_SPARE = 0.7
"""A step is repeated if it should have been shorter than this share of itself."""

_GROWTH, _WARY_STEPS = 2.5, 2
"""A step may be so many times the last, but for so many steps after one that failed."""

_FORCE_TOLERANCE, _MOVE_TOLERANCE = 2e-3, 5e-4
_ARRIVED, _CUT = -1, -2
"""Beside the ends of a run in `tables`: a step has been taken, or must be tried again."""


@inlined
def _runs_away(S: Structure) -> bool:
    largest = 0.0
    for n in range(len(S.parts)):
        largest = max(largest, abs(S.parts[n].drift) / S.segments[n].h)
    return largest > LARGEST_DRIFT


@spliced
def _arrive(S: Structure, P: Push) -> int:
    """Take stock at a new equilibrium, whose `unit` is known: its rate, its limit states and its point."""
    G, stiffness = P.progress[0], 1.0 / roof(S, P, P.unit)
    for i in range(len(P.rate)):
        P.rate[i] = stiffness * P.unit[i]
    expand_all(S, P.rate)
    G.pace = movement(S, P.rate)
    if G.used > 1.0 - NEAR:
        reach_limits(S, P)
    plot(S, P, P.state)
    if P.state[-1] > G.peak:
        G.peak = P.state[-1]
        copy(P.ending, P.state)
    if G.level == STATES:
        return FINISHED
    return TOO_MANY_STEPS if G.points >= MAX_STEPS else RUNAWAY if _runs_away(S) else _ARRIVED


@inlined
def _choose_step(P: Push) -> tuple[float, bool]:
    """The next displacement of the roof, and whether it is too short to be cut."""
    G, near = P.progress[0], NEAR / P.fineness
    per_move = 1.0 / (P.fineness * G.pace)
    least = LEAST_MOVE * per_move
    G.wanted = step = max(min(G.wanted or FIRST_MOVE * per_move, LARGEST_MOVE * per_move), least)
    if G.used < 1.0 - near and G.used + G.growth * step > 1.0 - near / 2:
        # Aim just short of the limit state, from where the tangent leads onto it.
        step = max((1.0 - near / 2 - G.used) / G.growth, least)
    return step, step < 1.5 * least


@inlined
def _chord_error(rise: float, step: float, slope_before: float, slope_after: float) -> float:
    """How far a curve with these end slopes can lie from its chord: exact for one kink, double for an arc."""
    first, second = rise - slope_before * step, slope_after * step - rise
    if first * second > 0.0:
        return first * second / abs(first + second)
    return abs(first - second) / 4


@inlined
def _spare(S: Structure, P: Push, step: float, used: float) -> float:
    """How many times as long the step to the trial state could be and still keep to its chord."""
    G, slope = P.progress[0], 1.0 / roof(S, P, P.unit)
    # Before yield the base shear is still far from its peak, which sets the error that matters.
    towards_yield = 1.0 if G.level else min(max(used, 0.1), 1.0)
    allowed = _CHORD_ERROR * max(G.peak, abs(P.trial[-1])) / math.sqrt(towards_yield)
    if slope < 0.01 * P.rate[-1] and P.rate[-1] > 0.0:
        allowed *= _AT_A_PEAK
    error = _chord_error(P.trial[-1] - P.state[-1], step, P.rate[-1], slope)
    return math.sqrt(allowed / (error + 1e-300)) / P.fineness


@inlined
def _overshoots(P: Push, used: float) -> bool:
    """Whether a step has passed a limit state from afar. Its chord would miss the kink that may lie there."""
    near = NEAR / P.fineness
    return bool(used > 1.0 + near / 20 and P.progress[0].used < 1.0 - near)


@inlined
def _judge(S: Structure, P: Push, step: float, shortest: bool, used: float) -> bool:
    """Whether to keep a step that has converged. Sets the step that is wanted next."""
    G, spare = P.progress[0], _spare(S, P, step, used)
    if spare < _LEAST_SPARE and not shortest:
        G.wanted = step * max(0.8 * spare, 0.2)
        return False
    if _overshoots(P, used) and not shortest:
        G.growth, G.wanted = max((used - G.used) / step, 1.001 * G.growth), 0.999 * step
        return False
    G.wanted, G.wary = min(step * spare, (1.0 if G.wary else _GROWTH) * G.wanted), max(G.wary - 1, 0)
    return True


@spliced
def _take_step(S: Structure, P: Push) -> int:
    """Try one step from the state. Returns _ARRIVED, _CUT, or how the run ends."""
    G, (step, shortest) = P.progress[0], _choose_step(P)
    target = roof(S, P, P.state) + step
    combine(P.trial, P.state, step, P.rate)
    force = max(G.peak, P.trial[-1])
    tolerances = (
        _FORCE_TOLERANCE / P.fineness * force,
        min(_MOVE_TOLERANCE / P.fineness, 0.05 * step * G.pace),
    )
    unstable = balance(S, P, P.state, target, tolerances, G.unstable)
    combine(P.change, P.trial, -1.0, P.state)
    snapped, gave_way = unstable == DIVERGED or movement(S, P.change) > 2 * LARGEST_MOVE, False
    if snapped and not shortest:
        G.wanted, G.wary = step / 3, _WARY_STEPS
        return _CUT
    if snapped:
        unstable, gave_way = relax(S, P, target, force)
        if unstable == DIVERGED:
            return NO_EQUILIBRIUM
    deform(S, P.trial)
    used = governing(S.laws, S.springs, G.level)[0]
    if not snapped:
        if not _judge(S, P, step, shortest, used):
            return _CUT
        commit(S)
    observe(S, P, P.trial)

    gave_way |= P.trial[-1] < 0.0
    if used >= 1.0 and (snapped or not gave_way):
        used = pass_limits(S, P, snapped)
    if G.level == STATES:
        return FINISHED
    if gave_way:
        end_at_collapse(S, P)
        return COLLAPSED
    if snapped:
        G.lost = max(G.lost, (P.state[-1] - P.trial[-1]) / force)
    G.growth, G.used, G.unstable = 0.0 if snapped else (used - G.used) / step, used, unstable
    copy(P.state, P.trial)
    return _ARRIVED


@compiled
def push(S: Structure, P: Push) -> int:
    """Push from `origin`, whose tangent is factorised, to NC.

    Returns:
        How the run ends. After a failure the mark of NC holds the last equilibrium.
    """
    copy(P.state, P.origin)
    copy(P.ending, P.origin)
    solve_unit(S, P)
    observe(S, P, P.state)
    P.progress[0].used = utilisation(S, P.state, 0)[0]
    status = YIELDED if P.progress[0].used >= 1.0 else _ARRIVED
    for _ in range(10 * MAX_STEPS):
        if status == _ARRIVED:
            status = _arrive(S, P)
        if status >= FINISHED:
            break
        status = _take_step(S, P)
    if status not in (FINISHED, COLLAPSED):
        mark(S, P, NC, P.state, utilisation(S, P.state, NC)[1])
    return status if status >= FINISHED else TOO_MANY_STEPS
