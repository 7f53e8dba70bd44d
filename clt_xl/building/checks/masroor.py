"""The capacity design of Masroor (2023), sections 4.3.2 and 4.3.3, in the place of an edition's."""

import functools
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from clt_xl.building.checks import rocking
from clt_xl.building.checks.procedures import Coupling, Hierarchy, Procedure
from clt_xl.building.checks.rule import Comparison, Term
from clt_xl.building.model import Design
from clt_xl.codes.design_code import Rules
from clt_xl.connections.catalogue import SHEAR, TENSION
from clt_xl.walls import capacity, storeys, toe
from clt_xl.walls.capacity import Factors
from clt_xl.walls.capacity_working import CapacityWorking
from clt_xl.walls.multipanel import MultiPanelWall, Spring
from clt_xl.working import UNRECORDED, Working

if TYPE_CHECKING:
    from clt_xl.building.checks.fitted import FittedWall
    from clt_xl.building.checks.parts import Direction, LoadedWall

_IN_THE_THESIS = Factors(1.1, 1.2, 1.6)
_NO_SHEAR = 1e-12
_HIERARCHY = ("coupling", "hierarchy", "bracket")


@functools.lru_cache(maxsize=4096)
def _without_shear(wall: MultiPanelWall, brackets: int, factors: Factors) -> capacity.Design:
    """All but the brackets' shear is the same under any actions."""
    return capacity.design_with_bracket_count(wall, brackets, _NO_SHEAR, 1.0, factors)


def _in_his_symbols(fitted: "FittedWall") -> MultiPanelWall:
    wall, work = fitted.wall, fitted.work
    r_hz = work.derive("In Masroor's symbols: the hold-downs", "r_hz = F_Rd_h", "kN", F_Rd_h=fitted.F_Rd_h)
    r_f = work.derive("One screw", "r_f = F_Rd_c", "kN", F_Rd_c=fitted.F_Rd_c)
    r_sx = work.derive("One bracket in shear", "r_sx = F_Rd_s", "kN", F_Rd_s=fitted.F_Rd_s)
    lifts = fitted.connector("bracket", TENSION).resists
    r_sz = fitted.strength("bracket", TENSION, "r_sz", dissipates=False) if lifts else 0.0
    work.given("Panels", "m", wall.panels)
    work.given("Screws in a joint", "n_f", wall.screws)
    return MultiPanelWall(
        *(wall.panels, fitted.b, fitted.h, fitted.w, wall.screws),
        f=Spring(fitted.stiffness("screw", SHEAR, "k_f"), r_f),
        hz=Spring(fitted.stiffness("hold_down", TENSION, "k_hz"), r_hz),
        n_s=1,
        sz=Spring(fitted.stiffness("bracket", TENSION, "k_sz"), r_sz) if lifts else Spring(),
        sx=Spring(fitted.connector("bracket", SHEAR).K_ser, r_sx),
        e_h=min(fitted.c, fitted.b / 4) if fitted.building.modelling.real_lever else 0.0,
    )


