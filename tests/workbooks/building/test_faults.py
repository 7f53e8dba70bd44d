"""Wrong inputs: each gives a message with its sheet, cell and cause, and never a verdict."""

import pytest

from clt_xl import CltError
from clt_xl.errors import InputFaults
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.templates import template_path
from tests.buildings import Inputs, checks, value


@pytest.mark.parametrize(
    ("table", "row", "changes", "cause"),
    [
        ("walls", 0, {"length": 2500}, "Walls, row 1: Length must be from 0.3 to 50 m, not 2500. It is in m"),
        ("walls", 0, {"thickness": 0.105}, "It is in mm"),
        ("walls", 0, {"brackets": 2.5}, "whole number"),
        ("walls", 0, {"brackets": None}, "Brackets is blank"),
        ("walls", 0, {"bracket": "BMF9"}, "no connector 'BMF9'. Did you mean 'BMF90'"),
        ("walls", 0, {"bracket": "WHT540"}, "is a hold-down, not a bracket"),
        ("walls", 0, {"panels": 2}, "needs screws"),
        ("walls", 0, {"name": "Z"}, "Wall X1 has nothing under it"),
        ("walls", 4, {"name": "x1 "}, "second row for storey 1"),
        ("walls", 1, {"length": 2}, "must keep the length"),
        ("walls", 3, {"storey": 5}, "There is no storey 5"),
        ("walls", 3, {"line_load": 60}, "line loads of storey 4"),
        ("storeys", 0, {"height": 2750}, "It is in m, not mm"),
        ("storeys", 0, {"extra_mass": 418}, "a weight in kN"),
        ("storeys", 0, {"height": "2,750"}, "may mean 2.75 or 2750"),
        ("storeys", 0, {"height": "2.75 m"}, "must be a number, but is the text"),
        ("storeys", 1, {"number": 3}, "must be 2"),
        ("storeys", 0, {"x": 0}, "centre of mass is far off"),
        ("storeys", 0, {"size_x": 7.5, "size_y": 12.5}, "span 12.5 m along x"),
        ("connectors", 0, {"F_Rk_basis": "Mean"}, "A test mean is not a strength for design"),
        ("connectors", 0, {"F_Rk": 42600}, "in kN, not N"),
        ("connectors", 0, {"F_Rk": 426}, "more than this connector's own curve"),
        ("connectors", 0, {"F_Rk": 48, "d_u": 12, "F_u": 42}, "own curve reaches up to d_u"),
        ("connectors", 0, {"d_u": 5}, "d_u must be above d_y"),
        ("connectors", 2, {"action": "shear"}, "second row for shear"),
    ],
)
def test_a_fault_in_a_table(table, row, changes, cause):
    inputs = Inputs()
    getattr(inputs, table)[row] |= changes
    with pytest.raises(CltError, match=cause):
        inputs.read()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Site_ag": None}, "Site_ag: Design ground acceleration ag is blank"),
        ({"Site_ag": -1}, "above zero"),
        ({"Code_class": "DC1", "Code_q": 4}, "at most 1.5"),
        ({"Code_class": "DCH"}, "never mixed"),
        ({"Site_TC": 0.1}, "corner periods must rise"),
        ({"Analysis_directions": "X"}, "enter a torsion factor"),
        ({"Analysis_method": "modal", "Analysis_T1_X": 0.5}, "clear this cell"),
        ({"Code_procedure": "Masroor"}, "segmented walls"),
        ({"Site_spectrum": "table"}, "The Spectrum table is empty"),
        ({"Site_spectrum": "second generation"}, "the chosen spectrum needs it"),
    ],
)
def test_a_fault_in_a_setting(settings, cause):
    with pytest.raises(CltError, match=cause):
        Inputs(settings).read()


def test_all_faults_come_at_once_with_their_cells_and_the_sheets_show_no_verdict():
    inputs = Inputs({"Site_ground": "Q"})
    inputs.storeys[1]["height"] = 2750
    inputs.walls[2]["hold_down"] = "WHT450"
    book = inputs.book()
    with pytest.raises(CltError) as caught:
        read_workbook(book)
    cells = [
        book.read("Site_ground").address(),
        book.read("Storeys").address(2, 1),
        book.read("Walls").address(3, 9),
    ]
    assert [fault.split(":")[0] for fault in caught.value.faults] == cells
    assert value(book, "Verdict").startswith("NO RESULT. 3 faults")
    assert value(book, "Verdict").endswith(f"The first: {caught.value.faults[0]}")
    assert value(book, "Faults").splitlines() == list(caught.value.faults)
    assert [cell for (cell,) in book.read("Faults_cells").rows if cell] == cells
    assert {row["Result"] for row in checks(book).values()} == {"no result"}


@pytest.mark.parametrize(
    ("name", "row", "column", "typed", "cause"),
    [
        ("Base_shear_X", 0, 0, 100, "typed over"),
        ("Walls", 41, 1, 1, "under the Walls table"),
        ("Walls", 44, 1, 1, "Walls!B50: A row lies outside its table"),
        ("Building_format", 0, 0, 99, "Update clt_xl"),
    ],
)
def test_a_damaged_workbook_is_refused(name, row, column, typed, cause):
    book = FileBook.open(template_path("building"))
    book.set(book.read(name).address(row, column), typed)
    with pytest.raises(CltError, match=cause):
        check_book(book)


def test_choices_that_lower_the_demand_and_cells_typed_over_are_warned_of():
    book = FileBook.open(template_path("building"))
    book.set("Analysis_T1_X", 1.9)
    book.set("Code_q", 3)
    book.set(book.read("Checks").address(2, 5), 0.123)
    warnings = " ".join(check_book(book).warnings)
    for cause in (
        "1.9 s that you entered in X",
        "above the tabulated 2.24",
        "'Rocking' is 0.12 on the sheet",
    ):
        assert cause in warnings
    assert value(book, "Verdict").endswith("See the cautions on the Summary.")


def test_a_fault_in_one_row_does_not_hide_those_between_other_rows():
    inputs = Inputs()
    inputs.storeys[0]["height"] = 2750
    inputs.connectors[3]["d_y"] = "soon"
    inputs.walls[0]["length"] = 2500
    inputs.walls[4]["bracket"] = "Nowhere"
    inputs.walls[9]["storey"] = 1
    inputs.walls[15]["storey"] = 7
    with pytest.raises(InputFaults) as refusal:
        inputs.building()
    causes = ("Height", "d_y", "Length", "'Nowhere'", "X3 has a second row", "X3 has nothing", "no storey 7")
    assert [sum(cause in fault for fault in refusal.value.faults) for cause in causes] == [1] * len(causes)
    assert len(refusal.value.faults) == len(causes)


def test_a_connector_typed_over_a_shipped_one_cannot_keep_its_backbone():
    inputs = Inputs()
    inputs.connectors[1] |= {"F_Rk": 12, "F_y": 11, "F_max": 14, "F_u": 13}
    with pytest.raises(CltError, match=r"peaks at 28\.6 kN, but F_max is 14 kN"):
        inputs.building()
    inputs.connectors[1]["backbone"] = "trilinear"
    assert inputs.building().connector("BMF90", "shear").F_max == 14
