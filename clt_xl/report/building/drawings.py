"""The plan, the elevations and the spectrum of a building."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from clt_xl.building.checks.assessment import CheckedWall
from clt_xl.building.checks.walls import rocking, sliding
from clt_xl.building.drawing import Point
from clt_xl.building.model import Wall
from clt_xl.codes.check import printed
from clt_xl.codes.spectra import sample_periods
from clt_xl.errors import fold
from clt_xl.report import text
from clt_xl.report.building.design import Designed
from clt_xl.report.document import Chart, Series, rectangle
from clt_xl.report.text import Text
from clt_xl.results.plan import counts
from clt_xl.workbooks.look import PASS_LIMIT

BLUE, ORANGE, GREEN, PURPLE, RED, GREY = range(6)
_MOST_NAMED, _LONGEST_NAME = 60, 14
_TEXT_WIDTH = 15.5
"""What a drawing has of the page, in cm."""


def to_scale(caption: Text, labels: tuple[str, str], series: list[Series], tallest: float) -> Chart:
    """A drawing, at most `tallest` cm high."""
    x, y = [x for one in series for x in one.x], [y for one in series for y in one.y]
    height = 3 + _TEXT_WIDTH * (max(y) - min(y)) / (max(x) - min(x))
    return Chart(caption, *labels, series, to_scale=True, height=min(max(height, 5), tallest))


def _fails(wall: CheckedWall) -> bool:
    return max(wall.utilisations.values()) > PASS_LIMIT


def strength_used(wall: CheckedWall) -> float:
    """The higher of its utilisations in sliding and rocking."""
    return max(wall.found[rule.key].utilisation for rule in (sliding, rocking))


def _plan(design: Designed, storeys: Sequence[int]) -> Chart:
    building, floor = design.building, design.building.storeys[storeys[0] - 1]
    walls = [wall for wall in building.walls if wall.storey == floor.number]
    failing = {fold(one.wall.name) for one in design.walls if one.wall.storey in storeys and _fails(one)}

    def line(points: Sequence[Point], *look: Any) -> Series:
        x, y = zip(*points, strict=True)
        return Series(x, y, *look)

    series = [line([*floor.outline, floor.outline[0]], "Floor", "faint", GREY)] if floor.outline else []
    drawn = (wall for wall in building.drawn if wall.first <= floor.number <= wall.last)
    series += [line((wall.start, wall.end), "Opening, or not counted", "dashed", GREY) for wall in drawn]
    series += [
        line(core.corners, "Core", "area", GREY, [core.name])
        for core in building.cores
        if core.top >= floor.number
    ]
    for wall in walls:
        label, colour = ("Wall that fails a check", RED) if fold(wall.name) in failing else ("Wall", BLUE)
        if wall.direction not in building.directions:
            label, colour = "Wall that is not checked", GREY
        notes = [f"{wall.name[:_LONGEST_NAME]}\n{counts(wall)}"] if len(walls) <= _MOST_NAMED else []
        series.append(line(wall.line, label, "thick", colour, notes))
    if anchored := [end for wall in walls if wall.hold_downs for end in wall.line]:
        series.append(line(anchored, "Hold-downs", "squares", PURPLE))
    for one in design.analysis.plan[floor.number - 1 : floor.number] if len(storeys) == 1 else ():
        series.append(Series([one.x_s], [one.y_s], "Centre of stiffness", "rings", GREEN))
    series.append(Series([floor.x], [floor.y], "Centre of mass", "dots", ORANGE))
    caption = (
        f"Plan of storey{'s' * (len(storeys) > 1)} {', '.join(map(str, storeys))}, with each wall's "
        "hold-downs at one end / brackets / screws in one joint."
    )
    return to_scale(caption, ("x (m)", "y (m)"), series, 19 if len(walls) > 16 else 10)


def plans(design: Designed) -> list[Chart]:
    """To scale, one for each storey that differs from the others in its floor, walls or connectors."""
    alike: dict[object, list[int]] = {}
    for storey in design.building.storeys:
        walls = (wall for wall in design.building.walls if wall.storey == storey.number)
        drawn = frozenset((fold(wall.name), counts(wall), wall.hold_down, wall.bracket) for wall in walls)
        alike.setdefault((storey.outline, storey.x, storey.y, drawn), []).append(storey.number)
    return [_plan(design, storeys) for storeys in alike.values()]


def elevation(design: Designed, through: Wall) -> Chart:
    """The walls in line with one, each with its highest utilisation in sliding or rocking."""
    axis, across = through.direction, "y" if through.direction == "X" else "x"
    offset = getattr(through, across)
    levels = [0.0, *accumulate(storey.height for storey in design.building.storeys)]
    walls = [
        one for one in design.walls if one.wall.direction == axis and getattr(one.wall, across) == offset
    ]
    reach = [end for wall in design.building.walls for end in wall.ends(axis)]
    span = min(reach), max(reach)
    series = [Series(span, (z, z), "", "thin" if z else "line", GREY) for z in levels]
    scale = min(_TEXT_WIDTH / (span[1] - span[0]), 7 / levels[-1])
    for placed in walls:
        wall, ends = placed.wall, placed.wall.ends(axis)
        z, colour = levels[wall.storey - 1 : wall.storey + 1], RED if _fails(placed) else BLUE
        note = printed(strength_used(placed))
        if scale * (z[1] - z[0]) > 0.95 and scale * wall.length > 0.2 * len(wall.name):
            note = f"{wall.name}\n{note}"
        fits = scale * wall.length > 0.5 and scale * (z[1] - z[0]) > 0.3
        series.append(Series(*rectangle(ends, z), "", "area", colour, [note] if fits else []))
        joints = (ends[0] + wall.length * n / wall.panels for n in range(1, wall.panels))
        series += [Series((x, x), z, "", "faint", colour) for x in joints]
    caption = text.technical(
        f"Elevation of the walls in {axis} at ${across}$ = {text.shown(offset)} m, each with its higher "
        "utilisation in sliding or rocking. Red fails a check."
    )
    return to_scale(caption, (f"{axis.lower()} (m)", "Level (m)"), series, 9)


def spectrum(design: Designed) -> Chart:
    """The elastic and the design spectrum, with the periods used."""
    site, responses = design.building.spectrum, design.analysis.responses
    periods = sample_periods(site, *(response.T1 for response in responses.values()))
    series = [
        Series(periods, [site.elastic(T) for T in periods], "Elastic", colour=ORANGE),
        Series(periods, [site.design(T, design.analysis.q) for T in periods], "Design"),
    ]
    used: dict[tuple[float, float], list[str]] = {}
    for axis, response in responses.items():
        used.setdefault((response.T1, site.design(response.T1, design.analysis.q)), []).append(axis)
    series += [
        Series([T], [Sd], "Period used", "dots", BLUE, [", ".join(at)]) for (T, Sd), at in used.items()
    ]
    return Chart("Response spectra at 5 % damping.", "Period (s)", "Acceleration (m/s²)", series, height=6)
