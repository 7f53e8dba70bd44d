"""The checks of a wall's panels, wherever it has a lay-up."""

from functools import lru_cache

from clt_xl.building.checks import strengths
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.rule import Comparison, Remedy, ratio
from clt_xl.building.checks.walls import detailing_check, wall_check
from clt_xl.building.model import Building, Wind
from clt_xl.walls import timber
from clt_xl.working import formula

_column = lru_cache(maxsize=256)(timber.column)


@wall_check(
    "panel_shear",
    "Panel in shear",
    "The demand of Eq. 2.5 against the least of the gross section, the net section and torsion at the "
    "crossings. Bogensperger et al. (2010); the formulas are recalled, and not checked against print.",
    applies=lambda wall: wall.wall.layup,
    wind=True,
    remedy=Remedy(
        "a lay-up with thicker cross layers, or a longer wall",
        exact=strengths.stronger_layup,
    ),
)
def panel_shear(wall: LoadedWall) -> Comparison:
    work, V_p, L = wall.work, wall.V_p, wall.wall.length
    v_p = work.worked("Shear flow", "v_p = V_p / L", V_p / L, "kN/m", V_p=V_p, L=L)
    v_Rd = strengths.panel_shear(wall.fitted.building, wall.wall.layup or "", work)
    return ratio(work, ("v_p", v_p), ("v_Rd", v_Rd), "kN/m")


def _as_column(wall: FittedWall) -> timber.Column:
    described = wall.wall.layup or "", wall.h, wall.building.timber
    return timber.column(*described, wall.work) if wall.work.recording else _column(*described)


def _buckling(wall: FittedWall, n_d: float, k_mod: float, gamma_M: float, what: str, symbol: str) -> float:
    material, work, column = wall.building.timber, wall.work, _as_column(wall)
    if (e := material.eccentricity) is None:
        e = work.worked("Eccentricity of the whole force", "e = t / 6", column.t / 6, "mm", t=column.t)
    return work.step(
        f"{what}, with the pressure $p$ on the face",
        timber.buckling,
        {"U": symbol},
        n_d=n_d,
        e=e,
        p=material.pressure,
        h=wall.h,
        k_c=column.k_c,
        A_net=column.A_net,
        W_net=column.W_net,
        f_c_k=material.f_c_k,
        f_m_k=material.f_m_k,
        k_mod=k_mod,
        gamma_M=gamma_M,
    )


def _protected_moment(wall: LoadedWall) -> float:
    if (found := wall.found("moment")) is not None:
        return found
    fitted, design, work = wall.fitted, wall.design, wall.work
    omega, M_Ed = wall.omega, wall.M_Ed
    if design.rules.dissipative and not design.hierarchy.by_storey and M_Ed:
        what, text = "The wall may rock before it slides", "Omega_d = min(Omega_V, M_Rd / M_Ed)"
        omega = work.derive(what, text, Omega_V=omega, M_Rd=fitted.M_Rd, M_Ed=M_Ed)
    what = "Moment on a protected part"
    M_p = design.procedure.protected(design, work, what, "M_p", ("M_Ed", M_Ed), ("M_G", 0.0), omega)
    if work.recording:  # A procedure prints its result as a force.
        work.steps[:] = [step._replace(unit="kNm") if step.symbol == "M_p" else step for step in work.steps]
    return M_p


