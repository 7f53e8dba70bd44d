"""The finite elements of a slab, condensed to the nodes that its walls touch. Units kN and mm."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from clt_xl.engine.slab import SHEAR_FACTOR, Point, Slab
from clt_xl.errors import CltError

Array = Any
Line = tuple[Point, Point]
Shares = list[tuple[int, float]]
"""Nodes, each with its share of the deflection of a point."""

OVERHANG_MM = 600.0
"""How far a wall may stand outside its slab. It then meets the nearest edge."""

MOST_NODES = 40_000
_SAME_MM, _NOTHING = 1.0, 1e-6
_AXES_APART, _ENDS_APART = 0.1, 0.5
"""As shares of the mesh: how near a grid line may come to another, to lie on a wall's axis or on its end."""

_COLUMNS_AT_ONCE = 64


class Grid(NamedTuple):
    """Rectangles between the lines xs and ys. Node i * len(ys) + j lies at (xs[i], ys[j]).

    Attributes:
        covered: The share of each rectangle that lies within the outline. All above 0 are whole elements.
        held: The nodes on a support.
    """

    polygon: shapely.Polygon
    xs: Array
    ys: Array
    covered: Array
    held: frozenset[int]

    def shares(self, points: Sequence[Point]) -> list[Shares]:
        """Of each point, bilinear in its rectangle. Nodes that are held are left out."""
        nearest = shapely.shortest_line(self.polygon, shapely.points(np.reshape(points, (-1, 2))))
        places = []
        for lines, along in zip((self.xs, self.ys), shapely.get_coordinates(nearest)[::2].T, strict=True):
            cell = np.clip(np.searchsorted(lines, along) - 1, 0, len(lines) - 2)
            places += [cell.tolist(), ((along - lines[cell]) / np.diff(lines)[cell]).tolist()]
        found = []
        for i, u, j, v in zip(*places, strict=True):
            corners = product(((i, 1 - u), (i + 1, u)), ((j, 1 - v), (j + 1, v)))
            shares = ((a * len(self.ys) + b, of_a * of_b) for (a, of_a), (b, of_b) in corners)
            found.append(
                [(node, share) for node, share in shares if share > _NOTHING and node not in self.held]
            )
        return found


def _grid_lines(low: float, high: float, axes: Iterable[float], ends: Iterable[float], mesh: float) -> Array:
    lines = [low, high]
    for wanted, apart in ((axes, _AXES_APART), (ends, _ENDS_APART)):
        for at in sorted(set(wanted)):
            if low < at < high and min(abs(at - line) for line in lines) >= apart * mesh:
                lines.append(at)
    gaps = (
        np.linspace(a, b, math.ceil((b - a) / mesh - _NOTHING) + 1)[:-1] for a, b in pairwise(sorted(lines))
    )
    return np.append(np.concatenate([*gaps]), high)


@lru_cache(maxsize=32)
def grid_of(slab: Slab, walls: tuple[Line, ...]) -> Grid:
    """The grid of a slab with these walls under and on it. Its lines follow them where they can."""
    polygon = shapely.Polygon(slab.outline)
    if not polygon.is_valid:
        raise CltError("its outline crosses itself or has no area. Give the corners in their order round it.")
    left, bottom, right, top = polygon.bounds
    if (right - left) * (top - bottom) > MOST_NODES * slab.mesh**2:
        raise CltError(
            f"it has over {MOST_NODES:,} nodes. Check its outline, which is in mm, or raise mesh_mm."
        )
    for (x1, y1), (x2, y2) in (*walls, *slab.supports):
        if not polygon.buffer(OVERHANG_MM, join_style="mitre").covers(
            shapely.multipoints([(x1, y1), (x2, y2)])
        ):
            raise CltError(
                f"the wall or support from ({x1:.0f}, {y1:.0f}) to ({x2:.0f}, {y2:.0f}) lies outside its "
                "outline. With slabs, a wall's plan gives its centre."
            )
    lines = (*walls, *slab.supports, *pairwise((*slab.outline, slab.outline[0])))
    xs, ys = (
        _grid_lines(
            low,
            high,
            (a[k] for a, b in lines if abs(a[k] - b[k]) < _SAME_MM),
            (end[k] for line in lines for end in line),
            slab.mesh,
        )
        for k, (low, high) in enumerate(((left, right), (bottom, top)))
    )
    boxes = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:])
    covered = shapely.area(shapely.intersection(boxes, polygon)) / shapely.area(boxes)
    held = set()
    for start, end in slab.supports:
        for x, y in np.linspace(start, end, math.ceil(math.dist(start, end) / (_AXES_APART * slab.mesh)) + 1):
            held.add(int(np.abs(xs - x).argmin() * len(ys) + np.abs(ys - y).argmin()))
    return Grid(polygon, xs, ys, covered, frozenset(held))


