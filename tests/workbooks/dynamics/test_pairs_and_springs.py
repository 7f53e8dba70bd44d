"""Pairs of components on a building that twists, and SAWS springs."""

import math

import numpy as np
import pytest

from clt_xl import CltError
from clt_xl.assessment.ida import Levels, run_ida
from clt_xl.building.cyclic import RINALDI_LAWS, cyclic_model
from clt_xl.hosts.headless import FileBook
from clt_xl.motions import Accelerogram
from clt_xl.motions.pairs import RecordPair, in_plan, named_pairs
from clt_xl.workbooks.dynamics.fields import IDA
from clt_xl.workbooks.dynamics.importing import copy_building
from clt_xl.workbooks.dynamics.reader import read_dynamics
from clt_xl.workbooks.dynamics.records import chosen_records
from clt_xl.workbooks.templates import template_path
from tests.building.box import box
from tests.buildings import table, value
from tests.workbooks.dynamics.test_dynamics_workbook import plain_record, press


def wave(rate, size=1.0, count=300):
    return Accelerogram(size * np.sin(np.arange(count) * rate) * np.hanning(count), 0.01, f"{rate}")


@pytest.mark.parametrize(
    ("names", "label"),
    [
        (("RSN1111_KOBE_NIS000", "RSN1111_KOBE_NIS090"), "RSN1111_KOBE_NIS000/090"),
        (("H-E11140", "H-E11230", "H-E11-UP"), "H-E11140/230"),
        (("HI.ARS1..HNE.D", "HI.ARS1..HNN.D", "HI.ARS1..HNZ.D"), "HI.ARS1..HNE/N.D"),
        (("CLW-LN", "CLW-TR"), "CLW-LN/TR"),
        (("16858_H1.cor", "16858_H2.cor"), "16858_H1/H2.cor"),
        (("a", "b"), None),
        (("NIS000", "NIS180"), None),
        (("run001", "run091", "run002"), None),
    ],
)
def test_names_that_differ_in_their_component_alone_are_a_pair(names, label):
    assert named_pairs(names) == ({0: label, 1: label} if label else {})


def test_a_pair_is_scaled_as_one_and_turned_by_swapping():
    pair = RecordPair(wave(0.2, 4), wave(0.2, 1, 200), "pair").scaled_to(1)
    assert (pair.first.pga * pair.second.pga, pair.first.pga / pair.second.pga) == pytest.approx(
        (1, 4), rel=0.01
    )
    assert np.array_equal(in_plan(pair, "X"), in_plan(pair, "Y")[:, ::-1])
    assert not in_plan(pair, "X")[200:, 1].any()


def test_the_stronger_component_finds_the_weaker_direction():
    """Without twist the two directions are apart, so a pair does what the worse of its components does."""
    inputs = box({"Analysis_eccentricity": 0}, brackets={"south": 4, "north": 4})
    spatial = cyclic_model(inputs.building(), "X", RINALDI_LAWS)
    inputs.settings["Model_kind"] = "plane"
    plane = cyclic_model(inputs.building(), "Y", RINALDI_LAWS)
    across, levels = wave(0.15, 4), Levels(0.2, 12)
    (both,) = run_ida({"X": spatial}, [RecordPair(wave(0.15), across, "pair")], levels, workers=1)[
        "X"
    ].records
    (alone,) = run_ida({"Y": plane}, [across], Levels(0.4, 24), workers=1)["Y"].records
    assert [2 * pga for pga in both.intensities] == pytest.approx(alone.intensities, abs=0.41)
    with pytest.raises(CltError, match="a plane model takes only one"):
        run_ida({"Y": plane}, [RecordPair(across, across, "pair")], levels, workers=1)


def test_the_masses_move_away_from_the_centre_of_stiffness():
    model = cyclic_model(box(brackets={"north": 3, "west": 3}).building(), "X", RINALDI_LAWS)
    assert [model["floors"][0][key] for key in ("x_mm", "y_mm")] == pytest.approx([6600, 4500])


@pytest.fixture
def book():
    book = FileBook.open(template_path("dynamics"))
    copy_building(box({"Site_ag": 1.5}).book(), book)
    return book


def test_imported_pairs_shake_the_building_together(book, tmp_path):
    files = [
        plain_record(tmp_path / f"{name}.txt", rate)
        for name, rate in (("A000", 0.2), ("A090", 0.1), ("B", 0.3))
    ]
    book.write({"Import_dt": [[0.01]], "Import_unit": [["g"]], "History_direction": [["Y"]]})
    press("import_records", book, *files)
    assert [row["Pair"] for row in table(book, "Records")] == ["A000/090", "A000/090", None]
    press("time_history", book)
    x, y, twist = book.read("History_plan").rows[0]
    assert min(x, y, twist) > 0
    assert max(abs(row[2] or 0) for row in book.read("History_points").rows) == pytest.approx(y, rel=0.01)
    assert max(x, y) <= table(book, "History_storeys")[0]["Displacement"] <= math.hypot(x, y)
    press("ida", book)
    assert [(row["Direction"], row["Record"]) for row in table(book, "IDA_records")] == [
        (axis, name) for axis in "XY" for name in ("A000/090", "B.txt")
    ]
    assert "1 of the 3 records act without a second component" in value(book, "IDA_warnings")
    assert value(book, "IDA_status") == value(book, "IDA_verdict")

    book.write({"Records": [[*row[:-1], "all"] for row in book.read("Records").rows[1:]]})
    with pytest.raises(CltError, match=r"Shaking!G\d+: The pair 'all' needs two rows, but has 3"):
        chosen_records(book, read_dynamics(book, IDA))


def test_saws_springs_take_their_envelope_from_the_connectors(book):
    book.set("Dynamics_springs", "SAWS")
    with pytest.raises(CltError, match="'BMF90' has no cyclic laws in shear"):
        read_dynamics(book, IDA)
    rows = [[*row[:-5], 1.0, 1.5, 0.02, 0.8, 1.1] if row[0] else row for row in book.read("Cyclic").rows[1:]]
    book.write({"Cyclic": rows, "Records_count": [[1.0]], "Model_friction_base": [[0.0]]})
    book.write({"Model_kind": [["plane"]], "Model_panels": [["rigid"]], "Model_k_contact": [[10000.0]]})
    press("time_history", book)
    # Two brackets with K0 = 2.6678 kN/mm hold 36.7 t.
    assert value(book, "History_T1") == pytest.approx(2 * math.pi * math.sqrt(36.7 / 5335.6), rel=0.01)
    rows[0][-4] = None
    book.write({"Cyclic": rows})
    with pytest.raises(CltError, match=r"Cyclic!\w+: r3 is blank, but a SAWS law needs it"):
        read_dynamics(book, IDA)
