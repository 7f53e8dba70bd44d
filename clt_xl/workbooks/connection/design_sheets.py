"""The sheets of the design: the summary, the checks and the row for a building."""

from clt_xl.codes.check import NOT_CHECKED
from clt_xl.connections.catalogue import ASSUMED, CHARACTERISTIC, MEAN, SAWS, SCREW, TRILINEAR
from clt_xl.inputs.building.fields import CONNECTOR_FIELDS
from clt_xl.inputs.connection import BRITTLE, FASTENER, FIELDS
from clt_xl.inputs.fields import YES
from clt_xl.inputs.joint import LABELS
from clt_xl.inputs.specimens import CURVE_KEYS
from clt_xl.workbooks import checks, form, look, readings
from clt_xl.workbooks.connection import example, parts, schema
from clt_xl.workbooks.connection.laboratory_sheets import of_specimens
from clt_xl.workbooks.connection.parts import shown_if, why
from clt_xl.workbooks.sheets import Sheet, Template

_STATUS = "=Verdict"
_SOUND = "Connection_sound"
_BRITTLE_ROWS = 6

_rule = 'CLT_RULES(Code_class,Code_edition,"{}")'.format
_tested = ("CLT_TRILINEAR(" + ",".join(f"Mean_{key}" for key in CURVE_KEYS) + ',{},1,1,"{}")').format
_analytical = (
    'CLT_TRILINEAR_ANALYTICAL(Used_F_Rk,Used_K_ser,Analytical_mu,Used_k_deg,{},Used_k_mean,Used_k_y,1,1,"{}")'
).format
_WHY_THE_ROW_DIFFERS = (
    '"The row holds the curve without k_mod. A pushover multiplies its forces by k_mod, and linear analysis '
    'takes its F_y / d_y. "&IF(Curve_by_fastener,"That is K_ser itself. Annex L keeps K_ser as k_mod raises '
    'the forces, so its slips are k_mod times those of the row.","The K_ser of Annex L includes k_mod, and '
    'so is k_mod times that stiffness.")'
)


def _curve(item: str, k_mod: str = "Code_k_mod") -> str:
    return f"IF(Curve_by_fastener,{_analytical(k_mod, item)},{_tested(k_mod, item)})"


def _in_row(key: str) -> str:
    """A building multiplies the forces by its own k_mod, and drops the peak where d_u comes before it."""
    return f"IF(Curve_by_fastener,{_analytical(1, key)},Mean_{key})"


def _first_of(cases: list[tuple[str, str]], otherwise: str) -> str:
    """The formula, without its "=", of the text that belongs to the first test that holds."""
    return "".join(f"IF({test},{text}," for test, text in cases) + otherwise + ")" * len(cases)


def _verdict() -> str:
    highest = "MAX(Checks[Utilisation])"
    check = checks.GOVERNING.format("Check")
    passes = f"{highest}<={look.PASS_LIMIT}"
    governing = f'"Governing check: "&{check}&", "&{checks.reading(highest, checks.UNMET)}&"."'
    return "=" + _first_of(
        [
            (f"NOT({_SOUND})", '"NO RESULT. "&Connection_fault'),
            ("ISERROR(Row_check)", f'"NO RESULT. A building would refuse the row. "&{why("Row_check")}'),
            (f"ISERROR({highest})", f'"NO RESULT. A check shows an error. "&{why("Checks[Utilisation]")}'),
            (f"NOT({passes})", f'"FAIL. "&{governing}'),
            (checks.SAYS_FAIL, checks.UNMEASURED_FAIL),
            (
                "Uses_example",
                '"WARNING. The specimens are synthetic, and not for design. Import your tests."',
            ),
            (
                "COUNT(Checks[Utilisation])=0",
                '"NOT CHECKED. The values are ready; no check applies."',
            ),
        ],
        f'"PASS. "&{governing}&IF(Curve_by_fastener," The ductility is assumed.","")'
        '&IF(COUNT(Brittle_strengths)=0," No brittle mode is checked.","")',
    )


