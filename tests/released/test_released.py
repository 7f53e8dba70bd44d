"""What has been released keeps working. The stored files here are never rebuilt; a new format adds one."""

import json
from pathlib import Path

import pytest

from clt_xl.hosts.headless import FileBook
from clt_xl.workbooks.templates import TEMPLATES
from tests.cli.commands import clt_xl
from tests.released.interface import RELEASED, breaks, interface

HERE = Path(__file__).parent


def test_nothing_released_is_lost():
    assert breaks(json.loads(RELEASED.read_text()), interface()) == []


def test_a_lost_argument_or_item_would_be_noticed():
    released = {"in order": {"CLT_KS": ["n", "[rule]"]}, "in any order": {"CLT_Q": ["q", "qX"]}}
    assert len(breaks(released, interface())) == 2


@pytest.mark.parametrize("name", [*(f"{kind}-1" for kind in TEMPLATES), "quick-2"])
def test_a_stored_workbook_still_calculates(name, tmp_path):
    stored = HERE / f"{name}.xlsx"
    outcome = clt_xl("check", stored, "-o", tmp_path / stored.name, "--json")
    assert (outcome.status, outcome.json["errors"]) == (0, [])


@pytest.mark.parametrize(
    "name", [f"{kind}-{n}" for n in (2, 3) for kind in ("building", "dynamics", "block")]
)
def test_a_building_of_a_later_format_still_calculates(name):
    book = FileBook.open(HERE / f"{name}.xlsx")
    before = book.read("Governing_utilisation").rows
    assert not book.calculate().faults
    assert book.read("Verdict").rows[0][0].startswith("PASS")
    assert book.read("Governing_utilisation").rows[0] == pytest.approx(before[0], rel=1e-6)


def test_a_model_file_of_format_1_still_runs():
    """The wall of Rinaldi (2021), Table 5.5, which yields at 74 kN."""
    result = clt_xl("pushover", HERE / "model-1.json", "--json").json
    assert result["limit_states"]["Y"]["V_kN"] == pytest.approx(74, abs=0.5)


def test_a_model_file_of_format_2_still_runs():
    """Four weightless square walls under a stiff slab, which lifts four hold-downs of 20 kN: V h = T b."""
    result = clt_xl("pushover", HERE / "model-2.json", "--json").json
    assert result["V_max_kN"] == pytest.approx(4 * 20, rel=5e-3)
