"""The force and the exact tangent of each connector and contact, and their memory of past steps."""

import math

import numpy as np

from clt_xl.engine.hysteresis import pinching4, saws
from clt_xl.engine.kernel.jit import compiled, inlined
from clt_xl.engine.kernel.layout import Array, Record
from clt_xl.engine.tables import PINCHING4, SAWS

TOUCHING_MM = 1e-9
"""A gap this small is rounding: the contact counts as closed, and a tension-only spring as slack."""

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
def _interact(laws: Array, spring: Record, partner: Record) -> None:
    """Scale a bracket's two forces back to (T / T_max)^2 + (V / V_max)^2 = 1. Hummel (2017), Eq. 5.7."""
    T_max, V_max = laws[spring.law].strength, laws[partner.law].strength
    t, v = spring.one_force / T_max, partner.one_force / V_max
    spring.share, spring.force_by_slip, spring.shear_by_uplift = 1.0, 0.0, 0.0
    if t > 0.0 and t * t + v * v > 1.0:
        share = spring.share = 1.0 / math.sqrt(t * t + v * v)
        k_T, k_V = spring.k * share**3, spring.number * partner.one_k * share**3
        spring.force, spring.k = share * spring.force, k_T * v * v
        spring.force_by_slip, spring.shear_by_uplift = (
            -k_V * t * v * T_max / V_max,
            -k_T * t * v * V_max / T_max,
        )
        partner.force += spring.number * partner.one_force * (share - 1.0)
        partner.k += k_V * t * t - spring.number * partner.one_k


@inlined
def _take(laws: Array, springs: Array, s: int, one: tuple[float, float]) -> None:
    spring = springs[s]
    spring.one_force, spring.one_k = one
    spring.force, spring.k = spring.number * one[0], spring.number * one[1]
    if spring.interacts:
        _interact(laws, spring, springs[spring.partner])


@compiled
def _respond_in_cycles(laws: Array, cyclic: Array, springs: Array, memory: Array) -> None:
    for s in range(len(springs)):
        law, d = np.uint64(springs[s].law), springs[s].d
        if laws[law].kind == PINCHING4:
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
            if laws[spring.law].kind == PINCHING4:
                pinching4.commit(cyclic[spring.law], memory[s], spring.d)
            else:
                saws.commit(cyclic[spring.law], memory[s], spring.d)
            work += (spring.force + spring.last_force) * (spring.d - spring.last_d) / 2
            spring.last_d, spring.last_force = spring.d, spring.force
    for c in range(len(contacts)):
        contacts[c].slid = contacts[c].trial_slid
    return work
