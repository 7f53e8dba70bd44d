"""Builds the quick-check template: a building's first estimate, then a test series, a wall and a curve."""

from collections.abc import Mapping, Sequence

from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fields import Field
from clt_xl.inputs.quick import CURVE_INPUTS, TEST_INPUTS, WALL_INPUTS
from clt_xl.inputs.sets import MOST_LISTED, InputSet
from clt_xl.inputs.sketch import SKETCH_INPUTS
from clt_xl.workbooks import checks, look, readings
from clt_xl.workbooks.quick import estimate_page
from clt_xl.workbooks.quick.inputs import EXAMPLE, EXAMPLE_LISTS, FORMAT, LENGTH_CHECKS, MARKER, SETS
from clt_xl.workbooks.sheets import PROJECT, Column, Sheet, Template

_WIDTHS = (25, 10, 6, 1.5, 25, 10, 7, 1.5, 8.5, 8.5)
_INPUTS, _RESULTS, _LISTS = 0, 4, 8
_LIST_ROWS = 20

_CHECK_COLUMNS = (
    Column(Field("Check"), 25, align="left"),
    Column(Field("Utilisation"), 10, digits=2, utilisation=True),
    Column(Field("Result")),
)

_WALL_CHECKS = {
    "Rocking": "=Wall_M_Ed/Wall_M_Rd",
    "Hierarchy: joints yield first": '=IF(Wall_panels=1,"",Wall_F_min/Wall_F_Rd_h)',
}

Result = tuple[str, str, str, str, int | None]
"""Defined name, label, formula, unit and decimals."""


def _if_sound(inputs: InputSet, formula: str, otherwise: str = '""') -> str:
    return f"=IF({inputs.name}_sound=1,{formula[1:]},{otherwise})"


def _section(sheet: Sheet, title: str, inputs: InputSet, results: Sequence[Result]) -> int:
    """Inputs on the left and results on the right. Returns the row under the results."""
    sheet.heading(title)
    sheet.tall(sheet.row - 2, 1)  # The lists on the right run past the gap above a heading.
    top = sheet.row
    for row, (name, field) in enumerate(inputs.cells.items(), start=top):
        sheet.put(row, _INPUTS, field.label)
        sheet.entry(row, _INPUTS + 1, name, field, EXAMPLE.get(name))
        sheet.put(row, _INPUTS + 2, field.unit, look.UNIT)
    for row, (name, label, formula, unit, digits) in enumerate(results, start=top):
        sheet.put(row, _RESULTS, label)
        sheet.result(row, _RESULTS + 1, name, _if_sound(inputs, formula), digits)
        sheet.put(row, _RESULTS + 2, unit, look.UNIT)
    sheet.row = top + max(len(inputs.cells), len(results))
    return top + len(results)


def _reason(sheet: Sheet, inputs: InputSet, source: str) -> None:
    """A line that gives the formula `source`, or the reason why the part has no result."""
    formula = _if_sound(inputs, source, f'"NO RESULT. "&{inputs.name}_fault')
    sheet.define(f"{inputs.name}_status", sheet.row, 0)
    sheet.put(sheet.row, 0, formula, look.NOTE, to=sheet.last)
    sheet.colour_verdicts(sheet.row, 0)
    sheet.tall(sheet.row, 2)
    sheet.row += 1


def _lists(sheet: Sheet, top: int, left: int, fields: Mapping[str, Field]) -> None:
    for column, (name, field) in enumerate(fields.items(), start=left):
        values = EXAMPLE_LISTS[name]
        sheet.put(top, column, field.header, look.TABLE_HEAD)
        for place in range(_LIST_ROWS):
            sheet.put(top + 1 + place, column, values[place] if place < len(values) else None, look.INPUT)
        sheet.validate(top + 1, column, field, _LIST_ROWS)
        sheet.define(name, top + 1, column, _LIST_ROWS)


def _title_block(sheet: Sheet) -> None:
    """With one sheet only, the project is typed straight into the block."""
    sheet.put(0, 0, "Quick check", look.TITLE, to=sheet.last)
    sheet.tall(0, 1.7)
    lines = (("name", "number"), ("office", "date"), ("engineer", "checker"))
    boxes = ((0, 1, _RESULTS), (_RESULTS + 1, _LISTS - 1, sheet.last))
    for row, keys in enumerate(lines, start=1):
        for key, (label, first, last) in zip(keys, boxes, strict=True):
            name = f"Project_{key}"
            sheet.put(row, label, PROJECT[name].label, look.BOX, to=first - 1)
            sheet.entry(row, first, name, PROJECT[name], None, to=last)
    remark = '" Page 1 is an estimate, without wind. The wall of part 2 is not checked in sliding."'
    verdict = checks.verdict(readings.SOUND, readings.FAULT, False, remark)
    sheet.put(4, 0, verdict, look.STATUS, to=sheet.last)
    sheet.define("Verdict", 4, 0)
    sheet.tall(4, 2)
    sheet.colour_verdicts(4, 0)
    sheet.row = 5


