"""The checks of each direction, and of the building as a whole."""

import math
from itertools import pairwise

from clt_xl.building.checks.parts import Direction, Whole
from clt_xl.building.checks.rule import Comparison, Remedy, Rule, condition, declarer, ratio
from clt_xl.building.model import Building
from clt_xl.codes.detailing import MATERIAL_MINIMA
from clt_xl.walls.panel import parse_layup
from clt_xl.working import UNRECORDED, Working

DIRECTION_RULES: list[Rule[Direction]] = []
BUILDING_RULES: list[Rule[Whole]] = []
direction_check, building_check = declarer(DIRECTION_RULES), declarer(BUILDING_RULES)

_AT_THE_LIMIT = 1.001
_MODAL: Remedy[Whole] = Remedy("the modal method, on the Analysis sheet")


def _stiffer(direction: Direction, found: Comparison) -> str:
    """A wall's rocking turns every storey above it, so those below count too."""
    below = " and below" * (found.where != "storey 1")
    return (
        f"walls along {direction.axis} that are about {math.ceil(100 * found.utilisation) - 100} % stiffer "
        f"in {found.where}{below}: more hold-downs and brackets, or longer walls"
    )


_STIFFER = Remedy("stiffer walls: more hold-downs and brackets, or longer walls", exact=_stiffer)


@direction_check(
    "overstrength",
    "Storey overstrength",
    "2020, DC2 and DC3: the least storey ratio, Omega_d, is 1 or more. Eq. 2.6.",
    applies=lambda direction: direction.design.hierarchy.by_storey,
    remedy=Remedy(
        "more connectors in the weakest storey", exact=lambda direction, found: direction.strengthening()
    ),
)
def overstrength(direction: Direction) -> Comparison:
    storey = direction.weakest
    least = direction.omega(storey, "Omega_d")
    return ratio(direction.work, ("1", 1.0), ("Omega_d", least), where=f"storey {storey}")


@direction_check(
    "spread",
    "Spread of storey ratios",
    lambda design: design.procedure.spread_source,
    applies=lambda direction: (
        direction.design.hierarchy.spread_limit or direction.design.hierarchy.step_limits
    ),
    remedy=Remedy(
        "more connectors in the weakest storey, or fewer in the strongest",
        exact=lambda direction, found: direction.design.procedure.mend_spread(direction),
    ),
)
def spread(direction: Direction) -> Comparison:
    return direction.design.procedure.check_spread(direction)


@direction_check(
    "drift",
    "Drift",
    "nu q d_e / h at the worse edge of the floor. EN 1998-1:2004, 4.4.3.2.",
    remedy=_STIFFER,
)
def drift(direction: Direction) -> Comparison:
    storey, limit = int(direction.limited_drifts.argmax()) + 1, 100 * direction.design.drift_limit
    found, state = direction.drift(storey), direction.design.code.damage_state(direction.building.spectrum)
    if state and state.share != 1:
        what, values = f"The limit at {state.name}", {"s": state.share, "r_lim": limit}
        limit = direction.work.derive(what, "r_max = s * r_lim", "%", state.source, **values)
    return ratio(direction.work, ("r", found), ("r_max", limit), "%", f"storey {storey}")


@direction_check(
    "SD_drift",
    "Drift at SD",
    "2020, where chosen: q d_e / h at the worse edge, against the limit that Rinaldi (2021) proposes in "
    "Table 5.36. It is no limit of the draft.",
    applies=lambda direction: direction.design.rules.SD_drift,
    remedy=_STIFFER,
)
def drift_at_SD(direction: Direction) -> Comparison:
    storey, limit = int(direction.response.drifts.argmax()) + 1, direction.design.rules.SD_drift or 0.0
    reduced = {"r": direction.drift(storey), "nu": direction.design.nu}
    found = direction.work.derive("Without the reduction", "r_SD = r / nu", "%", **reduced)
    return ratio(direction.work, ("r_SD", found), ("r_max", 100 * limit), "%", f"storey {storey}")


@direction_check(
    "second_order",
    "Second-order effects",
    "EN 1998-1:2004, Eq. 4.28. Above 0.1 the actions are raised by 1 / (1 - theta).",
    remedy=_STIFFER,
)
def second_order(direction: Direction) -> Comparison:
    storey, limit = int(direction.response.theta.argmax()) + 1, direction.design.code.theta_limit
    theta = direction.theta(storey)
    return ratio(direction.work, ("theta", theta), ("theta_max", limit), where=f"storey {storey}")


def _greatest_step(direction: Direction) -> int:
    """The lower of the two storeys."""
    steps = [max(pair) / min(pair) for pair in pairwise(direction.omegas)]
    return steps.index(max(steps)) + 1


