"""The calculated columns of the Walls table."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from clt_xl.building.checks import strengths
from clt_xl.building.checks.anchors import anchor_force
from clt_xl.building.checks.assessment import Assessment, CheckedWall
from clt_xl.building.checks.needs import FORCES_MOVE, needed
from clt_xl.building.checks.panels import PANEL_RULES
from clt_xl.building.checks.parts import MATRIX, LoadedWall
from clt_xl.building.checks.rule import Rule
from clt_xl.building.checks.walls import DETAILING_RULES, WALL_RULES, rocking, sliding
from clt_xl.building.checks.wind import PREFIX
from clt_xl.building.model import Wall
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.errors import fold
from clt_xl.inputs.building.fields import WALL_FIELDS
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.results.columns import Result, Value, column, readings, utilisation_column
from clt_xl.units import MM_PER_M
from clt_xl.working import UNRECORDED, Working


@dataclass(frozen=True)
class WallRow:
    """A row of Walls. A wall along a direction that is not analysed is not `checked`."""

    assessment: Assessment
    wall: Wall
    checked: CheckedWall | None
    work: Working = UNRECORDED

    def utilisation(self, *keys: str) -> float | None:
        """The highest of those of these checks that apply."""
        if self.checked is None:
            return None
        found = self.checked.found
        key = max((key for key in keys if key in found), key=lambda key: found[key].utilisation, default=None)
        if key and self.work.recording:
            self.work.steps += self.assessment.steps(key, self.checked.loaded)
        return round(found[key].utilisation, 9) if key else None

    def weight(self) -> float:
        building, text = self.assessment.building, "W = g_w * h * L"
        return self.work.derive(
            "Own weight",
            text,
            "kN",
            g_w=building.wall_weight(self.wall),
            h=building.heights[self.wall.storey - 1],
            L=self.wall.length,
        )

    def gravity(self) -> float:
        values = {"w_i": self.wall.line_load, "L": self.wall.length, "W": self.weight()}
        return self.work.derive("Gravity force of this storey alone", "N_i = w_i * L + W", "kN", **values)

    def other(self) -> float | None:
        return self.checked and (self.utilisation(*_OTHERS) or 0.0)

    def highest(self) -> float:
        failing = self.checked and max(self.checked.utilisations.values()) > PASS_LIMIT
        return self.utilisation(*_MAIN, *(_OTHERS if failing else ())) or 0.0


_RULES: list[Rule[Any]] = [*WALL_RULES, *DETAILING_RULES]
_MAIN = [start + rule.key for start in ("", PREFIX) for rule in (sliding, rocking)]
_WIND = [rule.key for rule in _RULES if rule.key.startswith(PREFIX)]
_OTHERS = [rule.key for rule in _RULES if rule not in (sliding, rocking)]


def wall_rows(assessment: Assessment) -> list[WallRow]:
    """One for each of the building's walls."""
    checked = {(one.wall.name, one.wall.storey): one for one in assessment.walls}
    return [WallRow(assessment, w, checked.get((w.name, w.storey))) for w in assessment.building.walls]


def _of_wall(
    label: str,
    unit: str,
    help: str,
    value: Callable[[LoadedWall], Value],
    digits: int | None = 1,
    width: float = 7,
    when: Callable[[LoadedWall], object] = lambda wall: True,
) -> Result[WallRow]:
    def of(row: WallRow) -> Value:
        if row.checked is None or not when(loaded := row.checked.loaded):
            return None
        return value(loaded.traced(row.work) if row.work.recording else loaded)

    return column(label, unit, help, of, digits, width)


def _of_check(key: str, label: str, title: str) -> Result[WallRow]:
    return utilisation_column(label, f"Utilisation in the check '{title}'.", lambda row: row.utilisation(key))


_CHECKS = [_of_check(r.key, r.column, r.title) for r in _RULES if r.column]


def _least_hold_downs(wall: LoadedWall) -> float | None:
    return wall.design.procedure.coupling(wall.fitted).least_hold_downs


def _floor_spacing(wall: LoadedWall) -> float:
    """Under the earthquake or the wind, whichever needs more."""
    name, work, L = wall.fitted.building.floor_joints.to_wall, wall.work, wall.wall.length
    cases = [(plain := wall.traced(UNRECORDED) if work.recording else wall), *plain.in_wind[:1]]
    wall = max(cases, key=lambda case: case.V_p / strengths.fastener(case.fitted.building, name))
    building, V_p = wall.fitted.building, (wall.traced(work) if work.recording else wall).V_p
    n_f = math.ceil(V_p / strengths.fastener(building, name, work))
    work.given("Fasteners needed: V_p over F_Rd_f, rounded up", "n_f", n_f)
    return work.derive("Their spacing", "s = L / n_f", "m", L=L, n_f=n_f)