def _toe_compression(wall: LoadedWall, gamma_M: float) -> float:
    """Under capacity design [kN/m]."""
    fitted, design, work, L = wall.fitted, wall.design, wall.work, wall.wall.length
    M_p, N, b = _protected_moment(wall), fitted.N, fitted.b
    p_c = work.derive(
        "What crushes the vertical layers",
        "p_c = k_mod * f_c_k * A_net / gamma_M",
        "kN/m",
        k_mod=design.k_mod,
        f_c_k=fitted.building.timber.f_c_k,
        A_net=_as_column(fitted).A_net,
        gamma_M=gamma_M,
    )
    what, text = "The least force on the toe", "C = (M_p + 0.4 * N * L) / (0.9 * L)"
    C = work.derive(what, text, "kN", M_p=M_p, N=N, L=L)
    b_max = work.derive("Half the wall, within one panel", "b_max = min(L / 2, b)", "m", L=L, b=b)
    b_ef = work.step("The strip that buckles", timber.toe_strip, C=C, p_c=p_c, h=fitted.h, b_max=b_max)
    n_d = work.step("Compression over the toe", timber.toe_compression, N=N, M_p=M_p, L=L, b_ef=b_ef)
    if not fitted.is_segmented:
        return n_d
    # Each panel has its own toe, which takes no more than its weight and what pulls its other edge down.
    what, text = "What holds one panel down", "F_v = max(F_Rd_h, V_Rd_j)"
    F_v = work.derive(what, text, "kN", F_Rd_h=fitted.F_Rd_h, V_Rd_j=fitted.V_Rd_j)
    N_1 = work.derive("Gravity force on one panel", "N_1 = N / n_p", "kN", N=N, n_p=wall.wall.panels)
    what = "Force on the toe of one panel, as that yields"
    C_1 = design.procedure.protected(design, work, what, "C_1", ("F_v", F_v), ("N_1", N_1), 1.0)
    b_max = work.derive("Half the panel", "b_max = b / 2", "m", b=b)
    letters = {"C": "C_1", "b_ef": "b_1"}
    b_1 = work.step("Its strip", timber.toe_strip, letters, C=C_1, p_c=p_c, h=fitted.h, b_max=b_max)
    what, text = "The worse of the wall and of one panel", "n_d = max(n_d, C_1 / b_1)"
    return work.derive(what, text, "kN/m", n_d=n_d, C_1=C_1, b_1=b_1)


@wall_check(
    "panel_buckling",
    "Panel in buckling, over the toe",
    "The vertical layers as a pinned column, under the toe's compression by capacity design. EN 1995-1-1, "
    "6.3.2, recalled. The width of the strip is a rule of clt_xl, with no public source.",
    applies=lambda wall: wall.wall.layup,
    wind=True,
    remedy=Remedy("a lay-up with thicker vertical layers"),
)
def panel_buckling(wall: LoadedWall) -> Comparison:
    gamma_M = strengths.gamma_M(wall.fitted.building)
    n_d = _toe_compression(wall, gamma_M)
    used = _buckling(wall.fitted, n_d, wall.design.k_mod, gamma_M, "Utilisation", "U")
    return Comparison(used, used, 1.0)


def permanent_factor(building: Building) -> float:
    """gamma_G of the edition, on permanent loads that do not help."""
    return building.design.code.wind_factors.get("gamma_G_sup", Wind.gamma_G_sup)


@formula("N_d = gamma_G * G_k + 1.5 * Q_k", "kN", "EN 1990, Eq. 6.10")
def persistent_force(G_k: float, Q_k: float, gamma_G: float) -> float:
    """The design gravity force [kN] without wind or earthquake."""
    return gamma_G * G_k + 1.5 * Q_k


@detailing_check(
    "panel_gravity",
    "Panel in buckling, under gravity",
    "The vertical layers as a pinned column, under gamma_G G + 1.5 Q, and under gamma_G G with the k_mod of "
    "permanent loads. EN 1995-1-1, 6.3.2, recalled.",
    applies=lambda wall: wall.wall.layup,
    remedy=Remedy("a lay-up with thicker vertical layers"),
)
def panel_gravity(wall: FittedWall) -> Comparison:
    work, k_mod, L = wall.work, wall.building.timber.k_mod, wall.wall.length
    gamma_M = strengths.gamma_M(wall.building, persistent=True)
    G_k, Q_k = wall.building.gravity_loads(wall.wall)
    work.given("Permanent force, with the storeys above", "G_k", G_k, "kN")
    work.given("Imposed force, with the storeys above and without reduction", "Q_k", Q_k, "kN")
    gamma_G = permanent_factor(wall.building)
    N_d = work.step("Design force", persistent_force, G_k=G_k, Q_k=Q_k, gamma_G=gamma_G)
    n_d = work.derive("As a line load", "n_d = N_d / L", "kN/m", N_d=N_d, L=L)
    U_Q = _buckling(wall, n_d, k_mod, gamma_M, "With the imposed load", "U_Q")
    n_d = work.derive(
        "Permanent load alone", "n_d = gamma_G * G_k / L", "kN/m", gamma_G=gamma_G, G_k=G_k, L=L
    )
    U_G = _buckling(wall, n_d, min(k_mod, timber.K_MOD_PERMANENT), gamma_M, "Without it", "U_G")
    used = work.worked("Utilisation", "U = max(U_Q, U_G)", max(U_Q, U_G), U_Q=U_Q, U_G=U_G)
    return Comparison(used, used, 1.0)


PANEL_RULES = (panel_shear, panel_buckling, panel_gravity)
