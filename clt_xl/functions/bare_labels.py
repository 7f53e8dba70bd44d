"""Finding a table function in one cell, where it gives only its first label: =CLT_Q("DC2") is "q".

A spreadsheet ranks any text above any number, so such a cell passes a comparison that should fail. The hosts
warn of it, and leave the value alone.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from clt_xl.errors import CltError
from clt_xl.functions.registry import Function, lookup

ADVICE = (
    "Where a table cannot spill, one cell gets only its first label, and text passes any comparison. "
    "Give the last argument, item, or use Insert function."
)

# Both Excel's commas and Calc's semicolons part arguments. Texts, arrays and table columns may hold either.
_TEXT = r'"(?:[^"]|"")*"'
_TOKEN = re.compile(
    rf"""{_TEXT} | '(?:[^']|'')*' | \{{(?:{_TEXT}|[^"}}])*\}} | \[(?:'.|[^][']|\[(?:'.|[^]['])*\])*\]
    | (?P<open>[\w.]*)\( | (?P<mark>[,;)]) | [\w.]+""",
    re.VERBOSE,
)
_ONE_VALUE = {
    *("", "SINGLE", "IF", "IFS", "IFERROR", "IFNA", "CHOOSE", "AND", "OR", "XOR", "NOT"),
    *("N", "VALUE", "TEXT", "FIXED", "CONCATENATE", "ABS", "ROUND", "ROUNDUP", "ROUNDDOWN"),
}
"""Brackets and the functions that pass a label on. Any other may take a whole table, as INDEX does."""


@dataclass
class _Open:
    """A call whose bracket is open: its name, and where each argument starts."""

    name: str
    starts: list[int]


def _exposed_calls(formula: str) -> Iterator[tuple[Function, list[str]]]:
    """The calls of table functions that no other function picks from, with their arguments' texts."""
    unclosed: list[_Open] = []
    for token in _TOKEN.finditer(formula):
        if token["open"] is not None:
            unclosed.append(_Open(token["open"].upper().rpartition(".")[2], [token.end()]))
        elif token["mark"] and unclosed:
            unclosed[-1].starts.append(token.end())
            if token["mark"] != ")":
                continue
            call = unclosed.pop()
            if call.name.startswith("CLT_") and all(outer.name in _ONE_VALUE for outer in unclosed):
                try:
                    function = lookup(call.name)
                except CltError:
                    continue
                if function.has_items:
                    spans = zip(call.starts, call.starts[1:], strict=False)
                    yield function, [formula[start : end - 1].strip() for start, end in spans]


def bare_call(formula: str, shows_label: bool = False) -> str:
    """The name of the function whose first label this formula takes, if it fills one cell; else empty.

    Args:
        shows_label: Whether the cell shows the first label of a table. That tells of an `item` which is
            given, but refers to a blank cell.
    """
    for function, args in _exposed_calls(formula):
        if shows_label or len(args) < len(function.parameters) or args[-1] in ("", '""'):
            return function.name
    return ""


def warning(cells: Iterable[tuple[str, str, bool]]) -> str:
    """For the user, from each cell's address and the arguments of `bare_call`; empty if all is well."""
    found = {place: name for place, formula, shows in cells if (name := bare_call(formula, shows))}
    if not found:
        return ""
    (place, name), more = next(iter(found.items())), len(found) - 1
    others = f", as in {more} more cell{'s' * (more > 1)}" if more else ""
    return f"{place}: {name} gives a label here, not a number{others}. {ADVICE}"
