"""The kit from which every template is built, so that all look and print alike.

Formulas may name a table's column by its label alone: `Walls[Length]`, and `[@Length]` within the table.
They are written out in full, with the unit in the head, which is the form that every host reads.
"""

import datetime
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import xlsxwriter
from xlsxwriter.chart_scatter import ChartScatter
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look
from clt_xl.workbooks.fixed_charts import fixed, with_fixed_charts

PROJECT = {
    "Project_name": Field("Project", "text", required=False),
    "Project_number": Field("Job no.", "text", required=False),
    "Project_office": Field("Office", "text", required=False),
    "Project_engineer": Field("By", "text", required=False),
    "Project_checker": Field("Checked", "text", required=False),
    "Project_date": Field("Date", "text", required=False),
}
"""The defined names that the title block shows. Every template has them as inputs."""

_LANDSCAPE_PIXELS = 930
"""What fits across a landscape A4 page, with room for programs that draw columns wider."""
VERDICT = "=Verdict"
"""The status of a sheet that repeats the workbook's."""
_CONTENTS_ROW, _SCREENFUL = 4, 14
_SCREEN_WIDTH = 1100
"""What a laptop of 1366 pixels shows of a sheet, with room for programs that draw columns wider."""


def _pixels(widths: Sequence[float]) -> int:
    return sum(math.floor(7 * width + 5) for width in widths)


@dataclass(frozen=True)
class Column:
    """A column of a table: an input if it is `typed`, else calculated or written by a macro.

    Attributes:
        formula: The same formula on every row.
        digits: Decimals shown; None shows a number as typed.
        choices: A defined name whose cells fill the drop-down.
        utilisation: Colour it as passed up to 1 and failed above, and show a failed condition in words.
        style: Its number format, if it has one of its own.
    """

    field: Field
    width: float = 8
    typed: bool = False
    formula: str = ""
    digits: int | None = None
    choices: str = ""
    utilisation: bool = False
    align: str = "center"
    style: Mapping[str, Any] | None = None