def _is_coupled(wall: LoadedWall) -> bool:
    return wall.fitted.is_segmented and wall.design.hierarchy.coupled


def _stiffness(wall: LoadedWall) -> float:
    return wall.work.given(
        "Storey shear over drift, standing alone", "k", wall.demand.k / MM_PER_M, "kN/mm", MATRIX
    )


def _direct(wall: LoadedWall) -> float:
    return wall.work.given(
        "The wall's share of the storey shear", "V_dir", wall.demand.V_direct, "kN", MATRIX
    )


def _in_wind(label: str, unit: str, help: str, value: Callable[[LoadedWall], Value]) -> Result[WallRow]:
    def of(wall: LoadedWall) -> Value:
        return value(wall.in_wind[0].traced(wall.work))

    return _of_wall(label, unit, help, of, 1, 6.5, lambda wall: wall.demand.wind)


def _under_wind(letter: str, what: str) -> Result[WallRow]:
    def value(wall: LoadedWall) -> float:
        worse = max(wall.in_wind, key=lambda one: getattr(one, f"{letter}_Ed"))
        return float(getattr(worse.traced(wall.work) if wall.work.recording else worse, f"{letter}_Ed"))

    return _of_wall(f"{letter} wind", "kN", f"{what} under wind.", value, when=lambda wall: wall.demand.wind)


def _connectors(loaded: LoadedWall) -> str:
    wall = loaded.wall
    parts = (
        (wall.hold_downs, wall.hold_down),
        (wall.brackets, wall.bracket),
        (wall.screws * (wall.panels > 1), wall.screw),
    )
    return "; ".join(f"{count} x {name}" for count, name in parts if count)


NEEDS = {"hold_downs": "Hold-downs needed", "brackets": "Brackets needed", "screws": "Screws needed"}
"""The column of each count that a wall has."""
NEEDS_NOTE = f"The numbers needed are the fewest that pass. {FORCES_MOVE}"


def _needed(count: str) -> Result[WallRow]:
    def value(row: WallRow) -> Value:
        if row.checked is None or (count == "screws" and row.wall.panels == 1):
            return None
        return "too many" if (number := needed(row.checked, count)) is None else number

    return column(NEEDS[count], "", NEEDS_NOTE, value, 0, 7.5)


