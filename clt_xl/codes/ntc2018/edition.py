"""The rules of design, for CLT walls whose hold-downs and brackets dissipate."""

from collections.abc import Iterator
from dataclasses import replace

from clt_xl.codes import lateral_force
from clt_xl.codes.design_code import DamageState, DesignCode, RegularityLimits, Rules
from clt_xl.codes.detailing import NO_CLASS, class_by_dimensions
from clt_xl.codes.ntc2018 import NTC, clauses
from clt_xl.codes.ntc2018.spectra import SiteNTC
from clt_xl.codes.spectra import Spectrum, require_behaviour_factor
from clt_xl.errors import require_positive
from clt_xl.working import UNRECORDED, Working, formula

NON_DISSIPATIVE, CD_B, CD_A = "ND", "CD B", "CD A"
STRICT_USE_CLASSES = ("III", "IV")
"""Their drift is checked at SLO."""

_Q_0, _K_R, _LEAST_GAMMA_RD = 2.5, 0.8, 1.1
_NO_CD_A = f"{NTC}, Tab. 7.3.II, gives CLT walls no q in {CD_A}. Choose {CD_B} or {NON_DISSIPATIVE}."


@formula("q_d = if(T1 < T_C, min(1 + (q - 1) * T_C / T1, 5 * q - 4), q)", "", f"{NTC}, Eq. 7.3.9")
def displacement_ductility(q: float, T1: float, T_C: float) -> float:
    """mu_d: the displacement at SLV over that of the linear analysis. Periods in s."""
    require_behaviour_factor(q)
    require_positive(T1=T1, T_C=T_C)
    return q if T1 >= T_C else min(1 + (q - 1) * T_C / T1, 5 * q - 4)


