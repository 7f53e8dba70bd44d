"""Whether a building's storeys, walls and connectors fit together."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from clt_xl.building.geometry import reach
from clt_xl.building.model import DIRECTIONS, Storey, Wall
from clt_xl.connections.catalogue import ACTIONS, BRACKET, HOLD_DOWN, SCREW, Connector, unknown_connector
from clt_xl.errors import CltError, fold
from clt_xl.units import MM_PER_M, G
from clt_xl.walls.panel import parse_layup

_MOST_EXTRA_LOAD = 10.0
"""In kN/m2."""
_ROUNDED_UP = 1.02
"""The margin for line loads that were rounded up."""
_FULL = 0.02
"""A floor that lacks no more than this share of its rectangle is taken as that."""
_OVERLAP = 0.02
"""Walls may overlap by so much [m], since their centres and lengths are rounded."""


class Conflict(NamedTuple):
    """A fault, placed by the item that holds it and the attribute to mend."""

    item: Storey | Wall | Connector
    attribute: str
    cause: str


def connector_conflicts(connectors: Sequence[Connector]) -> Iterator[Conflict]:
    """Connectors that are given twice, or as two types."""
    seen: dict[str, list[Connector]] = {}
    for connector in connectors:
        earlier = seen.setdefault(fold(connector.name), [])
        if earlier and earlier[0].type != connector.type:
            yield Conflict(connector, "type", f"'{connector.name}' is a {earlier[0].type} in an earlier row.")
        elif any(other.action == connector.action for other in earlier):
            yield Conflict(connector, "name", f"'{connector.name}' has a second row for {connector.action}.")
        earlier.append(connector)


def anchorage_conflicts(walls: Sequence[Wall], connectors: Sequence[Connector]) -> Iterator[Conflict]:
    """Walls whose connectors are not named, not known, of the wrong type or lacking an action."""
    rows: dict[str, list[Connector]] = {}
    for connector in connectors:
        rows.setdefault(fold(connector.name), []).append(connector)
    for wall in walls:
        if wall.panels > 1 and wall.screws == 0:
            yield Conflict(wall, "screws", "A wall of several panels needs screws in its vertical joints.")
        uses = (
            ("hold_down", HOLD_DOWN, wall.hold_down, wall.hold_downs > 0),
            ("bracket", BRACKET, wall.bracket, True),
            ("screw", SCREW, wall.screw, wall.panels > 1),
        )
        for attribute, kind, name, used in uses:
            if not used:
                continue
            found = rows.get(fold(name or ""), [])
            lacking = [action for action in ACTIONS[kind] if all(row.action != action for row in found)]
            if name is None:
                yield Conflict(wall, attribute, f"The {kind} is not named.")
            elif not found:
                yield Conflict(wall, attribute, str(unknown_connector(name, [c.name for c in connectors])))
            elif found[0].type != kind:
                yield Conflict(wall, attribute, f"'{name}' is a {found[0].type}, not a {kind}.")
            elif lacking:
                yield Conflict(wall, attribute, f"The {kind} '{name}' has no row for {lacking[0]}.")


def layup_conflicts(storeys: Sequence[Storey], walls: Sequence[Wall]) -> Iterator[Conflict]:
    """Lay-ups that cannot be read, or that are not as thick as their wall."""
    typed: list[tuple[Storey | Wall, str]] = [
        *((s, "floor_layup") for s in storeys),
        *((w, "layup") for w in walls),
    ]
    for item, attribute in typed:
        if text := getattr(item, attribute):
            try:
                layers = parse_layup(text)
                layers.shear_modulus(650, 150)
            except CltError as error:
                yield Conflict(item, attribute, str(error))
            else:
                if isinstance(item, Storey) and item.outline is None and item.recesses > _FULL:
                    cause = "A floor with a lay-up needs its outline, unless it fills its rectangle."
                    yield Conflict(item, "outline", cause)
                if isinstance(item, Wall) and abs(layers.t - item.thickness) > 0.5:
                    yield Conflict(
                        item,
                        "thickness",
                        f"The lay-up {text} is {layers.t:g} mm thick, not {item.thickness:g}.",
                    )


def uplift_conflicts(
    storeys: Sequence[Storey], walls: Sequence[Wall], *, coupled: bool
) -> Iterator[Conflict]:
    """Walls without hold-downs, where the class needs them or no weight holds the wall down."""
    for wall in walls:
        if wall.hold_downs or wall.storey > len(storeys):
            continue
        if coupled:
            yield Conflict(wall, "hold_downs", "A coupled-panel wall needs a hold-down at each end.")
        elif wall.line_load == (wall.weight or storeys[wall.storey - 1].wall_weight) == 0:
            yield Conflict(wall, "hold_downs", "A wall with no line load and no weight needs hold-downs.")


def plan_conflicts(storeys: Sequence[Storey], walls: Sequence[Wall]) -> Iterator[Conflict]:
    """Storeys whose walls do not fit the floor's size and centre of mass, or cannot keep it from turning."""
    for storey in storeys:
        here = [wall for wall in walls if wall.storey == storey.number]
        if {wall.direction for wall in here} != set(DIRECTIONS):
            continue
        for axis, size in (("x", storey.size_x), ("y", storey.size_y)):
            low, high = reach(here, axis.upper())
            centre = getattr(storey, axis)
            if high - low > 1.05 * size:  # The margin is for sizes taken to the inner faces of the walls.
                cause = f"The walls span {high - low:g} m along {axis}, which is more than this floor."
                yield Conflict(storey, f"size_{axis}", cause)
            elif max(high - centre, centre - low) > 0.85 * size:
                cause = f"This centre of mass is far off that of the walls, from {low:g} to {high:g} m."
                yield Conflict(storey, axis, cause)
        if len({(wall.direction, wall.offset) for wall in here}) < 3:
            cause = "The walls of this storey lie on two lines only, so its floor is free to turn."
            yield Conflict(storey, "number", cause)


