"""The current format against format 1, and what keeps either from a PASS that should be a FAIL."""

import re
import zipfile

import pytest

import clt_xl
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.reporting import Reporter
from clt_xl.hosts.verdict import check_book
from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.results.explain import explain_cell
from clt_xl.workbooks.building import pushover, sizing, sizing_apply
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.templates import template_path
from tests.buildings import checks, table, terrace, value
from tests.calculator import pocket_calculator
from tests.needs import ROOT

FORMAT_1, CURRENT = ROOT / "tests" / "released" / "building-1.xlsx", template_path("building")
each_format = pytest.mark.parametrize("path", [FORMAT_1, CURRENT], ids=["format 1", "current"])
_SAY_MORE = ("Building_format", "Inputs_model", "Inputs_list", "Verdict", "Cautions")
_SEGMENTED = {"Panels": 2, "Screw": "HBS8x80", "Screws per joint": 12}


def edited(book, settings, walls):
    """With these named inputs, and these cells on every wall."""
    heads, *rows = book.read("Walls").rows
    book.write(
        {"Walls": [[walls.get(head, cell) for head, cell in zip(heads, row, strict=True)] for row in rows]}
    )
    for name, setting in settings.items():
        book.set(name, setting)
    return book


def near(cell):
    return pytest.approx(cell, rel=1e-8, abs=1e-9) if isinstance(cell, float) else cell


@pytest.mark.parametrize("name", ["building", "dynamics"])
def test_the_whole_workbook_makes_at_most_40_calls_and_no_table_makes_any(name):
    with zipfile.ZipFile(template_path(name)) as archive:
        calls = {part: re.findall(rb"CLT_\w+\(", archive.read(part)) for part in archive.namelist()}
    assert 10 < sum(map(len, calls.values())) <= 40
    assert not any(found for part, found in calls.items() if "/tables/" in part)


@pytest.mark.parametrize(
    ("settings", "walls"),
    [
        ({"Analysis_torsion": 1.6}, _SEGMENTED),
        ({"Code_class": "DC3", "Analysis_method": "modal"}, _SEGMENTED),
        ({"Code_class": "DC3", "Code_procedure": "Masroor"}, _SEGMENTED),
    ],
)
def test_the_released_names_and_columns_hold_what_the_formulas_of_format_1_give(settings, walls):
    old = edited(FileBook.open(FORMAT_1), settings, walls)
    later = [name for name in SETTINGS if not old.has(name)]
    as_released = dict.fromkeys(later) | {"Site_ag": 1.2}
    new = edited(FileBook.open(CURRENT), as_released | settings, walls)
    with zipfile.ZipFile(FORMAT_1) as archive:
        names = re.findall(r'<definedName name="([A-Z]\w+)"', archive.read("xl/workbook.xml").decode())
    assert len(names) > 250
    # The template's connectors have more columns filled in, and so another fingerprint.
    other = (*_SAY_MORE, "Inputs_header_rows", "Connector_names", "Inputs_fingerprint")
    kept = (name for name in names if name not in other)
    both = {name: (old.read(name).rows, new.read(name).rows) for name in kept}
    differing = {
        name: (was, now) for name, (was, now) in both.items() if now != [[*map(near, row)] for row in was]
    }
    assert differing == {}
    for name in ("Storeys", "Walls"):
        for was, now in zip(table(old, name), table(new, name), strict=True):
            assert {head: now[head] for head in was} == {head: near(cell) for head, cell in was.items()}
    was, now = ({name: row["Utilisation"] for name, row in checks(book).items()} for book in (old, new))
    assert {name: now[name] for name in was} == {name: near(cell) for name, cell in was.items()}


def test_a_stored_workbook_keeps_its_fingerprint():
    book = FileBook.open(FORMAT_1)
    stored = value(book, "Inputs_fingerprint")
    book.calculate()
    assert value(book, "Inputs_fingerprint") == stored == read_workbook(book).fingerprint


