"""Seismic design of cross-laminated timber buildings, in a spreadsheet or from Python.

Importing this package is quick: each entry point loads what it needs when it is first called.
"""

from collections.abc import Iterable, Mapping
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from clt_xl.errors import AnalysisError, CltError
from clt_xl.version import __version__

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from clt_xl.assessment.building_pushover import Pushover
    from clt_xl.building.checks import Assessment
    from clt_xl.building.model import Building
    from clt_xl.building.sizing.offers import Offer
    from clt_xl.building.sizing.search import Sizing
    from clt_xl.engine.dynamics.results import TimeHistoryResult
    from clt_xl.engine.results import PushoverResult

__all__ = [
    "AnalysisError",
    "CltError",
    "__version__",
    "assess",
    "call",
    "load_building",
    "push_building",
    "pushover",
    "size",
    "time_history",
]


def call(name: str, *args: object) -> Any:
    """Run a worksheet function on plain values.

    Args:
        name: The function's name, such as "CLT_FK".
        args: Numbers, text, None for a blank, lists (read as a column) or lists of rows.

    Returns:
        One value, or a list of rows where the function would spill.

    Raises:
        CltError: The cell would show an error; the message is what CLT_WHY gives.
    """
    from clt_xl.functions import lookup

    rows = lookup(name).evaluate(args)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def load_building(path: str | PathLike[str]) -> "Building":
    """The building in a building or dynamics workbook of any format. Inputs that are formulas are calculated.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    from clt_xl.hosts.headless import FileBook
    from clt_xl.workbooks.building.reader import read_workbook

    book = FileBook.open(fspath(path))
    book.calculate()
    return read_workbook(book).building


def assess(building: "Building") -> "Assessment":
    """Make a building's linear checks. The target displacement is not among them: see `push_building`.

    Raises:
        CltError: Its parts do not go together, as after a change that a workbook would refuse.
    """
    from clt_xl.building import checks
    from clt_xl.inputs.building.reader import require_sound

    return checks.assess(require_sound(building))


def size(
    building: "Building", offers: "Iterable[Offer]", *, target: bool = False, even: bool | None = None
) -> "Sizing":
    """The cheapest connectors found that pass the linear checks, and with `target` the pushover's too.

    With `even`, equal walls are alike. It is the usual for a building that is entered as it is drawn.
    """
    from clt_xl.inputs.building.reader import require_sound

    even = bool(building.drawn) if even is None else even
    if target:
        from clt_xl.assessment.target_sizing import size_for_target

        return size_for_target(require_sound(building), list(offers), even=even).sizing
    from clt_xl.building.sizing import search

    return search.size(require_sound(building), list(offers), even=even)


def push_building(building: "Building") -> "list[Pushover]":
    """A pushover in each direction with each pattern, with its q components and its target displacement.

    Each is the worst of its `cases`: both senses, with the accidental eccentricity on either side.

    Raises:
        AnalysisError: A run cannot go on; the message names the step, storey and connector.
    """
    from clt_xl.assessment import building_pushover

    return building_pushover.push_building(building, assess(building).analysis, lambda share, text: None)


def pushover(model: Mapping[str, Any]) -> "PushoverResult":
    """Push a wall, or several walls joined by rigid floors, to near collapse.

    Args:
        model: The model as a dict, in the form of a model file (docs/methods/engine.md).

    Raises:
        CltError: The model is wrong; the message names the key.
        AnalysisError: The run cannot go on; the message names the step, storey and connector.
    """
    from clt_xl.engine.model import parse_model
    from clt_xl.engine.pushover import run_pushover

    return run_pushover(parse_model(model))


def time_history(
    model: Mapping[str, Any], acc: "ArrayLike", dt: float, **options: Any
) -> "TimeHistoryResult":
    """Shake a wall, or several walls joined by rigid floors, with one ground motion.

    Args:
        model: The model as a dict, in the form of a model file (docs/methods/engine.md).
        acc: Ground accelerations [m/s2] from time 0.
        dt: The time between them [s].
        options: springs, integrator, alpha, damping, rayleigh, max_step, stop_at and histories
            (docs/methods/time-history.md).

    Raises:
        CltError: The model, the record or an option is wrong.
        AnalysisError: The run cannot go on; the message names the time, storey, connector and cause.
    """
    from clt_xl.engine.model import parse_model
    from clt_xl.engine.time_history import run_time_history

    return run_time_history(parse_model(model), acc, dt, **options)