WALL_PAGES: tuple[list[Result[WallRow]], ...] = (
    [
        _of_wall("T_Ed", "kN", "Tension in the hold-downs at one end.", lambda w: w.T_Ed, 1, 6),
        *map(_needed, NEEDS),
        *_CHECKS[:2],
        utilisation_column("Other", "The highest utilisation of the remaining checks.", WallRow.other),
    ],
    [
        _of_wall("Where", "", "The wall and its storey.", lambda w: w.wall.where, None, 14),
        _of_wall("k", "kN/mm", "Secant stiffness.", _stiffness, 2, 8),
        _of_wall("V direct", "kN", "Share of the storey shear.", _direct, 1, 6.5),
        _of_wall("V_Ed", "kN", "Design shear.", lambda w: w.V_Ed, 1, 6.5),
        _of_wall("M_Ed", "kNm", "Design overturning moment.", lambda w: w.M_Ed),
        _of_wall("N", "kN", "Gravity force, with the storeys above.", lambda w: w.fitted.N, 1, 6),
        _of_wall("F_Rd h", "kN", "Strength of the hold-downs at one end.", lambda w: w.fitted.F_Rd_h),
        _of_wall(
            "F_Rd c",
            "kN",
            "Strength of one screw.",
            lambda w: w.fitted.F_Rd_c,
            2,
            7,
            lambda w: w.wall.panels > 1,
        ),
        _of_wall("M_Rd", "kNm", "Rocking strength.", lambda w: w.fitted.M_Rd),
        _of_wall("V_Rd", "kN", "Sliding strength.", lambda w: w.fitted.V_Rd),
        _of_wall("Omega", "", "The overstrength that protected parts follow.", lambda w: w.omega, 2),
        _of_wall("V protected", "kN", "Demand on panels and floor joints.", lambda w: w.V_p, 1, 9),
        _of_wall("V brackets", "kN", "Demand on the brackets.", lambda w: w.V_s[1], 1, 8),
        _of_wall(
            "V joint",
            "kN",
            "Demand on a protected vertical joint.",
            lambda w: w.V_j,
            when=lambda w: w.fitted.has_protected_joints,
        ),
        _of_wall("F_min h", "kN", "Least F_Rd h for coupled panels.", _least_hold_downs, when=_is_coupled),
        _of_wall(
            "b/h",
            "",
            "Panel length over height.",
            lambda w: w.fitted.proportion,
            2,
            5.5,
            lambda w: w.design.rules.coupled,
        ),
        _of_wall(
            "mu anchor",
            "",
            "Least ductility of the anchors.",
            lambda w: w.fitted.mu_anchor,
            2,
            6.5,
            lambda w: w.design.rules.dissipative,
        ),
        _of_wall(
            "mu screw",
            "",
            "Ductility of the screws.",
            lambda w: w.fitted.mu_screw,
            2,
            6,
            lambda w: w.fitted.is_segmented,
        ),
        _of_wall(
            "s floor",
            "m",
            "The widest spacing that its joint to the floor above may have.",
            _floor_spacing,
            3,
            when=lambda w: w.fitted.building.floor_joints.to_wall and w.demand.V_Ed,
        ),
        _of_wall("Anchor h", "kN", "On the anchor of one hold-down.", lambda w: anchor_force(w, "hold_down")),
        _of_wall("Anchor s", "kN", "On the anchor of one bracket.", lambda w: anchor_force(w, "bracket")),
        *_CHECKS[2:],
        utilisation_column(
            "Wind", "The highest utilisation under wind.", lambda row: row.utilisation(*_WIND)
        ),
        utilisation_column(
            "Panel",
            "The highest utilisation of the panel, in shear and buckling.",
            lambda row: row.utilisation(
                *(start + rule.key for rule in PANEL_RULES for start in ("", PREFIX))
            ),
        ),
    ],
    [
        _of_wall("Pier", "", "The wall and its storey.", lambda w: w.wall.where, None, 20),
        _of_wall("L", "m", "Its length.", lambda w: w.wall.length, 2),
        _of_wall("Line load used", "kN/m", "From this floor alone.", lambda w: w.wall.line_load, 1, 9),
        _of_wall("C_Ed", "kN", "Compression at the toe.", lambda w: w.C_Ed),
        _in_wind("V wind", "kN", "Design shear under wind.", lambda w: w.V_Ed),
        _in_wind("M wind", "kNm", "Design overturning moment under wind.", lambda w: w.M_Ed),
        _in_wind("N wind", "kN", "The least gravity force under wind.", lambda w: w.fitted.N),
        _under_wind("T", "Tension"),
        _under_wind("C", "Compression"),
        _of_wall("Connectors used", "", "At each end; along it; in each joint.", _connectors, None, 44),
    ],
    [
        column(
            "Key", "", "CLT_KEY of the name.", lambda row: fingerprint([[[fold(row.wall.name)]]]), None, 15
        ),
        column("Wall read", "", "The wall's name, as read.", lambda row: row.wall.name, None, 12),
        column("Axis", "", "The direction, as read.", lambda row: row.wall.direction, None),
        column("Checked", "", "1 if its direction is analysed.", lambda row: float(bool(row.checked)), 0, 8),
        _of_wall("Panels checked", "", "Its panels, if so.", lambda w: w.wall.panels, 0, 8),
        column(
            "h",
            "m",
            "Storey height.",
            lambda row: row.assessment.building.storeys[row.wall.storey - 1].height,
            2,
        ),
        column("Weight", "kN", "Its own weight.", WallRow.weight),
        column("Gravity", "kN", "That and its line load.", WallRow.gravity),
        column("Highest", "", "Of sliding, rocking and any check that fails.", WallRow.highest, 2),
        _of_wall(
            "Remedy by Masroor",
            "",
            "What would mend it.",
            lambda w: w.design.procedure.remedy(w),
            None,
            100,
            _is_coupled,
        ),
        *readings(
            WALL_FIELDS,
            "storey length panels line_load hold_downs brackets screws protected_strength",
            "wall",
        ),
    ],
)
"""Those beside the inputs, those of the second and third printed page, and those that are not printed."""
