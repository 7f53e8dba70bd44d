"""One storey more or fewer, in every table that counts storeys. The roof stays the roof."""

from collections.abc import Callable

from clt_xl.errors import fold
from clt_xl.inputs.building.fields import COLUMNS
from clt_xl.inputs.building.layout_fields import CORES, LAYOUT, TYPES, parse_openings
from clt_xl.inputs.building.options.draft import Draft
from clt_xl.inputs.cells import CellError

_ANCHORS = ("hold_down", "bracket")
_LONGEST = 1e9


def _spans(draft: Draft, storey: int, step: int) -> None:
    """Renumber what runs from one storey to another. What stood in a removed storey alone is gone."""

    def moved(first: int | None, last: int | None) -> tuple[int | None, int | None] | None:
        new = first and first + step * (first > storey), last and last + step * (last >= storey)
        return None if new[1] is not None and new[1] < (new[0] or 1) else new

    def openings(text: str) -> str | None:
        found, kept = parse_openings(text, _LONGEST), []
        for start, end, storeys in found:
            if span := moved(*((storeys[0], storeys[-1]) if storeys else (None, None))):
                where = f" ({'-'.join(map(str, dict.fromkeys(span)))})" * bool(storeys)
                kept.append(f"{start:.15g}-{end:.15g}{where}")
        new = "; ".join(kept)
        return text if parse_openings(new, _LONGEST) == found else new or None

    top = len(draft.rows("Storeys"))
    for row in draft.rows(LAYOUT):
        span = moved(draft.value(LAYOUT, row, "first"), draft.value(LAYOUT, row, "last"))
        if span is None or (span[0] or 1) > top + step:
            draft.clear(LAYOUT, row)
            continue
        draft.set(LAYOUT, row, "first", span[0])
        draft.set(LAYOUT, row, "last", span[1])
        if text := draft.value(LAYOUT, row, "openings"):
            draft.set(LAYOUT, row, "openings", openings(text))
    for row in draft.rows(CORES):
        if span := moved(None, draft.value(CORES, row, "top")):
            draft.set(CORES, row, "top", span[1])
        else:
            draft.clear(CORES, row)


def _types(draft: Draft, storey: int, step: int) -> None:
    """Two rows of a type that come to start in one storey become one, in which the upper prevails."""
    starts: dict[tuple[str, int], int] = {}
    for first, row in sorted((draft.value(TYPES, row, "first") or 1, row) for row in draft.rows(TYPES)):
        if first > storey:
            draft.set(TYPES, row, "first", first := first + step)
        lower = starts.setdefault((fold(draft.value(TYPES, row, "name")), first), row)
        if lower != row:
            for key in COLUMNS[TYPES]:
                if (value := draft.value(TYPES, row, key)) is not None:
                    draft.set(TYPES, lower, key, value)
            draft.clear(TYPES, row)


def _floors(draft: Draft, storey: int, step: int) -> None:
    """The rows of Storeys must stand in their order, so those above move, with the user's own columns."""
    rows, grid = draft.rows("Storeys"), draft.grids["Storeys"]
    if step < 0 and storey < len(rows):  # The floor above may have left these blank, for "as below".
        gone, above = rows[storey - 1 : storey + 1]
        follows = draft.value("Storeys", above, "size_x") is None
        for key in ("floor_layup", "span", "floor_panel", *["outline"] * follows):
            if draft.value("Storeys", above, key) is None:
                draft.set("Storeys", above, key, draft.value("Storeys", gone, key))
    cells = [[None if isinstance(cell, CellError) else cell for cell in grid[row]] for row in rows]
    cells[storey - 1 : storey] = [cells[storey - 1]] * (1 + step)
    if step > 0:
        rows.append(draft.append("Storeys"))
    else:
        cells.append([None] * len(grid[0]))
    for number, (row, new) in enumerate(zip(rows, cells, strict=True), start=1):
        for column, cell in enumerate(new if number >= storey else ()):
            draft.put("Storeys", row, column, cell)
        if row in draft.rows("Storeys"):
            draft.set("Storeys", row, "number", number)


def _anchors_of(draft: Draft, storey: int) -> Callable[[int], None]:
    """A function that gives a row of Walls the kinds of anchor that its wall now has in this storey."""
    filled = draft.filled_in()["Walls"]
    kinds = {
        fold(draft.value("Walls", row, "name")): [draft.value("Walls", row, key, filled) for key in _ANCHORS]
        for row in draft.rows("Walls")
        if draft.value("Walls", row, "storey") == storey
    }

    def give(row: int) -> None:
        for key, name in zip(_ANCHORS, kinds.get(fold(draft.value("Walls", row, "name")), ()), strict=False):
            if name:
                draft.set("Walls", row, key, name)

    return give


def restack(draft: Draft, storey: int, step: int) -> None:
    """Repeat a storey with its floor, walls and connectors (step 1), or remove it (step -1).

    Only the ground storey stands on concrete, so whichever becomes or stops being that changes its anchors.
    """
    anchor = _anchors_of(draft, 2 if step > 0 else 1) if storey == 1 else lambda row: None
    for row in draft.rows("Walls"):
        at = draft.value("Walls", row, "storey")
        if at == storey and step < 0:
            draft.clear("Walls", row)
        elif at >= storey:
            new = draft.append("Walls", like=row) if at == storey else row
            draft.set("Walls", new, "storey", at + step)
            if at == (1 if step > 0 else 2):
                anchor(new)
    _spans(draft, storey, step)
    _types(draft, storey, step)
    _floors(draft, storey, step)
