"""The checks of one wall in one storey. Equation numbers without an author are those of Rinaldi (2021)."""

import math

from clt_xl.building.anchorage import CLOSEST, base_of, end_gap, pitch
from clt_xl.building.checks import strengths
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.rule import (
    Comparison,
    Remedy,
    Rule,
    condition,
    declarer,
    ratio,
    rounded_up,
    spacing,
)
from clt_xl.building.checks.zones import check_ductility, more_ductile, unproved
from clt_xl.codes.capacity import PANEL_LENGTH_LIMITS
from clt_xl.connections.catalogue import SHEAR, TENSION, Connector
from clt_xl.units import MM_PER_M

WALL_RULES: list[Rule[LoadedWall]] = []
DETAILING_RULES: list[Rule[FittedWall]] = []
"""Those on which the seismic action has no bearing."""

wall_check, detailing_check = declarer(WALL_RULES), declarer(DETAILING_RULES)

END_ZONE = 0.25
"""The share of the end panel's length in which hold-downs stand."""


@wall_check(
    "sliding",
    "Sliding",
    "Shear against the brackets alone, without friction. Protected brackets take the demand of Eq. 2.5.",
    column="Sliding",
    wind=True,
    remedy=Remedy("more or stronger brackets", ("brackets",)),
)
def sliding(wall: LoadedWall) -> Comparison:
    return ratio(wall.work, wall.V_s, ("V_Rd", wall.fitted.V_Rd), "kN")


@wall_check(
    "rocking",
    "Rocking",
    "Overturning moment, with the storeys above, against hold-downs, gravity and dissipative joints. "
    "Rinaldi (2021), Eq. 2.8, on the lever arm that is chosen.",
    column="Rocking",
    wind=True,
    remedy=Remedy("more or stronger hold-downs, or a longer wall", ("hold_downs", "screws")),
)
def rocking(wall: LoadedWall) -> Comparison:
    return ratio(wall.work, ("M_Ed", wall.M_Ed), ("M_Rd", wall.fitted.M_Rd), "kNm")


@wall_check(
    "coupling",
    "Coupled-panel condition",
    lambda design: design.procedure.coupling_source,
    applies=lambda wall: wall.fitted.is_segmented and wall.design.hierarchy.coupled,
    column="Coupled",
    remedy=Remedy(
        "fewer screws in the joints, or hold-downs that are stronger for their stiffness",
        ("hold_downs",),
        lambda wall, found: wall.design.procedure.mend_coupling(wall),
    ),
)
def coupling(wall: LoadedWall) -> Comparison:
    return wall.design.procedure.check_coupling(wall)


@wall_check(
    "joints",
    "Protected vertical joints",
    "Below DC3 and DCH, a wall of several panels rocks as one, and its joints stay elastic. Eq. 2.5.",
    applies=lambda wall: wall.fitted.has_protected_joints,
    column="Joint",
    wind=True,
    remedy=Remedy("more or stronger screws in the joints, or fewer panels", ("screws",)),
)
def joints(wall: LoadedWall) -> Comparison:
    return ratio(wall.work, ("V_j", wall.V_j), ("V_Rd_j", wall.fitted.V_Rd_j), "kN")


def _stronger_protected_part(wall: LoadedWall, found: Comparison) -> str:
    # Under wind the wall holds a strength that is scaled to the wind's factors, not the one that was typed.
    building, own = wall.fitted.building, wall.direction.loaded[wall.wall.key].wall
    if own.protected_strength is not None:
        least = rounded_up(own.protected_strength * found.utilisation)
        return f"a panel and a floor joint with a Protected F_Rd of {least} kN or more"
    if own.length * strengths.panel_shear(building, own.layup or "", wall.work) < wall.V_p:
        return "a lay-up that is stronger in shear"
    widest = spacing(
        own.length / math.ceil(wall.V_p / strengths.fastener(building, building.floor_joints.to_wall))
    )
    return widest and f"a spacing of {widest} or less in the floor's joint to the walls"


@wall_check(
    "protected",
    "Protected panels and floor joints",
    "Demand of Eq. 2.5, against the Protected F_Rd that you enter, or else the weaker of the lay-up in shear "
    "and the floor joint entered under Panels. The Walls sheet gives the demand on all.",
    lacks=lambda wall: strengths.protected_lacks(wall.fitted.building, wall.wall),
    column="Protected",
    wind=True,
    remedy=Remedy("a stronger panel or floor joint", exact=_stronger_protected_part),
)
def protected(wall: LoadedWall) -> Comparison:
    demand, strength = wall.V_p, strengths.protected_strength(wall.fitted.building, wall.wall, wall.work)
    return ratio(wall.work, ("V_p", demand), ("F_Rd_p", strength), "kN")


