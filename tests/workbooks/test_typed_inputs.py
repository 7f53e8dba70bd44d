"""The inputs of the wall, quick and connection workbooks as people fill them in."""

import math

import pytest

from clt_xl.errors import InputFaults
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.reporting import Reporter
from clt_xl.hosts.verdict import check_book
from clt_xl.workbooks.connection import schema as connection
from clt_xl.workbooks.quick import inputs as quick
from clt_xl.workbooks.templates import template_path
from clt_xl.workbooks.wall import inputs as wall
from clt_xl.workbooks.wall.push import read_workbook
from tests.buildings import value

SETS = {"wall": wall.SETS, "quick": quick.SETS, "connection": connection.SETS}
BY_FASTENER = {"Connector_strength": "fastener", "Connector_curve": "fastener"}


def put(book, cells):
    """A key is a defined name, or a name with a row and a column. Returns the addresses."""
    places = [(key,) if isinstance(key, str) else key for key in cells]
    addresses = [book.read(name).address(*at) for name, *at in places]
    for address, cell in zip(addresses, cells.values(), strict=True):
        book.set(address, f"'{cell}" if isinstance(cell, str) else cell)
    return addresses


def faults(book):
    with pytest.raises(InputFaults) as refusal:
        check_book(book)
    assert sorted(value(book, "Faults").splitlines()) == sorted(refusal.value.faults)
    return dict(fault.split(": ", 1) for fault in refusal.value.faults), len(refusal.value.faults)


@pytest.mark.parametrize("name", SETS)
def test_every_number_has_a_greatest_value(name):
    for inputs in SETS[name]:
        columns = [field for table in inputs.tables.values() for field in table.values()]
        for field in (*inputs.cells.values(), *inputs.lists.values(), *columns):
            assert field.kind == "text" or field.high < math.inf, field.label


@pytest.mark.parametrize(
    ("name", "slips"),
    [
        (
            "wall",
            {
                **{
                    "Wall_r_sx": (63060, "not N"),
                    "Wall_k_sx": (5710, "not N/mm"),
                    "Wall_b": (1400, "not mm"),
                },
                **{"Wall_V_r": (50000, "not N"), "Wall_k_f": (950, "not N/mm"), "Wall_r_f": (None, "blank")},
                **{"Panel_E0": (11.7, "MPa"), "Wall_du_f": (0.043, "not m"), "Wall_h": ("3,300", "may mean")},
                ("Strips", 1, 7): (42000, "not N/m"),
            },
        ),
        ("wall", {"Wall_e_h": (1, "b / 4")}),
        ("wall", {"Wall_du_hz": (2, "above the yield slip")}),
        (
            "quick",
            {
                **{"Wall_w": (18000, "not N/m"), "Wall_F_Rk_h": (42600, "not N"), "Wall_k_mod": (11, "1.2")},
                **{"Curve_m_star": (5600, "not kg"), "Curve_V_d": (50000, "not N")},
                **{("Tests_values", 1): (None, "no gap"), ("Tests_values", 2): (463, "times apart")},
            },
        ),
        ("quick", {"Curve_d_Y": (40, "in that order")}),
        (
            "connection",
            {
                **{("Specimens", 1, 3): (0.004, "not m"), ("Specimens", 2, 7): (243.48, "times apart")},
                **{("Specimens", 3, 1): (27702, "not N"), ("Specimens", 4, 1): (277, "times apart")},
                **{
                    ("Specimens", 5, 0): ("synthetic example c4", "twice"),
                    "Code_class": ("DCM", "never mixed"),
                },
                **{"Brittle_strengths": (30000, "not N"), "Fastener_t_2": (0.056, "not m")},
            },
        ),
        ("connection", {"Fastener_rho_mean_2": (None, "rho_mean_2")}),
    ],
)
def test_all_faults_are_listed_once_at_their_cells_and_stop_the_verdict(name, slips):
    book = FileBook.open(template_path(name))
    addresses = put(book, {key: cell for key, (cell, _) in slips.items()})
    found, count = faults(book)
    assert (set(found), count) == (set(addresses), len(slips))
    for address, (_, cause) in zip(addresses, slips.values(), strict=True):
        assert cause in found[address]
    shown = value(book, "Verdict")
    assert shown.startswith("NO RESULT. ")
    assert any(cause in shown for cause in found.values())
    assert book.calculate().faults == []


def test_a_curve_in_metres():
    book = FileBook.open(template_path("quick"))
    book.write({"Curve_d": [[d and d / 1000] for (d,) in book.read("Curve_d").rows]})
    put(book, {"Curve_d_Y": 0.018, "Curve_d_SD": 0.032})
    found, count = faults(book)
    assert count == 3
    assert all("in mm, not m" in cause for cause in found.values())


def test_a_brittle_mode_needs_a_strength_of_the_connectors_order():
    book = FileBook.open(template_path("connection"))
    put(book, BY_FASTENER | {"Fastener_rows": 1, "Brittle_names": "Plate", ("Brittle_strengths", 1): 3000})
    first, second = faults(book)[0].values()
    assert ("no strength" in first, "not N" in second) == (True, True)


def as_text(cell):
    if isinstance(cell, float):
        return f" {cell:.10f} ".replace(".", ",")
    return f" {cell.swapcase()} "


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("wall", {"Wall_V_r": 60}),
        ("quick", {}),
        ("connection", {"Brittle_strengths": 30}),
        ("connection", BY_FASTENER),
    ],
)
def test_numbers_as_text_and_options_in_another_case_give_the_same_report(name, cells):
    reporter = Reporter(template_path(name).read_bytes(), "book.xlsx")
    book = reporter.book
    put(book, cells)
    clean, _ = reporter.report()
    shown, blocks = value(book, "Verdict"), {}
    for inputs in SETS[name]:
        for key, field in {**inputs.cells, **inputs.lists}.items():
            if field.kind != "text" or field.options:
                blocks[key] = [[" " if cell is None else as_text(cell)] for (cell,) in book.read(key).rows]
        for key, fields in inputs.tables.items():
            blocks[key] = [
                [as_text(cell) if isinstance(cell, float) else cell for cell in row[: len(fields)]]
                for row in book.read(key).rows[1:]
            ]
    book.write(blocks)
    assert value(book, "Verdict") == shown
    if name == "wall":
        assert value(book, "Inputs_fingerprint") == read_workbook(book).fingerprint
        assert value(book, "Engine_status").startswith("CURRENT")
    pasted, _ = reporter.report()
    assert (pasted.verdict, pasted.checks) == (clean.verdict, clean.checks)
    assert pasted.fingerprint == clean.fingerprint


def test_a_blank_row_among_the_specimens_is_passed_over():
    book = FileBook.open(template_path("connection"))
    first, *others = book.read("Specimens").rows[1:]
    book.write({"Specimens": [first, [None] * 10, *others], "Connector_backbone": [["SAWS"]]})
    assert check_book(book).status == 0
    assert value(book, "Series_n") == 5
    assert value(book, "Mean_d_u") == pytest.approx(sum(row[7] for row in (first, *others)) / 5)
