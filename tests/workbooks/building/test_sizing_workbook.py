"""Size connectors, Apply proposal and Compare editions, on a small building in the template."""

import functools
from dataclasses import replace

import pytest

from clt_xl.errors import Cancelled, CltError
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from clt_xl.workbooks.macros import MACROS
from tests.buildings import Inputs, storey, table, value, wall

PLANE = {"Analysis_directions": "X", "Analysis_torsion": 1, "Site_ground": "A", "Site_ag": 3.4}
PLANE |= {"Analysis_T1_X": 0.3, "Target_method": "CSM15"}  # By N2 the cheapest design fails its target.


@functools.cache
def small_workbook():
    """A wall that takes 46.4 kN, so 3 brackets of 22.1 kN and 1 hold-down; a blank row; an unchecked wall."""
    walls = [wall("B", 1, "Y", 0, 5), {}, wall("A", 1, "X", 6, 5, bracket="bmf90")]
    return Inputs(PLANE, [storey(1, area=40)], walls).book().to_bytes()


@pytest.fixture
def book():
    return FileBook.from_bytes(small_workbook())


def press(book, macro):
    return MACROS[macro].run(book, lambda share, words: None)


def counts(book):
    return [(row["Hold-downs per end"], row["Bracket"], row["Brackets"]) for row in table(book, "Walls")]


def test_size_then_apply(book):
    before = counts(book)
    assert value(book, "Sizing_status").startswith("NOT RUN")
    assert "costs 68.00" in press(book, "size")
    assert counts(book) == before
    assert value(book, "Sizing_status").startswith("CURRENT. The proposal belongs")
    (row,) = table(book, "Proposal")
    assert list(row.values())[:12] == [
        "A",
        1,
        "2 x WHT540",
        "4 x bmf90",
        None,
        "WHT540",
        1,
        "BMF90",
        3,
        None,
        0,
        "yes",
    ]
    assert list(table(book, "Bill")[-1].values()) == ["Total", None, 8, 5, 124, 68]

    assert "1 of its rows changed" in press(book, "apply_proposal")
    assert counts(book) == [*before[:2], (1, "bmf90", 3)]
    assert table(book, "Walls")[2]["Sliding"] == pytest.approx(row["Sliding"])
    assert value(book, "Verdict").startswith("PASS")
    assert "has been applied" in value(book, "Sizing_status")
    assert "already holds" in press(book, "apply_proposal")


def test_the_target_displacement_counts_while_the_checks_table_has_it(book):
    book.set("Target_method", "N2")
    assert "68.00 passes the other checks, but its target" in press(book, "size")
    press(book, "apply_proposal")
    assert check_book(book).passed
    block = book.read("Checks")
    for place, row in enumerate(block.rows):
        if row[0].startswith("Target"):
            book.set(block.address(place, 0), "For information")
    assert "every check and costs 68.00" in press(book, "size")


@pytest.mark.parametrize(("cell", "changed"), [("Site_ag", 3), ("Sizing!B10", 26)])
def test_a_stale_proposal_is_marked_and_refused(book, cell, changed):
    press(book, "size")
    book.set(cell, changed)
    assert value(book, "Sizing_status").startswith("STALE")
    with pytest.raises(CltError, match="stale"):
        press(book, "apply_proposal")


def test_an_edited_proposal_is_checked_again(book):
    press(book, "size")
    book.set(book.read("Proposal").address(1, 8), 2)
    with pytest.raises(CltError, match="now fails: Sliding"):
        press(book, "apply_proposal")


def test_a_name_that_has_slipped_off_its_column_is_not_written_through(book):
    class Slipped(FileBook):
        def read(self, name):
            return super().read("Walls_screws" if name == "Walls_brackets" else name)

    press(book, "size")
    slipped = Slipped.from_bytes(book.to_bytes())
    with pytest.raises(CltError, match=r"Walls_brackets no longer covers.*Walls!M\d+:M\d+"):
        press(slipped, "apply_proposal")
    assert counts(slipped) == counts(book)


def test_a_walls_table_may_lack_optional_columns(book):
    class WithoutScrews(FileBook):
        def has(self, name):
            return not name.startswith("Walls_screw") and super().has(name)

        def read(self, name):
            block = super().read(name)
            if name != "Walls":
                return block
            heads = [f"Own {n}" if head.startswith("Screw") else head for n, head in enumerate(block.rows[0])]
            return replace(block, rows=[heads, *block.rows[1:]])

    narrow = WithoutScrews.from_bytes(book.to_bytes())
    press(narrow, "size")
    assert "1 of its rows changed" in press(narrow, "apply_proposal")
    assert counts(narrow)[2] == (1, "bmf90", 3)


