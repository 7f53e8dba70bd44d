"""The quick-check page, against sums worked here."""

import math
from pathlib import Path

import openpyxl
import pytest

from clt_xl.errors import CltError
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.reporting import Reporter
from clt_xl.hosts.verdict import check_book
from clt_xl.workbooks.sheets import PROJECT
from clt_xl.workbooks.templates import template_path
from tests.buildings import value


@pytest.fixture
def book():
    return FileBook.open(template_path("quick"))


def column(*values):
    return [[one] for one in values] + [[None]] * (20 - len(values))


def test_the_three_calculations(book):
    book.write(
        {"Tests_values": column(50, 50, 50), "Curve_d": column(0, 10, 50), "Curve_V": column(0, 100, 100)}
    )
    for name, setting in {"Curve_d_Y": 10, "Curve_d_SD": 30, "Wall_M_Ed": 200}.items():
        book.set(name, setting)
    verdict = check_book(book)
    assert value(book, "Tests_F_05") == pytest.approx(50 * math.exp(-0.05 * 25.5 / 8.1))
    assert value(book, "Curve_qD") == pytest.approx(math.sqrt(5))
    M_Rd = 1.5 * (0.88 * 42.6 + 0.88 * 3.3 * 2 * 8 + 18 * 3 * 1.5 / 2)
    hierarchy = 1.6 * 3.3 * 4.64 / 1.15 / 42.6
    assert [check.utilisation for check in verdict.checks[:2]] == pytest.approx([200 / M_Rd, hierarchy])
    assert verdict.status == 1


def test_the_band_gives_the_verdict_with_the_digits_that_show_a_failure(book):
    M_Rd = 1.5 * (0.88 * 42.6 + 0.88 * 3.3 * 2 * 8 + 18 * 3 * 1.5 / 2)
    for used, shown in ((0.95, "PASS"), (1.002, "1.002"), (1.00004, "1.00004"), (1.008, "1.01"), (7, "7.00")):
        book.set("Wall_M_Ed", used * M_Rd)
        expected = f"FAIL. Governing check: Rocking, utilisation {shown}." if used > 1 else shown
        assert value(book, "Verdict").startswith(expected)
        assert ". ".join(check_book(book).headline).startswith(expected)


def test_a_fault_in_one_part_leaves_the_others_their_results(book):
    book.write({"Curve_d": column(), "Curve_V": column()})
    assert value(book, "Verdict").startswith("NO RESULT.")
    assert (value(book, "Curve_q"), value(book, "Wall_F_Rd_h")) == ("", pytest.approx(0.8 * 1.1 * 42.6))


def test_it_has_the_whole_title_block_and_one_visible_sheet(book):
    assert all(map(book.has, PROJECT))
    sheets = openpyxl.load_workbook(template_path("quick"))
    assert [sheet.title for sheet in sheets if sheet.sheet_state == "visible"] == ["Quick"]
    assert "Format" not in [cell.value for row in sheets["Quick"] for cell in row]


@pytest.mark.parametrize(("F_Rk", "warned"), [(None, False), (42.7, False), (45, True)])
def test_a_design_strength_above_the_tests_fractile_is_warned_of(book, F_Rk, warned):
    """Three tests of 50 kN give F_05 = 42.7 kN."""
    book.write({"Tests_values": column(50, 50, 50), "Tests_F_Rk": [[F_Rk]]})
    book.calculate()
    assert value(book, "Quick_tests_status").startswith("WARNING. F_Rk is above") == warned


def test_the_first_page_answers_the_architect(book):
    book.calculate()
    mass = (90 * (3 * 4.0 + 1.5) + 3.5 * 2.75 * 30 * 1.0) / 9.81
    assert value(book, "Estimate_base_shear") == pytest.approx(0.85 * mass * 1.05 * 1.2 * 2.5 / 2.2425)
    assert value(book, "Quick_sketch_status").startswith("The walls are long enough")
    assert value(book, "Estimate_hold_downs_x") <= value(book, "Estimate_hold_downs_y") <= 6
    book.set("Sketch_length_y", 7.5)
    needed = value(book, "Estimate_length_needed")
    assert f"too little wall. Along y, add {needed - 7.5:.1f} m." in value(book, "Quick_sketch_status")
    assert value(book, "Verdict").startswith("FAIL. Governing check: Estimate: wall along y")
    assert check_book(book).status == 1


def test_where_no_length_will_do_the_sheet_and_the_report_say_why(book):
    book.write({"Sketch_ductility_class": [["DC1"]], "Sketch_ag": [[2.0]]})
    assert "No length of such walls will do, because of: DC1 limit" in value(book, "Quick_sketch_status")
    assert value(book, "Estimate_hold_downs_x") == "none"
    assert Reporter(book.to_bytes(), "it.xlsx").report()[0].verdict.word == "FAIL"


@pytest.mark.parametrize(
    ("name", "cell", "cause"),
    [
        ("Sketch_ductility_class", "DCM", "DCM"),
        ("Sketch_bracket_K_tension", None, "or neither"),
        ("Sketch_length_x", 2.0, "less than the one typical wall"),
        ("Sketch_length_y", 120.0, "Count one storey only"),
        ("Sketch_height", 2750.0, "not mm"),
    ],
)
def test_a_fault_on_the_first_page_names_its_cell(book, name, cell, cause):
    book.write({name: [[cell]]})
    assert value(book, "Estimate_base_shear") == ""
    assert value(book, "Verdict").startswith("NO RESULT")
    with pytest.raises(CltError, match=f"{book.read(name).address()}: .*{cause}"):
        check_book(book)


def test_a_workbook_without_the_first_page_is_checked_and_reported_as_before():
    stored = Path(__file__).parents[1] / "released" / "quick-1.xlsx"
    report, verdict = Reporter(stored.read_bytes(), stored.name).report()
    assert [check.name for check in verdict.checks] == ["Rocking", "Hierarchy: joints yield first"]
    assert report.verdict.word == "PASS"
