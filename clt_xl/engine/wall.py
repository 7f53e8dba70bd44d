"""One wall of a model: its storeys, connectors and contacts. Units kN, mm and t."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from clt_xl.engine.keys import (
    MISSING,
    Fault,
    Keys,
    known_keys,
    listed,
    number,
    numbers_in,
    option,
    part,
    series,
    shown,
    whole,
)
from clt_xl.engine.laws import Law, parse_law
from clt_xl.errors import suggestion
from clt_xl.units import MM_PER_M

MAX_STOREYS = 100
MAX_PANELS = 100
MAX_POINTS = 1000
"""The most hold-downs, and the most brackets, in one storey of a wall; the most contacts under one panel."""

KnownLaws = dict[str, tuple[Any, Law]]
"""By its name, the keys of the last law that was read, and that law."""

NO_LAW = -1
WALL_KEYS = frozenset(
    {"name", "floor", "panels", "uplift_springs", "mesh_mm", "contact", "connectors", "storeys", "plan"}
)
PANELS = {"framebox": "framebox", "rigid": "rigid"}

FARTHEST_MM = 1e7
PLACE = (("x_mm", -FARTHEST_MM, FARTHEST_MM), ("y_mm", -FARTHEST_MM, FARTHEST_MM))

_FLOORS = {"free": "free", "stacked": "stacked", "level": "level"}
_TWO_SIDED = {"tension_only": False, "symmetric": True}
_CONTACT_KEYS = frozenset({"k_normal_kN_mm", "k_shear_kN_mm", "per_length_mm"})
_HOLD_DOWN_KEYS = frozenset({"panel", "x_mm", "count", "law", "shear_law"})
_BRACKET_KEYS = frozenset({"panel", "x_mm", "count", "shear_law", "tension_law"})
_ANCHOR_KINDS = (
    ("hold_downs", _HOLD_DOWN_KEYS, "law", "HD", None),
    ("angle_brackets", _BRACKET_KEYS, "tension_law", "AB_tension", "AB_shear"),
)
"""The key of their list, their own keys, that of their law in tension, and their usual laws."""

_PLAN_KEYS = frozenset({"x_mm", "y_mm", "angle_deg"})
_TIE_KEYS = frozenset({"panel", "x_mm", "k_kN_mm"})
_FIXING_KEYS = frozenset({"withdrawal_kN_mm", "ties", "shift_mm"})
_STOREY_KEYS = _FIXING_KEYS | frozenset(
    {
        *("height_mm", "n_panels", "panel_length_mm", "thickness_mm", "Ev_MPa", "Eh_MPa", "G_MPa"),
        *("line_load_kN_m", "mass_t", "friction", "hold_downs", "angle_brackets", "contacts_x_mm"),
        *("screws_per_joint", "screw_law", "contact", "slab_screws", "slab_screw_law"),
    }
)
_STOREY = (
    ("height_mm", 100.0, 1e5),
    ("panel_length_mm", 100.0, 1e6),
    ("line_load_kN_m", 0.0, 1e5),
    ("friction", 0.0, 2.0),
)
_SECTION = (("thickness_mm", 5.0, 1e5), ("Ev_MPa", 50.0, 1e15), ("G_MPa", 5.0, 1e15))
_CONTACT = (("k_normal_kN_mm", 1e-3, 1e7), ("k_shear_kN_mm", 0.0, 1e7))
_FEWEST_SCREWS, MOST_CONNECTORS = 0.01, 1e6
_ROUNDED_MM = 0.01
KN_MM2_PER_MPA = 1e-3


class Anchor(NamedTuple):
    """Hold-downs or angle brackets in one place under a panel.

    Attributes:
        x: From the left edge of the panel.
        tension_law, shear_law: Places in the wall's `laws`. A hold-down may have NO_LAW in shear.
    """

    panel: int
    x: float
    number: float
    tension_law: int
    shear_law: int


class Contact(NamedTuple):
    """The stiffnesses of one contact or, unless `per_length` is 0, of that length of the joint."""

    k_normal: float
    k_shear: float
    per_length: float


class Fixings(NamedTuple):
    """What a storey has only under a floor that bends.

    Attributes:
        withdrawal: The stiffness of one slab screw along its axis.
        ties: Elastic in tension, from its top to the slab: the panel, x from its left edge, the stiffness.
        shift: Of its centre, along the wall.
    """

    withdrawal: float = 0.0
    ties: tuple[tuple[int, float, float], ...] = ()
    shift: float = 0.0


NO_FIXINGS = Fixings()


class Place(NamedTuple):
    """A point on a wall's line in plan, and the direction of its own x."""

    x: float
    y: float
    cos: float
    sin: float


