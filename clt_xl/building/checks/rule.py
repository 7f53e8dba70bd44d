"""The form of a check: when it applies, what it compares, and how each number arose."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from clt_xl.building.anchorage import CLOSEST
from clt_xl.building.model import Design
from clt_xl.codes.check import NOT_MET
from clt_xl.working import Working

Part = TypeVar("Part")
Term = tuple[str, float]
"""A symbol, or a number as it is printed, with its value."""


class Comparison(NamedTuple):
    """What a check finds at one place.

    Attributes:
        where: The place, if the rule has chosen it within the part that it was given.
        remark: Why a condition is not met, or what would mend it.
        is_condition: It is simply met or not.
    """

    utilisation: float
    demand: float | None = None
    capacity: float | None = None
    unit: str = "-"
    where: str = ""
    remark: str = ""
    is_condition: bool = False


def ratio(work: Working, demand: Term, capacity: Term, unit: str = "-", where: str = "") -> Comparison:
    """Demand over capacity."""
    utilisation = demand[1] / capacity[1]
    if work.recording:
        values = {symbol: value for symbol, value in (demand, capacity) if symbol.isidentifier()}
        work.worked("Utilisation", f"U = {demand[0]} / {capacity[0]}", utilisation, **values)
    return Comparison(utilisation, demand[1], capacity[1], unit, where)


def condition(work: Working, fault: str | None) -> Comparison:
    """A check that is met unless there is a fault."""
    what = f"Utilisation: 0 where the condition is met, and {NOT_MET:g} where it is not"
    used, remark = work.given(what, "U", NOT_MET * bool(fault)), f"Not met: {fault}." if fault else ""
    return Comparison(used, remark=remark, is_condition=True)


@dataclass(frozen=True)
class Remedy(Generic[Part]):
    """What would mend a check. Each text completes "Use ...". The first that is known is given.

    Attributes:
        change: The kind of change, which holds wherever the check fails, and adds reserve where it passes.
        counts: The counts of a wall of which more may mend it: "hold_downs", "brackets" or "screws".
        exact: The change with its figures, from the failed part and what was found there; "" if unknown.
    """

    change: str = ""
    counts: tuple[str, ...] = ()
    exact: Callable[[Part, Comparison], str] | None = None


def rounded_up(least: float) -> str:
    """A least value to three digits, such that typing it in is enough."""
    step = 10.0 ** (math.floor(math.log10(least)) - 2)
    return f"{math.ceil(least / step - 1e-9) * step:.6g}"


def spacing(widest: float) -> str:
    """A greatest spacing [m] in whole millimetres; "" if no fasteners stand so close."""
    return f"{math.floor(1000 * widest + 1e-9) / 1000:g} m" if 1000 * widest >= CLOSEST["screws"] / 2 else ""


@dataclass(frozen=True)
class Rule(Generic[Part]):
    """A check of a wall, of a direction or of the whole building. Stored workbooks hold its key and title.

    Attributes:
        source: What is compared and who asks for it, in a sentence or two.
        lacks: Why it cannot be made on a part that it applies to; empty if it can.
        column: The column of the Walls table that shows its utilisation, if it has one of its own.
        wind: Whether a wall or a floor is held to it under wind too.
    """

    key: str
    title: str
    source: Callable[[Design], str]
    compare: Callable[[Part], Comparison]
    applies: Callable[[Part], object]
    lacks: Callable[[Part], str] | None
    column: str
    wind: bool = False
    remedy: Remedy[Part] = Remedy()


def declarer(listed: list[Rule[Part]]) -> Callable[..., Callable[[Callable[[Part], Comparison]], Rule[Part]]]:
    """A decorator that turns a function into a `Rule`, and adds that to a list."""

    def check(
        key: str,
        title: str,
        source: str | Callable[[Design], str],
        applies: Callable[[Any], object] = lambda part: True,
        lacks: Callable[[Any], str] | None = None,
        column: str = "",
        wind: bool = False,
        remedy: Remedy[Any] | None = None,
    ) -> Callable[[Callable[[Part], Comparison]], Rule[Part]]:
        def declare(compare: Callable[[Part], Comparison]) -> Rule[Part]:
            def words(design: Design) -> str:
                own = source if isinstance(source, str) else source(design)
                return design.code.clauses.get(key, "{}").format(own)

            listed.append(Rule(key, title, words, compare, applies, lacks, column, wind, remedy or Remedy()))
            return listed[-1]

        return declare

    return check
