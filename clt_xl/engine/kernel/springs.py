"""The force and the exact tangent of each connector and contact, and their memory of past steps."""

import math

import numpy as np

from clt_xl.engine.hysteresis import pinching4, saws
from clt_xl.engine.kernel.jit import compiled, inlined
from clt_xl.engine.kernel.layout import Array, Record
from clt_xl.engine.tables import PINCHING4, SAWS

TOUCHING_MM = 1e-9
"""A gap this small is rounding: the contact counts as closed, and a tension-only spring as slack."""

_TINY = 1e-6
_AT_REST_MM = 1e-10
"""A smaller move is rounding, which a cyclic law must not take for a reversal."""


@inlined
def _backbone(law: Record, deformation: float) -> tuple[float, float]:
    """Force and stiffness of one connector, odd in the deformation."""
    d = abs(deformation)
    if d > law.d2:
        force, stiffness = law.F2 + law.k3 * (d - law.d2), law.k3
        if force < 0.0:
            force = stiffness = 0.0
    elif law.kind == SAWS:
        rate = law.d1
        decay, asymptote = math.exp(-rate * d), law.F1 + law.k2 * d
        force, stiffness = asymptote * (1.0 - decay), law.k2 * (1.0 - decay) + asymptote * rate * decay
    elif d > law.d1:
        force, stiffness = law.F1 + law.k2 * (d - law.d1), law.k2
    else:
        force, stiffness = law.k1 * d, law.k1
    return math.copysign(force, deformation), stiffness


@inlined
def _monotonic(law: Record, spring: Record) -> tuple[float, float]:
    """On the backbone, or on the line down from the furthest point `reach` to zero force at `rest`.

    Beyond `rest` a spring in tension is slack, and any other starts its backbone anew in the other sense.
    All three are 0 in a spring that unloads along its backbone.
    """
    d = spring.d - spring.origin
    if spring.slack and d <= spring.rest + TOUCHING_MM:
        return 0.0, 0.0
    if (d - spring.reach) * spring.reach < 0.0:
        d -= spring.rest
        if d * spring.reach >= 0.0:
            return spring.k_unloading * d, spring.k_unloading
    return _backbone(law, d)


@inlined
def _remember_reach(law: Record, spring: Record) -> None:
    d = spring.d - spring.origin
    if (d - spring.reach) * spring.reach < 0.0:
        if spring.slack or (d - spring.rest) * spring.reach >= 0.0:
            return
        spring.origin, d = spring.origin + spring.rest, d - spring.rest
    if (d if spring.slack else abs(d)) > TOUCHING_MM:
        force = _backbone(law, d)[0]
        # Never softer than the secant, which would create energy.
        spring.k_unloading = max(law.k1, force / d)
        spring.reach, spring.rest = d, d - force / spring.k_unloading


@inlined
def _secant(law: Record, yields: float) -> tuple[float, float]:
    """The secant stiffness at so many times the yield deformation, and the slope of one's log on the other's.

    The backbone is taken as level past its peak.
    """
    d = max(yields, _TINY) / law.per_Y
    force, k = _backbone(law, d)
    if k < 0.0 or force == 0.0:
        force, k = law.strength, 0.0
    return force / d, k * d / force - 1.0


@inlined
def _share(law: Record, own: float, other: float) -> tuple[float, float, float]:
    """The factor on one force of a bracket, and the slopes of its log by the two deformations over yield."""
    both = math.sqrt(own * own + other * other)
    if abs(other) <= _TINY:
        return 1.0, 0.0, 0.0
    (softened, slope), (alone, own_slope) = _secant(law, both), _secant(law, abs(own))
    if softened >= alone:
        return 1.0, 0.0, 0.0
    by_own = slope * own / both**2 - (own_slope / own if abs(own) > _TINY else 0.0)
    return softened / alone, by_own, slope * other / both**2


