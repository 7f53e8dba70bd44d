"""The ductility of dissipative zones, which some editions accept from a detail as well as from a test."""

from collections.abc import Sequence

from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.rule import Comparison, condition, ratio
from clt_xl.connections.catalogue import SCREW, Connector
from clt_xl.walls.panel import parse_layup

Zone = tuple[str, str, str]
"""A connector's role on a wall, its action, and the symbol of its ductility."""


def _timber(wall: FittedWall, part: Connector) -> float:
    """The thinnest member that a connector joins [mm]: the wall, or the floor that it stands on."""
    number = wall.wall.storey
    floor = wall.building.storeys[number - 2].floor_layup if number > 1 and part.type != SCREW else None
    return min(wall.wall.thickness, parse_layup(floor).t) if floor else wall.wall.thickness


def _ductile_by_detail(wall: FittedWall, part: Connector) -> bool:
    """Never where its steel breaks before its fasteners yield."""
    if not (part.nail_d or part.hinges) or (part.F_Rk_steel or part.F_Rk) < part.F_Rk:
        return False
    code, rules, t = wall.design.code, wall.design.rules, _timber(wall, part)
    if part.nail_d and part.type != SCREW and code.ductile_by_detail(rules, t, part.nail_d, None):
        wall.work.derive(("{} is ductile by its dimensions", part.name), "r = t / d", t=t, d=part.nail_d)
        return True
    if part.hinges and code.ductile_by_detail(rules, t, None, part.hinges):
        wall.work.given(("{} is ductile by the hinges in its fasteners", part.name), "n_y", part.hinges)
        return True
    return False


def by_test(wall: FittedWall, zones: Sequence[Zone]) -> list[Zone]:
    """Those whose ductility only a test can show."""
    return [zone for zone in zones if not _ductile_by_detail(wall, wall.connector(*zone[:2]))]


def too_thick(wall: FittedWall, zones: Sequence[Zone]) -> str | None:
    """The fault of a zone whose dowels or bolts are thicker than its class allows."""
    largest = wall.design.rules.largest_d
    parts = (wall.connector(*zone[:2]) for zone in zones if largest)
    thick = next((part for part in parts if (part.nail_d or 0) > (largest or 0)), None)
    return f"the fasteners of {thick.name} are over {largest:g} mm thick" if thick else None


def unproved(wall: FittedWall, zones: Sequence[Zone], least: float) -> bool:
    """Whether nothing shows a zone's ductility. One known to fall short fails, whatever the others."""
    parts = [wall.connector(*zone[:2]) for zone in zones]
    if all(part.ductility_known for part in parts) or too_thick(wall, zones):
        return False
    parts = [wall.connector(*zone[:2]) for zone in by_test(wall, zones)]
    short = any(part.ductility_known and part.ductility < least for part in parts)
    return not short and not all(part.ductility_known for part in parts)


def check_ductility(wall: FittedWall, zones: Sequence[Zone], least: float) -> Comparison:
    """The least of the tested ductilities against `least`, where no detail takes their place."""
    if fault := too_thick(wall, zones):
        return condition(wall.work, fault)
    tested = [zone for zone in by_test(wall, zones) if wall.connector(*zone[:2]).ductility_known]
    if not (each := {zone[2]: wall.ductility(*zone) for zone in tested}):
        return condition(wall.work, None)
    if list(each) != ["mu"]:
        text = f"min({', '.join(each)})" if len(each) > 1 else next(iter(each))
        wall.work.worked("The least of those that yield", f"mu = {text}", min(each.values()), **each)
    return ratio(wall.work, ("mu_min", least), ("mu", min(each.values())))


def more_ductile(wall: FittedWall, zones: Sequence[Zone], found: Comparison) -> str:
    """The remedy of `check_ductility`."""
    if found.is_condition:
        return f"connectors whose fasteners are at most {wall.design.rules.largest_d:g} mm thick"
    least, parts = found.demand or 0.0, (wall.connector(*zone[:2]) for zone in by_test(wall, zones))
    names = dict.fromkeys(part.name for part in parts if part.ductility_known and part.ductility < least)
    return f"connectors with a ductility of {least:g} or more in place of {' and '.join(names)}"
