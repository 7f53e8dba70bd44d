"""A wall under the forces of a pushover, on which the rules of its protected parts are made again.

Follesa et al. (2018), section 3.6: a pushover checks the parts that do not dissipate by their forces.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from clt_xl.building.checks import anchors, panels, strengths, walls
from clt_xl.building.checks.fitted import FittedWall
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.rule import Comparison, Rule, Term, ratio
from clt_xl.working import UNRECORDED

_PUSHOVER = "Pushover, up to the target"


class Forces(NamedTuple):
    """The largest forces on one wall in one storey [kN, kNm]; the last four in one connector."""

    shear: float
    moment: float
    axial: float
    hold_down: float
    bracket: float
    screw: float
    corner: float


class _Pressed(FittedWall):
    @cached_property
    def N(self) -> float:
        return self.work.given("Axial force", "N", self.gravity, "kN", _PUSHOVER)


@dataclass
class PushedWall(LoadedWall):
    """Its connectors have their mean curves, so these forces take no factor for overstrength."""

    forces: Forces

    @classmethod
    def of(cls, wall: LoadedWall, forces: Forces) -> "PushedWall":
        """`wall` is the same one under its design actions."""
        fitted = _Pressed(wall.fitted.building, wall.wall, max(forces.axial, wall.demand.N))
        return cls(fitted, wall.demand, wall.direction, forces)

    @cached_property
    def V_p(self) -> float:
        return self.work.given("Shear on the wall", "V_p", self.forces.shear, "kN", _PUSHOVER)

    @cached_property
    def V_s(self) -> Term:
        what = "Shear on the brackets, if all took as much as the worst"
        return "V_s", self.work.given(what, "V_s", self.wall.brackets * self.forces.bracket, "kN", _PUSHOVER)

    @cached_property
    def V_j(self) -> float:
        what = "Shear on the worst vertical joint"
        return self.work.given(what, "V_j", self.wall.screws * self.forces.screw, "kN", _PUSHOVER)

    def found(self, part: str) -> float:
        if part == "moment":
            return self.work.given("Moment on the wall", "M_p", self.forces.moment, "kNm", _PUSHOVER)
        what = "Force on one " + {"hold_down": "hold-down", "corner": "screw of a corner"}.get(part, part)
        return self.work.given(what, "F_p", getattr(self.forces, part), "kN", _PUSHOVER)


_PROTECTED = {rule.key for rule in (walls.protected, walls.joints, panels.panel_shear, panels.panel_buckling)}


def _corner(wall: LoadedWall) -> Comparison:
    building, force = wall.fitted.building, wall.found("corner") or 0.0
    strength = strengths.fastener(building, building.corner_screw, wall.work)
    return ratio(wall.work, ("F_p", force), ("F_Rd_f", strength), "kN")


_CORNERS = Rule[LoadedWall](
    "corners", "Screws in the corners", lambda _: "", _corner, lambda wall: wall.found("corner"), None, ""
)


def protected_rules(wall: PushedWall) -> list[Rule[LoadedWall]]:
    """Those of the linear checks that hold a protected part to its strength, and that of joined corners."""
    keys = {*_PROTECTED, "steel", "anchors", *[walls.sliding.key] * wall.design.hierarchy.brackets_protected}
    return [*(rule for rule in walls.WALL_RULES if rule.key in keys), _CORNERS]


def foundation(wall: PushedWall) -> Comparison:
    """The shear under a wall and the force on its anchors, against those that the Schedule hands on."""
    designed, work = wall.direction.loaded[wall.wall.key], wall.work
    pairs = [("V", "shear", wall.forces.shear, designed.V_p)]
    if F_a := anchors.anchor_force(designed, "hold_down"):
        pushed = anchors.anchor_force(wall.traced(UNRECORDED), "hold_down") or 0.0
        pairs.append(("F", "force on the anchor of a hold-down", pushed, F_a))
    letter, what, force, handed_on = max(pairs, key=lambda pair: pair[2] / pair[3])
    work.given(f"The {what}", f"{letter}_t", force, "kN", _PUSHOVER)
    values = {"k_f": wall.fitted.building.modelling.foundation or 1.0, f"{letter}_p": handed_on}
    what = "What the foundation is designed for: that of capacity design, times the factor entered"
    strength = work.derive(what, f"{letter}_f = k_f * {letter}_p", "kN", **values)
    return ratio(work, (f"{letter}_t", force), (f"{letter}_f", strength), "kN")
