"""Capacity design: what a procedure must say, and that of the editions themselves."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

from clt_xl.building.checks import rocking
from clt_xl.building.checks.rule import Comparison, Term, ratio
from clt_xl.building.model import Design
from clt_xl.codes import capacity
from clt_xl.codes.design_code import Rules
from clt_xl.connections.catalogue import SHEAR, TENSION
from clt_xl.walls import strength
from clt_xl.working import Working

if TYPE_CHECKING:
    from clt_xl.building.checks.fitted import FittedWall
    from clt_xl.building.checks.parts import Direction, LoadedWall


class Hierarchy(NamedTuple):
    """The order of yielding that a procedure asks for in one class.

    Attributes:
        by_storey: Protected parts follow the least storey ratio, which must be 1 or more.
        brackets_protected: Brackets stay elastic.
        coupled: The joints of a segmented wall yield before its hold-downs.
        spread_limit: On the greatest storey ratio over the least.
        step_limits: On a storey's ratio over that of the storey below.
        brackets_rock: Brackets add to the rocking strength, and take the shear at which that is reached.
    """

    by_storey: bool
    brackets_protected: bool
    coupled: bool
    spread_limit: float | None = None
    step_limits: tuple[float, float] | None = None
    brackets_rock: bool = False


class Coupling(NamedTuple):
    """How near a segmented wall is to losing its order of yielding, whatever the earthquake.

    Attributes:
        uplift: The share of the brackets' check, a sum of squares, that their uplift takes.
        least_hold_downs: The strength that they need [kN], where the rule is one of strength alone.
    """

    utilisation: float
    uplift: float = 0.0
    least_hold_downs: float | None = None


class Procedure(ABC):
    """A way of capacity design.

    Attributes:
        name: As the user chooses it.
        credit: What a summary adds to the edition's name.
        coupling_source, spread_source: The `Rule.source` of those checks.
        unused_inputs: The defined names of the inputs that it passes over, by their beginnings.
        symbols: How those of its steps read in ours, where they differ.
    """

    name: str
    credit: str
    coupling_source: str
    spread_source: str
    unused_inputs: tuple[str, ...]
    symbols = ""

    def refusal_of(self, rules: Rules) -> str | None:
        """Why it does not go with a class, if it does not."""
        return None

    def own_factors(self) -> dict[str, tuple[float, float]]:
        """The factors that the user gives it, by symbol, each with its usual value."""
        return {}

    @abstractmethod
    def hierarchy(self, design: Design) -> Hierarchy: ...

    @abstractmethod
    def factors(self, design: Design) -> dict[str, float]:
        """Its overstrength factors, by symbol."""

    @abstractmethod
    def protected(
        self,
        design: Design,
        work: Working,
        what: str,
        symbol: str,
        seismic: Term,
        gravity: Term,
        omega: float,
    ) -> float:
        """The strength that a protected part needs [kN]."""

    @abstractmethod
    def bracket_shear(self, wall: "LoadedWall") -> Term:
        """The demand on the brackets [kN]."""

    @abstractmethod
    def segmented_rocking(self, wall: "FittedWall") -> float:
        """M_Rd [kNm] of a wall whose joints dissipate."""

    @abstractmethod
    def coupling(self, wall: "FittedWall") -> Coupling: ...

    @abstractmethod
    def check_coupling(self, wall: "LoadedWall") -> Comparison: ...

    @abstractmethod
    def check_spread(self, direction: "Direction") -> Comparison: ...

    def bracket_pull(self, wall: "FittedWall") -> float:
        """What the brackets of one panel add to its toe's force at M_Rd [kN], where they count in that."""
        return 0.0

    def remedy(self, wall: "LoadedWall") -> str | None:
        """The change that would mend a segmented wall, where the procedure can tell."""
        return None

    def mend_coupling(self, wall: "LoadedWall") -> str:
        """The `Remedy.exact` of `check_coupling`, where more hold-downs are not the answer."""
        return ""

    @abstractmethod
    def mend_spread(self, direction: "Direction") -> str:
        """The `Remedy.exact` of `check_spread`."""