class Template:
    """A workbook under construction.

    Attributes:
        tables: Declares every table, so that any formula can name any.
        readings: For an input that may hold a number as text, what formulas use in its place. The keys and
            values are defined names, or columns as `Walls[Length]`. A formula gets the input itself by
            writing "!" before its name or label.
        homes: The sheet of each name and table that has been placed.
        verdict_length: The characters for which a band has room, where it shows the `Verdict`.
    """

    def __init__(self, title: str, tables: Mapping[str, Sequence[Column]] | None = None) -> None:
        self._buffer = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(
            self._buffer, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        )
        # A fixed date makes the file the same at every build.
        self.workbook.set_properties({"title": title, "created": datetime.datetime(2026, 1, 1)})
        self.tables = tables or {}
        self.readings: dict[str, str] = {}
        self.homes: dict[str, str] = {}
        self.sheets: dict[str, Sheet] = {}
        self.verdict_length = 280
        self.has_fixed_chart = False
        self._formats: dict[str, Any] = {}

    def format(self, *styles: Mapping[str, Any]) -> Any:
        """The cell format of these styles of `look`, later ones overriding earlier ones."""
        merged = {key: value for style in (look.BASE, *styles) for key, value in style.items()}
        key = repr(sorted(merged.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(merged)
        return self._formats[key]

    def spell(self, formula: str, table: str = "") -> str:
        """A formula with its table references in full."""

        def head(name: str, label: str) -> str:
            return {column.field.label: column.field.header for column in self.tables[name]}[label]

        def in_full(match: re.Match[str]) -> str:
            name, label = match.groups()
            if label.startswith("@"):
                return f"{table}[[#This Row],[{head(table, label[1:])}]]"
            return f"{name}[{head(name, label)}]" if name and not label.startswith("#") else match[0]

        return re.sub(r"(\w*)\[([^\[\]]+)\]", in_full, formula)

    def formula(self, text: str, table: str = "") -> str:
        """A cell's formula as it is stored: with the `readings` of its inputs, and spelled in full."""

        def reading(match: re.Match[str]) -> str:
            if match[0].startswith("[@"):
                return self.readings.get(f"{table}[{match[0][2:]}", match[0]).replace(f"{table}[", "[@", 1)
            return self.readings.get(match[0], match[0])

        read = re.sub(r'"[^"]*"|!?\w*\[[^\[\]]+\]|!?\w+', reading, text) if self.readings else text
        return self.spell(re.sub(r"(?<=[@(,\[])!", "", read), table)

    def typed_columns(self, table: str) -> str:
        """The reference to a table's input columns, with their heads."""
        heads = [column.field.header for column in self.tables[table] if column.typed]
        return f"{table}[[#All],[{heads[0]}]:[{heads[-1]}]]"

    def sheet(
        self,
        name: str,
        title: str,
        widths: Sequence[float],
        *,
        landscape: bool = False,
        status: str = "",
        sections: Sequence[str] = (),
    ) -> "Sheet":
        """Add a sheet that prints one A4 page wide, under the title block and any links to `sections`."""
        sheet = Sheet(self, name, widths, landscape)
        sheet.title_block(title, 0, len(widths) - 1, status)
        if sections:
            sheet.contents(sections)
        return sheet

    def to_bytes(self) -> bytes:
        """The finished file. Its formulas have no values until a host calculates it."""
        self.workbook.close()
        return with_fixed_charts(self._buffer.getvalue()) if self.has_fixed_chart else self._buffer.getvalue()


class Sheet:
    """A sheet that is filled from the top down. Rows and columns count from 0.

    Attributes:
        row: The next free row.
        cells: The XlsxWriter worksheet.
        frozen: The columns that `freeze` keeps in view. Bands and notes start beside them, since a merged
            cell that crosses their edge is cut there.
    """

    def __init__(
        self, template: Template, name: str, widths: Sequence[float], landscape: bool, frozen: int = 0
    ) -> None:
        self.template, self.name, self.widths, self.frozen = template, name, widths, frozen
        template.sheets[name] = self
        self._links: dict[str, tuple[int, int]] = {}
        self._breaks: list[int] = []
        self.last, self.row = len(widths) - 1, 0
        self._heights: dict[int, float] = {}
        self.cells = cells = template.workbook.add_worksheet(name)
        cells.hide_gridlines(2)
        cells.set_paper(9)
        cells.set_margins(0.55, 0.45, 0.5, 0.7)
        cells.set_footer("&L&8&F, sheet &A&R&8Page &P of &N")
        cells.fit_to_pages(1, 0)
        cells.repeat_rows(0, 3)
        if landscape:
            cells.set_landscape()
        for column, width in enumerate(widths):
            cells.set_column(column, column, width, template.format())

    def print_columns(self, count: int, breaks: Sequence[int] = (), numbered: bool = False) -> None:
        """Print the first columns only, with a new page across at each break, scaled to the widest page.

        `numbered` prints the row numbers, for a table whose later pages do not name their rows.
        """
        self.cells.print_area(0, 0, self.cells.xls_rowmax - 1, count - 1)
        if breaks:
            widest = max(_pixels(self.widths[start:end]) for start, end in pairwise([0, *breaks, count]))
            if numbered:
                self.cells.print_row_col_headers()
                widest += _pixels([5])
            self.cells.set_print_scale(min(100, int(100 * _LANDSCAPE_PIXELS / widest)))
            self.cells.set_v_pagebreaks(list(breaks))

    def span(self, row: int, column: int, rows: int = 1, columns: int = 1) -> str:
        """The absolute reference to a range of this sheet."""
        return f"'{self.name}'!{xl_range_abs(row, column, row + rows - 1, column + columns - 1)}"

    def define(self, name: str, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
        """Give a range a defined name."""
        self.template.homes[name] = self.name
        self.template.workbook.define_name(name, "=" + self.span(row, column, rows, columns))

    def tall(self, row: int, lines: float) -> None:
        """Make a row high enough for this many lines."""
        self._heights[row] = max(self._heights.get(row, 0), 3 + 12.75 * lines)
        self.cells.set_row(row, self._heights[row])

    def put(
        self, row: int, column: int, value: Cell, *styles: Mapping[str, Any], to: int | None = None
    ) -> None:
        """Write a value, or a formula if it starts with "=", merged up to column `to`. Wrapped text fits."""
        last = column if to is None else to
        style = self.template.format(*styles)
        if last > column:
            self.cells.merge_range(row, column, row, last, "", style)
        if isinstance(value, str) and value.startswith("="):
            self.cells.write_formula(row, column, self.template.formula(value), style)
            return
        self.cells.write(row, column, value, style)
        if isinstance(value, str) and any(style.get("text_wrap") for style in styles):
            self.tall(row, look.lines(value, sum(self.widths[column : last + 1])))

    def array(self, row: int, column: int, rows: int, columns: int, formula: str) -> None:
        """One formula that fills a range."""
        cells = self.cells
        cells.write_array_formula(
            row, column, row + rows - 1, column + columns - 1, self.template.formula(formula)
        )
        # XlsxWriter fills the range with zeros, which would make up most of the file.
        for place in range(row, row + rows):
            for other in range(column + (place == row), column + columns):
                del cells.table[place][other]

    def title_block(self, title: str, first: int, last: int, status: str = "") -> None:
        """The four top rows over these columns: title, project and a status line, coloured by its start."""
        if first < self.frozen:
            first = self.frozen
            self._corner(first, status)
        if first == self.frozen:
            self.fit_screen(last + 1)
        self.put(0, first, title, look.TITLE, to=last)
        self.tall(0, 1.7)
        edges = list(accumulate(self.widths[first : last + 1]))
        left = min(range(len(edges) - 2), key=lambda i: abs(edges[i] - 0.45 * edges[-1]))
        middle = min(range(left + 1, len(edges) - 1), key=lambda i: abs(edges[i] - 0.7 * edges[-1]))
        boxes = [(0, left), (left + 1, middle), (middle + 1, last - first)]
        for place, (name, field) in enumerate(PROJECT.items()):
            start, end = boxes[place % 3]
            self.put(1 + place // 3, first + start, f'="{field.label}: "&{name}', look.BOX, to=first + end)
        if status:
            self.put(3, first, status, look.STATUS, to=last)
            self.colour_verdicts(3, first)
            needed = self.template.verdict_length / (1.1 * edges[-1]) if status == VERDICT else 0
            self.tall(3, max(2, math.ceil(needed)))
        self.row = 4

    def fit_screen(self, columns: int) -> None:
        """Zoom out, within reason, until a laptop shows so many columns."""
        percent = 100 * _SCREEN_WIDTH / _pixels(self.widths[:columns])
        self.cells.set_zoom(min(100, max(75, 5 * int(percent / 5))))

    def spare_width(self) -> int:
        """The width of a column that a laptop would still show beside the sheet's own."""
        return (_SCREEN_WIDTH - _pixels(self.widths)) // 7

    def _corner(self, columns: int, status: str) -> None:
        """Over the frozen columns: the sheet's name and the status in a word, however far one scrolls."""
        self.put(0, 0, self.name, look.TITLE, to=columns - 1)
        if status:
            band = xl_rowcol_to_cell(3, columns)
            word = (
                f'=IF(ISNUMBER(MATCH(LEFT({band},4),{{"PASS","FAIL","NO R","STAL","CURR","NOT ","WARN"}},0)),'
            )
            word += f'LEFT({band},FIND(".",{band}&".")-1),"")'
            self.put(3, 0, word, look.STATUS, {"font_size": 12}, to=columns - 1)
            self.colour_verdicts(3, 0)

    def freeze(self, rows: int) -> None:
        """Keep the top rows and the `frozen` columns in view, and print those rows on every page."""
        self.cells.freeze_panes(rows, self.frozen)
        self.cells.repeat_rows(0, rows - 1)

    def contents(self, names: Sequence[str]) -> None:
        """A row of links to the sections of a long sheet. It stays in view, with the band."""
        edges = list(accumulate(self.widths[: self.last + 1], initial=0))
        starts = [0]
        for n in range(1, len(names)):
            free = range(starts[-1] + 1, self.last - len(names) + n + 2)
            share = starts[-1], (edges[-1] - edges[starts[-1]]) / (len(names) - n + 1)
            starts.append(min(free, key=lambda at: abs(edges[at] - edges[share[0]] - share[1])))
        ends = pairwise([*starts, self.last + 1])
        self._links = {name: (first, end - 1) for name, (first, end) in zip(names, ends, strict=True)}
        self.row += 1
        self.cells.freeze_panes(self.row, 0)

    def section(self, name: str, title: str, *, new_page: bool = True) -> None:
        """Start one of the `contents`, under a bar."""
        if self.row > _CONTENTS_ROW + 1:
            self.row += 1
            self._breaks += [self.row] * new_page
            self.cells.set_h_pagebreaks(self._breaks)
        self.put(self.row, 0, title, look.SECTION, to=self.last)
        self.tall(self.row, 1.4)
        # A formula follows inserted rows and a renamed sheet. Its range brings a screenful into view.
        bar = f"ROW(A{self.row + 1})"
        link = f'=HYPERLINK("#A"&{bar}&":A"&({bar}+{_SCREENFUL}),"{name}")'
        first, last = self._links[name]
        self.put(_CONTENTS_ROW, first, link, look.LINK, to=last)
        self.row += 1

    def heading(self, text: str, heads: Mapping[int, str] | None = None) -> None:
        """Start a section; `heads` puts column heads on the same line."""
        self.cells.set_row(self.row, 7)
        self.row += 1
        for column in range(1, self.last + 1):
            self.put(self.row, column, (heads or {}).get(column) or None, look.HEADING, look.SUBHEAD)
        self.put(self.row, 0, text, look.HEADING)
        self.tall(self.row, 1.2)
        self.row += 1

    def note(self, text: str, to: int | None = None) -> None:
        """A paragraph across the page."""
        self.put(self.row, self.frozen, text, look.NOTE, to=self.last if to is None else to)
        self.row += 1

    def entry(
        self, row: int, column: int, name: str, field: Field, value: Cell, to: int | None = None
    ) -> None:
        """A marked input cell with its defined name and its validation."""
        self.put(row, column, value, look.INPUT, look.AS_TEXT if field.kind == "text" else {}, to=to)
        self.define(name, row, column)
        self.validate(row, column, field)

    def result(self, row: int, column: int, name: str, formula: str, digits: int | None = 2) -> None:
        """A calculated cell, with a defined name unless that is empty."""
        self.put(row, column, formula, look.VALUE, look.decimals(digits))
        if name:
            self.define(name, row, column)

    def validate(self, row: int, column: int, field: Field, rows: int = 1, choices: str = "") -> None:
        """Give input cells a drop-down or a range, and the field's help."""
        rule: dict[str, Any] = {"validate": "any"}
        if field.options or choices:
            rule = {"validate": "list", "source": f"={choices}" if choices else list(field.options)}
            if choices:  # A list of the user's own names may be longer than the range that offers them.
                rule["error_type"] = "warning"
        elif field.kind != "text":
            rule = {
                "validate": "integer" if field.kind == "whole" else "decimal",
                "criteria": "between",
                "minimum": max(field.low, -1e9),
                "maximum": min(field.high, 1e9),
                "error_message": f"{field.label} must be a number {field.span}. {field.hint}".strip(),
            }
        if field.help:
            rule["input_message"] = field.help[:255]
        if len(rule) > 1:
            self.cells.data_validation(row, column, row + rows - 1, column, rule)

    def colour(
        self, row: int, column: int, rows: int, columns: int, test: str, style: Mapping[str, Any]
    ) -> None:
        """Format cells where a formula is true; "{}" in it stands for the cell."""
        formula = "=" + test.replace("{}", xl_rowcol_to_cell(row, column))
        rule = {
            "type": "formula",
            "criteria": formula,
            "format": self.template.workbook.add_format(dict(style)),
        }
        self.cells.conditional_format(row, column, row + rows - 1, column + columns - 1, rule)

    def colour_utilisations(self, row: int, column: int, rows: int = 1) -> None:
        """Green up to 1, red above."""
        self.colour(row, column, rows, 1, f"IF(ISNUMBER({{}}),{{}}<={look.PASS_LIMIT},FALSE)", look.PASSED)
        self.colour(row, column, rows, 1, f"IF(ISNUMBER({{}}),{{}}>{look.PASS_LIMIT},FALSE)", look.FAILED)

    def colour_verdicts(self, row: int, column: int, rows: int = 1) -> None:
        """Colour texts by how they start: see `look.VERDICTS`."""
        for start, style in look.VERDICTS.items():
            self.colour(row, column, rows, 1, f'LEFT({{}},{len(start)})="{start}"', style)

    def table(self, name: str, rows: Sequence[Sequence[Cell]], left: int = 0) -> int:
        """Place a declared table, and return its first data row.

        Each of `rows` holds the values of the first columns; one that starts with "=" is a formula.
        """
        columns, top = self.template.tables[name], self.row
        self.template.homes[name] = self.name
        specs, styles = [], []
        for column in columns:
            is_text = column.typed and column.field.kind == "text"
            number = look.UTILISATION if column.utilisation else look.decimals(column.digits)
            text = column.style or (look.AS_TEXT if is_text else number)
            wrap = {"text_wrap": True} if column.align == "left" else {}
            styles.append((look.INPUT if column.typed else look.CELL, text, {"align": column.align}, wrap))
            specs.append(
                {
                    "header": column.field.header,
                    "header_format": self.template.format(look.TABLE_HEAD, {"align": column.align}),
                    "format": self.template.format(*styles[-1]),
                    **({"formula": self.template.formula(column.formula, name)} if column.formula else {}),
                }
            )
        options = {"name": name, "columns": specs, "style": None, "autofilter": False}
        self.cells.add_table(top, left, top + len(rows), left + len(columns) - 1, options)
        widths = self.widths[left:]
        self.tall(top, max(map(look.lines, (column.field.header for column in columns), widths)))
        for index, column in enumerate(columns):
            for place, values in enumerate(rows, start=top + 1):
                if not column.formula:
                    self.put(
                        place, left + index, values[index] if index < len(values) else None, *styles[index]
                    )
            if column.typed:
                self.validate(top + 1, left + index, column.field, len(rows), column.choices)
            if column.utilisation:
                self.colour_utilisations(top + 1, left + index, len(rows))
        self.row = top + len(rows) + 1
        return top + 1

    def chart(
        self, chart: Any, row: int, first: int, last: int, rows: int, share: tuple[float, float] = (0, 1)
    ) -> None:
        """Place a chart over these columns and rows of default height, or over a share of their width."""
        if isinstance(chart, ChartScatter):
            # XlsxWriter takes x values for texts if a cell is blank. The host fills in what is left out here.
            for series in chart.series:
                chart.formula_data[series["cat_data_id"]] = []
        width = _pixels(self.widths[first : last + 1])
        chart.set_size({"width": int(width * (share[1] - share[0])) - 6, "height": 20 * rows - 6})
        self.cells.insert_chart(row, first, chart, {"x_offset": int(width * share[0]) + 3, "y_offset": 3})
        self.row = max(self.row, row + rows)

    def fixed_chart(self, chart: Any, row: int, width: int, height: int) -> None:
        """Place a chart in the first column that keeps its size in pixels, as a drawing to scale must."""
        self.template.has_fixed_chart = True
        chart.set_size({"width": width, "height": height})
        self.cells.insert_chart(row, 0, chart, {"x_offset": 3, "y_offset": 3, **fixed(width, height)})
