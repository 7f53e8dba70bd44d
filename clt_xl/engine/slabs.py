"""The layout of a model whose floors bend: each panel is a rigid body between two slabs. Units kN and mm.

It starts from the layout under level floors, and keeps its springs and contacts. A panel's lift and tilt are
now absolute, and each spring and contact gets a link to the nodes of its slab (see `kernel.bending`).
"""

import math
from collections import namedtuple
from functools import cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from clt_xl.engine.kernel.layout import CONTACT, NONE, SPRING, Array, Layout
from clt_xl.engine.model import Model
from clt_xl.engine.plan import Corner, Plan
from clt_xl.engine.plate import OVERHANG_MM, Line, condensed, grid_of
from clt_xl.engine.slab import Point
from clt_xl.engine.tables import CORNER, JOINT, SLAB, SLIDING
from clt_xl.engine.wall import Storey, Wall
from clt_xl.errors import CltError

Terms = list[tuple[int, float]]
"""Unknowns, each with its factor."""

Ends = list[tuple[int, float, float]]


class Placed(NamedTuple):
    """One storey of a wall, counted from 0, with its place in plan. X runs along it from its centre."""

    wall: Wall
    level: int

    @property
    def storey(self) -> Storey:
        return self.wall.storeys[self.level]

    @property
    def half(self) -> float:
        """Of its length."""
        return self.storey.panels * self.storey.panel_length / 2

    def X(self, panel: int, x: float) -> float:
        """Of a place that is x from the left edge of a panel."""
        return panel * self.storey.panel_length + x - self.half

    def point(self, X: float) -> Point:
        assert self.wall.plan
        (x, y, cos, sin), along = self.wall.plan, X + self.storey.fixings.shift
        return x + cos * along, y + sin * along

    def nearest(self, point: Point) -> float:
        """The X that is nearest to a point."""
        assert self.wall.plan
        (x, y), (_, _, cos, sin) = self.point(0.0), self.wall.plan
        return min(max((point[0] - x) * cos + (point[1] - y) * sin, -self.half), self.half)

    def tops(self) -> list[tuple[int, float, float]]:
        """Where it meets the slab above: the panel, the place from its left edge, and the length served."""
        found = []
        for panel, row in enumerate(self.storey.contacts):
            places = sorted(set(row))
            bounds = 0.0, *((a + b) / 2 for a, b in pairwise(places)), self.storey.panel_length
            found += [(panel, x, b - a) for x, (a, b) in zip(places, pairwise(bounds), strict=True)]
        return found


def wall_lines(model: Model, floor: int) -> tuple[Line, ...]:
    """The axes of the walls under a floor, counted from 0, and of those on it. `grid_of` takes them."""
    placed = (Placed(wall, i) for wall in model.walls for i in (floor, floor + 1) if i < len(wall.storeys))
    return tuple(sorted({(one.point(-one.half), one.point(one.half)) for one in placed}))


def meeting(first: Placed, second: Placed) -> tuple[float, float]:
    """The X on each of two walls where they meet: one at an end, the other wherever that is nearest."""
    pairs = [(X, second.nearest(first.point(X))) for X in (-first.half, first.half)]
    pairs += [(first.nearest(second.point(X)), X) for X in (-second.half, second.half)]
    gap, pair = min((math.dist(first.point(a), second.point(b)), (a, b)) for a, b in pairs)
    if gap > OVERHANG_MM:
        raise CltError(
            f"Walls {first.wall.name} and {second.wall.name} are joined in corners, but in storey "
            f"{first.level + 1} they are {gap:.0f} mm apart."
        )
    return pair


class _Link(NamedTuple):
    """Its first deformation is these terms, plus a sign times the deflection of a floor at a point."""

    terms: Terms
    slip: int = NONE
    floor: int = NONE
    point: Point = (0.0, 0.0)
    sign: float = -1.0


