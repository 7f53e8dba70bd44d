"""Insert function, the warning of a bare label and the IntelliSense help, through the add-in's VBA."""

import zipfile
from xml.etree import ElementTree

import pytest

from clt_xl.functions import FUNCTIONS
from clt_xl.hosts.excel.install import build_into
from tests.hosts.excel.test_addin import part

_DNA = "{http://schemas.excel-dna.net/intellisense/1.0}"


def insert(excel, at, *typed):
    """Returns the prompts of the input boxes, and the last message."""
    answers, prompts = [*typed, ""], []
    excel.app.interpreter.ask_for_input = lambda prompt, *_: prompts.append(prompt) or answers.pop(0)
    excel.select(at)
    return prompts, excel.press("insert")


def test_words_then_a_number_lay_out_a_block_that_follows_its_inputs(excel):
    prompts, said = insert(excel, "B2", "zzz", "design strength of a connection", "1")
    assert said == ""
    assert prompts[1].startswith("No function fits")
    assert prompts[2].startswith("1. CLT_FRD: ")
    assert [row[0] for row in excel.value("B2:B9")][:3] == ["CLT_FRD", "Inputs", "F_Rk"]
    excel.enter(C4="100")
    assert excel.value("C9") == pytest.approx(0.8 * 1.1 * 100)


def test_a_table_gets_a_plain_formula_for_each_item_and_no_warning(excel):
    insert(excel, "A1", "clt_q")
    excel.idle()
    assert excel.said == []
    assert (excel.value("A6"), excel.range("B6").vba_get("Formula")) == ("q", "=CLT_Q($B$3,$B$4,A6)")
    assert excel.value("B6") == pytest.approx(3.15)


def test_a_prompt_fits_its_box_and_cancel_writes_nothing(excel):
    prompts, _ = insert(excel, "A1", "wall")
    assert len(prompts[1]) < 1000
    assert excel.value("A1") is None


@pytest.mark.parametrize("content", ["mine", '=""', "0"])
def test_a_filled_cell_is_never_overwritten(excel, content):
    excel.enter(D8=content)
    _, said = insert(excel, "A1", "CLT_FRD")
    assert said.startswith("CLT_FRD needs the cells A1:D8, and D8 is in the way.")
    assert excel.value("A1") is None


def test_a_protected_sheet_is_refused(excel):
    excel.app.workbook.sheets_[0].vba_get("Protect")
    assert "Nothing was written" in insert(excel, "A1", "CLT_FRD")[1]
    assert excel.value("A1") is None


def enter_without_spilling(excel, address, formula):
    """As Excel 2019 enters every formula. Returns what the user is told."""
    excel.said.clear()
    excel.range(address).vba_set("Formula", formula)
    excel.idle()
    return "".join(excel.said)


@pytest.mark.parametrize(
    "formula", ['=CLT_Q("DC2")', '=IF(CLT_Q("DC2")>5,"PASS","FAIL")', '=CLT_Q("DC2",,F9)']
)
def test_a_bare_label_is_warned_of_once_and_keeps_its_value(excel, formula):
    assert enter_without_spilling(excel, "B2", formula).startswith("Sheet1!B2: CLT_Q gives a label here")
    assert excel.value("B2") in ("q", "PASS")
    assert enter_without_spilling(excel, "B2", formula) == ""


def test_a_table_that_spills_or_is_picked_from_is_not(excel):
    assert enter_without_spilling(excel, "A1", '=INDEX(CLT_Q("DC2"),1,1)') == ""
    excel.enter(B1='=CLT_Q("DC2")')
    excel.range("F1:H6").vba_set("FormulaArray", '=CLT_Q("DC2")')
    excel.idle()
    assert (excel.said, excel.value("C1")) == ([], pytest.approx(1.5 * 1.3 * 1.15))


def test_the_intellisense_help_is_in_the_add_in_and_beside_a_built_one(addin, tmp_path):
    """The names are those of XmlIntelliSenseProvider.cs, in Excel-DNA/IntelliSense."""
    build_into(tmp_path)
    text = (tmp_path / "clt_xl.xlam").with_suffix(".intellisense.xml").read_bytes()
    root = ElementTree.fromstring(text)
    assert root.tag == f"{_DNA}IntelliSense"
    listed = {one.get("Name"): one for one in root.iterfind(f"{_DNA}FunctionInfo/{_DNA}Function")}
    assert {name: len(one) for name, one in listed.items()} == {
        name: len(function.parameters) for name, function in FUNCTIONS.items()
    }
    assert listed["CLT_FRD"].find(f"{_DNA}Argument").get("Description").endswith("[kN]")
    [target] = (
        r.get("Target") for r in part(addin, "xl/_rels/workbook.xml.rels") if "customXml" in r.get("Type")
    )
    with zipfile.ZipFile(addin) as package:
        assert package.read(target.removeprefix("../")) == text
    assert "/customXml/itemProps1.xml" in {one.get("PartName") for one in part(addin, "[Content_Types].xml")}
