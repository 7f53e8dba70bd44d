"""Making every check of a building. Whatever shows or uses a check reads it from here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from clt_xl.building.analysis import Analysis, analyse
from clt_xl.building.checks import (  # noqa: F401  (They declare their rules.)
    anchors,
    floors,
    panels,
)
from clt_xl.building.checks.building import BUILDING_RULES, DIRECTION_RULES
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import Direction, LoadedWall, Whole
from clt_xl.building.checks.rule import Comparison, Part, Rule
from clt_xl.building.checks.walls import DETAILING_RULES, WALL_RULES
from clt_xl.building.checks.wind import NO_WIND, PREFIX, floors_under_wind, under_wind
from clt_xl.building.model import DIRECTIONS, Building, Wall
from clt_xl.codes.check import Check, Omission, printed
from clt_xl.errors import fold
from clt_xl.working import Step, Working

_TIE = 1e-9
"""Equal walls differ by rounding. The first of them is named."""


def key_in(rule: Rule[Direction], axis: str) -> str:
    """The key of a direction's check."""
    return f"{rule.key}_{axis}"


class Listed(NamedTuple):
    """A row of the list of checks. `axis` is empty but for a check of one direction."""

    key: str
    title: str
    rule: Rule[Any]
    axis: str = ""


# Every rule is declared by now. As members of those lists, these reach sizing and the sheets unasked.
WALL_RULES.extend([under_wind(rule) for rule in WALL_RULES if rule.wind])
BUILDING_RULES.extend([floors_under_wind(rule) for rule in BUILDING_RULES if rule.wind])

CHECKS = (
    *(Listed(rule.key, rule.title, rule) for rule in WALL_RULES),
    *(
        Listed(key_in(rule, x), f"{rule.title} in {x}", rule, x)
        for rule in DIRECTION_RULES
        for x in DIRECTIONS
    ),
    *(Listed(rule.key, rule.title, rule) for rule in DETAILING_RULES),
    *(Listed(rule.key, rule.title, rule) for rule in BUILDING_RULES),
)


def compared(rules: Sequence[Rule[Part]], part: Part) -> dict[str, Comparison]:
    """What each of these rules that can be made on a part finds, by its key."""
    return {
        rule.key: rule.compare(part)
        for rule in rules
        if rule.applies(part) and not (rule.lacks and rule.lacks(part))
    }


class CheckedWall(NamedTuple):
    """A wall, with what each of its checks has found."""

    loaded: LoadedWall
    found: Mapping[str, Comparison]

    @property
    def wall(self) -> Wall:
        return self.loaded.wall

    @property
    def wind(self) -> LoadedWall | None:
        """The wall under wind with the least gravity. `loaded.in_wind` has every combination."""
        return next(iter(self.loaded.in_wind), None)

    @property
    def utilisations(self) -> dict[str, float]:
        return {key: comparison.utilisation for key, comparison in self.found.items()}


