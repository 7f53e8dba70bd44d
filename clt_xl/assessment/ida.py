"""Incremental dynamic analysis: each record is scaled up until a connector reaches near collapse.

After Rinaldi (2021), 5.5.3. The intensity is the peak ground acceleration, in m/s2; that of a pair of
components is their geometric mean.
"""

import math
import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Unpack, overload

from clt_xl.assessment.fragility_statistics import LIMIT_STATES, q0_by_record
from clt_xl.assessment.ida_search import LevelRun, first_exceedances
from clt_xl.assessment.runs import Running, run_many
from clt_xl.engine.dynamics.options import Options
from clt_xl.engine.dynamics.results import Collapse, NoConvergence
from clt_xl.engine.model import parse_model
from clt_xl.engine.time_history import PreparedModel
from clt_xl.errors import AnalysisError, CltError, require_positive, require_within
from clt_xl.motions.pairs import Motion, components, in_plan
from clt_xl.motions.record import Series, pga_factor
from clt_xl.motions.response import pseudo_acceleration
from clt_xl.units import G

Keys = Mapping[str, Any]

RINALDI_OPTIONS = Options(integrator="hht")
"""Pinching4 springs, HHT with alpha 0.1, and 5 % damping in proportion to mass."""

_MOST_LEVELS = 2000


@dataclass(frozen=True)
class Levels:
    """The intensities `step`, 2 `step` and so on up to `highest` [m/s2]; by default those of the thesis.

    Attributes:
        quick: Leap over levels that are far from a limit state; see `first_exceedances`.
    """

    step: float = 0.02 * G
    highest: float = 1.5 * G
    quick: bool = True

    def __post_init__(self) -> None:
        require_positive(step=self.step, highest=self.highest)
        require_within(0, 10 * G, "It is in m/s2.", highest=self.highest)
        if not 2 <= self.count <= _MOST_LEVELS:
            raise CltError(
                f"Steps of {self.step:g} m/s2 up to {self.highest:g} m/s2 give {self.count} levels; there "
                f"must be from 2 to {_MOST_LEVELS}."
            )

    @property
    def count(self) -> int:
        """The number of levels."""
        return math.floor(self.highest / self.step + 1e-9)

    @property
    def top(self) -> float:
        """The highest level that is run."""
        return self.count * self.step


class Exceedance(NamedTuple):
    """The lowest level at which a record reaches a limit state.

    Attributes:
        drift: The largest storey drift of that run, up to NC, as a fraction; None if it did not finish.
        failed: The solver gave up at this level before the state was reached, so it is counted here.
    """

    pga: float
    drift: float | None
    failed: bool


class RecordResult(NamedTuple):
    """One record in one direction.

    Attributes:
        shape: The record's 5 % spectrum at T1, over its peak acceleration.
        states: At Y, SD and NC; None for one that the highest level does not reach.
        curve: The intensity and the drift of each finished run up to NC.
        runs: The number of time histories made.
        failure: The solver's words, if a state is `failed`.
        assumed: The limit states are assumed from data sheets, and so give no q0.
    """

    name: str
    artificial: bool
    shape: float
    states: tuple[Exceedance | None, ...]
    curve: list[tuple[float, float]]
    runs: int
    failure: str | None
    warnings: list[str]
    assumed: bool = False

    @property
    def intensities(self) -> list[float | None]:
        """The peak ground acceleration at Y, SD and NC."""
        return [state.pga if state else None for state in self.states]

    @property
    def q0(self) -> float | None:
        """PGA_SD / PGA_Y, Eq. (5.21); None if SD is not reached."""
        return None if self.assumed else q0_by_record(self.intensities[:1], self.intensities[1:2])[0]


class DirectionResult(NamedTuple):
    """The first period [s] of one model, and what each record did to it."""

    T1: float
    records: list[RecordResult]


def prepare(model: Keys, options: Options) -> PreparedModel:
    """A model in the form of a model file, ready to be shaken."""
    return PreparedModel(parse_model(model), options)


def kind_of(warning: str) -> str:
    """What warnings share that differ only from their first figure on."""
    return re.split(r"\d", warning)[0]


def ground_under(prepared: PreparedModel, record: Motion, direction: str) -> Series:
    """The accelerations that a model takes, with the first component along a direction."""
    if prepared.model.plan:
        return in_plan(record, direction)
    first, *second = components(record)
    if second:
        raise CltError(f"{record.name} is a pair of components, but a plane model takes only one.")
    return first.acc


