"""Installing the add-in for one user. It needs no administrator, and writes nothing to the registry."""

import contextlib
from collections.abc import Callable
from pathlib import Path

from clt_xl.errors import CltError
from clt_xl.files.atomic import write_atomically
from clt_xl.functions import FUNCTIONS
from clt_xl.hosts.excel import intellisense
from clt_xl.hosts.excel.addin import build_addin
from clt_xl.hosts.excel.computer import ADDIN_NAME, SELF_TEST_NAME, Computer
from clt_xl.hosts.excel.help_page import help_page
from clt_xl.hosts.excel.selftest import self_test_workbook
from clt_xl.hosts.excel.xlwings_vba import APPLE_SCRIPT, xlwings_file


def build_into(folder: Path) -> str:
    """Write the add-in, its IntelliSense help and the self-test workbook into a folder, and say so."""
    write_atomically(folder / ADDIN_NAME, build_addin())
    write_atomically(folder / intellisense.FILE_NAME, intellisense.help_xml(FUNCTIONS.values()))
    write_atomically(folder / SELF_TEST_NAME, self_test_workbook())
    return f"Built {folder / ADDIN_NAME} and {folder / SELF_TEST_NAME}."


def install(computer: Computer, tell: Callable[[str], None]) -> str:
    """Place the add-in, record the interpreter and compile the engine. Returns what to do next.

    Raises:
        CltError: Excel holds the old add-in open, or could not start this interpreter.
    """
    files = {
        computer.addin: build_addin(),
        computer.settings: computer.settings_content(),
        computer.help_page: help_page().encode(),
        computer.self_test: self_test_workbook(),
    }
    if computer.mac:
        files[computer.apple_scripts / APPLE_SCRIPT] = xlwings_file(APPLE_SCRIPT).read_bytes()
    for path, data in files.items():
        _place(path, data)
    if computer.mac:
        computer.settings.chmod(0o755)
    tell(f"Installed {computer.addin}, which starts {computer.interpreter}.")
    tell("Compiling the engine, so that the first run is quick. This can take a minute or two.")
    from clt_xl.engine.warmup import warm_up

    warm_up()
    limit = " On a Mac the buttons work, but CLT formulas show #N/A." if computer.mac else ""
    return f"Start Excel again, and press Self-test on its CLT tab.{limit}"


def _place(path: Path, data: bytes) -> None:
    with contextlib.suppress(OSError):
        if path.read_bytes() == data:
            return
    try:
        write_atomically(path, data)
    except CltError as error:
        raise CltError(f"{error} Close Excel, and run the command again.") from error


def uninstall(computer: Computer) -> str:
    """Remove what `install` placed, and say so. xlwings' AppleScript stays: other add-ins may use it.

    Raises:
        CltError: Excel holds a file open.
    """
    ours = (computer.addin, computer.settings, computer.help_page, computer.self_test, computer.log)
    found = [path for path in ours if path.is_file()]
    for path in found:
        try:
            path.unlink()
        except OSError as error:
            raise CltError(f"Cannot remove {path}. Close Excel, and run the command again.") from error
    with contextlib.suppress(OSError):
        computer.own_folder.rmdir()
    return "Removed the Excel add-in and its settings." if found else "The Excel add-in is not installed."