def _elements(slab: Slab, a: Array, b: Array) -> Array:
    """The matrices of rectangles a by b: MITC4 of Dvorkin and Bathe (1984), which does not lock in shear.

    The unknowns are the deflections of the four corners, then their slopes along x, and those along y.
    """
    middle, step, nothing = np.array([0.5, 0.5]), np.array([-1.0, 1.0]), np.zeros((len(a), 4))
    bending = np.array([*slab.E, slab.G[0]]) * slab.t**3 / 12
    rigidities = np.append(bending, SHEAR_FACTOR * slab.t * np.array(slab.G[1:]))
    matrices = np.zeros((len(a), 12, 12))
    for u, v in product((0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3)), repeat=2):
        along_x, along_y = np.array([1 - u, u]), np.array([1 - v, v])
        by_x, by_y = np.kron(step, along_y) / a[:, None], np.kron(along_x, step) / b[:, None]
        # Each shear strain is taken at the middles of the two sides that run its way.
        mid_x, mid_y = nothing + np.kron(middle, along_y), nothing + np.kron(along_x, middle)
        strains = (
            (nothing, by_x, nothing),
            (nothing, nothing, by_y),
            (nothing, by_y, by_x),
            (by_x, -mid_x, nothing),
            (by_y, nothing, -mid_y),
        )
        B = np.stack([np.hstack(row) for row in strains], axis=1)
        matrices += (B.transpose(0, 2, 1) * rigidities) @ B
    return matrices * (a * b / 4)[:, None, None]


@lru_cache(maxsize=32)
def condensed(slab: Slab, walls: tuple[Line, ...], kept: tuple[int, ...]) -> tuple[Array, Array]:
    """The stiffness of the deflections of these nodes, and the slab's load on them. Upwards is positive."""
    _, xs, ys, covered, held = grid_of(slab, walls)
    nodes, (i, j) = len(xs) * len(ys), np.nonzero(covered)
    resting = np.array([*kept, *held], dtype=np.int64)
    places = np.column_stack([xs[resting // len(ys)], ys[resting % len(ys)]])
    if len(places) < 3 or np.linalg.matrix_rank(places - places[0], tol=_SAME_MM) < 2:
        raise CltError("its walls and supports lie on one line, about which it would turn.")
    a, b = np.diff(xs)[i], np.diff(ys)[j]
    corners = (i * len(ys) + j)[:, None] + np.array([0, 1, len(ys), len(ys) + 1])
    ends = np.hstack([corners, corners + nodes, corners + 2 * nodes])
    entries = np.repeat(ends, 12, axis=1).ravel(), np.tile(ends, 12).ravel()
    K = sparse.coo_array((_elements(slab, a, b).ravel(), entries), shape=(3 * nodes, 3 * nodes)).tocsr()
    loads = np.bincount(corners.ravel(), np.repeat(-slab.load * a * b * covered[i, j] / 4, 4), 3 * nodes)
    outer, inner = list(kept), np.setdiff1d(ends, resting)
    options = {"SymmetricMode": True}
    factors = splu(K[inner][:, inner].tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)
    across, stiffness = K[outer][:, inner], K[outer][:, outer].toarray()
    for start in range(0, len(kept), _COLUMNS_AT_ONCE):
        some = slice(start, start + _COLUMNS_AT_ONCE)
        stiffness[:, some] -= across @ factors.solve(across[some].toarray().T)
    return (stiffness + stiffness.T) / 2, loads[outer] - across @ factors.solve(loads[inner])
