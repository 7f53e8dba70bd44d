"""The text behind the Explain button."""

from collections.abc import Sequence

from clt_xl.errors import CltError
from clt_xl.functions.bare_labels import ADVICE
from clt_xl.functions.registry import Function, Results, lookup
from clt_xl.functions.working import working
from clt_xl.inputs.building.packing import PREFIX
from clt_xl.inputs.cells import Cell, Grid, describe, is_blank, to_grid, trim
from clt_xl.working import show

_MOST_SHOWN = 12


def _with_unit(text: str, unit: str) -> str:
    return text if unit in ("", "-") else f"{text} {unit}"


def _cell(cell: Cell) -> str:
    if isinstance(cell, str) and cell.startswith(PREFIX):
        return "the building of the input sheets"
    return show(cell) if isinstance(cell, float | str) else describe(cell)


def _cells(grid: Grid) -> str:
    cells = [cell for row in grid for cell in row]
    if len(cells) > _MOST_SHOWN:
        return f"a range of {len(grid)} by {len(grid[0])} cells"
    return _cell(cells[0]) if len(cells) == 1 else "{" + ", ".join(map(_cell, cells)) + "}"


def _arguments(function: Function, args: Sequence[object]) -> list[str]:
    lines = []
    for place, parameter in enumerate(function.parameters):
        grid = trim(to_grid(parameter.name, args[place] if place < len(args) else None))
        if len(grid) > 1 or len(grid[0]) > 1 or not is_blank(grid[0][0]) or not parameter.optional:
            lines.append(f"{parameter.name} = {_with_unit(_cells(grid), parameter.arg.unit)}")
        elif parameter.default is not None:
            default = _cells(to_grid(parameter.name, parameter.default))
            lines.append(f"{parameter.name} = {_with_unit(default, parameter.arg.unit)} (default)")
    return lines


def _result(function: Function, args: Sequence[object], rows: Results) -> list[str]:
    if not function.has_items:
        return [f"Result: {_with_unit(_cells([list(row) for row in rows]), function.unit)}"]
    if len(args) == len(function.parameters) and not is_blank(to_grid("item", args[-1])[0][0]):
        return [f"Result: {_cells([list(row) for row in rows])} ({_cells(to_grid('item', args[-1]))})"]
    return [*(f"{label}: {_with_unit(_cell(value), str(unit))}" for label, value, unit in rows), ADVICE]


def explain(name: str, args: Sequence[object]) -> str:
    """One call in words: its arguments, its formula with the numbers put in, its result and its source.

    Where the call fails, the reason takes the place of the formula and the result.
    """
    function = lookup(name)
    parts = [[function.signature, function.summary], _arguments(function, args)]
    try:
        rows = function.evaluate(args)
    except CltError as error:
        parts.append([f"The cell shows an error. {error}"])
    else:
        grids = [to_grid(p.name, value) for p, value in zip(function.parameters, args, strict=False)]
        lines = list(function.formula)
        if not function.filled_down(grids):
            lines = []
            for step in working(function, args):
                lines.append(step.formula)
                if step.value is not None:
                    lines.append(f"    = {step.numbers} = {show(step.value)}")
        parts += [lines, _result(function, args, rows)]
    if function.source:
        parts.append([f"Source: {function.source}"])
    return "\n\n".join("\n".join(part) for part in parts if part)
