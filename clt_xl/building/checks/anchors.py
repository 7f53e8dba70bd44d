"""The checks of a wall's toe, its brackets in uplift, its hold-downs' path, and the connectors' steel."""

import math
from collections.abc import Callable
from functools import lru_cache

from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.rocking import NO_STRENGTH
from clt_xl.building.checks.rule import Comparison, Remedy, ratio, rounded_up
from clt_xl.building.checks.walls import wall_check
from clt_xl.building.engine_model import bracket_places
from clt_xl.building.model import Design
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.connections.catalogue import CONCRETE, TENSION, Connector
from clt_xl.working import UNRECORDED

GAMMA_M2 = 1.25
"""On the rupture of steel."""
KEPT_IN_UPLIFT = 0.75
"""The share of its shear strength that a lifted bracket keeps, where nothing is declared of its tension.

Brackets whose uplift grows evenly from nothing to their full strength keep pi / 4.
"""

_places = lru_cache(maxsize=1024)(bracket_places)


def _on_real_lever(wall: LoadedWall) -> bool:
    return wall.fitted.building.modelling.real_lever


@wall_check(
    "toe",
    "Bearing under the toe",
    "The compression against a block that reaches as far as the hold-downs. By equilibrium; the bearing "
    "strengths are those of EN 1995-1-1, 6.1.4 and 6.1.5, recalled.",
    applies=_on_real_lever,
    wind=True,
    remedy=Remedy("a thicker or a longer wall"),
)
def toe(wall: LoadedWall) -> Comparison:
    work, ends, fitted = wall.work, wall.ends, wall.fitted
    p, c = fitted.p, fitted.c
    C, length = max((ends.C, ends.length), (ends.last, fitted.b), key=lambda one: one[0] / (one[1] - c))
    work.given("Length of the body on the toe that is used most", "L_b", length, "m")
    C_Rd = work.worked("What it bears", "C_Rd = p * (L_b - c)", p * (length - c), "kN", p=p, L_b=length, c=c)
    symbol = "C_Ed" if not fitted.is_segmented else "C_a" if C == ends.C else "C_b"
    return ratio(work, (symbol, C), ("C_Rd", C_Rd), "kN")


def _lifts_its_brackets(wall: LoadedWall) -> bool:
    """Masroor's procedure has its own check of those that resist uplift."""
    bracket = wall.fitted.connector("bracket", TENSION)
    checked = bracket.resists and wall.design.hierarchy.brackets_rock and wall.fitted.is_segmented
    return (bracket.from_sheet or _on_real_lever(wall)) and not checked and wall.T_Ed > 0


def _bracket_uplifts(wall: LoadedWall) -> tuple[list[float], list[float]]:
    """The number of brackets at each place, and the tension in one [kN].

    The panels are rigid, so hold-downs and brackets share the moment by stiffness and by distance from the
    end of the block.
    """
    fitted, work, own, (_, C, length, _) = wall.fitted, wall.work, wall.wall, wall.ends
    b, c, p, symbol, T = fitted.b, fitted.c, fitted.p, "T_Ed", wall.T_Ed
    if wall.design.hierarchy.brackets_protected:
        T_p = wall.protected("Tension by capacity design", "T_p", ("T_Ed", T), ("T_G", 0.0))
        what, text = "No more than yields the hold-downs", "T_y = min(T_p, max(F_Rd_h, T_Ed))"
        values = {"T_p": T_p, "F_Rd_h": fitted.F_Rd_h, "T_Ed": T}
        T, symbol = work.worked(what, text, min(T_p, max(fitted.F_Rd_h, T)), "kN", **values), "T_y"
    d = work.given("From the toe to the hold-downs", "d", length - c, "m")
    a = work.given("Length of the block, up to half of that", "a", min(C / p, d / 2), "m")
    together, places = round(length / b), _places(own.brackets, own.panels)
    counts = [count for *_, count in places]
    levers = [
        max(length - (panel + share) * b - a, 0.0) if panel < together else (1 - share) * b
        for panel, share, _ in places
    ]
    held = [count * (panel < together) for panel, _, count in places]
    what, text = "Squared levers of the brackets beside the hold-downs", "I_s = sum(n_i * x_i^2)"
    I_s = sum(n * x**2 for n, x in zip(held, levers, strict=True))
    work.worked(what, text, I_s, "m2", n_i=held, x_i=levers)
    K_h, k_t = fitted.stiffness("hold_down", TENSION, "K_h"), fitted.stiffness("bracket", TENSION, "k_s")
    text = f"t_s = k_s * {symbol} * (d - a / 2) / (K_h * (d - a)^2 + k_s * I_s)"
    t_s = k_t * T * (d - a / 2) / (K_h * (d - a) ** 2 + k_t * I_s)
    values = {symbol: T, "k_s": k_t, "K_h": K_h, "d": d, "a": a, "I_s": I_s}
    work.worked("Tension in a bracket, for each metre of its lever", text, t_s, "kN/m", **values)
    return counts, [t_s * x for x in levers]


