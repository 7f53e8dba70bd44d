"""The closed forms against the engine, which shares no code with them, on seeded random walls.

The two models are the same where the panels are rigid, the pivots and hold-downs are at the corners, and the
floor does not matter: with every panel on the base, or with two panels at most. One panel may also deform.
"""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from clt_xl.building.single_wall import push_wall
from clt_xl.errors import CltError
from clt_xl.walls.capacity import holddown_yield
from clt_xl.walls.curve import wall_curve
from clt_xl.walls.elastic import respond
from clt_xl.walls.multipanel import OutsideMethod, Spring
from clt_xl.walls.panel import Panel
from clt_xl.walls.rocking_models import backbone_peak
from tests.walls.samples import random_walls

PANEL = Panel(105, 7900, 360)
CORNERS = {"beta": 1.0, "e_h": 0.0}


def test_elastic_response():
    modes = Counter()
    for place, wall in enumerate(random_walls(6, 60, **CORNERS)):
        wall = replace(wall, hx=Spring(0.75, 33, 64)) if place % 3 == 0 else wall
        wall = replace(wall, panel=PANEL) if wall.m == 1 else wall
        span = wall.h * (1 + place % 4 / 2)
        pushed = push_wall(wall, span)
        d, V = max(point for point in zip(pushed.d, pushed.V, strict=True) if point < pushed.first_yield)
        response = respond(wall, V, V * span)
        if wall.m <= 2 or not response.lifted:
            modes[response.mode] += 1
            shape = response.shape
            assert shape.rocking + shape.slip + sum(wall.panel_deflections(V)) == pytest.approx(d, rel=2e-3)
    assert min(modes["CP"], modes["SW"]) >= 10


@pytest.mark.parametrize(
    "fixed",
    [{}, {"hx": Spring(0.75, 33, 64)}, {"blocked": True}, {"sz": Spring()}, {"blocked": True, "n_s": 0}],
)
def test_whole_curves(fixed):
    """The engine finds a yield point by interpolating within a step, which cuts its corner: hence 0.5 %."""
    compared = 0
    for wall in random_walls(7, 50, **CORNERS, **fixed):
        try:
            curve = wall_curve(wall, 1.5 * wall.h)
        except OutsideMethod:
            continue
        if wall.m <= 2 or curve.mode == "CP":
            compared += 1
            pushed = push_wall(wall, 1.5 * wall.h)
            d, F = zip(*((point.d, point.F) for point in curve.points), strict=True)
            assert np.interp(pushed.d[1:], d, F) == pytest.approx(pushed.V[1:], abs=5e-3 * F[-1])
            assert pushed.d[-1] == pytest.approx(d[-1], rel=5e-3) or not curve.fails
            assert pushed.first_yield[1] == pytest.approx(curve.first_yield.F, rel=5e-3)
    assert compared >= 12


def test_hold_down_yield_where_equation_4_21_does_not_hold():
    """The hold-down is made to fail as it yields, so that the engine stops there."""
    lifted = 0
    for wall in random_walls(8, 40, (2, 2), **CORNERS, blocked=True):
        wall = replace(
            wall,
            f=replace(wall.f, du=500),
            hz=replace(wall.hz, du=wall.hz.dy * 1.0001),
            sz=Spring(wall.sz.k, 100 * wall.sz.k, 200),
        )
        M, shape = holddown_yield(wall)
        lifted += any(shape.rises)
        assert push_wall(wall).V[-1] * wall.h == pytest.approx(M, rel=2e-3)
    assert lifted >= 8


def test_the_floor_does_not_change_the_strength_of_a_wall_that_rocks_as_one():
    """The engine's floor keeps the panels' tops in line, which the closed forms do not ask."""
    ratios = []
    for wall in random_walls(9, 60, (3, 6), **CORNERS, blocked=True, n_s=0, n_f=45):
        try:
            curve = wall_curve(wall)
        except OutsideMethod:
            continue
        ratios.append(max(push_wall(wall).V) / curve.points[-1].F)
    assert len(ratios) >= 10
    assert ratios == pytest.approx([1] * len(ratios), rel=2e-3)


def test_hummels_backbone():
    for wall in random_walls(10, 10, (1, 1), **CORNERS, blocked=True):
        assert max(push_wall(wall).V) * wall.h == pytest.approx(backbone_peak(wall), rel=2e-3)


def test_a_wall_with_no_anchor_in_uplift_is_refused():
    with pytest.raises(CltError, match="resists uplift"):
        push_wall(next(random_walls(12, 1, hz=Spring(), sz=Spring())))


def test_friction_adds_to_the_sliding_strength():
    wall = next(random_walls(11, 1, (1, 1), b=20.0, w=30, n_s=2))
    for span in (None, 1.5 * wall.h):
        pushed = push_wall(wall, span, "CLT", 0.3)
        assert max(pushed.V) == pytest.approx(2 * wall.sx.r + 0.3 * 30 * 20, rel=0.01)
        assert pushed.fails == "bracket in panel 1"
