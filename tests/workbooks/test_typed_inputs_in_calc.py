"""Text, blanks and faults among the inputs read alike in LibreOffice and in the headless host."""

import pytest

from clt_xl.hosts.headless import FileBook
from clt_xl.workbooks.templates import template_path
from tests.hosts.libreoffice.test_calc_templates import calculated, differences, live_values, spoiled
from tests.workbooks.test_typed_inputs import BY_FASTENER, put

pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")
BLANK_ROW = {("Specimens", 2, column): None for column in range(10)}


@pytest.mark.parametrize(
    ("name", "cells", "start"),
    [
        ("wall", {"Wall_b": "1,4", "Design_procedure": " BOTH ", ("Strips", 1, 3): "2,8"}, "PASS"),
        ("wall", {"Wall_b": 1400, "Wall_r_f": None, ("Strips", 1, 7): 42000}, "NO RESULT. Wall_b"),
        (
            "quick",
            {("Curve_d", 1): "5,0", "Wall_M_Ed": " 187.1 "},
            "FAIL. Governing check: Rocking, utilisation 1.002",
        ),
        ("quick", {"Curve_m_star": 5600, ("Tests_values", 1): None}, "NO RESULT. Row 2 of Tests_values"),
        ("connection", BLANK_ROW | {"Connector_type": " Bracket ", ("Specimens", 1, 1): "27,7"}, "WARNING"),
        ("connection", BY_FASTENER | {"Fastener_d": "4,0", "Brittle_strengths": "10,5"}, "FAIL"),
        ("connection", {("Specimens", 2, 7): 243.48}, "NO RESULT. Row 2 of Specimens"),
    ],
)
def test_the_sheets_agree(office, name, cells, start):
    book = FileBook.open(template_path(name))
    put(book, cells)
    expected = calculated(book)
    document = office.open(spoiled(book.to_bytes()))
    assert document["Verdict"].startswith(start)
    assert differences(live_values(document), expected) == {}


def test_a_buildings_faults_are_listed_and_marked_as_they_are_typed(office):
    book = FileBook.open(template_path("building"))
    document = office.open(book.to_bytes())
    cells = [book.read("Model_E").address(), book.read("Walls").address(3, 5)]
    under_the_cores = book.read("Cores").address(4, 1)
    for cell in (*cells, under_the_cores):
        document[cell] = 90000
    assert document["Verdict"].startswith(
        f"NO RESULT. 3 faults, listed on the Summary. The first: {cells[0]}: "
    )
    assert [line.split(":")[0] for line in document["Faults"].splitlines()] == [*cells, under_the_cores]
