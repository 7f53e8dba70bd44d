"""What every `Book` must do. A subclass of `BookContract` supplies a fresh `book` of `sample_workbook()`."""

import datetime
import io

import pytest
import xlsxwriter

from clt_xl.errors import CltError
from clt_xl.inputs.cells import CellError

WALLS = [["Wall", "Length (m)", "Note"], ["W1", 2.5, "north"], ["W2", 4.0, None], ["W3", 1.25, "south"]]
CURVE = [["d (mm)", "V (kN)"], [0.0, 0.0], [10.0, 80.0]]


def sample_workbook():
    """The bytes of the sample: no CLT_* formula, and a true stored value for every other."""
    file = io.BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    workbook.set_properties({"created": datetime.datetime(2024, 1, 1)})
    inputs, results = workbook.add_worksheet("Inputs"), workbook.add_worksheet("My results")
    two_places = workbook.add_format({"num_format": "0.00"})

    inputs.write_column("B1", [2.5, "Block A", None, True])
    inputs.write_datetime("B5", datetime.date(2024, 1, 1), workbook.add_format({"num_format": "yyyy-mm-dd"}))
    inputs.write_formula("B6", "=1/0", None, "#DIV/0!")
    inputs.write_formula("B7", "=2*Site_ag", None, 5)
    inputs.write_row("D1", [1, 2, 3])
    inputs.write_row("D2", [4, "five"])
    inputs.write_column("H1", [7, 8, 9])
    for row, name in enumerate(["Site_ag", "Project", "Nothing", "Flag", "Day", "Broken", "Twice"], start=1):
        workbook.define_name(name, f"=Inputs!$B${row}")
    workbook.define_name("Patch", "=Inputs!$D$1:$F$2")
    workbook.define_name("Across", "=Inputs!$D$1:$F$1")
    workbook.define_name("Down", "=Inputs!$H$1:$H$3")
    workbook.define_name("Lost", "=#REF!")
    workbook.define_name("Constant", "=9.81")
    workbook.define_name("Scattered", "=Inputs!$B$1,Inputs!$H$1")

    def table(sheet, cells, name, rows, **options):
        columns = [{"header": header, "format": two_places} for header in rows[0]]
        sheet.add_table(cells, {"name": name, "columns": columns, "data": rows[1:], **options})

    table(inputs, "B10:D13", "Walls", WALLS)
    inputs.write_row("B14", ["W4", 3])
    inputs.write_row("F11", ["a", 10])
    inputs.write_row("F12", ["b", 20])
    totals = [{"header": "Floor", "total_string": "Total"}]
    totals.append({"header": "Mass (t)", "total_function": "sum", "total_value": 30})
    inputs.add_table("F10:G13", {"name": "Masses", "columns": totals, "total_row": True})

    table(results, "B2:C4", "Curve", CURVE)
    results.write("C10", "in the way")
    results.write("E3", "beside")
    results.write_formula("E1", "=SUM(Curve[V (kN)])", None, 80)
    workbook.define_name("Curve_sum", "='My results'!$E$1")
    workbook.define_name("Beside", "='My results'!$E$3")
    workbook.define_name("Obstacle", "='My results'!$C$10")
    workbook.define_name("Under_curve", "='My results'!$B$5:$C$9")
    workbook.close()
    return file.getvalue()


def points(count):
    return [[float(n), 10.0 * n] for n in range(1, count + 1)]


def kinds(rows):
    return [[type(cell) for cell in row] for row in rows]