def test_a_table_that_grows_past_a_page_of_the_block_shows_every_wall():
    inputs = terrace(2)
    rows, assessed = table(inputs.book(), "Walls"), clt_xl.assess(inputs.building())
    assert len(rows) > 64
    assert [(row["Where"], near(row["Rocking"])) for row in rows] == [
        (one.wall.where, one.utilisations["rocking"]) for one in assessed.walls
    ]


@each_format
def test_cleared_checks_still_fail_in_the_command_and_the_report(path):
    reporter = Reporter(path.read_bytes(), "house.xlsx")
    book, block = reporter.book, reporter.book.read("Checks")
    for row, cells in enumerate(block.rows):
        if cells[0].startswith("Drift"):
            book.set(block.address(row, 5), None)
    book.set("Code_drift_limit", 0.3)
    report, verdict = reporter.report()
    assert (verdict.status, report.verdict.word) == (1, "FAIL")
    assert verdict.headline[1].startswith("Governing check: Drift in Y")
    assert value(book, "Verdict").startswith("FAIL. Governing check: Drift in Y") == (path == CURRENT)


@each_format
def test_a_check_that_format_1_has_no_row_for_fails_either_format(path):
    reporter = Reporter(path.read_bytes(), "house.xlsx")
    edited(reporter.book, {}, {"Brackets": 60})
    report, verdict = reporter.report()
    assert (verdict.status, report.verdict.word) == (1, "FAIL")
    assert "Room for the connectors" in verdict.headline[1]
    shown = value(reporter.book, "Verdict")
    assert shown.startswith("FAIL" if path == CURRENT else "NO RESULT")
    assert "Room for the connectors" in shown


def test_a_pass_says_what_it_does_not_cover():
    book = FileBook.open(CURRENT)
    book.set(book.read("Walls").address(3, 15), None)
    lacking = " Not checked: Protected panels and floor joints (no Protected F_Rd on 1 of 40 wall rows)"
    lacking += "; Wind (none is entered)"
    assert value(book, "Verdict").endswith(f"{lacking}; Target displacement (run the pushover).")
    word, words = check_book(book).headline
    assert f"{word}. {words}" == value(book, "Verdict")
    assert words.endswith(f"{lacking}.")


def test_explain_works_every_column_and_check_through_to_the_number_in_its_cell():
    book = edited(FileBook.open(CURRENT), {"Code_class": "DC3"}, _SEGMENTED)
    model, worked = value(book, "Inputs_model"), 0
    storeys, walls, listed = (book.read(name).rows for name in ("Storeys", "Walls", "Checks"))
    first = {"Storeys": storeys[0].index("Level (m)"), "Walls": walls[0].index("T_Ed (kN)")}
    cells = [
        (t[0], t[2], at)
        for t, name in ((storeys, "Storeys"), (walls, "Walls"))
        for at in range(first[name], t[0].index("Counted"))
    ]
    for heads, row, at in [*cells, *((listed[0], row, 5) for row in listed[1:])]:
        text = explain_cell(model, "=INDEX(Calculated_walls,1,1)", "", heads, row, at)
        assert text
        assert model[:11] not in text
        if isinstance(row[at], float):
            *_, numbers, result = ["", *text.splitlines()[-1].split(" = ")]
            assert float(result.split()[0]) == pytest.approx(row[at], rel=1e-4), heads[at]
            if text.splitlines()[-1].count(" = ") == 3:
                assert pocket_calculator(numbers) == pytest.approx(row[at], rel=1e-3), heads[at]
                worked += 1
    assert worked > 30


def test_the_buttons_work_on_the_sheets_of_format_2():
    book = FileBook.open(ROOT / "tests" / "released" / "building-2.xlsx")
    for module in (sizing, sizing_apply, pushover):
        module.run_macro(book, lambda share, text: None)
    assert (book.read("Proposal").sheet, len(book.read("Proposal").rows)) == ("Proposal", 41)
    assert value(book, "Sizing_status").startswith("CURRENT. The proposal has been applied")
    assert value(book, "Results_status").startswith("CURRENT")
    assert value(book, "Verdict").startswith("PASS")
    book.set("Walls!F9", 2500)
    assert value(book, "Verdict").startswith("NO RESULT. Walls, sheet row 9: Length")