@compiled
def _interact(tension: Record, shear: Record, spring: Record, partner: Record) -> None:
    """A bracket's uplift and slip strain the same nails: each law takes the secant of the two together.

    That is the root of the sum of their squares, each over its yield value, as at the limit states. So the
    forces of plastic laws lie on (T / T_max)^2 + (V / V_max)^2 = 1: Hummel (2017), Eq. 5.7.
    """
    lifted, slid = max(spring.d, 0.0) * tension.per_Y, partner.d * shear.per_Y
    of_T, T_by_lifted, T_by_slid = _share(tension, lifted, slid)
    of_V, V_by_slid, V_by_lifted = _share(shear, slid, lifted)
    T, V = of_T * spring.force, of_V * spring.number * partner.one_force
    spring.one_force, spring.force, spring.share = of_T * spring.one_force, T, of_V
    spring.k = of_T * spring.k + T * T_by_lifted * tension.per_Y
    spring.force_by_slip, spring.shear_by_uplift = (
        T * T_by_slid * shear.per_Y,
        V * V_by_lifted * tension.per_Y,
    )
    partner.force += V - spring.number * partner.one_force
    partner.k += (of_V - 1.0) * spring.number * partner.one_k + V * V_by_slid * shear.per_Y


@inlined
def _take(laws: Array, springs: Array, s: int, one: tuple[float, float]) -> None:
    spring = springs[s]
    spring.one_force, spring.one_k = one
    spring.force, spring.k = spring.number * one[0], spring.number * one[1]
    if spring.interacts:
        partner = springs[spring.partner]
        if spring.d > 0.0 or not spring.slack:
            _interact(laws[spring.law], laws[partner.law], spring, partner)
        else:
            spring.share, spring.force_by_slip, spring.shear_by_uplift = 1.0, 0.0, 0.0


@compiled
def _respond_in_cycles(laws: Array, cyclic: Array, springs: Array, memory: Array) -> None:
    for s in range(len(springs)):
        law, d = np.uint64(springs[s].law), springs[s].d
        if laws[law].cycles == PINCHING4:
            _take(laws, springs, s, pinching4.trial(cyclic[law], memory[s], d))
        else:
            _take(laws, springs, s, saws.trial(cyclic[law], memory[s], d))


@inlined
def respond(laws: Array, cyclic: Array, springs: Array, memory: Array) -> None:
    """Give each spring the force and stiffness of its deformation `d`. A partner comes before its anchors."""
    if len(cyclic):
        _respond_in_cycles(laws, cyclic, springs, memory)
    else:
        for s in range(len(springs)):
            _take(laws, springs, s, _monotonic(laws[np.uint64(springs[s].law)], springs[s]))


@inlined
def press(contact: Record, uplift: float, slip: float) -> tuple[float, float, float, float]:
    """Give a contact its normal force. Returns its stiffness, its friction, and that by slip and by uplift.

    Friction is elastic up to the coefficient times the present normal force.
    """
    closed = uplift <= TOUCHING_MM
    k = contact.k_closed if closed else contact.k_open
    contact.uplift, contact.force, contact.trial_slid = uplift, k * uplift, slip
    if not closed or contact.friction == 0.0:
        return k, 0.0, 0.0, 0.0
    grip = contact.friction * k
    force, limit = contact.k_shear * (slip - contact.slid), grip * max(-uplift, 0.0)
    if abs(force) <= limit + contact.k_shear * TOUCHING_MM:
        contact.trial_slid = contact.slid
        return k, force, contact.k_shear, 0.0
    sign = math.copysign(1.0, force)
    contact.trial_slid = slip - sign * limit / contact.k_shear
    return k, sign * limit, 0.0, -sign * grip


@compiled
def remember(laws: Array, cyclic: Array, springs: Array, memory: Array, contacts: Array) -> float:
    """Keep the present state as the start of the next step. Returns the work done on the cyclic springs."""
    work = 0.0
    for s in range(len(springs)):
        spring = springs[s]
        if not len(cyclic):
            if spring.unloads:
                _remember_reach(laws[spring.law], spring)
        elif abs(spring.d - spring.last_d) > _AT_REST_MM:
            if laws[spring.law].cycles == PINCHING4:
                pinching4.commit(cyclic[spring.law], memory[s], spring.d)
            else:
                saws.commit(cyclic[spring.law], memory[s], spring.d)
            work += (spring.force + spring.last_force) * (spring.d - spring.last_d) / 2
            spring.last_d, spring.last_force = spring.d, spring.force
    for c in range(len(contacts)):
        contacts[c].slid = contacts[c].trial_slid
    return work
