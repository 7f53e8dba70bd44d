"""The unknowns of a model, and the parts that they strain.

A state is one vector. It starts with the floors: the displacement of each or, in a spatial model, its x, its
y and its twist times its radius of gyration. Then come the unknowns of each segment (one storey of one wall),
and last the base shear. In the plane of a wall x points right and y up, and rotations are anticlockwise.

             rotation      the floor on top; `turn` is its rotation less that of the floor below
    ====o=======o====  -> drift; `rack` is what the rotation of the floor below does not explain
    |  top  |  top  |      the slip of the slab screws
    | tilt  | tilt  |      of each panel; a lone panel turns its floor with it, and has no tilt of its own
    +-x---x-+-x---x-+  -> slip, and lift at the centre, from the floor below
"""

from typing import Any, NamedTuple

import numpy as np

from clt_xl.engine.kernel.jit import allocating, inlined
from clt_xl.engine.tables import JOINT, SLAB, SLIDING, record

Array = Any
Record = Any

NONE = -1
LEAST_REACH_MM, MOST_REACH_MM = 2.0, 50.0

PART = record(
    "slip lift rotation below panel spring sliding_end lone",
    "reach drift rack turn shear rubbing moment origin last_slip last_rubbing",
)
"""Of a segment: its unknowns, with the rotation of the floor `below`; its first panel; its springs in shear;
the deformation that takes its first connector to NC; and its state, in which `rubbing` is the friction."""

PANEL = record(
    "tilt top anchor anchor_end joint screws contact contact_end",
    "centre k0 k1 k2 k_slip shear_by_lift shear_by_tilt force_by_slip moment_by_slip k_joint k_screws "
    "per_top per_tilt by_lift by_slip by_rack by_turn by_next to_slip",
)
"""Its unknowns, springs and contacts; their tangent, in which k0, k1 and k2 are the vertical stiffness times
1, x and x^2; and its eliminated equations (see `condensing`)."""

SPRING = record(
    "law segment panel index partner slack unloads interacts",
    "x number d force k one_force one_k share shear_by_uplift force_by_slip "
    "origin reach rest k_unloading last_d last_force",
)
"""`number` connectors of one law, at x from the centre of their panel. `index` counts the anchors of a storey
or is one of the kinds in `tables`. The panels slide together, so the anchors of one law are one spring in
shear, which is the `partner` of each. `one_force` is that of one connector, and `share` what the interaction
leaves of its partner's. `springs` explains the rest."""

CONTACT = record(
    "segment", "x k_closed k_open k_shear friction uplift force slid trial_slid last_uplift k stick by_uplift"
)

END = record("unknown", "first second")
"""A link has two deformations, each a sum over its ends of a factor times an unknown."""


class Layout(NamedTuple):
    """The parts of a model, unloaded.

    Attributes:
        links: Where each link starts among the `ends`, and where the last stops. Link n is segment n, with
            its rack and its turn. `slabs` adds more.
        weights: The gravity load on each unknown.
        scales: What makes a force of the load on each unknown: one over a height for an angle.
        viscous: The stiffness to which the artificial viscosity of each unknown is in proportion.
        order: The unknowns that no segment eliminates by itself, in the order of their elimination.
        plates: The stiffness matrices of the slabs, end to end. It is empty if the floors are rigid.
    """

    parts: Array
    panels: Array
    springs: Array
    contacts: Array
    links: Array
    ends: Array
    weights: Array
    scales: Array
    viscous: Array
    order: Array
    plates: Array


@inlined
def freedoms(floors: Array) -> int:
    """The number of unknowns of each floor."""
    return 3 if floors[0].gyration else 1


@inlined
def _number_unknowns(L: Layout, segments: Array, unknown: int) -> int:
    """Returns the first unknown that is left."""
    panel, below = 0, NONE
    for n in range(len(segments)):
        segment, part = segments[n], L.parts[n]
        part.below, part.panel = below if segment.storey else NONE, panel
        part.lone = segment.panels == 1 and not segment.level
        part.slip = part.lift = part.rotation = NONE
        if not segment.level:
            part.rotation, unknown = unknown, unknown + 1
        if segment.panels:
            part.slip, part.lift, unknown = unknown, unknown + 1, unknown + 2
        for j in range(segment.panels):
            own = L.panels[panel + j]
            own.centre = (j - (segment.panels - 1) / 2) * segment.b
            own.tilt = own.top = own.joint = own.screws = NONE
            if not part.lone:
                own.tilt, unknown = unknown, unknown + 1
            if segment.slab_law != NONE:
                own.top, unknown = unknown, unknown + 1
        panel, below = panel + segment.panels, part.rotation
    return unknown


