"""A floor that bends: an orthotropic plate, read from its keys or worked from its lay-up. Units kN and mm."""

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
    series,
    text,
)
from clt_xl.engine.wall import FARTHEST_MM, KN_MM2_PER_MPA, Contact
from clt_xl.errors import CltError
from clt_xl.units import MM_PER_M
from clt_xl.walls.panel import CONTACT_LENGTH, CONTACTS, Layup, parse_layup
from clt_xl.walls.timber import E_90, G_ROLLING, Timber

Point = tuple[float, float]

SHEAR_FACTOR = 5 / 6
_MOST_POINTS = 1000
_MODULI = (
    ("thickness_mm", 20.0, 1e4),
    *((key, 50.0, 1e9) for key in ("Ex_MPa", "Ey_MPa")),
    *((key, 5.0, 1e9) for key in ("Gxy_MPa", "Gxz_MPa", "Gyz_MPa")),
)
_MODULUS_KEYS = frozenset(key for key, _, _ in _MODULI)
_LAYUP_KEYS = frozenset({"layup", "span", "E0_MPa", "G_MPa"})
_SLAB_KEYS = _MODULUS_KEYS | _LAYUP_KEYS | {"outline_mm", "load_kN_m2", "supports_mm", "mesh_mm", "contact"}
_CONTACT_KEYS = frozenset({"k_normal_kN_mm", "per_length_mm"})


class Slab(NamedTuple):
    """A Mindlin plate without Poisson's effect.

    Attributes:
        E, G: Moduli [kN/mm2] on the whole thickness t: in bending along x and y; in twist, and in shear
            across the thickness along x and y.
        load: On its whole area [kN/mm2].
        supports: Lines or points that neither sink nor lift.
        contact: With the walls under it.
    """

    outline: tuple[Point, ...]
    t: float
    E: tuple[float, float]
    G: tuple[float, float, float]
    load: float
    supports: tuple[tuple[Point, Point], ...]
    mesh: float
    contact: Contact

    @property
    def weight(self) -> float:
        """Of its whole load."""
        sides = zip(self.outline, (*self.outline[1:], self.outline[0]), strict=True)
        return self.load * abs(sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in sides)) / 2


def _transverse_modulus(layup: Layup, G: float, outer: bool) -> float:
    """By the shear analogy of Kreuzinger (1999), for a span along the `outer` layers or across them.

    GA = a^2 / (t_1 / (2 G_1) + sum(t_i / G_i) + t_n / (2 G_n)), with a between the outer layers' centres.
    """
    slips = [t / (G if runs == outer else G_ROLLING) for t, runs in layup.layers]
    a = layup.t - (layup.layers[0][0] + layup.layers[-1][0]) / 2
    return a**2 / (sum(slips) - (slips[0] + slips[-1]) / 2) / (SHEAR_FACTOR * layup.t)


def _of_layup(given: Keys) -> list[float]:
    """The values of `_MODULI`. In twist the boards slip on each other as they do in the plane."""
    if "span" not in given:
        raise Fault("is missing. It is x or y, the grain of the outer layers.", "span")
    along_x, timber = option(given, "span", {"x": True, "y": False}, "x"), Timber()
    E0, G = number(given, "E0_MPa", 1e3, 5e4, timber.E_0), number(given, "G_MPa", 50.0, 5e3, timber.G)
    try:
        layup = parse_layup(text(given, "layup"))
        twist = layup.shear_modulus(G, timber.board_width)
    except CltError as error:
        raise Fault(f"cannot be used. {error}", "layup") from None
    ways = along_x == layup.layers[0][1], along_x != layup.layers[0][1]
    bending = (layup.bending_modulus(E0, E_90, way) for way in ways)
    return [layup.t, *bending, twist, *(_transverse_modulus(layup, G, way) for way in ways)]


def _rows(given: Any, key: str, least: int, size: int) -> list[tuple[float, ...]]:
    rows = listed(given, key, least, _MOST_POINTS)
    try:
        return [series(row, place, size, size, -FARTHEST_MM, FARTHEST_MM) for place, row in enumerate(rows)]
    except Fault as fault:
        raise fault.under(key) from None


def _contact(given: Keys) -> Contact:
    if "contact" not in given:
        return Contact(CONTACTS["CLT"], 0.0, CONTACT_LENGTH * MM_PER_M)
    try:
        own = known_keys(given["contact"], _CONTACT_KEYS)
        per_length = number(own, "per_length_mm", 10.0, 1e6) if "per_length_mm" in own else 0.0
        return Contact(number(own, "k_normal_kN_mm", 1e-3, 1e7), 0.0, per_length)
    except Fault as fault:
        raise fault.under("contact") from None


def parse_slab(given: Any) -> Slab:
    """The `slab` of a floor."""
    known_keys(given, _SLAB_KEYS)
    by_layup = not _LAYUP_KEYS.isdisjoint(given)
    if by_layup != _MODULUS_KEYS.isdisjoint(given):
        raise Fault(f"needs either layup and span, or {', '.join(key for key, _, _ in _MODULI)}.")
    t, *moduli = _of_layup(given) if by_layup else numbers_in(given, _MODULI)
    Ex, Ey, Gxy, Gxz, Gyz = (modulus * KN_MM2_PER_MPA for modulus in moduli)
    return Slab(
        tuple((x, y) for x, y in _rows(given.get("outline_mm", MISSING), "outline_mm", 3, 2)),
        t,
        (Ex, Ey),
        (Gxy, Gxz, Gyz),
        number(given, "load_kN_m2", 0.0, 100.0, 0.0) / MM_PER_M**2,
        tuple(
            ((x1, y1), (x2, y2))
            for x1, y1, x2, y2 in _rows(given.get("supports_mm", []), "supports_mm", 0, 4)
        ),
        number(given, "mesh_mm", 100.0, 5000.0, 500.0),
        _contact(given),
    )