def _curve_chart(sheet: Sheet, top: int) -> None:
    """The chart of the curve, beside its lines. Its points are the first rows of the Workings sheet."""
    chart = look.xy_chart(sheet.template.workbook, "Mean curve, with k_mod", "Slip (mm)", "Force (kN)")
    look.line(chart, "Annex L", "Workings!$B$7:$B$10", "Workings!$C$7:$C$10", look.SERIES[0])
    look.line(chart, "F_Rd", "Workings!$B$11:$B$12", "Workings!$C$11:$C$12", look.SERIES[1], dashed=True)
    sheet.chart(chart, top, form.NOTE, form.NOTE, sheet.row - top)


def summary_sheet(template: Template) -> None:
    """The connector, the code, and the values for design."""
    sheet = template.sheet("Summary", "Connection: design values", form.WIDTHS, status=_verdict())
    sheet.define("Verdict", 3, 0)
    sheet.tall(3, 3)
    sheet.note(
        "Yellow cells are inputs. With tests: press Import tests, then Fit hysteresis. Without: fill in the "
        "Fastener sheet. Then enter the brittle modes on Checks, and copy the line on Row into a building."
    )
    form.project_inputs(sheet, example.INPUTS, form.ENTRY, form.UNIT)
    lines = form.Form(sheet, FIELDS, example.INPUTS)
    sheet.heading("Connector")
    lines.entry(*(name for name in FIELDS if name.startswith("Connector_")))
    sheet.heading("Code", form.HEADS)
    lines.entry("Code_edition", "Code_class", "Code_k_mod")
    for factor in ("gamma_M", "k_deg", "gamma_Rd"):
        lines.override(f"Code_{factor}", f"Used_{factor}", f'IFERROR({_rule(factor)},"")')

    sheet.heading("Strength")
    parts_of = 'CLT_OVERSTRENGTH_PARTS(Series_F_05,Series_F_95,Used_F_Rk,1,"gamma_Rd")'
    for name, label, formula, unit, note in (
        ("Design_F_Rk", "Characteristic strength F_Rk", "Used_F_Rk", "kN", "Never a test mean."),
        ("Design_F_Rd", "Design strength F_Rd", "Used_F_Rd", "kN", "k_deg k_mod F_Rk / gamma_M."),
        (
            "Design_overstrength",
            "Overstrength F_95 / F_Rk",
            f'IF(AND(Uses_tests,ISNUMBER(Series_F_95)),{parts_of},"no tests")',
            "",
            "Amber if it is above gamma_Rd: consider raising that.",
        ),
    ):
        lines.result(name, label, shown_if(_SOUND, formula), unit, note)
    above = "IF(ISNUMBER({}),AND(Dissipates,{}>Used_gamma_Rd),FALSE)"
    sheet.colour(sheet.row - 1, form.USED, 1, 1, above, look.WARNED)

    sheet.heading("Mean curve, draft Annex L")
    top = sheet.row
    for item, label, unit in (
        ("F_y", "Yield force F_y", "kN"),
        ("F_max", "Peak force F_max", "kN"),
        ("F_u", "Ultimate force F_u", "kN"),
        ("K_ser", "Slip modulus K_ser", "kN/mm"),
        ("d_y", "Yield slip, Y", "mm"),
        ("d_max", "Slip at the peak", "mm"),
        ("d_SD", "Significant damage, SD", "mm"),
        ("d_u", "Ultimate slip, NC", "mm"),
        ("mu", "Ductility d_u / d_y", ""),
    ):
        lines.result(f"Design_{item}", label, shown_if(_SOUND, _curve(item)), unit)
    earned = 'IF(Ductility_shown,CLT_DUCTILITY_CLASS(Design_mu,Connector_type,Code_edition),"not shown")'
    lines.result("Design_class", "Class that the tests earn", shown_if(_SOUND, earned))
    sheet.row += 5
    _curve_chart(sheet, top)
    sheet.heading("In a building")
    for name, label, formula, unit in (
        ("Row_d_y", "Yield slip in the row", _in_row("d_y"), "mm"),
        ("Row_K", "Stiffness in linear analysis", f"{_in_row('F_y')}/Row_d_y", "kN/mm"),
    ):
        lines.result(name, label, shown_if(_SOUND, formula), unit)
    sheet.put(sheet.row, 0, f"={_WHY_THE_ROW_DIFFERS}", look.NOTE, to=sheet.last)
    sheet.define("Row_note", sheet.row, 0)
    sheet.tall(sheet.row, 2)
    sheet.cells.fit_to_pages(1, 1)


