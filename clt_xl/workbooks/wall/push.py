"""The Push wall macro."""

from dataclasses import dataclass

import numpy as np

from clt_xl.building.single_wall import WallPushover, push_wall
from clt_xl.functions.input_faults import WALL_INPUTS
from clt_xl.functions.multipanel import unit_warnings
from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.inputs.multipanel import build_wall
from clt_xl.inputs.wall import PUSHED, shear_span, wall_values
from clt_xl.version import __version__
from clt_xl.walls.curve import wall_curve
from clt_xl.walls.elastic import stages
from clt_xl.walls.multipanel import MultiPanelWall, OutsideMethod
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.typed import AsRead, read_inputs, require_format
from clt_xl.workbooks.wall import inputs

ENGINE_POINTS = 150
TOO_STRONG = (
    "Panels lift off against their brackets. Two tested walls of this kind were overstated by 22 and 33 %, "
    "and measured connector curves do not mend that. With k_sz = 0 the engine understates both."
)
ONE_PANEL = (
    "One panel rocks against its brackets. Eight tested walls of this kind were overstated by up to 19 %, "
    "most on a CLT floor or under a long shear span."
)


@dataclass(frozen=True)
class WallInputs:
    """What the engine needs of a workbook, and the fingerprint that its sheets calculate for the same."""

    wall: MultiPanelWall
    shear_span: float
    base: str
    friction: float
    fingerprint: str


def read_workbook(book: Book) -> WallInputs:
    """The wall, from typed inputs alone.

    Raises:
        CltError: With the cell and the cause of every fault.
    """
    require_format(book, inputs.MARKER, inputs.FORMAT)
    values = read_inputs(book, [WALL_INPUTS])[0].values
    span, read = shear_span(values), AsRead(book, [WALL_INPUTS]).read
    code = fingerprint([[[name, read(name).rows[0][0]] for name in PUSHED], [[span]]])
    return WallInputs(
        build_wall(wall_values(values)), span, values["Engine_base"], values["Engine_friction"], code
    )


def _warnings(read: WallInputs, pushed: WallPushover) -> list[str]:
    wall, found = read.wall, [*unit_warnings(read.wall), *pushed.warnings]
    if wall.n_s and wall.sz.k:
        if wall.m == 1:
            found.append(ONE_PANEL)
        elif next(stages(wall)).end < pushed.first_yield[1] * read.shear_span:
            found.append(TOO_STRONG)
    return found


def _comparison(read: WallInputs) -> str:
    try:
        return f"The closed form gives {wall_curve(read.wall, read.shear_span).points[-1].F:.1f} kN."
    except OutsideMethod:
        return "No closed-form curve covers this wall."


def run_macro(book: Book, progress: Progress) -> str:
    """The button."""
    read = read_workbook(book)
    progress(0.0, "Pushing the wall")
    pushed = push_wall(read.wall, read.shear_span, read.base, read.friction)
    warnings = _warnings(read, pushed)
    progress(1.0, "Writing the results")
    kept = np.linspace(0, len(pushed.d) - 1, ENGINE_POINTS).round().astype(int).tolist()
    cells: dict[str, Cell] = {
        "V_max": max(pushed.V),
        "d_y": pushed.first_yield[0],
        "V_y": pushed.first_yield[1],
        "yields": pushed.yields,
        "d_u": pushed.d[-1],
        "V_u": pushed.V[-1],
        "fails": pushed.fails,
        "warnings": " ".join(warnings) or None,
        "fingerprint": read.fingerprint,
        "release": __version__,
    }
    points = {"Engine_curve": [[pushed.d[at], pushed.V[at]] for at in kept]}
    book.write({f"Engine_{key}": [[cell]] for key, cell in cells.items()} | points)
    return (
        f"The engine gives {max(pushed.V):.1f} kN; first to fail: {pushed.fails}. {_comparison(read)} "
        f"See the Curve sheet{', and read its warning' if warnings else ''}."
    )
