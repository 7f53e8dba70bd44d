"""The horizontal elastic spectrum of the second generation of Eurocode 8, from public implementations.

EN 1998-1-1:2024 itself was not read. docs/methods/spectra-and-editions.md names the implementations,
and says where they agree.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from clt_xl.codes.spectra import (
    LONGEST_PERIOD,
    REDUCTION_CAVEAT,
    damping_correction,
    reduced_ordinate,
    work_reduced,
)
from clt_xl.errors import CltError, choose, require_positive, require_within
from clt_xl.units import G
from clt_xl.working import Working

T_BETA = 1.0
"""The period of the ordinate S_beta [s]."""

_SITES = {
    "A": ((1.0, 0.0), (1.0, 0.0)),
    "B": ((1.3, 0.1), (1.6, 0.2)),
    "C": ((1.6, 0.2), (2.3, 0.3)),
    "D": ((1.8, 0.3), (3.2, 1.0)),
    "E": ((2.2, 0.5), (3.2, 1.0)),
    "F": ((1.7, 0.3), (4.0, 1.0)),
}
"""For F_alpha and for F_beta: the factor in weak shaking, and the share that it loses for each g on rock."""

SITE_CATEGORIES = tuple(_SITES)

SITE_STEPS = {
    "S_alpha = F_T * F_alpha * S_alpha_RP": ("Elastic plateau, S_max", "m/s2"),
    "S_beta = F_T * F_beta * S_beta_RP": ("Ordinate at 1 s", "m/s2"),
    "T_C = S_beta / S_alpha": ("End of the plateau", "s"),
    "T_B = min(max(T_C / 4, 0.05), 0.1)": ("Its start", "s"),
    "T_D = max(2, 1 + S_beta_RP)": ("Start of constant displacement", "s"),
    "pga = S_alpha / 2.5": ("Peak acceleration at the surface", "m/s2"),
}
"""The printed formula of each attribute of a site's spectrum, with what it is and its unit."""


def default_site_factors(site: str, S_alpha_RP: float, S_beta_RP: float) -> tuple[float, float]:
    """F_alpha and F_beta [-] of a site category, from the rock ordinates [m/s2].

    Raises:
        CltError: The shaking is so strong that the formula would give less at the surface for more on rock.
    """
    site = choose("site", site, SITE_CATEGORIES)

    def factor(name: str, rock: float, weak: float, loss: float) -> float:
        require_positive(**{name: rock})
        if loss * rock > G / 2:
            raise CltError(
                f"The default factors of site {site} hold up to {name} = {G / 2 / loss:.3g} m/s2, not "
                f"{rock:g}. Give F_alpha and F_beta from a study of the site."
            )
        return weak * (1 - loss * rock / G)

    short, long = _SITES[site]
    return factor("S_alpha_RP", S_alpha_RP, *short), factor("S_beta_RP", S_beta_RP, *long)


def unmapped_S_beta(S_alpha_475: float) -> float:
    """The 475-year rock ordinate at 1 s [m/s2] where no map gives it, from the 475-year plateau [m/s2]."""
    require_positive(S_alpha_475=S_alpha_475)
    return S_alpha_475 * (0.2 if S_alpha_475 < 2.5 else 0.3 if S_alpha_475 < 5.0 else 0.4)


