"""What each kind of template asks of a workbook before its checks count, and what it warns of."""

import importlib

from clt_xl.report.compose import KINDS, require_result
from clt_xl.report.console import spelled
from clt_xl.report.source import Source
from clt_xl.workbooks.book import Book
from clt_xl.workbooks.typed import read_inputs, require_format

_DECLARED = {
    "Wall_format": "clt_xl.workbooks.wall.inputs",
    "Quick_format": "clt_xl.workbooks.quick.inputs",
    "Connection_format": "clt_xl.workbooks.connection.schema",
}
"""The kinds whose inputs are declared as sets: the marker, and the module with its FORMAT and SETS."""


def _marker(book: Book) -> str:
    return next(filter(book.has, KINDS), "")


def require_sound(book: Book) -> None:
    """Refuse a calculated workbook whose inputs have faults. A building is read when it is pushed.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    marker = _marker(book)
    if marker in _DECLARED:
        kind = importlib.import_module(_DECLARED[marker])
        require_format(book, marker, kind.FORMAT)
        read_inputs(book, [one for one in kind.SETS if one.since <= Source(book)[marker]])
        require_result(Source(book))
    elif marker == "Study_format":
        from clt_xl.workbooks.study.reader import read_study

        read_study(book)
    elif marker == "Dynamics_format":
        from clt_xl.workbooks.dynamics import fields
        from clt_xl.workbooks.dynamics.reader import read_dynamics

        read_dynamics(book, [name for name in fields.SETTINGS if name not in fields.SHARED])


def warnings(book: Book) -> list[str]:
    """Of a sound workbook: that a study is stale, or what the report of a declared kind would warn of."""
    marker = _marker(book)
    if marker == "Study_format" and (status := Source(book).words("Results_status")).startswith("STALE"):
        return [status]
    if marker not in _DECLARED:
        return []
    return [spelled(warning) for warning in importlib.import_module(KINDS[marker]).warnings(Source(book))]