def _checks(sheet: Sheet) -> None:
    sheet.heading("The checks of both pages, on which the verdict rests")
    ratios = {name: (WALL_INPUTS, ratio) for name, ratio in _WALL_CHECKS.items()}
    for axis, name in LENGTH_CHECKS.items():
        ratios[name] = SKETCH_INPUTS, "=" + estimate_page.call(f"utilisation_{axis}")
    rows: list[list[Cell]] = [
        [name, _if_sound(*ratio, "NA()"), checks.result_formula(f"B{row}")]
        for row, (name, ratio) in enumerate(ratios.items(), start=sheet.row + 2)
    ]
    first = sheet.table(checks.TABLE, rows)
    sheet.colour_verdicts(first, 2, len(rows))
    words = (
        "Rocking and the hierarchy are those of the wall in part 2, on the next page. The other two are the "
        "length needed over the length given."
    )
    sheet.cells.merge_range(first, _RESULTS, first + 2, sheet.last, words, sheet.template.format(look.NOTE))


def _tests(sheet: Sheet) -> None:
    options = "Tests_method,Tests_min_sd"
    results: list[Result] = [
        ("Tests_F_05", "Characteristic strength F_05", f"=CLT_FK(Tests_values,0.05,{options})", "kN", 2),
        ("Tests_F_95", "Upper strength F_95", f"=CLT_FK(Tests_values,0.95,{options})", "kN", 2),
        (
            "Tests_overstrength",
            "Overstrength F_95 / F_Rk",
            f"=CLT_OVERSTRENGTH(Tests_values,Tests_F_Rk,{options})",
            "",
            2,
        ),
        ("Tests_k_s", "Sample size factor k_s", "=CLT_KS(COUNT(Tests_values),Tests_method)", "", 3),
    ]
    end = _section(sheet, "1  Test results in the list on the right", TEST_INPUTS, results)
    _lists(sheet, end - len(results), _LISTS + 1, TEST_INPUTS.lists)
    too_high = "Tests_F_95/Tests_overstrength>1.01*Tests_F_05"  # The margin is for a rounded F_Rk.
    warning = "WARNING. F_Rk is above the F_05 of these tests, which therefore do not support it."
    _reason(sheet, TEST_INPUTS, f'=IF({too_high},"{warning}","Lognormal, after EN 14358:2016.")')


def _wall(sheet: Sheet) -> None:
    strength = "=CLT_FRD({},Wall_k_deg,Wall_k_mod,Wall_gamma_M)".format
    wall = "Wall_F_Rd_h,Wall_F_Rd_c,Wall_panels,Wall_fasteners,Wall_w,Wall_b"
    least = "CLT_HOLDDOWN_MIN(Wall_F_Rd_c,Wall_K_anc,Wall_K_con,Wall_fasteners,Wall_w,Wall_b,Wall_gamma_Rd)"
    results: list[Result] = [
        ("Wall_F_Rd_h", "F_Rd, hold-downs at an end", strength("Wall_F_Rk_h"), "kN", 2),
        ("Wall_F_Rd_c", "F_Rd, one fastener", f"=IF(Wall_panels=1,0,{strength('Wall_F_Rk_c')[1:]})", "kN", 2),
        ("Wall_M_Rd_coupled", "M_Rd if each panel rocks", f"=CLT_MRD_ROCK({wall})", "kNm", 1),
        ("Wall_M_Rd", "M_Rd, weakest mechanism", f"=CLT_MRD_LEAST({wall})", "kNm", 1),
        ("Wall_F_min", "Hierarchy rule: least F_Rd", f'=IF(Wall_panels=1,"",{least})', "kN", 2),
    ]
    end = _section(sheet, "2  A wall", WALL_INPUTS, results)
    hierarchy = (
        "The hierarchy rule makes the joints yield before the hold-downs do. It is not the strength that the "
        "hold-downs need for M_Ed: the check of rocking tells that."
    )
    sheet.cells.merge_range(end, _RESULTS, end + 2, _RESULTS + 2, hierarchy, sheet.template.format(look.NOTE))
    for row, name in enumerate(_WALL_CHECKS, start=end + 4):
        sheet.put(row, _RESULTS, name, {"bold": True})
        sheet.result(row, _RESULTS + 1, "", _if_sound(WALL_INPUTS, _WALL_CHECKS[name]))
        sheet.colour_utilisations(row, _RESULTS + 1)
    source = (
        "prEN 1998-1-2:2020, a draft, as in Rinaldi (2021), Eqs. 2.2, 2.7 and 2.8. Sliding is not checked."
    )
    _reason(sheet, WALL_INPUTS, f'="{source}"')


