"""What the analyses return. Displacements and forces are positive in the sense of the push."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from clt_xl.errors import AnalysisError

_KINDS = {
    "HD": "hold-down",
    "AB": "bracket",
    "SC": "joint screws",
    "WS": "slab screws",
    "CJ": "corner screws",
}


class Mechanism(AnalysisError):
    """The structure moves without resistance, or without straining any connector to its limit."""


class Connector(NamedTuple):
    """A connector of the model, and its deformation.

    Attributes:
        type: "HD" (hold-down), "AB" (angle bracket), "SC" (the screws of a vertical joint), "WS" (those
            between the top of a panel and the slab) or "CJ" (those of a corner, under its first wall).
        storey: From 1 at the ground.
        panel: From 0 at the left; for a joint, the panel on its left.
        x_mm: From the left edge of that panel.
        uplift_mm, slip_mm: The deformations that count towards its utilisation, as sizes.
    """

    type: str
    wall: str
    storey: int
    panel: int
    x_mm: float
    uplift_mm: float
    slip_mm: float

    def describe(self) -> str:
        """Such as "hold-down, wall X1, storey 2"."""
        return f"{_KINDS[self.type]}, wall {self.wall}, storey {self.storey}"

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        place = {"joint": self.panel} if self.type == "SC" else {"panel": self.panel, "x_mm": self.x_mm}
        return {
            "type": self.type,
            "wall": self.wall,
            "storey": self.storey,
            **place,
            "uplift_mm": self.uplift_mm,
            "slip_mm": self.slip_mm,
        }


class LimitState(NamedTuple):
    """The point of the capacity curve where the first connector reaches a limit; or any other point.

    Attributes:
        floor_d_mm: The displacement of each floor, from the ground up; in plan, of its centre of mass.
        drifts: The difference of adjacent floor displacements over the storey height.
        utilisation: Of the connector. At a limit state it is 1, unless the structure gave way before; a
            warning then says so.
        twist_rad: Of the roof, anticlockwise; None in a plane model.
    """

    d_mm: float
    V_kN: float
    floor_d_mm: tuple[float, ...]
    drifts: tuple[float, ...]
    connector: Connector
    utilisation: float
    twist_rad: float | None = None

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        return {
            "d_mm": self.d_mm,
            "V_kN": self.V_kN,
            "floor_d_mm": list(self.floor_d_mm),
            "drifts": list(self.drifts),
            "connector": self.connector.as_dict(),
            "utilisation": self.utilisation,
            **({} if self.twist_rad is None else {"twist_rad": self.twist_rad}),
        }


class PushoverResult(NamedTuple):
    """A capacity curve from the state after gravity to near collapse.

    Attributes:
        T1_s: The longest period.
        mode: The first mode with the masses acting along the push, 1 at the roof.
        force_pattern: Each floor's share of the base shear.
        curve_d_mm: Roof displacements, strictly rising from 0, with those of the limit states among them.
        limit_states: By the names "Y", "SD" and "NC".
        periods_s, T_push_s: The three longest periods, and that of `mode`. A plane model has neither.
    """

    T1_s: float
    mode: tuple[float, ...]
    force_pattern: tuple[float, ...]
    masses_t: tuple[float, ...]
    V_max_kN: float
    curve_d_mm: tuple[float, ...]
    curve_V_kN: tuple[float, ...]
    limit_states: Mapping[str, LimitState]
    warnings: tuple[str, ...]
    periods_s: tuple[float, ...] = ()
    T_push_s: float | None = None

    def as_dict(self) -> dict[str, Any]:
        """In built-in types, ready for JSON."""
        return {
            "T1_s": self.T1_s,
            **({"periods_s": list(self.periods_s), "T_push_s": self.T_push_s} if self.periods_s else {}),
            "mode": list(self.mode),
            "force_pattern": list(self.force_pattern),
            "masses_t": list(self.masses_t),
            "V_max_kN": self.V_max_kN,
            "limit_states": {name: state.as_dict() for name, state in self.limit_states.items()},
            "curve_d_mm": list(self.curve_d_mm),
            "curve_V_kN": list(self.curve_V_kN),
            "warnings": list(self.warnings),
        }


class Modes(NamedTuple):
    """The modes of vibration after gravity, longest period first.

    Attributes:
        shapes: For each mode, the floor displacements, scaled to 1 where they are largest. In a spatial
            model each floor has three: x, y, and the twist times its radius of gyration.
    """

    periods_s: tuple[float, ...]
    shapes: tuple[tuple[float, ...], ...]