@dataclass(frozen=True)
class Assessment:
    """A building, with its linear checks made.

    Attributes:
        walls: Those along the directions that are analysed, in the building's order.
    """

    building: Building
    analysis: Analysis
    walls: tuple[CheckedWall, ...]
    directions: Mapping[str, Direction]

    @property
    def omegas(self) -> dict[str, list[float]]:
        """The overstrength ratio of each storey, by direction."""
        return {axis: direction.omegas for axis, direction in self.directions.items()}

    @cached_property
    def whole(self) -> Whole:
        return Whole(self.building, self.analysis, directions=tuple(self.directions.values()))

    @cached_property
    def worst(self) -> dict[str, tuple[Any, Comparison]]:
        """For each check that is made, the part on which it is worst, and what it finds there."""
        worst: dict[str, tuple[Any, Comparison]] = {}
        for loaded, found in self.walls:
            for key, comparison in found.items():
                if key not in worst or comparison.utilisation > worst[key][1].utilisation + _TIE:
                    worst[key] = loaded, comparison
        for axis, direction in self.directions.items():
            worst |= {
                f"{k}_{axis}": (direction, one) for k, one in compared(DIRECTION_RULES, direction).items()
            }
        whole = self.whole
        return worst | {key: (whole, one) for key, one in compared(BUILDING_RULES, whole).items()}

    def _check(self, listed: Listed) -> Check:
        part, (utilisation, demand, capacity, unit, where, remark, is_condition) = self.worst[listed.key]
        if isinstance(part, LoadedWall):
            where = part.wall.where if utilisation else "all walls"
        rule = f"{remark} {listed.rule.source(self.building.design)}".lstrip()
        figures = utilisation, listed.key, demand, capacity, unit
        return Check(listed.title, where or "building", *figures, rule, is_condition)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Those that apply, each at its worst place, in the order of `CHECKS`."""
        return tuple(self._check(listed) for listed in CHECKS if listed.key in self.worst)

    @property
    def governing(self) -> Check:
        """The check with the highest utilisation."""
        return max(self.checks, key=lambda check: round(check.utilisation, 9))

    @property
    def governing_action(self) -> str:
        """A sentence on whether wind or the earthquake governs; empty without wind."""
        if not self.building.wind:
            return ""
        neither = {rule.key for rule in DETAILING_RULES}
        neither |= {rule.key for rule in BUILDING_RULES if not (rule.wind or rule.key.startswith(PREFIX))}
        earthquake, wind = (
            max(c.utilisation for c in self.checks if c.key not in neither and c.key.startswith(PREFIX) == of)
            for of in (False, True)
        )
        if wind > earthquake:
            return f"Wind governs, with {printed(wind)} against the earthquake's {printed(earthquake)}."
        return f"The earthquake governs, with {printed(earthquake)} against the wind's {printed(wind)}."

    @property
    def passed(self) -> bool:
        """Whether every check that was made passes. `not_checked` says what that leaves open."""
        return all(check.passed for check in self.checks)

    def _omissions(self) -> Iterator[Omission]:
        for axis in DIRECTIONS:
            if axis not in self.directions:
                yield Omission(f"Direction {axis}", "it is not analysed")
        if self.building.cores:
            yield Omission("Strength of the concrete cores", "design them for the forces given")
        on_walls: list[tuple[Rule[Any], list[Any]]] = [
            *((rule, [one.loaded for one in self.walls]) for rule in WALL_RULES),
            *((rule, [one.loaded.fitted for one in self.walls]) for rule in DETAILING_RULES),
        ]
        for rule, parts in on_walls:
            if reasons := [
                why for part in parts if rule.lacks and rule.applies(part) and (why := rule.lacks(part))
            ]:
                yield Omission(rule.title, f"{reasons[0]} on {len(reasons)} of {len(parts)} wall rows")
        whole = self.whole
        for rule in BUILDING_RULES:
            if rule.lacks and rule.applies(whole) and (why := rule.lacks(whole)):
                yield Omission(rule.title, why)
        if not self.building.wind:
            yield NO_WIND
        if (code := self.building.design.code).not_covered:
            yield Omission(f"Other clauses of {code.name}", "the report lists them")

    @cached_property
    def not_checked(self) -> tuple[Omission, ...]:
        """The linear checks that apply, but could not be made everywhere."""
        return tuple(self._omissions())

    def steps(self, key: str, wall: LoadedWall | None = None) -> list[Step]:
        """The working of a check: at its worst place, or on this wall."""
        rule, work = next(listed.rule for listed in CHECKS if listed.key == key), Working()
        work.citing(self.building.design.code.cite)
        part = (wall or self.worst[key][0]).traced(work)
        rule.compare(part.fitted if rule in DETAILING_RULES else part)
        return work.steps


Detailed = dict[Wall, tuple[FittedWall, dict[str, Comparison]]]
"""What does not depend on the earthquake, for each wall."""


def assess(building: Building, known: Detailed | None = None) -> Assessment:
    """Analyse a building and make its linear checks.

    Args:
        known: Spares the work on walls that have been seen, among buildings that differ in their walls'
            connectors alone. It is added to.

    Raises:
        CltError: The building cannot stand, or a period lies beyond the spectrum.
    """
    analysis, known = analyse(building), {} if known is None else known
    members: dict[str, list[list[Any]]] = {
        axis: [[] for _ in building.storeys] for axis in building.directions
    }
    directions = {axis: Direction(building, analysis, axis, members[axis]) for axis in members}
    listed = []
    for wall in building.walls:
        if wall.direction in directions:
            demand = analysis.walls[fold(wall.name), wall.storey]
            if (detailed := known.get(wall)) is None:
                fitted = FittedWall(building, wall, demand.N)
                detailed = known[wall] = fitted, compared(DETAILING_RULES, fitted)
            members[wall.direction][wall.storey - 1].append((detailed[0], demand))
            listed.append((LoadedWall(detailed[0], demand, directions[wall.direction]), detailed[1]))
    walls = tuple(CheckedWall(loaded, compared(WALL_RULES, loaded) | found) for loaded, found in listed)
    return Assessment(building, analysis, walls, directions)
