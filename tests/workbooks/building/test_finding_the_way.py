"""What an engineer sees first: the tabs, the band, the faults, and what would mend a failure."""

import io
import re
from itertools import combinations

import openpyxl
import pytest
import shapely

import clt_xl
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from clt_xl.report.document import Paragraph
from clt_xl.report.text import plain
from clt_xl.results import plan
from clt_xl.results.plan_labels import half_size
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.templates import template_path
from tests.buildings import Inputs, random_inputs, table, the_block, value
from tests.cli.commands import clt_xl as command
from tests.report import printed

pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")
_INPUT_TABS = ["Site", "Storeys", "Layout", "Walls", "Connectors", "Analysis"]
_RESULT_TABS = ["Plan", "Checks", "Sizing", "Options", "Schedule", "Pushover", "Target"]


def house(example=None):
    return FileBook.open(template_path("building", example))


def cell_of(book, name, row, head):
    block = book.read(name)
    return block.address(row, block.rows[0].index(head))


def test_the_tabs_follow_the_work_and_each_link_leads_to_its_section():
    workbook = openpyxl.load_workbook(template_path("building"))
    tabs = [sheet.title for sheet in workbook if sheet.sheet_state == "visible"]
    assert tabs == ["Summary", *_INPUT_TABS, *_RESULT_TABS]
    links = [(sheet, cell.value) for sheet in workbook for cell in sheet[5] if "HYPERLINK" in str(cell.value)]
    assert len(links) >= 20
    for sheet, link in links:
        assert sheet[re.search(r"ROW\((A\d+)\)", link)[1]].font.sz == 12


def test_every_fault_is_listed_and_marked_at_the_cell_that_the_command_names():
    book = house("block")
    typed = {
        cell_of(book, "Data_sheets", 2, "K_ser (kN/mm)"): "stiff",
        cell_of(book, "Walls", 30, "Brackets"): 0,
        cell_of(book, "Storeys", 2, "G_k (kN/m2)"): 280,
        book.read("Wind_v_b").address(): -3,
        book.read("Model_E").address(): 11,
        book.read("Target_method").address(): "guess",
    }
    for cell, content in typed.items():
        book.set(cell, content)
    with pytest.raises(clt_xl.CltError) as refusal:
        read_workbook(book)
    assert value(book, "Faults").splitlines() == list(refusal.value.faults)
    marked = {cell for (cell,) in book.read("Faults_cells").rows if cell}
    assert marked == {fault.split(":")[0] for fault in refusal.value.faults}
    assert len(marked & set(typed)) >= 3
    assert value(book, "Governing_remedy") == "First mend the faults in the input."
    workbook = openpyxl.load_workbook(template_path("building"))
    for sheet, cell in (address.split("!") for address in typed):
        blocks = (block for block in workbook[sheet].conditional_formatting if cell in block.sqref)
        first = min((rule for block in blocks for rule in block.rules), key=lambda rule: rule.priority)
        assert f'MATCH("{sheet}!"&ADDRESS(' in first.formula[0]


def test_more_faults_than_are_listed_are_said_to_be():
    inputs = Inputs()
    for wall in inputs.walls:
        wall.update(length=2500, thickness=0.1, panels=0)
    book = inputs.book()
    assert value(book, "Verdict").startswith(
        "NO RESULT. Over 100 faults, listed on the Summary. The first: Walls!F7"
    )
    assert value(book, "Faults").splitlines()[-1] == "and 20 more."


@pytest.mark.parametrize(
    ("name", "head"), [("Wall_types", "From storey"), ("Cores", "x (m)"), ("Data_sheets", "R_k timber (kN)")]
)
def test_a_number_between_a_table_and_the_next_section_stops_the_verdict(name, head):
    book = house()
    book.set(cell := cell_of(book, name, len(book.read(name).rows), head), 2)
    assert value(book, "Verdict").startswith(f"NO RESULT. {cell}: A row lies outside its table")


