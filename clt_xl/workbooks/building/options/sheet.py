"""The Options sheet: options side by side on its first page, and the editions compared on its second."""

from xlsxwriter.utility import xl_range_abs

from clt_xl.building.sizing.editions import every_class
from clt_xl.inputs.building.options import fields
from clt_xl.workbooks import look
from clt_xl.workbooks.building.options import tables
from clt_xl.workbooks.building.sizing_sheets import stored_status
from clt_xl.workbooks.building.sizing_tables import COMPARISON
from clt_xl.workbooks.sheets import Sheet, Template

_COLUMNS = 1 + tables.MOST_OPTIONS
_SIDE = 1 + _COLUMNS
"""The first column of the notes that stand beside the tables."""
_WRAPPED = {"text_wrap": True}

_HOW = (
    "A line makes one change, To a value or By a difference. A line without a name adds to the option "
    "above.\n"
    "Settings: Soil, Edition, Ductility class, or any label or defined name.\n"
    "Walls: Length (0 takes the wall away), Hold-downs per end, Hold-down, or any other head of Walls, "
    "Layout, Wall types or Cores. Of takes names, X or Y, a type or a connector; blank is all.\n"
    "Storeys, By 1 or -1, repeats or removes the one under the top, or the one under Storey. Height and "
    "G_k change the floors.\n"
    "For more lines, insert whole rows inside the table."
)


def _beside(sheet: Sheet, top: int, bottom: int, text: str) -> None:
    style = sheet.template.format(look.NOTE, {"valign": "top", "align": "left", "indent": 1})
    sheet.cells.merge_range(top, _SIDE, bottom, sheet.last, text, style)


def _fade_if_stale(sheet: Sheet, name: str, top: int) -> None:
    sheet.colour(top, 0, sheet.row - top, sheet.last + 1, f'LEFT({name}_status,5)="STALE"', look.FADED)


def _results(sheet: Sheet) -> None:
    top = sheet.row
    for title, lines in tables.SECTIONS.items():
        if title:
            sheet.put(sheet.row, 0, title, look.TABLE_HEAD, {"align": "left"}, to=_COLUMNS)
            sheet.row += 1
        for line in lines:
            row, is_head = sheet.row, line.key == "name"
            style = look.TABLE_HEAD if is_head else look.CELL | {"bold": line.key == "verdict"}
            small = {"font_size": 9} if line.lines > 1 or len(line.header) > 22 else {}
            sheet.put(row, 0, line.header, style, {"align": "left", "font_size": 9})
            number = look.UTILISATION if line.key in tables.UTILISATIONS else look.decimals(line.digits)
            for column in range(1, 1 + _COLUMNS):
                sheet.put(row, column, None, style, _WRAPPED, small, number)
                if line.key in tables.UTILISATIONS:
                    sheet.colour_utilisations(row, column)
                if line.key == "verdict":
                    sheet.colour_verdicts(row, column)
            sheet.define(line.name, row, 1, columns=_COLUMNS)
            sheet.tall(row, 0.92 * line.lines)
            sheet.row += 1
    _beside(sheet, top, sheet.row - 1, "")
    sheet.define("Options_notes", top, _SIDE)
    _fade_if_stale(sheet, "Options", top)


def _typed(sheet: Sheet) -> None:
    sheet.section("Type options", "The options", new_page=False)
    top = sheet.row
    for place, (name, field) in enumerate(fields.REQUESTS.items()):
        sheet.put(top, 2 * place, field.label, {"align": "right", "indent": 1})
        if name == fields.ADOPT:
            sheet.put(top, 2 * place + 1, None, look.INPUT, look.AS_TEXT, {"shrink": True})
            sheet.define(name, top, 2 * place + 1)
            sheet.validate(top, 2 * place + 1, field, choices="Options_name")
        else:
            sheet.entry(top, 2 * place + 1, name, field, field.options[0])
    sheet.row += 1
    rows = tables.typed_rows(tables.HOUSE_OPTIONS)
    first, to = sheet.table(fields.TABLE, rows), list(fields.FIELDS).index("to")
    for row, cells in enumerate(rows, start=first):
        sheet.put(row, to, cells[to], look.INPUT, {"shrink": True})  # It takes numbers as well as texts.
    _beside(sheet, top, sheet.row - 1, _HOW)


