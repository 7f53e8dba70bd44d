"""A workbook is calculated in full after its first edit.

LibreOffice opens an .xlsx with the stored values of its plain formulas, and leaves each cell of an array
formula to be calculated when it is first read. Until then that cell passes no change on. So the formulas
that pick from a hidden array would keep their stored values, whatever is typed.
"""

from __future__ import annotations

import contextlib
from typing import Any

import unohelper  # type: ignore[import-not-found]
from com.sun.star.awt import XCallback  # type: ignore[import-not-found]
from com.sun.star.document import XDocumentEventListener  # type: ignore[import-not-found]
from com.sun.star.util import XModifyListener  # type: ignore[import-not-found]

from . import cells
from .skips import spreadsheets


class FirstEdit(unohelper.Base, XCallback, XDocumentEventListener, XModifyListener):  # type: ignore[misc]
    """Watches each Calc document until it has changed once."""

    def __init__(self, context: Any) -> None:
        self._edited = []
        for document in spreadsheets(context):
            document.addModifyListener(self)
            if document.isModified():
                self._edited.append(document)
        if self._edited:  # It may be that edit's calculation which has started the add-in.
            later = context.ServiceManager.createInstanceWithContext(
                "com.sun.star.awt.AsyncCallback", context
            )
            later.addCallback(self, None)
        events = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
        events.addDocumentEventListener(self)

    def documentEventOccured(self, event: Any) -> None:
        """New workbook opens a file too, as an unsaved copy."""
        if event.EventName in ("OnLoadFinished", "OnCreate") and cells.is_spreadsheet(event.Source):
            event.Source.removeModifyListener(self)
            event.Source.addModifyListener(self)

    def notify(self, _data: Any) -> None:
        """LibreOffice is idle."""
        while self._edited:
            self._calculate(self._edited.pop())

    def modified(self, event: Any) -> None:
        """Loading and saving are announced too."""
        if event.Source.isModified():
            self._calculate(event.Source)

    def _calculate(self, document: Any) -> None:
        # Nothing may escape into LibreOffice's main loop, not even from a document that is closing.
        with contextlib.suppress(Exception):
            document.removeModifyListener(self)
            if any(formula.text.startswith("{") for formula in cells.formulas(document)):
                document.calculateAll()

    def disposing(self, _event: Any) -> None:
        pass
