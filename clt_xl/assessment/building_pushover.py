"""Pushing a building in every way that the standard asks for, and finding the worst q and target.

Each direction and pattern is pushed in both senses, with the accidental eccentricity on either side, and with
and without friction, which a design may not count on: Hummel (2017), section 5.4; Follesa et al. (2018).
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from clt_xl.assessment.building_target import BuildingTarget, Limit, own_limit
from clt_xl.assessment.building_torsion import amplifications
from clt_xl.assessment.building_trace import BuildingTrace
from clt_xl.assessment.q_factor import QComponents, q_components
from clt_xl.building.analysis import Analysis
from clt_xl.building.checks.pushed import Forces
from clt_xl.building.engine_model import PATTERNS
from clt_xl.building.flexibility import Array
from clt_xl.building.model import BENDING, Building, Wall
from clt_xl.building.spatial_model import Push
from clt_xl.engine.results import PushoverResult
from clt_xl.errors import AnalysisError, CltError

Progress = Callable[[float, str], None]

_SAME = 1e-3
"""Limits that differ by less than this share are taken as one."""


class Case(NamedTuple):
    """One sense and one side of the eccentricity, with the worse of its targets with and without friction."""

    push: Push
    target: BuildingTarget

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        target, found = self.target, self.target.performance
        return {
            **{"sense": self.push.sense, "side": self.push.side, "friction": target.friction},
            "V_max_kN": target.result.V_max_kN,
            "d_mm": found.d_t if found else None,
            "d_limit_mm": target.d_limit,
            "wall": target.limit.wall,
            "twist_rad": target.twist,
            "utilisation": target.utilisation,
        }


def _m_star(result: PushoverResult) -> float:
    return sum(mass * shape for mass, shape in zip(result.masses_t, result.mode, strict=True))


@dataclass(frozen=True)
class Pushover:
    """The pushes of a building in one direction with one pattern, and the worst of them.

    Attributes:
        V_d: The design base shear [kN].
        targets: Of every run that was made, those with friction first.
        factors: The `amplifications` of the walls; zeros where the floors do not twist.
    """

    direction: str
    pattern: str
    V_d: float
    targets: Sequence[BuildingTarget]
    factors: Array

    @cached_property
    def target(self) -> BuildingTarget:
        """The worst. Of two that are equal, that with friction."""
        return max(self.targets, key=lambda target: target.severity)

    @cached_property
    def cases(self) -> list[Case]:
        """Each sense with each side."""
        ways: dict[tuple[int, int], list[BuildingTarget]] = {}
        for target in self.targets:
            ways.setdefault((target.run.push.sense, target.run.push.side), []).append(target)
        worse = [max(both, key=lambda target: target.severity) for both in ways.values()]
        return [
            Case(target.run.push._replace(sense=sense * target.run.push.sense), target)
            for sense in ((1,) if len(_senses(self.target.run.building)) > 1 else (1, -1))
            for target in worse
        ]

    @cached_property
    def _least_q(self) -> tuple[BuildingTrace, QComponents | None]:
        """Of the runs with the friction that is entered; on assumed curves, that which reaches SD first."""
        runs = [target.run for target in self.targets if target.friction == self.targets[0].friction]
        found, building = [], runs[0].building
        for run in () if building.assumed_curves() else runs:
            result = run.result
            curve = result.curve_d_mm, result.curve_V_kN
            d_Y, d_SD = (result.limit_states[state].d_mm for state in ("Y", "SD"))
            with _named(run.push):
                found.append(
                    (run, q_components(*curve, d_Y, d_SD, self.V_d, _m_star(result), building.spectrum.T_C))
                )
        if found:
            return min(found, key=lambda pair: round(pair[1].q15, 6))
        return min(runs, key=lambda run: round(run.result.limit_states["SD"].d_mm, 6)), None

    @property
    def run(self) -> BuildingTrace:
        """That with the least q, of which `result` and the periods are."""
        return self._least_q[0]

    @property
    def q(self) -> QComponents | None:
        """None where a connector's curve is assumed from a data sheet."""
        return self._least_q[1]

    @property
    def result(self) -> PushoverResult:
        return self.run.result

    @property
    def m_star(self) -> float:
        """Sum of floor mass times first mode [t]."""
        return _m_star(self.result)

    @cached_property
    def T1_cyclic(self) -> float | None:
        """The period [s] with the connectors' stiffness in small cycles, where all have one."""
        if any(law.k_cyclic is None for wall in self.run.model.walls for law in wall.laws):
            return None
        with _named(self.run.push):
            return self.run.cyclic_period()

    @cached_property
    def forces(self) -> dict[Wall, Forces]:
        """The largest of any run, up to its target."""
        each = [target.run.forces(target.reach, target.reach * self.factors) for target in self.targets]
        return dict(zip(self.run.walls, map(Forces._make, np.max(each, axis=0).tolist()), strict=True))

    def factor(self, name: str) -> float | None:
        """One of the figures of `q`, if there is one."""
        return getattr(self.q, name) if self.q else None

    def as_dict(self) -> dict[str, Any]:
        """The engine's result, with the q components and the target, in built-in types."""
        return {
            "direction": self.direction,
            "pattern": self.pattern,
            **self.result.as_dict(),
            "T1_cyclic_s": self.T1_cyclic,
            "V_d_kN": self.V_d,
            "q": {name: self.factor(name) for name in ("qS", "qR", "qD", "q0", "q", "q15", "rule")},
            "curves_assumed": self.q is None,
            "target": self.target.as_dict(),
            "cases": [case.as_dict() for case in self.cases],
        }