def _checks() -> list[checks.CheckRow]:
    tests = "AND(Dissipates,NOT(Curve_by_fastener))"
    hierarchy = 'CLT_HIERARCHY(Used_F_Rd,MIN(Brittle_strengths),Used_gamma_Rd,Used_k_deg,"required")'
    weakest = 'INDEX(Brittle_names,MATCH(MIN(Brittle_strengths),Brittle_strengths,0))&""'
    return [
        checks.CheckRow(
            "Ductility",
            'IF(Curve_by_fastener,"assumed","mean curve")',
            "Least_mu",
            "Design_mu",
            "",
            "The least ductility of the class: Rinaldi (2021), Table 3.2; Follesa et al. (2018), Table 3.",
            applies="AND(Dissipates,ISNUMBER(Least_mu))",
        ),
        checks.CheckRow(
            "Specimens that lack three cycles",
            '"Specimens"',
            "Series_n",
            "Series_proven",
            "",
            "Every specimen must show its ultimate slip within the limits on strength impairment and k_deg.",
            applies=f"AND({tests},Series_proven<Series_n)",
            otherwise="none",
            utilisation="2-Series_proven/Series_n",
        ),
        checks.CheckRow(
            "Plastic hinge in the fastener",
            '"mode "&Joint_mode',
            "1",
            "Joint_hinges",
            "",
            "A mode that only crushes the timber may not dissipate: Follesa et al. (2018).",
            applies="AND(Dissipates,Uses_fastener)",
            utilisation=f'IF(Joint_dissipative="{YES}",1/MAX(Joint_hinges,1),2)',
        ),
        checks.CheckRow(
            "Brittle modes stay elastic",
            weakest,
            hierarchy,
            "MIN(Brittle_strengths)",
            "kN",
            "gamma_Rd / k_deg * F_Rd must not exceed the weakest brittle mode: Rinaldi (2021), Eq. 2.4.",
            applies="AND(Dissipates,COUNT(Brittle_strengths)>0)",
            otherwise=NOT_CHECKED,
        ),
    ]


def checks_sheet(template: Template) -> None:
    """The strengths of the brittle modes, and the checks of a dissipative connection."""
    widths = [column.width for column in schema.TABLES[checks.TABLE]]
    sheet = template.sheet("Checks", "Checks of the connection", widths, landscape=True, status=_STATUS)
    sheet.heading("Brittle modes", {2: "F_Rd (kN)"})
    sheet.define("Brittle_names", sheet.row, 0, _BRITTLE_ROWS)
    sheet.define("Brittle_strengths", sheet.row, 2, _BRITTLE_ROWS)
    sheet.validate(sheet.row, 2, BRITTLE["Brittle_strengths"], _BRITTLE_ROWS)
    for _ in range(_BRITTLE_ROWS):
        sheet.put(sheet.row, 0, None, look.INPUT, look.AS_TEXT, parts.LEFT, to=1)
        sheet.put(sheet.row, 2, None, look.INPUT)
        sheet.row += 1
    sheet.note(
        "Name each, with its design strength from your own calculation or the maker's assessment: the steel "
        "plate, the anchor, and the timber in splitting, block shear and tension."
    )
    sheet.heading("Checks")
    first = checks.place_checks(sheet, _checks(), _SOUND)
    for row in range(first, sheet.row):
        sheet.tall(row, 3)


