"""The model of walls and floors, read from the keys of a model file (docs/methods/engine.md)."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from clt_xl.engine.keys import Fault, Keys, flag, known_keys, listed, option, series, shown, text, whole
from clt_xl.engine.plan import PLAN_KEYS, Plan, parse_plan
from clt_xl.engine.wall import MAX_STOREYS, NO_FIXINGS, NO_LAW, PANELS, WALL_KEYS, KnownLaws, Wall, parse_wall

T = TypeVar("T")

FORMAT_VERSION = 2
MAX_WALLS = 1000
MAX_WALL_STOREYS = 10_000
"""The most storeys of all walls together."""

_SHARED_KEYS = frozenset(
    {"format_version", "pattern", "sense", "p_delta", "unloading", "bracket_interaction"}
)
_LISTED_WALL_KEYS = WALL_KEYS | _SHARED_KEYS
_ONE_WALL_KEYS = _LISTED_WALL_KEYS | {"leaning_load_kN", "walls"}
_BUILDING_KEYS = _SHARED_KEYS | PLAN_KEYS | {"name", "walls", "panels", "leaning_load_kN"}
_PATTERNS = {"mode": "mode", "modal": "mode", "mass": "mass", "linear": "linear"}
_UNLOADING = {"backbone": False, "elastic": True}
_SENSES = {"positive": 1, "negative": -1, "+x": 1, "-x": -1, "+": 1, "-": -1}
_SAME_HEIGHT_MM = 0.01
_OVERHANG = 1.01
_LEVEL_FLOORS = (
    "Level floors cannot rotate, which overstates the strength of a slender wall. "
    "They serve to reproduce Rinaldi (2021), not for design."
)


class Model(NamedTuple):
    """Walls that share the horizontal displacement of each floor. Units kN, mm and t.

    Attributes:
        heights, masses: Of each storey and the floor on top of it, from the ground up.
        pattern: "mode", "mass", "linear", or a weight for each floor.
        sense: 1 to push towards +x, -1 towards -x.
        p_delta_loads: The gravity load that acts through the drift of each storey; zeros without P-delta.
        warnings: What the engineer must know about this model.
        plan: None in a plane model, whose walls are parallel and whose floors do not twist.
        unloading: Connectors unload elastically, not along their backbone.
        interaction: A bracket's shear and tension share its strength.
    """

    walls: tuple[Wall, ...]
    heights: tuple[float, ...]
    masses: tuple[float, ...]
    pattern: str | tuple[float, ...]
    sense: int
    p_delta_loads: tuple[float, ...]
    warnings: tuple[str, ...]
    plan: Plan | None = None
    unloading: bool = False
    interaction: bool = False

    @property
    def push(self) -> tuple[float, float]:
        """The cosine and the sine of the direction of the push."""
        cos, sin = self.plan.push if self.plan else (1.0, 0.0)
        return self.sense * cos, self.sense * sin

    def laws_used(self, place: int) -> set[int]:
        """The places among its `laws` of those that a wall uses."""
        used = (
            {corner.law for corner in self.plan.corners if corner.walls[0] == place} if self.plan else set()
        )
        for storey in self.walls[place].storeys:
            used.update((storey.screw_law, storey.slab_law))
            used.update(law for anchor in storey.anchors for law in (anchor.tension_law, anchor.shear_law))
        return used - {NO_LAW}

    def fixed_weights(self) -> tuple[float, ...] | None:
        """The proportions of the floor forces; None where they follow from the first mode."""
        if not isinstance(self.pattern, str):
            return self.pattern
        if self.pattern == "linear":
            return tuple(mass * sum(self.heights[: i + 1]) for i, mass in enumerate(self.masses))
        return self.masses if self.pattern == "mass" else None


def _check_version(given: Any) -> None:
    if (type(given) is dict or hasattr(given, "keys")) and "format_version" in given:
        version = whole(given, "format_version", 1, 10**9)
        if version > FORMAT_VERSION:
            problem = f"is {version}, but this clt_xl reads up to {FORMAT_VERSION}. Install a later clt_xl."
            raise Fault(problem, "format_version")


def _pattern(given: Keys) -> str | tuple[float, ...]:
    if isinstance(given.get("pattern", ""), str):
        return option(given, "pattern", _PATTERNS, "mode")
    weights = series(given["pattern"], "pattern", 1, MAX_STOREYS, 0.0, 1e15)
    if max(weights) < 1e-15:
        raise Fault("needs a weight above zero.", "pattern")
    return weights


def _sense(given: Keys) -> int:
    sense = given.get("sense", 1)
    if type(sense) in (int, float) and sense in (1, -1):
        return int(sense)
    return option(given, "sense", _SENSES, "positive")


def _p_delta(given: Keys) -> bool:
    return flag(given, "p_delta")


def _unloading(given: Keys) -> bool:
    return "unloading" in given and option(given, "unloading", _UNLOADING, "backbone")


def _interaction(given: Keys) -> bool:
    return "bracket_interaction" in given and flag(given, "bracket_interaction")


_SETTINGS: dict[str, Callable[[Keys], Any]] = {
    "pattern": _pattern,
    "sense": _sense,
    "p_delta": _p_delta,
    "unloading": _unloading,
    "bracket_interaction": _interaction,
}


def _agreed(key: str, read: Callable[[Keys], T], top: Keys, listed_walls: Sequence[Keys]) -> T:
    """A setting of the whole model, which the walls of a list may repeat but not contradict."""
    value, source = read(top), key if key in top else None
    for place, wall in enumerate(listed_walls):
        if key in wall:
            try:
                own = read(wall)
            except Fault as fault:
                raise fault.under("walls", place) from None
            if source is None:
                value, source = own, f"walls[{place}].{key}"
            elif own != value and not (key == "pattern" and key in top):
                raise Fault(f"contradicts {source}. Give {key} once, beside walls.", "walls", place, key)
    return value


def _name(given: Keys, place: int, taken: set[str]) -> str:
    """The wall's name, or else its number; a name that is taken gets the wall's number as well."""
    name = " ".join(text(given, "name", str(place + 1)).split())
    while name in taken:
        name = f"{name} ({place + 1})"
    taken.add(name)
    return name


def _listed_walls(top: Keys, given: Sequence[Any]) -> tuple[Wall, ...]:
    panels = option(top, "panels", PANELS, "framebox")
    walls: list[Wall] = []
    taken: set[str] = set()
    known: KnownLaws = {}
    storeys = 0
    for place, wall in enumerate(given):
        try:
            _check_version(wall)
            own = option(known_keys(wall, _LISTED_WALL_KEYS), "panels", PANELS, panels)
            if own != panels and "panels" in top:
                raise Fault(f"is {shown(own)}, which contradicts panels beside walls.", "panels")
            walls.append(parse_wall(wall, _name(wall, place, taken), own, "floors" in top, known))
        except Fault as fault:
            raise fault.under("walls", place) from None
        storeys += len(walls[-1].storeys)
        if storeys > MAX_WALL_STOREYS:
            raise Fault(f"hold more than {MAX_WALL_STOREYS} storeys in all, which is the limit.", "walls")
    return tuple(walls)


def _floors(walls: Sequence[Wall]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The height and the mass of each storey."""
    heights: list[float] = []
    masses: list[float] = []
    for place, wall in enumerate(walls):
        for i, storey in enumerate(wall.storeys):
            if i == len(heights):
                heights.append(storey.height)
                masses.append(0.0)
            elif abs(storey.height - heights[i]) > _SAME_HEIGHT_MM:
                problem = (
                    f"is {storey.height:g}, but an earlier wall has {heights[i]:g} under the same floor."
                )
                raise Fault(problem, "walls", place, "storeys", i, "height_mm")
            masses[i] += storey.mass
    return tuple(heights), tuple(masses)


