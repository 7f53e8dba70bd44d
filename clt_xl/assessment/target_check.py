"""The check of the target displacement, which joins the linear checks after a pushover."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from clt_xl.building.checks.rule import ratio
from clt_xl.building.model import BENDING, DIRECTIONS, Building
from clt_xl.codes.check import Check, Omission, printed
from clt_xl.working import Step, Working

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover
    from clt_xl.assessment.target import Performance

KEYS = {axis: f"target_{axis}" for axis in DIRECTIONS}
TITLES = {axis: f"Target displacement in {axis}" for axis in DIRECTIONS}
NO_POINT = "no performance point"
NOT_RUN = Omission("Target displacement", "run the pushover")
RULE = (
    "After Run pushover: in every push, a performance point exists, and lies before the peak and before SD "
    "in any wall, with torsion unless the model is plane. Hummel (2017); EN 1998-1:2004, 4.3.3.4.2."
)
REMEDY = (
    "Use stiffer and stronger walls, or more ductile connectors. Size connectors looks for such a design."
)

LIMITS = {
    "SD": "SD in wall {}",
    "peak": "the peak, before SD in wall {}",
    "torsion": "SD in wall {}, under the twist of a modal analysis",
}
"""In words, what sets the limit."""

RIGID_RESERVE = 0.65
"""The example's utilisation with rigid floors, over that with floors that bend."""

_METHODS, _PUSHOVER = "Hummel (2017), Table 2.5", "Pushover"


def governing(runs: "Sequence[Pushover]", axis: str = "") -> "Pushover":
    """The run that decides, of all or of one direction."""
    return max((run for run in runs if axis in ("", run.direction)), key=lambda run: run.target.severity)


def target_checks(runs: "Sequence[Pushover]") -> list[Check]:
    """One for each direction that was pushed."""
    checks = []
    for axis in dict.fromkeys(run.direction for run in runs):
        run = governing(runs, axis)
        target, found = run.target, run.target.performance
        where, demand = (
            (f"{target.limit.wall}, {run.pattern} pattern", found.d_t) if found else (NO_POINT, None)
        )
        check = Check(TITLES[axis], where, target.utilisation, KEYS[axis], demand, target.d_limit, "mm", RULE)
        checks.append(check if check.passed else replace(check, remedy=REMEDY))
    return checks


def rigid_floor_cautions(building: Building, checks: Sequence[Check]) -> list[str]:
    """Where a target passes by less than floors that bend may take from it."""
    near = [check.utilisation for check in checks if check.passed and check.utilisation > RIGID_RESERVE]
    if not near or building.modelling.kind == BENDING:
        return []
    return [
        "A slab that holds the walls down can bring a connector to SD sooner than floors that do not bend. "
        f"Confirm the target's utilisation of {printed(max(near))} with bending floors."
    ]


def _spectral_target(work: Working, found: "Performance", T_C: float) -> float:
    """S_d. Where the demand jumps past the curve, no formula gives it."""
    system, S_d = found.system, found.point.S_d
    what = "yield, by equal areas up to the target" if system.rule else "the target"
    d_0 = work.given(f"Equivalent system: displacement at {what}", "d_0", system.knee.S_d, "mm", _PUSHOVER)
    a_0 = work.given("Its acceleration there", "a_0", system.knee.S_a, "m/s2", _PUSHOVER)
    T = work.worked(
        "Its period", "T_star = 2 * pi * sqrt(d_0 / (1000 * a_0))", system.period, "s", d_0=d_0, a_0=a_0
    )
    what = f"Elastic spectrum at T_star, {100 * system.damping:.3g} % damping"
    S_e = work.given(what, "S_e", found.S_e, "m/s2")
    R = mu = work.derive("Elastic demand over that acceleration", "R = S_e / a_0", S_e=S_e, a_0=a_0)
    if rule := system.rule:
        text = "mu = if(R <= 1, R, 1 + c_1 * (R - 1)^c_2 * max(c_3 * T_C / T_star, 1))"
        values = {"c_1": rule.c1, "c_2": rule.c2, "c_3": rule.c3, "R": R, "T_C": T_C, "T_star": T}
        mu = work.worked("Ductility demand", text, rule.ductility(R, T, T_C), "", _METHODS, **values)
    what = "Target of the equivalent system"
    if math.isclose(mu * d_0, S_d, rel_tol=1e-6):
        return work.worked(what, f"d_e = {'mu' if rule else 'R'} * d_0", S_d, "mm", mu=mu, R=R, d_0=d_0)
    return work.given(f"{what}: the first point that meets the demand", "d_e", S_d, "mm", _PUSHOVER)


def target_steps(building: Building, run: "Pushover") -> list[Step]:
    """The working of one run's check."""
    work, target = Working(), run.target
    limit = (f"Roof displacement at its limit: {LIMITS[target.limited_by]}", target.limit.wall)
    if target.performance is None:
        work.given("Share of the spectrum that the building bears", "s", target.scale, "", _PUSHOVER)
        work.given("End of the curve", "d_end", target.chosen.capacity.d_end, "mm", _PUSHOVER)
        work.given(limit, "d_lim", target.d_limit, "mm", _PUSHOVER)
        what = (
            "Utilisation without a performance point: the greater of 1 / $s$ and d_end / d_lim, and above 1"
        )
        work.given(what, "U", target.utilisation)
        return work.steps
    sdof = target.chosen.capacity.sdof
    floors = {"m_i": building.masses(), "phi_i": sdof.shape}
    m_star = work.derive(
        "Equivalent mass, in the shape phi at the peak", "m_star = sum(m_i * phi_i)", "t", **floors
    )
    m_g = work.derive("Generalised mass", "m_g = sum(m_i * phi_i^2)", "t", **floors)
    work.worked("Roof over equivalent system", "Gamma = m_star / m_g", sdof.Gamma, m_star=m_star, m_g=m_g)
    d_e, d_t = _spectral_target(work, target.performance, building.spectrum.T_C), target.performance.d_t
    work.worked("Target of the roof", "d_t = Gamma * d_e", d_t, "mm", Gamma=sdof.Gamma, d_e=d_e)
    ratio(work, ("d_t", d_t), ("d_lim", work.given(limit, "d_lim", target.d_limit, "mm", _PUSHOVER)))
    return work.steps
