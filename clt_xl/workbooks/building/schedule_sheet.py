"""The sheet that the engineer hands on: the schedule of connectors, and the foundation's loads."""

from collections.abc import Sequence

from clt_xl.results import handover
from clt_xl.workbooks import look
from clt_xl.workbooks.building import calculated
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template


def listing(
    sheet: Sheet, block: str, heads: Sequence[str], styles: Sequence[look.Style], starts: Sequence[int] = ()
) -> None:
    """Every row of a block, ruled as far as it is filled. Each column runs from its start to the next."""
    starts = starts or range(len(heads))
    ends = [*(start - 1 for start in starts[1:]), sheet.last]
    for column, head, end in zip(starts, heads, ends, strict=True):
        sheet.put(sheet.row, column, head, look.TABLE_HEAD, to=end)
    top = sheet.row = sheet.row + 1
    for number in calculated.rows_of(block):
        for column, head, style, end in zip(starts, heads, styles, ends, strict=True):
            sheet.put(sheet.row, column, f"={calculated.pick(block, number, head)}", style, to=end)
        sheet.row += 1
    sheet.colour(top, 0, sheet.row - top, sheet.last + 1, f'$A{top + 1}<>""', look.RULED)
    full = f'=IF(A{sheet.row}="","","WARNING: the list may go on. The report has all of it.")'
    sheet.put(sheet.row, 0, full, look.WARNED | {"bg_color": "#FFFFFF"})
    sheet.row += 1


def schedule_sheet(template: Template) -> None:
    """The connectors in use, and the reactions under each wall."""
    sheet = template.sheet(
        "Schedule",
        "Connector schedule and foundation loads",
        [15, *[8.5] * (len(handover.FOUNDATION_COLUMNS) - 1)],
        landscape=True,
        status=VERDICT,
    )
    sheet.heading("Connectors")
    listing(sheet, "Schedule", handover.SCHEDULE_HEADS, [{}, look.VALUE, look.VALUE, look.VALUE])
    sheet.heading("Foundation loads")
    sheet.note(handover.FOUNDATION_NOTE)
    left = 1
    for combination, columns in handover.FOUNDATION.items():
        sheet.put(sheet.row, left, combination, look.TABLE_HEAD, to=left + len(columns) - 1)
        left += len(columns)
    sheet.row += 1
    heads = list(handover.FOUNDATION_COLUMNS)
    listing(sheet, "Foundation", heads, [{}, *[look.VALUE | look.decimals(1)] * (len(heads) - 1)])
