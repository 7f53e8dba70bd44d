"""The CLT menu in a real LibreOffice."""

import io
import zipfile
from pathlib import Path

import pytest

from clt_xl.functions.explain import explain
from clt_xl.inputs.cells import CellError
from clt_xl.workbooks.macros import MACROS
from clt_xl.workbooks.templates import TEMPLATES, template_path
from tests.hosts.libreoffice.office import Document, workbook

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def with_link_to_the_add_in(data):
    """The workbook with the external link that Excel stores for a colleague's clt_xl.xlam."""
    source = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: source.read(name).decode() for name in source.namelist()}
    for name, before, addition in [
        (
            "[Content_Types].xml",
            "</Types>",
            '<Override PartName="/xl/externalLinks/externalLink1.xml" '
            'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"/>',
        ),
        (
            "xl/_rels/workbook.xml.rels",
            "</Relationships>",
            f'<Relationship Id="rId99" Type="{_RELATION}/externalLink" '
            'Target="externalLinks/externalLink1.xml"/>',
        ),
        (
            "xl/workbook.xml",
            "<calcPr",
            '<externalReferences><externalReference r:id="rId99"/></externalReferences>',
        ),
    ]:
        parts[name] = parts[name].replace(before, addition + before)
    parts["xl/externalLinks/externalLink1.xml"] = (
        f'<externalLink xmlns="{_MAIN}"><externalBook xmlns:r="{_RELATION}" r:id="rId1">'
        '<sheetNames><sheetName val="Sheet1"/></sheetNames><definedNames><definedName name="CLT_FRD"/>'
        '</definedNames><sheetDataSet><sheetData sheetId="0"/></sheetDataSet></externalBook></externalLink>'
    )
    parts["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_RELATION}/externalLinkPath" TargetMode="External" '
        'Target="file:///C:\\Users\\Engineer\\XLSTART\\clt_xl.xlam"/></Relationships>'
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


def test_the_menu_groups_every_macro_under_its_template(office):
    menu = office.do("menu_items")
    assert all(macro.label in menu[TEMPLATES[macro.template]] for macro in MACROS.values())
    assert list(menu["sample"]) == ["Probe <&> é"]
    assert list(menu["New workbook"]) == list(TEMPLATES.values())
    assert list(menu)[-1] == "Help"


def test_a_menu_item_opens_an_untitled_copy_of_a_template(office):
    office.open(workbook({})).do("dispatch", office.do("menu_items")["New workbook"]["Building"], {})
    new = Document(office, office.do("adopt"))
    assert new.book.has("Site_ag")
    assert new.do("call", "getURL") == ""


def test_the_report_is_of_the_cells_as_they_stand_and_lies_beside_the_workbook(office):
    document = office.open(template_path("quick").read_bytes())
    document.book.write({"Wall_M_Ed": [[373.36]]})
    said = document.menu("report")
    assert said.startswith("FAIL. Governing check: Rocking, utilisation 2.00.")
    written = Path(said.partition("The report is ")[2])
    assert document.do("call", "getURL").startswith(written.parent.as_uri())
    assert written.read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("formula", "args"),
    [
        ("=CLT_FRD(A1,0.8,1.1,1)", [6, 0.8, 1.1, 1]),
        ("=2*CLT_FRD(A1*2,0.8,SUM(A1:A2),1)", [12, 0.8, 13, 1]),
        ("=CLT_FRD(A1-7,,1.1,1)", [-1, None, 1.1, 1]),
    ],
)
def test_explain_puts_in_the_cells_own_numbers_and_changes_nothing(office, formula, args):
    document = office.open(
        workbook({"A1": 6, "A2": 7, "B1": formula, "B2": "=CLT_FRD(A2*2,0.8,SUM(A1:A2),1)"})
    )
    document.do("call", "setModified", False)
    before = document.do("formula", "B1")
    assert document.explain("B1") == explain("CLT_FRD", args)
    assert document.do("formula", "B1") == before
    assert not document.do("call", "isModified")


def test_explain_without_a_call(office):
    document = office.open(workbook({"A1": "CLT_KS(3)", "A2": "=1/0", "A3": "=A4", "A4": "=CLT_KS(1)"}))
    assert document.explain("A1") == "'My sheet'.A1 holds no CLT_ formula."
    assert "divides by zero" in document.explain("A2")
    assert document.explain("A3").startswith("CLT_KS: ")


@pytest.mark.parametrize("store", [with_link_to_the_add_in, bytes])
def test_repair_binds_formulas_that_excel_linked_to_its_add_in(office, store):
    cells = {"A1": 6, "A2": 8, "B1": '=[1]!CLT_FRD(A1,1,1,2)+LEN("[1]!CLT_KS(")', "B2": "=B1+1"}
    document = office.open(store(workbook(cells, {"C1:C2": "=[1]!CLT_FRD(A1:A2,1,1,2)"})))
    assert isinstance(document["B1"], CellError)
    assert document.menu("repair") == "Formulas repaired: 2."
    assert document.rows("B1:C2") == [[14, 3], [15, 4]]
    assert document.menu("repair") == "Formulas repaired: 0."