class ByEdition(Procedure):
    """Rinaldi (2021), Eqs. (2.5) to (2.9). With a wall's own overstrength, Eq. (2.5) is the rule of 2018."""

    name, credit = "edition", ""
    coupling_source = "2020, DC3: hold-downs strong enough for the joints to yield first. Eq. 2.7."
    spread_source = (
        "2020, DC3: the greatest ratio over Omega_d, Eq. 2.9. Strengthen the weakest storey, or weaken the "
        "one named."
    )
    unused_inputs = ("Masroor_",)

    def hierarchy(self, design: Design) -> Hierarchy:
        rules = design.rules
        protected = rules.coupled and design.protect_brackets
        return Hierarchy(rules.storey_rule, protected, rules.coupled, rules.spread_limit)

    def factors(self, design: Design) -> dict[str, float]:
        return {"gamma_Rd": design.rules.gamma_Rd}

    def protected(
        self,
        design: Design,
        work: Working,
        what: str,
        symbol: str,
        seismic: Term,
        gravity: Term,
        omega: float,
    ) -> float:
        letters = {"F_Rd_b": symbol, "F_Ed_E": seismic[0], "F_Ed_G": gravity[0]}
        factors = {"omega_d": omega, "gamma_Rd": design.rules.gamma_Rd, "k_deg": design.rules.k_deg_undone}
        return work.step(
            what, capacity.protected_demand, letters, F_Ed_E=seismic[1], F_Ed_G=gravity[1], **factors
        )

    def bracket_shear(self, wall: "LoadedWall") -> Term:
        return ("V_p", wall.V_p) if wall.design.hierarchy.brackets_protected else ("V_Ed", wall.V_Ed)

    def segmented_rocking(self, wall: "FittedWall") -> float:
        if wall.building.modelling.real_lever:
            return rocking.panel_by_panel(wall)
        panels, screws = wall.wall.panels, wall.wall.screws
        values = {"F_Rd_h": wall.F_Rd_h, "F_Rd_c": wall.F_Rd_c, "w": wall.w, "b": wall.b}
        M_Rd = strength.least_rocking(panels=panels, fasteners=screws, **values)
        what = "Rocking strength: the weakest mechanism, in which the first $k$ panels turn as one body"
        text, unit, source = strength.LEAST_ROCKING
        return wall.work.worked(
            what, text, M_Rd, unit, source, k=range(1, panels + 1), panels=panels, fasteners=screws, **values
        )

    def coupling(self, wall: "FittedWall") -> Coupling:
        F_Rd_h = wall.F_Rd_h
        least = wall.work.step(
            "Least strength of the hold-downs",
            capacity.least_holddown_strength,
            F_Rd_c=wall.F_Rd_c,
            K_anc=wall.stiffness("hold_down", TENSION, "K_anc"),
            K_con=wall.stiffness("screw", SHEAR, "K_con"),
            fasteners=wall.wall.screws,
            w=wall.w,
            b=wall.b,
            gamma_Rd=wall.design.rules.gamma_Rd,
        )
        return Coupling(least / F_Rd_h, least_hold_downs=least)

    def check_coupling(self, wall: "LoadedWall") -> Comparison:
        least = wall.fitted.coupling.least_hold_downs or 0.0
        return ratio(wall.work, ("F_min", least), ("F_Rd_h", wall.fitted.F_Rd_h), "kN")

    def check_spread(self, direction: "Direction") -> Comparison:
        storey, work = direction.strongest, direction.work
        ends = {"Omega_max": direction.omega(storey, "Omega_max")}
        ends["Omega_d"] = direction.omega(direction.weakest, "Omega_d")
        spread = work.derive("Spread", "s = Omega_max / Omega_d", **ends)
        limit = direction.design.rules.spread_limit or 0.0
        return ratio(work, ("s", spread), ("s_max", limit), where=f"storey {storey}")

    def mend_spread(self, direction: "Direction") -> str:
        return direction.evening(direction.weakest, direction.strongest)
