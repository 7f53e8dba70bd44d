"""The periods and shapes of small vibrations about the state under gravity."""

import math
from typing import Any, NamedTuple

import numpy as np

from clt_xl.engine.assembly import layout_of, require_standing
from clt_xl.engine.kernel.layout import CONTACT, END, PANEL, PART, SPRING, Array
from clt_xl.engine.loading import load_without_compiler
from clt_xl.engine.model import Model
from clt_xl.engine.pushing.entry import analyse
from clt_xl.engine.results import Modes
from clt_xl.engine.tables import small_cycle_rows, tabulate
from clt_xl.units import MM_PER_M

load_without_compiler(analyse)

_RIGID = tuple(np.empty(0, kind) for kind in (PART, PANEL, SPRING, CONTACT, "i8", END, *"ddd", "i8", "d"))


class Findings(NamedTuple):
    """What `pushing.entry.analyse` returns."""

    status: int
    storey: int
    period: float
    lost: float
    flexibility: Array
    shapes: Array
    curve: Array
    marks: Array
    floors: Array
    trace: Array
    rows: int


def find(model: Model, fineness: float, *, cyclic: bool = False, rows: int = 0, L: Any = None) -> Findings:
    """Run the compiled pushover; with a `fineness` of 0, only as far as the first mode.

    Args:
        model: The walls.
        fineness: Of the steps.
        cyclic: See `periods`.
        rows: The room for a trace.
        L: The model's layout, if it is at hand. It is used up.

    Raises:
        Mechanism: The model is unstable under gravity.
    """
    given, (cos, sin) = tabulate(model, small_cycle_rows if cyclic else None), model.push
    if L is None:
        L = layout_of(model, given) if model.plan and model.plan.slabs else _RIGID
    found = tuple.__new__(Findings, analyse(*given, L[:], cos, sin, fineness, rows))
    if found.status:
        require_standing(model, found.status, found.storey)
    return found


def _scaled(model: Model, flexibility: Array) -> tuple[Array, Array]:
    """The symmetric matrix whose eigenvalues are 1 / omega^2, and the roots of the masses."""
    # The twist is scaled by the radius of gyration, so all unknowns of a floor have its mass.
    each = len(flexibility) // len(model.masses)
    roots = np.array([math.sqrt(mass / MM_PER_M) for mass in model.masses for _ in range(each)])
    return (flexibility + flexibility.T) * (0.5 * roots * roots[:, None]), roots


def _periods(values: Array) -> tuple[float, ...]:
    return tuple([2 * math.pi * math.sqrt(max(value, 0.0)) for value in values[::-1].tolist()])


def periods_of(model: Model, flexibility: Array) -> tuple[float, ...]:
    """All periods of floors with this flexibility matrix, the longest first."""
    return _periods(np.linalg.eigvalsh(_scaled(model, flexibility)[0]))


def periods(model: Model, cyclic: bool = False) -> Modes:
    """All modes, on the tangent stiffness after gravity: one for each floor, or three in a spatial model.

    Args:
        model: The walls.
        cyclic: Give each connector its stiffness in small cycles, in tension and in compression, as in a time
            history. Otherwise it follows its backbone, as in a pushover.

    Raises:
        CltError: `cyclic` is asked for, but a law has no such stiffness.
        Mechanism: The model is unstable under gravity.
    """
    scaled, roots = _scaled(model, find(model, 0.0, cyclic=cyclic).flexibility)
    values, vectors = np.linalg.eigh(scaled)
    shapes = vectors.T[::-1] / roots
    return Modes(
        _periods(values), tuple(tuple((shape / shape[np.argmax(np.abs(shape))]).tolist()) for shape in shapes)
    )