def _drawn_curve(sheet: Sheet) -> list[str]:
    """The ranges of the curve's points, the last repeated: a chart takes no text among its numbers."""
    sheet.heading("Points of the chart")
    for column, name in enumerate(CURVE_INPUTS.lists, start=1):
        for place in range(MOST_LISTED):
            point = f"=INDEX({name},MIN({place + 1},COUNT({name})))"
            sheet.result(sheet.row + place, column, "", _if_sound(CURVE_INPUTS, point, "0"), None)
    return [sheet.span(sheet.row, column, MOST_LISTED) for column in (1, 2)]


def _curve(sheet: Sheet, d: str, V: str) -> None:
    item = (
        '=CLT_Q_COMPONENTS(Curve_d,Curve_V,Curve_d_Y,Curve_d_SD,Curve_V_d,Curve_m_star,Curve_T_C,"{}")'.format
    )
    labels = {
        "qS": "Design overstrength qS",
        "qR": "Redistribution qR",
        "qD": "Dissipation qD",
        "q15": "q15 = 1.5 qR qD",
        "q": "q = qS qR qD",
    }
    results: list[Result] = [(f"Curve_{key}", label, item(key), "", 2) for key, label in labels.items()]
    end = _section(sheet, "3  A capacity curve, up to NC, in the list on the right", CURVE_INPUTS, results)
    top = end - len(results) - 1
    _lists(sheet, top, _LISTS, CURVE_INPUTS.lists)
    source, warning = "Rinaldi (2021), Eqs. 5.2 to 5.9. Compare q15 with a tabulated q.", item("warning")[1:]
    _reason(sheet, CURVE_INPUTS, f'=IF({warning}="none","{source}","WARNING. "&{warning})')
    fit = top + _LIST_ROWS + 1
    sheet.put(fit, _LISTS, "Bilinear, up to SD", look.TABLE_HEAD, to=_LISTS + 1)
    start = (
        "IF(N(INDEX(Curve_V,1))=0,N(INDEX(Curve_d,1)),0)"  # The fit starts where gravity leaves the curve.
    )
    for row, pair in enumerate(
        ((f"={start}", "=0"), (f"{item('d_y')}+{start}", item("V_y")), ("=Curve_d_SD", item("V_SD"))), fit + 1
    ):
        for place, formula in enumerate(pair):
            sheet.result(row, _LISTS + place, "", _if_sound(CURVE_INPUTS, formula, "0"), 1)
    chart = look.xy_chart(sheet.template.workbook, "Capacity curve", "Displacement (mm)", "Base shear (kN)")
    look.line(chart, "Curve", d, V, look.SERIES[0])
    d, V = (sheet.span(fit + 1, _LISTS + place, 3) for place in (0, 1))
    look.line(chart, "Bilinear", d, V, look.SERIES[1], dashed=True)
    sheet.chart(chart, sheet.row, 0, sheet.last, fit + 4 - sheet.row)


def build() -> bytes:
    """The workbook, not yet calculated."""
    template = Template("Quick check", {checks.TABLE: _CHECK_COLUMNS})
    readings.use_readings(template, SETS)
    sheet = Sheet(template, "Quick", _WIDTHS, landscape=False)
    hidden = readings.readings_sheet(template, SETS, MARKER, FORMAT)
    hidden.cells.hide()
    _title_block(sheet)
    estimate_page.gather(hidden)
    estimate_page.estimate_page(sheet)
    _checks(sheet)
    sheet.cells.set_h_pagebreaks([sheet.row])
    sheet.last = _RESULTS + 2
    _tests(sheet)
    _wall(sheet)
    _curve(sheet, *_drawn_curve(hidden))
    readings.show_faults(template, SETS)
    return template.to_bytes()