def _at_least(wall: FittedWall, what: str, symbol: str, has: float, least: float, unit: str) -> Comparison:
    """A condition on a count or a size, whose ratio to its limit says nothing of a reserve."""
    wall.work.given(what, symbol, has, unit, "Input")
    fault = f"{has:g} is below {least:g}" if has < least else None
    return condition(wall.work, fault)._replace(demand=least, capacity=has, unit=unit)


@detailing_check(
    "segmented",
    "Segmented walls",
    "DC3 and DCH: every wall has two panels or more.",
    applies=lambda wall: wall.design.rules.segmented,
    remedy=Remedy("two panels or more, with screws in their joints"),
)
def segmented(wall: FittedWall) -> Comparison:
    return _at_least(wall, "Panels", "n_p", wall.wall.panels, 2, "panels")


def _panels(wall: FittedWall, count: int) -> str:
    return f"{count} panels in place of {wall.wall.panels}" * (count > 1)


@detailing_check(
    "longest_panel",
    "Panel proportions, longest",
    "2020, DC3: a panel is no longer than the storey is high.",
    applies=lambda wall: wall.design.rules.coupled,
    remedy=Remedy(
        "more panels",
        exact=lambda wall, found: _panels(wall, math.ceil(wall.wall.panels * found.utilisation - 1e-9)),
    ),
)
def longest_panel(wall: FittedWall) -> Comparison:
    return ratio(wall.work, ("r", wall.proportion), ("r_max", PANEL_LENGTH_LIMITS[1]))


@detailing_check(
    "shortest_panel",
    "Panel proportions, shortest",
    "2020, DC3: a panel is at least a quarter as long as the storey is high.",
    applies=lambda wall: wall.design.rules.coupled,
    remedy=Remedy(
        "fewer panels, or a longer wall",
        exact=lambda wall, found: _panels(wall, math.floor(wall.wall.panels / found.utilisation + 1e-9)),
    ),
)
def shortest_panel(wall: FittedWall) -> Comparison:
    return ratio(wall.work, ("r_min", PANEL_LENGTH_LIMITS[0]), ("r", wall.proportion))


_UNTESTED = "a data sheet without a tested ductility"
_JOINT = (("screw", SHEAR, "mu"),)


@detailing_check(
    "anchor_ductility",
    "Ductility of anchors",
    "d_u / d_y of hold-downs and of dissipative brackets, against the least that the class asks. In 2018, "
    "Nail d or Hinges can take its place.",
    applies=lambda wall: wall.design.rules.mu_anchor,
    lacks=lambda wall: _UNTESTED * unproved(wall, wall.yielding_anchors, wall.design.rules.mu_anchor),
    remedy=Remedy(
        "more ductile hold-downs and brackets, or a lower class",
        exact=lambda wall, found: more_ductile(wall, wall.yielding_anchors, found),
    ),
)
def anchor_ductility(wall: FittedWall) -> Comparison:
    return check_ductility(wall, wall.yielding_anchors, wall.design.rules.mu_anchor or 0.0)


@detailing_check(
    "screw_ductility",
    "Ductility of joint screws",
    "DC3 and DCH: d_u / d_y of the screws. In DC3 the draft's 3.5 holds up to q = 2.55, and a higher q needs "
    "5.5. Rinaldi (2021), Table 5.19.",
    applies=lambda wall: wall.design.rules.mu_joint and wall.wall.panels > 1,
    lacks=lambda wall: _UNTESTED * unproved(wall, _JOINT, wall.design.rules.mu_joint),
    remedy=Remedy(
        "more ductile screws, or a lower q",
        exact=lambda wall, found: more_ductile(wall, _JOINT, found),
    ),
)
def screw_ductility(wall: FittedWall) -> Comparison:
    return check_ductility(wall, _JOINT, wall.design.rules.mu_joint or 0.0)


@detailing_check(
    "end_anchors",
    "End anchors",
    "A dissipative wall has a hold-down at each end, even where gravity holds it down. Follesa et al. "
    "(2018); Rinaldi (2021), section 2.3.4.",
    applies=lambda wall: wall.design.rules.dissipative,
    remedy=Remedy("1 hold-down at each end"),
)
def end_anchors(wall: FittedWall) -> Comparison:
    return _at_least(wall, "Hold-downs at each end", "n_h", wall.wall.hold_downs, 1, "pieces")