class Ntc2018(DesignCode):
    """Where a clause is read in two ways, its classes hold the safer reading."""

    name, year, is_standard, site_sheet = NTC, "ntc", True, "NTC"
    standing = "Italy's decree of 17 January 2018, which is in force and lists CLT"
    analysis_source, floor_force_source = f"{NTC}, 7.3", f"{NTC}, Eq. 7.3.7"
    mixed_q_source = f"{NTC}, 7.7.3"
    analysis_note = f"Analysis follows {NTC}, 7.3. A clause that starts with C is of Circolare 7/2019."
    copy_read, clauses, not_covered = clauses.COPY_READ, clauses.CHECKS, clauses.NOT_COVERED
    unused_inputs = ("Site_", "Code_nu", "Code_Sa_limit", "Code_SD_drift")
    theta_limit, formula_height = 0.2, 40.0
    plane_models = f"{NTC}, 7.2.6, asks for a model in three dimensions: clear the torsion factor."
    classes = (
        # gamma_M is that of connections in column A of Tab. 4.4.III.
        Rules(NTC, NON_DISSIPATIVE, 1.5, f"{NTC}, Eq. 7.3.2", gamma_M=1.5, least_cut_q=2 / 3 * _K_R * _Q_0),
        Rules(
            *(NTC, CD_B, _Q_0, f"{NTC}, Tab. 7.3.II"),
            gamma_M=1.5,
            k_deg=0.8,
            gamma_Rd=1.3,
            mu_anchor=4.0,
            dissipative=True,
            unfactored_on_steel=True,
            largest_d=16.0,
        ),
    )
    barred = {CD_A: _NO_CD_A, "DC3": _NO_CD_A, "DCH": _NO_CD_A}  # noqa: RUF012
    stand_ins = {"DC1": NON_DISSIPATIVE, "DCL": NON_DISSIPATIVE, "DC2": CD_B, "DCM": CD_B}  # noqa: RUF012
    # Tab. 4.4.III and 2.6.I. G_k is not split, so all of it takes the factors of non-structural loads.
    wind_factors = {"gamma_M": 1.5, "gamma_G_inf": 0.8, "gamma_G_sup": 1.5}  # noqa: RUF012
    regularity = RegularityLimits(
        # 7.2.1 d to g, without their allowances for a top floor and for parts of different heights.
        mass_step=1.25,
        soft_storey=1 / 1.1,
        stiffness_kept=0.7,
        walls_kept=1.0,
        top_exempt=False,
        ratio_step=1.3,
        overhang=1.1,
        even_set_back=0.1,
        one_set_back=0.1,
        all_set_backs=0.3,
        # 7.2.1 a and b. They ask for a plan that is "about symmetric"; this measure is EN 1998-1's.
        eccentricity=0.3,
        slenderness=4.0,
        recesses=0.05,
    )

    def cite(self, source: str) -> str:
        if known := [clause for part, clause in clauses.STEPS.items() if source.endswith(part)]:
            return known[0]
        return clauses.STATICS if "Rinaldi" in source or "prEN" in source else source

    def refusal_of(self, spectrum: Spectrum) -> str | None:
        return (
            None if isinstance(spectrum, SiteNTC) else f"{NTC} needs a site of its own, in the NTC section."
        )

    def forbidden(self, rules: Rules) -> Iterator[tuple[str, str]]:
        if rules.q > _Q_0:
            yield "q", f"{NTC}, Tab. 7.3.II, allows CLT walls a q_0 of at most {_Q_0:g}."
        if rules.dissipative and rules.gamma_Rd < _LEAST_GAMMA_RD:
            yield "gamma_Rd", f"{NTC}, 7.7.1, allows no gamma_Rd below {_LEAST_GAMMA_RD:g}, even with tests."

    def irregular_q(self, rules: Rules, work: Working = UNRECORDED) -> float:
        what, q_0 = "Behaviour factor, with K_R = 0.8", rules.q
        if rules.dissipative:
            return work.derive(what, "q = max(0.8 * q_0, 1)", "", f"{NTC}, Eq. 7.3.1", q_0=q_0)
        what = "Behaviour factor: q_ND is 2/3 of that of CD B, up to 1.5"
        return work.derive(
            what, "q = min(q_0, q_ND)", "", f"{NTC}, Eq. 7.3.2", q_0=q_0, q_ND=rules.least_cut_q
        )

    def q_at_site(self, q: float, spectrum: Spectrum, work: Working = UNRECORDED) -> float:
        if not isinstance(spectrum, SiteNTC):
            return q
        what = (
            f"The greatest $q$ that keeps the SLV spectrum above that of SLD, whose $q$ is {spectrum.q_SLD:g}"
        )
        greatest = work.given(what, "q_max", spectrum.greatest_q, "", f"{NTC}, 7.3.1")
        return work.given("So the behaviour factor is lowered", "q", greatest) if greatest < q else q

    def damage_state(self, spectrum: Spectrum) -> DamageState | None:
        if not isinstance(spectrum, SiteNTC):
            return None
        name, share = ("SLO", 2 / 3) if spectrum.use_class in STRICT_USE_CLASSES else ("SLD", 1.0)
        return DamageState(name, spectrum.at(name), share, f"{NTC}, 7.3.6.1")

    def ductile_by_detail(self, rules: Rules, t: float, d: float | None, hinges: int | None) -> bool:
        return bool(hinges) or (d is not None and class_by_dimensions("joint", t, d) != NO_CLASS)

    def period(self, H: float, work: Working = UNRECORDED) -> float:
        T1, source = lateral_force.period_by_height(H), "Circolare 7/2019, Eq. C7.3.2"
        return work.worked("Fundamental period, first estimate", "T1 = 0.05 * H^0.75", T1, "s", source, H=H)

    def period_limit(self, spectrum: Spectrum, work: Working = UNRECORDED) -> float:
        corners = {"T_C": spectrum.T_C, "T_D": spectrum.corners[-1]}
        return work.derive(
            "Limit of the method", "T_max = min(2.5 * T_C, T_D)", "s", f"{NTC}, 7.3.3.2", **corners
        )

    def mass_correction(
        self, T1: float, spectrum: Spectrum, storeys: int, work: Working = UNRECORDED
    ) -> float:
        lam = 0.85 if storeys > 2 and 2 * spectrum.T_C > T1 else 1.0
        text, values = "lam = if(storeys > 2, if(T1 < 2 * T_C, 0.85, 1), 1)", {"T1": T1, "T_C": spectrum.T_C}
        return work.worked(
            "Correction for higher modes", text, lam, "", f"{NTC}, 7.3.3.2", storeys=storeys, **values
        )

    def displacement_factor(
        self, q: float, T1: float, spectrum: Spectrum, work: Working = UNRECORDED
    ) -> float:
        return work.step("Displacement factor mu_d", displacement_ductility, q=q, T1=T1, T_C=spectrum.T_C)

    def second_order_factor(self, theta: float, work: Working = UNRECORDED) -> float:
        text = "a_theta = if(theta < 0.1, 1, 1 / (1 - min(theta, 0.2)))"
        return work.derive("Second-order factor", text, "", f"{NTC}, 7.3.1", theta=theta)


def as_read(rules: Rules, *, accidental: bool, degraded: bool, uncut: bool) -> Rules:
    """The rules of a class under the less safe readings that an office has chosen.

    Args:
        accidental: Dissipative zones take the gamma_M of accidental combinations: 7.7.6 with 7.3.6.1.
        degraded: The capacity that 7.7.1 amplifies is the design strength, after the cyclic loss of 20 %.
        uncut: Eq. 7.3.2 takes 2/3 of the tabulated q_0, without K_R.
    """
    if rules.dissipative:
        return replace(
            rules,
            gamma_M_zones=1.0 if accidental else None,
            protects_degraded=degraded,
            unfactored_on_steel=not degraded,
        )
    return replace(rules, least_cut_q=1.5) if uncut else rules
