"""The time history: gravity, then a uniform horizontal ground motion (docs/methods/time-history.md)."""

import math
from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from clt_xl.engine import tables
from clt_xl.engine.dynamics import layout
from clt_xl.engine.dynamics.assembly import Assembly
from clt_xl.engine.dynamics.entry import analyse
from clt_xl.engine.dynamics.layout import LEVELS, Array, Run
from clt_xl.engine.dynamics.options import STEPS_PER_PERIOD, Options, ground_motion, stop_level
from clt_xl.engine.dynamics.results import (
    Collapse,
    Demand,
    Energy,
    Histories,
    NoConvergence,
    TimeHistoryResult,
    Unfinished,
)
from clt_xl.engine.dynamics.stepping import TICKS, Motion
from clt_xl.engine.laws import LIMIT_STATES
from clt_xl.engine.modal import require_standing
from clt_xl.engine.model import Model
from clt_xl.errors import AnalysisError, CltError, suggestion
from clt_xl.units import MM_PER_M, G

_TOLERANCE = 1e-6
"""On the sum of the unbalanced forces, as a share of the weight of the masses."""

_OPTIONS = (*(field.name for field in fields(Options)), "stop_at", "histories")
_ROUNDING_KN = 1e-5
_LOOSE_MM_PER_KN = 1e3
_SUNK = 0.1
_LARGE_DRIFT_PCT = 10.0
_OPEN_BALANCE, _CREATED = 0.01, 0.05


