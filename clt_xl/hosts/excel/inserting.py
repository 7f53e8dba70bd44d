"""The Insert function button: a search by word in Excel's input box, then the block at the selected cell."""

import textwrap
from collections.abc import Iterator

from clt_xl.errors import CltError
from clt_xl.functions import Function
from clt_xl.functions.tasks import search
from clt_xl.hosts.excel.book import entry_for
from clt_xl.hosts.excel.sheets import Area, Sheets, Step
from clt_xl.hosts.excel.windows import WindowsExcel
from clt_xl.workbooks.book import column_letters
from clt_xl.workbooks.function_block import MODEL_NAME, FunctionBlock

# An input box shows about 1,000 characters.
_MOST_LISTED, _LONGEST_LINE = 7, 115
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_FIRST_PROMPT = "What do you want to calculate? Type a word or two, such as: base shear, rocking, screw."


def _listing(found: list[Function]) -> str:
    lines = (f"{n}. {f.name}: {f.summary}" for n, f in enumerate(found[:_MOST_LISTED], start=1))
    more = f"{len(found) - _MOST_LISTED} more fit. " * (len(found) > _MOST_LISTED)
    listed = "\n".join(textwrap.shorten(line, _LONGEST_LINE, placeholder="...") for line in lines)
    return f"{listed}\n\n{more}Type a number to insert that function, or other words."


def _chosen(excel: WindowsExcel) -> Function | None:
    prompt, found = _FIRST_PROMPT, list[Function]()
    while typed := str(excel.ask("input", prompt) or "").strip():
        if typed.isdecimal() and 1 <= int(typed) <= min(len(found), _MOST_LISTED):
            return found[int(typed) - 1]
        found = search(typed)
        if found and found[0].name == typed.upper():
            return found[0]
        prompt = _listing(found) if found else f"No function fits those words.\n\n{_FIRST_PROMPT}"
    return None


def _require_room(sheets: Sheets, block: FunctionBlock, area: Area) -> None:
    if area.top + area.height - 1 > _LAST_ROW or area.left + area.width - 1 > _LAST_COLUMN:
        raise CltError(block.in_the_way("the sheet's edge"))
    if sheets.filtered(area.sheet):
        raise CltError(f"Clear the filter on the sheet {area.sheet}; nothing was written.")
    # A spilled value has no formula, and a formula may show nothing.
    [values], [formulas] = sheets.values([area]), sheets.formulas([area])
    for down, row in enumerate(values):
        for across, value in enumerate(row):
            if value is not None or (formulas and formulas[down][across]):
                raise CltError(block.in_the_way(f"{column_letters(area.left + across)}{area.top + down}"))


def _steps(block: FunctionBlock, area: Area) -> Iterator[Step]:
    # In a cell formatted as text, a formula would stay text.
    yield Step("plain", area)
    for entry in block.entries:
        content = entry.content if entry.is_formula else entry_for(entry.content)
        yield Step("enter", area.cell(entry.row, entry.column), content)
    for patch in block.patches:
        yield Step(patch.look, area.rows(patch.row, patch.height).columns(patch.column, patch.width))
    yield Step("widen", area.cell(0, 0), block.label_width)


def insert_function(excel: WindowsExcel, book: str) -> None:
    """Ask for a function and lay out its block, over empty cells only."""
    corner, sheets = Area(*excel.ask("selected", book)), excel.sheets(book)
    function = _chosen(excel)
    if function is None:
        return
    block = FunctionBlock(function, corner.top, corner.left, has_model=sheets.has_name(MODEL_NAME))
    area = corner._replace(height=block.height, width=block.width)
    _require_room(sheets, block, area)
    if refusal := sheets.change(list(_steps(block, area))):
        if refusal.place:
            sheets.change([Step("clear", area)])
        raise CltError(
            f"Excel refused to write there. Is the sheet {area.sheet} protected, or are cells merged? "
            "Nothing was written."
        ) from RuntimeError(refusal.words)
