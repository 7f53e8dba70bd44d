"""The checks of the protected parts and of the foundation, under the forces of the pushover."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from clt_xl.assessment import target_check
from clt_xl.building.checks import Assessment
from clt_xl.building.checks.assessment import compared
from clt_xl.building.checks.pushed import Forces, PushedWall, foundation, protected_rules
from clt_xl.building.checks.rule import Comparison
from clt_xl.building.model import BENDING, Building, Wall
from clt_xl.codes.check import Check, Omission, printed
from clt_xl.working import Step, Working

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover

PROTECTED, FOUNDATION = "pushed_protected", "pushed_foundation"
TITLES = {PROTECTED: "Protected parts in the pushover", FOUNDATION: "Foundation in the pushover"}
RULES = {
    PROTECTED: "After Run pushover, in a dissipative class: panels, protected joints, steel and anchors "
    "under the largest forces up to the target. Follesa et al. (2018), section 3.6.",
    FOUNDATION: "After Run pushover, in a dissipative class: the forces under each wall, against V_p and F_a "
    "of the Schedule times the factor that the foundation is designed for. Follesa et al. (2018), section "
    "3.6.",
}
AFTER_PUSHOVER = {key: target_check.TITLES[axis] for axis, key in target_check.KEYS.items()} | TITLES
"""The title of every check that needs the pushover, by its key."""

RIGID_SHORTFALL, BENDING_SHORTFALL = 0.44, 0.31
"""The most by which each kind of floor leaves the base shear under that of Hummel's (2017) buildings."""


class Held(NamedTuple):
    """The worst place of one of the checks. `part` is the title of the rule that it is worst in."""

    key: str
    wall: PushedWall
    part: str
    compare: Callable[[PushedWall], Comparison]
    found: Comparison

    @property
    def factor(self) -> str:
        """What the foundation needs on the forces of capacity design, rounded up."""
        needed = self.found.utilisation * (self.wall.fitted.building.modelling.foundation or 1.0)
        return f"{math.ceil(100 * needed) / 100:.2f}"

    @property
    def remedy(self) -> str:
        """What would mend it, or add to its reserve."""
        if self.key == FOUNDATION:
            return f"Design the foundation for {self.factor} times V_p and F_a, and enter that on Target."
        return f"Use a stronger part for '{self.part}'. More connectors only raise its force."

    @property
    def check(self) -> Check:
        utilisation, demand, capacity, unit, _, remark, *_ = self.found
        rule = " ".join(filter(None, (self.part and f"{self.part}.", remark, RULES[self.key])))
        check = Check(
            TITLES[self.key], self.wall.wall.where, utilisation, self.key, demand, capacity, unit, rule
        )
        return check if check.passed else replace(check, remedy=self.remedy)

    def steps(self) -> list[Step]:
        """Its working."""
        work = Working()
        self.compare(self.wall.traced(work))  # type: ignore[arg-type]
        return work.steps


def envelope(runs: "Sequence[Pushover]") -> dict[Wall, Forces]:
    """The largest forces of all the pushes."""
    found: dict[Wall, Forces] = {}
    for wall, forces in (pair for run in runs for pair in run.forces.items()):
        found[wall] = Forces._make(map(max, forces, found.get(wall, forces)))
    return found


def core_envelope(runs: "Sequence[Pushover]") -> dict[tuple[str, int], tuple[float, float]]:
    """The largest shear [kN] and moment [kNm] in any direction, by the name of a core and its storey."""
    found: dict[tuple[str, int], tuple[float, float]] = {}
    for target in (target for run in runs for target in run.targets):
        for key, (V, M) in target.run.core_forces(target.reach).items():
            found[key] = max(V, found.get(key, (0, 0))[0]), max(M, found.get(key, (0, 0))[1])
    return found


def held(assessment: Assessment, runs: "Sequence[Pushover]") -> list[Held]:
    """Each check that can be made. A class that does not dissipate has no protected parts."""
    if not (runs and assessment.building.design.rules.dissipative):
        return []
    forces, found = envelope(runs), dict[str, list[Held]]()
    for wall in (
        PushedWall.of(one.loaded, forces[one.wall]) for one in assessment.walls if one.wall in forces
    ):
        rules = {rule.key: rule for rule in protected_rules(wall)}
        for key, comparison in compared([*rules.values()], wall).items():
            one = Held(PROTECTED, wall, rules[key].title, rules[key].compare, comparison)
            found.setdefault(PROTECTED, []).append(one)
        if wall.wall.storey == 1:
            found.setdefault(FOUNDATION, []).append(Held(FOUNDATION, wall, "", foundation, foundation(wall)))
    return [
        max(found[key], key=lambda one: round(one.found.utilisation, 6)) for key in TITLES if key in found
    ]


def force_checks(assessment: Assessment, runs: "Sequence[Pushover]") -> tuple[list[Check], list[Omission]]:
    """Those that are made, and those that lack an input.

    Nothing says what the foundation bears until its factor is entered. So where it needs more than the
    Schedule hands on, it is named beside the verdict with the forces to design it for, as the cores are.
    """
    found, lacking = {one.key: one for one in held(assessment, runs)}, []
    if found and PROTECTED not in found:
        lacking.append(Omission(TITLES[PROTECTED], "none has a known strength"))
    if found and not (found[FOUNDATION].check.passed or assessment.building.modelling.foundation):
        factor = found.pop(FOUNDATION).factor
        lacking.append(Omission(TITLES[FOUNDATION], f"design it for {factor} times V_p and F_a"))
    return [one.check for one in found.values()], lacking


def force_cautions(building: Building, checks: Sequence[Check]) -> list[str]:
    """Where a check passes by less than the model is known to fall short."""
    bending = building.modelling.kind == BENDING
    shortfall = BENDING_SHORTFALL if bending else RIGID_SHORTFALL
    near = [check for check in checks if check.passed and check.utilisation > 1 - shortfall]
    used = " and ".join(f"{printed(check.utilisation)} ({check.name})" for check in near)
    if not near:
        return []
    if bending:
        return [
            f"Even floors that bend gave base shears up to {100 * shortfall:.0f} % under those of Hummel "
            f"(2017). The utilisation of {used} has less reserve than that."
        ]
    return [
        f"Floors that do not bend leave out the cross walls, and give forces up to {100 * shortfall:.0f} % "
        f"too low, the more so the taller the building. Confirm the utilisation of {used} with bending "
        "floors."
    ]