@wall_check(
    "bracket_uplift",
    "Brackets in shear with uplift",
    "(V / R_V)^2 + (T / R_T)^2 <= 1 in each bracket: Masroor (2023), Eq. 3-37. Those that may yield share "
    f"the shear. One without tension values keeps {KEPT_IN_UPLIFT:.0%} in shear, a rule of clt_xl.",
    applies=lambda wall: wall.wall.hold_downs and _lifts_its_brackets(wall),
    wind=True,
    remedy=Remedy("more or stronger brackets, or more hold-downs", ("brackets",)),
)
def bracket_uplift(wall: LoadedWall) -> Comparison:
    fitted, work, (symbol, V) = wall.fitted, wall.work, wall.V_s
    if not fitted.connector("bracket", TENSION).resists:
        what, text = (
            "The wall lifts brackets that have no values in tension",
            f"V_Rd_t = {KEPT_IN_UPLIFT} * V_Rd",
        )
        kept = work.worked(what, text, KEPT_IN_UPLIFT * fitted.V_Rd, "kN", V_Rd=fitted.V_Rd)
        return ratio(work, (symbol, V), ("V_Rd_t", kept), "kN")
    yields = wall.design.rules.dissipative and not wall.design.hierarchy.brackets_protected
    F_Rd_t = fitted.strength("bracket", TENSION, "F_Rd_t", dissipates=yields)
    counts, forces = _bracket_uplifts(wall)
    if yields:
        shares, F_Rd_s = [min(T / F_Rd_t, 1.0) for T in forces], fitted.F_Rd_s
        what = "What they keep in shear; r_i is t_s times the lever over F_Rd_t, up to 1"
        text = f"V_Rd_t = max(F_Rd_s * sum(n_i * sqrt(1 - r_i^2)), {NO_STRENGTH})"
        kept = max(
            F_Rd_s * sum(n * math.sqrt(1 - r**2) for n, r in zip(counts, shares, strict=True)), NO_STRENGTH
        )
        work.worked(what, text, kept, "kN", F_Rd_s=F_Rd_s, n_i=counts, r_i=shares)
        return ratio(work, (symbol, V), ("V_Rd_t", kept), "kN")
    T_s = work.given("Tension in the bracket with the longest lever", "T_s", max(forces), "kN")
    used, values = math.hypot(V / fitted.V_Rd, T_s / F_Rd_t), {symbol: V, "V_Rd": fitted.V_Rd}
    text = f"U = sqrt(({symbol} / V_Rd)^2 + (T_s / F_Rd_t)^2)"
    return Comparison(work.worked("Utilisation", text, used, T_s=T_s, F_Rd_t=F_Rd_t, **values), used, 1.0)


