"""The walls between floors that bend, as `clt_xl.engine.slabs` links them.

After the links of the segments comes one for each spring, then one for each contact, with its deformation and
the slip of its wall; and then one for each slab, whose ends are its nodes.
"""

from clt_xl.engine.kernel.jit import compiled
from clt_xl.engine.kernel.layout import Array
from clt_xl.engine.kernel.springs import press
from clt_xl.engine.kernel.structure import Structure, spread, stiffen, strains
from clt_xl.engine.tables import SLIDING


@compiled
def deform_links(S: Structure, state: Array) -> None:
    """Give the springs their deformations."""
    for s in range(len(S.springs)):
        S.springs[s].d = strains(S, len(S.segments) + s, state)[0]


@compiled
def resist_links(S: Structure, state: Array) -> None:
    """Add the forces of the springs, which have responded, and of the contacts and slabs."""
    link, entry = len(S.segments), 0
    for n in range(len(S.segments)):
        if S.segments[n].panels:
            S.parts[n].shear = S.parts[n].rubbing = 0.0
    for s in range(len(S.springs)):
        spring = S.springs[s]
        spread(S, link + s, spring.force, 0.0, S.forces)
        if spring.index == SLIDING:
            S.parts[spring.segment].shear += spring.force
    link += len(S.springs)
    for c in range(len(S.contacts)):
        contact = S.contacts[c]
        part, (uplift, slip) = S.parts[contact.segment], strains(S, link + c, state)
        contact.k, friction, contact.stick, contact.by_uplift = press(contact, uplift, slip)
        spread(S, link + c, contact.force, friction, S.forces)
        part.shear, part.rubbing = part.shear + friction, part.rubbing + friction
    link += len(S.contacts)
    for slab in range(link, link + len(S.floors)):
        first, count = S.ends[S.links[slab]].unknown, S.links[slab + 1] - S.links[slab]
        nodes = state[first : first + count]
        # The matrix is symmetric, so its rows serve as columns, which is vectorised.
        for j in range(count):
            column, forces = S.plates[entry : entry + count], S.forces[first : first + count]
            for i in range(count):
                forces[i] += column[i] * nodes[j]
            entry += count


@compiled
def stiffen_links(S: Structure) -> None:
    """Add the tangents of the springs, contacts and slabs to the matrix."""
    link = len(S.segments)
    for s in range(len(S.springs)):
        spring = S.springs[s]
        stiffen(S, link + s, spring.k, spring.force_by_slip, spring.shear_by_uplift, 0.0)
    link += len(S.springs)
    for c in range(len(S.contacts)):
        contact = S.contacts[c]
        if contact.k:
            stiffen(S, link + c, contact.k, 0.0, contact.by_uplift, contact.stick)
    first = S.matrix.first_slots[link + len(S.contacts)]
    for entry in range(len(S.plates)):
        S.matrix.values[S.matrix.slots[first + entry]] += S.plates[entry]


@compiled
def link_movement(S: Structure, change: Array) -> float:
    """The largest deformation of a spring or contact in a change of state, over its `reach`."""
    largest, link = 0.0, len(S.segments)
    for s in range(len(S.springs) + len(S.contacts)):
        n = S.springs[s].segment if s < len(S.springs) else S.contacts[s - len(S.springs)].segment
        deformation, slip = strains(S, link + s, change)
        largest = max(largest, max(abs(deformation), abs(slip)) / S.parts[n].reach)
    return largest
