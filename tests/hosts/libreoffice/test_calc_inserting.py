"""Insert function and the warning of a bare label, in a real LibreOffice."""

import pytest

from clt_xl.functions import FUNCTIONS
from clt_xl.inputs.cells import CellError
from clt_xl.workbooks.function_block import FunctionBlock
from clt_xl.workbooks.templates import template_path
from tests.functions.test_finding import shows_example
from tests.hosts.libreoffice.office import workbook


def insert(document, at, name):
    document.do("select", at)
    return document.menu(f"insert:{name}")


def test_every_block_gives_its_example_and_no_warning(office):
    document, top, wrong = office.open(workbook({})), 1, []
    for name, function in FUNCTIONS.items():
        assert insert(document, f"B{top}", name) == ""
        bottom = top + FunctionBlock(function, top, 2).height - 1
        rows = document.rows(f"B{top}:D{bottom}")
        results = [row[1] for row in rows[[row[0] for row in rows].index("Results") + 1 :]]
        failed = "Not all" in str(rows) or any(isinstance(cell, CellError) for row in rows for cell in row)
        if failed or not shows_example(function, results):
            wrong.append((name, results))
        assert not document.do("warns")
        document.do("undo")
    assert not wrong, wrong


def test_a_block_follows_its_inputs_and_is_one_step_of_undo(office):
    document = office.open(workbook({}))
    insert(document, "B2", "CLT_FRD")
    document["C4"] = 100
    assert document["C9"] == pytest.approx(0.8 * 1.1 * 100)
    document.do("undo")
    document.do("undo")
    assert document.rows("B2:E9") == [[None] * 4] * 8


@pytest.mark.parametrize(
    ("cells", "prepare", "obstacle"),
    [
        ({"D8": '=""'}, None, "D8"),
        ({"B3": 0}, None, "B3"),
        ({}, lambda _, sheet: sheet.merge_range("B4:C4", ""), "a merged cell"),
        ({}, lambda _, sheet: sheet.protect(), "the sheet's protection"),
    ],
)
def test_nothing_is_written_where_something_is_in_the_way(office, cells, prepare, obstacle):
    document = office.open(workbook(cells, prepare=prepare))
    said = insert(document, "A1", "CLT_FRD")
    assert said.startswith(f"CLT_FRD needs the cells A1:D8, and {obstacle} is in the way.")
    assert document["A1"] is None


@pytest.mark.parametrize("formula", ['=CLT_Q("DC2")', '=IF(CLT_Q("DC2")>5,"PASS")', '=CLT_Q("DC2","",F9)'])
def test_a_bare_label_keeps_its_value_under_a_warning_until_it_is_mended(office, formula):
    document = office.open(workbook({"A1": formula}))
    assert document["A1"] in ("q", "PASS")
    assert document.do("warns")
    document["A1"] = '=CLT_Q("DC2";"";"q")'
    assert not document.do("warns")


def test_in_a_building_workbook_a_block_reads_that_building(office):
    document = office.open(template_path("building").read_bytes(), calculate=False)
    assert insert(document, "CA200", "CLT_RESPONSE") == ""
    assert document.do("formula", "CB202") == "=Inputs_model"
    assert document["CB205"] > 0


def test_a_table_in_an_array_or_picked_from_gets_no_warning(office):
    document = office.open(workbook({"A1": '=INDEX(CLT_Q("DC2"),1,1)'}, {"B1:D6": '=CLT_Q("DC2")'}))
    assert document.rows("A1:B1") == [["q", "q"]]
    assert not document.do("warns")
