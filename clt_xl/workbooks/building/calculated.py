"""The hidden Calculated sheet: the few blocks that the add-in fills, from which every other sheet picks.

A call to Python costs a hundred times as much as a value in a block. The blocks are array formulas of a fixed
size, since Excel 2016 and LibreOffice 7.4 have no others.

LibreOffice without the add-in keeps a file's stored values, but for array formulas, blanks and TRUE. So that
the sheets can still be read there, a pick turns an error into a blank, and names and charts take copies.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from clt_xl.codes.check import NOT_MET
from clt_xl.inputs.building.fields import MOST_STOREYS, MOST_WALL_ROWS
from clt_xl.results import handover, plan, tables
from clt_xl.results.figures import FIGURES
from clt_xl.workbooks.building import target_check
from clt_xl.workbooks.sheets import Sheet, Template

SHEET, MODES_SHOWN, CORES_SHOWN = "Calculated", 12, 8
CHECK_ROWS = 80
"""More than there are checks, so that the verdict of a stored workbook covers those of a later release."""

_BLOCKS = {
    "Checks": ((*tables.CHECK_HEADS, tables.ADVICE, tables.CONDITION), (CHECK_ROWS,)),
    "Storeys": (tuple(tables.STOREY_COLUMNS), (MOST_STOREYS,)),
    "Modes": (tables.MODE_HEADS, (MODES_SHOWN,)),
    "Cores": (tables.CORE_HEADS, (CORES_SHOWN,)),
    "Spectrum": (tables.SPECTRUM_HEADS, (tables.SPECTRUM_POINTS,)),
    "Plan": (plan.HEADS, (plan.FIRST_WALL + plan.WALLS + plan.CORNERS,)),
    "Schedule": (handover.SCHEDULE_HEADS, (16,)),
    "Foundation": (tuple(handover.FOUNDATION_COLUMNS), (60,)),
    "Working": (tables.WORKING_HEADS, (140,)),
    "Walls": (tuple(tables.WALL_COLUMNS), (64, 192, 512, 1024, MOST_WALL_ROWS)),
}
"""The heads of each, and the last row of each of its pages. A page that no wall reaches makes no call."""

_CHOSEN = {"Plan": 'Plan_storey&""', "Working": 'Working_wall&";"&Working_storey'}
_SPACE = "\N{NO-BREAK SPACE}"
_CHARTED = ("Spectrum", "Plan")
"""These have their copy right under them."""
_RANKING, _CHECKS_CHARTED = 4, 10
"""The first of its three columns, which follow those of the figures, and its rows."""
_LEFT = dict(
    zip(_BLOCKS, accumulate((len(h) for h, _ in _BLOCKS.values()), initial=_RANKING + 3), strict=False)
)


def figure(name: str) -> str:
    """The formula of a cell that shows one of the `FIGURES`."""
    assert name in FIGURES, name
    return f'=IFERROR(VLOOKUP("{name}",Calculated_figures,2,FALSE),"")'


def of_check(key: str, head: str) -> str:
    """The formula, without its "=", of one of a check's cells."""
    return f'IFERROR(VLOOKUP("{key}",Calculated_checks,{tables.CHECK_HEADS.index(head) + 1},FALSE),"")'


def pick(block: str, row: int | str, head: str) -> str:
    """The formula, without its "=", of a cell in a row that counts from 1."""
    return f'IFERROR(INDEX(Calculated_{block.lower()},{row},{_BLOCKS[block][0].index(head) + 1}),"")'


def column_of(block: str, head: str) -> str:
    """The formula, without its "=", of a whole column."""
    return f"INDEX(Calculated_{block.lower()},0,{_BLOCKS[block][0].index(head) + 1})"


def rows_of(block: str) -> range:
    """The numbers of a block's rows."""
    return range(1, 1 + _BLOCKS[block][1][-1])


def span(block: str, head: str, row: int = 0, rows: int | None = None, columns: int = 1) -> str:
    """The address of a part of a block, for a chart; of a whole column, unless `rows` is given."""
    heads, pages = _BLOCKS[block]
    top, left = 1 + pages[-1] + row, _LEFT[block] + heads.index(head)
    return f"{SHEET}!{xl_range_abs(top, left, top + (rows or pages[-1]) - 1, left + columns - 1)}"


def ranking_ranges() -> tuple[str, str]:
    """The names and the utilisations of the highest checks."""
    names, values = (f"{SHEET}!{xl_range_abs(1, at, _CHECKS_CHARTED, at)}" for at in (_RANKING, _RANKING + 1))
    return names, values