def _row_formulas() -> dict[str, str]:
    count = '"Tests: n = "&Series_n&", the first "&Series_first&". "'
    source = (
        f'IF(Uses_tests,{count},"")&"F_Rk: "&IF(Strength_by_fastener,"EN 1995-1-1, mode "&Joint_mode,'
        '"5 % fractile")&". Curve: "&IF(Curve_by_fastener,"analytical, ductility assumed",IF(Ductility_shown,'
        '"mean","mean, strength loss in cycles not shown"))&"; "&Code_edition&"."'
    )
    return {
        "name": "TRIM(Connector_name)",
        "type": "Connector_type",
        "action": "Connector_action",
        "F_Rk": "Used_F_Rk",
        "F_Rk_basis": f'IF(AND(Uses_example,NOT(Strength_by_fastener)),"{ASSUMED}","{CHARACTERISTIC}")',
        **{key: _in_row(key) for key in CURVE_KEYS},
        "curve_basis": f'IF(AND(Ductility_shown,NOT(Uses_example)),"{MEAN}","{ASSUMED}")',
        "backbone": f'IF(Uses_SAWS,"{SAWS}","{TRILINEAR}")',
        **{
            key: f'IF(Uses_SAWS,INDEX(Envelope_parameters,{place}),"")'
            for place, key in enumerate(schema.ENVELOPE_PARAMETERS, start=1)
        },
        "source": source,
    }


def row_sheet(template: Template) -> None:
    """The connector in the columns of a building's Connectors table."""
    wide = {"name": 15, "type": 9, "F_Rk_basis": 12, "curve_basis": 8.5, "backbone": 9, "source": 32}
    widths = [wide.get(key, 8 if key.startswith("K") else 6.5) for key in CONNECTOR_FIELDS]
    sheet = template.sheet("Row", "Row for a building", widths, landscape=True, status=_STATUS)
    sheet.note(
        "In the building workbook, insert a row inside the Connectors table: in LibreOffice a row pasted "
        "under the table stays outside it. Choose Connector_row in the Name Box here, copy it, and paste it "
        "there as values. A bracket needs one row for shear and one for tension, under the same name. The "
        "row is blank while there is no result."
    )
    sheet.put(sheet.row, 0, "=Row_note", look.NOTE, to=sheet.last)
    for row in (sheet.row - 1, sheet.row):
        sheet.tall(row, 2)
    sheet.row += 1
    formulas, top = _row_formulas(), sheet.row + 1
    for column, (key, field) in enumerate(CONNECTOR_FIELDS.items()):
        sheet.put(top, column, field.header, look.TABLE_HEAD)
        style = look.LABEL if field.kind == "text" else look.decimals(3 if key[0] == "r" else 2)
        sheet.put(
            top + 1, column, shown_if(_SOUND, formulas[key]) if key in formulas else None, look.CELL, style
        )
    sheet.tall(top + 1, 5)
    sheet.define("Connector_row", top + 1, 0, columns=len(widths))
    sheet.define("Connector_table", top, 0, 2, len(widths))


def _fault() -> str:
    """Why there are no design values; "none" if there are."""
    series = 'MID(Series_status,FIND(". ",Series_status)+2,300)'
    unedited = "Envelope_fingerprint=Series_fingerprint"
    return "=" + _first_of(
        [
            (f"{readings.SOUND}=0", readings.FAULT),
            ('AND(Uses_tests,LEFT(Series_status,7)<>"CURRENT")', f'"Specimens: "&{series}'),
            ("AND(NOT(Strength_by_fastener),Series_n<3)", '"F_Rk from tests needs three or more specimens."'),
            ("ISERROR(Used_F_Rk)", why("Series_F_05")),
            ("ISERROR(Used_F_Rd)", why("Used_F_Rd")),
            ("ISERROR(Used_mu)", why("Used_mu")),
            (
                f"AND(Uses_SAWS,NOT(AND(NOT(Curve_by_fastener),{unedited},COUNT(Envelope_parameters)=5)))",
                '"A SAWS backbone needs the curve from tests, with the specimens as they were imported."',
            ),
        ],
        '"none"',
    )


def readings_sheet(template: Template) -> None:
    """The inputs as they are read, and the range of the joint, named Fastener_joint."""
    sheet = readings.readings_sheet(template, schema.SETS, schema.MARKER, schema.FORMAT)
    readings.gathered(sheet, "Fastener_joint", {label: name for name, label in LABELS.items()})