class Storey(NamedTuple):
    """A row of equal panels, centred on the row below, with the floor on top of it.

    Attributes:
        k_sway: The stiffness of one panel against sway; None where it is rigid.
        weight: The gravity load on the floor above.
        screws: Screws in each vertical joint, and `screw_law` the place of their law, or NO_LAW.
        contacts: For each panel, the distances of its contacts from its left edge.
        hold_downs: How many of the anchors, from the first on, are hold-downs.
        slab_screws: Screws between each panel and the floor above, with the law `slab_law`, or NO_LAW.
    """

    height: float
    panels: int
    panel_length: float
    k_sway: float | None
    weight: float
    mass: float
    friction: float
    anchors: tuple[Anchor, ...]
    screws: float
    screw_law: int
    contacts: tuple[tuple[float, ...], ...]
    contact: Contact
    hold_downs: int
    slab_screws: float
    slab_law: int
    fixings: Fixings

    def anchor_type(self, index: int) -> str:
        """The type of the `Connector` at this place among the anchors."""
        return "HD" if index < self.hold_downs else "AB"


class Wall(NamedTuple):
    """A stack of storeys from the ground up.

    Attributes:
        level_floors: The floors cannot rotate.
        two_sided: Hold-downs and brackets also act in compression.
        contact: That of the storeys which have none of their own.
        plan: Only in a spatial model.
    """

    name: str
    level_floors: bool
    two_sided: bool
    contact: Contact
    laws: tuple[Law, ...]
    storeys: tuple[Storey, ...]
    plan: Place | None = None