def _plan(given: Keys, walls: Sequence[Wall], floors: int) -> Plan | None:
    plan = parse_plan(given, walls, floors) if "floors" in given else None
    if not plan and "walls" in given and not PLAN_KEYS.isdisjoint(given):
        raise Fault("belongs to a spatial model, which needs floors.", min(PLAN_KEYS.intersection(given)))
    bending = plan and plan.floors[0].slab
    for place, wall in enumerate(walls):
        if bending and wall.level_floors:
            raise Fault(
                "is 'level', but the floors are slabs that bend. Leave it out.", "walls", place, "floor"
            )
        for i, storey in enumerate(() if bending else wall.storeys):
            if storey.fixings is not NO_FIXINGS:
                problem = (
                    "has withdrawal_kN_mm, ties or shift_mm, which act only if each of floors has a slab."
                )
                raise Fault(problem, *("walls", place) * ("walls" in given), "storeys", i)
    return plan


def _storey_loads(walls: Sequence[Wall], leaning: Sequence[float]) -> tuple[float, ...]:
    """All gravity load above each storey."""
    floors = list(leaning)
    for wall in walls:
        for i, storey in enumerate(wall.storeys):
            floors[i] += storey.weight
    return tuple(sum(floors[i:]) for i in range(len(floors)))