@contextmanager
def _named(push: Push) -> Iterator[None]:
    try:
        yield
    except CltError as error:
        way = f" ({push.way})" * bool(push.side or push.sense < 0)
        raise AnalysisError(
            f"The pushover in {push.direction} with the {push.pattern} pattern{way} failed. {error}"
        ) from error


def _senses(building: Building) -> tuple[int, ...]:
    """Those that are run. Under rigid floors each wall is its own mirror image, and so the whole push is."""
    return (1, -1) if building.modelling.kind == BENDING else (1,)


def _frictions(building: Building) -> tuple[bool, ...]:
    modelling = building.modelling
    rubs = modelling.friction_base or (modelling.friction_floor and len(building.storeys) > 1)
    return (True, False) if rubs else (False,)


def _torsion_limit(runs: Sequence[BuildingTrace], factors: Array) -> Limit:
    """The target at which a wall, moving by its factor times that, first passes what it is shown to bear."""
    borne = np.max([run.borne for run in runs], axis=0)
    limits = np.divide(borne, factors, out=np.full(len(factors), np.inf), where=factors > 0).round(6)
    return Limit(float(limits.min()), "torsion", runs[0].stacks[int(limits.argmin())][0].name)


def _either_side(building: Building, push: Push, factors: Array) -> list[BuildingTarget]:
    """The targets of one sense, with or without friction."""
    runs = []
    for side in (1, -1) if building.twists and building.method.eccentricity else (0,):
        with _named(one := push._replace(side=side)):
            runs.append(BuildingTrace.of(building, one))
    limits = [own_limit(run.result) for run in runs]
    if factors.any():
        torsion = _torsion_limit(runs, factors)
        if torsion.d < (1 - _SAME) * max(limit.d for limit in limits):
            # The walls of the stiff side have hardly moved. Floors that cannot turn show what they bear.
            with suppress(AnalysisError):
                torsion = _torsion_limit([*runs, BuildingTrace.of(building, push, twist=False)], factors)
        limits = [torsion if torsion.d < (1 - _SAME) * limit.d else limit for limit in limits]
    targets = list(map(BuildingTarget, runs, limits))
    for target in targets:
        with _named(target.run.push):
            _ = target.severity
    return targets


def push_direction(
    building: Building,
    analysis: Analysis,
    direction: str,
    pattern: str,
    progress: Progress = lambda share, text: None,
) -> Pushover:
    """Every push in one direction with one pattern. `progress` is told the share done as they go."""
    factors = amplifications(building, analysis, direction) if building.twists else np.zeros(1)
    ways, targets = list(product(_frictions(building), _senses(building))), []
    for done, (friction, sense) in enumerate(ways):
        progress(done / len(ways), f"Pushover in {direction}, {pattern} pattern")
        targets += _either_side(building, Push(direction, pattern, sense, 0, friction), factors)
    return Pushover(direction, pattern, float(analysis.responses[direction].shears[0]), targets, factors)


def push_building(building: Building, analysis: Analysis, progress: Progress) -> list[Pushover]:
    """Every direction with every pattern."""
    cases = list(product(building.directions, PATTERNS))

    def within(done: int) -> Progress:
        return lambda share, text: progress((done + share) / len(cases), text)

    return [push_direction(building, analysis, *case, within(done)) for done, case in enumerate(cases)]
