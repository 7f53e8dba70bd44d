"""The steps in time, by the rule of Hilber, Hughes and Taylor (1977); alpha = 0 is Newmark's.

Only the floors have mass. With Q the net force on them, M a = (1 - alpha) Q + alpha Q of the step before.
Everything else is in equilibrium at the end of each step.
"""

from clt_xl.engine.dynamics.keeping import keep_demands, keep_peaks, keep_sample, keep_work
from clt_xl.engine.dynamics.run import STOPPED, Motion, Run
from clt_xl.engine.kernel.jit import inlined
from clt_xl.engine.kernel.layout import Array, Record
from clt_xl.engine.kernel.limits import STATES
from clt_xl.engine.kernel.newton import equilibrate, reform
from clt_xl.engine.kernel.structure import Structure, copy
from clt_xl.engine.tables import COLLAPSED, FINISHED, LARGEST_DRIFT, NO_EQUILIBRIUM

TICKS = 64
"""A step is halved until it is this many times shorter."""

_ITERATIONS, _LAST_ITERATIONS = 40, 1000

Ground = tuple[float, float, float]
"""Its acceleration in x, y and twist."""


@inlined
def _ground(M: Motion, sample: int, share: float) -> Ground:
    """At a share of the way from the sample before to this one."""
    x = (1 - share) * M.ground[sample - 1, 0] + share * M.ground[sample, 0]
    y = (1 - share) * M.ground[sample - 1, 1] + share * M.ground[sample, 1]
    return x, y, 0.0


@inlined
def _rates(own: Record, shift: float, step: float, alpha: float) -> tuple[float, float]:
    """A floor's velocity and acceleration after a step in which it shifts this far."""
    beta, gamma = (1 + alpha) ** 2 / 4, 0.5 + alpha
    a = (shift - step * own.v) / (beta * step * step) - (0.5 / beta - 1) * own.a
    return own.v + step * ((1 - gamma) * own.a + gamma * a), a


@inlined
def _set_inertia(S: Structure, R: Run, M: Motion, step: float) -> None:
    """The stiffness with which the floors resist a shift within a step."""
    beta, gamma = (1 + M.alpha) ** 2 / 4, 0.5 + M.alpha
    per_shift = gamma / (beta * step)
    for i in range(len(R.freedoms)):
        S.dampers[i] = R.freedoms[i].mass * (
            1 / (beta * step * step * (1 - M.alpha)) + M.per_mass * per_shift
        )
        for j in range(len(M.dashpots)):
            S.coupling[i, j] = M.dashpots[i, j] * per_shift


@inlined
def _set_loads(R: Run, M: Motion, step: float, ground: Ground, loads: Array) -> None:
    """The forces on floors that would stay where they are."""
    speeds = R.states[2]
    for i in range(len(loads)):
        own = R.freedoms[i]
        speeds[i], a = _rates(own, 0.0, step, M.alpha)
        loads[i] = -own.mass * (ground[own.component] + M.per_mass * speeds[i])
        loads[i] -= (own.mass * a - M.alpha * own.net) / (1 - M.alpha)
    for i in range(len(M.dashpots)):
        for j in range(len(M.dashpots)):
            loads[i] -= M.dashpots[i, j] * speeds[j]


@inlined
def _move_floors(R: Run, M: Motion, step: float, before: Ground, ground: Ground) -> None:
    """Take the floors to the end of a step, with its work."""
    tally, state, speeds, shifts = R.tally[0], R.states[0], R.states[2], R.states[3]
    for i in range(len(R.freedoms)):
        own = R.freedoms[i]
        u = state[i] - own.origin
        shift = u - own.u
        v, a = _rates(own, shift, step, M.alpha)
        net = (own.mass * a - M.alpha * own.net) / (1 - M.alpha)
        speeds[i], shifts[i] = (own.v + v) / 2, shift
        tally.input -= own.mass * (before[own.component] + ground[own.component]) / 2 * shift
        tally.inertia += (own.net + net) / 2 * shift
        tally.damping += shift * M.per_mass * own.mass * speeds[i]
        own.u, own.v, own.a, own.net, own.peak_u = u, v, a, net, max(own.peak_u, abs(u))
    for i in range(len(M.dashpots)):
        for j in range(len(M.dashpots)):
            tally.damping += shifts[i] * M.dashpots[i, j] * speeds[j]
    tally.most_input = max(tally.most_input, tally.input)


@inlined
def _start(R: Run, ground: Ground) -> None:
    """The floors are at rest, so they lag behind the ground by its whole acceleration."""
    for i in range(len(R.freedoms)):
        own = R.freedoms[i]
        own.origin, own.a = R.states[0, i], -ground[own.component]
        own.net = own.mass * own.a


@inlined
def shake(S: Structure, R: Run, M: Motion) -> int:
    """Follow the motion from rest under gravity. Returns how the run ends."""
    state, last, change, loads = R.states[0], R.states[1], R.states[2], R.states[3][: len(R.freedoms)]
    tally, ticks, ground = R.tally[0], TICKS * M.substeps, _ground(M, 1, 0.0)
    _start(R, ground)
    copy(last, state)
    keep_sample(R, M, 0)
    length, formed, stale = TICKS, 0, True
    for sample in range(1, len(M.ground)):
        tick = 0
        while tick < ticks:
            step, share = M.dt * length / ticks, (tick + length) / ticks
            if length != formed:
                _set_inertia(S, R, M, step)
                formed, stale = length, True
            ahead, iterations = _ground(M, sample, share), _ITERATIONS if length > 1 else _LAST_ITERATIONS
            _set_loads(R, M, step, ahead, loads)
            found, stale = equilibrate(S, state, last, change, loads, M.tolerance, iterations, stale)
            if not found:
                if length == 1:
                    return NO_EQUILIBRIUM
                copy(state, last)
                reform(S, state)
                length, tally.cuts = length // 2, tally.cuts + 1
                continue
            copy(last, state)
            tally.time = (sample - 1 + share) * M.dt
            keep_work(S, R, state)
            _move_floors(R, M, step, ground, ahead)
            drift = keep_peaks(S, R, ahead)
            keep_demands(S, R)
            tick, ground = tick + length, ahead
            if tick == ticks:
                keep_sample(R, M, sample)
            if M.stop_level < STATES and R.demands[M.stop_level].reached >= 0.0:
                return STOPPED
            if drift > LARGEST_DRIFT:
                return COLLAPSED
            # A cut step grows again, at a tick that the longer one would have started from.
            if length < TICKS and tick % (2 * length) == 0:
                length *= 2
    return FINISHED
