"""Rebuilds the generated files of a checkout: `python -m clt_xl.cli.rebuild [TEMPLATE ...]`.

With no name, it writes every template and the function reference.
"""

import importlib
import sys

from clt_xl.errors import InputFaults
from clt_xl.files.atomic import write_atomically
from clt_xl.functions.reference import reference_page
from clt_xl.hosts.headless import FileBook
from clt_xl.inputs.building.fields import COLUMNS
from clt_xl.inputs.building.layout_fields import LAYOUT
from clt_xl.inputs.building.options.fields import TABLE as OPTIONS
from clt_xl.workbooks.building import block
from clt_xl.workbooks.building.options.tables import BLOCK_OPTIONS, typed_rows
from clt_xl.workbooks.building.sizing_tables import ALLOWED, OFFER_FIELDS
from clt_xl.workbooks.templates import TEMPLATES, template_folder

_SPARE_ROWS = 3


def _spare_rows(book: FileBook, table: str, filled: int) -> int:
    """A table keeps its size at least, so that no gap opens between it and what stands under it."""
    if table in ("Storeys", "Walls"):
        return 0
    return max(len(book.read(table).rows) - 1 - filled, _SPARE_ROWS * (table == LAYOUT))


def _filled_with_the_block(book: FileBook) -> None:
    book.write({name: [[value]] for name, value in block.SETTINGS.items()})
    for name, rows in (block.TABLES | {"Walls": block.designed_walls()}).items():
        spare = [dict[str, object]()] * _spare_rows(book, name, len(rows))
        book.replace_rows(
            name, [*({COLUMNS[name][key].header: cell for key, cell in row.items()} for row in rows), *spare]
        )
    offers = (
        {field.header: getattr(offer, key) for key, field in OFFER_FIELDS.items()} for offer in block.OFFERS
    )
    book.replace_rows(ALLOWED, [*offers, *[{}] * _spare_rows(book, ALLOWED, len(block.OFFERS))])
    book.write({OPTIONS: typed_rows(BLOCK_OPTIONS)})


def built_template(name: str) -> bytes:
    """A template as it ships: built by `clt_xl.workbooks.<name>.template`, with every formula's value."""
    kind = "building" if name == "block" else name
    book = FileBook.from_bytes(importlib.import_module(f"clt_xl.workbooks.{kind}.template").build())
    if name == "block":
        _filled_with_the_block(book)
    if faults := book.calculate().faults:
        raise InputFaults([f"{fault.address}: {fault.reason}" for fault in faults])
    return book.to_bytes()


if __name__ == "__main__":
    for template in sys.argv[1:] or (*TEMPLATES, "block"):
        write_atomically(template_folder() / f"{template}.xlsx", built_template(template))
    if not sys.argv[1:]:
        write_atomically(
            template_folder().parent / "docs" / "using" / "functions.md", reference_page().encode()
        )
