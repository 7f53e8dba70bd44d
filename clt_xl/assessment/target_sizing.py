"""Sizing for the target displacement too, which only a pushover of each proposal can check."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from clt_xl.assessment.building_pushover import push_building, push_direction
from clt_xl.assessment.force_check import force_checks
from clt_xl.assessment.target_check import target_checks
from clt_xl.building.checks import Assessment, Check, assess
from clt_xl.building.checks.walls import rocking
from clt_xl.building.engine_model import PATTERNS
from clt_xl.building.model import BENDING, RIGID, Building, Wall
from clt_xl.building.sizing.candidates import changed
from clt_xl.building.sizing.offers import (
    KINDS,
    Offer,
    PriceList,
    Quantity,
    connectors_of,
    sized_walls,
    with_connectors,
)
from clt_xl.building.sizing.search import Proposal, Sizing, designs_under, present_design, size
from clt_xl.building.sizing.trials import Progress
from clt_xl.building.spatial_model import is_plane
from clt_xl.errors import AnalysisError

_SIZINGS = 5
_WORK, _OVERHEAD, _LISTED = 6000, 20, 4
"""Trimming tries as many designs as the work over the walls and the overhead; a proof, so many times that."""

_LEAST_STEP, _GREATEST_STEP = 1.05, 1.5


class Targeted(NamedTuple):
    """A sizing whose proposal, if any, has also been pushed over.

    Attributes:
        checks: The proposal's target displacement in each direction, and any check of its forces that fails.
        note: What the target changed, or why it could not be checked; empty if neither.
    """

    sizing: Sizing
    checks: Sequence[Check] = ()
    note: str = ""


class _Pushed(NamedTuple):
    design: Proposal
    targets: list[Check]

    @property
    def worst(self) -> float:
        return max(check.utilisation for check in self.targets)

    @property
    def passed(self) -> bool:
        return self.design.assessment.passed and all(check.passed for check in self.targets)


def _severity(check: Check) -> tuple[bool, float]:
    return check.demand is None, round(check.utilisation, 9)


def _quick(building: Building) -> Building:
    """Floors that bend take too long for a search."""
    modelling = building.modelling
    return (
        replace(building, modelling=replace(modelling, kind=RIGID)) if modelling.kind == BENDING else building
    )


def _shaken_harder(building: Building, factor: float) -> Building:
    """With the forces raised, and the limits on drift and on the site raised along with them."""
    design = building.design
    rules = replace(design.rules, Sa_limit=design.rules.Sa_limit and factor * design.rules.Sa_limit)
    design = replace(design, rules=rules, drift_limit=factor * design.drift_limit)
    return replace(building, spectrum=building.spectrum.scaled(factor), design=design)


def _one_fewer(design: Building, floor: Building, rows: Sequence[int], kind: int) -> Building | None:
    """With one connector of a kind less on those walls that have more of it than in `floor`."""
    walls = list(design.walls)
    for n in rows:
        has, (name, fewest) = connectors_of(walls[n]), connectors_of(floor.walls[n])[kind]
        if has[kind].name == name and has[kind].number > fewest:
            walls[n] = with_connectors(walls[n], changed(has, kind, Quantity(name, has[kind].number - 1)))
    return None if tuple(walls) == design.walls else replace(design, walls=tuple(walls))


class _Search:
    """Designs for raised forces, each checked and pushed under the true ones.

    Attributes:
        best: The cheapest design that passes everything.
        nearest: Of those pushed in full that pass the linear checks, that which comes nearest to its targets.
    """

    def __init__(self, building: Building, offers: Sequence[Offer], progress: Progress, even: bool) -> None:
        self._building, self._offers, self._progress, self._even = building, offers, progress, even
        self._budget = _WORK // (len(sized_walls(building)) + _OVERHEAD)
        self._cases = list(product(building.directions, PATTERNS))
        self._found: dict[tuple[str, str, tuple[Wall, ...]], Check] = {}
        self.best: _Pushed | None = None
        self.nearest: _Pushed | None = None

    def _target(self, assessment: Assessment, axis: str, pattern: str) -> Check:
        """In a plane model, it depends on the connectors along its own direction alone."""
        building = assessment.building
        walls = tuple(wall for wall in building.walls if wall.direction == axis or not is_plane(building))
        if (key := (axis, pattern, walls)) not in self._found:
            self._progress(0.99, f"Pushover in {axis}, {pattern} pattern")
            run = push_direction(_quick(building), assessment.analysis, axis, pattern)
            (self._found[key],) = target_checks([run])
        return self._found[key]

    def push(self, assessment: Assessment) -> _Pushed:
        building = assessment.building
        bill = PriceList(building, self._offers).bill(building)
        targets = [
            max((self._target(assessment, axis, pattern) for pattern in PATTERNS), key=_severity)
            for axis in building.directions
        ]
        cost = math.fsum(line.cost or 0.0 for line in bill)
        found = _Pushed(Proposal(building, assessment, bill, cost), targets)
        if assessment.passed:
            self.nearest = min(self.nearest or found, found, key=lambda one: one.worst)
        if found.passed:
            self.best = min(found, self.best or found, key=lambda one: one.design.cost)
        return found

    def passes(self, design: Building) -> bool:
        """One failed pushover decides, so that which failed last is run first."""
        with suppress(AnalysisError):
            if not (assessment := assess(design)).passed:
                return False
            for case in self._cases:
                if not self._target(assessment, *case).passed:
                    self._cases.sort(key=lambda other: other != case)
                    return False
            return self.push(assessment).passed
        return False

    def _sized_for(self, factor: float) -> _Pushed | None:
        with suppress(AnalysisError):
            found = size(
                _shaken_harder(self._building, factor), self._offers, self._progress, self._even
            ).proposal
            return self.push(assess(replace(self._building, walls=found.building.walls))) if found else None
        return None

    def strengthen(self, latest: _Pushed) -> None:
        """Raise the forces until a design passes. Where none fits, go back half-way."""
        low, too_high = 1.0, math.inf
        for _ in range(_SIZINGS):
            # Where drift has governed, nothing changes until the forces pass the strength that it brought.
            used = next(c.utilisation for c in latest.design.assessment.checks if c.key == rocking.key)
            if (low := max(low, 1 / used)) >= too_high:
                return
            factor = min(low * min(max(latest.worst, _LEAST_STEP), _GREATEST_STEP), (low + too_high) / 2)
            if (found := self._sized_for(factor)) is None:
                too_high = factor
            elif found.passed:
                return
            else:
                low, latest = factor, found

    def take_back(self, cheapest: Building) -> None:
        """Give each direction of the best design the cheapest's connectors again, if it then passes.

        Forces are raised in both, though mostly one has failed. Walls that were alike stay so.
        """
        for axis in cheapest.directions if self.best and len(cheapest.directions) > 1 else ():
            assert self.best
            pairs = zip(self.best.design.building.walls, cheapest.walls, strict=True)
            walls = tuple(cheap if cheap.direction == axis else strong for strong, cheap in pairs)
            self.passes(replace(cheapest, walls=walls))

    def trim(self, floor: Building) -> None:
        """Take connectors off the best design while it passes: by direction, then by storey, then by wall."""
        rows = [n for n, wall in enumerate(floor.walls) if wall.direction in floor.directions]
        budget = self._budget
        for keys in (("direction",), ("direction", "storey"), ("name", "storey")):
            groups: dict[object, list[int]] = {}
            for n in rows:
                groups.setdefault(tuple(getattr(floor.walls[n], key) for key in keys), []).append(n)
            for kind, group in product(range(len(KINDS)), groups.values()):
                while budget and self.best:
                    lighter = _one_fewer(self.best.design.building, floor, group, kind)
                    budget -= lighter is not None
                    if lighter is None or not self.passes(lighter):
                        break

    def exhaust(self) -> bool:
        """Try every cheaper design, if there are few. True if the best, or its absence, is then proved."""
        cost = self.best.design.cost if self.best else math.inf
        designs = designs_under(self._building, self._offers, cost, _LISTED * self._budget)
        for design in designs or ():
            if self.passes(design):
                break
        return designs is not None


def _searched(building: Building, offers: Sequence[Offer], progress: Progress, even: bool) -> Targeted:
    sizing, search = size(building, offers, progress, even), _Search(building, offers, progress, even)
    if sizing.proposal is None:
        return Targeted(sizing)
    try:
        cheapest = search.push(sizing.proposal.assessment)
    except AnalysisError as error:
        return Targeted(sizing, (), f"Its target displacement could not be checked, however. {error}")
    if cheapest.passed:
        return Targeted(sizing, cheapest.targets)
    search.strengthen(cheapest)
    proved = False
    if even:
        search.take_back(cheapest.design.building)
    else:  # These would undo the evening.
        if present := present_design(building, offers):
            search.passes(present)
        search.trim(cheapest.design.building)
        proved = search.exhaust()
    note = (
        f"A design that costs {cheapest.design.cost:,.2f} passes the other checks, but its target "
        f"displacement has a utilisation of {cheapest.worst:.2f}."
    )
    if best := search.best:
        bound = best.design.cost if proved else sizing.lower_bound
        return Targeted(Sizing(best.design, proved, (), bound, sizing.analyses), best.targets, note)
    failed = [check for check in (search.nearest or cheapest).targets if not check.passed]
    failed.sort(key=lambda check: -check.utilisation)
    return Targeted(Sizing(None, proved, tuple(failed), None, sizing.analyses), (), note)


def size_for_target(
    building: Building,
    offers: Sequence[Offer],
    progress: Progress = lambda share, text: None,
    even: bool = False,
) -> Targeted:
    """`size`, and then a stronger design if the cheapest fails the check of its target displacement.

    The proposal is pushed once more, on the model that is chosen. Its note names what fails there.

    Raises:
        CltError: As `size` does.
    """
    sizing, targets, note = found = _searched(building, offers, progress, even)
    if not (sizing.proposal and targets):
        return found
    assessment = sizing.proposal.assessment
    try:
        runs = push_building(assessment.building, assessment.analysis, lambda _, text: progress(0.99, text))
    except AnalysisError as error:
        return Targeted(
            sizing, (), f"{note} Its target displacement could not be checked, however. {error}".strip()
        )
    # More connectors would only raise the forces, so the search leaves their checks out.
    overloaded = [check for check in force_checks(assessment, runs)[0] if not check.passed]
    targets = target_checks(runs)
    notes = [
        f"The search is on rigid floors. On those that bend, it FAILS: {c}." for c in targets if not c.passed
    ]
    notes += [f"It FAILS a check that sizing does not mend: {check}. {check.remedy}" for check in overloaded]
    return Targeted(sizing, [*targets, *overloaded], " ".join(filter(None, (note, *notes))))