@inlined
def _place(spring: Record, segment: Record, law: int, n: int, j: int, index: int, number: float) -> None:
    spring.law, spring.segment, spring.panel, spring.index = segment.first_law + law, n, j, index
    spring.partner, spring.unloads, spring.number, spring.share = NONE, segment.unloads, number, 1.0


@inlined
def _sliding_spring(springs: Array, part: Record, law: int) -> int:
    """A segment's spring in shear with this law, or else the place after its last."""
    s: int = part.spring
    while s < part.sliding_end and springs[s].law != law:
        s += 1
    return s


@inlined
def _place_springs(L: Layout, segments: Array, anchors: Array) -> int:
    """Segment by segment: those in shear, then for each panel its anchors, joint and slab screws."""
    springs, first, s = L.springs, 0, 0
    for n in range(len(segments)):
        segment, part = segments[n], L.parts[n]
        part.spring = part.sliding_end = s
        for index in range(segment.anchors):
            given = anchors[first + index]
            if given.shear != NONE:
                own = _sliding_spring(springs, part, segment.first_law + given.shear)
                _place(springs[own], segment, given.shear, n, 0, SLIDING, springs[own].number + given.number)
                s = part.sliding_end = max(s, own + 1)
        for j in range(segment.panels):
            panel = L.panels[part.panel + j]
            panel.anchor = s
            for index in range(segment.anchors):
                given = anchors[first + index]
                if given.panel == j:
                    spring, s = springs[s], s + 1
                    _place(spring, segment, given.tension, n, j, index, given.number)
                    spring.x, spring.slack = given.x - segment.b / 2, 1 - segment.two_sided
                    if given.shear != NONE:
                        spring.partner = _sliding_spring(springs, part, segment.first_law + given.shear)
                        spring.interacts = index >= segment.interacting
            panel.anchor_end = s
            if j + 1 < segment.panels and segment.screw_law != NONE:
                _place(springs[s], segment, segment.screw_law, n, j, JOINT, segment.screws)
                springs[s].x, panel.joint, s = segment.b / 2, s, s + 1
            if segment.slab_law != NONE:
                _place(springs[s], segment, segment.slab_law, n, j, SLAB, segment.slab_screws)
                panel.screws, s = s, s + 1
        first += segment.anchors
    return s


@inlined
def _place_contacts(L: Layout, segments: Array, places: Array) -> None:
    """By length, a contact serves the joint half-way to its neighbours, and an outer one up to the corner."""
    read = c = 0
    for n in range(len(segments)):
        segment = segments[n]
        for j in range(segment.panels):
            panel, count, start = L.panels[L.parts[n].panel + j], int(places[read]), 0.0
            panel.contact, panel.contact_end = c, c + count
            for i in range(1, count + 1):
                end = (places[read + i] + places[read + i + 1]) / 2 if i < count else segment.b
                share, start = (end - start) / segment.per_length if segment.per_length else 1.0, end
                contact, c = L.contacts[c], c + 1
                contact.segment, contact.x = n, places[read + i] - segment.b / 2
                contact.k_closed, contact.k_shear = share * segment.k_normal, share * segment.k_shear
                contact.friction = segment.friction
            read += count + 1


@inlined
def _add_end(ends: Array, e: int, unknown: int, first: float, second: float) -> int:
    if unknown < 0 or (first == 0.0 and second == 0.0):
        return e
    ends[e].unknown, ends[e].first, ends[e].second = unknown, first, second
    return e + 1


@inlined
def _link_segments(L: Layout, floors: Array, segments: Array) -> int:
    """Returns the number of ends."""
    each, e = freedoms(floors), 0
    for n in range(len(segments)):
        segment, part = segments[n], L.parts[n]
        for i in range(max(segment.storey - 1, 0), segment.storey + 1):
            floor, sign = floors[i], 1.0 if i == segment.storey else -1.0
            arm = segment.arm - segment.sin * floor.x + segment.cos * floor.y
            for k in range(each):
                along = segment.cos if k == 0 else segment.sin if k == 1 else arm / floor.gyration
                e = _add_end(L.ends, e, each * i + k, sign * along, 0.0)
        e = _add_end(L.ends, e, part.below, segment.h, -1.0)
        e = L.links[n + 1] = _add_end(L.ends, e, part.rotation, 0.0, 1.0)
    return e


