"""The bar over a sheet that warns of a table function in one cell: see clt_xl/functions/bare_labels.py.

Basic is not told which cell calls it. So once a function has returned a table, the formulas are searched
when the calculation has ended.
"""

from __future__ import annotations

import contextlib
from typing import Any

import unohelper  # type: ignore[import-not-found]
from com.sun.star.awt import XCallback  # type: ignore[import-not-found]
from com.sun.star.document import XDocumentEventListener  # type: ignore[import-not-found]
from com.sun.star.util import XModifyListener  # type: ignore[import-not-found]

from . import cells
from .formulas import calls
from .link import Link
from .skips import spreadsheets

BAR = "clt_xl_bare_labels"
_WARNING = 2  # com.sun.star.frame.InfobarType
_ITEM_COLUMNS = 3


class Labels(unohelper.Base, XCallback, XDocumentEventListener, XModifyListener):  # type: ignore[misc]
    """Shows the bar, and takes it away when the formulas are mended."""

    def __init__(self, context: Any, link: Link) -> None:
        self._context, self._link = context, link
        self._labels: dict[str, set[str]] = {}
        self._shown: dict[str, str] = {}
        self._due = False
        events = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
        events.addDocumentEventListener(self)

    def note(self, name: str, rows: list[list[Any]]) -> None:
        """A function has given this result. The blocks of a building are no items, and cost no search."""
        if len(rows[0]) == _ITEM_COLUMNS and isinstance(rows[0][0], str) and name != "CLT_BUILDING_TABLE":
            self._labels.setdefault(name, set()).add(rows[0][0])
            self._look_later()

    def _look_later(self) -> None:
        if not self._due:
            self._due = True
            manager = self._context.ServiceManager
            later = manager.createInstanceWithContext("com.sun.star.awt.AsyncCallback", self._context)
            later.addCallback(self, None)

    def notify(self, _data: Any) -> None:
        """LibreOffice is idle."""
        self._due = False
        for document in spreadsheets(self._context):
            if hasattr(document.CurrentController, "appendInfobar"):
                # Nothing may escape into LibreOffice's main loop, not even from a document that is closing.
                with contextlib.suppress(Exception):
                    self._show(document, self.warning(document))

    def warning(self, document: Any) -> str:
        """Of the cells that call a function which has returned a table; empty if all is well."""
        suspects = []
        for formula in cells.formulas(document):
            labels = {label for call in calls(formula.text) for label in self._labels.get(call.name, ())}
            if labels:
                cell = formula.sheet.getCellByPosition(formula.column, formula.row)
                if _stands_alone(cell) and not cell.getError():
                    suspects.append((cells.label(cell), formula.text, cell.getString() in labels))
        return str(self._link.ask("bare_labels", suspects)) if suspects else ""

    def _show(self, document: Any, warning: str) -> None:
        """A bar that the user has closed comes back only with another warning."""
        view = document.CurrentController
        if warning == self._shown.get(document.RuntimeUID, ""):
            return
        self._shown[document.RuntimeUID] = warning
        document.removeModifyListener(self)
        if view.hasInfobar(BAR):
            view.removeInfobar(BAR)
        if warning:
            view.appendInfobar(BAR, "CLT", warning, _WARNING, (), True)
            document.addModifyListener(self)

    def documentEventOccured(self, event: Any) -> None:
        """A document that is calculated as it loads has no view for the bar until then."""
        if event.EventName == "OnLoad" and self._labels:
            self._look_later()

    def modified(self, _event: Any) -> None:
        """A document with a warning has changed."""
        self._look_later()

    def disposing(self, _event: Any) -> None:
        pass


def _stands_alone(cell: Any) -> bool:
    """Whether its formula fills no other cell."""
    if not cell.getFormula().startswith("{"):
        return True
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return bool(cursor.Rows.Count * cursor.Columns.Count == 1)
