"""What the checks are made on: a wall under its actions, a direction, and the whole building.

Each value is calculated once, when it is first asked for. `traced` gives a fresh copy that keeps its steps.
Units kN, m; equation numbers without an author are those of Rinaldi (2021).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from clt_xl.building import loads
from clt_xl.building.analysis import Analysis, Response, WallDemand
from clt_xl.building.checks import rocking
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.rule import Term
from clt_xl.building.flexibility import Array
from clt_xl.building.floor_forces import FloorForces, floor_forces, wind_floor_forces
from clt_xl.building.model import BY_DISPLACEMENT, Building, Design, Wall
from clt_xl.codes import capacity
from clt_xl.errors import fold
from clt_xl.units import MM_PER_M, G
from clt_xl.walls import storeys, strength
from clt_xl.working import UNRECORDED, Working

MATRIX = "Matrix analysis"
"""The source of a figure that comes from the model of the whole building, and has no formula by hand."""


@dataclass
class Direction:
    """The building under the action along X or Y. Storeys count from 1.

    Attributes:
        members: For each storey, its walls along the axis with the actions on them.
    """

    building: Building
    analysis: Analysis
    axis: str
    members: Sequence[Sequence[tuple[FittedWall, WallDemand]]]
    work: Working = UNRECORDED

    def traced(self, work: Working) -> "Direction":
        return replace(self, work=work.citing(self.design.code.cite))

    @property
    def design(self) -> Design:
        return self.building.design

    @property
    def response(self) -> Response:
        return self.analysis.responses[self.axis]

    @cached_property
    def loaded(self) -> "dict[tuple[str, int], LoadedWall]":
        """Its walls, by folded name and storey."""
        walls = (LoadedWall(*member, self) for storey in self.members for member in storey)
        return {(fold(one.wall.name), one.wall.storey): one for one in walls}

    @cached_property
    def T1(self) -> float:
        method = self.building.method
        if loads.fixed_period(self.building, self.axis, self.analysis.q, self.work) is None:
            if method.period == BY_DISPLACEMENT and not method.modal:
                what, T1 = "Displacement of the top under the weights, applied sideways", self.response.T1
                d = self.work.given(what, "d", (T1 / 2) ** 2, "m", MATRIX)
                source = self.design.code.analysis_source
                return self.work.worked("Fundamental period", "T1 = 2 * sqrt(d)", T1, "s", source, d=d)
            by_quotient = method.period == "Rayleigh" and not method.modal
            how = "Rayleigh's quotient" if by_quotient else "the mode with most mass"
            self.work.given(f"Fundamental period, by {how}", "T1", self.response.T1, "s", MATRIX)
        return self.response.T1

    @cached_property
    def F_b(self) -> float:
        return loads.base_shear(self.building, self.T1, self.analysis.q, self.work)

    @cached_property
    def floor_forces(self) -> list[float]:
        return loads.floor_forces(self.building, self.F_b, self.work)

    def shear(self, storey: int) -> float:
        V = float(self.response.shears[storey - 1])
        if self.building.method.modal or not self.work.recording:
            return self.work.given("Storey shear, by CQC", "V_tot", V, "kN", MATRIX)
        above = self.traced(UNRECORDED).floor_forces[storey - 1 :]
        return self.work.worked(
            "Storey shear: the floor forces above", "V_tot = sum(F_i)", V, "kN", F_i=above
        )

    @cached_property
    def q_d(self) -> float:
        q, spectrum = self.analysis.q, self.building.spectrum
        return self.design.code.displacement_factor(q, self.response.T1, spectrum, self.work)

    def theta(self, storey: int) -> float:
        """The sensitivity to second-order effects."""
        work, at = self.work, storey - 1
        theta = float(self.response.theta[at])
        if not work.recording:
            return theta
        P = work.derive(
            "Weight on the storey", "P_tot = g * sum(m_i)", "kN", g=G, m_i=self.building.masses()[at:]
        )
        d_e = MM_PER_M * float(self.response.centre_drifts[at])
        work.given("Elastic storey drift at the centre of mass", "d_e", d_e, "mm", MATRIX)
        values = {"P_tot": P, "V_tot": self.shear(storey), "q_d": self.q_d, "d_e": d_e}
        text, h = "theta = P_tot * q_d * d_e / (V_tot * h)", MM_PER_M * self.building.heights[at]
        return work.worked("Sensitivity", text, theta, "", self.design.code.analysis_source, h=h, **values)

    @cached_property
    def a_theta(self) -> float:
        return self.design.code.second_order_factor(float(self.response.theta.max()), self.work)

    @property
    def limited_drifts(self) -> Array:
        """Of each storey, in proportion to `drift`."""
        damage = self.analysis.damage
        return damage.responses[self.axis].combined_drifts if damage else self.response.drifts

    def drift(self, storey: int) -> float:
        """The drift at which damage is limited, in per cent of the storey height."""
        work, at = self.work, storey - 1
        if state := self.design.code.damage_state(self.building.spectrum):
            if work.recording:
                state.spectrum.work_site(work)
            h = MM_PER_M * self.building.heights[at]
            what = f"Storey drift at {state.name} with $q$ = 1: at the worse edge, under both components"
            d_r = work.given(what, "d_r", float(self.limited_drifts[at]) * h, "mm", MATRIX)
            return work.derive("Over the storey height", "r = 100 * d_r / h", "%", state.source, d_r=d_r, h=h)
        d_e, h = MM_PER_M * float(self.response.edge_drifts[at]), MM_PER_M * self.building.heights[at]
        work.given("Elastic storey drift at the floor's worse edge, with torsion", "d_e", d_e, "mm", MATRIX)
        d_r, factors = float(self.response.drifts[at]) * h, {"a_theta": self.a_theta, "q_d": self.q_d}
        work.worked("Design drift", "d_r = a_theta * q_d * d_e", d_r, "mm", d_e=d_e, **factors)
        what, source = "Reduced, over the storey height", self.design.code.analysis_source
        return work.derive(what, "r = 100 * nu * d_r / h", "%", source, nu=self.design.nu, d_r=d_r, h=h)

    def omega(self, storey: int, symbol: str = "Omega") -> float:
        """A storey's overstrength ratio, Eq. (2.6). Protected brackets never yield, so they do not set it.

        A skew wall counts in its nearer axis, with its components along that.
        """
        members, what = self.members[storey - 1], f"Overstrength ratio of storey {storey}"
        M_Rd, M_Ed = [d.cosine * wall.M_Rd for wall, d in members], [d.cosine * d.M_Ed for _, d in members]
        if self.design.hierarchy.brackets_protected:
            letters = {"C": symbol, "M_rw": "M_Rd"}
            return self.work.step(
                f"{what}; rocking alone", storeys.over_capacity, letters, M_rw=M_Rd, M_Ed=M_Ed
            )
        shears = {"V_Rd": [d.cosine * wall.V_Rd for wall, d in members]}
        shears["V_Ed"] = [d.cosine * d.V_Ed for _, d in members]
        return self.work.step(
            what, capacity.storey_overstrength, {"Omega": symbol}, M_Rd=M_Rd, M_Ed=M_Ed, **shears
        )

    @cached_property
    def omegas(self) -> list[float]:
        """Of every storey, without their steps."""
        plain = self.traced(UNRECORDED)
        return [plain.omega(storey) for storey in range(1, len(self.members) + 1)]

    @property
    def weakest(self) -> int:
        return self.omegas.index(min(self.omegas)) + 1

    @property
    def strongest(self) -> int:
        """Of the storeys that count in the spread."""
        counted = self.omegas if self.design.top_storey_in_spread else self.omegas[:-1] or self.omegas
        return counted.index(max(counted)) + 1

    def limiting(self, storey: int) -> str:
        """The connectors that set a storey's overstrength ratio."""
        members = self.members[storey - 1]
        sliding = sum(d.cosine * wall.V_Rd for wall, d in members) / sum(
            d.cosine * d.V_Ed for _, d in members
        )
        slides = not self.design.hierarchy.brackets_protected and sliding <= self.omegas[storey - 1] + 1e-9
        return "brackets" if slides else "hold-downs"

    def strengthening(self) -> str:
        """The change that raises the least ratio."""
        return f"more {self.limiting(self.weakest)} on the walls along {self.axis} in storey {self.weakest}"

    def evening(self, weak: int, strong: int) -> str:
        """The change that brings the ratios of two storeys closer."""
        return (
            f"more {self.limiting(weak)} on the walls along {self.axis} in storey {weak}, or fewer "
            f"{self.limiting(strong)} in storey {strong}"
        )