class PreparedModel:
    """A model that is checked and assembled once, to be shaken any number of times.

    Runs leave it unchanged, so threads may share it.

    Attributes:
        periods_s: After gravity, with the connectors' stiffness in small cycles; the longest first.

    Raises:
        CltError: A connector has no cyclic law of the chosen kind.
        AnalysisError: The model does not stand under gravity.
    """

    def __init__(self, model: Model, options: Options | None = None) -> None:
        self.model, self.options = model, options or Options()
        self._assembly = Assembly(model, self.options.springs)
        self._masses = np.array(model.masses) / MM_PER_M
        floors, run = len(model.masses), self._assembly.new_run()
        self._tolerance = _TOLERANCE * G * sum(model.masses) + _ROUNDING_KN * len(run.panels)
        self._dashpots, flexibility = np.zeros((2, floors, floors))
        still = Motion(np.empty(0), 1.0, 1, 0.0, self._dashpots, self._tolerance, LEVELS, np.empty((3, 0, 0)))
        self._require_standing(run, flexibility, *analyse(self._assembly.frame, run, still, flexibility))
        self._at_rest = self._work(run)
        flexibility = (flexibility + flexibility.T) / 2
        values = np.linalg.eigvalsh(flexibility * np.sqrt(np.outer(self._masses, self._masses)))
        self.periods_s = tuple(2 * math.pi * math.sqrt(max(value, 0.0)) for value in values[::-1].tolist())
        self._dashpots = self._damping(flexibility)

    @property
    def T1_s(self) -> float:
        """The first period."""
        return self.periods_s[0]

    def _require_standing(self, run: Run, flexibility: Array, status: int, unstable: int) -> None:
        panels = run.panels
        sunk = np.nan_to_num(np.abs(panels["lift"]) / run.floors["h"][panels["storey"]], nan=math.inf)
        if status == layout.SINKS or sunk.max() > _SUNK:
            require_standing(self.model, tables.SINKS, int(panels["storey"][sunk.argmax()]))
        if status == layout.YIELDED:
            connector = self._assembly.connectors[run.demands["gauge"][0]]
            raise AnalysisError(f"At 0 s, under gravity alone, a connector yields ({connector.describe()}).")
        own = np.diag(flexibility)
        of_storeys = own + np.append(0.0, own[:-1] - 2 * np.diag(flexibility, 1))
        if unstable or not of_storeys.max() < _LOOSE_MM_PER_KN:
            require_standing(self.model, tables.LOOSE, int(of_storeys.argmax()))

    def _damping(self, flexibility: Array) -> Array:
        """Rinaldi (2021), Eq. (5.20); or Rayleigh's, on the floors' stiffness after gravity."""
        ratio, first = self.options.damping, 2 * math.pi / self.T1_s
        if not self.options.rayleigh or len(self.periods_s) == 1:
            return np.diag(2 * ratio * first * self._masses)
        second = 2 * math.pi / self.periods_s[1]
        both = np.diag(first * second * self._masses) + np.linalg.inv(flexibility)
        return 2 * ratio / (first + second) * both

    def _work(self, run: Run) -> Array:
        """The work since the unloaded state: of connectors, of friction, potential, and lost in impacts."""
        tally, floors = run.tally[0], run.u[-1 - len(run.floors) : -1]
        potential = tally["potential"] + floors @ self._assembly.frame.leaning @ floors / 2
        return np.array([tally["connectors"], tally["friction"], potential, tally["impacts"]])

    def _energy(self, run: Run) -> Energy:
        most, given, damping, inertia = run.tally[["most_input", "input", "damping", "inertia"]].item(0)
        connectors, friction, potential, impacts = (self._work(run) - self._at_rest).tolist()
        kinetic = float(self._masses @ run.floors["v"] ** 2) / 2
        spent = kinetic, damping, connectors, friction, potential, inertia - kinetic + impacts
        # A motion too weak to tell from the tolerance has no balance to speak of.
        return Energy(given, *spent, (given - sum(spent)) / max(most, self._tolerance))

    def _demands(self, run: Run) -> dict[str, Demand]:
        demands = {}
        for name, row in zip(LIMIT_STATES, run.demands.tolist(), strict=True):
            gauge, square, time, reached, uplift, slip = row
            connector = None
            if gauge >= 0:
                connector = self._assembly.connectors[gauge]._replace(uplift_mm=uplift, slip_mm=slip)
            demands[name] = Demand(
                math.sqrt(max(square, 0.0)), connector, time, None if reached < 0 else reached
            )
        return demands

    def _failure(self, run: Run, status: int, step: float) -> Unfinished:
        time, storey = float(run.tally["time"][0]), int(run.tally["storey"][0]) + 1
        demands = self._demands(run)
        worst, strained = demands["NC"], "The model has no connector."
        if worst.connector:
            named = worst.connector.describe()
            strained = f"The most strained connector ({named}) has reached {worst.utilisation:.0%} of NC."
        error: Unfinished
        if status == layout.COLLAPSED:
            error = Collapse(
                f"The building collapses at {time:.3f} s: storey {storey} drifts by more than "
                f"{tables.LARGEST_DRIFT:.0%} of its height. {strained}"
            )
        else:
            error = NoConvergence(
                f"The time history stopped at {time:.3f} s: no equilibrium was found, even in a step of "
                f"{step / TICKS:.2g} s. This is a failure of the solver, not a collapse. "
                f"Storey {storey} drifts most. {strained}"
            )
        error.time_s, error.storey = time, storey
        error.reached_s = {name: one.reached_s for name, one in demands.items() if one.reached_s is not None}
        return error

    def _warnings(self, result: TimeHistoryResult, most_input: float) -> tuple[str, ...]:
        warnings, energy, passed = [*self.model.warnings], result.energy_kNmm, result.limit_states["NC"]
        if result.stopped_at:
            warnings.append(
                f"The run stops as asked at {result.stopped_at}, after {result.duration_s:.3f} s. "
                "The peaks are not those of the whole record."
            )
        elif passed.reached_s is not None:
            warnings.append(
                f"A connector passes NC at {passed.reached_s:.3f} s. What follows rests on its law beyond "
                "the range of the tests."
            )
        if (drift := max(result.peak_drift_pct)) > _LARGE_DRIFT_PCT:
            warnings.append(f"A storey drifts by {drift:.0f}%, too far for small-displacement theory.")
        if result.step_s * STEPS_PER_PERIOD > self.T1_s * (1 + 1e-5):
            warnings.append(
                f"The step of {result.step_s:g} s is over a tenth of T1, {self.T1_s:.3g} s. Lower max_step."
            )
        if abs(energy.error) > _OPEN_BALANCE:
            warnings.append(f"The energy balance is open by {abs(energy.error):.1%} of the input.")
        if -energy.algorithmic > _CREATED * max(most_input, self._tolerance):
            warnings.append(
                f"The stepping rule adds {-energy.algorithmic:.3g} kN mm to an input of {most_input:.3g}. "
                "Lower max_step, or choose the integrator 'hht'."
            )
        return tuple(warnings)

    def run(
        self,
        acc: ArrayLike,
        dt: float,
        *,
        scale: float = 1.0,
        stop_at: str | None = None,
        histories: bool = True,
    ) -> TimeHistoryResult:
        """Shake the model from rest.

        Args:
            acc: Ground accelerations [m/s2] from time 0, linear between samples.
            dt: The time between samples [s].
            scale: A factor on `acc`.
            stop_at: "Y", "SD" or "NC" ends the run in the step in which a connector reaches that state.
            histories: Keep the response at every sample. The peaks do not depend on it.

        Raises:
            CltError: The record or an argument is wrong.
            Collapse: A storey drifts by a quarter of its height.
            NoConvergence: No equilibrium is found, even in the shortest step.
        """
        ground, level = ground_motion(acc, dt, scale) * MM_PER_M, stop_level(stop_at)
        dt = float(dt)
        substeps, run = self.options.substeps(dt, self.T1_s, len(ground)), self._assembly.new_run()
        kept = np.empty((3, len(ground) if histories else 0, len(run.floors)))
        alpha = self.options.hht_alpha
        motion = Motion(ground, dt, substeps, alpha, self._dashpots, self._tolerance, level, kept)
        status, _ = analyse(self._assembly.frame, run, motion, self._dashpots[:0])
        if status > layout.STOPPED:
            raise self._failure(run, status, dt / substeps)
        cuts, rows, time, most_input = run.tally[["cuts", "rows", "time", "most_input"]].item(0)
        shifts, accelerations, shears = kept[:, :rows]
        result = TimeHistoryResult(
            self.T1_s,
            tuple(run.floors["peak_u"].tolist()),
            tuple((100 * run.floors["peak_drift"]).tolist()),
            tuple(run.floors["peak_shear"].tolist()),
            tuple((run.floors["peak_acc"] / MM_PER_M).tolist()),
            self._demands(run),
            self._energy(run),
            LIMIT_STATES[level] if status == layout.STOPPED else None,
            time,
            dt / substeps,
            cuts,
            Histories(dt * np.arange(rows), shifts, accelerations / MM_PER_M, shears) if histories else None,
            (),
        )
        return result._replace(warnings=self._warnings(result, most_input))


def run_time_history(
    model: Model,
    acc: ArrayLike,
    dt: float,
    *,
    stop_at: str | None = None,
    histories: bool = True,
    **options: Any,
) -> TimeHistoryResult:
    """Shake a model once. The arguments are those of `PreparedModel.run` and the fields of `Options`."""
    for name in options:
        if name not in _OPTIONS:
            raise CltError(f"{name} is not an option of a time history.{suggestion(name, _OPTIONS)}")
    return PreparedModel(model, Options(**options)).run(acc, dt, stop_at=stop_at, histories=histories)
