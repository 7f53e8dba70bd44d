"""The lowest intensity level at which one record reaches each limit state (docs/using/dynamics.md)."""

import math
from collections.abc import Callable
from typing import NamedTuple

from clt_xl.assessment.fragility_statistics import LIMIT_STATES

_STEEPEST = 2.0
"""A leap ends where the utilisation would reach 1 if it grew with this power of the intensity."""

_CLEAR = 0.9
"""A leap that lands on this utilisation or more is too close to vouch for the levels under it."""


class LevelRun(NamedTuple):
    """One time history.

    Attributes:
        utilisations: The highest of any connector at Y, SD and NC. A run that did not finish has infinity
            at the states that it is known to have reached, and zero at the others.
        drift: The largest of any storey, as a fraction of its height; None if the run did not finish.
        failure: Why the solver gave up, if it did.
    """

    utilisations: tuple[float, ...]
    drift: float | None
    failure: str | None = None

    def exceeds(self, state: int) -> bool:
        """Whether the run counts as reaching a state, by its place. One that failed is never safe."""
        return self.failure is not None or self.utilisations[state] >= 1


class Search(NamedTuple):
    """The level at which each state is first reached, or None; and every run made, by level."""

    levels: tuple[int | None, ...]
    trials: dict[int, LevelRun]


def first_exceedances(shake: Callable[[int], LevelRun], count: int, *, quick: bool) -> Search:
    """Climb through the levels 1 to `count` until the last limit state is reached.

    Without `quick`, every level is run, as by Rinaldi (2021), 5.5.3. With it, the climb leaps over levels
    while the next state is far away. A leap stands only if it lands clear of that state, on a utilisation no
    lower than the one it left; otherwise every level under it is run. It never bisects, so a structure that
    recovers at a higher intensity misleads it only if it both reaches the state and recovers within a leap.
    """
    trials: dict[int, LevelRun] = {}

    def at(level: int) -> LevelRun:
        if level not in trials:
            trials[level] = shake(level)
        return trials[level]

    found: list[int | None] = []
    level = stepwise_to = 0
    while len(found) < len(LIMIT_STATES) and level < count:
        state, target = len(found), level + 1
        if quick and level and level >= stepwise_to and (left := at(level).utilisations[state]) > 0:
            leap = min(math.floor(level * left ** (-1 / _STEEPEST)), count)
            if leap > target:
                if at(leap).failure is None and left <= at(leap).utilisations[state] < _CLEAR:
                    target = leap
                else:
                    stepwise_to = leap
        level = target
        while len(found) < len(LIMIT_STATES) and at(level).exceeds(len(found)):
            found.append(level)
    return Search((*found, *[None] * (len(LIMIT_STATES) - len(found))), dict(sorted(trials.items())))