class BookContract:
    def test_has_names_and_tables_in_any_case(self, book):
        assert all(book.has(name) for name in ("Site_ag", "SITE_AG", "Walls", "walls", "Curve", "Lost"))
        assert not book.has("Site_a")
        assert not book.has("Inputs")

    @pytest.mark.parametrize(
        ("name", "value"),
        [("Site_ag", 2.5), ("project", "Block A"), ("Nothing", None), ("Day", 45292.0), ("Twice", 5.0)],
    )
    def test_reads_one_cell_as_a_grid(self, book, name, value):
        rows = book.read(name).rows
        assert rows == [[value]]
        assert kinds(rows) == [[type(value)]]

    def test_reads_true_as_a_boolean(self, book):
        assert book.read("Flag").rows[0][0] is True

    def test_reads_an_error_as_an_error(self, book):
        [[cell]] = book.read("Broken").rows
        assert isinstance(cell, CellError)
        assert cell.code == "#DIV/0!"

    def test_reads_ranges_as_rows_and_says_where_they_stand(self, book):
        block = book.read("Patch")
        assert block.rows == [[1.0, 2.0, 3.0], [4.0, "five", None]]
        assert kinds(block.rows)[0] == [float] * 3
        assert (block.sheet, block.top, block.left) == ("Inputs", 1, 4)
        assert book.read("Across").rows == [[1.0, 2.0, 3.0]]
        assert book.read("Down").rows == [[7.0], [8.0], [9.0]]

    def test_reads_a_table_with_its_header_and_the_row_beneath(self, book):
        block = book.read("WALLS")
        assert block.rows == WALLS
        assert block.address(1, 1) == "Inputs!C11"
        assert block.beneath == ["W4", 3.0, None]
        assert book.read("Curve").beneath == [None, None]
        assert book.read("Curve").sheet == "My results"

    def test_leaves_out_the_totals_row(self, book):
        block = book.read("Masses")
        assert block.rows == [["Floor", "Mass (t)"], ["a", 10.0], ["b", 20.0]]
        assert block.beneath == [None, None]

    @pytest.mark.parametrize("name", ["Unknown", "Lost", "Constant", "Scattered"])
    def test_refuses_to_read_what_is_not_one_range(self, book, name):
        with pytest.raises(CltError, match=name):
            book.read(name)

    def test_writes_several_blocks_and_none_clears(self, book):
        patch = [[None, 0.1 + 0.2, "x"], [-1e-9, None, 6.0]]
        book.write({"site_AG": [[3.25]], "Patch": patch, "Down": [[1.0], [2.0], [3.0]]})
        assert book.read("Site_ag").rows == [[3.25]]
        assert book.read("Patch").rows == patch
        assert book.read("Down").rows == [[1.0], [2.0], [3.0]]

    @pytest.mark.parametrize(
        "text", ["=1+1", "1/2", "007", "1e3", "TRUE", "#N/A", "+1", "@x", "'quoted", " é <&> ", "_x000D_"]
    )
    def test_text_stays_text(self, book, text):
        book.write({"Project": [[text]], "Curve": [[text, 1.0]]})
        assert book.read("Project").rows == [[text]]
        assert book.read("Curve").rows[1:] == [[text, 1.0]]

    def test_a_table_grows_up_to_what_is_under_it(self, book):
        book.write({"Curve": points(7)})
        block = book.read("Curve")
        assert block.rows == [CURVE[0], *points(7)]
        assert block.beneath == [None, "in the way"]
        assert book.read("Beside").rows == [["beside"]]

    def test_says_which_cells_hold_formulas(self, book):
        book.write({"Project": [["=1+1"]]})
        assert book.formulas("Twice") == book.formulas("Broken") == {(0, 0)}
        assert book.formulas("Site_ag") == book.formulas("Project") == book.formulas("Walls") == set()

    def test_amending_spares_the_cells_that_keep_their_values(self, book):
        curve = [[0.0, None], [10.0, "80"], [20.0, 90.0]]
        same = {name: book.read(name).rows for name in ("Twice", "Broken")}
        book.amend({**same, "Site_ag": [[4.0]], "Curve": curve})
        assert book.read("Twice").rows == [[8.0]]
        assert book.formulas("Broken") == {(0, 0)}
        assert book.read("Curve").rows == [CURVE[0], *curve]

    def test_a_table_shrinks_and_leaves_nothing_behind(self, book):
        book.write({"Curve": points(5)})
        book.write({"Curve": points(1)})
        assert book.read("Curve").rows == [CURVE[0], *points(1)]
        assert book.read("Curve").beneath == [None, None]
        assert book.read("Under_curve").rows == [[None, None]] * 5
        assert book.read("Obstacle").rows == [["in the way"]]

    @pytest.mark.parametrize(
        "bad",
        [
            {"Curve": points(8)},
            {"Curve": []},
            {"Curve": [[1.0, 2.0, 3.0]]},
            {"Curve": [[1.0, 2.0], [3.0]]},
            {"Patch": [[1.0, 2.0, 3.0]]},
            {"Down": [[1.0, 2.0, 3.0]]},
            {"Unknown": [[1.0]]},
            {"Lost": [[1.0]]},
        ],
        ids=["obstacle", "no rows", "too wide", "ragged", "too short", "turned", "unknown", "lost"],
    )
    def test_a_refused_write_changes_nothing(self, book, bad):
        with pytest.raises(CltError, match=next(iter(bad))):
            book.write({"Site_ag": [[9.0]], "Walls": [["W9", 9.0, None]], **bad})
        assert book.read("Site_ag").rows == [[2.5]]
        assert book.read("Walls").rows == WALLS
        assert book.read("Curve").rows == CURVE
        assert book.read("Obstacle").rows == [["in the way"]]