@dataclass(frozen=True)
class SpectrumGen2:
    """The second-generation spectrum at the surface. `at_site` makes one from the rock ordinates.

    Attributes:
        S_alpha: The plateau [m/s2].
        S_beta: The ordinate of the falling branch at 1 s [m/s2].
        T_D: Start of the constant displacement [s].
        beta: Past T_C the design ordinate is at least beta times the peak ground acceleration.
        F_A: The plateau over the peak ground acceleration.
        T_A: Up to this period [s] the ordinate is the peak ground acceleration.
        chi: T_C over T_B, before T_B is kept within 0.05 to 0.10 s.
        on_rock: The rock ordinates and the factors that `at_site` made it from, by their symbols.
    """

    S_alpha: float
    S_beta: float
    T_D: float
    beta: float = 0.2
    F_A: float = 2.5
    T_A: float = 0.02
    chi: float = 4.0
    on_rock: Mapping[str, float] | None = field(default=None, compare=False)

    name = "Second-generation Eurocode 8, from public implementations"
    elastic_caveat = "The spectrum is taken from public implementations, not from the standard."
    design_caveat = f"{elastic_caveat} {REDUCTION_CAVEAT}"
    longest_period = LONGEST_PERIOD

    def __post_init__(self) -> None:
        require_positive(S_alpha=self.S_alpha, S_beta=self.S_beta, T_D=self.T_D, T_A=self.T_A, chi=self.chi)
        require_within(0, 1, beta=self.beta)
        require_within(1, 10, F_A=self.F_A)
        if not self.T_A < self.T_B <= self.T_C <= self.T_D:
            raise CltError(
                "The corner periods must rise from T_A to T_D, but come to "
                f"{', '.join(f'{T:.3g}' for T in self.corners)} s. Are the two ordinates swapped?"
            )

    @classmethod
    def at_site(
        cls,
        S_alpha_RP: float,
        S_beta_RP: float,
        site: str | tuple[float, float],
        *,
        F_T: float = 1.0,
        beta: float = 0.2,
    ) -> "SpectrumGen2":
        """The spectrum of a site.

        Args:
            S_alpha_RP: The plateau on rock for the return period of the design, at 5 % damping [m/s2].
            S_beta_RP: The same at 1 s [m/s2].
            site: A category A to F, or the factors F_alpha and F_beta.
            F_T: Topography factor [-]: 1.0, 1.2 or 1.4.
            beta: See the class.
        """
        require_positive(S_alpha_RP=S_alpha_RP, S_beta_RP=S_beta_RP)
        require_within(1, 2, F_T=F_T)
        F_alpha, F_beta = default_site_factors(site, S_alpha_RP, S_beta_RP) if isinstance(site, str) else site
        require_positive(F_alpha=F_alpha, F_beta=F_beta)
        on_rock = {"S_alpha_RP": S_alpha_RP, "S_beta_RP": S_beta_RP, "F_T": F_T}
        on_rock |= {"F_alpha": F_alpha, "F_beta": F_beta}
        S_alpha, S_beta = F_T * F_alpha * S_alpha_RP, F_T * F_beta * S_beta_RP
        return cls(S_alpha, S_beta, max(2.0, 1 + S_beta_RP), beta, on_rock=on_rock)

    @property
    def T_B(self) -> float:
        return min(max(self.T_C / self.chi, 0.05), 0.10)

    @property
    def T_C(self) -> float:
        return self.S_beta * T_BETA / self.S_alpha

    @property
    def plateau(self) -> float:
        return self.S_alpha

    @property
    def pga(self) -> float:
        return self.S_alpha / self.F_A

    @property
    def corners(self) -> tuple[float, ...]:
        return self.T_A, self.T_B, self.T_C, self.T_D

    def elastic(self, T: float, damping: float = 0.05) -> float:
        require_within(0, self.longest_period, "The spectrum is not taken beyond 4 s.", T=T)
        top = damping_correction(damping) * self.S_alpha
        if T < self.T_B:
            return self.pga + (top - self.pga) * max(T - self.T_A, 0.0) / (self.T_B - self.T_A)
        return top * min(1.0, self.T_C / T) * min(1.0, self.T_D / T)

    def design(self, T: float, q: float) -> float:
        return reduced_ordinate(self, T, q, T_B=self.T_B, beta=self.beta)

    def scaled(self, factor: float) -> "SpectrumGen2":
        """The site factors and T_D stay those of the unscaled shaking."""
        require_positive(factor=factor)
        return replace(self, S_alpha=self.S_alpha * factor, S_beta=self.S_beta * factor, on_rock=None)

    def work_site(self, work: Working) -> None:
        values = dict(self.on_rock or {})
        for text, (what, unit) in SITE_STEPS.items():
            symbol = text.partition(" = ")[0]
            values[symbol] = getattr(self, symbol)
            if self.on_rock:
                work.worked(what, text, values[symbol], unit, "Public implementations", **values)
            else:
                work.given(what, symbol, values[symbol], unit)

    def work_design(self, work: Working, T: float, q: float) -> None:
        if T < self.T_B:
            work.given("Elastic spectrum at T1", "S_e", self.elastic(T), "m/s2", self.name)
        else:
            text = "S_e = S_max * min(1, T_C / T1) * min(1, T_D / T1)"
            values = {"S_max": self.plateau, "T_C": self.T_C, "T_D": self.T_D, "T1": T}
            work.worked("Elastic spectrum", text, self.elastic(T), "m/s2", self.name, **values)
        work_reduced(work, self, T, q, T_B=self.T_B, beta=self.beta)
