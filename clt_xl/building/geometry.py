"""Where the floors and walls are in plan. Lengths in m."""

from collections.abc import Iterable

from clt_xl.building.drawing import Point
from clt_xl.building.model import DIRECTIONS, Building, Storey, Wall


def reach(walls: Iterable[Wall], axis: str) -> tuple[float, float]:
    """The least and greatest coordinate of some walls along X or Y."""
    lows, highs = zip(*(wall.ends(axis) for wall in walls), strict=True)
    return min(lows), max(highs)


def edges(building: Building, axis: str) -> list[tuple[float, float]]:
    """The least and greatest coordinate of each floor along X or Y.

    Where only its size is given, it is centred on its mass, and then moved as far as its walls need.
    """
    by_storey: list[list[Wall]] = [[] for _ in building.storeys]
    for wall in building.walls:
        by_storey[wall.storey - 1].append(wall)
    found = []
    for storey, walls in zip(building.storeys, by_storey, strict=True):
        if storey.outline:
            coordinates = [corner[axis == "Y"] for corner in storey.outline]
            found.append((min(coordinates), max(coordinates)))
            continue
        centre, size = (storey.x, storey.size_x) if axis == "X" else (storey.y, storey.size_y)
        first, last = reach(walls, axis)
        low = min(max(centre - size / 2, last - size), first)
        found.append((low, max(low + size, last)))
    return found


def outline(building: Building, storey: Storey) -> tuple[Point, ...]:
    """The corners of a floor: those that are entered, or else those of the rectangle of its `edges`."""
    (left, right), (bottom, top) = (edges(building, axis)[storey.number - 1] for axis in DIRECTIONS)
    return storey.outline or ((left, bottom), (right, bottom), (right, top), (left, top))
