"""A segment under rigid floors, condensed to its rack and its turn.

Panel by panel, the slip of the slab screws and then the tilt are eliminated into a front of four equations:
lift, slip, rack and turn. Then the lift and the slip are eliminated from the front. Sliding friction and the
interaction in brackets make the equation of the slip unsymmetric.

This leaves the sparse matrix one row for each segment, where floors that bend need four or more.
"""

from clt_xl.engine.kernel.jit import inlined
from clt_xl.engine.kernel.layout import NONE, Array, Record
from clt_xl.engine.kernel.sparse import inverse
from clt_xl.engine.kernel.structure import Structure, spread, stiffen, strains

Four = tuple[float, float, float, float]
"""The stiffnesses in one equation, by lift, slip, rack and turn."""

LIFT, SLIP, RACK, TURN = range(4)
_LIFT_ROW, _SLIP_ROW, _OF_LIFT, _OF_SLIP = 0, 4, 8, 12
"""Where a segment's row of `fronts` has those two equations, with the inverse of each pivot in its place; and
the multiples of them that were taken from the later equations."""

_NOTHING = (0.0, 0.0, 0.0, 0.0)


@inlined
def _plus(row: Four, factor: float, other: Four) -> Four:
    return (
        row[0] + factor * other[0],
        row[1] + factor * other[1],
        row[2] + factor * other[2],
        row[3] + factor * other[3],
    )


@inlined
def _store(fronts: Array, n: int, start: int, row: Four) -> None:
    fronts[n, start], fronts[n, start + 1], fronts[n, start + 2], fronts[n, start + 3] = row


@inlined
def _close_front(S: Structure, n: int, lift: Four, slip: Four, rack: Four, turn: Four, by_size: bool) -> int:
    """Eliminate lift and slip, and add what is left to the matrix. Returns the negative pivots."""
    per_lift = inverse(lift[LIFT], by_size)
    of_lift = (0.0, slip[LIFT] * per_lift, rack[LIFT] * per_lift, turn[LIFT] * per_lift)
    slip, rack = _plus(slip, -of_lift[SLIP], lift), _plus(rack, -of_lift[RACK], lift)
    turn = _plus(turn, -of_lift[TURN], lift)
    per_slip = inverse(slip[SLIP], by_size)
    of_slip = (0.0, 0.0, rack[SLIP] * per_slip, turn[SLIP] * per_slip)
    rack, turn = _plus(rack, -of_slip[RACK], slip), _plus(turn, -of_slip[TURN], slip)
    _store(S.fronts, n, _LIFT_ROW, (per_lift, lift[SLIP], lift[RACK], lift[TURN]))
    _store(S.fronts, n, _SLIP_ROW, (0.0, per_slip, slip[RACK], slip[TURN]))
    _store(S.fronts, n, _OF_LIFT, of_lift)
    _store(S.fronts, n, _OF_SLIP, of_slip)
    stiffen(S, n, rack[RACK], rack[TURN], turn[RACK], turn[TURN])
    return int(lift[LIFT] < 0.0) + int(slip[SLIP] < 0.0)


@inlined
def condense(S: Structure, n: int, by_size: bool) -> int:
    """Factorise the tangent that a segment's panels hold. Returns the number of negative pivots."""
    segment, part = S.segments[n], S.parts[n]
    h, negative = segment.h, 0
    lift, slip = (S.dampers[part.lift], 0.0, 0.0, 0.0), (0.0, S.dampers[part.slip], 0.0, 0.0)
    rack = turn = _NOTHING
    # What the joint and the panel on the left hand on to the equation of a panel's tilt.
    handed_row, handed_pivot, handed_to_slip = _NOTHING, 0.0, 0.0
    for p in range(part.panel, part.panel + segment.panels):
        panel, k_sway = S.panels[p], segment.k_sway
        if panel.top != NONE:
            pivot = k_sway + panel.k_screws + S.dampers[panel.top]
            negative, panel.per_top = negative + (pivot < 0.0), inverse(pivot, by_size)
            k_sway *= 1.0 - k_sway * panel.per_top
        X, frame = panel.centre, (0.0, -k_sway, k_sway, 0.0)
        bearing = (panel.k0, panel.force_by_slip, 0.0, panel.k0 * X)
        lift, turn, rack = _plus(lift, 1.0, bearing), _plus(turn, X, bearing), _plus(rack, 1.0, frame)
        sliding = (panel.shear_by_lift, panel.k_slip, 0.0, panel.shear_by_lift * X)
        slip = _plus(_plus(slip, 1.0, sliding), -1.0, frame)

        # The tilt's equation. Its column is the same, but for the entry in the equation of the slip.
        link = panel.k_joint * segment.b**2 / 4
        joint = (0.0, 0.0, 0.0, -2 * link)
        row = _plus(_plus(handed_row, 1.0, (panel.k1, panel.moment_by_slip, 0.0, panel.k1 * X)), h, frame)
        turn, row = _plus(turn, -2.0, joint), _plus(row, 1.0, joint)
        pivot = handed_pivot + panel.k2 + k_sway * h * h + link
        to_slip = handed_to_slip + panel.shear_by_tilt - k_sway * h
        if part.lone:
            along = (0.0, 0.0, 0.0, 1.0)
            lift, slip = _plus(lift, row[LIFT], along), _plus(slip, to_slip, along)
            rack, turn = _plus(rack, row[RACK], along), _plus(_plus(turn, 1.0, row), pivot, along)
            break
        pivot += S.dampers[panel.tilt]
        negative, scale = negative + (pivot < 0.0), inverse(pivot, by_size)
        panel.per_tilt, panel.by_next, panel.to_slip = scale, link, to_slip
        panel.by_lift, panel.by_slip, panel.by_rack, panel.by_turn = row
        lift, slip = _plus(lift, -row[LIFT] * scale, row), _plus(slip, -to_slip * scale, row)
        rack, turn = _plus(rack, -row[RACK] * scale, row), _plus(turn, -row[TURN] * scale, row)
        handed_row = _plus(joint, -link * scale, row)
        handed_pivot, handed_to_slip = link - link * link * scale, -link * scale * to_slip
    return negative + _close_front(S, n, lift, slip, rack, turn, by_size)


