"""One storey of one wall as a model for the engine, with the connectors of the closed forms."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from clt_xl.connections.limit_states import limit_slips
from clt_xl.errors import CltError, require_within
from clt_xl.units import MM_PER_M
from clt_xl.walls.multipanel import MultiPanelWall, Spring
from clt_xl.walls.panel import contact_stiffness

if TYPE_CHECKING:
    from clt_xl.engine.results import Connector

PIVOTS = "pivots"
"""The base of the closed forms: each panel bears on two rigid points. The others are `panel.CONTACTS`."""

MOST_ANCHORS = 200
FINENESS = 5.0
IN_SHEAR = ("hx", "sx", "key")
"""The laws of `wall_model` that resist sliding."""

_CONTACTS_PER_PANEL = 20
_RIGID = 1e5
_STICKING = 100.0
"""Stiffness [kN/mm] of a pivot or a shear key, and of a contact's friction before it slips."""

_SLACK = Spring(1e-8, 1e-4, 2e4)
"""Stands where an anchor has no spring: it carries next to nothing, and never yields."""

_SHEAR_KEY = Spring(_RIGID, 100 * _RIGID, 200.0)


@dataclass(frozen=True)
class WallPushover:
    """A wall's curve up to the failure of its first connector.

    Attributes:
        d: Displacement of the top [mm], with the panels' own where the wall has a section.
        V: The shear at each [kN].
        first_yield: The displacement and the shear there, and `yields` the connector.
        fails: The connector that ends the curve.
    """

    d: tuple[float, ...]
    V: tuple[float, ...]
    first_yield: tuple[float, float]
    yields: str
    fails: str
    warnings: tuple[str, ...]


class _Anchor(NamedTuple):
    """Hold-downs or a bracket, x mm from the lifting edge of a panel that is counted from 0, and its laws."""

    name: str
    panel: int
    x: float
    uplift: str
    shear: str


def _anchors(wall: MultiPanelWall) -> list[_Anchor]:
    b, inset = wall.b * MM_PER_M, wall.e_h * MM_PER_M
    hz, hx, sz, sx = (name if name in wall.springs() else "slack" for name in ("hz", "hx", "sz", "sx"))
    anchors = [
        _Anchor("hold-down", 0, inset, hz, hx),
        _Anchor("far hold-down", wall.m - 1, b - inset, hz, hx),
        *(
            _Anchor(f"bracket in panel {j + 1}", j, b * i / (wall.n_s + 1), sz, sx)
            for j in range(wall.m)
            for i in range(1, wall.n_s + 1)
        ),
        _Anchor("shear key", wall.m - 1, b * (1 - 1e-3), "slack", "key" if wall.blocked else "slack"),
    ]
    return [anchor for anchor in anchors if (anchor.uplift, anchor.shear) != ("slack", "slack")]


def _law(spring: Spring, scale: float) -> dict[str, Any]:
    """An elastic-perfectly plastic law."""
    return {
        "trilinear": {"d_mm": [spring.dy, spring.du], "f_kN": [scale * spring.r] * 2},
        "limits_mm": limit_slips(spring.dy, spring.du)._asdict(),
    }


def wall_model(wall: MultiPanelWall, scale: float, base: str, friction: float) -> dict[str, Any]:
    """The wall in the form of a model file, whose laws have the subscripts of `wall.springs()` as names.

    The engine pushes at the top. To give the moment of a longer shear span, all that resists shear is
    multiplied by `scale`, shear_span / h: the model's force is then the wall's shear times that, and its
    displacements are true. Hold-downs go in as brackets, so that their uplift and shear interact too.
    """
    b, section = wall.b * MM_PER_M, wall.panel
    springs = wall.springs() | {"slack": _SLACK, "key": _SHEAR_KEY}
    if base == PIVOTS:
        contacts, k_normal = [(1 - wall.beta) * b, wall.beta * b], _RIGID
    else:
        contacts = [b * (i + 0.5) / _CONTACTS_PER_PANEL for i in range(_CONTACTS_PER_PANEL)]
        k_normal = contact_stiffness(base, wall.b / _CONTACTS_PER_PANEL)
    storey = {
        "height_mm": wall.h * MM_PER_M,
        "n_panels": wall.m,
        "panel_length_mm": b,
        "line_load_kN_m": wall.w,
        "mass_t": 1.0,
        "friction": scale * friction,
        "angle_brackets": [
            {"panel": panel, "x_mm": x, "count": 1, "tension_law": uplift, "shear_law": shear}
            for _, panel, x, uplift, shear in _anchors(wall)
        ],
        "contacts_x_mm": [contacts] * wall.m,
    }
    if wall.m > 1:
        storey |= {"screws_per_joint": wall.n_f, "screw_law": "f"}
    if section:
        storey |= {"thickness_mm": section.t, "Ev_MPa": scale * section.E_v, "G_MPa": scale * section.G}
    return {
        "format_version": 2,
        "panels": "framebox" if section else "rigid",
        "floor": "free",
        "pattern": "mass",
        "unloading": "elastic",
        "bracket_interaction": True,
        "contact": {"k_normal_kN_mm": k_normal, "k_shear_kN_mm": scale * _STICKING},
        "connectors": {name: _law(one, scale if name in IN_SHEAR else 1.0) for name, one in springs.items()},
        "storeys": [storey],
    }


def push_wall(
    wall: MultiPanelWall, shear_span: float | None = None, base: str = PIVOTS, friction: float = 0.0
) -> WallPushover:
    """Push the wall until a connector reaches its ultimate slip.

    Connectors unload elastically, and an anchor's uplift and shear stay within the circle of Masroor (2023),
    Eq. (3-38).

    Args:
        shear_span: Moment over shear at the base [m]; the height if None.
        base: `PIVOTS`, or one of `panel.CONTACTS` for contact along the panels in place of beta.
        friction: Coefficient of friction on the base.
    """
    from clt_xl.engine.model import parse_model
    from clt_xl.engine.pushover import run_pushover

    wall.require("The engine", "r", "du")
    scale, anchors = wall.span(shear_span) / wall.h, _anchors(wall)
    require_within(0, min(1, 2 / scale), "The engine takes friction * M / (V h) up to 2.", friction=friction)
    if not wall.k_v:
        raise CltError("The engine needs an anchor that resists uplift: k_hz or k_sz above zero.")
    if len(anchors) > MOST_ANCHORS:
        raise CltError(f"The engine takes a wall of up to {MOST_ANCHORS} anchors, not {len(anchors)}.")

    def name(connector: "Connector") -> str:
        if connector.type == "SC":
            return f"joint {connector.panel + 1}"
        return next(one.name for one in anchors if (one.panel, one.x) == (connector.panel, connector.x_mm))

    result = run_pushover(parse_model(wall_model(wall, scale, base, friction)), FINENESS)
    first = result.limit_states["Y"]
    return WallPushover(
        result.curve_d_mm,
        tuple(force / scale for force in result.curve_V_kN),
        (first.d_mm, first.V_kN / scale),
        name(first.connector),
        name(result.limit_states["NC"].connector),
        result.warnings,
    )
