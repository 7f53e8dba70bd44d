"""The pushover: gravity, the first mode, then lateral forces in fixed proportions up to near collapse."""

from collections.abc import Mapping, Sequence
from operator import neg, sub, truediv
from typing import Any

from clt_xl.engine import tables
from clt_xl.engine.assembly import connector_of
from clt_xl.engine.laws import LIMIT_STATES
from clt_xl.engine.modal import Findings, find, periods_of
from clt_xl.engine.model import Model
from clt_xl.engine.results import Connector, LimitState, Mechanism, PushoverResult
from clt_xl.errors import AnalysisError, require_within

_REACHED = 0.99
_NOTABLE_LOSS = 0.01
_WEAKENED = 0.8
_LARGE_DRIFT = 0.1
_LONGEST_S, _LONGEST_S_A_STOREY = 1.0, 0.5
_CAUSES = {
    tables.YIELDED: "a connector yields under gravity alone",
    tables.NO_EQUILIBRIUM: "no equilibrium was found, even in the shortest step",
    tables.TOO_MANY_STEPS: f"NC was not reached within the limit of {tables.MAX_STEPS} steps",
    tables.COLLAPSED: "the structure has no lateral strength",
    tables.FINISHED: "the structure gives way at once",
}


def limit_state(
    model: Model, d: float, V: float, floors: Sequence[float], connector: Connector, utilisation: float
) -> LimitState:
    """A point of the curve, from the unknowns of the floors."""
    if model.plan:
        (cos, sin), twist = model.push, floors[-1] / model.plan.floors[-1].gyration
        shifts = tuple([cos * floors[i] + sin * floors[i + 1] for i in range(0, len(floors), 3)])
    else:
        shifts, twist = (*floors,) if model.sense > 0 else (*map(neg, floors),), None
    drifts = (*map(truediv, map(sub, shifts, (0.0, *shifts)), model.heights),)
    return tuple.__new__(LimitState, (d, V, shifts, drifts, connector, utilisation, twist))


def _failure(
    model: Model, status: int, step: int, mark: Sequence[Any], floors: Sequence[float]
) -> AnalysisError:
    segment, (utilisation, d, V), each = mark[0], mark[6:9], len(floors) // len(model.heights)
    moves = [abs(x - below) for x, below in zip(floors, (*(0.0,) * each, *floors), strict=False)]
    shares = [max(moves[each * i :][:each]) / h for i, h in enumerate(model.heights)]
    storey = shares.index(max(shares)) + 1
    where = f"The pushover stopped at step {step}, at {d:.1f} mm and {V:.1f} kN"
    strained = "The model has no connector."
    if segment >= 0:
        named = connector_of(model, mark).describe()
        strained = f"The most strained connector ({named}) is at {utilisation:.0%} of NC."
    if status == tables.RUNAWAY:
        return Mechanism(
            f"{where}: storey {storey} is a mechanism. It drifts by {tables.LARGEST_DRIFT:.0%} of its height "
            f"and no connector reaches NC. {strained}"
        )
    if status in (tables.COLLAPSED, tables.FINISHED):
        return Mechanism(f"{where}: storey {storey} is a mechanism, and {_CAUSES[status]}. {strained}")
    return AnalysisError(f"{where}: {_CAUSES[status]}. Storey {storey} drifts most. {strained}")


def _warnings(status: int, states: Mapping[str, LimitState], V_max: float, lost: float) -> list[str]:
    warnings = []
    early = [name for name, state in states.items() if state.utilisation < _REACHED]
    end = states["NC"]
    if status == tables.COLLAPSED:
        warnings.append(
            f"The base shear falls to zero before a connector reaches NC: the structure collapses. The curve "
            f"ends at its peak or last limit state, {end.d_mm:.1f} mm, which stands for {', '.join(early)}."
        )
    elif early:
        first = states[early[0]]
        warnings.append(
            f"The curve snaps back at {first.d_mm:.1f} mm, where a connector gives way suddenly "
            f"({first.connector.describe()}). The last point before a snap stands for {', '.join(early)}."
        )
    if lost > _NOTABLE_LOSS:
        warnings.append(f"The base shear drops suddenly by {lost:.0%} before NC, where connectors soften.")
    if end.V_kN < _WEAKENED * V_max:
        warnings.append(f"At NC the base shear has fallen to {end.V_kN / V_max:.0%} of its peak.")
    if max(end.drifts) > _LARGE_DRIFT:
        warnings.append(
            f"A storey drifts by {max(end.drifts):.0%} at NC, too far for small-displacement theory."
        )
    return warnings


def checked_fineness(fineness: float) -> float:
    """The argument of `run_pushover`."""
    if fineness != 1.0:
        require_within(1, 20, fineness=fineness)
    return float(fineness)


def result_of(model: Model, found: Findings) -> PushoverResult:
    """The result of a run that has one."""
    status, marks, floors = found.status, found.marks.tolist(), found.floors.tolist()
    segment, _, _, _, _, _, _, d_Y, V_Y, _, _ = marks[0]
    if status > tables.COLLAPSED or d_Y <= 0 or V_Y <= 0 or segment < 0:
        raise _failure(model, status, len(found.curve), marks[-1], floors[-1])
    states = {}
    for level, name in enumerate(LIMIT_STATES):
        mark = marks[level]
        states[name] = limit_state(model, mark[7], mark[8], floors[level], connector_of(model, mark), mark[6])
    (d, V), (mode, pattern) = found.curve.T.tolist(), found.shapes.tolist()
    V_max = max(V)
    warnings = (*model.warnings, *_warnings(status, states, V_max, found.lost))
    periods, T_push = (periods_of(model, found.flexibility)[:3], found.period) if model.plan else ((), None)
    if periods and periods[0] > _LONGEST_S + _LONGEST_S_A_STOREY * len(model.heights):
        warnings += (
            f"T1 is {periods[0]:.1f} s. Check that masses are in t, places in mm and angles in degrees.",
        )
    T1, curve = periods[0] if periods else found.period, (V_max, (*d,), (*V,))
    return tuple.__new__(
        PushoverResult, (T1, (*mode,), (*pattern,), model.masses, *curve, states, warnings, periods, T_push)
    )


def run_pushover(model: Model, fineness: float = 1.0) -> PushoverResult:
    """Push the roof until the first connector reaches near collapse.

    Args:
        model: The walls, with the force pattern and the sense.
        fineness: From 1 to 20; the steps shrink about in proportion. It shows that they do not matter.

    Raises:
        Mechanism: A storey moves without resistance, or without straining a connector.
        AnalysisError: The run cannot go on. The message gives the step, storey, connector and cause.
    """
    return result_of(model, find(model, checked_fineness(fineness)))


def state_at(model: Model, d_mm: float, fineness: float = 1.0) -> dict[str, LimitState]:
    """The state at a roof displacement, between the two nearest steps. For more, use one `Trace`.

    Returns:
        That one point for each of "Y", "SD" and "NC", with the connector that is nearest to that limit.

    Raises:
        CltError: The displacement is not on the curve, or the pushover fails.
    """
    from clt_xl.engine.trace import Trace

    return Trace(model, fineness).at(d_mm)
