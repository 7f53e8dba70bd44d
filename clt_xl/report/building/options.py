"""The options that the workbook has compared, as its sheet shows them."""

from collections.abc import Iterator

from clt_xl.inputs.cells import Cell, is_blank
from clt_xl.report import text
from clt_xl.report.document import Block, Bullets, Head, Heading, say, table
from clt_xl.report.source import Source
from clt_xl.workbooks.building.options.comparing import seal
from clt_xl.workbooks.building.options.tables import LINES, SECTIONS, UTILISATIONS
from clt_xl.workbooks.look import PASS_LIMIT


def _fails(key: str, cell: Cell) -> bool:
    if key == "verdict":
        return cell != "PASS"
    return key in UTILISATIONS and isinstance(cell, float) and cell > PASS_LIMIT


def options(source: Source) -> Iterator[Block]:
    """Nothing, unless they have been compared. Stale ones are named, but do not hold up the report."""
    if not source.words("Options_fingerprint"):
        return
    yield Heading("Options", new_page=True)
    grids = [source.grid(name) for name in (*(line.name for line in LINES), "Options_notes")]
    if not source.words("Options_status").startswith("CURRENT") or seal(grids) != source.words(
        "Options_seal"
    ):
        yield say(
            "The options are left out: an input or a result has changed since they were compared. Press "
            "Compare options again."
        )
        return
    yield say(
        "Each option is the present design with a few changes, under the same checks. The verdict of this "
        "report is that of the present design alone. The drift is that of the check of damage limitation."
    )
    cells = {line.key: grid[0] for line, grid in zip(LINES, grids, strict=False)}
    names = [text.shown(name) for name in cells.pop("name") if not is_blank(name)]
    for title, lines in SECTIONS.items():
        filled = [line for line in lines if not all(map(is_blank, cells.get(line.key, ())))]
        shown = [(line, cells[line.key][: len(names)]) for line in filled]
        rows = [[line.header, *(text.shown(cell, line.digits) for cell in row)] for line, row in shown]
        marks = [
            (n, 1 + column)
            for n, (line, row) in enumerate(shown)
            for column, cell in enumerate(row)
            if _fails(line.key, cell)
        ]
        if rows:
            yield table(f"{title or 'The options side by side'}.", [Head(""), *map(Head, names)], rows, marks)
    if notes := source.words("Options_notes").splitlines():
        yield Bullets(notes)
