"""What makes a model spatial: the floors' masses in plan, cores and joined corners. Units kN, mm and t."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from clt_xl.engine.keys import (
    MISSING,
    Fault,
    Keys,
    known_keys,
    listed,
    number,
    numbers_in,
    part,
    series,
    shown,
    text,
    whole,
)
from clt_xl.engine.slab import Slab, parse_slab
from clt_xl.engine.wall import FARTHEST_MM, MOST_CONNECTORS, PLACE, Wall, direction, law_place
from clt_xl.errors import suggestion
from clt_xl.units import MM_PER_M

T = TypeVar("T")

PLAN_KEYS = frozenset({"floors", "push_angle_deg", "cores", "corners"})
_MOST_CORES, _MOST_CORNERS = 100, 10_000
_FLOOR = (("mass_t", 1e-6, 1e6), *PLACE, ("gyration_mm", 100.0, FARTHEST_MM))
_FLOOR_KEYS = frozenset({*(key for key, _, _ in _FLOOR), "slab"})
_CORE_KEYS = frozenset(
    {"name", "x_mm", "y_mm", "storeys", "EI_x_kNm2", "EI_y_kNm2", "GA_x_kN", "GA_y_kN", "GJ_kNm2"}
)
_CORNER_KEYS = frozenset({"walls", "screws", "law"})
_STIFFEST = 1e15


class Floor(NamedTuple):
    """The mass of a floor, its centre and its radius of gyration; and its slab, if it bends."""

    mass: float
    x: float
    y: float
    gyration: float
    slab: Slab | None


class Core(NamedTuple):
    """An elastic cantilever of so many storeys, at its shear centre.

    Attributes:
        EI, GA: Against a push along x and along y [kN mm2, kN]. An EI of 0 resists nothing.
        GJ: In uniform torsion [kN mm2].
    """

    name: str
    x: float
    y: float
    storeys: int
    EI: tuple[float, float]
    GA: tuple[float, float]
    GJ: float


class Corner(NamedTuple):
    """Screws that join two walls vertically where they meet.

    Attributes:
        walls: Their places in the model.
        screws: In each storey that both have.
        law: Its place among the laws of the first wall.
    """

    walls: tuple[int, int]
    screws: tuple[float, ...]
    law: int


class Plan(NamedTuple):
    """`push` is the cosine and the sine of the direction of the push, before the model's `sense`."""

    floors: tuple[Floor, ...]
    push: tuple[float, float]
    cores: tuple[Core, ...]
    corners: tuple[Corner, ...]

    @property
    def slabs(self) -> tuple[Slab, ...]:
        """One for each floor, or none if the floors are rigid."""
        return tuple(floor.slab for floor in self.floors if floor.slab)


def _each(given: Keys, key: str, least: int, most: int, read: Callable[[Any], T]) -> tuple[T, ...]:
    found: list[T] = []
    for entry in listed(given.get(key, []), key, least, most):
        try:
            found.append(read(entry))
        except Fault as fault:
            raise fault.under(key, len(found)) from None
    return tuple(found)


def _floor(given: Any) -> Floor:
    mass, x, y, gyration = numbers_in(known_keys(given, _FLOOR_KEYS), _FLOOR)
    return Floor(mass, x, y, gyration, part(given, "slab", parse_slab) if "slab" in given else None)


def _core(floors: int, given: Any) -> Core:
    x, y = numbers_in(known_keys(given, _CORE_KEYS), PLACE)
    EI_x, EI_y = (number(given, f"EI_{axis}_kNm2", 0.0, _STIFFEST) * MM_PER_M**2 for axis in "xy")
    GA_x, GA_y = (
        number(given, key, 1.0, _STIFFEST) if key in given else math.inf for key in ("GA_x_kN", "GA_y_kN")
    )
    GJ = number(given, "GJ_kNm2", 0.0, _STIFFEST, 0.0) * MM_PER_M**2
    name, storeys = text(given, "name", "core"), whole(given, "storeys", 1, floors)
    return Core(name, x, y, storeys, (EI_x, EI_y), (GA_x, GA_y), GJ)


def _corner(walls: Sequence[Wall], given: Any) -> Corner:
    places = {wall.name: place for place, wall in enumerate(walls)}
    names = listed(known_keys(given, _CORNER_KEYS).get("walls", MISSING), "walls", 2, 2)
    for place, name in enumerate(names):
        if not isinstance(name, str) or name not in places:
            raise Fault(
                f"is {shown(name)}, which is no wall.{suggestion(shown(name), places)}", "walls", place
            )
    first, second = (places[name] for name in names)
    if first == second:
        raise Fault("must be two different walls.", "walls")
    shared = min(len(walls[first].storeys), len(walls[second].storeys))
    if isinstance(given.get("screws"), list | tuple):
        screws = series(given["screws"], "screws", shared, shared, 0.0, MOST_CONNECTORS)
    else:
        screws = (number(given, "screws", 0.0, MOST_CONNECTORS),) * shared
    laws = {law.name: place for place, law in enumerate(walls[first].laws)}
    return Corner((first, second), screws, law_place(given, "law", "CJ", laws))


def parse_plan(given: Keys, walls: Sequence[Wall], storeys: int) -> Plan:
    """The keys of `PLAN_KEYS`, in a model with these walls."""
    floors = _each(given, "floors", storeys, storeys, _floor)
    bending = [floor.slab is not None for floor in floors]
    if any(bending) and not all(bending):
        raise Fault("is missing. Give every floor a slab, or none.", "floors", bending.index(False), "slab")
    cores = _each(given, "cores", 0, _MOST_CORES, partial(_core, storeys))
    corners = _each(given, "corners", 0, _MOST_CORNERS, partial(_corner, walls))
    if corners and not bending[0]:
        raise Fault("act only between floors that bend. Give each of floors a slab.", "corners")
    return Plan(floors, direction(number(given, "push_angle_deg", -360.0, 360.0, 0.0)), cores, corners)
