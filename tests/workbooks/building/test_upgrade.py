"""Upgrading stored workbooks of format 1, as an office may have left them."""

import io
import zipfile

import openpyxl
import pytest
from pyofficeeditor.excel import CellRef, Dxf, DxfFont, Workbook, cell_is

from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.upgrade import carrying, upgrade, upgrade_copy, upgrading
from clt_xl.inputs.building.fields import FORMAT, SETTINGS, TABLES
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.templates import template_folder, template_path
from tests.cli.commands import clt_xl
from tests.needs import ROOT

RELEASED = ROOT / "tests" / "released"
pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")
STORED = RELEASED / "building-1.xlsx"


def put(sheet, cells):
    for address, content in cells.items():
        if str(content).startswith("="):
            sheet.set_formula(CellRef.parse(address), content[1:])
        else:
            sheet.set_value(CellRef.parse(address), content)


def cell_of(workbook, name):
    return workbook.defined_name(name).refers_to.rpartition("!")[2].replace("$", "")


def add_column(sheet, table, place, head):
    sheet.insert_columns(place)
    list(sheet.table(table).document.root.descendants("tableColumn"))[place - 1].set("name", head)
    sheet.set_value(CellRef(6, place), head)


def office_workbook():
    """The example, with something of the office's own in every kind of place."""
    book = Workbook.open(STORED)
    site, walls, checks = (book.sheet(name) for name in ("Site", "Walls", "Checks"))
    site.insert_rows(6)
    add_column(walls, "Walls", 7, "Row")
    put(walls, {"G7": "=Walls[[#This Row],[Length (m)]]*2", "G8": "=F8*3", "U9": 1})
    checks.table("Checks").document.root.set("ref", "A6:H31")
    put(checks, {"A31": "Toe bearing", "C31": "=Walls!Z7", "D31": 10, "F31": "=C31/D31", "H31": "Ours"})
    put(site, {"A6": "From the soil report", "G9": 1.25, cell_of(book, "Site_ag"): "=Loads!B1*G9"})
    site.set_comment(cell_of(book, "Site_ag"), "Agreed with the client")
    put(book.sheet("Summary"), {cell_of(book, "Project_name"): "Linden house"})
    put(book.sheet("Model"), {cell_of(book, "Model_k_stick"): "=LEN(Drawings!A1)*0+7"})
    own = book.add_sheet("Loads")
    put(own, {"A1": "ag on rock", "B1": 1.6, "A2": "Length of all walls", "B2": "=SUM(Walls!F7:F46)"})
    put(own, {"A3": "Drift in X", "B3": "=Checks!F13", "A4": "Mass", "B4": "=Total_mass*Not_checked"})
    put(own, {"A5": "Own column", "B5": "=SUM(Walls[Row])", "A6": "A drawing's point", "B6": "=Drawings!B9"})
    put(own, {"A7": "ag", "B7": f"=Site!{cell_of(book, 'Site_ag')}", "A8": "Looked up"})
    put(
        own,
        {"B8": '=VLOOKUP("X1",Walls!$A$7:$H$46,8,FALSE)', "D1": "Item", "E1": "Price", "D2": "CLT", "E2": 9},
    )
    own.add_table("Prices", "D1:E2")
    own.range("A1:B1").apply_font(bold=True)
    own.range("A1:B1").apply_fill("FFCC99")
    own.range("B2:B8").apply_number_format("0.000")
    own.set_column_width(1, 24)
    own.add_conditional_format("B3", cell_is("greaterThan", 0.1), dxf=Dxf(font=DxfFont(italic=True)))
    own.add_chart("column", "A1:B3", left=20, top=150)
    own.set_comment("B1", "Map of 2019")
    book.add_defined_name("Not_checked", "Site!$G$9")
    put(book.add_sheet("Calculated"), {"A1": "=Prices[[#Headers],[Price]]"})
    put(own, {"A9": "Our other sheet", "B9": "=Calculated!A1"})
    book.rename_sheet("Site", "Standort")
    file = FileBook.from_bytes(book.to_bytes())
    file.calculate()
    return file.to_bytes()


@pytest.fixture(scope="module")
def upgraded():
    old = office_workbook()
    new, account = upgrade(old, "office.xlsx")
    return old, new, account


@pytest.fixture(scope="module")
def opened(upgraded):
    """Old values, new values and new formulas, as another reader sees them."""
    old, new, _ = upgraded
    return [
        openpyxl.load_workbook(io.BytesIO(data), data_only=values)
        for data, values in ((old, True), (new, True), (new, False))
    ]