@detailing_check(
    "thickness",
    "Wall thickness",
    "2018: a CLT wall is at least 60 mm thick. Follesa et al. (2018), section 3.2.",
    applies=lambda wall: wall.design.rules.least_thickness,
    remedy=Remedy("a thicker wall", exact=lambda wall, found: f"a wall of {found.demand:g} mm or more"),
)
def thickness(wall: FittedWall) -> Comparison:
    least = wall.design.rules.least_thickness or 0.0
    return _at_least(wall, "Thickness", "t", wall.wall.thickness, least, "mm")


def room(wall: FittedWall) -> dict[str, int]:
    """The most hold-downs at one end, brackets along the wall and screws in a joint, in two rows each.

    The brackets have what the wall's own hold-downs leave.
    """
    own, building = wall.wall, wall.building

    def fit(length: float, each: float) -> int:
        return max(math.floor(length / each + 1e-9), 0)

    hold_down = wall.connector("hold_down", TENSION) if own.hold_downs else None
    each = pitch(hold_down) if hold_down else CLOSEST["hold-downs"] / MM_PER_M
    # Without a width, the first hold-down is a point at the edge.
    zone = END_ZONE * own.length / own.panels - end_gap(building, each)
    in_row = fit(zone, each) + (not (hold_down and hold_down.width))
    faces = own.hold_downs // 2, own.hold_downs - own.hold_downs // 2
    bracket = pitch(building.connector(own.bracket, SHEAR))
    screw = pitch(wall.connector("screw", SHEAR)) if own.panels > 1 else 0.0
    return {
        "hold-downs": 2 * max(in_row, 1),
        "brackets": sum(fit(own.length - 2 * count * each, bracket) for count in faces),
        "screws": 2 * fit(wall.h, max(screw, CLOSEST["screws"] / MM_PER_M)),
    }


def _tightest(wall: FittedWall) -> tuple[str, int, int]:
    """The kind of connector that comes nearest to its limit, how many fit, and how many there are."""
    counts = wall.wall.hold_downs, wall.wall.brackets, wall.wall.screws * (wall.wall.panels > 1)
    each = [(*pair, count) for pair, count in zip(room(wall).items(), counts, strict=True)]
    # Too many hold-downs take the brackets' room too, but are the ones to name.
    over = [one for one in each if one[2] > one[1]]
    return over[0] if over else max(each, key=lambda one: one[2] / one[1])


def _fewer(wall: FittedWall, found: Comparison) -> str:
    kind, most, count = _tightest(wall)
    return f"{most} {kind} in place of {count}, of a stronger type if need be" * bool(most)


@detailing_check(
    "room",
    "Room for the connectors",
    "On both faces: hold-downs {:g} mm apart within a quarter of the end panel, brackets {:g} mm and screws "
    "{:g} mm apart, or at their widths. A limit of clt_xl; keep to the maker's spacings too.".format(
        *CLOSEST.values()
    ),
    remedy=Remedy("fewer and stronger connectors, or a longer wall", exact=_fewer),
)
def fitting(wall: FittedWall) -> Comparison:
    kind, most, count = _tightest(wall)
    wall.work.given(f"The {kind}, which come nearest to their limit", "n", count, "", "Input")
    wall.work.given("The most that fit", "n_max", most)
    fault = f"{count} {kind} where {most} fit" if count > most else None
    return condition(wall.work, fault)._replace(demand=count, capacity=most, unit="pieces")


def _made_for(wall: FittedWall) -> list[Connector]:
    """Its anchors whose base is declared."""
    anchors = [wall.connector("hold_down", TENSION)] if wall.wall.hold_downs else []
    return [part for part in (*anchors, wall.connector("bracket", SHEAR)) if part.fixes_to]


def _on_wrong_base(wall: FittedWall) -> list[Connector]:
    return [part for part in _made_for(wall) if part.fixes_to != base_of(wall.wall)]


def _for_its_base(wall: FittedWall, found: Comparison) -> str:
    names = " and ".join(part.name for part in _on_wrong_base(wall))
    return f"connectors that fix to {base_of(wall.wall)} in place of {names}"


@detailing_check(
    "base",
    "Right base",
    "A connector from a data sheet stands on what it is made for: concrete in storey 1, and timber above.",
    applies=_made_for,
    remedy=Remedy("connectors that are made for their base", exact=_for_its_base),
)
def right_base(wall: FittedWall) -> Comparison:
    base, wrong = base_of(wall.wall), next(iter(_on_wrong_base(wall)), None)
    return condition(wall.work, f"{wrong.name} fixes to {wrong.fixes_to}, not to {base}" if wrong else None)
