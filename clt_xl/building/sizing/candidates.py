"""The connectors that one wall may have, and the cheapest with which it passes under given actions.

Nothing here knows what a check says. Each is asked for its utilisation, and whichever count lowers that
is raised. So a new check of a wall needs no change to sizing.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from clt_xl.building.analysis import WallDemand
from clt_xl.building.anchorage import places
from clt_xl.building.checks import Check
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import Direction, LoadedWall
from clt_xl.building.checks.rule import Rule
from clt_xl.building.checks.walls import DETAILING_RULES, WALL_RULES
from clt_xl.building.model import Wall
from clt_xl.building.sizing.offers import NONE, Connectors, PriceList, Quantity, with_connectors
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.errors import CltError

_UNCHANGED = 1 - 1e-9

Utilisation = Callable[[Connectors], float]


class Actions(NamedTuple):
    """What the checks of a wall see of the building, held fixed while its connectors change."""

    demand: WallDemand
    direction: Direction


def changed(connectors: Connectors, kind: int, quantity: Quantity) -> Connectors:
    """With another quantity of one kind."""
    return (*connectors[:kind], quantity, *connectors[kind + 1 :])


def _with_number(connectors: Connectors, kind: int, number: int) -> Connectors:
    return changed(connectors, kind, Quantity(connectors[kind].name, number))


def _used(rule: Rule[Any], part: FittedWall | LoadedWall) -> float:
    try:
        made = rule.applies(part) and not (rule.lacks and rule.lacks(part))
        return rule.compare(part).utilisation if made else 0.0
    except CltError:  # Connectors that a method cannot take do not pass by it.
        return math.inf


class Candidates:
    """The allowed connectors of one wall in one storey, under the gravity force N [kN].

    Attributes:
        allowed: See `PriceList.allowed`.
        fewest: For each choice of types, the least numbers that are allowed.
        obstacles: The checks that no count could mend in the searches so far.
    """

    def __init__(self, prices: PriceList, wall: Wall, N: float) -> None:
        self.wall, self._N, self._building = wall, N, prices.building
        self.allowed = prices.allowed(wall)
        pieces = {
            name: places(prices.building, replace(wall, hold_down=name, hold_downs=int(bool(name))))
            for name in self.allowed[0]
        }
        any_hold_down = next(iter(pieces.values()))
        self.unit_costs = [
            {name: pieces.get(name, any_hold_down)[kind] * prices.prices[name] for name in numbers}
            for kind, numbers in enumerate(self.allowed)
        ]
        self.fewest: list[Connectors] = list(
            product(*([Quantity(name, n[0]) for name, n in numbers.items()] for numbers in self.allowed))
        )
        self.obstacles: dict[str, Check] = {}
        self._fitted: dict[Connectors, FittedWall] = {}
        self._detailing: dict[Connectors, list[float]] = {}

    def fitted(self, connectors: Connectors) -> FittedWall:
        """It is kept, and so are the strengths that the checks have asked it for."""
        if (found := self._fitted.get(connectors)) is None:
            wall = with_connectors(self.wall, connectors)
            found = self._fitted[connectors] = FittedWall(self._building, wall, self._N)
        return found

    def cost(self, connectors: Connectors) -> float:
        return sum([costs[name] * n for costs, (name, n) in zip(self.unit_costs, connectors, strict=True)])

    def most(self, connectors: Connectors) -> Connectors:
        """The greatest numbers of the same types."""
        return tuple(Quantity(q.name, n[q.name][-1]) for q, n in zip(connectors, self.allowed, strict=True))

    def stepped(self, connectors: Connectors, kind: int, step: int) -> Connectors:
        """With so many more or fewer of one kind, or as near to that as is allowed."""
        allowed, (name, number) = self.allowed[kind], connectors[kind]
        if name is None:
            new = next((Quantity(other, n[0]) for other, n in allowed.items() if other and step > 0), NONE)
        elif step < 0 and number == allowed[name][0] and None in allowed:
            new = NONE
        else:
            new = Quantity(name, min(max(number + step, allowed[name][0]), allowed[name][-1]))
        return changed(connectors, kind, new)

    def substitutes(self, connectors: Connectors, kind: int) -> Iterator[Connectors]:
        """With each other type of one kind, in the numbers that cost just less and just more."""
        (name, number), costs = connectors[kind], self.unit_costs[kind]
        for other, numbers in self.allowed[kind].items():
            if other not in (name, None):
                like = int(number * costs[name] / costs[other] * _UNCHANGED)
                for n in sorted({min(max(n, numbers[0]), numbers[-1]) for n in (like, like + 1)}):
                    yield changed(connectors, kind, Quantity(other, n))

    def detailing(self, connectors: Connectors) -> list[float]:
        """The utilisation of each of `DETAILING_RULES`."""
        if connectors not in self._detailing:
            self._detailing[connectors] = [_used(rule, self.fitted(connectors)) for rule in DETAILING_RULES]
        return self._detailing[connectors]

    def utilisation(self, connectors: Connectors, actions: Actions) -> float:
        """The highest of the checks on which the actions bear."""
        loaded = LoadedWall(self.fitted(connectors), *actions)
        return max([_used(rule, loaded) for rule in WALL_RULES])

    def passes(self, connectors: Connectors, actions: Actions) -> bool:
        return self._failed(connectors, actions) is None

    def _failed(self, connectors: Connectors, actions: Actions) -> tuple[Rule[Any], Utilisation] | None:
        """The first check that fails, and its utilisation for any connectors."""
        loaded = LoadedWall(self.fitted(connectors), *actions)
        for rule in WALL_RULES:
            if _used(rule, loaded) > PASS_LIMIT:
                return rule, lambda other: _used(rule, LoadedWall(self.fitted(other), *actions))  # noqa: B023
        for detail, used in zip(DETAILING_RULES, self.detailing(connectors), strict=True):
            if used > PASS_LIMIT:
                return detail, lambda other: _used(detail, self.fitted(other))  # noqa: B023
        return None

    def _least_number(self, connectors: Connectors, kind: int, used: Utilisation) -> Connectors | None:
        """With the fewest more of one kind that pass a check, which one more is known to lower."""
        name, failing = connectors[kind]
        most, before = self.allowed[kind][name][-1], used(connectors)
        passing, number, last = most + 1, failing + 1, failing
        while passing - failing > 1:
            now = used(_with_number(connectors, kind, number))
            failing, passing = (number, passing) if now > PASS_LIMIT else (failing, number)
            # Strength grows about evenly with a count, so 1 / utilisation is carried on in a straight line.
            slope = (1 / now - 1 / before) / (number - last) if now > 0 and before > 0 else 0.0
            aim = number + (1 / PASS_LIMIT - 1 / now) / slope if slope > 0 else (failing + passing) / 2
            last, before, number = number, now, min(max(math.ceil(aim), failing + 1), passing - 1)
        return _with_number(connectors, kind, passing) if passing <= most else None

    def _raised(self, connectors: Connectors, used: Utilisation, *, exact: bool) -> list[Connectors]:
        """Any connectors above these that pass a failed check have at least those of one of the results."""
        lower, most = used(connectors) * _UNCHANGED, self.most(connectors)
        steps = {
            kind: _with_number(connectors, kind, number + 1)
            for kind, (_, number) in enumerate(connectors)
            if number < most[kind].number
        }
        if helpful := [kind for kind, step in steps.items() if used(step) < lower]:
            finest = min(helpful, key=lambda kind: self.unit_costs[kind][connectors[kind].name])
            enough = self._least_number(connectors, finest, used)
            coarser = [kind for kind in helpful if kind != finest]
            return [steps[kind] for kind in (coarser if exact or not enough else coarser[:1])] + (
                [enough] if enough else []
            )
        # A condition that is simply met or not shows no slope.
        further = [step for k, step in steps.items() if used(changed(connectors, k, most[k])) < lower]
        return further or (list(steps.values()) if used(most) < lower else [])

    def cheapest(
        self,
        actions: Actions,
        starts: Sequence[Connectors] = (),
        measure: Callable[[Connectors], float] | None = None,
        *,
        exact: bool = False,
    ) -> Connectors | None:
        """The cheapest connectors that pass every check of the wall, by a best-first search.

        Args:
            starts: The result has the types of one of these, and no lower numbers; `fewest` if empty.
            measure: To be least in place of the cost. It must not fall as a count rises.
            exact: Where all three kinds help, tries every mix of them, which is slow and seldom pays.
        """
        measure, seen = measure or self.cost, set(starts or self.fewest)
        queue = [(measure(start), n, start) for n, start in enumerate(starts or self.fewest)]
        heapq.heapify(queue)
        while queue:
            *_, connectors = heapq.heappop(queue)
            if (failed := self._failed(connectors, actions)) is None:
                return connectors
            rule, used = failed
            if not (raised := self._raised(connectors, used, exact=exact)):
                check = Check(rule.title, self.wall.where, used(connectors), rule.key)
                known = self.obstacles.get(rule.key, check)
                self.obstacles[rule.key] = min(known, check, key=lambda one: one.utilisation)
            for new in raised:
                if new not in seen:
                    seen.add(new)
                    heapq.heappush(queue, (measure(new), len(seen), new))
        return None
