"""The first sheet: the project, the verdict and the figures that a meeting asks for."""

from clt_xl.assessment import force_check
from clt_xl.building.checks import CHECKS
from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.cells import Cell
from clt_xl.results.tables import ADVICE, CHECK_HEADS, CONDITION
from clt_xl.workbooks import checks, form, look
from clt_xl.workbooks.building import calculated, example, faults
from clt_xl.workbooks.building.calculated import figure, of_check
from clt_xl.workbooks.building.results import CURRENT, NO_Q
from clt_xl.workbooks.faults import listing
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template

_HIGHEST = "Governing_utilisation"


_OF_OURS = f"MAX({calculated.column_of('Checks', 'Utilisation')})"


def _governing(head: str, of_own: str = "") -> str:
    """From the add-in's own list, unless the table, with an office's own rows, has worse."""
    cells, used = (calculated.column_of("Checks", one) for one in (head, "Utilisation"))
    ours = f"INDEX({cells},MATCH({_HIGHEST},{used},0))"
    return f"IF({_HIGHEST}>{_OF_OURS},{of_own or checks.GOVERNING.format(head)},{ours})"


_IS_CONDITION = f"{_governing(CONDITION, '0')}=1"


def _line(
    sheet: Sheet, label: str, formula: str, name: str = "", lines: int = 1, style: look.Style | None = None
) -> None:
    sheet.put(sheet.row, 0, label)
    sheet.put(sheet.row, 1, formula, look.LABEL, {"align": "left"}, style or {}, to=sheet.last)
    sheet.tall(sheet.row, lines)
    if name:
        sheet.define(name, sheet.row, 1)
    sheet.row += 1


def _what_governs(sheet: Sheet) -> None:
    sheet.heading("What governs")
    _line(sheet, "Governing check", f'=IFERROR({_governing("Check")},"")', "Governing_check")
    _line(sheet, "Where", f'=IFERROR({_governing("Where")}&"","")')
    sheet.colour_utilisations(sheet.row, 1)
    sheet.colour(sheet.row, 1, 1, 1, "ISERROR({})", look.UNUSED)
    _line(sheet, "Its utilisation", f"=MAX(Checks[Utilisation],{_OF_OURS})", _HIGHEST, style=look.UTILISATION)
    own = '"It is a check of your own, or a cell of Checks has been typed over: see its row there."'
    advice = (
        f'=IF(Sheets_sound=1,IFERROR({_governing(ADVICE, own)},""),"First mend the faults in the input.")'
    )
    _line(sheet, "What would mend it", advice, "Governing_remedy", lines=3, style={"bold": True})


def _design(sheet: Sheet) -> None:
    lines = {
        "Edition and class": "edition",
        "Behaviour factor q": "q",
        "Site": "site",
        "Building": "building",
        "Analysis": "analysis",
        **{f"Base shear in {axis}": f"shear_{axis}" for axis in DIRECTIONS},
        "Wind": "wind",
    }
    sheet.heading("Design")
    sheet.colour_verdicts(sheet.row, 1, len(lines))
    for label, key in lines.items():
        _line(sheet, label, figure(f"Summary_{key}"), lines={"q": 3, "wind": 2}.get(key, 1))
    sheet.colour_verdicts(sheet.row, 1, 2)
    _line(sheet, "Protected parts", figure("Summary_protected"))
    # A call of its own, since a text in a block is cut at 255 characters.
    cautions = '=IF(Inputs_sound,CLT_BUILDING_FACTS(Inputs_model,"warning"),"")'
    _line(sheet, "Cautions", cautions, "Cautions", lines=5)


