"""The worksheet functions with which the wall, quick and connection workbooks test their inputs."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

from clt_xl.errors import CltError, choose
from clt_xl.functions.multipanel import CLT_WALL, CLT_WALL_MODELS, CLT_WALL_SCOPE
from clt_xl.functions.multipanel_capacity import CLT_WALL_CAPACITY
from clt_xl.functions.registry import Arg, Example, worksheet_function
from clt_xl.functions.strips import CLT_STRIP
from clt_xl.inputs import strips, wall
from clt_xl.inputs.cells import CellError, Grid, describe
from clt_xl.inputs.connection import CONNECTION_INPUTS
from clt_xl.inputs.quick import QUICK_INPUTS
from clt_xl.inputs.sets import Entries, InputSet

NO_FAULT, ROW, _MOST_LISTED = "none", ", row ", 100
_SYMBOLS = {name.removeprefix("Wall_"): name for name in wall.WALL if name != "Wall_sliding"}


def _wall_rules(entries: Entries) -> None:
    wall.rules(entries)
    values = entries.values
    if not entries.sound(*wall.LAYUP, *wall.WALL, *wall.ACTIONS):
        return
    grid: Grid = [[label, value] for label, value in wall.wall_values(values).items()]
    V, span = values["Action_V"], wall.shear_span(values)
    with entries.blaming("Wall_n_s", _SYMBOLS | {"shear_span": "Action_M", "L": "Wall_b"}):
        CLT_WALL(grid, V, V * span)
        CLT_WALL_MODELS(grid, span)
        CLT_WALL_SCOPE(grid, span)
    if entries.sound(*wall.WALL, *wall.ACTIONS, *wall.DESIGN) and values["Design_procedure"] != wall.ELASTIC:
        factors = (values[f"Design_gamma_{part}"] for part in ("h", "s", "nd"))
        with entries.blaming("Design_procedure"):
            CLT_WALL_CAPACITY(grid, V, V * span, *factors)


def _strip_rules(entries: Entries) -> None:
    height, layout = map(entries.values.get, strips.CELLS)
    for place, row in entries.rows[strips.TABLE] if height else ():
        try:
            CLT_STRIP(**{key: row[key] for key in strips.ARGUMENTS}, h_strip=height or 0.0, layout=layout)
        except CltError as error:
            if str(error).startswith("h_strip"):
                entries.refuse("Strip_height", error)
                continue
            words = re.findall(r"\w+", str(error))
            named = (word for word in words if word in strips.ARGUMENTS and word != "panels")
            entries.refuse(strips.TABLE, error, place, next(named, "wall"))


# These two sets are composed here, since their rules try the worksheet functions.
WALL_INPUTS = InputSet("Wall", wall.ACTIONS | wall.PUSHED | wall.PANEL_STRENGTH | wall.DESIGN, _wall_rules)
STRIP_INPUTS = InputSet("Strips", strips.CELLS, _strip_rules, tables={strips.TABLE: strips.COLUMNS})
_SETS = {inputs.name: inputs for inputs in (WALL_INPUTS, STRIP_INPUTS, *QUICK_INPUTS, CONNECTION_INPUTS)}


Part = Annotated[str, Arg(f"One of {', '.join(_SETS)}")]
Named = Annotated[Grid, Arg("Two columns: the defined name of each input, and its value")]
Ranges = Annotated[Grid | None, Arg("The part's lists, then its tables with their headers")]


def _faults(
    part: str, named: Grid, ranges: Sequence[Grid | None], locate: Callable[[InputSet, str, int, int], str]
) -> list[str]:
    inputs = _SETS[choose("part", part, _SETS)]
    if len(named[0]) != 2:
        raise CltError(f"named must be two columns, name and value, not {len(named[0])}.")
    grids: dict[str, Grid] = {str(name): [[value]] for name, value in named}
    for name, grid in zip([*inputs.lists, *inputs.tables], ranges, strict=False):
        if grid and len(grid) == 1 and isinstance(grid[0][0], CellError):
            raise CltError(f"The range {name} is {describe(grid[0][0])}.")
        grids[name] = grid or [[None]]
    return Entries(inputs, grids, partial(locate, inputs)).faults


@worksheet_function(
    category="Workbook",
    source="",
    example=Example(
        ("Quick_tests", [["Tests_method", "Formula"], ["Tests_min_sd", "0,05"]], [48.1, 50.2, 46.3]),
        NO_FAULT,
        "three like strengths, a listed method and a plain number",
    ),
)
def CLT_INPUT_FAULT(part: Part, named: Named, *ranges: Ranges) -> str:
    """The first fault in the inputs of a part of a template, with their number; "none" if there is no fault.

    The wall, quick and connection workbooks call it. `clt-xl check` lists every fault, with its cell.
    """

    def locate(inputs: InputSet, name: str, row: int, column: int) -> str:
        number = row + (name in inputs.lists)
        cell = f" of {name}, column {column + 1}" if name in inputs.tables else f" of {name}"
        return f"Row {number}{cell}" if number else name

    faults = _faults(part, named, ranges, locate)
    return (
        faults[0] + f" This is the first of {len(faults)} faults." * (len(faults) > 1) if faults else NO_FAULT
    )


@worksheet_function(
    category="Workbook",
    source="",
    example=Example(
        ("Quick_tests", [["Tests_method", "Formula"], ["Tests_min_sd", 0.05]], [48.1, 50.2, 46.3]),
        NO_FAULT,
        "three like strengths and a listed method",
    ),
)
def CLT_INPUT_FAULTS(part: Part, named: Named, *ranges: Ranges) -> str:
    """Every fault that CLT_INPUT_FAULT finds, a line each, from which a template marks and lists the cells.

    A cell of a list or a table is named by its row and column in the range, with the header as row 1.
    """

    def locate(inputs: InputSet, name: str, row: int, column: int) -> str:
        return name if name in inputs.cells else f"{name}{ROW}{row + 1}, column {column + 1}"

    return "\n- ".join(_faults(part, named, ranges, locate)[:_MOST_LISTED]) or NO_FAULT