def workings_sheet(template: Template) -> None:
    """Switches and intermediate values."""
    sheet = template.sheet("Workings", "Workings", (44, 18, 12, 30), status=_STATUS)
    sheet.heading("Points of the chart", {1: "Slip (mm)", 2: "Force (kN)"})
    corners = (
        ("Origin", "0", "0"),
        *((key, f"Design_d_{key}", f"Design_F_{key}") for key in ("y", "max", "u")),
    )
    for label, *point in (*corners, ("F_Rd", "0", "Design_F_Rd"), ("F_Rd", "Design_d_u", "Design_F_Rd")):
        sheet.put(sheet.row, 0, {"y": "Yield", "max": "Peak", "u": "Ultimate"}.get(label, label))
        for column, value in enumerate(point, start=1):
            sheet.result(sheet.row, column, "", f"=IF({_SOUND},{value},0)")
        sheet.row += 1
    is_fastener = f'Connector_{{}}="{FASTENER}"'.format
    synthetic = f'SUMPRODUCT(--(LEFT(Specimens[Specimen],{len(example.PREFIX)})="{example.PREFIX}"))>0'
    least = f'IF(Connector_type="{SCREW}",{_rule("mu_joint")},{_rule("mu_anchor")})'
    has_curve = "IF(Curve_by_fastener,ISNUMBER(Used_K_ser),ISNUMBER(Mean_d_u))"
    sheet.heading("Switches and values")
    for name, label, formula in (
        ("Strength_by_fastener", "F_Rk comes from the fastener", is_fastener("strength")),
        ("Curve_by_fastener", "The curve comes from the fastener", is_fastener("curve")),
        ("Uses_tests", "The tests are used", "NOT(AND(Strength_by_fastener,Curve_by_fastener))"),
        ("Uses_fastener", "The fastener is used", "OR(Strength_by_fastener,Curve_by_fastener)"),
        ("Uses_example", "Synthetic specimens are used", f"AND(Uses_tests,{synthetic})"),
        ("Uses_SAWS", "The backbone is SAWS", f'Connector_backbone="{SAWS}"'),
        ("Class_dissipates", "The class is dissipative", f"IF({readings.SOUND}=1,{_rule('dissipative')},0)"),
        ("Dissipates", "The checks apply", "IFERROR(Class_dissipates=1,FALSE)"),
        ("Series_proven", "Specimens with three cycles", of_specimens(template, "proven", "0")),
        ("Series_first", "The first specimen", of_specimens(template, "first")),
        ("Series_fingerprint", "Fingerprint of the specimens", of_specimens(template, "fingerprint")),
        ("Ductility_shown", "Tests show the ductility", "AND(NOT(Curve_by_fastener),Series_proven=Series_n)"),
        ("Least_mu", "Least ductility of the class", f'IFERROR({least},"none")'),
        ("Used_F_Rk", "F_Rk (kN)", "IF(Strength_by_fastener,Fastener_F_Rk,Series_F_05)"),
        (
            "Used_F_Rd",
            "F_Rd (kN)",
            'IF(ISNUMBER(Used_F_Rk),CLT_FRD(Used_F_Rk,Used_k_deg,Code_k_mod,Used_gamma_M),"")',
        ),
        ("Used_mu", "Ductility", f'IF(AND(ISNUMBER(Used_F_Rk),{has_curve}),{_curve("mu")},"")'),
        (_SOUND, "There are design values", 'Connection_fault="none"'),
        (
            "Row_check",
            "F_Rk as a building reads it (kN)",
            f'IF({_SOUND},CLT_CONNECTOR(Connector_name,Connector_action,Connector_table,"F_Rk"),"")',
        ),
    ):
        sheet.put(sheet.row, 0, label)
        sheet.result(sheet.row, 1, name, f"={formula}", 2 if name.startswith(("Used", "Row")) else None)
        sheet.row += 1
    sheet.put(sheet.row, 0, "Fault in the inputs")
    sheet.put(sheet.row, 1, _fault(), look.NOTE, to=sheet.last)
    sheet.define("Connection_fault", sheet.row, 1)
    sheet.tall(sheet.row, 3)
