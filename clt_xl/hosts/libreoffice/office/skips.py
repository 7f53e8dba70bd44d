"""Telling a skipped argument from a zero: Basic receives 0 for both CLT_F(1;;3) and CLT_F(1;0;3)."""

from __future__ import annotations

import time
from typing import Any

import unohelper  # type: ignore[import-not-found]
from com.sun.star.util import XModifyListener  # type: ignore[import-not-found]

from . import arguments, cells
from .failures import Refused
from .formulas import Call, calls

_PAUSE_S = 0.25
"""A longer pause between two calls is taken as the end of a recalculation."""


def spreadsheets(context: Any) -> list[Any]:
    """The open Calc documents, including one that is still loading."""
    events = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
    return [document for document in cells.each(events) if cells.is_spreadsheet(document)]


def all_formulas(document: Any) -> list[cells.Formula]:
    """Those of the cells that mention CLT_, and those of the defined names."""
    found = list(cells.formulas(document))
    for scope in (document, *cells.each(document.Sheets)):
        # A defined name stands in no cell, so its references cannot be followed.
        found += [cells.Formula(name.Content, None, 0, 0) for name in cells.each(scope.NamedRanges)]
    return found


class Skips(unohelper.Base, XModifyListener):  # type: ignore[misc]
    """The calls in the open documents, remembered for the length of one recalculation."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self._documents: list[Any] = []
        self._last_call = 0.0
        # By function and number of arguments, then by the places skipped.
        self._calls: dict[tuple[str, int], dict[frozenset[int], list[tuple[Any, cells.Formula, Call]]]] = {}

    def blanked(self, name: str, args: list[Any]) -> list[Any]:
        """The arguments, with None for each that the calling formula skips.

        Raises:
            Refused: The open documents do not settle whether a 0 was skipped.
        """
        if self._has_paused():
            self._forget()
        self._last_call = time.monotonic()
        zeros = {index for index, value in enumerate(args) if value == 0.0}
        if not zeros or len(args) == 1:
            return args
        if not any(skipped <= zeros for skipped in self._calls.get((name, len(args)), ())):
            self._forget()
        self._scan()
        forms = self._calls.get((name, len(args)), {})
        readings = [skipped for skipped in forms if skipped <= zeros]
        if len(readings) > 1:
            readings = [skipped for skipped in readings if any(_fits(*use, args) for use in forms[skipped])]
        if not readings:
            raise Refused(
                f"{name}: Outside a cell's formula, LibreOffice cannot tell 0 from a skipped argument."
            )
        if len(readings) > 1:
            raise Refused(
                f"{name}: One open formula skips an argument for which another may give 0, and LibreOffice "
                'cannot tell them apart. Write "" for the skipped argument, or choose CLT > Repair formulas.'
            )
        return [None if index in readings[0] else value for index, value in enumerate(args)]

    def _scan(self) -> None:
        documents = spreadsheets(self._context)
        if documents == self._documents:
            return
        self._forget()
        for document in documents:
            for formula in all_formulas(document):
                for call in calls(formula.text):
                    skipped = frozenset(index for index, text in enumerate(call.args) if not text)
                    forms = self._calls.setdefault((call.name, len(call.args)), {})
                    forms.setdefault(skipped, []).append((document, formula, call))
        for document in documents:
            document.addModifyListener(self)
        self._documents = documents
        self._last_call = time.monotonic()

    def _has_paused(self) -> bool:
        return time.monotonic() - self._last_call > _PAUSE_S

    def _forget(self) -> None:
        documents, self._documents, self._calls = self._documents, [], {}
        for document in documents:
            if document in spreadsheets(self._context):
                document.removeModifyListener(self)

    def _rivals(self) -> set[Call]:
        """The calls of each function that some formula calls with a skipped argument."""
        contested = [forms for forms in self._calls.values() if any(forms)]
        return {call for forms in contested for uses in forms.values() for _, _, call in uses}

    def modified(self, event: Any) -> None:
        """A document has changed. Its new formula may already have been calculated from an older scan."""
        before, in_doubt = self._rivals(), bool(self._documents) and not self._has_paused()
        self._forget()
        if in_doubt:
            self._scan()
            if self._rivals() != before:
                event.Source.calculateAll()

    def disposing(self, _event: Any) -> None:
        """A document is closing."""
        self._forget()


def _fits(document: Any, formula: cells.Formula, call: Call, args: list[Any]) -> bool:
    if formula.sheet is None:
        return True
    return arguments.fits(call, arguments.written(document, formula, call, calculate=False), args)