def climb(prepared: PreparedModel, record: Motion, levels: Levels, direction: str = "X") -> RecordResult:
    """The analysis of one record, or of one pair."""
    acc, warnings = ground_under(prepared, record, direction), dict[str, str]()

    def shake(level: int) -> LevelRun:
        pga = level * levels.step
        scale = pga_factor(record.pga, pga)
        try:
            run = prepared.run(acc, record.dt, scale=scale, stop_at="NC", histories=False)
        except Collapse as collapse:
            warnings.setdefault("collapse", f"At {pga:.3g} m/s2: {collapse}")
            return LevelRun((math.inf,) * len(LIMIT_STATES), None)
        except NoConvergence as error:
            known = tuple(math.inf if state in error.reached_s else 0.0 for state in LIMIT_STATES)
            return LevelRun(known, None, f"At {pga:.3g} m/s2: {error}")
        for text in run.warnings:
            if not text.startswith("The run stops as asked"):
                warnings.setdefault(kind_of(text), text)
        return LevelRun(tuple(run.peak_utilisation.values()), max(run.peak_drift_pct) / 100)

    found, trials = first_exceedances(shake, levels.count, quick=levels.quick)
    last = found[-1] or levels.count
    return RecordResult(
        record.name,
        record.artificial,
        statistics.geometric_mean(
            pseudo_acceleration(one, prepared.T1_s) / one.pga for one in components(record)
        ),
        tuple(
            Exceedance(level * levels.step, trials[level].drift, trials[level].utilisations[state] < 1)
            if level
            else None
            for state, level in enumerate(found)
        ),
        [(at * levels.step, one.drift) for at, one in trials.items() if at <= last and one.drift is not None],
        len(trials),
        trials[last].failure,
        list(warnings.values()),
    )


def _work(
    models: Mapping[str, Keys], levels: Levels, options: Options, task: tuple[str, Motion]
) -> RecordResult:
    direction, record = task
    return climb(prepare(models[direction], options), record, levels, direction)


def _restored(value: list[Any]) -> RecordResult:
    """A result as it comes back from JSON."""
    plain = RecordResult(*value)
    states = tuple(Exceedance(*state) if state else None for state in plain.states)
    return plain._replace(states=states, curve=[(pga, drift) for pga, drift in plain.curve])


class _Tasks(Sequence[tuple[str, Motion]]):
    """Each direction with each record, which is fetched only when its turn comes."""

    def __init__(self, directions: Sequence[str], records: Sequence[Motion]) -> None:
        self._directions, self._records = directions, records

    def __len__(self) -> int:
        return len(self._directions) * len(self._records)

    @overload
    def __getitem__(self, place: int) -> tuple[str, Motion]: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[tuple[str, Motion]]: ...
    def __getitem__(self, place: int | slice) -> object:
        if isinstance(place, slice):
            return [self[one] for one in range(len(self))[place]]
        direction, record = divmod(place, len(self._records))
        return self._directions[direction], self._records[record]


def run_ida(
    models: Mapping[str, Keys],
    records: Sequence[Motion],
    levels: Levels | None = None,
    options: Options = RINALDI_OPTIONS,
    **running: Unpack[Running],
) -> dict[str, DirectionResult]:
    """Run every record on every model.

    Args:
        models: By direction, each in the form of a model file with cyclic laws; see `cyclic_model`.
            A spatial one is shaken along y if its direction is "Y", and otherwise along x.
        records: Single ones or, for spatial models, pairs. A sequence may read each on demand; none is kept.

    Raises:
        CltError: A model is unsound or does not stand.
        AnalysisError: A record has no result at all, so that statistics would be of the others alone.
    """
    if not (models and records):
        raise CltError("An incremental dynamic analysis needs a model and at least one record.")
    periods = {direction: prepare(model, options).T1_s for direction, model in models.items()}
    outcomes = run_many(
        partial(_work, dict(models), levels or Levels(), options),
        _Tasks(list(models), records),
        prepare=partial(prepare, next(iter(models.values())), options),
        label="Records",
        **running,
    )
    count, results = len(records), {}
    for place, (direction, T1) in enumerate(periods.items()):
        own = outcomes[place * count : (place + 1) * count]
        for number, outcome in enumerate(own):
            if outcome.error is not None:
                raise AnalysisError(
                    f"Record {number + 1} ({records[number].name}) has no result in {direction}, so the set "
                    f"has none. {outcome.error}"
                )
        results[direction] = DirectionResult(T1, [_restored(outcome.value) for outcome in own])
    return results