def test_the_summary_the_command_and_the_report_give_the_same_remedy(tmp_path):
    reporter = printed.opened("building", Code_drift_limit=2, Site_ag=1.35)
    book = reporter.book
    book.set(cell := cell_of(book, "Walls", 2, "Brackets"), 1)
    remedy = value(book, "Governing_remedy")
    number = int(
        re.fullmatch(
            r"X1, storey 2: use (\d) brackets in place of 1\. .*Size connectors settles that\.", remedy
        )[1]
    )
    assert table(book, "Walls")[1]["Brackets needed"] == number
    book.save(path := tmp_path / "house.xlsx")
    outcome = command("check", path)
    assert f"To mend '{value(book, 'Governing_check')}': {remedy}" in outcome.out
    said = [plain(block.words) for block in reporter.report()[0].blocks if isinstance(block, Paragraph)]
    assert any(remedy in text for text in said)
    book.set(cell, number)
    assert not value(book, "Governing_remedy").startswith("X1, storey 2")
    book.set("Site_ag", 1)
    assert value(book, "Governing_remedy").startswith("Nothing to mend. For more reserve, use ")


def test_a_condition_reads_in_words_and_keeps_its_number():
    book = house()
    book.set(cell_of(book, "Walls", 4, "Brackets"), 60)
    words = "Governing check: Room for the connectors (X1, storey 4), not met."
    assert value(book, "Verdict").startswith(f"FAIL. {words}")
    verdict = check_book(book)
    assert verdict.headline[1].startswith(words)
    assert [check.reading for check in verdict.checks if check.key == "end_anchors"] == ["met"]
    sheet = openpyxl.load_workbook(io.BytesIO(book.to_bytes()), data_only=True)["Checks"]
    (used,) = (row[5] for row in sheet.iter_rows() if row[0].value == "Room for the connectors")
    assert (used.value, used.number_format) == (2, '[=0]"met";[=2]"not met";0.00')


@pytest.mark.parametrize("used", [None, 0.4])
def test_an_offices_fail_in_words_alone_is_no_pass(used):
    book = house()
    row = next(n for n, cells in enumerate(book.read("Checks").rows) if cells[6] == "n/a")
    for head, content in {"Check": "Fire", "Utilisation": used, "Result": "FAIL"}.items():
        book.set(cell_of(book, "Checks", row, head), content)
    assert value(book, "Verdict").startswith("NO RESULT. The check 'Fire' says FAIL")
    assert check_book(book).status == 2


def test_the_list_beside_the_plan_is_that_of_the_chosen_storey():
    book = house()
    book.set("Plan_storey", 3)
    book.calculate()
    sheet = openpyxl.load_workbook(io.BytesIO(book.to_bytes()), data_only=True)["Plan"]
    listed = [row for row in sheet.iter_rows(9, 56, 4, 9, values_only=True) if row[0]]
    heads = ("Wall", "T_Ed", "Hold-downs per end", "Hold-downs needed", "Brackets", "Brackets needed")
    assert listed == [tuple(map(row.get, heads)) for row in table(book, "Walls") if row["Storey"] == 3]


@pytest.mark.parametrize("inputs", [the_block(), Inputs(), *map(random_inputs, range(8))])
def test_the_labels_of_a_plan_are_inside_it_and_clear_of_the_walls_and_of_each_other(inputs):
    rows = [
        dict(zip(plan.HEADS, row, strict=True)) for row in plan.plan_rows(clt_xl.assess(inputs.building()), 1)
    ]
    walls, labels = [], []
    for row in (row for row in rows if row[plan.ROW]):
        ends = [(row[f"x {at}"], row[f"y {at}"]) for at in ("start", "end", "end, if it fails")]
        walls.append(shapely.MultiPoint(ends).convex_hull)
        (x, y), (w, h) = (row["x label"], row["y label"]), half_size(row["Label"])
        labels.append(shapely.box(x - w, y - h, x + w, y + h))
    assert all(shapely.box(0, 0, plan.WIDTH, plan.HEIGHT).covers(label) for label in labels)
    assert not any(label.intersects(wall) for label in labels for wall in walls)
    assert max(one.intersection(other).area / one.area for one, other in combinations(labels, 2)) < 0.03
