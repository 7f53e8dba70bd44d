"""The buttons of options in LibreOffice give what the headless host gives."""

import pytest

from clt_xl.hosts.headless import FileBook
from clt_xl.workbooks.building.options.tables import typed_rows
from tests.hosts.libreoffice.test_calc_templates import calculated, differences, live_values
from tests.workbooks.building.test_sizing_workbook import press, small_workbook

pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")


def test_a_storey_is_compared_and_adopted_and_the_taller_building_is_sized(office):
    headless = FileBook.from_bytes(small_workbook())
    lines = [["Taller", "Storeys", None, None, None, 1.0], [None, "ag", None, None, 0.6]]
    headless.write({"Options": typed_rows(lines), "Options_adopt": [["Taller"]]})
    document = office.open(headless.to_bytes())
    walls = headless.read("Walls")
    document[walls.address(1, 5)] = f"=2*{walls.rows[1][5]:g}/2"
    assert (1, 5) in document.book.formulas("Walls")
    for book in (document.book, headless):  # A change of Walls that spares the formula.
        book.amend({"Walls": [[*row[:6], row[6] and 140.0, *row[7:]] for row in book.read("Walls").rows[1:]]})
    assert (1, 5) in document.book.formulas("Walls")
    document[walls.address(1, 5)] = walls.rows[1][5]
    for macro in ("compare_options", "adopt_option", "size", "apply_proposal", "compare_options"):
        assert document.menu(f"run:{macro}") == press(headless, macro)
    assert document["Options_status"].startswith("CURRENT")
    assert differences(live_values(document), calculated(headless)) == {}
