"""How many connectors a wall needs under its present forces, which other counts would move."""

import math
from dataclasses import replace

from clt_xl.building.checks.assessment import CheckedWall, compared
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.walls import WALL_RULES
from clt_xl.building.checks.wind import PREFIX
from clt_xl.codes.capacity import PASS_LIMIT

FORCES_MOVE = "A change of counts moves the forces; Size connectors settles that."

_DECIDED_BY = {
    "hold_downs": (("rocking", "hold_down_path"), 50),
    "brackets": (("sliding", "bracket_uplift"), 200),
    "screws": (("joints",), 500),
}
"""The keys of the checks that ask for each, under either action, and the most that are tried."""


def needed(checked: CheckedWall, count: str) -> int | None:
    """The fewest "hold_downs" at each end, or "brackets", of its own type; None if no number will do."""
    (keys, most), loaded, wall = _DECIDED_BY[count], checked.loaded, checked.wall
    rules = [rule for rule in WALL_RULES if rule.key.removeprefix(PREFIX) in keys]
    if count == "screws" and loaded.fitted.is_segmented:
        keys = ("rocking",)
        rules = [rule for rule in WALL_RULES if rule.key.removeprefix(PREFIX) in keys]
    building, has = loaded.fitted.building, getattr(wall, count)

    def passes(number: int) -> bool:
        found = checked.found
        if number != has:
            other = replace(wall, **{count: number})  # type: ignore[arg-type]
            fitted = FittedWall(building, other, loaded.demand.N)
            found = compared(rules, LoadedWall(fitted, loaded.demand, loaded.direction))
        return all(found[rule.key].utilisation <= PASS_LIMIT for rule in rules if rule.key in found)

    fewest = int(count != "hold_downs" or loaded.design.rules.dissipative or not loaded.demand.N)
    if count == "hold_downs" and wall.hold_down is None:
        return 0 if passes(0) and not fewest else None
    number = min(max(math.ceil(has * checked.found[keys[0]].utilisation), fewest), most)
    while number > fewest and passes(number - 1):
        number -= 1
    return next((n for n in range(number, most + 1) if passes(n)), None)
