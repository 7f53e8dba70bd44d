"""What holds for every shipped template."""

import io
import re
import zipfile

import openpyxl
import pytest

from clt_xl.cli.rebuild import built_template
from clt_xl.workbooks.templates import TEMPLATES, template_folder, template_path

each_template = pytest.mark.parametrize("name", TEMPLATES)


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def sheets(data):
    return {name: text for name, text in parts(data).items() if name.startswith("xl/worksheets/sheet")}


@pytest.mark.parametrize("name", [*TEMPLATES, "block"])
def test_the_shipped_file_is_the_one_that_its_code_builds(name):
    """Formulas and layout exactly; values to nine digits, since the last ones depend on the processor."""

    def split(data):
        text = "".join(sheets(data).values())
        numbers = re.compile(r"<v>(-?[\d.]+(?:[eE][+-]?\d+)?)</v>")
        packed = re.compile(r"building-1:[\w=-]+")
        return packed.sub("", numbers.sub("", text)), [float(number) for number in numbers.findall(text)]

    (shipped, values), (built, fresh) = (
        split((template_folder() / f"{name}.xlsx").read_bytes()),
        split(built_template(name)),
    )
    same = shipped == built
    assert same, "Run: python -m clt_xl.cli.rebuild"
    assert values == pytest.approx(fresh, rel=1e-6, abs=1e-6)


@each_template
def test_it_is_macro_free_stamped_and_keeps_within_what_old_excel_reads(name):
    found = parts(template_path(name).read_bytes())
    assert not any("vba" in part.lower() for part in found)
    assert f'name="{name.capitalize()}_format"' in found["xl/workbook.xml"]
    for text in sheets(template_path(name).read_bytes()).values():
        assert 'paperSize="9"' in text
        assert ' t="e"' not in text
        for formula in re.findall(r"<f[^>]*>([^<]+)</f>", text):
            assert len(formula) <= 8192
            assert not re.search(r"_xlfn|XLOOKUP|\bLET\(|MAXIFS|MINIFS|\bIFS\(|\[@", formula)
            assert all(len(literal) <= 255 for literal in formula.replace("&quot;", '"').split('"')[1::2])


@each_template
def test_the_x_values_of_every_chart_are_numbers(name):
    """A chart whose x values are texts draws its points at 1, 2, 3."""
    for part, text in parts(template_path(name).read_bytes()).items():
        assert "<c:xVal><c:strRef>" not in text, part


@each_template
@pytest.mark.filterwarnings("ignore:Print area cannot be set")
def test_no_frozen_edge_cuts_a_merged_cell_and_a_band_shows_its_start(name):
    for sheet in openpyxl.load_workbook(template_path(name)):
        pane = sheet.sheet_view.pane
        columns, rows = (pane.xSplit or 0, pane.ySplit or 0) if pane else (0, 0)
        for block in sheet.merged_cells.ranges:
            assert not block.min_col <= columns < block.max_col, (sheet.title, block)
            assert not block.min_row <= rows < block.max_row, (sheet.title, block)
        for cell in sheet[4]:
            if cell.font.b and cell.alignment.wrap_text and str(cell.value).startswith("="):
                assert cell.alignment.vertical == "top", (sheet.title, cell.coordinate)
