"""Connectors: what is known of one, and those that ship with the package."""

from collections.abc import Iterable
from dataclasses import dataclass

from clt_xl.connections.laws import SawsEnvelope
from clt_xl.connections.trilinear import experimental_curve
from clt_xl.errors import CltError, choose, fold, suggestion

HOLD_DOWN, BRACKET, SCREW = "hold-down", "bracket", "screw"
TENSION, SHEAR = "tension", "shear"
ACTIONS = {HOLD_DOWN: (TENSION,), BRACKET: (SHEAR, TENSION), SCREW: (SHEAR,)}
"""The actions for which each type of connector needs a curve; the first is its main one.

A hold-down may have one in shear too, as in Hummel (2017). Only the nonlinear model counts on that.
"""

MEAN, CHARACTERISTIC, ASSUMED = "mean", "characteristic", "assumed"
MEAN_REFUSED = "A test mean is not a strength for design. Find F_Rk from the tests with CLT_FK."
SAWS, TRILINEAR = "SAWS", "trilinear"
CONCRETE, TIMBER = "concrete", "timber"

_PEAKS_APART = 1.25


@dataclass(frozen=True)
class Connector:
    """One connector under one action. Forces in kN, slips in mm, stiffness in kN/mm.

    Attributes:
        F_Rk: The strength for design, and `F_Rk_basis` what kind of value it is.
        F_y, d_y: The yield point; `curve_basis` says what kind of value these and the rest of the curve are.
        d_u, F_u: The ultimate point, with cyclic degradation.
        F_max, d_max: The peak.
        backbone: The curve that a pushover uses: the SAWS envelope of F0, K0, d_peak, r1 and r2
            (Rinaldi 2021, Eq. 3.19), or straight lines through the three points.
        K_cyclic: Stiffness in small cycles, for the period of small vibrations.
        nail_d, hinges: The diameter of its nails, dowels or bolts, and the plastic hinges in each at failure.
        fixes_to: The base that it is made for, `CONCRETE` or `TIMBER`.
        width: What it takes along the wall [mm].
        F_Rk_steel: The characteristic strength of its steel, where F_Rk is that in the timber alone.
        k_t, F_Rd_anchor: Its anchor's force over its own, and that anchor's design strength.
        pieces: Of a hold-down, how many it takes to pass through a floor.
        from_sheet: It comes from a data sheet, so its curve is assumed and can give no q.
        ductility_known: False where d_u is assumed, and so proves nothing.
        resists: False for a bracket's row in tension that only stands in for values which are not declared.
    """

    name: str
    type: str
    action: str
    F_Rk: float
    F_Rk_basis: str
    F_y: float
    d_y: float
    d_u: float
    curve_basis: str
    backbone: str
    F_max: float | None = None
    d_max: float | None = None
    F_u: float | None = None
    F0: float | None = None
    K0: float | None = None
    d_peak: float | None = None
    r1: float | None = None
    r2: float | None = None
    K_cyclic: float | None = None
    K_cyclic_basis: str | None = None
    source: str | None = None
    nail_d: float | None = None
    hinges: int | None = None
    fixes_to: str | None = None
    width: float | None = None
    F_Rk_steel: float | None = None
    k_t: float | None = None
    F_Rd_anchor: float | None = None
    pieces: int | None = None
    from_sheet: bool = False
    ductility_known: bool = True
    resists: bool = True

    def __post_init__(self) -> None:
        if self.action not in ACTIONS[self.type] and self.type != HOLD_DOWN:
            raise CltError(
                f"A {self.type} acts in {' and '.join(ACTIONS[self.type])} only, not in {self.action}."
            )
        if self.F_Rk_basis == MEAN:
            raise CltError(MEAN_REFUSED)
        if self.d_u <= self.d_y:
            raise CltError(f"d_u must be above d_y, but {self.d_u:g} is not above {self.d_y:g}.")
        if min(self.F_Rk, self.F_Rk_steel or self.F_Rk) > 1.05 * self._reach():  # The margin is for rounding.
            raise CltError(
                f"F_Rk is {self.F_Rk:g} kN, which is more than this connector's own curve reaches up to d_u."
            )
        needed = ("F0", "K0", "d_peak", "r1", "r2") if self.backbone == SAWS else ("F_max", "d_max", "F_u")
        lacking = [name for name in needed if getattr(self, name) is None]
        if lacking:
            raise CltError(f"The {self.backbone} backbone needs {', '.join(lacking)}.")
        if self.d_max is not None and self.d_max <= self.d_y:
            raise CltError(f"d_max must be above d_y, but {self.d_max:g} is not above {self.d_y:g}.")
        if self.F_max is not None and self.F_max < max(self.F_y, self.F_u or 0):
            raise CltError(f"F_max is the peak, so {self.F_max:g} must not be below F_y or F_u.")
        if self.backbone == SAWS:
            low, high = (self.F_max, self.F_max) if self.F_max else (max(self.F_y, self.F_Rk), 3 * self.F_y)
            if not low / _PEAKS_APART <= self.saws_peak <= high * _PEAKS_APART:
                own = f"F_max is {self.F_max:g}" if self.F_max else f"F_y is {self.F_y:g}"
                raise CltError(
                    f"The SAWS backbone of F0 to r2 peaks at {self.saws_peak:.3g} kN, but {own} kN. Enter "
                    f"this connector's own parameters, or choose the {TRILINEAR} backbone."
                )

    def _reach(self) -> float:
        """The most force [kN] up to d_u. A peak beyond it is lost to cyclic degradation."""
        if self.F_u and self.d_max and self.d_max >= self.d_u:
            return max(self.F_y, self.F_u)
        return self.F_max or 3 * self.F_y

    @property
    def saws_peak(self) -> float:
        """The greatest force [kN] of the SAWS backbone, of a connector that has one."""
        F0, K0, d_peak, r1 = (getattr(self, name) for name in ("F0", "K0", "d_peak", "r1"))
        return SawsEnvelope(F0, K0, d_peak, r1, 0.0).F_max

    @property
    def K_ser(self) -> float:
        """Elastic stiffness [kN/mm]: the secant to the yield point."""
        return self.F_y / self.d_y

    @property
    def ductility(self) -> float:
        """Ultimate over yield slip [-]."""
        return self.d_u / self.d_y

    def trilinear(self, k_mod: float) -> list[tuple[float, float]]:
        """Points (slip, force) of the draft Annex L curve, Rinaldi (2021), Figure 3.10.

        The draft multiplies the tested forces by k_mod, and drops the peak where failure comes before it.
        """
        if self.F_max is None or self.d_max is None or self.F_u is None:
            raise CltError(f"The trilinear curve of {self.name} needs F_max, d_max and F_u.")
        tested = {key: getattr(self, key) for key in ("F_y", "d_y", "F_max", "d_max", "F_u", "d_u")}
        return list(experimental_curve(**tested, k_mod=k_mod).points)


