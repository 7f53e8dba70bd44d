"""What the ribbon's buttons do in Python, on either system."""

import contextlib
import shutil
import tempfile
import traceback
import webbrowser
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from clt_xl.errors import Cancelled, CltError
from clt_xl.files.atomic import write_atomically
from clt_xl.hosts.excel import long_text
from clt_xl.hosts.excel.book import ExcelBook
from clt_xl.hosts.excel.computer import Computer, this_computer
from clt_xl.hosts.excel.internals import local_path
from clt_xl.hosts.excel.sheets import Sheets
from clt_xl.hosts.excel.windows import WindowsExcel
from clt_xl.workbooks.macros import MACROS
from clt_xl.workbooks.templates import TEMPLATES, template_path


class Excel(Protocol):
    """The Excel in which a button was pressed."""

    def sheets(self, book: str) -> Sheets:
        """The open workbook of this name."""

    def progress(self, share: float, text: str) -> None:
        """See `Progress`."""

    def open_copy(self, path: str) -> str:
        """Open a file as a new, unsaved workbook. Returns its name, or nothing if Excel refuses."""

    def chosen_files(self, title: str, chosen: list[str]) -> list[str]:
        """The files that the user has chosen in Excel's dialog, or now chooses in another."""


@dataclass
class _Press:
    """One press of a button, as `Launch` in CltButtons.cls describes it.

    Attributes:
        full_name: Where Excel says that the active workbook is; `local_path` finds its file.
        paths: The files that the user chose, or Excel's scratch copy of the workbook.
    """

    excel: Excel
    computer: Computer
    subject: str
    book_name: str
    full_name: str
    scratch: Path
    paths: list[str]

    def book(self, name: str) -> ExcelBook:
        return ExcelBook(self.excel.sheets(name))

    def open_copy(self, name: str, data: bytes) -> str:
        """Open a file's content as a new workbook, which the user saves through Excel's own dialog."""
        folder = Path(tempfile.mkdtemp(prefix="clt_xl-", dir=self.scratch))
        try:
            # Excel takes no square brackets in the name of a workbook.
            path = folder / name.replace("[", "(").replace("]", ")")
            path.write_bytes(data)
            opened = self.excel.open_copy(str(path))
        finally:
            shutil.rmtree(folder, ignore_errors=True)
        if not opened:
            raise CltError(f"Excel could not open {name}.")
        return opened


def _known(subject: str, known: dict[str, Any]) -> None:
    if subject not in known:
        raise CltError("The add-in is of another release than clt_xl. Close Excel and run: clt-xl install")


def _run_macro(press: _Press) -> str:
    _known(press.subject, MACROS)
    macro = MACROS[press.subject]
    files = press.excel.chosen_files(macro.asks_for_files, press.paths) if macro.asks_for_files else []
    if macro.asks_for_files and not files:
        return ""
    press.excel.progress(0, macro.label)
    return macro.run(press.book(press.book_name), press.excel.progress, [Path(file) for file in files])


def _new_workbook(press: _Press) -> str:
    _known(press.subject, TEMPLATES)
    press.open_copy(f"{TEMPLATES[press.subject]}.xlsx", template_path(press.subject).read_bytes())
    return ""


def _values_only_copy(press: _Press) -> str:
    from clt_xl.hosts.headless import FileBook, values_only

    copy = Path(press.paths[0])
    try:
        data = copy.read_bytes()
    finally:
        copy.unlink(missing_ok=True)
    file = FileBook.from_bytes(data)
    warning = ""
    if press.computer.mac:
        # There the CLT cells hold #N/A.
        faults = [fault for fault in file.calculate().faults if fault.ours]
        warning = f" Check {faults[0]}" if faults else ""
        data = file.to_bytes()
    stem = press.book_name.rpartition(".xl")[0] or press.book_name
    opened = press.open_copy(f"{stem} values{file.suffix}", values_only(data))
    return (
        f"The copy is open as '{opened}', with values in place of CLT formulas. Save it to send it.{warning}"
    )


def _write_report(press: _Press) -> str:
    from clt_xl.hosts.reporting import report_on_copy

    press.excel.progress(0, "Report")
    return report_on_copy(Path(press.paths[0]), local_path(press.full_name))


def _upgrade(press: _Press) -> str:
    from clt_xl.hosts.upgrade import upgrade_copy

    press.excel.progress(0, "Upgrade")
    return upgrade_copy(Path(press.paths[0]), local_path(press.full_name))


def _open_help(press: _Press) -> str:
    from clt_xl.hosts.excel.help_page import help_page

    page = press.computer.help_page
    if not page.is_file():
        write_atomically(page, help_page().encode())
    return "" if webbrowser.open(page.as_uri()) else f"Open {page} in a browser."


def _insert_function(press: _Press) -> str:
    from clt_xl.hosts.excel.inserting import insert_function

    if not isinstance(press.excel, WindowsExcel):
        raise CltError("CLT formulas do not calculate in Excel for Mac. Use LibreOffice Calc for them.")
    insert_function(press.excel, press.book_name)
    return ""


def _self_test(press: _Press) -> str:
    from clt_xl.hosts.excel import selftest, selftest_run

    # A self-test that is in front is run where it is, unless another release wrote it.
    name = press.book_name
    if not (name and selftest.is_current(press.book(name))):
        name = press.open_copy(press.computer.self_test.name, selftest.self_test_workbook())
    selftest_run.run(press.excel, name)
    return ""


_ACTIONS: dict[str, Callable[[_Press], str]] = {
    "macro": _run_macro,
    "new": _new_workbook,
    "values": _values_only_copy,
    "report": _write_report,
    "upgrade": _upgrade,
    "insert": _insert_function,
    "help": _open_help,
    "selftest": _self_test,
    "say": lambda press: press.subject,
}


def _log(computer: Computer, error: Exception) -> bool:
    with contextlib.suppress(CltError):
        write_atomically(computer.log, "".join(traceback.format_exception(error)).encode(errors="replace"))
        return True
    return False


def _fault(computer: Computer, error: Exception) -> str:
    """A sentence for a failure that is not the user's. The traceback goes into a file."""
    sentence = f"clt_xl could not finish: {str(error) or type(error).__name__}"
    logged = _log(computer, error)
    return f"{sentence}\n\nPlease report this, with the file {computer.log}." if logged else sentence


def _outcome(press: _Press, verb: str) -> tuple[str, bool]:
    try:
        _known(verb, _ACTIONS)
        return _ACTIONS[verb](press), False
    except Cancelled:
        return "The run was cancelled. The workbook is as it was.", False
    except CltError as error:
        if error.__cause__ is not None and not isinstance(error.__cause__, CltError):
            _log(press.computer, error)
        return str(error), True
    except Exception as error:
        return _fault(press.computer, error), True


def serve(
    excel: Excel, verb: str, subject: str, book_name: str, full_name: str, scratch: str, paths: str
) -> tuple[str, bool]:
    """Do a button's work. Returns what to tell the user in a box, and whether that is a failure."""
    listed = [path for path in paths.split("\n") if path]
    press = _Press(excel, this_computer(), subject, book_name, full_name, Path(scratch), listed)
    text, failed = _outcome(press, verb)
    if not long_text.fits_a_box(text):
        with contextlib.suppress(CltError, OSError):
            press.open_copy("CLT says.xlsx", long_text.workbook(text))
            text = long_text.pointer(text) if failed else ""
    return text, failed
