"""The time history: gravity, then one or two horizontal ground motions (docs/methods/time-history.md)."""

import math
from collections.abc import Iterator
from dataclasses import fields
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from clt_xl.connections.laws import Law, Saws
from clt_xl.engine import tables
from clt_xl.engine.assembly import connector_of, layout_of, require_standing, with_links
from clt_xl.engine.dynamics.entry import analyse
from clt_xl.engine.dynamics.materials import cyclic_laws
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
from clt_xl.engine.dynamics.run import FREEDOM, PEAKS, STOPPED, TALLY, Motion, Run
from clt_xl.engine.dynamics.stepping import TICKS
from clt_xl.engine.hysteresis import pinching4, saws
from clt_xl.engine.kernel.layout import NONE, Array
from clt_xl.engine.kernel.newton import force_tolerance
from clt_xl.engine.laws import LIMIT_STATES
from clt_xl.engine.loading import load_without_compiler
from clt_xl.engine.modal import periods_of
from clt_xl.engine.model import Model
from clt_xl.engine.plan import Plan
from clt_xl.errors import AnalysisError, CltError, suggestion
from clt_xl.units import MM_PER_M

load_without_compiler(analyse)

_OPTIONS = (*(field.name for field in fields(Options)), "stop_at", "histories")
_LARGE_DRIFT_PCT = 10.0
_OPEN_BALANCE, _CREATED = 0.01, 0.05
_PARAMETERS = max(saws.PARAMETERS, pinching4.PARAMETERS)
_NO_DASHPOTS = np.zeros((0, 0))


