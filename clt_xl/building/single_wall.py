"""One storey of one wall as a model for the engine, with the connectors of the closed forms."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from clt_xl.connections.limit_states import LimitSlips, limit_slips
from clt_xl.errors import CltError, require_within
from clt_xl.units import MM_PER_M
from clt_xl.walls.multipanel import MultiPanelWall, Spring
from clt_xl.walls.panel import contact_stiffness

if TYPE_CHECKING:
    from clt_xl.engine.results import Connector, PushoverResult

PIVOTS = "pivots"
"""The base of the closed forms: each panel bears on two rigid points. The others are `panel.CONTACTS`."""

MOST_ANCHORS = 200

_CONTACTS_PER_PANEL = 20
_FINENESS = 5.0
_LEAST_SLIP = 1e-3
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


@dataclass(frozen=True)
class _Anchor:
    """Hold-downs or a bracket, x mm from the lifting edge of a panel that is counted from 0.

    Attributes:
        held: The uplift and the slip [mm] beyond which its forces no longer grow, once they are known.
    """

    name: str
    panel: int
    x: float
    z: Spring
    shear: Spring
    held: tuple[float, float] | None = None

    @property
    def interacts(self) -> bool:
        """Whether it has yet to be found where uplift and shear yield it together."""
        return self.held is None and self.z is not _SLACK and self.shear is not _SLACK


def _anchors(wall: MultiPanelWall) -> list[_Anchor]:
    b, inset = wall.b * MM_PER_M, wall.e_h * MM_PER_M
    hz, hx, sz, sx = (wall.springs().get(name, _SLACK) for name in ("hz", "hx", "sz", "sx"))
    anchors = [
        _Anchor("hold-down", 0, inset, hz, hx),
        _Anchor("far hold-down", wall.m - 1, b - inset, hz, hx),
        *(
            _Anchor(f"bracket in panel {j + 1}", j, b * i / (wall.n_s + 1), sz, sx)
            for j in range(wall.m)
            for i in range(1, wall.n_s + 1)
        ),
        _Anchor("shear key", wall.m - 1, b * (1 - 1e-3), _SLACK, _SHEAR_KEY if wall.blocked else _SLACK),
    ]
    return [anchor for anchor in anchors if anchor.z is not _SLACK or anchor.shear is not _SLACK]


def _law(spring: Spring, watched: bool, scale: float = 1.0, held: float | None = None) -> dict[str, Any]:
    """An elastic-perfectly plastic law. The engine reports its yield only if it is `watched`."""
    d_y = spring.dy if held is None else min(max(held, _LEAST_SLIP), spring.dy)
    limits = limit_slips(spring.dy, spring.du) if watched else LimitSlips(*[spring.du] * 3)
    return {
        "trilinear": {"d_mm": [d_y, spring.du], "f_kN": [scale * spring.k * d_y] * 2},
        "limits_mm": limits._asdict(),
    }


def _model(
    wall: MultiPanelWall, anchors: list[_Anchor], scale: float, base: str, friction: float, watch_all: bool
) -> dict[str, Any]:
    """The wall in the form of a model file.

    The engine pushes at the top. To give the moment of a longer shear span, all that resists shear is scaled
    by shear_span / h: the model's force is then the wall's shear times that, and its displacements are true.
    Every anchor goes in as a bracket, because the engine's hold-down has no shear spring.
    """
    b, section = wall.b * MM_PER_M, wall.panel
    if base == PIVOTS:
        contacts, k_normal = [(1 - wall.beta) * b, wall.beta * b], _RIGID
    else:
        contacts = [b * (i + 0.5) / _CONTACTS_PER_PANEL for i in range(_CONTACTS_PER_PANEL)]
        k_normal = contact_stiffness(base, wall.b / _CONTACTS_PER_PANEL)
    laws = {"SC": _law(wall.f, watch_all)} if wall.m > 1 else {}
    for n, anchor in enumerate(anchors):
        uplift, slip = anchor.held or (None, None)
        laws[f"z{n}"] = _law(anchor.z, watch_all or anchor.interacts, 1.0, uplift)
        laws[f"x{n}"] = _law(anchor.shear, watch_all or anchor.interacts, scale, slip)
    storey = {
        "height_mm": wall.h * MM_PER_M,
        "n_panels": wall.m,
        "panel_length_mm": b,
        "line_load_kN_m": wall.w,
        "mass_t": 1.0,
        "friction": scale * friction,
        "angle_brackets": [
            {
                "panel": anchor.panel,
                "x_mm": anchor.x,
                "count": 1,
                "tension_law": f"z{n}",
                "shear_law": f"x{n}",
            }
            for n, anchor in enumerate(anchors)
        ],
        "screws_per_joint": wall.n_f if wall.m > 1 else 0,
        "contacts_x_mm": [contacts] * wall.m,
    }
    if section:
        storey |= {"thickness_mm": section.t, "Ev_MPa": scale * section.E_v, "G_MPa": scale * section.G}
    return {
        "format_version": 1,
        "panels": "framebox" if section else "rigid",
        "floor": "free",
        "pattern": "mass",
        "contact": {"k_normal_kN_mm": k_normal, "k_shear_kN_mm": scale * _STICKING},
        "connectors": laws,
        "storeys": [storey],
    }


def _place(anchors: list[_Anchor], connector: "Connector") -> int | None:
    """Which anchor a connector of the engine's is; None for a joint."""
    spots = [(anchor.panel, anchor.x) for anchor in anchors]
    return None if connector.type == "SC" else spots.index((connector.panel, connector.x_mm))


def push_wall(
    wall: MultiPanelWall, shear_span: float | None = None, base: str = PIVOTS, friction: float = 0.0
) -> WallPushover:
    """Push the wall until a connector reaches its ultimate slip.

    As in the closed forms, each anchor keeps both forces once they reach the circle of Masroor (2023),
    Eq. (3-38): the wall is pushed again for each anchor that yields, with its two strengths cut to what it
    then carried. The engine's own interaction moves along that circle, and is further from the tested walls.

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

    def run(watch_all: bool) -> "PushoverResult":
        return run_pushover(parse_model(_model(wall, anchors, scale, base, friction, watch_all)), _FINENESS)

    def name(connector: "Connector") -> str:
        place = _place(anchors, connector)
        return f"joint {connector.panel + 1}" if place is None else anchors[place].name

    first = run(watch_all=True).limit_states["Y"]
    while True:
        result = run(watch_all=False)
        yields = result.limit_states["Y"].connector
        place = _place(anchors, yields)
        if place is None or not anchors[place].interacts or result.limit_states["Y"].utilisation < 0.99:
            break
        anchors[place] = replace(anchors[place], held=(yields.uplift_mm, yields.slip_mm))
    return WallPushover(
        result.curve_d_mm,
        tuple(force / scale for force in result.curve_V_kN),
        (first.d_mm, first.V_kN / scale),
        name(first.connector),
        name(result.limit_states["NC"].connector),
        result.warnings,
    )