@wall_check(
    "hold_down_path",
    "Hold-down path through the floor",
    "What the hold-downs of the storey above pull through the floor, less the weight that this storey adds "
    "at that end, against this wall's hold-downs. By equilibrium.",
    applies=lambda wall: _on_real_lever(wall) and wall.above,
    wind=True,
    remedy=Remedy("more or stronger hold-downs", ("hold_downs",)),
)
def hold_down_path(wall: LoadedWall) -> Comparison:
    fitted, work, above = wall.fitted, wall.work, wall.above
    assert above
    values = {
        "T_a": work.given("Tension in the hold-downs of the storey above", "T_a", above.T_Ed, "kN"),
        "N_a": work.given("Gravity force there", "N_a", above.fitted.N, "kN"),
        "N": fitted.N,
        "n": work.given("Bodies that rock", "n", wall.wall.panels if fitted.is_segmented else 1),
    }
    T = max(above.T_Ed - (fitted.N - above.fitted.N) / (2 * values["n"]), 0.0)
    work.worked("What is left to hold down", "T_f = max(T_a - (N - N_a) / (2 * n), 0)", T, "kN", **values)
    F_Rd_h = fitted.F_Rd_h
    return ratio(work, ("T_f", T), ("F_Rd_h", F_Rd_h) if F_Rd_h else (str(NO_STRENGTH), NO_STRENGTH), "kN")


def _yields(design: Design, role: str) -> bool:
    spared = {"bracket": design.hierarchy.brackets_protected, "screw": not design.rules.segmented}
    return design.rules.dissipative and not spared.get(role)


def steel_force(wall: LoadedWall, role: str) -> float:
    """On the steel of one connector [kN]: the overstrength of its nails if they yield, or else its share."""
    if (found := wall.found(role)) is not None:
        return found
    fitted, design, work, own = wall.fitted, wall.design, wall.work, wall.wall
    if _yields(design, role):
        F_Rd = fitted.strength(role, fitted.from_sheets[role].action, "F_Rd", dissipates=True)
        if design.rules.unfactored_on_steel:
            values = {"gamma_M": design.rules.partial_factor(dissipates=True), "F_Rd": F_Rd}
            F_Rd = work.derive("Without its partial factor", "F_Rd = gamma_M * F_Rd", "kN", **values)
        what = "Force on its steel, as its fasteners yield"
        return design.procedure.protected(design, work, what, "F_p", ("F_Rd", F_Rd), ("F_G", 0.0), 1.0)
    if role == "hold_down":
        (symbol, total), n = ("T_Ed", wall.T_Ed), own.hold_downs
    else:
        (symbol, total), n = (
            (wall.V_s, own.brackets) if role == "bracket" else (("V_j", wall.V_j), own.screws)
        )
    return work.worked("Force on one", f"F_p = {symbol} / n", total / n, "kN", n=n, **{symbol: total})


def anchor_force(wall: LoadedWall, role: str) -> float | None:
    """On the anchor or rod of one "hold_down" or "bracket" [kN]; None if no data sheet gives it one."""
    part = wall.fitted.from_sheets.get(role)
    if part is None or not _is_anchored(part):
        return None
    F_p, k_t = steel_force(wall, role), part.k_t or 1.0
    return wall.work.worked("Force on its anchor", "F_a = k_t * F_p", k_t * F_p, "kN", k_t=k_t, F_p=F_p)


def _is_anchored(part: Connector) -> bool:
    return part.fixes_to == CONCRETE or bool(part.F_Rd_anchor) or part.pieces == 2


def _steel(wall: LoadedWall, role: str, part: Connector) -> Comparison:
    assert part.F_Rk_steel
    F_p, values = steel_force(wall, role), {"F_Rk_s": part.F_Rk_steel, "gamma_M2": GAMMA_M2}
    what, text = ("Strength of the steel of {}", part.name), "F_Rd_st = F_Rk_s / gamma_M2"
    F_Rd = wall.work.worked(what, text, part.F_Rk_steel / GAMMA_M2, "kN", **values)
    return _named(ratio(wall.work, ("F_p", F_p), ("F_Rd_st", F_Rd), "kN"), f"The steel of {part.name}")


