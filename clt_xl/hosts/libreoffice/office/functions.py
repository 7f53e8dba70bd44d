"""Serving the worksheet functions, and finding out afterwards why one failed."""

from __future__ import annotations

import collections
from typing import Any

from . import arguments, cells
from .failures import Refused, Unavailable
from .formulas import Call, calls
from .labels import Labels
from .link import Link, sentence
from .skips import Skips, all_formulas, spreadsheets

_MOST_FAILURES = 2000
_MOST_CELLS_TRACED = 200
ONE_OF_SEVERAL = " (This is the latest failure that fits the formula; CLT > Explain gives the cell's own.)"


class Functions:
    """The worksheet functions.

    Attributes:
        trace: While it is a list, each call's name and arguments are added to it.
    """

    def __init__(self, context: Any, link: Link) -> None:
        self._context = context
        self._link = link
        self._skips = Skips(context)
        self._labels = Labels(context, link)
        self._failures: collections.deque[tuple[str, list[Any], str]] = collections.deque(
            maxlen=_MOST_FAILURES
        )
        self.trace: list[tuple[str, list[Any]]] | None = None

    def call(self, name: str, given: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
        """The rows of a function's result; after any failure, one error."""
        args: list[Any] = []
        try:
            args = [
                self._explained(v) if hasattr(v, "RangeAddress") else arguments.received(v) for v in given
            ]
            args = self._skips.blanked(name, args)
            if self.trace is not None:
                self.trace.append((name, args))
            rows = self._link.ask("call", name, args)
            self._labels.note(name, rows)
            return tuple(map(tuple, rows))
        except Exception as error:
            self._failures.appendleft((name, args, sentence(error)))
            if not isinstance(error, Unavailable):
                return ((arguments.error_number(cells.VALUE_ERROR),),)
            # CLT_WHY is needed most when there is no worker to run it.
            if name == "CLT_WHY" and len(args) == 1 and isinstance(args[0], list):
                for value in (value for row in args[0] for value in row if isinstance(value, dict)):
                    return ((value["reason"] or str(error),),)
            return ((arguments.error_number(cells.NOT_AVAILABLE),),)

    def _explained(self, area: Any) -> list[list[Any]]:
        """The values of a range, with the reason for its first error."""
        rows = cells.values(area)
        for row, line in enumerate(rows):
            for column, value in enumerate(line):
                if isinstance(value, dict):
                    cell = area.getCellByPosition(column, row)
                    value["reason"] = self.reason(self._document_of(cell), cell)
                    return rows
        return rows

    def _document_of(self, cell: Any) -> Any:
        # Sheets are made anew for each request, but a sheet's drawing page is always the same object.
        documents = spreadsheets(self._context)
        if len(documents) == 1:
            return documents[0]
        page = cell.Spreadsheet.DrawPage
        return next(
            document
            for document in documents
            if any(sheet.DrawPage == page for sheet in cells.each(document.Sheets))
        )

    def reason(self, document: Any, cell: Any) -> str:
        """Why a cell shows an error, traced to the cell where it arose; empty if no CLT_* call raised it."""
        number, start = cell.getError(), cells.label(cell)
        if number not in (cells.VALUE_ERROR, cells.NOT_AVAILABLE):
            return ""
        waiting, seen = [cell], {start}
        while waiting and len(seen) < _MOST_CELLS_TRACED:
            cell = waiting.pop()
            sources = [source for source in _failed_sources(document, cell) if source.getError() == number]
            reason = self._own_reason(document, cell, guess=not sources)
            if reason:
                return reason if cells.label(cell) == start else f"{reason} (In {cells.label(cell)}.)"
            for source in reversed(sources[:5]):
                if cells.label(source) not in seen:
                    seen.add(cells.label(source))
                    waiting.append(source)
        return ""

    def _own_reason(self, document: Any, cell: Any, *, guess: bool) -> str:
        formula = cells.formula_of(cell)
        found = [
            (call, arguments.written(document, formula, call, calculate=True)) for call in calls(formula.text)
        ]
        for call, known in found:
            if arguments.UNKNOWN in known or _holds_error(known):
                continue
            try:
                self._link.ask("call", call.name, known)
            except Refused as error:
                return str(error)
            except Unavailable:
                break
        for call, known in found if guess else ():
            reasons = self._recorded(call, known)
            if reasons:
                several = arguments.UNKNOWN in known and len(set(reasons)) > 1 and self._has_rivals(call)
                return reasons[0] + (ONE_OF_SEVERAL if several else "")
        return ""

    def _has_rivals(self, call: Call) -> bool:
        """The latest failure of a function that only one formula calls is that formula's own."""
        found = (formula for document in spreadsheets(self._context) for formula in all_formulas(document))
        return sum(other.name == call.name for formula in found for other in calls(formula.text)) > 1

    def _recorded(self, call: Call, known: list[Any]) -> list[str]:
        return [
            why
            for name, args, why in self._failures
            if name == call.name and arguments.fits(call, known, args)
        ]


def _holds_error(known: list[Any]) -> bool:
    return any(
        isinstance(value, dict) for rows in known if isinstance(rows, list) for row in rows for value in row
    )


def _failed_sources(document: Any, cell: Any) -> list[Any]:
    """The cells with an error that a cell's formula refers to."""
    error_flag = 4  # com.sun.star.sheet.FormulaResult
    formula = cells.formula_of(cell)
    areas = list(cells.each(cell.queryPrecedents(False)))
    areas += [
        cells.referred(document, formula, text) for call in calls(formula.text) for text in call.args if text
    ]
    return [
        source
        for area in areas
        if area is not None
        for source in cells.each(area.queryFormulaCells(error_flag).getCells())
        if cells.label(source) != cells.label(cell)
    ]
