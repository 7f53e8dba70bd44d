"""Reading the building that a workbook holds."""

from clt_xl.errors import CltError, InputFaults
from clt_xl.inputs.building import wind_fields
from clt_xl.inputs.building.fields import COLUMNS, FORMAT, MARKER, SETTINGS, TABLES
from clt_xl.inputs.building.reader import BuildingInputs, read_building
from clt_xl.workbooks.book import Block, Book
from clt_xl.workbooks.typed import require_format


def _has_table(book: Book, name: str) -> bool:
    """In format 1, a table or name that is spelled like one of ours is an office's own."""
    return book.read(MARKER).rows[0][0] != 1 and book.has(name)


def read_workbook(book: Book) -> BuildingInputs:
    """The building, from typed inputs alone.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    require_format(book, MARKER, FORMAT)
    blocks: dict[str, Block] = {}
    faults = []
    named = [name for name, field in SETTINGS.items() if book.has(name) or field.required]
    named = [name for name in named if name not in wind_fields.SETTINGS or _has_table(book, name)]
    tables = [name for name in COLUMNS if name in TABLES or _has_table(book, name)]
    for name in (*named, *tables):
        try:
            blocks[name] = book.read(name)
        except CltError as error:
            faults.append(str(error))
    if faults:
        raise InputFaults(faults)
    for name in named:
        if len(blocks[name].rows) > 1 or len(blocks[name].rows[0]) > 1:
            faults.append(f"{blocks[name].address()}: The name {name} must refer to one cell.")
    for name in tables:
        faults += blocks[name].row_beneath(name)
    settings = {name: blocks[name].rows[0][0] for name in named}
    storeys, walls, connectors, spectrum = (blocks[name].rows for name in TABLES)
    more = {name: blocks[name].rows for name in tables if name not in TABLES}
    try:
        inputs = read_building(
            settings,
            storeys,
            walls,
            connectors,
            spectrum,
            lambda name, *at: blocks[name].address(*at) if name in blocks else name,
            more,
        )
    except InputFaults as error:
        faults += error.faults
    if faults:
        raise InputFaults(faults)
    return inputs
