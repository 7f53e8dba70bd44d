"""What the add-in's VBA (CltServer.cls) calls in xlwings' UDF server.

Values pass unconverted, and every reply is a list of rows. No exception leaves this module: VBA would take
it for a Python that has ended.
"""

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import Any

from clt_xl.errors import CltError
from clt_xl.functions import lookup
from clt_xl.functions.bare_labels import warning
from clt_xl.functions.explain import explain as explain_call
from clt_xl.hosts.excel import tracing, windows
from clt_xl.hosts.excel.internals import load_xlwings
from clt_xl.hosts.excel.values import FAULT_MARK, for_cells, grid_from_com
from clt_xl.inputs.cells import to_grid

Reply = Sequence[Sequence[object]]

_talks: dict[int, tracing.Trace[str]] = {}
_talk_numbers = itertools.count(1)
_presses: list[windows.Conversation] = []
"""The button that is at work, if one is."""

xlwings = load_xlwings()


def _served(mark: str = "") -> Callable[[Callable[..., Reply]], Callable[..., Reply]]:
    """Offer a function to VBA. Its failure is replied as a sentence, after `mark`."""

    def serve(work: Callable[..., Reply]) -> Callable[..., Reply]:
        def entry(*args: Any) -> Reply:
            try:
                return work(*args)
            except CltError as error:
                return [[f"{mark}{error}"]]
            except Exception as error:
                return [[f"{mark}This is a fault in clt_xl, not in your input: {error!r}"]]

        served: Callable[..., Reply] = xlwings.ret("raw")(xlwings.arg("*args", "raw")(xlwings.func(entry)))
        return functools.update_wrapper(served, work)

    return serve


@_served(FAULT_MARK)
def call(name: str, *args: object) -> Reply:
    """The result of a worksheet function."""
    return for_cells(lookup(name).evaluate([grid_from_com(arg) for arg in args]))


@_served()
def explain(name: str, *args: object) -> Reply:
    """The working of one call."""
    return [[explain_call(name, [grid_from_com(arg) for arg in args])]]


@_served()
def explain_result(model: str, formula: str, name: str, heads: object, cells: object, column: float) -> Reply:
    """The steps of one of a building's results; empty for any other cell."""
    from clt_xl.results.explain import explain_cell

    header, row = (to_grid("table", grid_from_com(one))[0] for one in (heads, cells))
    return [[explain_cell(model, formula, name, header, row, int(column))]]


@_served()
def bare_labels(*suspects: Any) -> Reply:
    """The warning for cells that do not spill, or nothing. CltLabels.cls gives three values for each."""
    return [[warning(zip(suspects[::3], suspects[1::3], suspects[2::3], strict=True))]]


@_served()
def trace_range(_talk: int, *found: Any) -> Reply:
    """Start tracing the first error in a range."""
    return _begin(tracing.trace_range(_answer(*found)))


@_served()
def trace_argument(_talk: int, *found: Any) -> Reply:
    """Start tracing an error that was written out as an argument in the formula of the calling cell."""
    return _begin(tracing.trace_argument(_answer(*found).place))


@_served()
def answer(talk: int, *found: Any) -> Reply:
    """Take Excel's answer, empty if it has none, and reply with the next question or the reason."""
    return _go_on(int(talk), _answer(*found) if found else None)


@_served()
def press(window: int, *request: str) -> Reply:
    """Start the work of a button, and reply with its first question. See `windows.Conversation`."""
    from clt_xl.hosts.excel.buttons import serve

    while _presses:
        _presses.pop().abandon()
    _presses.append(windows.Conversation(lambda ask: serve(windows.WindowsExcel(ask, window), *request)))
    return [_presses[0].next_question()]


@_served()
def resume(done: bool, given: object) -> Reply:
    """Take Excel's answer to a button's question, and reply with the next."""
    if not _presses:
        raise CltError(
            "Python ended in the middle of the run. Press the button again; if it recurs, report it."
        )
    _presses[0].answer(done, given)
    return [_presses[0].next_question()]


def _answer(book: str, sheet: str, row: int, column: int, content: object, table: str) -> tracing.Answer:
    return tracing.Answer(tracing.Place(book, sheet, int(row), int(column)), grid_from_com(content), table)


def _begin(trace: tracing.Trace[str]) -> Reply:
    talk = next(_talk_numbers)
    _talks[talk] = trace
    return _go_on(talk, None)


def _go_on(talk: int, given: tracing.Answer | None) -> Reply:
    trace = _talks.pop(talk)
    try:
        question = trace.send(given)
    except StopIteration as end:
        return [[end.value]]
    _talks[talk] = trace
    return [[talk, *question]]