def _warnings(walls: Sequence[Wall]) -> tuple[str, ...]:
    warnings: list[str] = []
    for wall in walls:
        if wall.level_floors and _LEVEL_FLOORS not in warnings:
            warnings.append(_LEVEL_FLOORS)
        for i, (below, above) in enumerate(pairwise(wall.storeys), start=2):
            if above.panels * above.panel_length > _OVERHANG * below.panels * below.panel_length:
                warnings.append(
                    f"Wall {wall.name} is longer in storey {i} than below it. "
                    "The floor is taken to carry the overhang rigidly."
                )
    return tuple(warnings)


def _model(given: Any) -> Model:
    _check_version(given)
    if hasattr(given, "keys") and "walls" in given:
        inner = listed(known_keys(given, _BUILDING_KEYS)["walls"], "walls", 1, MAX_WALLS)
        walls = _listed_walls(given, inner)
    else:
        inner = ()
        panels = option(known_keys(given, _ONE_WALL_KEYS), "panels", PANELS, "framebox")
        walls = (parse_wall(given, _name(given, 0, set()), panels, False, {}),)
    heights, masses = _floors(walls)
    floors = len(heights)
    if plan := _plan(given, walls, floors):
        masses = tuple([floor.mass for floor in plan.floors])
    elif min(masses) < 1e-9:
        raise Fault(f"has no mass on storey {masses.index(min(masses)) + 1}: give mass_t above zero.")
    # Few walls have settings of their own.
    inner = () if all(map(_SHARED_KEYS.isdisjoint, inner)) else inner
    pattern, sense, p_delta, unloading, interaction = (
        [_agreed(key, read, given, inner) for key, read in _SETTINGS.items()]
        if inner
        else (_pattern(given), _sense(given), _p_delta(given), _unloading(given), _interaction(given))
    )
    if not isinstance(pattern, str) and len(pattern) != floors:
        raise Fault(f"must hold one weight for each of the {floors} floors, not {len(pattern)}.", "pattern")
    leaning = unloaded = (0.0,) * floors
    if "leaning_load_kN" in given:
        leaning = series(given["leaning_load_kN"], "leaning_load_kN", floors, floors, 0.0, 1e9)
    if p_delta and plan and plan.slabs:
        leaning = tuple(load + slab.weight for load, slab in zip(leaning, plan.slabs, strict=True))
    loads = _storey_loads(walls, leaning) if p_delta else unloaded
    warnings = () if plan and plan.floors[0].slab else _warnings(walls)
    return tuple.__new__(
        Model, (walls, heights, masses, pattern, sense, loads, warnings, plan, unloading, interaction)
    )


def parse_model(mapping: Keys) -> Model:
    """Check the keys of one wall, or of {"walls": [...]}, and build the model.

    Raises:
        CltError: A key is unknown, missing, out of range or contradicts another. The message gives its path.
    """
    try:
        return _model(mapping)
    except Fault as fault:
        raise fault.error() from None
