"""The wall workbook end to end: inputs in, formulas recalculated, the button pressed."""

import io
import re
import zipfile

import pytest

from clt_xl.errors import Cancelled, CltError
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from clt_xl.workbooks.macros import MACROS
from clt_xl.workbooks.templates import template_path
from clt_xl.workbooks.wall.push import read_workbook
from clt_xl.workbooks.wall.template import build

WALL_9 = {
    **{"Wall_b": 1.22, "Wall_h": 2.44, "Wall_w": 1.45, "Wall_beta": None, "Wall_n_f": 35, "Action_M": None},
    **{"Wall_k_hz": 8.61, "Wall_r_hz": 81.37, "Wall_du_hz": 20.18},
    **{"Wall_n_s": 2, "Wall_k_sz": 3.72, "Wall_r_sz": 25.39, "Wall_du_sz": 37.53},
}
"""Masroor (2023), Table 6-1: a wall with brackets that rocks as one."""


def book_with(**cells):
    book = FileBook.open(template_path("wall"))
    book.write({name: [[value]] for name, value in cells.items()})
    return book


def value(book, name):
    return book.read(name).rows[0][0]


def press(book, progress=lambda share, text: None):
    return MACROS["push_wall"].run(book, progress)


def utilisations(book):
    verdict = check_book(book)
    assert not verdict.errors
    assert not any("!" in warning for warning in verdict.warnings)
    return {check.name: check.utilisation for check in verdict.checks}


def test_the_example_is_the_case_study_of_tables_7_8_and_7_9():
    book = book_with()
    used = utilisations(book)
    assert used["Rocking strength"] == pytest.approx(381 / 589.3, rel=5e-4)
    assert used["Joints yield before hold-downs"] == pytest.approx(123.02 / 178.42, rel=5e-4)
    assert used["Brackets stay elastic"] == pytest.approx(0.718, abs=5e-4)
    assert check_book(book).not_checked == ["Panel shear"]
    assert re.fullmatch("PASS.* Not checked: Panel shear.", value(book, "Verdict"))
    assert value(book, "Engine_status").startswith("NOT RUN")
    strips = book.read("Strips").rows[1:7]
    assert [row[20] for row in strips] == pytest.approx([9.15, 5.52, 1.78, 2.94, 1.96, 0.98], abs=0.005)


def test_the_button_draws_both_curves_and_an_edit_makes_the_engines_stale():
    book = book_with(Wall_beta=1, Panel_layup=None)
    assert "The closed form gives" in press(book)
    assert value(book, "Engine_status").startswith("CURRENT")
    last = [row for row in book.read("Curve_events").rows if row[0]][-1]
    assert value(book, "Engine_V_max") == pytest.approx(last[2], rel=5e-3)
    assert book.read("Models_table").rows[-1][3] == pytest.approx(1)
    book.write({"Design_gamma_s": [[1.3]], "Wall_V_r": [[80.0]]})
    assert value(book, "Engine_status").startswith("CURRENT")
    book.write({"Action_M": [[300.0]]})
    assert value(book, "Engine_status").startswith("STALE")
    assert book.read("Models_table").rows[-1][1] == ""


def test_every_input_of_the_engine_is_in_the_fingerprint():
    book = book_with()
    codes = {read_workbook(book).fingerprint}
    for name, changed in (("Wall_du_sx", 30.0), ("Engine_friction", 0.1), ("Panel_E0", 9000.0)):
        book.write({name: [[changed]]})
        codes.add(read_workbook(book).fingerprint)
    assert len(codes) == 4
    assert value(book, "Inputs_fingerprint") == read_workbook(book).fingerprint


def test_a_wall_outside_the_closed_form_fails_with_a_remedy_and_gets_the_engine():
    book = book_with(**WALL_9)
    assert value(book, "Curve_status").startswith("NOT COVERED. Panel 1 lifts off")
    assert check_book(book).status == 1
    assert "To mend it: Use at most" in book.read("Checks").rows[1][-1]
    assert "No closed-form curve" in press(book)
    assert value(book, "Engine_status").startswith("CURRENT")
    assert "overstated by 22 and 33 %" in value(book, "Engine_warnings")


def test_one_panel_against_its_brackets_gets_its_own_caution():
    book = book_with(
        Wall_m=1, Wall_b=3, Wall_n_f=None, Wall_n_s=3, Wall_beta=None, Design_procedure="elastic design"
    )
    assert "read its warning" in press(book)
    assert value(book, "Engine_warnings").startswith("One panel rocks")


