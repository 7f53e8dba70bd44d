"""Elastic response of a multi-panel wall in any kinematic mode.

Masroor (2023) gives closed forms for the coupled-panel and single-wall modes. The same model is solved
here for any number of lifted panels, which covers the intermediate mode too. The unknowns are the rise of
each panel at its pivot and the common `lift`; panels leave the base one by one from the lifting end.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from clt_xl.errors import CltError, require_count, require_non_negative, require_positive
from clt_xl.walls.multipanel import CP, NONE, SW, MultiPanelWall

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Shape:
    """A displaced wall [mm]: each panel's rise at its pivot, the common lift and the slip of the base."""

    wall: MultiPanelWall
    rises: tuple[float, ...]
    lift: float
    slip: float = 0.0

    @property
    def rocking(self) -> float:
        """Displacement of the top from the rotation."""
        return self.lift * self.wall.h / self.wall.b

    @property
    def holddown(self) -> float:
        """Uplift of the hold-downs."""
        return self.rises[0] + self.wall.arm * self.lift

    @property
    def joints(self) -> list[float]:
        """Slip of each vertical joint."""
        turn = self.wall.beta * self.lift
        return [turn + after - before for before, after in zip(self.rises, self.rises[1:], strict=False)]

    @property
    def brackets(self) -> list[list[float]]:
        """Uplift of each bracket, panel by panel; within a panel the outermost is last."""
        levers = self.wall.levers
        return [[rise + a * self.lift for a in levers] for rise in self.rises]

    def utilisations(self) -> dict[str, float]:
        """Elastic force over strength of the worst connector of each kind.

        An anchor's is the root of the sum of squares for uplift and shear, Eqs. (3-37, 3-38).
        """
        wall = self.wall
        slides = wall.springs()
        hx, sx = (slides[name].strain(self.slip) if name in slides else 0.0 for name in ("hx", "sx"))
        return {
            "joint": max((wall.f.strain(abs(slip)) for slip in self.joints), default=0.0),
            "holddown": math.hypot(wall.hz.strain(self.holddown), hx),
            "bracket": math.hypot(wall.sz.strain(self.brackets[0][-1]), sx) if wall.n_s else 0.0,
        }


@dataclass(frozen=True)
class Stage:
    """The range of moments [kNm] in which a fixed number of panels is clear of the base.

    Within it the rises and the lift, in this order, are `offset + rate * M`.
    """

    wall: MultiPanelWall
    lifted: int
    start: float
    end: float
    offset: Vector
    rate: Vector

    def shape(self, M: float, V: float) -> Shape:
        """The displaced wall under a moment of this stage."""
        *rises, lift = np.maximum(self.offset + self.rate * M, 0.0).tolist()
        return Shape(self.wall, tuple(rises), lift, self.wall.sliding(V))


def _stiffness(wall: MultiPanelWall) -> Vector:
    m, unit = wall.m, np.eye(wall.m + 1)
    turn = unit[m]
    springs = [(wall.hz.k, unit[0] + wall.arm * turn)]
    springs += [(wall.K, wall.beta * turn + unit[j + 1] - unit[j]) for j in range(m - 1)]
    S: Vector = sum((k * np.outer(g, g) for k, g in springs), np.zeros((m + 1, m + 1)))
    S[range(m), range(m)] += wall.n_s * wall.sz.k
    S[:m, m] += wall.rho * wall.sz.k
    S[m, :m] += wall.rho * wall.sz.k
    S[m, m] += m * wall.alpha * wall.sz.k
    return S


def stages(wall: MultiPanelWall) -> Iterator[Stage]:
    """The stages that a growing moment passes through, from the start of rocking.

    The last has no end, unless the wall has no anchor in uplift and overturns there.
    """
    S, m, start = _stiffness(wall), wall.m, wall.M_q
    loads = np.zeros((m + 1, 2))
    loads[:m, 0] = -wall.w * wall.b
    loads[m] = -wall.M_q / wall.b, 1 / wall.b
    for lifted in range(m if wall.k_v else m - 1):
        free = [*range(lifted), m]
        x = np.zeros((m + 1, 2))
        try:
            x[free] = np.linalg.solve(S[np.ix_(free, free)], loads[free])
        except np.linalg.LinAlgError as error:
            raise CltError("The connectors differ too much in stiffness to work with.") from error
        reaction, growth = (S[lifted] @ x - loads[lifted]).tolist()
        lifts = lifted < m - 1 and growth * wall.b < -1e-12
        end = max(-reaction / growth, start) if lifts else math.inf
        yield Stage(wall, lifted, start, end, x[:, 0], x[:, 1])
        if not lifts:
            return
        start = end


