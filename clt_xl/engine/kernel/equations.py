"""The equations of a structure, whichever its floors: its forces, its tangent, and their solution."""

from clt_xl.engine.kernel.bending import deform_links, link_movement, resist_links, stiffen_links
from clt_xl.engine.kernel.condensing import condense, expand, reduce
from clt_xl.engine.kernel.jit import inlined
from clt_xl.engine.kernel.layout import NONE, Array
from clt_xl.engine.kernel.segments import deform_panels, resist_elastic, resist_panels
from clt_xl.engine.kernel.sparse import eliminate, substitute
from clt_xl.engine.kernel.springs import remember, respond
from clt_xl.engine.kernel.structure import Structure, fill, stiffen, strains, value_of


@inlined
def _condensed(S: Structure, n: int) -> bool:
    return bool(S.segments[n].panels and not len(S.plates))


@inlined
def deform(S: Structure, state: Array) -> None:
    """Give the segments and springs the deformations of a state."""
    for n in range(len(S.segments)):
        part = S.parts[n]
        part.rack, part.turn = strains(S, n, state)
        part.drift = part.rack - S.segments[n].h * value_of(state, part.below)
        if _condensed(S, n):
            deform_panels(S, S.segments[n], part, state)
    if len(S.plates):
        deform_links(S, state)


@inlined
def resist(S: Structure, state: Array) -> bool:
    """Find the `forces` of a state. Returns whether the tangent differs from that of the last call."""
    deform(S, state)
    respond(S.laws, S.cyclic, S.springs, S.memory)
    fill(S.forces, 0.0)
    changed = len(S.plates) > 0
    for n in range(len(S.segments)):
        if _condensed(S, n):
            changed |= resist_panels(S, n, state)
        elif not S.segments[n].panels:
            resist_elastic(S, n)
    if len(S.plates):
        resist_links(S, state)
    return changed


@inlined
def unbalance(S: Structure, state: Array, start: Array, loads: Array, factor: float) -> float:
    """Form the `residual` under gravity and a factor times loads on the floors. Returns the sum of its sizes.

    The `forces` are those of `state`, and the dampers act from `start`.
    """
    residual, total = S.residual, 0.0
    for i in range(len(state) - 1):
        residual[i] = S.weights[i] - S.forces[i] - S.dampers[i] * (state[i] - start[i])
    for i in range(len(loads)):
        residual[i] += factor * loads[i]
        for j in range(len(S.coupling)):
            residual[i] -= S.coupling[i, j] * (state[j] - start[j])
    for i in range(len(state) - 1):
        total += abs(residual[i]) * S.scales[i]
    return total


@inlined
def factorise(S: Structure, by_size: bool) -> int:
    """Factorise the tangent that `resist` left, with the dampers. Returns the number of negative pivots."""
    M, negative, coupled = S.matrix, 0, len(S.coupling)
    fill(M.values, 0.0)
    for n in range(len(S.segments)):
        segment = S.segments[n]
        if _condensed(S, n):
            negative += condense(S, n, by_size)
        elif not segment.panels:
            stiffen(S, n, segment.k_sway, segment.k_coupled, segment.k_coupled, segment.k_turn)
    if len(S.plates):
        stiffen_links(S)
    for i in range(len(M.rows)):
        M.values[M.rows[i].diagonal] += S.dampers[M.rows[i].unknown]
    for i in range(coupled):
        for j in range(coupled):
            M.values[M.slots[M.first_slots[-2] + i * coupled + j]] += S.coupling[i, j]
    return negative + eliminate(M.rows, M.places, M.values, M.work, by_size)


@inlined
def reduce_all(S: Structure, vector: Array) -> None:
    """The first stage of a solution for the forces in `vector`. Forces on the floors alone need none."""
    for n in range(len(S.segments)):
        if _condensed(S, n):
            reduce(S, n, vector)


@inlined
def solve_floors(S: Structure, vector: Array) -> None:
    """The second stage, after which `vector` holds the displacements of the floors."""
    substitute(S.matrix.rows, S.matrix.columns, S.matrix.values, vector)


@inlined
def expand_all(S: Structure, vector: Array) -> None:
    """The last stage, after which it holds all displacements."""
    for n in range(len(S.segments)):
        if _condensed(S, n):
            expand(S, n, vector)


@inlined
def commit(S: Structure) -> float:
    """Start the next step from the present deformations. Returns the work done on the cyclic springs."""
    return remember(S.laws, S.cyclic, S.springs, S.memory, S.contacts)


@inlined
def movement(S: Structure, change: Array) -> float:
    """About the largest deformation of a connector in a change of state, as a share of that at NC."""
    if len(S.plates):
        return link_movement(S, change)
    largest = 0.0
    for n in range(len(S.segments)):
        segment, part = S.segments[n], S.parts[n]
        if segment.panels:
            turned = abs(value_of(change, part.rotation) - value_of(change, part.below))
            tilt, slip = turned if part.lone else 0.0, abs(change[part.slip])
            for p in range(part.panel, part.panel + segment.panels):
                tilt = max(tilt, abs(value_of(change, S.panels[p].tilt)))
                if S.panels[p].top != NONE:
                    slip = max(slip, abs(change[S.panels[p].top]))
            lift = abs(change[part.lift]) + (turned * (segment.panels - 1) + tilt) * segment.b / 2
            largest = max(largest, max(lift, slip) / part.reach)
    return largest