@lru_cache(maxsize=256)
def _packed(law: Law | None) -> Array:
    """The parameters of a cyclic law. None is one that no connector uses."""
    own = saws.pack(law) if isinstance(law, Saws) else pinching4.pack(law) if law else np.zeros(0)
    return np.pad(own, (0, _PARAMETERS - len(own)))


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
        self._parameters: list[Array] = []
        given = tables.tabulate(model, self._law_rows)
        self._tables = *given[:2], np.array(self._parameters or [np.zeros(_PARAMETERS)]), given[2]
        self._layout, self._each = layout_of(model, given), 3 if model.plan else 1
        self._masses = np.repeat(model.masses, self._each) / MM_PER_M
        self._tolerance = force_tolerance(sum(model.masses), len(self._layout.panels))
        still = Motion(np.empty((0, 3)), 1.0, 1, 0.0, 0.0, _NO_DASHPOTS, self._tolerance, len(LIMIT_STATES))
        status, run, flexibility = self._analyse(still, 0)
        if status == tables.YIELDED:
            connector = connector_of(model, run.demands.item(0))
            raise AnalysisError(f"At 0 s, under gravity alone, a connector yields ({connector.describe()}).")
        self.periods_s = periods_of(model, flexibility)
        self._per_mass, self._dashpots = self._damping(flexibility)
        if len(self._dashpots):
            self._layout = with_links(self._layout, [[(i, 0.0, 0.0) for i in range(len(self._masses))]])

    @property
    def T1_s(self) -> float:
        """The first period."""
        return self.periods_s[0]

    def _law_rows(self, model: Model, place: int) -> Iterator[bytes]:
        cyclic = cyclic_laws(model, place, self.options.springs)
        for number, law in enumerate(model.walls[place].laws):
            self._parameters.append(_packed(cyclic.get(number)))
            yield tables.law_row(law, tables.SAWS if self.options.springs == "saws" else tables.PINCHING4)

    def _analyse(self, motion: Motion, samples: int) -> tuple[int, Run, Array]:
        """How a run ends, what it keeps, and the floors' flexibility under gravity."""
        L, size = self._layout, len(self._masses)
        L = L._replace(
            **{name: getattr(L, name).copy() for name in ("parts", "panels", "springs", "contacts")}
        )
        run = Run(
            np.zeros(size, FREEDOM),
            np.zeros(len(self.model.masses), PEAKS),
            np.zeros(len(LIMIT_STATES), tables.MARK),
            np.zeros(1, TALLY),
            np.zeros((4, len(L.weights))),
            np.empty((3, samples, size)),
        )
        run.freedoms["component"], run.freedoms["mass"] = np.arange(size) % self._each, self._masses
        run.demands["segment"], run.demands["reached"] = NONE, -1.0
        flexibility = np.empty((size, size))
        status, storey = analyse(*self._tables, L, run, motion, flexibility)
        require_standing(self.model, status, storey)
        return status, run, flexibility

    def _damping(self, flexibility: Array) -> tuple[float, Array]:
        """Rinaldi (2021), Eq. (5.20); or Rayleigh's, on the floors' stiffness after gravity. See `Motion`."""
        ratio, first = self.options.damping, 2 * math.pi / self.T1_s
        if not self.options.rayleigh or len(self.model.masses) == 1:
            return 2 * ratio * first, _NO_DASHPOTS
        # The second mode of a plane model has three counterparts in plan, of which this is the first.
        second = 2 * math.pi / self.periods_s[self._each]
        per_stiffness = 2 * ratio / (first + second)
        return per_stiffness * first * second, per_stiffness * np.linalg.inv(
            (flexibility + flexibility.T) / 2
        )

    def _energy(self, run: Run) -> Energy:
        most, given, damping, inertia, connectors, friction, impacts, potential = run.tally.item(0)[4:]
        kinetic = float(self._masses @ run.freedoms["v"] ** 2) / 2
        spent = kinetic, damping, connectors, friction, potential, inertia - kinetic + impacts
        # A motion too weak to tell from the tolerance has no balance to speak of.
        return Energy(given, *spent, (given - sum(spent)) / max(most, self._tolerance))

    def _demands(self, run: Run) -> dict[str, Demand]:
        demands = {}
        for name, mark in zip(LIMIT_STATES, run.demands.tolist(), strict=True):
            utilisation, _, _, time, reached = mark[6:]
            connector = None if mark[0] == NONE else connector_of(self.model, mark)
            demands[name] = Demand(utilisation, connector, time, None if reached < 0 else reached)
        return demands

    def _histories(self, run: Run, dt: float, component: int) -> Histories:
        shifts, accelerations, shears = run.histories[:, : run.tally["rows"][0], component :: self._each]
        return Histories(
            dt * np.arange(len(shifts), dtype=np.float64), shifts, accelerations / MM_PER_M, shears
        )

    def _in_plan(self, result: TimeHistoryResult, run: Run, plan: Plan, dt: float) -> TimeHistoryResult:
        gyrations = [floor.gyration for floor in plan.floors]
        x, y, twist = run.freedoms["peak_u"][-3:].tolist()
        result = result._replace(peak_roof_x_mm=x, peak_roof_y_mm=y, peak_twist_rad=twist / gyrations[-1])
        if not result.histories:
            return result
        twists = self._histories(run, dt, 2).floor_mm / gyrations
        return result._replace(histories_y=self._histories(run, dt, 1), twist_rad=twists)

    def _failure(self, run: Run, status: int, step: float) -> Unfinished:
        time, storey = float(run.tally["time"][0]), int(run.tally["storey"][0]) + 1
        demands = self._demands(run)
        worst, strained = demands["NC"], "The model has no connector."
        if worst.connector:
            named = worst.connector.describe()
            strained = f"The most strained connector ({named}) has reached {worst.utilisation:.0%} of NC."
        error: Unfinished
        if status == tables.COLLAPSED:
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
            acc: Ground accelerations [m/s2] from time 0, linear between samples. One series acts along x; a
                spatial model also takes two columns, x and y.
            dt: The time between samples [s].
            scale: A factor on `acc`.
            stop_at: "Y", "SD" or "NC" ends the run in the step in which a connector reaches that state.
            histories: Keep the response at every sample. The peaks do not depend on it.

        Raises:
            CltError: The record or an argument is wrong.
            Collapse: A storey drifts by a quarter of its height.
            NoConvergence: No equilibrium is found, even in the shortest step.
        """
        given, level = ground_motion(acc, dt, scale, bool(self.model.plan)), stop_level(stop_at)
        ground, dt = np.zeros((len(given), 3)), float(dt)
        ground[:, : given.ndim] = MM_PER_M * given.reshape(len(given), -1)
        substeps = self.options.substeps(dt, self.T1_s, len(ground))
        damping = self._per_mass, self._dashpots
        motion = Motion(ground, dt, substeps, self.options.hht_alpha, *damping, self._tolerance, level)
        status, run, _ = self._analyse(motion, len(ground) if histories else 0)
        if status > tables.FINISHED:
            raise self._failure(run, status, dt / substeps)
        cuts, _, _, time, most_input = run.tally.item(0)[:5]
        result = TimeHistoryResult(
            self.T1_s,
            tuple(np.sqrt(run.peaks["u"]).tolist()),
            tuple((100 * run.peaks["drift"]).tolist()),
            tuple(np.sqrt(run.peaks["shear"]).tolist()),
            tuple((np.sqrt(run.peaks["acc"]) / MM_PER_M).tolist()),
            self._demands(run),
            self._energy(run),
            LIMIT_STATES[level] if status == STOPPED else None,
            time,
            dt / substeps,
            cuts,
            self._histories(run, dt, 0) if histories else None,
            (),
        )
        if self.model.plan:
            result = self._in_plan(result, run, self.model.plan, dt)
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
