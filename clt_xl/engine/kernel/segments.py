"""The deformations and forces of the segments under rigid floors, and of the elastic ones under any."""

import numpy as np

from clt_xl.engine.kernel.jit import inlined
from clt_xl.engine.kernel.layout import NONE, Array, Record
from clt_xl.engine.kernel.springs import press
from clt_xl.engine.kernel.structure import Structure, spread, value_of


@inlined
def _tilt(part: Record, panel: Record, state: Array) -> float:
    return float(part.turn if part.lone else state[panel.tilt])


@inlined
def deform_panels(S: Structure, segment: Record, part: Record, state: Array) -> None:
    """Give the springs of a segment their deformations. Its rack and turn are known."""
    springs = S.springs
    for s in range(part.spring, part.sliding_end):
        springs[s].d = state[part.slip]
    for p in range(part.panel, part.panel + segment.panels):
        panel = S.panels[p]
        lift, tilt = state[part.lift] + part.turn * panel.centre, _tilt(part, panel, state)
        for s in range(np.uint64(panel.anchor), np.uint64(panel.anchor_end)):
            springs[s].d = lift + tilt * springs[s].x
        if panel.joint != NONE:
            springs[panel.joint].d = segment.b * (part.turn - (tilt + state[S.panels[p + 1].tilt]) / 2)
        if panel.screws != NONE:
            springs[panel.screws].d = state[panel.top]


@inlined
def _bear(
    S: Structure, panel: Record, slip: float, lift: float, tilt: float, k_slip: float
) -> tuple[float, float, float, bool]:
    """Sum the anchors and contacts under a panel about its centre, and keep their tangent.

    Returns:
        The vertical force, its moment, the friction, and whether the tangent has changed.
    """
    force = moment = rubbing = k0 = k1 = k2 = by_lift = by_tilt = force_by_slip = moment_by_slip = 0.0
    for s in range(np.uint64(panel.anchor), np.uint64(panel.anchor_end)):
        spring = S.springs[s]
        x, f, k = spring.x, spring.force, spring.k
        force, moment, k0, k1, k2 = force + f, moment + f * x, k0 + k, k1 + k * x, k2 + k * x * x
        if spring.interacts:
            by_lift, by_tilt = by_lift + spring.shear_by_uplift, by_tilt + spring.shear_by_uplift * x
            force_by_slip += spring.force_by_slip
            moment_by_slip += spring.force_by_slip * x
    for c in range(np.uint64(panel.contact), np.uint64(panel.contact_end)):
        contact = S.contacts[c]
        x = contact.x
        k, friction, stick, by_uplift = press(contact, lift + tilt * x, slip)
        f = contact.force
        force, moment, k0, k1, k2 = force + f, moment + f * x, k0 + k, k1 + k * x, k2 + k * x * x
        rubbing, k_slip = rubbing + friction, k_slip + stick
        by_lift, by_tilt = by_lift + by_uplift, by_tilt + by_uplift * x
    # Whatever alters the other terms alters one of these.
    changed = k0 != panel.k0 or k1 != panel.k1 or k_slip != panel.k_slip or by_lift != panel.shear_by_lift
    panel.k0, panel.k1, panel.k2, panel.k_slip = k0, k1, k2, k_slip
    panel.shear_by_lift, panel.shear_by_tilt = by_lift, by_tilt
    panel.force_by_slip, panel.moment_by_slip = force_by_slip, moment_by_slip
    return force, moment, rubbing, changed


@inlined
def resist_panels(S: Structure, n: int, state: Array) -> bool:
    """Add the forces of a segment whose springs have responded. Returns whether its tangent has changed."""
    segment, part, forces = S.segments[n], S.parts[n], S.forces
    slip, h, changed = state[part.slip], segment.h, False
    shear = k_slip = rubbing = lifting = racking = turning = 0.0
    for s in range(part.spring, part.sliding_end):
        shear, k_slip = shear + S.springs[s].force, k_slip + S.springs[s].k
    for p in range(part.panel, part.panel + segment.panels):
        panel = S.panels[p]
        lift, tilt = state[part.lift] + part.turn * panel.centre, _tilt(part, panel, state)
        force, moment, friction, other = _bear(S, panel, slip, lift, tilt, k_slip)
        # The first panel alone takes the stiffness of the springs in shear.
        k_slip, changed = 0.0, changed | other
        swaying = segment.k_sway * (part.rack - slip + h * tilt - value_of(state, panel.top))
        rubbing, lifting, racking = rubbing + friction, lifting + force, racking + swaying
        turning, moment = turning + force * panel.centre, moment + h * swaying
        if panel.screws != NONE:
            screws = S.springs[panel.screws]
            forces[panel.top] = screws.force - swaying
            changed, panel.k_screws = changed | (screws.k != panel.k_screws), screws.k
        if panel.joint != NONE:
            joint = S.springs[panel.joint]
            half = joint.force * segment.b / 2
            turning, moment = turning + 2 * half, moment - half
            forces[S.panels[p + 1].tilt] = -half
            changed, panel.k_joint = changed | (joint.k != panel.k_joint), joint.k
        if part.lone:
            turning += moment
        else:
            forces[panel.tilt] += moment
    part.shear, part.rubbing = shear + rubbing, rubbing
    forces[part.slip], forces[part.lift] = part.shear - racking, lifting
    spread(S, n, racking, turning, forces)
    return changed


@inlined
def resist_elastic(S: Structure, n: int) -> None:
    """Add the forces of a segment without panels: a storey of a core, or the P-delta of a storey."""
    segment, part = S.segments[n], S.parts[n]
    part.shear = segment.k_sway * part.rack + segment.k_coupled * part.turn
    turning = segment.k_coupled * part.rack + segment.k_turn * part.turn
    part.moment = part.shear * segment.h - turning
    spread(S, n, part.shear, turning, S.forces)