def direction(degrees: float) -> tuple[float, float]:
    """Its cosine and sine; along an axis the other is exactly 0, which spares the solver its terms."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cos if abs(cos) > 1e-12 else 0.0, sin if abs(sin) > 1e-12 else 0.0


def sway_stiffness(b: float, h: float, t: float, E: float, G: float) -> float:
    """Of a panel in shear and bending [kN/mm], from mm and MPa. Rinaldi (2021), Eqs. (5.11) to (5.14)."""
    return KN_MM2_PER_MPA / (h / (G * t * b) + 4 * h**3 / (E * t * b**3))


def law_place(given: Keys, key: str, default: str, places: Mapping[str, int]) -> int:
    name = given.get(key, default)
    if isinstance(name, str) and name in places:
        return places[name]
    if key not in given:
        raise Fault(f"is missing, and connectors has no law '{default}' to use in its place.", key)
    raise Fault(f"is {shown(name)}, which is not in connectors.{suggestion(shown(name), places)}", key)


def _anchor(given: Any, bracket: bool, panels: int, b: float, places: Mapping[str, int]) -> Anchor:
    known_keys(given, _BRACKET_KEYS if bracket else _HOLD_DOWN_KEYS)
    panel = whole(given, "panel", 0, panels - 1, 0 if panels == 1 else MISSING)
    x, count = number(given, "x_mm", 0.0, b + _ROUNDED_MM), number(given, "count", 0.0, MOST_CONNECTORS)
    if not count:
        return Anchor(panel, x, count, NO_LAW, NO_LAW)
    if not bracket:
        shear = law_place(given, "shear_law", "", places) if "shear_law" in given else NO_LAW
        return Anchor(panel, x, count, law_place(given, "law", "HD", places), shear)
    tension = law_place(given, "tension_law", "AB_tension", places)
    return Anchor(panel, x, count, tension, law_place(given, "shear_law", "AB_shear", places))


def _anchors(
    storey: Keys, panels: int, b: float, places: Mapping[str, int]
) -> tuple[tuple[Anchor, ...], int]:
    """The hold-downs and then the brackets, without those whose count is zero; and where brackets start."""
    anchors: list[Anchor] = []
    for key, keys, tension_key, usual_tension, usual_shear in _ANCHOR_KINDS:
        start, bracket = len(anchors), usual_shear is not None
        for place, given in enumerate(listed(storey.get(key, []), key, 0, MAX_POINTS)):
            # Anchors are most of a model, so a sound one is taken without a call.
            try:
                panel, x, count = given["panel"], given["x_mm"], given["count"]
                tension = places[given.get(tension_key, usual_tension)]
                shear = (
                    places[given.get("shear_law", usual_shear)] if bracket or "shear_law" in given else NO_LAW
                )
                if (
                    (type(panel) is int and 0 <= panel < panels)
                    and (type(x) is float and 0.0 <= x <= b)
                    and ((type(count) is float or type(count) is int) and 0 < count <= MOST_CONNECTORS)
                    and (len(given) == 3 or keys.issuperset(given))
                ):
                    anchors.append(tuple.__new__(Anchor, (panel, x, count + 0.0, tension, shear)))
                    continue
            except (LookupError, TypeError, AttributeError):
                pass
            try:
                anchor = _anchor(given, bracket, panels, b, places)
            except Fault as fault:
                raise fault.under(key, place) from None
            if anchor.number:
                anchors.append(anchor)
    return tuple(anchors), start


def _contacts(storey: Keys, panels: int, b: float) -> tuple[tuple[float, ...], ...]:
    rows: list[tuple[float, ...]] = []
    for row in listed(storey.get("contacts_x_mm", MISSING), "contacts_x_mm", panels, panels):
        try:
            rows.append(series(row, len(rows), 1, MAX_POINTS, 0.0, b + _ROUNDED_MM))
        except Fault as fault:
            raise fault.under("contacts_x_mm") from None
    return tuple(rows)


def _fixings(given: Keys, panels: int, b: float) -> Fixings:
    ties: list[tuple[int, float, float]] = []
    for tie in listed(given.get("ties", []), "ties", 0, MAX_POINTS):
        try:
            panel = whole(known_keys(tie, _TIE_KEYS), "panel", 0, panels - 1, 0 if panels == 1 else MISSING)
            ties.append((panel, number(tie, "x_mm", 0.0, b + _ROUNDED_MM), number(tie, "k_kN_mm", 0.0, 1e7)))
        except Fault as fault:
            raise fault.under("ties", len(ties)) from None
    if "withdrawal_kN_mm" in given and "slab_screws" not in given:
        raise Fault("is that of one of slab_screws, which is missing.", "withdrawal_kN_mm")
    withdrawal = number(given, "withdrawal_kN_mm", 0.0, 1e7, 0.0)
    return Fixings(withdrawal, tuple(ties), number(given, "shift_mm", -1e6, 1e6, 0.0))


def _storey(
    given: Any, rigid: bool, stacked: bool, places: Mapping[str, int], contact: Contact, spatial: bool
) -> Storey:
    h, b, line_load, friction = numbers_in(known_keys(given, _STOREY_KEYS), _STOREY)
    mass = number(given, "mass_t", 0.0, 1e6, 0.0 if spatial else MISSING)
    panels = whole(given, "n_panels", 1, MAX_PANELS)
    if stacked and panels > 1:
        raise Fault(f"is {panels}, but floor 'stacked' is for one panel a storey. Use 'free'.", "n_panels")
    k_sway = None if rigid else sway_stiffness(b, h, *numbers_in(given, _SECTION))
    screws = number(given, "screws_per_joint", 0.0, MOST_CONNECTORS, 0.0 if panels == 1 else MISSING)
    screw_law = law_place(given, "screw_law", "SC", places) if panels > 1 and screws else NO_LAW
    weight = line_load * panels * b / MM_PER_M
    (anchors, hold_downs), rows = _anchors(given, panels, b, places), _contacts(given, panels, b)
    if "contact" in given:
        contact = part(given, "contact", _contact)
    if contact.per_length:
        rows = tuple(tuple(sorted(set(row))) for row in rows)
    top, top_law = 0.0, NO_LAW
    if "slab_screws" in given or "slab_screw_law" in given:
        top = number(given, "slab_screws", _FEWEST_SCREWS, MOST_CONNECTORS) / panels
        top_law = law_place(given, "slab_screw_law", "WS", places)
    usual = h, panels, b, k_sway, weight, mass, friction, anchors, screws, screw_law, rows
    fixings = NO_FIXINGS if _FIXING_KEYS.isdisjoint(given) else _fixings(given, panels, b)
    return tuple.__new__(Storey, (*usual, contact, hold_downs, top, top_law, fixings))


def _law(name: str, given: Any, known: KnownLaws) -> Law:
    """Walls mostly repeat their laws, which are then read once."""
    try:
        if name in known and known[name][0] == given:
            return known[name][1]
    except ValueError:  # numpy arrays do not compare so
        pass
    law = parse_law(name, given)
    known[name] = given, law
    return law


def _laws(given: Any, known: KnownLaws) -> tuple[Law, ...]:
    if type(given) is not dict and not isinstance(given, Mapping):
        problem = "is missing." if given is MISSING else f"must be an object of laws, not {shown(given)}."
        raise Fault(problem, "connectors")
    laws = []
    try:
        for name, law in given.items():
            laws.append(_law(f"{name}", law, known))
    except Fault as fault:
        raise fault.under("connectors", f"{name}") from None
    return tuple(laws)


def _contact(given: Any) -> Contact:
    k_normal, k_shear = numbers_in(known_keys(given, _CONTACT_KEYS), _CONTACT)
    per_length = number(given, "per_length_mm", 10.0, 1e6) if "per_length_mm" in given else 0.0
    return tuple.__new__(Contact, (k_normal, k_shear, per_length))


def _place(given: Any) -> Place:
    x, y = numbers_in(known_keys(given, _PLAN_KEYS), PLACE)
    return tuple.__new__(Place, (x, y, *direction(number(given, "angle_deg", -360.0, 360.0))))


def parse_wall(given: Keys, name: str, panels: str, spatial: bool, known: KnownLaws) -> Wall:
    """A wall whose keys are known ones, with `panels` either "framebox" or "rigid"."""
    if "plan" in given and not spatial:
        raise Fault("places the wall in a spatial model, which needs floors beside walls.", "plan")
    plan = part(given, "plan", _place) if spatial else None
    floor = option(given, "floor", _FLOORS, "free")
    two_sided = option(given, "uplift_springs", _TWO_SIDED, "tension_only")
    contact = part(given, "contact", _contact)
    laws = _laws(given.get("connectors", MISSING), known)
    places = {law.name: place for place, law in enumerate(laws)}
    storeys = []
    for place, storey in enumerate(listed(given.get("storeys", MISSING), "storeys", 1, MAX_STOREYS)):
        try:
            storeys.append(_storey(storey, panels == "rigid", floor == "stacked", places, contact, spatial))
        except Fault as fault:
            raise fault.under("storeys", place) from None
    return tuple.__new__(Wall, (name, floor == "level", two_sided, contact, laws, tuple(storeys), plan))