@pytest.mark.parametrize("stamp", range(1, FORMAT))
def test_the_shipped_templates_of_each_earlier_format_are_the_released_ones(stamp):
    for kind in ("building", "dynamics"):
        shipped = template_folder() / "released" / f"{kind}-{stamp}.xlsx"
        assert shipped.read_bytes() == (RELEASED / shipped.name).read_bytes()


@pytest.mark.parametrize("name", ["block", "dynamics"])
def test_a_workbook_of_format_2_keeps_its_inputs_and_its_verdict(name):
    stored = RELEASED / f"{name}-2.xlsx"
    data, account = upgrade(stored.read_bytes(), stored.name)
    assert (account.old_format, account.not_carried, account.to_review) == (2, [], [])
    assert account.differences == []
    assert account.new_verdict.split(". ")[:2] == account.old_verdict.split(". ")[:2]
    was, now = (read_workbook(book) for book in (FileBook.open(stored), FileBook.from_bytes(data)))
    assert now.fingerprint == was.fingerprint


def test_references_to_our_cells_follow_them_into_the_merged_sheets():
    """Every number and every named cell of the sheets that a user saw, but for most rows of Walls."""
    stored = RELEASED / "block-2.xlsx"
    was = openpyxl.load_workbook(stored, data_only=True)
    cells = {
        (sheet.title, cell.coordinate)
        for sheet in was
        if sheet.title not in ("Calculated", "Workings")
        for row in sheet.iter_rows(max_row=8 if sheet.title == "Walls" else None)
        for cell in row
        if isinstance(cell.value, int | float)
    }
    named = (
        place
        for name in SETTINGS
        if name in was.defined_names
        for place in was.defined_names[name].destinations
    )
    cells = sorted(cells | {(sheet, cell.replace("$", "")) for sheet, cell in named} | {("Proposal", "A4")})
    workbook = Workbook.open(stored)
    own = workbook.add_sheet("Own")
    put(own, {f"A{n}": f"={sheet}!{cell}" for n, (sheet, cell) in enumerate(cells, start=1)})
    put(own, {"B1": "=SUM(Products!D:D)", "B2": "=SUM(Products!D7:D500)", "B3": "=SUM(Plan!B46:B48)"})
    put(workbook.sheet("Wind"), {"G9": "=B8*2", "G10": "gusty"})
    data, account = upgrade(workbook.to_bytes(), "block.xlsx")
    new = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    assert len(cells) > 1000
    assert account.not_carried == []
    now = [row[0] or None for row in new["Own"].values]
    before = (was[sheet][cell].value or None for sheet, cell in cells)
    assert now == [pytest.approx(one, rel=1e-6) if isinstance(one, float) else one for one in before]
    products = sum(row[0].value or 0 for row in was["Products"]["D7:D30"])
    periods = sum(row[0].value for row in was["Plan"]["B46:B48"])
    assert [new["Own"][f"B{n}"].value for n in (1, 2, 3)] == pytest.approx([products, products, periods])
    assert "gusty" in [cell for row in new["Site"].values for cell in row]


def test_tables_that_have_outgrown_their_room_in_a_merged_sheet_push_the_next_section_down():
    workbook = Workbook.open(RELEASED / "building-2.xlsx")
    workbook.sheet("Types").insert_rows(10, 4)
    add_column(workbook.sheet("Connectors"), "Connectors", 3, "Supplier")
    own = workbook.add_sheet("Own")
    put(workbook.sheet("Connectors"), {"C7": "Miller"})
    put(own, {"A1": "=Connectors!E8", "A2": "=Products!D30", "A3": "=Proposal!G8", "A4": "=Connectors!C7"})
    workbook.rename_sheet("Products", "Produkte")
    old = FileBook(workbook)
    heads = old.read("Data_sheets").rows[0]
    products = ((f"P{n}", "screw", "timber", 2 + n, None, 1.5, None, None, "Sheet") for n in range(25))
    old.replace_rows("Data_sheets", [dict(zip(heads, row, strict=False)) for row in products])
    old.write({"Bill": [[f"P{n}", "screw", n, n, n, n] for n in range(22)]})
    old.write({"Proposal": [[f"W{n}", 1, *[None] * 4, n, *[None] * 8] for n in range(40)]})
    old.write({"Sizing_outcome": [["As it was."]]})
    old.calculate()
    data, account = upgrade(old.to_bytes(), "grown.xlsx")
    new = FileBook.from_bytes(data)
    assert (account.not_carried, account.differences) == ([], [])
    assert account.new_verdict.startswith("PASS")
    for name in ("Data_sheets", "Wall_types", "Cores", "Bill", "Proposal", "Sizing_outcome"):
        assert new.read(name).rows == old.read(name).rows, name
    own = openpyxl.load_workbook(io.BytesIO(data), data_only=True)["Own"]
    assert [cell for (cell,) in own.values] == [25.15, 25, 1, "Miller"]