@inlined
def _derive_scales(L: Layout, laws: Array, segments: Array, s: int) -> None:
    load = 0.0
    for n in range(len(segments) - 1, -1, -1):
        segment, part = segments[n], L.parts[n]
        reach, stiffness = MOST_REACH_MM, 1.0
        while s > part.spring:
            s -= 1
            spring, law = L.springs[s], laws[L.springs[s].law]
            reach = min(reach, 1.0 / law.per_NC)
            if spring.index >= 0 or spring.panel == 0:
                stiffness += spring.number * law.k1
        part.reach = max(reach, LEAST_REACH_MM)
        if part.rotation != NONE:
            L.scales[part.rotation] = 1.0 / segment.h
            L.viscous[part.rotation] = stiffness * (segment.panels * segment.b) ** 2 / 4
        if segment.panels:
            # The lift is relative to the floor below, so it raises all the floors above.
            load += segment.weight
            L.weights[part.lift], L.viscous[part.lift], L.viscous[part.slip] = -load, stiffness, stiffness
        for j in range(segment.panels):
            panel = L.panels[part.panel + j]
            if panel.tilt != NONE:
                L.scales[panel.tilt], L.viscous[panel.tilt] = 1.0 / segment.h, stiffness * segment.b**2 / 4
            if panel.top != NONE:
                L.viscous[panel.top] = stiffness
        if segment.storey == 0:
            load = 0.0


@inlined
def _choose_order(L: Layout, floors: Array, segments: Array, next_rows: Array) -> None:
    """Eliminate wall by wall, with the floors last, or storey by storey: whichever is cheaper.

    The work is then linear in the walls or in the storeys. `next_rows` has a zero for each storey.
    """
    each, storeys, walls = freedoms(floors), len(floors), 0
    for n in range(len(segments)):
        next_rows[segments[n].storey] += 1 - segments[n].level
        walls += segments[n].storey == 0 and not segments[n].level
    by_storey = 3 * (walls + 2 * each) ** 2 < (each * storeys) ** 2
    row = 0
    for i in range(storeys):
        row, next_rows[i] = row + next_rows[i] + each, row
        for k in range(each):
            L.order[row - each + k if by_storey else len(L.order) - each * (storeys - i) + k] = each * i + k
    for n in range(len(segments)):
        if not segments[n].level:
            i = segments[n].storey if by_storey else 0
            L.order[next_rows[i]] = L.parts[n].rotation
            next_rows[i] += 1


@allocating
def lay_out(floors: Array, laws: Array, segments: Array, anchors: Array, places: Array) -> Layout:
    """The layout of the tables of `clt_xl.engine.tables`, with rigid floors."""
    of_floors, count = freedoms(floors) * len(floors), len(segments)
    panels = rotations = inner = most_springs = 0
    for n in range(count):
        segment = segments[n]
        panels, rotations = panels + segment.panels, rotations + 1 - segment.level
        tilts = 0 if segment.panels == 1 and not segment.level else segment.panels
        tops = 0 if segment.slab_law == NONE else segment.panels
        inner += 2 + tilts + tops if segment.panels else 0
        most_springs += segment.anchors + min(segment.anchors, len(laws)) + tilts + tops
    unknowns = of_floors + rotations + inner + 1
    L = Layout(
        np.zeros(count, PART),
        np.zeros(panels, PANEL),
        np.zeros(most_springs, SPRING),
        np.zeros(len(places) - panels, CONTACT),
        np.zeros(count + 1, np.int64),
        np.empty(8 * count, END),
        np.zeros(unknowns),
        np.ones(unknowns),
        np.zeros(unknowns),
        np.empty(of_floors + rotations, np.int64),
        np.empty(0),
    )
    _number_unknowns(L, segments, of_floors)
    springs, ends = _place_springs(L, segments, anchors), _link_segments(L, floors, segments)
    _place_contacts(L, segments, places)
    _derive_scales(L, laws, segments, springs)
    _choose_order(L, floors, segments, np.zeros(len(floors), np.int64))
    parts, own, _, contacts, links, _, weights, scales, viscous, order, plates = L
    return Layout(
        parts,
        own,
        L.springs[:springs],
        contacts,
        links,
        L.ends[:ends],
        weights,
        scales,
        viscous,
        order,
        plates,
    )