@dataclass(frozen=True)
class WallResponse:
    """A wall under a shear and a moment.

    Attributes:
        lifted: The number of panels clear of the base.
        compliance: Growth of the rocking displacement with the moment [mm/kNm], at this load.
    """

    mode: str
    lifted: int
    shape: Shape
    compliance: float


def respond(wall: MultiPanelWall, V: float, M: float) -> WallResponse:
    """The elastic response to a shear [kN] and a moment [kNm] at the base. No strength caps it."""
    require_non_negative(V=V, M=M)
    if wall.M_q >= M:
        return WallResponse(NONE, 0, Shape(wall, (0.0,) * wall.m, 0.0, wall.sliding(V)), 0.0)
    limit = wall.M_q
    for stage in stages(wall):
        if stage.end >= M:
            compliance = float(stage.rate[-1]) * wall.h / wall.b
            return WallResponse(wall.mode(stage.lifted), stage.lifted, stage.shape(M, V), compliance)
        limit = stage.end
    raise CltError(f"The wall overturns at M = {limit:.4g} kNm: no anchor resists uplift (k_hz, k_sz).")


def reactions(shape: Shape) -> list[float]:
    """The force [kN] with which each panel's pivot bears on the base, Eq. (3-18)."""
    wall = shape.wall
    forces = _stiffness(wall) @ [*shape.rises, shape.lift] + wall.w * wall.b
    return [
        0.0 if rise else max(force, 0.0) for rise, force in zip(shape.rises, forces.tolist(), strict=False)
    ]


def coupled_flexibility(wall: MultiPanelWall, M: float) -> float:
    """The least flexibility 1 / K [mm/kN] of a joint with which no panel lifts under a moment above M_q.

    Times k_hz it is the right side of Eq. (4-5). Zero or less means that no joint is too stiff.
    """
    net, weight = (M - wall.M_q) / wall.b, wall.w * wall.b
    held = net * (wall.hz.k * wall.arm + wall.sz.k * wall.rho) + weight * wall.k_v
    pull = wall.beta * (net - weight * (wall.m - 1) * wall.beta)
    return pull / held if held else math.copysign(math.inf, pull)


def single_wall_flexibility(wall: MultiPanelWall, M: float) -> float:
    """The flexibility 1 / K [mm/kN] of a joint below which only the last panel touches the base.

    Zero means that not even rigid joints lift the others. It extends Eq. (3-36) to any wall.
    """

    def single(flexibility: float) -> bool:
        trial = replace(wall, f=replace(wall.f, k=1 / (flexibility * wall.n_f)))
        return respond(trial, 0.0, M).mode == SW

    high = max(coupled_flexibility(wall, M), 0.0)
    low = high * 1e-6
    if not 0 < high < math.inf or not single(low):
        return 0.0
    for _ in range(32):
        middle = (low + high) / 2
        low, high = (middle, high) if single(middle) else (low, middle)
    return high


def mode_margin(wall: MultiPanelWall, M: float, mode: str, coupled: float, single: float) -> float:
    """How far the wall is from another mode: 0 on the boundary, 1 where there is none.

    Before rocking it is the share of M_q that is not used. After, it compares the flexibility of the joints
    with the two limits, `coupled` and `single`: 1 - min(own, limit) / max(own, limit).
    """
    if mode == NONE:
        return 1 - M / wall.M_q if wall.M_q else 0.0
    if wall.m == 1:
        return 1.0
    limits = [coupled] if mode == CP else [single] if mode == SW else [coupled, single]
    own = 1 / wall.K
    return min(1 - max(min(own, limit), 0.0) / max(own, limit) for limit in limits)


def bracket_uplift_factor(m: int, k_ratio: float, alpha_phi: float) -> float:
    """By how much ignoring bracket uplift overstates coupled-panel rotation, for beta = 1. Table 3-3."""
    require_count(2, m=m)
    require_positive(k_ratio=k_ratio)
    require_non_negative(alpha_phi=alpha_phi)
    return 1 + alpha_phi * m * k_ratio / (k_ratio + m - 1)
