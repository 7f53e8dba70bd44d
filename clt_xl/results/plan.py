"""One storey's plan, as the points of a chart whose axes are fixed, so that it is drawn to scale."""

import math
from collections.abc import Callable, Sequence
from itertools import count

from clt_xl.building.checks import Assessment
from clt_xl.building.drawing import Point
from clt_xl.building.model import Building, Wall
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.codes.check import NOT_MET, printed
from clt_xl.results.columns import Value
from clt_xl.results.plan_labels import Line, place_labels
from clt_xl.results.wall_columns import WallRow, wall_rows

WIDTH, HEIGHT = 100.0, 90.0
"""Of the chart's frame, in which all its points are given."""
ROW = "Row of Walls"
HEADS = (
    "Label",
    *(f"{axis} {point}" for axis in "xy" for point in ("start", "end", "label")),
    *(f"{axis} {point}, if it fails" for axis in "xy" for point in ("start", "end")),
    ROW,
)
MASS, STIFFNESS, SCALE_BAR, FIRST_WALL, WALLS, CORNERS = 0, 1, 2, 3, 48, 24
"""The rows of the two centres and of the scale bar. Those of the walls follow, and then the outline's."""

_DRAWN, _LONGEST_NAME = (74.0, 76.0), 15


def counts(wall: Wall) -> str:
    """Hold-downs at each end, brackets, and screws in each joint."""
    return "/".join(map(str, (wall.hold_downs, wall.brackets, wall.screws)[: 2 + (wall.panels > 1)]))


def _label(row: WallRow) -> str:
    wall, used = row.wall, row.highest()
    name = wall.name if len(wall.name) <= _LONGEST_NAME else wall.name[: _LONGEST_NAME - 2] + ".."
    return f"{name}\n{counts(wall)}" + f": {'not met' if used == NOT_MET else printed(used)}" * (used > 0)


def _frame(building: Building) -> tuple[float, Callable[[Point], Point]]:
    """The scale, and a point's place. Every storey is drawn alike, with room for labels all round."""
    points = [
        *(end for wall in building.walls for end in wall.line),
        *(c for s in building.storeys for c in s.outline or ()),
    ]
    (left, right), (bottom, top) = ((min(values), max(values)) for values in zip(*points, strict=True))
    scale = min(_DRAWN[0] / max(right - left, 1), _DRAWN[1] / max(top - bottom, 1))

    def framed(point: Point) -> Point:
        x, y = point[0] - (left + right) / 2, point[1] - (bottom + top) / 2
        return WIDTH / 2 + scale * x, HEIGHT / 2 + scale * y

    return scale, framed


def _row(label: str, line: Line, at: Point, *, fails: bool = False, place: int = 0) -> Sequence[Value]:
    # Programs differ in which line they draw on top, so the one that is not meant shrinks to a point.
    start, end = line
    plain, marked = (start, start if fails else end, at), (start, end if fails else start)
    return (
        label,
        *(p[axis] for axis in (0, 1) for p in plain),
        *(p[axis] for axis in (0, 1) for p in marked),
        place,
    )


def _point(at: Point) -> Sequence[Value]:
    return _row("\N{NO-BREAK SPACE}", (at, at), at)


def plan_rows(assessment: Assessment, storey: int, places: Sequence[int] = ()) -> list[Sequence[Value]]:
    """Spare rows repeat a point that is drawn. `places` has each wall's row in the Walls table."""
    building, floor, plan = (
        assessment.building,
        assessment.building.storeys[storey - 1],
        assessment.analysis.plan,
    )
    pairs = zip(wall_rows(assessment), places or count(1), strict=False)
    walls = [(row, place) for row, place in pairs if row.wall.storey == storey][:WALLS]
    scale, framed = _frame(building)
    mass = framed((floor.x, floor.y))
    stiffness = framed((plan[storey - 1].x_s, plan[storey - 1].y_s)) if plan else mass
    metres = 10 ** math.floor(math.log10(WIDTH / 4 / scale))
    metres *= max(step for step in (1, 2, 5) if step * metres * scale <= WIDTH / 4)
    bar = (2.0, 1.0), (2 + metres * scale, 1.0)
    found = [_point(mass), _point(stiffness), _row(f"{metres:g} m", bar, (bar[1][0] + 3, 1))]
    labels = [(_label(row), (framed(row.wall.line[0]), framed(row.wall.line[1]))) for row, _ in walls]
    beside = place_labels(labels, [bar, (mass, mass), (stiffness, stiffness)], (WIDTH, HEIGHT))
    for (row, place), (label, line), at in zip(walls, labels, beside, strict=True):
        found.append(_row(label, line, at, fails=row.highest() > PASS_LIMIT, place=place))
    spare = walls[0][0].wall.line[0]
    corners = (
        [*floor.outline, floor.outline[0]] if floor.outline and len(floor.outline) < CORNERS else [spare]
    )
    corners += [corners[-1]] * (CORNERS - len(corners))
    return [*found, *(_point(framed(at)) for at in (*[spare] * (WALLS - len(walls)), *corners))]
