"""Every template gives the same values in LibreOffice as in the headless host."""

import io
import re
import zipfile

import openpyxl
import pytest

from clt_xl.hosts.headless import FileBook
from clt_xl.inputs.cells import CellError
from clt_xl.workbooks.macros import MACROS
from clt_xl.workbooks.templates import TEMPLATES, template_path
from tests.buildings import EXPLAINED
from tests.hosts.libreoffice.office import SPOILED, about

pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")

_STORED_RESULT = re.compile(r"<c ([^>]*)>(<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v/>|<v[^>]*>[^<]*</v>)?")


def spoiled(data):
    """The workbook with a wrong stored value for every formula."""

    def spoil(cell):
        as_number = re.sub(r' t="\w+"', "", cell[1])
        return f"<c {as_number}>{cell[2]}<v>{SPOILED}</v>"

    source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            part = source.read(name)
            is_sheet = re.fullmatch(r"xl/worksheets/\w+\.xml", name)
            archive.writestr(name, _STORED_RESULT.sub(spoil, part.decode()) if is_sheet else part)
    return file.getvalue()


def formula_cells(data):
    """The sheet, row and column of each formula."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    return [place for place, cell in _cells(book) if cell.data_type == "f"]


def _cells(book):
    for sheet in book:
        yield from (((sheet.title, cell.row, cell.column), cell) for row in sheet.iter_rows() for cell in row)


def stored_values(data):
    """Every value in a file, by sheet, row and column. An error is its code, a date its serial."""
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    return {place: _plain(cell) for place, cell in _cells(book) if cell.value not in (None, "")}


def _plain(cell):
    value = openpyxl.utils.datetime.to_excel(cell.value) if cell.data_type == "d" else cell.value
    return value if isinstance(value, str) else float(value)


def live_values(document):
    """As `stored_values`, for a document in LibreOffice."""
    return {
        (sheet, row, column): value.code if isinstance(value, CellError) else value
        for sheet, rows in document.sheets().items()
        for row, line in enumerate(rows, start=1)
        for column, value in enumerate(line, start=1)
        if value is not None
    }


def differences(found, expected):
    return {
        place: (found.get(place), expected.get(place))
        for place in sorted(found.keys() | expected.keys())
        if found.get(place) != about(expected.get(place))
    }


def calculated(book):
    book.calculate()
    return stored_values(book.to_bytes())


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_spoiled_template_recalculates_to_the_headless_values(office, name):
    data = spoiled(template_path(name).read_bytes())
    expected, stored = calculated(FileBook.from_bytes(data)), stored_values(data)
    assert {stored.get(place) for place in formula_cells(data)} == {SPOILED}
    assert SPOILED not in expected.values()
    assert differences(live_values(office.open(data)), expected) == {}


def test_the_building_after_a_change_and_a_pushover(office):
    data = template_path("building").read_bytes()
    document, headless = office.open(spoiled(data)), FileBook.from_bytes(data)
    assert document["Results_status"].upper().startswith("NOT RUN")

    ag = round(0.9 * document["Site_ag"], 2)
    document["Site_ag"] = ag
    headless.set("Site_ag", ag)
    assert document.menu("run:pushover") == MACROS["pushover"].run(headless, lambda share, words: None)
    assert document["Results_status"].startswith("CURRENT")
    expected = calculated(headless)
    assert differences(live_values(document), expected) == {}

    saved = FileBook.open(document.saved())
    assert saved.calculate().faults == []
    assert differences(calculated(saved), expected) == {}

    document["Site_ag"] = ag + 0.1
    assert document["Results_status"].startswith("STALE")


def test_explain_gives_the_steps_of_a_buildings_results(office):
    document = office.open(template_path("building").read_bytes())
    for address, step in EXPLAINED.items():
        assert step in document.explain(address)


def test_the_first_edit_of_a_stored_building_reaches_every_sheet(office):
    data = template_path("building").read_bytes()
    office.open(data)  # The add-in is running.
    document = office.open(data, calculate=False)
    document["Site_ag"] = 2 * document["Site_ag"]
    edited = live_values(document)
    document.calculate()
    assert document["Verdict"].startswith("FAIL")
    assert differences(edited, live_values(document)) == {}