@dataclass
class LoadedWall:
    """A fitted wall under its design actions."""

    fitted: FittedWall
    demand: WallDemand
    direction: Direction

    def traced(self, work: Working) -> "LoadedWall":
        return replace(self, fitted=self.fitted.traced(work))

    @property
    def wall(self) -> Wall:
        return self.fitted.wall

    @property
    def design(self) -> Design:
        return self.fitted.design

    @property
    def work(self) -> Working:
        return self.fitted.work

    @property
    def above(self) -> "LoadedWall | None":
        """The same wall in the next storey, under the same action."""
        return self.direction.loaded.get((fold(self.wall.name), self.wall.storey + 1))

    @cached_property
    def in_wind(self) -> "Sequence[LoadedWall]":
        """Itself in each combination of any wind, that with the least gravity first."""
        if not self.demand.wind:
            return ()
        from clt_xl.building.checks.wind import WindWall

        pairs = zip(self.fitted.in_wind, self.demand.wind, strict=True)
        return [WindWall(*pair, self.direction, place) for place, pair in enumerate(pairs)]

    def _work_action(self, letter: str, noun: str, unit: str, value: float) -> None:
        work, method, source = self.work, self.fitted.building.method, self.design.code.analysis_source
        if method.torsion_factor is None or self.fitted.building.skew:
            names = (f"{letter}_0", f"{letter}_a", f"{letter}_2")
            parts = dict(zip(names, self.direction.analysis.parts_of(self.wall)[letter == "M"], strict=True))
            what = f"Design {noun}: main action, accidental torsion and the other direction"
            text = "{}_Ed = {} + {} + c * {}".format(letter, *names)
            work.worked(what, text, value, unit, f"{MATRIX}; {source}", c=method.combination, **parts)
        elif letter == "V":
            direct = work.given(
                "The wall's share of the storey shear", "V_dir", self.demand.V_direct, unit, MATRIX
            )
            what, text = (
                "Design shear, with torsion and second-order effects",
                "V_Ed = delta * a_theta * V_dir",
            )
            factors = {"delta": method.torsion_factor, "a_theta": self.direction.a_theta}
            work.worked(what, text, value, unit, source, V_dir=direct, **factors)
        else:
            work.given(f"Design {noun}", f"{letter}_Ed", value, unit, MATRIX)

    @property
    def V_Ed(self) -> float:
        if self.work.recording:
            self._work_action("V", "shear", "kN", self.demand.V_Ed)
        return self.demand.V_Ed

    @property
    def M_Ed(self) -> float:
        if self.work.recording:
            self._work_action("M", "overturning moment", "kNm", self.demand.M_Ed)
        return self.demand.M_Ed

    @cached_property
    def ends(self) -> rocking.Ends:
        return rocking.ends(self)

    @property
    def T_Ed(self) -> float:
        """The tension in the hold-downs at one end; 0 where gravity holds the wall down."""
        T, C, *_ = self.ends
        if self.fitted.is_segmented or not self.work.recording:
            return T
        return self.work.worked(
            "Tension in the hold-downs", "T_Ed = C_Ed - N", T, "kN", C_Ed=C, N=self.fitted.N
        )

    @property
    def C_Ed(self) -> float:
        """The compression at the toe; of a segmented wall, at the one that takes most."""
        _, C, _, last = self.ends
        if not self.fitted.is_segmented:
            return C
        text = "C_Ed = max(C_a, C_b)" if last else "C_Ed = C_a"
        return self.work.worked("Compression at the toe", text, max(C, last), "kN", C_a=C, C_b=last)

    @cached_property
    def omega(self) -> float:
        """The overstrength that its protected parts are designed for."""
        work = self.work
        if self.design.hierarchy.by_storey:
            source = f"Check of storey overstrength in {self.wall.direction}"
            return work.given("Least storey ratio", "Omega_d", min(self.direction.omegas), "", source)
        if not self.design.rules.dissipative:
            return work.given("No capacity design in this class", "Omega_d", 1.0)
        values = {"V_Rd": self.fitted.V_Rd, "V_Ed": self.V_Ed}
        return work.derive("The wall's own overstrength", "Omega_d = V_Rd / V_Ed", **values)

    def found(self, part: str) -> float | None:
        """Its "moment", or the force in one connector by its role, where a nonlinear analysis gives that."""
        return None

    def protected(self, what: str, symbol: str, seismic: Term, gravity: Term) -> float:
        design = self.design
        return design.procedure.protected(design, self.work, what, symbol, seismic, gravity, self.omega)

    @cached_property
    def V_p(self) -> float:
        """The demand on its panels and floor joints."""
        return self.protected("Shear on a protected part", "V_p", ("V_Ed", self.V_Ed), ("V_G", 0.0))

    @cached_property
    def V_s(self) -> Term:
        """The demand on its brackets."""
        return self.design.procedure.bracket_shear(self)

    @cached_property
    def V_j(self) -> float:
        """The demand on a protected vertical joint."""
        values = {"V": self.V_Ed, "N": self.fitted.N, "h": self.fitted.h, "L": self.wall.length}
        seismic, gravity = strength.joint_shear(**values, panels=self.wall.panels)
        whats = ("Shear in a joint from the lateral load", "Weight of the lifted panels")
        for what, text, value in zip(whats, strength.JOINT_SHEAR, (seismic, gravity), strict=True):
            self.work.worked(
                what, text, value, "kN", strength.JOINT_SHEAR_SOURCE, panels=self.wall.panels, **values
            )
        return self.protected("Shear on a protected joint", "V_j", ("F_Ed_E", seismic), ("F_Ed_G", gravity))


@dataclass
class Whole:
    """The building as a whole."""

    building: Building
    analysis: Analysis
    work: Working = UNRECORDED
    directions: Sequence[Direction] = ()

    @cached_property
    def floor_forces(self) -> dict[int, FloorForces]:
        return floor_forces(self.building, self.analysis)

    @cached_property
    def wind_floor_forces(self) -> dict[int, FloorForces]:
        return wind_floor_forces(self.building, self.analysis)

    @property
    def in_wind(self) -> "Whole":
        """With the wind's factors, and its forces on the floors."""
        copy = Whole(self.building.in_wind[0].building, self.analysis, self.work)
        copy.floor_forces = self.wind_floor_forces
        return copy

    def traced(self, work: Working) -> "Whole":
        return replace(self, work=work.citing(self.design.code.cite))

    @property
    def design(self) -> Design:
        return self.building.design
