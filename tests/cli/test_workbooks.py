"""demo, new, check, pushover, export and eval, as a user runs them."""

import json
import math
import statistics
import subprocess
import sys

import pytest
import xlsxwriter

from clt_xl import call
from clt_xl.hosts.headless import FileBook
from clt_xl.workbooks.templates import TEMPLATES, template_path
from tests.buildings import table, value
from tests.cli.commands import clt_xl
from tests.engine.buildings import BUILDINGS, golden_building
from tests.needs import opensees


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("démo folder")
    run = subprocess.run([sys.executable, "-m", "clt_xl", "demo", folder], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert "PASS. Governing check" in run.stdout
    return folder / "building.xlsx"


def test_the_demo_holds_results_that_the_sheet_can_check(demo):
    book = FileBook.open(demo)
    assert value(book, "Results_status").startswith("CURRENT")
    curves = book.read("Results_curves").rows
    for case in range(6):
        d, V = ([row[2 * case + column] for row in curves] for column in (0, 1))
        keys = ("d_Y", "d_SD", "V_d", "m_star", "q15", "d_NC")
        *given, q15, d_NC = (book.read(f"Results_{key}").rows[0][case] for key in keys)
        assert call("CLT_Q_COMPONENTS", d, V, *given, 0.5, "q15") == pytest.approx(q15, rel=1e-3)
        drifts = [row["Drift at NC"] for row in table(book, "Drifts")[4 * case : 4 * case + 4]]
        assert sum(drifts) / 100 * 2750 == pytest.approx(d_NC)
    assert value(book, "Used_q") == pytest.approx(2.2425)


def test_results_go_stale_with_an_input_and_not_with_the_title_block(demo):
    book = FileBook.open(demo)
    book.set("Project_name", "Another")
    book.calculate()
    assert value(book, "Results_status").startswith("CURRENT")
    book.set(book.read("Walls").address(5, 12), 4)
    book.calculate()
    assert value(book, "Results_status").startswith("STALE")


def test_check_writes_a_new_file_and_fails_on_a_stronger_site(demo):
    before = demo.read_bytes()
    outcome = clt_xl("check", demo, "--set", "Site_ag=2.1", "--json")
    assert (outcome.status, outcome.json["passed"]) == (1, False)
    assert demo.read_bytes() == before
    written = FileBook.open(demo.with_name("building.checked.xlsx"))
    assert value(written, "Base_shear_X") == pytest.approx(2 * value(FileBook.open(demo), "Base_shear_X"))
    assert value(written, "Results_status").startswith("CURRENT")
    assert all(check["passed"] == (check["utilisation"] <= 1) for check in outcome.json["checks"])


@pytest.mark.parametrize(
    ("setting", "cause"), [("Site_ag=high", "Site!B"), ("Site_agg=1", "Site_ag"), ("Site_ag", "NAME=VALUE")]
)
def test_bad_input_is_status_2_and_writes_nothing(demo, tmp_path, setting, cause):
    outcome = clt_xl("check", demo, "--set", setting, "-o", tmp_path / "out.xlsx", "--json")
    assert (outcome.status, outcome.json["passed"]) == (2, False)
    assert cause in outcome.err
    assert not list(tmp_path.iterdir())


def test_neither_demo_nor_new_replaces_somebodys_work(tmp_path):
    path = tmp_path / "building.xlsx"
    path.write_bytes(b"mine")
    for command in (("new", "building", path), ("demo", tmp_path)):
        assert clt_xl(*command).status == 2
    assert path.read_bytes() == b"mine"
    assert clt_xl("new", "Building", path, "--force").status == 0
    assert path.read_bytes() == template_path("building").read_bytes()


@pytest.mark.parametrize("name", sorted(set(TEMPLATES) - {"building"}))
def test_a_fresh_template_passes_its_check(tmp_path, name):
    assert clt_xl("new", name, tmp_path / "a.xlsx").status == 0
    assert clt_xl("check", tmp_path / "a.xlsx", "--json").json["passed"]


def test_any_workbook_is_recalculated_and_our_errors_are_reported_by_cell(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "own.xlsx") as workbook:
        sheet = workbook.add_worksheet("Calc")
        sheet.write_row(0, 0, [50, "=CLT_FRD(A1,0.8,1.1,1)"])
        workbook.define_name("Strength", "=Calc!$A$1")
        workbook.define_name("Result", "=Calc!$B$1")
    assert clt_xl("check", tmp_path / "own.xlsx", "--set", "Strength=100").status == 0
    assert value(FileBook.open(tmp_path / "own.checked.xlsx"), "Result") == pytest.approx(88)
    outcome = clt_xl("check", tmp_path / "own.xlsx", "--set", "Strength=-1")
    assert outcome.status == 2
    assert "Calc!B1" in outcome.err
    assert "own.checked-2.xlsx" in outcome.out


def test_a_workbook_its_model_file_and_its_opensees_script_agree(demo, tmp_path):
    opensees()
    book, demo = FileBook.open(demo), tmp_path / "plain.xlsx"
    book.set("Model_interaction", "no")  # OpenSees has none.
    book.save(demo)
    case = ("--direction", "y", "--pattern", "mass")
    (ours,) = clt_xl("pushover", demo, *case, "--json").json["runs"]
    assert clt_xl("export", demo, *case, "-o", tmp_path / "model.json").status == 0
    assert clt_xl("pushover", tmp_path / "model.json", "--json").json["limit_states"] == ours["limit_states"]
    (tmp_path / "model.py").write_text(clt_xl("export", tmp_path / "model.json").out, encoding="utf-8")
    run = subprocess.run([sys.executable, tmp_path / "model.py"], capture_output=True, text=True, check=True)
    theirs = json.loads(run.stdout)
    for state in ("Y", "SD"):
        for key, tolerance in (("d_mm", 0.02), ("V_kN", 0.015)):
            assert ours["limit_states"][state][key] == pytest.approx(
                theirs["limit_states"][state][key], rel=tolerance
            )


def test_a_model_in_plan_shows_its_twist_periods_and_angle(tmp_path):
    name = next(iter(BUILDINGS))
    model, expected = golden_building(name), BUILDINGS[name]
    (tmp_path / "plan.json").write_text(json.dumps(model))
    out = clt_xl("pushover", tmp_path / "plan.json").out
    twist = next(line for line in out.splitlines() if line.startswith("NC")).split()[-1]
    theirs = expected["pushover"]["limit_states"]["NC"]["twist_rad"]
    assert float(twist) == pytest.approx(1000 * theirs, rel=0.05)
    periods = out.split("periods are ")[1].split(" s;")[0].split(", ")
    assert [*map(float, periods)] == pytest.approx(expected["periods_s"], rel=0.01)
    (tmp_path / "plan.json").write_text(json.dumps(model | {"push_angle_deg": math.pi / 2, "sense": -1}))
    assert "at 181.57 degrees" in clt_xl("pushover", tmp_path / "plan.json").out


def test_eval():
    mean = statistics.fmean(map(math.log, (48.1, 50.2, 46.3)))
    assert float(clt_xl("eval", "=CLT_FK({48.1,50.2,46.3})").out) == pytest.approx(
        math.exp(mean - 25.5 / 8.1 * 0.05)
    )
    outcome = clt_xl("eval", "=CLT_FK({48.1,50.2})")
    assert (outcome.status, outcome.out) == (2, "")
    assert "at least 3" in outcome.err


def test_a_workbook_is_exported_in_the_sense_and_on_the_side_asked_for(demo, tmp_path):
    """The floor is 12.5 m wide, with its mass in the middle."""
    push = ("--direction", "Y", "--sense", "-", "--side", "-")
    assert clt_xl("export", demo, *push, "-o", tmp_path / "model.json").status == 0
    model = json.loads((tmp_path / "model.json").read_text(encoding="utf-8"))
    assert (model["push_angle_deg"], model["floors"][0]["x_mm"]) == (270, pytest.approx(6250 - 625))