def stack_conflicts(storeys: int, walls: Sequence[Wall]) -> Iterator[Conflict]:
    """Walls that are given twice, stand on nothing, or differ in plan from the wall under them."""
    first: dict[tuple[str, int], Wall] = {}
    for wall in walls:
        if first.setdefault((fold(wall.name), wall.storey), wall) is not wall:
            yield Conflict(wall, "name", f"Wall {wall.name} has a second row for storey {wall.storey}.")
    for wall in first.values():
        below = first.get((fold(wall.name), wall.storey - 1))
        if wall.storey > storeys:
            yield Conflict(wall, "storey", f"There is no storey {wall.storey}; the top one is {storeys}.")
        elif below is None and wall.storey > 1:
            cause = f"Wall {wall.name} has nothing under it: it has no row for storey {wall.storey - 1}."
            yield Conflict(wall, "storey", cause)
        elif below is not None:
            for attribute in ("direction", "x", "y", "length"):
                if getattr(wall, attribute) != getattr(below, attribute):
                    cause = (
                        f"Wall {wall.name} must keep the {attribute} that it has in storey {below.storey}."
                    )
                    yield Conflict(wall, attribute, cause)


def overlap_conflicts(walls: Sequence[Wall]) -> Iterator[Conflict]:
    """Walls that stand in the place of a parallel one. Each pair is named once, in its lowest storey."""

    def kind(wall: Wall) -> tuple[int, str, int]:
        return wall.storey, wall.direction, round(wall.angle or 0)

    ordered = sorted(walls, key=lambda wall: (kind(wall), wall.offset))
    thickest, named = max((wall.thickness for wall in walls), default=0.0) / MM_PER_M, set()
    for place, wall in enumerate(ordered):
        low, high = wall.ends(wall.direction)
        for other in islice(ordered, place + 1, None):
            apart = other.offset - wall.offset
            if kind(other) != kind(wall) or apart > thickest:
                break
            start, end = other.ends(wall.direction)
            shared = min(high, end) - max(low, start)
            touching = (wall.thickness + other.thickness) / 2 / MM_PER_M
            if shared > _OVERLAP and apart < touching - _OVERLAP / 2:
                pair = frozenset((fold(wall.name), fold(other.name)))
                if len(pair) == 2 and pair not in named:
                    named.add(pair)
                    cause = (
                        f"Walls {wall.name} and {other.name} stand in the same place, over {shared:.3g} m of "
                        f"their length in storey {wall.storey}."
                    )
                    yield Conflict(other, wall.direction.lower(), cause)


def floor_overload(storey: Storey, walls: Sequence[Wall], imposed_share: float) -> tuple[float, float] | None:
    """A storey's line loads and its floor's weight with this share of Q_k [kN], if the loads are more."""
    carried = sum(wall.line_load * wall.length for wall in walls if wall.storey == storey.number)
    weight = storey.area * (storey.G_k + imposed_share * storey.Q_k) + storey.extra_mass * G
    return (carried, weight) if carried > _ROUNDED_UP * weight else None


def storey_conflicts(
    storeys: Sequence[Storey], walls: Sequence[Wall], directions: Sequence[str]
) -> Iterator[Conflict]:
    """Storeys out of order, without walls, or whose walls carry more than the floor weighs."""
    braced = {(wall.storey, wall.direction) for wall in walls}
    for number, storey in enumerate(storeys, start=1):
        if storey.number != number:
            yield Conflict(
                storey, "number", f"Storeys count from 1 at the ground, so this one must be {number}."
            )
            continue
        for direction in directions:
            if (number, direction) not in braced:
                yield Conflict(storey, "number", f"Storey {number} has no wall in direction {direction}.")
        if storey.extra_mass * G > _MOST_EXTRA_LOAD * storey.area:
            cause = f"{storey.extra_mass:g} t is too much for a floor of this area. Is it a weight in kN?"
            yield Conflict(storey, "extra_mass", cause)
        if overload := floor_overload(storey, walls, imposed_share=1):
            carried, weight = overload
            cause = (
                f"The line loads of storey {number} add up to {carried:.0f} kN, but its floor weighs "
                f"at most {weight:.0f} kN. A line load comes from this floor alone, without the storeys "
                "above."
            )
            yield Conflict(storey, "G_k", cause)


def wind_conflicts(storeys: Sequence[Storey], directions: Sequence[str]) -> Iterator[Conflict]:
    """Where the wind has no site, the floors whose force is not typed in."""
    for storey, axis in product(storeys, directions):
        if getattr(storey, key := f"wind_{axis.lower()}") is None:
            cause = f"The wind in {axis.lower()} is blank. Give every floor's force, or the site under Wind."
            yield Conflict(storey, key, cause)


def layout_conflicts(
    storeys: Sequence[Storey], walls: Sequence[Wall], directions: Sequence[str], *, coupled: bool
) -> Iterator[Conflict]:
    """Those that can be told only when every storey and wall is sound by itself."""
    checked = [wall for wall in walls if wall.direction in directions]
    yield from storey_conflicts(storeys, walls, directions)
    yield from overlap_conflicts(walls)
    yield from layup_conflicts(storeys, walls)
    yield from uplift_conflicts(storeys, checked, coupled=coupled)
    yield from plan_conflicts(storeys, checked) if len(directions) > 1 else ()