def test_nothing_to_apply(book):
    with pytest.raises(CltError, match="no proposal yet"):
        press(book, "apply_proposal")
    book.set("Code_class", "DC3")
    assert "Segmented walls" in press(book, "size")
    assert value(book, "Sizing_status").startswith("FAIL")
    with pytest.raises(CltError, match="no design was found"):
        press(book, "apply_proposal")


def test_faults_name_their_cells(book):
    book.write(
        {
            "Allowed": [
                ["WHT540", 25, 0.2, None, 6],
                ["BMF90", "six", None, None, 4],
                ["HBS8x80", 1, None, 1, None],
            ]
        }
    )
    with pytest.raises(CltError, match=r"(?s)Sizing!C10: .*in mm.*Sizing!B11: .*Sizing!E12: Say how many"):
        press(book, "size")


@pytest.mark.parametrize("macro", ["size", "compare_editions"])
def test_cancelling_leaves_the_workbook(book, macro):
    def stop(share, words):
        if share == 1:
            raise Cancelled("Stopped.")

    data = book.to_bytes()
    with pytest.raises(Cancelled):
        MACROS[macro].run(book, stop)
    assert book.to_bytes() == data


def test_the_comparison_takes_each_editions_own_factors(book):
    """120 kN on a plateau of 2.5 x 4 m/s2, over the tabulated q; the q that is typed in counts nowhere."""
    book.write({"Code_q": [[5]], "Site_ag": [[4]], "NTC_soil": [[None]]})
    assert "8 classes" in press(book, "compare_editions")
    rows = table(book, "Comparison")
    q = [1.5, 2.2425, 3.15, 1.5, 2, 3, 1.5, 2]
    assert [row["q"] for row in rows] == pytest.approx(q)
    assert [row["Base shear X"] for row in rows] == pytest.approx([120 / 9.81 * 10 / each for each in q])
    assert [row["Brackets"] for row in rows] == [None, 3, None, 3, 3, None, 4, None]
    blockers = [
        row["Sizing"].split(" (")[0].removeprefix("None passes: ") for row in rows if row["Cost"] is None
    ]
    assert blockers == [
        "DC1 limit",
        "Segmented walls",
        "Segmented walls",
        "Ductility of anchors",
    ]
    assert value(book, "Comparison_status").startswith("CURRENT")
    book.set("Site_ag", 1)
    assert value(book, "Comparison_status").startswith("STALE")


def test_the_second_generation_spectrum_is_kept_from_the_2004_edition(book):
    site = {"Site_spectrum": "second generation", "Site_S_alpha": 3, "Site_S_beta": 1, "Site_category": "A"}
    book.write({name: [[cell]] for name, cell in site.items()})
    press(book, "compare_editions")
    assert [row["q"] is None for row in table(book, "Comparison")] == [False] * 6 + [True] * 2 + [False] * 2


def test_a_top_storey_that_blocks_the_spread_is_told_its_remedy():
    """One hold-down and one screw are more than a roof of next to no weight needs."""
    storeys = [storey(1, area=40), storey(2, area=40, G_k=0.1)]
    walls = [wall("A", n, "X", 6, 5, panels=2, line_load=0.5) for n in (1, 2)]
    book = Inputs(PLANE | {"Code_class": "DC3", "Analysis_regularity": "regular"}, storeys, walls).book()
    assert "Blocked by: Spread" in press(book, "size")
    assert "Code_top_storey" in value(book, "Sizing_outcome")


@pytest.mark.parametrize(("brackets", "warned"), [("protected", True), ("dissipative", False)])
def test_protected_brackets_that_govern_the_pushover_are_warned_of(brackets, warned):
    """One bracket under a heavy wall with many hold-downs and screws slides before anything else moves."""
    walls = [wall("A", 1, "X", 6, 5, panels=2, line_load=25, hold_downs=6, brackets=1, screws=40)]
    book = Inputs(
        PLANE | {"Code_class": "DC3", "Code_brackets": brackets}, [storey(1, area=40)], walls
    ).book()
    press(book, "pushover")
    assert ("a bracket sets Y in 3, SD in 3, NC in 3 of the 3" in value(book, "Results_warnings")) == warned


def test_a_proposal_whose_pushover_overloads_a_protected_part_is_not_said_to_pass():
    """Friction of up to 0.6 x 96 kN, which no linear check counts, comes on top of what the brackets hold."""
    settings = PLANE | {"Code_gamma_Rd": 1, "Code_k_deg": 1, "Site_ag": 2.15, "Target_method": "N2"}
    settings |= {"Model_friction_base": 0.6, "Model_k_stick": 4}
    walls = [wall("A", 1, "X", 6, 5, length=8, line_load=12, protected_strength=56)]
    message = press(Inputs(settings, [storey(1, area=40)], walls).book(), "size")
    assert "passes the linear checks and costs" in message
    assert "FAILS a check that sizing does not mend: Protected parts in the pushover (A, storey 1)" in message