def _hidden(sheet: Sheet, *names: str) -> None:
    for column, name in enumerate(names):
        sheet.put(sheet.row, column, None, look.AS_TEXT)
        sheet.define(name, sheet.row, column)
    sheet.cells.set_row(sheet.row, None, None, {"hidden": True})
    sheet.row += 1


def _editions(sheet: Sheet) -> None:
    sheet.section("Editions", "Editions and ductility classes compared", new_page=False)
    current = '"CURRENT. The table belongs to the present inputs."'
    sheet.put(
        sheet.row, 0, stored_status("Comparison", "Compare editions", current), look.STATUS, to=sheet.last
    )
    sheet.define("Comparison_status", sheet.row, 0)
    sheet.colour_verdicts(sheet.row, 0)
    sheet.tall(sheet.row, 1.3)
    sheet.row += 1
    sheet.note(
        "Each row takes its own edition's tabulated factors and capacity design; your own q, gamma_M, k_deg, "
        "gamma_Rd and DC1 limit, and Masroor's procedure, are not used. The site, the analysis, the panels "
        "and Protected F_Rd stay as entered. q includes any cut for irregularity. NTC 2018 takes its own "
        "site, if that is entered, and its safer readings. The 2018 and 2020 rules are drafts."
    )
    _hidden(sheet, "Comparison_fingerprint")
    sheet.put(sheet.row, 2, "The present design", look.TABLE_HEAD, to=6)
    sheet.put(sheet.row, 7, "Sized with the connectors of the Sizing sheet", look.TABLE_HEAD, to=sheet.last)
    sheet.row += 1
    first = sheet.table(COMPARISON, [[rules.edition, rules.ductility_class] for rules in every_class()])
    _fade_if_stale(sheet, "Comparison", first)
    for row in range(first, sheet.row):
        sheet.tall(row, 3.6)


def _offered(sheet: Sheet) -> None:
    """The drop-down of Change: in one row, so that deleting a row of a table takes nothing from it."""
    for column, word in enumerate(fields.OFFERED):
        sheet.put(sheet.row, column, word)
    sheet.define(tables.OFFERED, sheet.row, 0, columns=len(fields.OFFERED))
    _hidden(sheet)


def options_sheet(template: Template) -> None:
    """Add the sheet."""
    cells = ",".join([fields.SIZE, fields.PUSH, *map(template.typed_columns, tables.WATCHED)])
    current = '"CURRENT. The columns belong to the present inputs, which change only with Adopt option."'
    status = stored_status(
        "Options", "Compare options", current, f'Sizing_inputs&" "&CLT_FINGERPRINT({cells})'
    )
    status = status.replace("NOT RUN. Press", "NOT RUN. Type your options under this table, and press")
    sections = ("Side by side", "Type options", "Editions", "Adopted")
    sheet = template.sheet(
        "Options", "Options", tables.WIDTHS, landscape=True, status=status, sections=sections
    )
    sheet.define("Options_status", 3, 0)
    sheet.cells.set_row(3, 20)
    sheet.section("Side by side", "The options side by side")
    _results(sheet)
    _typed(sheet)
    sheet.row += 1
    _hidden(sheet, "Options_fingerprint", "Options_seal")
    pages = [(0, second := sheet.row - 1)]
    _editions(sheet)
    pages.append((second + 1, sheet.row - 1))
    sheet.row += 1
    _offered(sheet)
    sheet.section("Adopted", "What Adopt option has changed", new_page=False)
    sheet.table(tables.ADOPTED, [[]])
    # Two areas print on a page each. XlsxWriter's own call takes only one.
    areas = (f"Options!{xl_range_abs(top, 0, bottom, sheet.last)}" for top, bottom in pages)
    sheet.cells.print_area_range = ",".join(areas)
    sheet.cells.repeat_rows(1, 2)
    sheet.cells.fit_to_pages(1, 1)