def test_one_panel_is_checked_elastically_and_refused_capacity_design():
    book = book_with(Wall_m=1, Wall_b=3, Wall_n_f=None, Wall_n_s=3, Wall_beta=None, Wall_V_r=140)
    assert "two panels or more" in value(book, "Verdict")
    with pytest.raises(CltError, match=book.read("Design_procedure").address()):
        check_book(book)
    book.write({"Design_procedure": [[" Elastic Design "]]})
    lift = (381 / 3 - 15 * 3 / 2) / (22.32 + 8.25 * 14 / 16)
    bracket = ((8.25 * 0.75 * lift / 60) ** 2 + (70 / 3 / 63.06) ** 2) ** 0.5
    assert utilisations(book) == pytest.approx(
        {
            "Panel shear": 0.5,
            "Hold-downs under the actions": 22.32 * lift / 178.42,
            "Brackets under the actions": bracket,
        }
    )


@pytest.mark.parametrize(
    "cells",
    [
        {"Wall_m": 14, "Wall_n_s": 0, "Wall_sliding": "blocked", "Wall_n_f": 900, "Wall_w": 0.1},
        {"Wall_n_s": 12, "Wall_k_sz": 0.5, "Wall_r_sz": 2.1, "Wall_beta": 1, "Panel_layup": None},
        {"Wall_sliding": "blocked", "Wall_w": 200, "Panel_layup": None, "Design_procedure": "both"},
        {"Wall_du_f": None, "Wall_du_sx": None, "Panel_layup": "-".join(["20"] * 9), "Panel_G": 500},
        {"Wall_k_hz": 0, "Design_procedure": "elastic design"},
    ],
)
def test_no_cell_of_an_unusual_wall_shows_an_error(cells):
    book = book_with(**cells)
    assert utilisations(book)
    assert value(book, "Verdict").startswith(("PASS", "FAIL"))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"Panel_layup": 47776}, "turned what you typed into a date"),
        ({"Wall_h": "3,300", "Action_M": None}, "may mean 3.3 or 3300"),
        ({"Wall_r_sx": None}, "r_sx is blank"),
    ],
)
def test_a_fault_gives_no_verdict_and_stops_the_button(cells, cause):
    book = book_with(**cells)
    assert re.match(f"NO RESULT.*{cause}", value(book, "Verdict"))
    for action in (check_book, press):
        with pytest.raises(CltError, match=cause):
            action(book)
    assert value(book, "Engine_V_max") is None


def test_the_button_names_the_cell_and_writes_nothing_if_cancelled():
    book = book_with(Wall_m=2.5)
    with pytest.raises(CltError, match=book.read("Wall_m").address()):
        press(book)
    with pytest.raises(CltError, match="format 1, not 2"):
        press(book_with(Wall_format=2))

    def cancel_at_the_end(share, text):
        if share == 1:
            raise Cancelled("Stopped.")

    book = book_with()
    with pytest.raises(Cancelled):
        press(book, cancel_at_the_end)
    assert value(book, "Engine_fingerprint") is None


@pytest.mark.parametrize(("m", "b"), [(2, 1.4), (10, 2.0)])
def test_the_drawing_is_to_scale_and_inside_its_axes(m, b):
    book = book_with(Wall_m=m, Wall_b=b)
    parts = {}
    for part, panel, _, _, x, y in book.read("Drawn_points").rows:
        if panel >= 0:
            assert 0 < x < 233
            assert 0 < y < 100
            parts.setdefault(part, []).append((x, y))
    x, y = zip(*parts["At rest"], strict=True)
    assert (max(x) - min(x)) / (max(y) - min(y)) == pytest.approx(m * b / 3.3)
    assert (len(parts["Brackets"]), len(parts["Fasteners"])) == (10, 20 * (m - 1))
    moved = (parts["Panel 1"][3][0] - x[3]) / value(book, "Drawn_scale") / value(book, "Drawn_factor")
    assert 1000 * moved == pytest.approx(value(book, "Response_total"))


def test_a_wrong_row_of_strips_says_why():
    book = book_with()
    heads, first = book.read("Strips").rows[:2]
    row = dict(zip(heads[:16], first, strict=False))
    book.replace_rows("Strips", [row | {"Screws": 90}, row])
    notes = [cells[21] for cells in book.read("Strips").rows[1:]]
    assert notes == ["WARNING: The joints lift a panel; the method assumes coupled panels.", "-"]
    book.replace_rows("Strips", [row, row | {"Screws": None}])
    assert re.match("NO RESULT. Row 2 of Strips.*needs screws", value(book, "Verdict"))


def test_formulas_keep_to_excels_limits():
    with zipfile.ZipFile(io.BytesIO(build())) as package:
        sheets = [package.read(name).decode() for name in package.namelist() if "worksheets/sheet" in name]
    formulas = [formula for sheet in sheets for formula in re.findall(r"<f>(.*?)</f>", sheet)]
    assert max(map(len, formulas)) < 8192
    assert max(len(text) for formula in formulas for text in re.findall(r'"([^"]*)"', formula)) <= 255