def _anchor(wall: LoadedWall, role: str, part: Connector) -> Comparison:
    assert part.F_Rd_anchor
    F_a = anchor_force(wall, role) or 0.0
    wall.work.given(
        ("Design strength of the anchor of {}", part.name), "F_Rd_a", part.F_Rd_anchor, "kN", "Input"
    )
    return _named(
        ratio(wall.work, ("F_a", F_a), ("F_Rd_a", part.F_Rd_anchor), "kN"), f"The anchor of {part.name}"
    )


def _named(found: Comparison, what: str) -> Comparison:
    return found._replace(remark=f"{what} is too weak.") if found.utilisation > PASS_LIMIT else found


def share_is_borne(wall: LoadedWall, role: str) -> bool:
    """Whether a connector's steel and anchor bear its share, where more connectors would lessen that."""
    part = wall.fitted.from_sheets.get(role)
    if part is None or _yields(wall.design, role):
        return True
    known = (_steel, part.F_Rk_steel), (_anchor, _is_anchored(part) and part.F_Rd_anchor)
    return all(compare(wall, role, part).utilisation <= PASS_LIMIT for compare, given in known if given)


def _of_each(
    key: str,
    title: str,
    source: str,
    concerns: Callable[[str, Connector], bool],
    compare: Callable[[LoadedWall, str, Connector], Comparison],
    strength: str,
    label: str,
    change: str,
) -> None:
    """Declare a check of each connector that it concerns. It needs `strength`, the input `label`."""

    def parts(wall: LoadedWall) -> list[tuple[str, Connector]]:
        return [pair for pair in wall.fitted.from_sheets.items() if concerns(*pair)]

    def known(wall: LoadedWall) -> list[tuple[str, Connector]]:
        return [pair for pair in parts(wall) if getattr(pair[1], strength)]

    def lacks(wall: LoadedWall) -> str:
        """One that is known to fail fails the check, whatever is unknown of the others."""
        if all(getattr(part, strength) for _, part in parts(wall)):
            return ""
        return f"no {label}" * all(compare(wall, *pair).utilisation <= PASS_LIMIT for pair in known(wall))

    def stronger(wall: LoadedWall, found: Comparison) -> str:
        _, part = max(known(wall), key=lambda pair: compare(wall, *pair).utilisation)
        least = rounded_up(getattr(part, strength) * found.utilisation)
        return f"{label} of {least} kN or more for {part.name}: {change}"

    @wall_check(
        key, title, source, applies=parts, lacks=lacks, wind=True, remedy=Remedy(change, (), stronger)
    )
    def worst(wall: LoadedWall) -> Comparison:
        plain = wall.traced(UNRECORDED) if wall.work.recording else wall
        found, pair = max(
            ((compare(plain, *one), one) for one in known(wall)), key=lambda x: x[0].utilisation
        )
        return compare(wall, *pair) if wall.work.recording else found


_of_each(
    "steel",
    "Steel of the connectors",
    "A protected part: where the fasteners yield, it takes their overstrength by Eq. 2.5, and no count "
    f"mends it. gamma_M2 = {GAMMA_M2} is that of EN 1993-1-8, known second-hand.",
    lambda role, part: role != "screw" or part.F_Rk_steel is not None,
    _steel,
    "F_Rk_steel",
    "R_k steel",
    "a connector with stronger steel",
)
_of_each(
    "anchors",
    "Anchors and rods",
    "A protected part: k_t times the force on the connector's steel, against the design strength entered.",
    lambda role, part: _is_anchored(part),
    _anchor,
    "F_Rd_anchor",
    "Anchor R_d",
    "a stronger anchor or rod",
)