@dataclass(frozen=True)
class ByMasroor(Procedure):
    """The edition's q, k_deg, panel proportions and ductilities stay."""

    overstrength: Factors

    name, credit = "Masroor", "capacity design by Masroor (2023)"
    coupling_source = "Masroor (2023): joints yield first, brackets never."
    spread_source = "Masroor (2023), Eq. 4-33."
    symbols = (
        "In Masroor's symbols, $m$ counts the panels, n_f the screws in a joint and n_s the brackets in a "
        "panel. r_hz is F_Rd_h, r_f is F_Rd_c, r_sx is F_Rd_s, r_sz is F_Rd_t, and beta is 1."
    )
    unused_inputs = ("Code_gamma_Rd", "Code_brackets", "Code_top_storey")

    def refusal_of(self, rules: Rules) -> str | None:
        return None if rules.segmented else "Masroor's procedure is for segmented walls: choose DC3 or DCH."

    def own_factors(self) -> dict[str, tuple[float, float]]:
        return dict(zip(Factors._fields, zip(self.overstrength, _IN_THE_THESIS, strict=True), strict=True))

    def hierarchy(self, design: Design) -> Hierarchy:
        return Hierarchy(True, True, True, step_limits=storeys.RATIO_LIMITS, brackets_rock=True)

    def factors(self, design: Design) -> dict[str, float]:
        return self.overstrength._asdict()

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
        letters = {"E_nd": symbol, "E_f": seismic[0], "E_g": gravity[0], "C_min": "Omega_d"}
        values = {
            "E_f": seismic[1],
            "E_g": gravity[1],
            "C_min": omega,
            "gamma_nd": self.overstrength.gamma_nd,
        }
        return work.step(what, storeys.non_dissipative_action, letters, **values)

    def bracket_shear(self, wall: "LoadedWall") -> Term:
        values = {"V_Ed": wall.V_Ed, "M_Ed": wall.M_Ed, "M_Rd": wall.fitted.M_Rd}
        what, source = "Shear when the hold-downs yield", "Masroor (2023), Eq. 4-29"
        if wall.fitted.is_segmented and wall.fitted.building.modelling.real_lever:
            # The base may be stronger than its design value, so the brackets get no relief from it.
            values["M_rw"] = self._design(wall.fitted).M_rw
            return "V_fw", wall.work.derive(what, "V_fw = V_Ed * M_rw / M_Ed", "kN", source, **values)
        return "V_fw", wall.work.derive(what, "V_fw = V_Ed * M_Rd / M_Ed", "kN", source, **values)

    def _design(self, wall: "FittedWall") -> capacity.Design:
        return _without_shear(_in_his_symbols(wall), wall.wall.brackets, self.overstrength)

    def _workings(self, wall: "FittedWall", V_Ed: float, M_Ed: float) -> list[CapacityWorking]:
        """For the wall's strength, and for the lifting of its first panel."""
        both = capacity.with_bracket_count(_in_his_symbols(wall), wall.wall.brackets, wall.work)
        return [CapacityWorking(wall.work, each, V_Ed, M_Ed, self.overstrength) for each in both]

    def segmented_rocking(self, wall: "FittedWall") -> float:
        M_rw = self._design(wall).M_rw
        if wall.work.recording:
            self._workings(wall, _NO_SHEAR, 1.0)[0].rocking()
        if not wall.building.modelling.real_lever:
            return wall.work.derive("Rocking strength", "M_Rd = M_rw", "kNm", M_rw=M_rw)
        work, values = wall.work, {"M_rw": M_rw, "c": wall.c, "b": wall.b}
        T = work.derive("The hold-downs at yield", "T = F_Rd_h", "kN", F_Rd_h=wall.F_Rd_h)
        F_j = work.derive("A joint at yield", "F_j = V_Rd_j", "kN", V_Rd_j=wall.V_Rd_j)
        work.given("Each panel has its own toe", "k", 1)
        pull = {"w": wall.w, "F_b": self.bracket_pull(wall), "b": wall.b}
        w_b = work.derive("Line load, with the brackets' pull", "w_b = w + F_b / b", "kN/m", **pull)
        M_c = rocking.crushing(wall, toe.Mechanism(M_rw, 1, T, F_j), w_b, "w_b")
        # His method takes hold-downs only as far in as a quarter of the panel.
        beyond = max(wall.c - wall.b / 4, 0.0)
        text = "M_rw - M_c" + " - T * (c - b / 4)" * bool(beyond)
        return rocking.strength(
            wall, "Rocking strength", text, M_rw - M_c - T * beyond, M_c=M_c, T=T, **values
        )

    def bracket_pull(self, wall: "FittedWall") -> float:
        model = _in_his_symbols(wall.traced(UNRECORDED) if wall.work.recording else wall)
        n_s = math.ceil(wall.wall.brackets / model.m)
        what, text = (
            "Pull of one panel's brackets, as the hold-downs yield",
            "F_b = k_sz * n_s / 2 * d_h / a_h",
        )
        values = {"k_sz": model.sz.k, "n_s": n_s, "d_h": model.hz.dy, "a_h": model.arm}
        return wall.work.derive(what, text, "kN", **values) if model.sz.k else 0.0

    def coupling(self, wall: "FittedWall") -> Coupling:
        checks = self._design(wall).checks
        coupling, hierarchy, uplift = (checks[key].utilisation for key in _HIERARCHY)
        return Coupling(max(coupling, hierarchy), uplift)

    def check_coupling(self, wall: "LoadedWall") -> Comparison:
        fitted, work = wall.fitted, wall.work
        coupling = fitted.coupling
        used = max(coupling.utilisation, coupling.uplift + (wall.V_s[1] / fitted.V_Rd) ** 2)
        if work.recording:
            whole, lifting = self._workings(fitted, wall.V_Ed, wall.M_Ed)
            values = {"U_s": whole.bracket(), "r_hz_min": whole.hierarchy(), "r_hz": fitted.F_Rd_h}
            if lifting.wall != whole.wall:
                work.given(
                    "From here on, the lifting panel, which has fewer brackets", "n_s", lifting.wall.n_s
                )
            values["k_min"], values["k_rel"] = lifting.coupling()
            work.worked("Utilisation", "U = max(k_min / k_rel, r_hz_min / r_hz, U_s)", used, **values)
        return Comparison(used, used, 1.0)

    def check_spread(self, direction: "Direction") -> Comparison:
        (low, high), work = storeys.RATIO_LIMITS, direction.work
        worst = max(storeys.storey_checks(direction.omegas, low, high), key=lambda one: one.utilisation)
        if work.recording:
            C = {f"C_{n}": direction.omega(n, f"C_{n}") for n in range(1, len(direction.omegas) + 1)}
            used = [work.derive("Every storey is strong enough", "U_1 = 1 / min(C)", C=direction.omegas)]
            for n in range(2, len(C) + 1):
                text = f"U_{n} = max({low} * C_{n - 1} / C_{n}, C_{n} / ({high} * C_{n - 1}))"
                used.append(
                    work.derive(f"Storey {n} against storey {n - 1}", text, "", self.spread_source, **C)
                )
            work.worked("Utilisation", "U = max(U_i)", worst.utilisation, U_i=used)
        remark = worst.remedy and f"Remedy: {worst.remedy}"
        return Comparison(worst.utilisation, worst.utilisation, 1.0, where="building", remark=remark)

    def mend_spread(self, direction: "Direction") -> str:
        ratios, (low, high) = direction.omegas, storeys.RATIO_LIMITS
        each = [one.utilisation for one in storeys.storey_checks(ratios, low, high)]
        # One for each storey's own strength, and then one for each storey against that below.
        if (upper := each.index(max(each)) - len(ratios) + 2) < 2:
            return direction.strengthening()
        return direction.evening(*sorted((upper - 1, upper), key=lambda storey: ratios[storey - 1]))

    def _under_its_actions(self, wall: "LoadedWall") -> capacity.Design:
        model, demand = _in_his_symbols(wall.fitted.traced(UNRECORDED)), wall.demand
        return capacity.design_with_bracket_count(
            model, wall.wall.brackets, demand.V_Ed, demand.M_Ed, self.overstrength
        )

    def remedy(self, wall: "LoadedWall") -> str:
        return self._under_its_actions(wall).governing.remedy or "none needed"

    def mend_coupling(self, wall: "LoadedWall") -> str:
        checks = self._under_its_actions(wall).checks
        worst = max((checks[key] for key in _HIERARCHY), key=lambda one: one.utilisation)
        return (checks["bracket"] if worst.passed else worst).change.removeprefix("Use ").removesuffix(".")
