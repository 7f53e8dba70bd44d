"""What the items of the CLT menu do."""

from __future__ import annotations

import functools
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import uno  # type: ignore[import-not-found]

from . import arguments, blocks, cells
from .failures import Refused
from .formulas import bare, calls, repaired
from .functions import ONE_OF_SEVERAL, Functions
from .inserting import insert_function
from .link import Link, sentence

_STEPS = 1000
_ON_A_COPY = {"report": "Writing the report", "upgrade": "Upgrading the workbook"}


class Commands:
    """The menu. A command is "new:TEMPLATE", "run:MACRO", "insert:FUNCTION", or one word such as "stop"."""

    def __init__(self, context: Any, link: Link, functions: Functions) -> None:
        self._context = context
        self._link = link
        self._functions = functions
        self._running = ""
        self._stopping = False

    def perform(self, command: str, document: Any, files: Sequence[str]) -> str:
        """Carry out a command, then show and return its sentence. Given files, a macro asks for none."""
        verb, _, name = command.partition(":")
        kind = "INFOBOX"
        try:
            if verb == "new":
                message = self._new(name)
            elif verb == "stop":
                message = self._stop()
            elif verb == "help":
                message = self._link.run("help", services={})
            elif not cells.is_spreadsheet(document):
                raise Refused("Open a workbook first.")
            elif verb == "run":
                message = self._run(document, name, files)
            elif verb == "insert":
                self._require_idle()
                insert_function(document, name, self._service, self._link)
                message = ""
            elif verb in _ON_A_COPY:
                message = self._on_a_copy(document, verb)
            else:
                actions = {"explain": self._explain, "repair": _repair}
                message = actions[verb](document)
        except Exception as error:
            kind, message = "ERRORBOX", sentence(error)
        if message:
            self._show(kind, message)
        return message

    def _service(self, name: str) -> Any:
        return self._context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self._context)

    def _show(self, kind: str, message: str) -> None:
        frame = self._service("frame.Desktop").getCurrentFrame()
        parent = None if frame is None else frame.ContainerWindow
        ok_button = 1
        box_type = uno.Enum("com.sun.star.awt.MessageBoxType", kind)
        box = self._service("awt.Toolkit").createMessageBox(parent, box_type, ok_button, "CLT", message)
        box.execute()
        box.dispose()

    def _new(self, template: str) -> str:
        url = uno.systemPathToFileUrl(self._link.ask("template", template))
        untitled = uno.createUnoStruct("com.sun.star.beans.PropertyValue")
        untitled.Name, untitled.Value = "AsTemplate", True
        self._service("frame.Desktop").loadComponentFromURL(url, "_blank", 0, (untitled,))
        return ""

    def _stop(self) -> str:
        self._stopping = True
        return "" if self._running else "Nothing is running."

    def _choose_files(self, document: Any, title: str) -> list[str]:
        picker = self._service("ui.dialogs.FilePicker")
        picker.setTitle(title)
        if document.hasLocation():
            picker.setDisplayDirectory(document.getURL().rpartition("/")[0])
        picker.setMultiSelectionMode(True)
        return [uno.fileUrlToSystemPath(url) for url in picker.getSelectedFiles()] if picker.execute() else []

    def _require_idle(self) -> None:
        if self._running:
            raise Refused(f"'{self._running}' is still running. Wait for it, or choose CLT > Stop the run.")

    def _on_a_copy(self, document: Any, verb: str) -> str:
        """The worker reads a copy, so that edits not yet saved count and the document stays as it is."""
        self._require_idle()
        address = document.getURL()
        home = uno.fileUrlToSystemPath(address) if address.startswith("file:") else document.getTitle()
        as_xlsx = uno.createUnoStruct("com.sun.star.beans.PropertyValue")
        as_xlsx.Name, as_xlsx.Value = "FilterName", "Calc MS Excel 2007 XML"
        bar = document.CurrentController.Frame.createStatusIndicator()
        bar.start(_ON_A_COPY[verb], _STEPS)
        try:
            with tempfile.TemporaryDirectory(prefix="clt_xl-") as folder:
                copy = str(Path(folder, "copy.xlsx"))
                document.storeToURL(uno.systemPathToFileUrl(copy), (as_xlsx,))
                return str(self._link.run(verb, copy, home, services={}))
        finally:
            bar.end()

    def _run(self, document: Any, name: str, files: Sequence[str]) -> str:
        self._require_idle()
        label, asks_for_files = self._link.ask("describe", name)
        if asks_for_files and not files:
            files = self._choose_files(document, asks_for_files)
            if not files:
                return ""
        bar = document.CurrentController.Frame.createStatusIndicator()
        toolkit = self._service("awt.Toolkit")
        shown = ""

        def progress(share: float, words: str) -> bool:
            nonlocal shown
            # New text empties the bar until its next step.
            if words != shown:
                shown = words
                bar.setText(f"{label}: {words}")
            bar.setValue(round(_STEPS * share))
            toolkit.reschedule()
            return self._stopping

        services = {
            f.__name__: functools.partial(f, document)
            for f in (blocks.has, blocks.read, blocks.formulas, blocks.write)
        }
        self._running, self._stopping = label, False
        bar.start(label, _STEPS)
        try:
            return str(self._link.run("run", name, files, services={**services, "progress": progress}))
        finally:
            self._running = ""
            bar.end()

    def _explain(self, document: Any) -> str:
        selection = document.CurrentSelection
        if not hasattr(selection, "RangeAddress"):
            raise Refused("Select one cell with a CLT_ formula.")
        cell = selection.getCellByPosition(0, 0)
        if steps := self._explain_result(document, cell):
            return steps
        formula = cells.formula_of(cell)
        found = calls(formula.text) if cells.has_formulas(cell) else ()
        known = [arguments.written(document, formula, call, calculate=True) for call in found]
        traced = self._traced(document, cell) if any(arguments.UNKNOWN in args for args in known) else []
        parts = []
        for index, call in reversed(list(enumerate(found))):
            fitting = (
                args
                for name, args in traced
                if name == call.name and arguments.fits(call, known[index], args)
            )
            args = next(fitting, known[index])
            if arguments.UNKNOWN not in args:
                parts.append(self._link.ask("explain", call.name, args))
        if cell.getError():
            reason = self._functions.reason(document, cell).replace(ONE_OF_SEVERAL, "")
            if not any(reason and reason in part for part in parts):
                parts.insert(
                    0, self._link.ask("call", "CLT_WHY", [cells.error_value(cell.getError(), reason)])[0][0]
                )
        if parts:
            return "\n\n".join(parts)
        if found:
            return "The formula calculates its own arguments. To explain it, unprotect the sheet."
        return f"{cells.label(cell)} holds no CLT_ formula."

    def _explain_result(self, document: Any, cell: Any) -> str:
        """The steps of one of a building's results; empty for any other cell."""
        if cell.getError() or not (cells.has_formulas(cell) and blocks.has(document, "Inputs_model")):
            return ""
        model = blocks.read(document, "Inputs_model")["rows"][0][0]
        if not isinstance(model, str):
            return ""
        return str(
            self._link.ask("explain_result", model, cell.getFormula(), *blocks.surroundings(document, cell))
        )

    def _traced(self, document: Any, cell: Any) -> list[tuple[str, list[Any]]]:
        """The calls made when the cell's formula is entered again, which leaves no mark on the document."""
        history, was_modified = document.getUndoManager(), document.isModified()
        trace: list[tuple[str, list[Any]]] = []
        self._functions.trace = trace
        history.lock()
        try:
            if _enter(cell, bare(cell.getFormula())):
                document.calculate()
                document.setModified(was_modified)
        finally:
            history.unlock()
            self._functions.trace = None
        return trace


def _enter(cell: Any, text: str) -> bool:
    """Enter a formula in a cell, or in the array that it is part of. False if the cell is locked."""
    if cell.Spreadsheet.isProtected() and cell.CellProtection.IsLocked:
        return False
    if cell.getFormula().startswith("{"):
        cursor = cell.Spreadsheet.createCursorByRange(cell)
        cursor.collapseToCurrentArray()
        cursor.setArrayFormula(text)
    else:
        cell.setFormula(text)
    return True


def _repair(document: Any) -> str:
    if document.isReadonly():
        raise Refused("The workbook is read-only. Save a copy, and repair that.")
    count, locked = 0, []
    with cells.undo_step(document, "CLT repair"):
        for formula in list(cells.formulas(document)):
            cell = formula.sheet.getCellByPosition(formula.column, formula.row)
            text = cell.getFormula()
            if repaired(text) != bare(text):
                if _enter(cell, repaired(text)):
                    count += 1
                else:
                    locked.append(cells.label(cell))
    document.calculateAll()
    left = (
        f" Left as they were, on a protected sheet: {len(locked)}, the first in {locked[0]}."
        if locked
        else ""
    )
    return f"Formulas repaired: {count}.{left}"
