"""Finding a function, its block of cells, and the warning of a bare label."""

import io
import re

import pytest
import xlsxwriter

from clt_xl.functions import FUNCTIONS
from clt_xl.functions.bare_labels import bare_call, warning
from clt_xl.functions.reference import reference_page
from clt_xl.functions.tasks import ALIKE, search
from clt_xl.hosts.headless import FileBook
from clt_xl.workbooks.function_block import FunctionBlock
from tests.cli.commands import clt_xl
from tests.functions.test_reference import as_printed


def test_the_reference_opens_with_one_line_for_each_function():
    opening = reference_page().partition("## Functions that sound alike")[0]
    assert sorted(re.findall(r"^\| \[(\w+)\]", opening, flags=re.MULTILINE)) == sorted(FUNCTIONS)
    assert {name for family in ALIKE.values() for name in family} <= set(FUNCTIONS)


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("base shear", "CLT_BASE_SHEAR"),
        ("Hold downs", "CLT_HOLDDOWN_MIN"),
        ("behavior factor", "CLT_Q"),
        ("withdrawal capacity of a screw", "CLT_FAX_SCREW"),
        ("slidng", "CLT_VRD"),
        ("embed", "CLT_EMBEDMENT"),
    ],
)
def test_a_search_puts_the_likeliest_first(words, first):
    assert search(words)[0].name == first


def test_a_name_finds_its_function_and_nonsense_finds_none():
    assert [name for name in FUNCTIONS if search(f"={name.lower()}(")[0].name != name] == []
    assert search("zzz") == []
    assert len(search(" ")) == len(FUNCTIONS)


def shows_example(function, results):
    """The block of an envelope lists its points, where the example reads between the origin and the first."""
    expected = 5 if function.name == "CLT_ENVELOPE" else as_printed(function.example.result)
    return any(result == expected for result in results if result is not None)


def saved(cells):
    """A workbook with these contents by row and column, from 0. The name Sheet covers them."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("S")
        for place, content in cells.items():
            sheet.write(*place, content)
        book.define_name("Sheet", "=S!$A$1:$F$200")
    return file.getvalue()


def calculated(name, typed=None):
    """The rows of a block at C3, from its corner, and the faults. `typed` changes cells of it."""
    block = FunctionBlock(FUNCTIONS[name], 3, 3)
    cells = {(entry.row, entry.column): entry.content for entry in block.entries} | (typed or {})
    book = FileBook.from_bytes(saved({(row + 2, column + 2): one for (row, column), one in cells.items()}))
    faults = book.calculate().faults
    return [row[2:] for row in book.read("Sheet").rows[2 : 2 + block.height]], faults


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_a_block_gives_the_example_with_no_spill_and_stays_within_its_size(function):
    block = FunctionBlock(function, 3, 3)
    places = [entry[:2] for entry in block.entries]
    assert len(places) == len(set(places))
    assert all(row < block.height and column < block.width for row, column in places)
    rows, faults = calculated(function.name)
    results = rows[[row[0] for row in rows].index("Results") + 1 :]
    assert faults == []
    assert shows_example(function, [row[1] for row in results])
    assert "Not all" not in str(rows)


def test_a_spare_row_of_a_range_counts():
    """Three masses of 10 t at 3, 6 and 9 m share 60 kN as 1 : 2 : 3."""
    typed = {(2, 1): 60} | {(3 + n, 1): 10 for n in range(3)} | {(9 + n, 1): 3 + 3 * n for n in range(3)}
    rows, _ = calculated("CLT_STOREY_FORCES", typed)
    assert [row[1] for row in rows[-6:-3]] == pytest.approx([10, 20, 30])


def test_a_block_says_so_when_the_result_outgrows_it():
    rows, _ = calculated("CLT_OVERCAPACITY_CHECK", {(4, 1): 1.5, (5, 1): 1.5})
    assert next(row for row in rows if row[0] == "Results")[1].startswith("Not all are shown")


BARE = [
    '=CLT_Q("DC2")',
    '=CLT_Q("DC2")>5',
    '=IF(AND(1<2,(clt_q("DC2",""))>5),"PASS","FAIL")',
    '=IF(OR(CLT_Q("DC2","","")>5),"PASS","FAIL")',
]
SOUND = [
    '=CLT_Q("DC2","","q")',
    '=INDEX(CLT_Q("DC2"),1,2)',
    '=INDEX(CLT_Q("DC2"),1,1)',
    '=ROUND(VLOOKUP("q",CLT_Q("DC2"),2,FALSE),1)*CLT_Q("DC2",,"q")',
    '=IF(ISERROR(CLT_Q("DC2")),1,2)*0+ROWS(CLT_Q("DC2"))',
    '="CLT_Q(1)"&CLT_FK({48.1,50.2,46.3})',
]


@pytest.mark.parametrize("comma", ",;")
def test_a_bare_label_is_told_from_a_table_that_is_picked_from(comma):
    assert [bare_call(formula.replace(",", comma)) for formula in BARE] == ["CLT_Q"] * len(BARE)
    assert [formula for formula in SOUND if bare_call(formula.replace(",", comma))] == []


def test_commas_in_arrays_texts_and_columns_part_no_arguments():
    for argument in ("{1,2;3,4}", '"a,b,c"', "T[[#This Row],[a,b]]", "'a,b,c'!A1", "MAX(1,2,3)"):
        assert bare_call(f"=[1]!CLT_Q({argument},1)") == "CLT_Q"
    assert warning([("A1", "=CLT_NO_SUCH(1)", False)]) == ""


@pytest.mark.parametrize("formula", [*BARE, '=CLT_Q("DC2","",F9)'])
def test_check_names_the_cell_of_a_bare_label_and_gives_no_result(tmp_path, formula):
    (tmp_path / "own.xlsx").write_bytes(saved({(0, 0): formula, (0, 1): '=IF(A1>5,"PASS","FAIL")'}))
    done = clt_xl("check", tmp_path / "own.xlsx")
    assert done.status == 2
    assert "S!A1: CLT_Q gives a label here, not a number." in done.err


def test_the_report_is_refused_over_a_bare_label(tmp_path):
    (tmp_path / "own.xlsx").write_bytes(saved({(0, 0): BARE[2]}))
    done = clt_xl("report", tmp_path / "own.xlsx", "-o", tmp_path / "own.pdf")
    assert (done.status, "S!A1: CLT_Q gives a label here" in done.err) == (2, True)
    assert not (tmp_path / "own.pdf").exists()


def test_check_leaves_sound_formulas_alone():
    formulas = [*SOUND[:4], '=IF(TRUE,1,CLT_Q("DC2"))']
    book = FileBook.from_bytes(saved({(row, 0): formula for row, formula in enumerate(formulas)}))
    assert book.calculate().faults == []