@inlined
def reduce(S: Structure, n: int, vector: Array) -> None:
    """Carry the forces on a segment's own unknowns over to its floors, as `condense` did the stiffnesses."""
    segment, part, fronts = S.segments[n], S.parts[n], S.fronts
    lift, slip = vector[part.lift], vector[part.slip]
    rack = turn = handed = 0.0
    for p in range(part.panel, part.panel + segment.panels):
        panel, moment = S.panels[p], handed
        if panel.top != NONE:
            swaying = segment.k_sway * panel.per_top * vector[panel.top]
            rack, slip, moment = rack + swaying, slip - swaying, moment + segment.h * swaying
        if part.lone:
            turn += moment
        else:
            vector[panel.tilt] += moment
            tilt = vector[panel.tilt] * panel.per_tilt
            lift, slip = lift - panel.by_lift * tilt, slip - panel.to_slip * tilt
            rack, turn, handed = (
                rack - panel.by_rack * tilt,
                turn - panel.by_turn * tilt,
                -panel.by_next * tilt,
            )
    slip -= fronts[n, _OF_LIFT + SLIP] * lift
    rack -= fronts[n, _OF_LIFT + RACK] * lift + fronts[n, _OF_SLIP + RACK] * slip
    turn -= fronts[n, _OF_LIFT + TURN] * lift + fronts[n, _OF_SLIP + TURN] * slip
    vector[part.lift], vector[part.slip] = lift, slip
    spread(S, n, rack, turn, vector)


@inlined
def _panel_tilt(panel: Record, moment: float, front: Four, next_tilt: float) -> float:
    moment -= panel.by_lift * front[LIFT] + panel.by_slip * front[SLIP] + panel.by_next * next_tilt
    return float((moment - panel.by_rack * front[RACK] - panel.by_turn * front[TURN]) * panel.per_tilt)


@inlined
def expand(S: Structure, n: int, vector: Array) -> None:
    """Replace the reduced forces on a segment's own unknowns with displacements. The floors' are known."""
    segment, part, fronts = S.segments[n], S.parts[n], S.fronts
    rack, turn = strains(S, n, vector)
    slip = vector[part.slip] - fronts[n, _SLIP_ROW + RACK] * rack - fronts[n, _SLIP_ROW + TURN] * turn
    slip *= fronts[n, _SLIP_ROW + SLIP]
    lift = vector[part.lift] - fronts[n, _LIFT_ROW + RACK] * rack - fronts[n, _LIFT_ROW + TURN] * turn
    lift = (lift - fronts[n, _LIFT_ROW + SLIP] * slip) * fronts[n, _LIFT_ROW + LIFT]
    vector[part.lift], vector[part.slip], tilt = lift, slip, turn if part.lone else 0.0
    for p in range(part.panel + segment.panels - 1, part.panel - 1, -1):
        panel = S.panels[p]
        if not part.lone:
            tilt = vector[panel.tilt] = _panel_tilt(panel, vector[panel.tilt], (lift, slip, rack, turn), tilt)
        if panel.top != NONE:
            swaying = segment.k_sway * (rack - slip + segment.h * tilt)
            vector[panel.top] = (vector[panel.top] + swaying) * panel.per_top