def _tested(
    name: str,
    kind: str,
    action: str,
    what: str,
    F_Rk: float,
    forces: tuple[float, float, float],
    slips: tuple[float, float, float],
    saws: tuple[float, float, float, float, float],
    K_cyclic: float,
) -> Connector:
    """Rinaldi (2021): F_Rk from Table 3.7, the curve from 3.5, SAWS from 3.8 and K_cyclic from 3.9.

    The row names of Tables 3.7 to 3.9 are shifted in print; the peaks of Table 3.5 show which is which.
    The screw's column of Table 3.9 is not printed at all.
    """
    (F_y, F_max, F_u), (d_y, d_max, d_u) = forces, slips
    return Connector(
        *(name, kind, action, F_Rk, CHARACTERISTIC, F_y, d_y, d_u, MEAN, SAWS, F_max, d_max, F_u, *saws),
        K_cyclic=K_cyclic,
        K_cyclic_basis=ASSUMED if kind == SCREW else MEAN,
        source=f"{what}. Tests by Gavrić et al. (2015); Rinaldi (2021), Tables 3.5, 3.7-3.9",
        nail_d=None if kind == SCREW else 4.0,
    )


# fmt: off
CATALOGUE = (
    _tested("WHT540", HOLD_DOWN, TENSION, "12 nails 4x60", 42.60, (40.56, 48.37, 45.19), (8.75, 20.05, 21.50),
            (35.7758, 6.58787, 20.68, 0.0945, -0.4860), 7.95),
    _tested("BMF90", BRACKET, SHEAR, "90x116x48x3, 11 nails 4x60", 25.15, (23.95, 27.92, 27.78),
            (12.83, 28.70, 29.82), (24.7270, 2.66780, 30.60, 0.0610, -0.2400), 6.66),
    _tested("BMF90", BRACKET, TENSION, "90x116x48x3, 11 nails 4x60", 21.24, (19.16, 23.54, 21.88),
            (7.10, 18.35, 22.13), (11.2201, 3.96370, 17.70, 0.1880, -0.2240), 4.71),
    _tested("HBS8x80", SCREW, SHEAR, "One screw of a half-lap joint", 3.3, (2.84, 5.34, 4.99),
            (2.47, 25.03, 22.42), (2.78232, 2.55103, 23.52, 0.0423, -0.0477), 2.08),
)
# fmt: on


def find_connector(connectors: Iterable[Connector], name: str, action: str | None = None) -> Connector:
    """The connector of this name under this action, or under its main one.

    Raises:
        CltError: There is none, or more than one.
    """
    known = list(connectors)
    named = [connector for connector in known if fold(connector.name) == fold(name)]
    if not named:
        raise unknown_connector(name, [connector.name for connector in known])
    action = ACTIONS[named[0].type][0] if action is None else choose("action", action, (TENSION, SHEAR))
    found = [connector for connector in named if connector.action == action]
    if len(found) != 1:
        raise CltError(f"The connector '{name}' has {'several rows' if found else 'no row'} for {action}.")
    return found[0]


def unknown_connector(name: str, names: Iterable[str]) -> CltError:
    """The error for a name that is not among these."""
    return CltError(f"There is no connector '{name}'.{suggestion(name, names)}")
