"""How many connectors a wall needs under its present forces, which other counts would move."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from clt_xl.building.checks.anchors import share_is_borne
from clt_xl.building.checks.assessment import CheckedWall, compared
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.rule import Comparison, Rule
from clt_xl.building.checks.walls import WALL_RULES, coupling, joints, rocking
from clt_xl.building.checks.wind import PREFIX
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.errors import CltError

FORCES_MOVE = "A change of counts moves the forces; Size connectors settles that."

COUNTS = {"hold_downs": 50, "brackets": 200, "screws": 500}
"""The attributes of a wall that count its connectors, and the most that are tried."""
_FURTHEST_GUESS = 4.0


def with_count(loaded: LoadedWall, count: str, number: int) -> LoadedWall:
    """The wall with another number of one kind of connector, under the same forces."""
    if number == getattr(loaded.wall, count):
        return loaded
    change: dict[str, Any] = {count: number}
    fitted = FittedWall(loaded.fitted.building, replace(loaded.wall, **change), loaded.demand.N)
    return LoadedWall(fitted, loaded.demand, loaded.direction)


def _strength_rules(loaded: LoadedWall, count: str) -> list[Rule[LoadedWall]]:
    """Those that ask for more of a count, under either action. Screws add to rocking only if they yield."""
    passed_over = {coupling.key}
    if count == "screws":
        passed_over.add(joints.key if loaded.fitted.is_segmented else rocking.key)
    asking = (rule for rule in WALL_RULES if count in rule.remedy.counts)
    return [rule for rule in asking if rule.key.removeprefix(PREFIX) not in passed_over]


def _keeps_the_hierarchy(loaded: LoadedWall, count: str) -> bool:
    """As far as this count has a say in it: the editions ask for hold-downs, and Masroor for brackets."""
    if not coupling.applies(loaded):
        return True
    fitted = loaded.fitted
    if loaded.design.hierarchy.brackets_rock:
        used = fitted.coupling.uplift + (loaded.V_s[1] / fitted.V_Rd) ** 2 if count == "brackets" else 0.0
        return used <= PASS_LIMIT
    return count != "hold_downs" or fitted.coupling.utilisation <= PASS_LIMIT


def _unless_refused(passes: Callable[[int], bool]) -> Callable[[int], bool]:
    """A number that lies outside a method's range does not pass."""

    def tried(number: int) -> bool:
        try:
            return passes(number)
        except CltError:
            return False

    return tried


def _fewest(passes: Callable[[int], bool], guess: int, least: int, most: int) -> int | None:
    """It steps from a guess. More is not always better, as each further hold-down shortens the lever."""
    number = min(max(guess, least), most)
    while number > least and passes(number - 1):
        number -= 1
    return next((n for n in range(number, most + 1) if passes(n)), None)


def _needed(loaded: LoadedWall, found: Mapping[str, Comparison], count: str) -> int | None:
    rules, has, most = _strength_rules(loaded, count), getattr(loaded.wall, count), COUNTS[count]

    def highest(known: Mapping[str, Comparison]) -> float:
        return max((known[rule.key].utilisation for rule in rules if rule.key in known), default=0.0)

    @_unless_refused
    def keeps_hierarchy(number: int) -> bool:
        return _keeps_the_hierarchy(with_count(loaded, count, number), count)

    @_unless_refused
    def is_strong(number: int) -> bool:
        other = with_count(loaded, count, number)
        return highest(found if other is loaded else compared(rules, other)) <= PASS_LIMIT and all(
            share_is_borne(one, count.removesuffix("s")) for one in (other, *other.in_wind)
        )

    least = int(count != "hold_downs" or loaded.design.rules.dissipative or not loaded.demand.N)
    if count == "hold_downs" and loaded.wall.hold_down is None:
        return 0 if is_strong(0) and not least else None
    # Some checks leap where a strength runs out, and then say nothing of the count.
    guess = math.ceil(has * min(highest(found), _FURTHEST_GUESS))
    strong = _fewest(is_strong, guess, least, most)
    if strong is None or keeps_hierarchy(strong):
        return strong
    # Where no number keeps it, the fault is in the types, and the check of the hierarchy says so.
    more = range(strong + 1, min(int(_FURTHEST_GUESS * strong), most) + 1)
    number = next(filter(keeps_hierarchy, more), 0)
    return number if number and is_strong(number) else strong


def needed(checked: CheckedWall, count: str) -> int | None:
    """The fewest of one of the `COUNTS`, of the wall's own type; None if no number will do.

    Hold-downs and yielding screws share the rocking. The hold-downs are found first, and the screws are those
    that go with them, so that the two numbers hold together. Where a wall's own brackets set the demand on
    its protected joints, the screws allow for the brackets that it lacks.
    """
    loaded, found = checked
    if count == "screws" and loaded.wall.panels == 1:
        return 0
    if count == "screws" and loaded.fitted.is_segmented and (ends := needed(checked, "hold_downs")):
        loaded = with_count(loaded, "hold_downs", ends)
        found = compared(_strength_rules(loaded, count), loaded)
    elif count == "screws" and (brackets := needed(checked, "brackets") or 0) > loaded.wall.brackets:
        loaded = with_count(loaded, "brackets", brackets)
        found = compared(_strength_rules(loaded, count), loaded)
    return _needed(loaded, found, count)