def test_every_input_is_carried_and_a_formula_stays_one(upgraded, opened):
    old, new = (FileBook.from_bytes(data) for data in upgraded[:2])
    assert new.read("Building_format").rows == [[FORMAT]]
    for name in filter(old.has, (*SETTINGS, "Project_name")):
        if name != "Model_k_stick":
            assert new.read(name).rows == old.read(name).rows, name
    assert new.read("Site_ag").rows == [[1.6 * 1.25]]
    for name in filter(old.has, (*TABLES, "Allowed")):
        was, now = (
            {column[0]: column for column in zip(*b.read(name).rows, strict=True)} for b in (old, new)
        )
        assert all(now[head] == was[head] for head in list(was)[:6])
    ((sheet, cell),) = opened[2].defined_names["Site_ag"].destinations
    start, _, factor = opened[2][sheet][cell].value.partition("*")
    assert (start, opened[2][sheet][factor].value) == ("=Loads!B1", 1.25)
    assert opened[2][sheet][cell].comment.text == "Agreed with the client"


def test_own_sheets_keep_their_values_formats_and_objects(opened):
    was, now, written = (book["Loads"] for book in opened)
    assert now["B9"].value == "Price"
    for row in (1, 2, 3, 4, 5, 7, 8):
        assert was.cell(row, 2).value not in (None, 0)
        assert now.cell(row, 2).value == pytest.approx(was.cell(row, 2).value, rel=1e-6), row
    assert written["B4"].value == "=Total_mass*Not_checked_own"
    assert written["B5"].value == "=SUM(Walls[Row own])"
    assert written["B9"].value == "='Calculated own'!A1"
    assert (now["A1"].font.b, now["A1"].fill.fgColor.rgb[2:], now["B2"].number_format) == (
        True,
        "FFCC99",
        "0.000",
    )
    assert (len(now._charts), list(now.tables), now["B1"].comment.text) == (1, ["Prices"], "Map of 2019")
    assert [rule.dxf.font.i for block in now.conditional_formatting for rule in block.rules] == [True]


def test_an_own_check_still_fails_the_building(upgraded):
    _, new, account = upgraded
    assert account.old_verdict.startswith("FAIL. Governing check: Toe bearing")
    assert account.new_verdict.split(". ")[:2] == account.old_verdict.replace(" ()", "").split(". ")[:2]
    assert FileBook.from_bytes(new).read("Checks").rows[-1][0] == "Toe bearing"


def test_exactly_what_was_not_carried_is_listed_also_on_a_sheet(upgraded, opened):
    account = upgraded[2]
    listed = [(item.sheet, item.content) for item in account.not_carried]
    assert listed == [("Walls", "1"), ("Model", "=LEN(Drawings!A1)*0+7"), ("Loads", "=Drawings!B9")]
    assert [item.content for item in account.to_review if item.cell] == ["From the soil report"]
    assert opened[1]["Loads"]["B6"].value == "#REF!"
    assert FileBook.from_bytes(upgraded[1]).read("Model_k_stick").rows == [[7]]
    assert [one.what for one in account.differences if one.old != "absent"] == ["Your formula in Loads!B6"]
    rows = list(opened[1]["Upgrade"].values)
    assert all(tuple(item) in rows for item in account.not_carried)


def test_a_larger_building_with_faults_is_carried_with_them():
    workbook = Workbook.open(STORED)
    workbook.sheet("Sizing").insert_rows(12, 9)
    book = FileBook(workbook)
    heads, *rows = book.read("Walls").rows
    walls = [dict(zip(heads[:16], row, strict=False)) for row in (*rows, *rows[:3])]
    walls[1]["Length (m)"] = "long"
    book.replace_rows("Walls", walls)
    book.replace_rows("Allowed", [{"Connector": f"C{n}", "Price": n} for n in range(19)])
    data, account = upgrade(book.to_bytes(), "faulty.xlsx")
    new = FileBook.from_bytes(data)
    assert [row[:9] for row in new.read("Walls").rows] == [row[:9] for row in book.read("Walls").rows]
    assert new.read("Allowed").rows == book.read("Allowed").rows
    assert account.new_verdict.startswith("NO RESULT")
    assert "long" in account.new_verdict
    assert account.not_carried == []