def _pushover(sheet: Sheet) -> None:
    sheet.heading("Pushover")
    sheet.colour_verdicts(sheet.row, 1, 7)
    _line(sheet, "Results", "=Results_status")
    current = f'=IF({CURRENT},{{}},"")'.format
    least = "MIN(Results_q15)"
    comparison = (
        f'IF({least}<Used_q,"WARNING: ","")&FIXED({least},2)&" to "&FIXED(MAX(Results_q15),2)&", beside the '
        'design q of "&FIXED(Used_q,2)&", which it does not replace"'
    )
    _line(sheet, "Computed q15", current(f'IF(COUNT(Results_q15)=0,"{NO_Q}",{comparison})'))
    for axis in "XY":
        _line(sheet, f"Target in {axis}", f"=Target_verdict_{axis}", lines=2)
    _line(sheet, "Protected parts, pushed", "=Target_verdict_protected")
    _line(sheet, "Foundation, pushed", "=Target_verdict_foundation")
    _line(
        sheet,
        "Warnings",
        current(
            'IF(Results_warnings&Target_warnings="","none","WARNING: read the notes on Pushover and Target")'
        ),
    )


def summary_sheet(template: Template) -> None:
    """Add the sheet. Its status line, `Verdict`, is repeated on the others."""
    pushed = f'IF({CURRENT},Results_omitted&"",Target_omission)'
    omitted = f'Not_checked&IF(OR(Not_checked="",{pushed}=""),"","; ")&{pushed}'
    remark = (
        'IF(Governing_action="",""," "&Governing_action)&'
        f'IF(Not_checked&{pushed}="",""," Not checked: "&{omitted}&".")'
        '&IF(LEN(Cautions)>4," See the cautions on the Summary.","")'
    )
    verdict = checks.verdict(
        "Sheets_sound=1",
        faults.IN_BAND,
        remark=remark,
        highest=_HIGHEST,
        governing=_governing,
        is_condition=_IS_CONDITION,
    )
    sheet = template.sheet("Summary", "Seismic design of a CLT building", [21, 20, 25, 30], status=verdict)
    sheet.define("Verdict", 3, 0)
    sheet.tall(3, 5)
    _what_governs(sheet)
    form.project_inputs(sheet, example.SETTINGS, 1, 2)
    _design(sheet)
    _pushover(sheet)
    sheet.chart(
        look.utilisation_chart(template.workbook, *calculated.ranking_ranges()), sheet.row, 0, sheet.last, 14
    )
    sheet.heading("How to use it, and what it leaves to you")
    for text in (
        "Fill in the yellow cells, from Site to Analysis. Walls, Plan and Checks follow at once. Size "
        "connectors settles the counts, and Run pushover fills the last two sheets.",
        "Floors are taken as rigid. Openings in floors, lintels and the foundation itself are not checked. "
        "The 2018 and 2020 rules are drafts, known here from publications.",
    ):
        sheet.note(text)
    listing(sheet)
    sheet.cells.fit_to_pages(1, 1)


def checks_sheet(template: Template) -> None:
    """Every check, at the place where it is worst."""
    widths = [column.width for column in checks.COLUMNS]
    sheet = template.sheet("Checks", "Design checks", widths, landscape=True, status=VERDICT)
    sheet.note(
        "Each check at its worst place; the Walls sheet has every wall. Under the Eurocode editions, an "
        "equation without an author is Rinaldi's (2021)."
    )
    titles = {key: title for key, title, *_ in CHECKS}
    titles |= force_check.AFTER_PUSHOVER
    rows: list[list[Cell]] = []
    for number, (key, title) in enumerate(titles.items(), start=sheet.row + 2):
        cell = {head: f'=IF(Sheets_sound=1,{of_check(key, head)},"")' for head in CHECK_HEADS}
        cell["Check"], cell["Utilisation"] = title, f"=IF(Sheets_sound=1,{of_check(key, 'Utilisation')},NA())"
        cell["Result"] = checks.result_formula(f"F{number}", f"={of_check(key, 'Result')}")
        rows.append([cell[column.field.label] for column in checks.COLUMNS])
    first = sheet.table(checks.TABLE, rows)
    sheet.colour_verdicts(first, 6, len(rows))
    for row in range(first, first + len(rows)):
        sheet.tall(row, 3)
    sheet.freeze(first)