def _smaller_step(direction: Direction, found: Comparison) -> str:
    lower = _greatest_step(direction)
    return direction.evening(*sorted((lower, lower + 1), key=lambda storey: direction.omegas[storey - 1]))


@direction_check(
    "ratio_steps",
    "Steps between storey ratios",
    "NTC 2018 alone: in a regular building, a storey's overstrength ratio is near that of the next.",
    applies=lambda direction: (
        direction.design.code.regularity.ratio_step
        and len(direction.members) > 1
        and not direction.analysis.elevation_fault
    ),
    remedy=Remedy("connectors that change less from storey to storey", exact=_smaller_step),
)
def ratio_steps(direction: Direction) -> Comparison:
    storey, limit = _greatest_step(direction), direction.design.code.regularity.ratio_step or 0.0
    pair = {"Omega_a": direction.omega(storey, "Omega_a"), "Omega_b": direction.omega(storey + 1, "Omega_b")}
    step = direction.work.derive("Step", "s = max(Omega_a / Omega_b, Omega_b / Omega_a)", **pair)
    return ratio(direction.work, ("s", step), ("s_max", limit), where=f"storeys {storey} and {storey + 1}")


def site_comparison(building: Building, work: Working = UNRECORDED) -> Comparison:
    """The plateau must stay below the limit, so it fails there too."""
    limit = building.design.rules.Sa_limit or 0.0
    plateau = work.given("Plateau of the elastic spectrum", "S_max", building.spectrum.plateau, "m/s2")
    if plateau != limit:
        return ratio(work, ("S_max", plateau), ("S_lim", limit), "m/s2", "site")
    used = work.given("Utilisation: the plateau is at the limit, and must be below it", "U", _AT_THE_LIMIT)
    return Comparison(used, plateau, limit, "m/s2", "site")


@building_check(
    "site",
    "DC1 limit",
    "2020, DC1: the plateau of the elastic spectrum stays below the limit.",
    applies=lambda whole: whole.design.rules.Sa_limit,
    remedy=Remedy("a dissipative class, DC2 or DC3"),
)
def site(whole: Whole) -> Comparison:
    return site_comparison(whole.building, whole.work)


@building_check(
    "floor_thickness",
    "Floor thickness",
    "2018: a CLT floor or roof is at least 18 mm thick. Follesa et al. (2018), section 3.2.",
    applies=lambda whole: (
        whole.design.rules.least_thickness and any(storey.floor_layup for storey in whole.building.storeys)
    ),
    remedy=Remedy("a thicker floor", exact=lambda whole, found: f"a floor of {found.demand:g} mm or more"),
)
def floor_thickness(whole: Whole) -> Comparison:
    floors = (storey for storey in whole.building.storeys if storey.floor_layup)
    t, number = min((parse_layup(floor.floor_layup or "").t, floor.number) for floor in floors)
    least = MATERIAL_MINIMA["CLT floor"].thickness
    whole.work.given("The thinnest floor", "t", t, "mm", "Input")
    found = condition(whole.work, f"{t:g} is below {least:g}" if t < least else None)
    return found._replace(demand=least, capacity=t, unit="mm", where=f"floor {number}")


@building_check(
    "period",
    "Range of the lateral force method",
    "T1 is at most 4 T_C and 2 s. EN 1998-1:2004, Eq. 4.4.",
    applies=lambda whole: not whole.building.method.modal,
    remedy=_MODAL,
)
def period_range(whole: Whole) -> Comparison:
    longest = max(response.T1 for response in whole.analysis.responses.values())
    whole.work.given("The longest period used", "T1", longest, "s")
    limit = whole.design.code.period_limit(whole.building.spectrum, whole.work)
    return ratio(whole.work, ("T1", longest), ("T_max", limit), "s")


@building_check(
    "elevation",
    "Regularity in elevation",
    "The lateral force method needs it; the modal method does not.",
    applies=lambda whole: not whole.building.method.modal,
    remedy=_MODAL,
)
def elevation(whole: Whole) -> Comparison:
    return condition(whole.work, whole.analysis.elevation_fault)


@building_check(
    "plan",
    "Regularity in plan",
    "Plane models with a torsion factor need it.",
    applies=lambda whole: whole.building.method.torsion_factor is not None,
    lacks=lambda whole: "one direction alone is analysed" * (not whole.analysis.plan),
    remedy=Remedy("torsion from the plan: clear the torsion factor on the Analysis sheet"),
)
def plan(whole: Whole) -> Comparison:
    return condition(whole.work, whole.analysis.plan_fault)
