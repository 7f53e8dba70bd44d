"""The colours, cell styles and chart styles that every template shares."""

import textwrap
from collections.abc import Iterable
from typing import Any

from clt_xl.codes import capacity
from clt_xl.codes.check import NOT_MET

NAVY, RULE, GREY = "#1F3864", "#BFC5CE", "#595959"
SERIES = ("#1F4E9E", "#D9731A", "#2E8B57", "#8E44AD", "#B22222", "#7F7F7F")

PASS_LIMIT = capacity.PASS_LIMIT

Style = dict[str, Any]

BASE: Style = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter"}
TITLE: Style = {"bold": True, "font_size": 14, "font_color": "#FFFFFF", "bg_color": NAVY, "indent": 1}
BOX: Style = {"border": 1, "border_color": RULE, "font_size": 9, "indent": 1, "align": "left"}
STATUS: Style = {
    "border": 1,
    "border_color": RULE,
    "bold": True,
    "indent": 1,
    "text_wrap": True,
    "align": "left",
    "valign": "top",  # A text that is too long then loses its end, and never the verdict at its start.
}
SECTION: Style = {"bold": True, "font_size": 12, "font_color": "#FFFFFF", "bg_color": "#44608F", "indent": 1}
LINK: Style = {"font_color": SERIES[0], "underline": 1, "align": "center", "bg_color": "#EEF2F8"}
HEADING: Style = {"bold": True, "font_size": 11, "font_color": NAVY, "bottom": 1, "bottom_color": NAVY}
SUBHEAD: Style = {"font_size": 9, "align": "center"}
LABEL: Style = {"text_wrap": True}
NOTE: Style = {"font_size": 9, "font_color": GREY, "text_wrap": True}
UNIT: Style = {"font_size": 9, "font_color": GREY, "align": "center"}
VALUE: Style = {"align": "center"}
CELL: Style = {"align": "center", "border": 1, "border_color": RULE}
INPUT: Style = {**CELL, "font_color": "#0000C0", "bg_color": "#FFF9DB", "locked": False}
UTILISATION: Style = {"num_format": f'[={NOT_MET:g}]"not met";0.00'}
"""Of the highest of several checks. The cell keeps its number, so that formulas still see a failure."""
CONDITION: Style = {"num_format": f'[=0]"met";[={NOT_MET:g}]"not met";0.00'}
AS_TEXT: Style = {"num_format": "@"}
TABLE_HEAD: Style = {**CELL, "bold": True, "font_size": 9, "bg_color": "#DDE3EE", "text_wrap": True}
PASSED: Style = {"font_color": "#0B5A1E", "bg_color": "#D5EDD9"}
FAILED: Style = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}
WARNED: Style = {"font_color": "#7A4B00", "bg_color": "#FFE5B4"}
RULED: Style = {"bottom": 1, "bottom_color": RULE}
FAULTY: Style = {"font_color": "#FFFFFF", "bg_color": "#D00000", "bold": True}
UNUSED: Style = {"font_color": "#A6A6A6", "bg_color": "#F4F4F4"}
FADED: Style = {"font_color": "#9A9A9A", "font_strikeout": True}

VERDICTS = {
    "PASS": PASSED,
    "CURRENT": PASSED,
    "FAIL": FAILED,
    "NO RESULT": FAILED,
    "STALE": FAILED,
    "NOT": WARNED,
    "WARNING": WARNED,
}
"""The colour of a status text, by its first word in any case."""


def decimals(digits: int | None) -> Style:
    """The style that shows this many decimals; None shows a number as it is."""
    return {} if digits is None else {"num_format": f"0.{'0' * digits}".rstrip(".")}


def lines(text: str, width: float) -> int:
    """How many lines a text takes in columns of this width."""
    return sum(len(textwrap.wrap(part, int(1.2 * width))) or 1 for part in text.split("\n"))


_FONT = {"name": "Calibri", "size": 9, "bold": False}
_AXIS = {"name_font": _FONT, "num_font": _FONT, "num_format": "General", "line": {"color": GREY}}
_GRID = {"major_gridlines": {"visible": True, "line": {"color": "#E4E7EC", "width": 0.5}}}


def _chart(workbook: Any, title: str, **kind: str) -> Any:
    chart = workbook.add_chart(kind)
    chart.set_title({"name": title, "name_font": {**_FONT, "size": 10, "bold": True, "color": NAVY}})
    chart.set_chartarea({"border": {"color": RULE}})
    return chart


def legend(chart: Any, hide: Iterable[int] = ()) -> None:
    """Put the legend under a chart, without the series at these places."""
    chart.set_legend({"position": "bottom", "font": _FONT, "delete_series": list(hide)})


def utilisation_chart(workbook: Any, names: str, values: str) -> Any:
    """A bar for each check, from the ranges of their names and utilisations."""
    return bar_chart(workbook, "The highest utilisations; 1 is the limit", names, values)


def bar_chart(workbook: Any, title: str, names: str, values: str) -> Any:
    """Bars from zero, from the ranges of their names and values."""
    chart = _chart(workbook, title, type="bar")
    chart.add_series(
        {"categories": f"={names}", "values": f"={values}", "fill": {"color": SERIES[0]}, "gap": 50}
    )
    chart.set_x_axis({**_AXIS, **_GRID, "min": 0, "num_format": "0.0"})
    chart.set_y_axis({**_AXIS, "reverse": True, "interval_unit": 1, "num_font": {**_FONT, "size": 8}})
    chart.set_legend({"none": True})
    return chart


def xy_chart(
    workbook: Any, title: str, x_name: str, y_name: str, *, from_zero: bool = True, axis_lines: bool = True
) -> Any:
    """An empty XY chart, to which `line` and `points` add series."""
    chart = _chart(workbook, title, type="scatter", subtype="straight")
    axis = {**_AXIS, **_GRID, **({"min": 0} if from_zero else {"label_position": "low"})}
    if not axis_lines:
        axis |= {"line": {"none": True}}
    chart.set_x_axis({**axis, "name": x_name})
    chart.set_y_axis({**axis, "name": y_name})
    legend(chart)
    return chart


def line(chart: Any, name: str, x: str, y: str, colour: str, *, dashed: bool = False) -> None:
    """Add a line through the ranges x and y."""
    style = {"color": colour, "width": 1.0 if dashed else 1.75, "dash_type": "dash" if dashed else "solid"}
    chart.add_series({"name": name, "categories": f"={x}", "values": f"={y}", "line": style})


def points(chart: Any, name: str, x: str, y: str, colour: str, shape: str = "circle") -> None:
    """Add markers at the ranges x and y."""
    marker = {"type": shape, "size": 6, "fill": {"color": colour}, "border": {"color": colour}}
    chart.add_series(
        {"name": name, "categories": f"={x}", "values": f"={y}", "line": {"none": True}, "marker": marker}
    )
