"""Where a wall's connectors stand, and what they stand on. Lengths in m."""

from clt_xl.building.model import Building, Wall
from clt_xl.connections.catalogue import CONCRETE, TENSION, TIMBER, Connector
from clt_xl.units import MM_PER_M

CLOSEST = {"hold-downs": 100.0, "brackets": 150.0, "screws": 40.0}
"""The closest that any can stand side by side [mm]. Our own limits, which stop only what cannot be built."""

_FURTHEST = 0.9
"""Of the end panel's length. It keeps a lever for hold-downs that are far too many to fit."""


def base_of(wall: Wall) -> str:
    """What it stands on."""
    return CONCRETE if wall.storey == 1 else TIMBER


def pitch(part: Connector) -> float:
    """What one connector takes of a row: its width, where that is known."""
    return (part.width or CLOSEST[f"{part.type}s"]) / MM_PER_M


def end_gap(building: Building, each: float) -> float:
    """What an entered edge distance leaves empty before the first hold-down, whose pitch is `each`."""
    modelling = building.modelling
    return max((modelling.edge or 0.0) - each / 2, 0.0) if modelling.real_lever else 0.0


def hold_down_inset(building: Building, wall: Wall) -> float:
    """From the wall's end to the centre of its hold-downs, which stand in pairs on its two faces."""
    if not (building.modelling.real_lever and wall.hold_downs):
        return 0.0
    each, count = pitch(building.connector(wall.hold_down, TENSION)), wall.hold_downs
    mean_place = (count - 1) ** 2 // 4 / count  # Of 0, 0, 1, 1, 2 and so on.
    return min(end_gap(building, each) + each * (0.5 + mean_place), _FURTHEST * wall.length / wall.panels)


def hold_down_pieces(building: Building, wall: Wall) -> int:
    """How many pieces each of a wall's hold-downs takes in the bill. They act in series.

    On a floor, a tie reaches the wall below in one piece. An angle needs a second under the floor, and so
    does any hold-down of which it is not known. The whole-length lever leaves that second one out.
    """
    if wall.storey == 1 or not wall.hold_downs:
        return 1
    part = building.connector(wall.hold_down, TENSION)
    return part.pieces or (2 if building.modelling.real_lever and part.fixes_to != TIMBER else 1)


def places(building: Building, wall: Wall) -> tuple[int, int, int]:
    """The pieces that one hold-down, bracket and screw take: at two ends, once, and in every joint."""
    return 2 * hold_down_pieces(building, wall), 1, wall.panels - 1
