"""The checks of the floors that have a lay-up, in their own plane. They are protected parts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from clt_xl.building.checks import strengths
from clt_xl.building.checks.building import building_check
from clt_xl.building.checks.parts import MATRIX, Whole
from clt_xl.building.checks.rule import Comparison, Remedy, ratio, rounded_up, spacing
from clt_xl.building.floor_forces import CHORD_LEVER, FloorForces
from clt_xl.working import UNRECORDED, Working


@dataclass
class Floor:
    """The floor on top of the storey `number`."""

    whole: Whole
    number: int
    work: Working = UNRECORDED

    @property
    def forces(self) -> FloorForces:
        return self.whole.floor_forces[self.number]

    @cached_property
    def omega(self) -> float:
        """The weakest storey limits what reaches a floor, in any edition."""
        if not self.whole.design.rules.dissipative:
            return self.work.given("No capacity design in this class", "Omega_d", 1.0)
        omega = max(1.0, *(min(direction.omegas) for direction in self.whole.directions))
        what = "Least storey ratio, in the direction that has the higher, and at least 1"
        return self.work.given(what, "Omega_d", omega)

    def _protected(self, what: str, letter: str, force: float) -> float:
        design, terms = self.whole.design, ((f"{letter}_Ed", force), (f"{letter}_G", 0.0))
        return design.procedure.protected(design, self.work, what, f"{letter}_p", *terms, self.omega)

    @cached_property
    def v_p(self) -> float:
        """The shear flow in its panels and their joints [kN/m]."""
        cut, work = self.forces.shear, self.work
        work.given(f"Shear across {cut.where}, with torsion", "V_Ed", cut.force, "kN", MATRIX)
        V_p = self._protected("Shear on a protected part", "V", cut.force)
        return work.derive("Over the floor's depth there", "v_p = V_p / B", "kN/m", V_p=V_p, B=cut.B)

    @cached_property
    def T_p(self) -> float:
        """The force in a chord [kN]."""
        cut = self.forces.chord
        what = f"Chord force $M$ / ({CHORD_LEVER} $B$) + $N$ / 2 at {cut.where}, where $B$ is {cut.B:.2f} m"
        return self._protected(
            "On a protected part", "T", self.work.given(what, "T_Ed", cut.force, "kN", MATRIX)
        )

    def panels(self) -> Comparison:
        building, v_p = self.whole.building, self.v_p
        v_Rd = strengths.panel_shear(building, building.storeys[self.number - 1].floor_layup or "", self.work)
        return ratio(self.work, ("v_p", v_p), ("v_Rd", v_Rd), "kN/m", self.forces.shear.where)

    def joints(self) -> Comparison:
        building, v_p, work = self.whole.building, self.v_p, self.work
        F_Rd_f, s = (
            strengths.fastener(building, building.floor_joints.screw, work),
            building.floor_joints.spacing,
        )
        v_Rd = work.derive("At the spacing $s$", "v_Rd = F_Rd_f / s", "kN/m", F_Rd_f=F_Rd_f, s=s or 0.0)
        return ratio(work, ("v_p", v_p), ("v_Rd", v_Rd), "kN/m", self.forces.shear.where)

    def chord(self) -> Comparison:
        T_p, typed = self.T_p, self.whole.building.floor_joints.chord or 0.0
        T_Rd = self.work.given("Strength of the chord", "T_Rd", typed, "kN", "Input")
        return ratio(self.work, ("T_p", T_p), ("T_Rd", T_Rd), "kN", self.forces.chord.where)

    def utilisation(self) -> float:
        """The highest of the checks that can be made."""
        joints = self.whole.building.floor_joints
        known = (Floor.panels, True), (Floor.joints, joints.spacing), (Floor.chord, joints.chord)
        made = [check for check, strength in known if strength]
        return max(made, key=lambda check: check(Floor(self.whole, self.number)).utilisation)(
            self
        ).utilisation


def _floors(whole: Whole) -> list[Floor]:
    return [Floor(whole, number) for number in whole.floor_forces]


def _on_the_worst(whole: Whole, check: Callable[[Floor], Comparison]) -> Comparison:
    worst = max(_floors(whole), key=lambda floor: round(check(floor).utilisation, 9))
    return check(Floor(whole, worst.number, whole.work))


_NO_LAYUP = "no storey has a floor lay-up"


def _joints_lack(whole: Whole) -> str:
    building, joints = whole.building, whole.building.floor_joints
    if not whole.floor_forces or joints.spacing:
        return "" if whole.floor_forces else _NO_LAYUP
    v_p = max(floor.v_p for floor in _floors(whole))
    if not joints.screw:
        return f"design them for {v_p:.1f} kN/m"
    return f"no spacing; {strengths.fastener(building, joints.screw) / v_p // 0.001 / 1000:g} m would do"


def _chord_lacks(whole: Whole) -> str:
    if not whole.floor_forces or whole.building.floor_joints.chord:
        return "" if whole.floor_forces else _NO_LAYUP
    return f"design them for {max(floor.T_p for floor in _floors(whole)):.1f} kN"


def _closer_screws(whole: Whole, found: Comparison) -> str:
    widest = spacing((whole.building.floor_joints.spacing or 0.0) / found.utilisation)
    return widest and f"a spacing of {widest} or less between the floor panels"


def _stronger_chord(whole: Whole, found: Comparison) -> str:
    least = (whole.building.floor_joints.chord or 0.0) * found.utilisation
    return f"a Chord F_Rd of {rounded_up(least)} kN or more"


@building_check(
    "floor_shear",
    "Floor panels in shear",
    "The floor as a deep beam without openings, in equilibrium with its walls, under the demand of Eq. 2.5. "
    "Its strength is that of a wall panel, by recalled formulas.",
    applies=lambda whole: whole.floor_forces,
    wind=True,
    remedy=Remedy("a floor lay-up with more layers, or thicker ones", exact=strengths.stronger_layup),
)
def floor_shear(whole: Whole) -> Comparison:
    return _on_the_worst(whole, Floor.panels)


@building_check(
    "floor_joints",
    "Joints between floor panels",
    "The floor's greatest shear flow under the demand of Eq. 2.5, along and across its span alike, against "
    "the screws.",
    applies=lambda whole: whole.floor_forces or whole.building.floor_joints.spacing,
    lacks=_joints_lack,
    wind=True,
    remedy=Remedy("stronger or closer screws between the floor panels", exact=_closer_screws),
)
def floor_joints(whole: Whole) -> Comparison:
    return _on_the_worst(whole, Floor.joints)


@building_check(
    "floor_chord",
    "Floor chords",
    "The floor's moment under the demand of Eq. 2.5, against the Chord F_Rd that you enter. The lever of "
    "0.9 times the depth is recalled, and has no public source.",
    applies=lambda whole: whole.floor_forces or whole.building.floor_joints.chord,
    lacks=_chord_lacks,
    wind=True,
    remedy=Remedy("a stronger tie along the edges of the floors", exact=_stronger_chord),
)
def floor_chord(whole: Whole) -> Comparison:
    return _on_the_worst(whole, Floor.chord)