def _ranking(sheet: Sheet) -> None:
    """Of the Checks table, so that an office's own rows are charted too."""
    each = xl_range_abs(1, _RANKING + 2, CHECK_ROWS, _RANKING + 2)
    for n in range(1, CHECK_ROWS + 1):
        # The small term keeps equal utilisations apart, the earlier check first.
        sheet.put(n, _RANKING + 2, f"=IFERROR(N(INDEX(Checks[Utilisation],{n})),0)+{CHECK_ROWS - n}/10^10")
    for n in range(1, _CHECKS_CHARTED + 1):
        ranked = xl_rowcol_to_cell(n, _RANKING + 1)
        # LibreOffice would wrap a long name, and then leave out every other one.
        name = f'SUBSTITUTE(INDEX(Checks[Check],MATCH({ranked},{each},0))," ","{_SPACE}")'
        unmet = f'IF(ROUND({ranked},6)={NOT_MET:g},":{_SPACE}not{_SPACE}met","")'
        sheet.put(n, _RANKING, f'=IF({ranked}>0.000001,{name}&{unmet}," ")')
        sheet.result(n, _RANKING + 1, "", f"=LARGE({each},{n})")


def _call(table: str, heads: str, page: str = "", used: str = "Inputs_sound") -> str:
    return f'=IF({used},CLT_BUILDING_TABLE(Inputs_model,"{table}",{heads}{page}),"")'


def _figures(sheet: Sheet, pages: Mapping[str, str]) -> None:
    """A figure that no sheet shows has its name here. `pages` has the first cell of each page of a block."""
    for row, name in enumerate(FIGURES, start=1):
        cell = xl_rowcol_to_cell(row, 1)
        sheet.put(row, 0, name)
        if name in sheet.template.homes:
            sheet.put(row, 3, f"=IF(IFERROR({name}={cell},FALSE),0,1)")
        else:
            sheet.result(row, 2, name, f'=IFERROR({cell},"")', None)
    for row, (name, cell) in enumerate(pages.items(), start=1 + len(FIGURES)):
        sheet.put(row, 0, name)
        sheet.put(row, 3, f"=IF(ISERROR({cell}),1,0)")
    sheet.array(1, 1, len(FIGURES), 1, _call("Figures", xl_range_abs(1, 0, len(FIGURES), 0)))
    sheet.define("Calculated_figures", 1, 0, len(FIGURES) + len(pages), 2)
    sheet.define("Calculated_spoilt", 1, 3, len(FIGURES) + len(pages))


def _block(sheet: Sheet, table: str, heads: Sequence[str], pages: Sequence[int]) -> None:
    left = _LEFT[table]
    for column, head in enumerate(heads, start=left):
        sheet.put(0, column, head)
    wanted = xl_range_abs(0, left, 0, left + len(heads) - 1)
    chosen = f",{_CHOSEN[table]}" if table in _CHOSEN else ""
    for before, last in pairwise((0, *pages)):
        used = f"AND(Inputs_sound,ROWS({table}[Counted])>{before})" if before else "Inputs_sound"
        sheet.array(
            1 + before,
            left,
            last - before,
            len(heads),
            _call(table, wanted, f",{last - before},{before + 1}{chosen}", used),
        )
    own = target_check.rows() if table == "Checks" else []
    for row, cells in enumerate(own, start=1 + pages[-1]):
        for column, head in enumerate(heads, start=left):
            sheet.put(row, column, cells[head])
    for row in range(1, 1 + pages[-1]) if table in _CHARTED else ():
        for column, head in enumerate(heads, start=left):
            cell = xl_rowcol_to_cell(row, column)
            sheet.put(pages[-1] + row, column, f"={cell}" if head == "Label" else f"=N({cell})")
    sheet.define(f"Calculated_{table.lower()}", 1, left, pages[-1] + len(own), len(heads))


def calculated_sheet(template: Template) -> None:
    """Add it last, when the other sheets have taken their names."""
    sheet = Sheet(template, SHEET, [26], landscape=True)
    sheet.cells.hide()
    for column, head in enumerate(
        ("Figure", "Value", "Copy", "Spoilt", "Highest checks", "Utilisation", "Each check")
    ):
        sheet.put(0, column, head)
    tops = ((table, top) for table, (_, pages) in _BLOCKS.items() for top in (0, *pages[:-1]))
    _figures(
        sheet,
        {f"{table} from row {top + 1}": xl_rowcol_to_cell(top + 1, _LEFT[table]) for table, top in tops},
    )
    _ranking(sheet)
    for table, (heads, pages) in _BLOCKS.items():
        _block(sheet, table, heads, pages)
