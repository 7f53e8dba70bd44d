"""What a time history keeps of each step: work, peaks, demands and histories."""

from clt_xl.engine.dynamics.run import Motion, Run
from clt_xl.engine.kernel.equations import commit
from clt_xl.engine.kernel.jit import inlined
from clt_xl.engine.kernel.layout import Array, freedoms
from clt_xl.engine.kernel.limits import STATES, name_spring, squared
from clt_xl.engine.kernel.structure import Structure, value_of


@inlined
def keep_work(S: Structure, R: Run, state: Array) -> None:
    """Commit a step, and add up its work by trapezoids."""
    tally = R.tally[0]
    tally.connectors += commit(S)
    for n in range(len(S.parts)):
        part, slip = S.parts[n], value_of(state, S.parts[n].slip)
        tally.friction += (part.rubbing + part.last_rubbing) * (slip - part.last_slip) / 2
        part.last_slip, part.last_rubbing = slip, part.rubbing
    for c in range(len(S.contacts)):
        contact = S.contacts[c]
        crossed = contact.last_uplift * contact.uplift
        if crossed < 0.0:
            # The trapezoid of the step less the triangles that the contact really stores.
            kink = contact.k_closed - contact.k_open
            tally.impacts += kink * crossed * (-0.5 if contact.uplift < 0.0 else 0.5)
        contact.last_uplift = contact.uplift


@inlined
def potential(S: Structure, state: Array) -> float:
    """The energy in all that is elastic, which is linear on each side of rest, and in the lifted weight."""
    twice = 0.0
    for i in range(len(state) - 1):
        twice += (S.forces[i] - 2 * S.weights[i]) * state[i]
    for s in range(len(S.springs)):
        twice -= S.springs[s].force * S.springs[s].d
    for n in range(len(S.parts)):
        twice -= S.parts[n].rubbing * value_of(state, S.parts[n].slip)
    return twice / 2


@inlined
def keep_demands(S: Structure, R: Run) -> None:
    """Keep the largest utilisation at each limit state."""
    for level in range(STATES):
        demand = R.demands[level]
        largest, spring = -1.0 if demand.segment < 0 else demand.utilisation**2, -1
        for s in range(len(S.springs)):
            square = squared(S.laws, S.springs, s, level)
            if square > largest:
                largest, spring = square, s
        if spring >= 0:
            name_spring(demand, S.laws, S.springs, spring, level)
            demand.time = R.tally[0].time
            if largest >= 1.0 and demand.reached < 0.0:
                demand.reached = demand.time


@inlined
def keep_peaks(S: Structure, R: Run, ground: tuple[float, float, float]) -> float:
    """Find the storey shears, and keep the peaks. Returns the largest drift of this step."""
    each, largest = freedoms(S.floors), 0.0
    for i in range(len(R.freedoms)):
        R.freedoms[i].shear = 0.0
    for n in range(len(S.parts)):
        segment, part = S.segments[n], S.parts[n]
        if segment.k_sway > 0.0:  # P-delta is no part of the structure
            R.freedoms[each * segment.storey].shear += segment.cos * part.shear
            if each > 1:
                R.freedoms[each * segment.storey + 1].shear += segment.sin * part.shear
            peaks, drift = R.peaks[segment.storey], abs(part.drift - part.origin) / segment.h
            peaks.drift = max(peaks.drift, drift)
            if drift > largest:
                largest, R.tally[0].storey = drift, segment.storey
    for i in range(len(R.peaks)):
        peaks = R.peaks[i]
        u = shear = acc = 0.0
        for k in range(min(each, 2)):
            own = R.freedoms[each * i + k]
            u, shear, acc = u + own.u**2, shear + own.shear**2, acc + (own.net / own.mass + ground[k]) ** 2
        peaks.u, peaks.shear, peaks.acc = max(peaks.u, u), max(peaks.shear, shear), max(peaks.acc, acc)
    return largest


@inlined
def keep_sample(R: Run, M: Motion, sample: int) -> None:
    """Add a row to the histories."""
    if sample < R.histories.shape[1]:
        for i in range(len(R.freedoms)):
            own = R.freedoms[i]
            R.histories[0, sample, i], R.histories[2, sample, i] = own.u, own.shear
            R.histories[1, sample, i] = own.net / own.mass + M.ground[sample, own.component]
        R.tally[0].rows = sample + 1