def test_a_dynamics_workbook_keeps_its_results_and_is_pushed_again(tmp_path):
    book = FileBook.open(RELEASED / "dynamics-1.xlsx")
    book.write({"Results_fingerprint": [[read_workbook(book).fingerprint]], "Hazard_k": [[2.7]]})
    book.write({"IDA_fingerprint": [["id-of-other-inputs"]], "IDA_q0_X": [[2.2]]})
    book.save(stored := tmp_path / "house.xlsx")
    (tmp_path / "house.upgraded.xlsx").write_text("signed")
    before = stored.read_bytes()
    outcome = clt_xl("upgrade", stored, "--json")
    assert (outcome.status, outcome.json["not_carried"], stored.read_bytes()) == (0, [], before)
    assert outcome.json["output"] == str(tmp_path / "house.upgraded-2.xlsx")
    assert outcome.json["notes"] == [
        "The pushover was run again.",
        "The IDA is carried, but is STALE: press Run IDA.",
    ]
    new = FileBook.open(outcome.json["output"])
    assert new.read("Results_status").rows[0][0].startswith("CURRENT")
    assert [new.read(name).rows for name in ("Hazard_k", "IDA_q0_X")] == [[[2.7]], [[2.2]]]


def test_what_the_old_workbook_lacks_is_blank_or_what_it_meant_and_macros_are_listed(monkeypatch):
    """The roles are turned round: the stored workbook loses inputs, as if the template had gained them."""
    monkeypatch.setattr(carrying, "FORMERLY", {"Code_nu": 0.4, "Walls[Thickness (mm)]": 90.0})
    workbook = Workbook.open(STORED)
    for name in ("Code_nu", "Code_k_mod"):
        workbook.remove_defined_name(name)
    workbook.sheet("Walls").delete_columns(7)
    put(workbook.sheet("Results"), {cell_of(workbook, "Results_fingerprint"): "id-of-other-inputs"})
    workbook.package.write(
        "xl/vbaProject.bin", b"macros", content_type="application/vnd.ms-office.vbaProject"
    )
    data, account = upgrade(workbook.to_bytes(), "old.xlsm")
    new = FileBook.from_bytes(data)
    assert [new.read(name).rows for name in ("Code_nu", "Code_k_mod")] == [[[0.4]], [[None]]]
    assert {row[6] for row in new.read("Walls").rows[1:]} == {90}
    assert new.read("Results_fingerprint").rows != [["id-of-other-inputs"]]
    assert "VBA" in account.not_carried[-1].content
    assert "xl/vbaProject.bin" not in zipfile.ZipFile(io.BytesIO(data)).namelist()


def test_a_current_workbook_is_left_alone(tmp_path):
    current = tmp_path / "current.xlsx"
    current.write_bytes(template_path("building").read_bytes())
    assert "already has the current format" in upgrade_copy(current, tmp_path / "house.xlsx")
    assert list(tmp_path.iterdir()) == []
    assert upgrading.upgrade_file(template_path("building"), current)[0] == current
    assert current.read_bytes() == template_path("building").read_bytes()


@pytest.mark.parametrize(
    ("name", "output", "words"),
    [
        ("quick-1.xlsx", "new.xlsx", "is a quick workbook"),
        ("building-1.xlsx", "building-1.xlsx", "never overwrites"),
    ],
)
def test_refusals(name, output, words, tmp_path):
    (stored := tmp_path / name).write_bytes((RELEASED / name).read_bytes())
    outcome = clt_xl("upgrade", stored, "-o", tmp_path / output)
    assert (outcome.status, words in outcome.err, list(tmp_path.iterdir())) == (2, True, [stored])


def test_the_button_of_libreoffice_which_saves_the_workbook_in_its_own_way(office, upgraded):
    said = office.open(upgraded[0]).menu("upgrade")
    assert "Now: FAIL. Governing check: Toe bearing" in said
    assert f"Not carried over: {len(upgraded[2].not_carried)}." in said
    new = openpyxl.load_workbook(said.partition("The upgraded one is ")[2], data_only=True)
    assert new["Loads"]["B7"].value == 1.6 * 1.25