class _Builder:
    def __init__(self, model: Model, plan: Plan, L: Layout, segments: Array) -> None:
        self.model, self.plan, self.L, self.segments = model, plan, L, segments
        self.placed = [Placed(wall, i) for wall in model.walls for i in range(len(wall.storeys))]
        self.parts, self.panels = _rows(L.parts), _rows(L.panels)
        # The base shear stays the last unknown. A wall's own lift serves its first panel.
        self.viscous, self.lifts = L.viscous.tolist()[:-1], []
        for part, one in zip(self.parts, self.placed, strict=False):
            more = one.storey.panels - 1
            self.lifts += [part.lift, *range(len(self.viscous), len(self.viscous) + more)]
            self.viscous += [self.viscous[part.lift]] * more
        self.springs, self.contacts = _rows(L.springs), _rows(L.contacts)
        self.spring_links = [self._spring_link(spring) for spring in self.springs]
        self.contact_links = [
            self._under(n, j, contact.x, self.parts[n].slip)
            for n, one in enumerate(self.placed)
            for j, panel in enumerate(self._panels(n))
            for contact in self.contacts[panel.contact : panel.contact_end]
        ]
        self.more_springs: list[dict[str, float]] = []
        self.more_contacts: list[dict[str, float]] = []
        self.line_loads: dict[int, float] = {}
        """On the slab, at the point of the contact of this number."""

    def _panels(self, n: int) -> list[Any]:
        return self.panels[self.parts[n].panel :][: self.placed[n].storey.panels]

    def _rise(self, n: int, j: int, x: float, sign: float = 1.0) -> Terms:
        """Of a panel, at x from its centre."""
        p = self.parts[n].panel + j
        return [(self.lifts[p], sign), (self.panels[p].tilt, sign * x)]

    def _under(self, n: int, j: int, x: float, slip: int) -> _Link:
        one = self.placed[n]
        point = one.point(self.panels[self.parts[n].panel + j].centre + x)
        return _Link(self._rise(n, j, x), slip, one.level - 1, point)

    def _spring_link(self, spring: Any) -> _Link:
        n, j, part = spring.segment, spring.panel, self.parts[spring.segment]
        if spring.index == SLIDING:
            return _Link([(part.slip, 1.0)])
        if spring.index == SLAB:
            return _Link([(self.panels[part.panel + j].top, 1.0)])
        if spring.index == JOINT:
            return _Link(self._rise(n, j + 1, -spring.x) + self._rise(n, j, spring.x, -1.0))
        return self._under(n, j, spring.x, part.slip if spring.interacts else NONE)

    def _add_contact(self, n: int, link: _Link, k_closed: float, k_open: float) -> None:
        self.more_contacts.append({"segment": n, "k_closed": k_closed, "k_open": k_open})
        self.contact_links.append(link)

    def _add_over(self, n: int, j: int, x: float, k_closed: float, k_open: float) -> None:
        """Between the slab and the top of a panel, at x from its left edge."""
        one = self.placed[n]
        sinking = self._rise(n, j, x - one.storey.panel_length / 2, -1.0)
        self._add_contact(n, _Link(sinking, NONE, one.level, one.point(one.X(j, x)), 1.0), k_closed, k_open)

    def add_tops(self, n: int) -> None:
        """The sway of each panel, which is as stiff open as closed; and its contacts and ties to the slab."""
        one, part, k_sway = self.placed[n], self.parts[n], float(self.segments["k_sway"][n])
        storey, (k_normal, _, per_length) = one.storey, self.plan.slabs[one.level].contact
        drift = [
            (unknown, first) for unknown, first, _ in self.L.ends[slice(*self.L.links[n : n + 2])].tolist()
        ]
        for panel in self._panels(n):
            slips = [(slip, -1.0) for slip in (part.slip, panel.top) if slip != NONE]
            self._add_contact(n, _Link([*drift, *slips, (panel.tilt, storey.height)]), k_sway, k_sway)
        for j, x, length in one.tops():
            self.line_loads[len(self.contact_links)] = storey.weight * length / (2 * one.half)
            screws = storey.slab_screws * length / storey.panel_length
            k_closed = k_normal * (length / per_length if per_length else 1.0)
            self._add_over(n, j, x, k_closed, screws * storey.fixings.withdrawal)
        for j, x, k in storey.fixings.ties:
            self._add_over(n, j, x, 0.0, k)

    def add_corner(self, corner: Corner) -> None:
        firsts = [0, *accumulate(len(wall.storeys) for wall in self.model.walls)]
        for level, screws in enumerate(corner.screws):
            if screws:
                ends, both = [], [firsts[wall] + level for wall in corner.walls]
                for n, X in zip(both, meeting(*(self.placed[n] for n in both)), strict=True):
                    _, j, x = min((abs(X - p.centre), j, X - p.centre) for j, p in enumerate(self._panels(n)))
                    ends.append((n, j, x))
                (n, j, x), segment = ends[0], self.segments[both[0]]
                place = {"segment": n, "panel": j, "x": x, "index": CORNER, "partner": NONE, "share": 1.0}
                law = {"law": segment["first_law"] + corner.law, "unloads": segment["unloads"]}
                self.more_springs.append(place | law | {"number": screws})
                self.spring_links.append(_Link(self._rise(*ends[0]) + self._rise(*ends[1], -1.0)))

    def _attach(self, floor: int, links: list[_Link], first: int) -> tuple[Array, Array]:
        """Add a slab's nodes, numbered from `first`, to the links that meet it. Returns `condensed`."""
        slab, lines = self.plan.slabs[floor], wall_lines(self.model, floor)
        # Numbered wall by wall from the tops, the nodes of two floors make a narrow band.
        own = sorted((link for link in links if link.floor == floor), key=lambda link: -link.sign)
        nodes: dict[int, int] = {}
        try:
            for link, shares in zip(
                own, grid_of(slab, lines).shares([link.point for link in own]), strict=True
            ):
                for node, share in shares:
                    link.terms.append((nodes.setdefault(node, first + len(nodes)), link.sign * share))
            return condensed(slab, lines, tuple(nodes))
        except CltError as error:
            raise CltError(f"floors[{floor}].slab cannot be used: {error}") from None

    def layout(self) -> tuple[Layout, list[Ends]]:
        L, links, first_node = self.L, self.spring_links + self.contact_links, len(self.viscous)
        plates, loads, nodes = [], [np.zeros(first_node)], [first_node]
        for floor in range(len(self.plan.floors)):
            stiffness, load = self._attach(floor, links, nodes[-1])
            plates.append(stiffness.ravel())
            loads.append(load)
            nodes.append(nodes[-1] + len(load))
        weights = np.concatenate([*loads, [0.0]])
        for c, load in self.line_loads.items():
            for node, share in self.contact_links[c].terms[2:]:
                weights[node] -= load * share
        ends = [
            [(unknown, factor, 0.0) for unknown, factor in link.terms if factor]
            + [(link.slip, 0.0, 1.0)] * (link.slip != NONE)
            for link in links
        ] + [[(node, 0.0, 0.0) for node in range(*own)] for own in pairwise(nodes)]
        of_floors = 3 * len(self.plan.floors)
        extended = L._replace(
            springs=np.append(L.springs, _table(SPRING, self.more_springs)),
            contacts=np.append(L.contacts, _table(CONTACT, self.more_contacts)),
            weights=weights,
            scales=np.append(L.scales, np.ones(len(weights) - len(L.scales))),
            viscous=np.append(self.viscous, np.zeros(len(weights) - first_node)),
            order=np.roll(np.arange(nodes[-1]), -of_floors),
            plates=np.concatenate(plates),
        )
        return extended, ends


def _rows(table: Array) -> list[Any]:
    """Its records as named tuples, which Python reads many times quicker."""
    return [*map(_row_type(table.dtype.names)._make, table.tolist())]


@cache
def _row_type(names: tuple[str, ...]) -> Any:
    return namedtuple("Row", names)


def _table(kind: np.dtype[np.void], rows: list[dict[str, float]]) -> Array:
    table = np.zeros(len(rows), kind)
    for name in rows[0] if rows else ():
        table[name] = [row[name] for row in rows]
    return table


def with_slabs(model: Model, plan: Plan, L: Layout, segments: Array) -> tuple[Layout, list[Ends]]:
    """The layout of a model with slabs, from that of its tables; and the links to add to it.

    Raises:
        CltError: A slab or a corner does not fit the walls.
    """
    builder = _Builder(model, plan, L, segments)
    for n in range(len(builder.placed)):
        builder.add_tops(n)
    for corner in plan.corners:
        builder.add_corner(corner)
    return builder.layout()
