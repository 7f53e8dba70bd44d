"""The dynamics workbook and its four buttons, on a small building."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from clt_xl import CltError
from clt_xl.hosts.headless import FileBook
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.dynamics.fields import IDA
from clt_xl.workbooks.dynamics.reader import read_dynamics
from clt_xl.workbooks.dynamics.records import ListedRecords
from clt_xl.workbooks.macros import MACROS
from clt_xl.workbooks.templates import template_path
from tests.buildings import table, value
from tests.files.agency_files import GAL, csmip
from tests.validation.buildings import PERIODS, inputs


def press(name, book, *files):
    return MACROS[name].run(book, lambda share, words: None, files)


def plain_record(path, rate):
    np.savetxt(path, 0.1 * np.sin(np.arange(300) * rate) * np.hanning(300))
    return path


def test_an_imported_building_is_shaken_and_its_results_go_stale(tmp_path):
    source, book = inputs("DC2", 3).book(), FileBook.open(template_path("dynamics"))
    assert value(book, "IDA_status").startswith("NOT RUN")
    source.save(tmp_path / "own.xlsx")
    press("import_building", book, tmp_path / "own.xlsx")
    book.set("Records_count", 2)
    assert value(book, "Inputs_fingerprint") == value(source, "Inputs_fingerprint")

    press("time_history", book)
    assert "The records are too few. The records are artificial." in press("ida", book)
    assert value(book, "History_status").startswith("CURRENT. Artificial 1")
    assert value(book, "IDA_status") == value(book, "IDA_verdict")
    assert value(book, "IDA_T1_X") == pytest.approx(PERIODS["DC2", 3], abs=0.01)
    assert value(book, "IDA_T1_Y") is None
    given, *spent = (row[0] for row in book.read("History_energy").rows)
    assert sum(spent) == pytest.approx(given, rel=0.01)
    roof = max(abs(row[2] or 0) for row in book.read("History_points").rows)
    assert roof == pytest.approx(table(book, "History_storeys")[-1]["Displacement"], rel=0.01)
    rows = table(book, "IDA_records")
    assert [row["q0"] for row in rows] == pytest.approx([row["PGA at SD"] / row["PGA at Y"] for row in rows])

    book.set("Hazard_k", 2.5)
    assert [value(book, f"{one}_status")[:5] for one in ("IDA", "History")] == ["STALE", "CURRE"]
    laws = book.read("Cyclic").rows[1:]
    book.write({"Cyclic": [["Other", *laws[0][1:]], *laws[1:]]})
    assert value(book, "History_status").startswith("STALE")
    with pytest.raises(CltError, match=r"Cyclic!A\d+: The connector 'WHT540' has no cyclic"):
        press("ida", book)


def test_a_scaled_copy_of_a_listed_record_is_warned_of(tmp_path):
    book, files = FileBook.open(template_path("dynamics")), [tmp_path / f"{name}.txt" for name in "abc"]
    np.savetxt(files[2], -2 * np.loadtxt(plain_record(files[0], 0.2)))
    plain_record(files[1], 0.3)
    book.write({"Import_dt": [[0.01]], "Import_unit": [["g"]]})
    press("import_records", book, *files)
    (warning,) = ListedRecords(book).warnings
    assert warning.startswith("c.txt is the same motion as a.txt")


def test_each_channel_of_an_agency_file_is_imported_by_its_name(tmp_path):
    book, path = FileBook.open(template_path("dynamics")), tmp_path / "station.v2"
    path.write_text(csmip())
    with pytest.raises(CltError, match=r"1 '360 Deg', 2 '90 Deg'.*Shaking sheet"):
        press("import_records", book, path)
    for channel in (360, 90):
        book.write({"Import_column": [[channel]]})
        press("import_records", book, path)
    assert [record.pga for record in ListedRecords(book)] == pytest.approx(abs(GAL).max() / [200, 100])


def test_records_are_asked_for_their_step_and_unit_and_must_not_change(tmp_path):
    book, plain = FileBook.open(template_path("dynamics")), plain_record(tmp_path / "a.txt", 0.2)
    with pytest.raises(CltError, match=r"a\.txt: Give the time step.*unit.*Shaking sheet"):
        press("import_records", book, plain)
    timed = tmp_path / "b.txt"
    np.savetxt(timed, np.c_[np.arange(300) * 0.02, np.loadtxt(plain)])
    book.write({"Import_dt": [[0.01]], "Import_unit": [["g"]]})
    press("import_records", book, plain, timed)
    records = ListedRecords(book)
    assert [record.dt for record in records] == pytest.approx([0.01, 0.02])
    assert records[0].pga == pytest.approx(0.981, rel=0.01)
    (tmp_path / "c.txt").write_bytes(plain.read_bytes())
    with pytest.raises(CltError, match="count twice"):
        press("import_records", book, tmp_path / "c.txt")
    plain_record(plain, 0.3)
    with pytest.raises(CltError, match=r"Shaking!A\d+: a\.txt no longer reads as it did"):
        ListedRecords(book)
    with pytest.raises(CltError, match=r"a\.txt: It is not a sound \.xlsx"):
        press("import_building", book, plain)


def test_a_hazard_below_the_sites_is_warned_of_and_one_in_g_refused():
    """The site has 1.2 x 1.2 = 1.44 m/s2. Over 2,475 years, with k = 3, that is 1.44 x 1.734 = 2.50."""
    book = FileBook.open(template_path("dynamics"))
    book.set("Site_ag", 1.2)

    def caveats(pga, years):
        book.write({"Hazard_pga": [[pga]], "Hazard_period": [[years]]})
        return [words for words in read_dynamics(book, IDA).caveats if "hazard" in words]

    assert caveats(2.5, 2475.0) == []
    assert caveats(1.0, 475.0) == ["The hazard gives 1 m/s2 in 475 years, but the site's spectrum 1.44 m/s2."]
    with pytest.raises(CltError, match=r"Shaking!B\d+: .*not in g"):
        caveats(0.147, 475.0)


def test_cyclic_slips_in_cm_and_the_want_of_torsion_are_warned_of():
    book = FileBook.open(template_path("dynamics"))
    assert read_dynamics(book, IDA).caveats == []
    book.set("Model_kind", "plane")
    (plane,) = read_dynamics(book, IDA).caveats
    assert "without torsion" in plane
    heads, first, *others = book.read("Cyclic").rows
    in_cm = [
        cell / 10 if str(head).endswith("(mm)") else cell for head, cell in zip(heads, first, strict=True)
    ]
    book.write({"Cyclic": [in_cm, *others]})
    assert "Are its slips in mm?" in read_dynamics(book, IDA).caveats[0]


def test_a_drawn_building_is_imported_whole_and_leaves_nothing_to_the_next():
    book = FileBook.open(template_path("dynamics"))
    for source in (
        template_path("building", "block"),
        Path(__file__).parents[2] / "released" / "building-1.xlsx",
    ):
        press("import_building", book, source)
        here, there = (read_workbook(one).building for one in (book, FileBook.open(source)))
        assert replace(here, design=there.design) == there
        assert here.design.rules == there.design.rules
