"""Insert function: a dialog that searches while one types, then the block at the selected cell."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import unohelper  # type: ignore[import-not-found]
from com.sun.star.awt import XActionListener, XItemListener, XTextListener  # type: ignore[import-not-found]

from . import cells
from .failures import Refused
from .link import Link

_OK, _CANCEL = 1, 2  # com.sun.star.awt.PushButtonType
_BOLD = 150.0  # com.sun.star.awt.FontWeight
_CHARACTER_WIDTH = 210  # In hundredths of a millimetre.


class _Dialog(unohelper.Base, XTextListener, XItemListener, XActionListener):  # type: ignore[misc]
    """A field for words, the list of functions that fit, and the help of the selected one."""

    def __init__(self, service: Callable[[str], Any], link: Link) -> None:
        self._link = link
        self._found: list[list[str]] = []
        self._model = service("awt.UnoControlDialogModel")
        self._model.Title, self._model.Width, self._model.Height = "Insert a CLT function", 400, 226
        prompt = "What do you want to calculate? Type a word or two, such as: base shear, rocking, screw."
        self._add("FixedText", "prompt", (6, 6, 388, 10), Label=prompt)
        self._add("Edit", "words", (6, 18, 388, 14))
        self._add("ListBox", "list", (6, 36, 388, 124))
        self._add("FixedText", "about", (6, 164, 388, 38), MultiLine=True, NoLabel=True)
        self._add("Button", "ok", (288, 206, 50, 14), Label="Insert", PushButtonType=_OK, DefaultButton=True)
        self._add("Button", "cancel", (344, 206, 50, 14), Label="Cancel", PushButtonType=_CANCEL)
        self._window = service("awt.UnoControlDialog")
        self._window.setModel(self._model)
        self._words, self._list = self._window.getControl("words"), self._window.getControl("list")
        self._window.createPeer(service("awt.Toolkit"), None)
        self._words.addTextListener(self)
        self._list.addItemListener(self)
        self._list.addActionListener(self)

    def _add(self, kind: str, name: str, box: tuple[int, int, int, int], **properties: object) -> None:
        control = self._model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        control.PositionX, control.PositionY, control.Width, control.Height = box
        for key, value in properties.items():
            setattr(control, key, value)
        self._model.insertByName(name, control)

    def choice(self) -> str:
        """Show the dialog. Returns a function's name, or nothing if the user cancels."""
        try:
            self.textChanged(None)
            self._words.setFocus()
            chosen = self._window.execute() == _OK and self._found
            return self._found[self._list.getSelectedItemPos()][0] if chosen else ""
        finally:
            self._window.dispose()

    def textChanged(self, _event: Any) -> None:
        self._found = self._link.ask("search", self._words.getText())
        self._list.removeItems(0, self._list.getItemCount())
        self._list.addItems(tuple(f"{name}:  {summary}" for name, summary, _ in self._found), 0)
        self._list.selectItemPos(0, True)
        self._window.getControl("ok").setEnable(bool(self._found))
        self.itemStateChanged(None)

    def itemStateChanged(self, _event: Any) -> None:
        about = self._found[self._list.getSelectedItemPos()][2] if self._found else "No function fits."
        self._window.getControl("about").setText(about)

    def actionPerformed(self, _event: Any) -> None:
        """A double click in the list."""
        self._window.endDialog(_OK)

    def disposing(self, _event: Any) -> None:
        pass


def _obstacle(sheet: Any, area: Any) -> str:
    filled = area.queryContentCells(cells.CONTENT_FLAGS)
    if filled.Count:
        return cells.label(filled.getByIndex(0).getCellByPosition(0, 0)).rpartition(".")[2]
    cursor = sheet.createCursorByRange(area)
    cursor.collapseToMergedArea()
    if area.getIsMerged() or cursor.AbsoluteName != area.AbsoluteName:
        return "a merged cell"
    return "the sheet's protection" if sheet.isProtected() else ""


def _write(area: Any, block: dict[str, Any]) -> None:
    # In a cell formatted as text, a number that the user types would stay text.
    area.NumberFormat = 0
    for row, column, content, is_formula in block["entries"]:
        cell = area.getCellByPosition(column, row)
        if is_formula:
            cell.setFormula(content)
        elif isinstance(content, str):
            cell.setString(content)
        else:
            cell.setValue(content)
    for look, row, column, height, width in block["patches"]:
        patch = area.getCellRangeByPosition(column, row, column + width - 1, row + height - 1)
        if look == "head":
            patch.CharWeight = _BOLD
        else:
            patch.CharColor, patch.CellBackColor = block["input_colours"]
    labels = area.Columns.getByIndex(0)
    labels.Width = max(labels.Width, _CHARACTER_WIDTH * block["label_width"])


def insert_function(document: Any, name: str, service: Callable[[str], Any], link: Link) -> None:
    """Lay out a function's block over empty cells only, as one step of Undo. With no name, ask for one."""
    selection = document.CurrentSelection
    if not hasattr(selection, "RangeAddress"):
        raise Refused("Select one cell, where the function is to start.")
    if document.isReadonly():
        raise Refused("The workbook is read-only. Save a copy, and insert the function there.")
    name = name or _Dialog(service, link).choice()
    if not name:
        return
    sheet, top, left = (
        selection.Spreadsheet,
        selection.RangeAddress.StartRow,
        selection.RangeAddress.StartColumn,
    )
    block = link.ask("block", name, top + 1, left + 1, document.NamedRanges.getElementNames())
    bottom, right = top + block["height"] - 1, left + block["width"] - 1
    if bottom >= sheet.Rows.Count or right >= sheet.Columns.Count:
        raise Refused(block["refusal"].format("the sheet's edge"))
    area = sheet.getCellRangeByPosition(left, top, right, bottom)
    if obstacle := _obstacle(sheet, area):
        raise Refused(block["refusal"].format(obstacle))
    with cells.undo_step(document, f"Insert {name}"):
        _write(area, block)
