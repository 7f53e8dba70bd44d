"""Finding the limit states on the curve: where the largest utilisation of any connector is just 1."""

from clt_xl.engine.kernel.jit import compiled
from clt_xl.engine.kernel.layout import NONE
from clt_xl.engine.kernel.limits import NC, STATES
from clt_xl.engine.kernel.newton import reform
from clt_xl.engine.kernel.structure import Structure, combine, copy
from clt_xl.engine.pushing.run import Push, mark, observe, plot, utilisation

NEAR = 0.006
"""Steps land this near to a utilisation of 1 before a limit state is marked."""

_ALMOST = 1.0 - 1e-9
"""The most that the next limit state may start with, where it coincides with the last."""

_SEARCHES, _EXACT = 20, 1e-7


@compiled
def _interpolate(S: Structure, P: Push, after: float) -> None:
    """Mark and plot the next limit state, in `held`, on the straight line from the state to the trial state.

    `after` is the utilisation of the trial state.
    """
    level, before = P.progress[0].level, P.progress[0].used
    combine(P.change, P.trial, -1.0, P.state)
    low, high, spring = 0.0, 1.0, NONE
    for _ in range(_SEARCHES):
        share = low + (high - low) * (1.0 - before) / (after - before)
        combine(P.held, P.state, share, P.change)
        used, spring = utilisation(S, P.held, level)
        if abs(used - 1.0) < _EXACT:
            break
        if used < 1.0:
            low, before = share, used
        else:
            high, after = share, used
    mark(S, P, level, P.held, spring)
    plot(S, P, P.held)


@compiled
def reach_limits(S: Structure, P: Push) -> None:
    """Move a state that is all but at a limit state onto it along the tangent, and mark it there.

    A trilinear law has its kink just there, and the chord of a step across it would cut the corner.
    """
    G = P.progress[0]
    while G.level < STATES and G.used > 1.0 - NEAR / P.fineness:
        combine(P.trial, P.state, 2 * NEAR / G.pace, P.rate)
        beyond = utilisation(S, P.trial, G.level)[0]
        if beyond < 1.0:
            return
        _interpolate(S, P, beyond)
        copy(P.state, P.held)
        if len(P.trace):
            reform(S, P.state)
        observe(S, P, P.state)
        G.level += 1
        G.used = min(utilisation(S, P.state, G.level)[0], _ALMOST)
        G.growth *= G.used


@compiled
def pass_limits(S: Structure, P: Push, snapped: bool) -> float:
    """Mark the limit states between the state and the trial state. Returns the utilisation of the next.

    There is no equilibrium within a snap, so the point before it stands for those that it passes.
    """
    G = P.progress[0]
    used, spring = utilisation(S, P.trial, G.level)
    while used >= 1.0 and G.level < STATES:
        if snapped:
            mark(S, P, G.level, P.state, spring)
        else:
            _interpolate(S, P, used)
        G.level += 1
        G.used = min(utilisation(S, P.state, G.level)[0], _ALMOST)
        used, spring = utilisation(S, P.trial, G.level)
    return used


@compiled
def end_at_collapse(S: Structure, P: Push) -> None:
    """End the curve at its peak, or at the last limit state if that is later; the others are put there."""
    G, spring = P.progress[0], utilisation(S, P.trial, NC)[1]
    for unreached in range(G.level, STATES):
        mark(S, P, unreached, P.ending, spring)
    while G.points > 1 and P.curve[G.points - 1, 0] > P.marks[NC].d:
        G.points -= 1
