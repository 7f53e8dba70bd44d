"""The calculated columns of the Storeys table."""

from collections.abc import Callable
from dataclasses import dataclass

from clt_xl.building import loads
from clt_xl.building.checks.assessment import Assessment
from clt_xl.building.checks.floors import Floor
from clt_xl.building.checks.parts import Direction, Whole
from clt_xl.building.model import DIRECTIONS, Building
from clt_xl.building.wind_load import wind_load
from clt_xl.inputs.building.fields import STOREY_FIELDS
from clt_xl.results.columns import Result, Value, column, readings, utilisation_column
from clt_xl.working import UNRECORDED, Working


@dataclass(frozen=True)
class StoreyRow:
    """A row of Storeys."""

    assessment: Assessment
    number: int
    work: Working = UNRECORDED

    @property
    def building(self) -> Building:
        return self.assessment.building

    @property
    def storey(self) -> object:
        return self.building.storeys[self.number - 1]

    def level(self) -> float:
        return self.work.derive("Level", "z = sum(h_i)", "m", h_i=self.building.heights[: self.number])


def _in(
    axis: str, label: str, unit: str, help: str, value: Callable[[Direction, int], Value], digits: int = 1
) -> Result[StoreyRow]:
    def of(row: StoreyRow) -> Value:
        direction = row.assessment.directions.get(axis)
        return (
            None
            if direction is None
            else value(direction.traced(row.work) if row.work.recording else direction, row.number)
        )

    return column(f"{label} {axis}", unit, help, of, digits, 8 if label == "Omega" else 7)


def _floor_force(direction: Direction, storey: int) -> float:
    work, before = direction.work, direction.F_b
    start = len(work.steps)
    forces = loads.floor_forces(direction.building, before, work)
    others = {f"F_{n}" for n in range(1, len(forces) + 1) if n != storey}
    work.steps[start:] = [step for step in work.steps[start:] if step.symbol not in others]
    return forces[storey - 1]


def _wind_force(direction: Direction, storey: int) -> float | None:
    building, work = direction.building, direction.work
    if not (building.wind and (wind := direction.analysis.wind)):
        return None
    if work.recording:
        wind_load(building, building.wind, direction.axis, work)
        last = max(n for n, step in enumerate(work.steps) if step.symbol == f"W_{storey}")
        work.steps[:] = [*(s for s in work.steps[:last] if not s.symbol.startswith("W_")), work.steps[last]]
    return float(wind.loads[direction.axis].forces[storey - 1])


def _in_plan(label: str, help: str) -> Result[StoreyRow]:
    def of(row: StoreyRow) -> Value:
        plan = row.assessment.analysis.plan
        return row.work.given(help, label, getattr(plan[row.number - 1], label), "m") if plan else None

    return column(label, "m", f"{help}.", of, 2, 6)


def _of_floor(value: Callable[[Floor], float], *, demand: bool = True) -> Callable[[StoreyRow], Value]:
    """Under the earthquake or the wind, whichever needs more strength."""

    def need(whole: Whole, number: int) -> float:
        design = whole.design
        return value(Floor(whole, number)) * (design.rules.gamma_M / design.k_mod if demand else 1.0)

    def of(row: StoreyRow) -> Value:
        if row.number not in (whole := row.assessment.whole).floor_forces:
            return None
        cases = [whole, whole.in_wind] if whole.wind_floor_forces else [whole]
        return value(Floor(max(cases, key=lambda case: need(case, row.number)), row.number, row.work))

    return of


STOREY_PAGES: tuple[list[Result[StoreyRow]], ...] = (
    [
        column("Level", "m", "Height of the floor above the base.", StoreyRow.level, 2),
        column(
            "Mass", "t", "Seismic mass of the floor.", lambda row: row.building.mass(row.number, row.work)
        ),
        *(
            _in(axis, "F", "kN", "Floor force of the lateral force method.", _floor_force)
            for axis in DIRECTIONS
        ),
        *(
            _in(axis, "W", "kN", "Characteristic wind force on the floor.", _wind_force)
            for axis in DIRECTIONS
        ),
    ],
    [
        column("Where", "", "The storey.", lambda row: f"storey {row.number}", None, 9),
        *(
            _in(axis, *each)
            for axis in DIRECTIONS
            for each in (
                ("V", "kN", "Storey shear.", Direction.shear, 1),
                ("Omega", "", "Overstrength ratio.", Direction.omega, 2),
                ("Drift", "%", "Reduced design drift.", Direction.drift, 2),
                ("theta", "", "Sensitivity to second-order effects.", Direction.theta, 3),
            )
        ),
        *(
            _in_plan(f"{axis}_s", f"Centre of the walls' stiffnesses k, sum(k {axis}) / sum(k)")
            for axis in "xy"
        ),
        *(
            _in_plan(f"e_{axis}", f"From there to the centre of the masses above, along {axis}")
            for axis in "xy"
        ),
        *(
            _in_plan(f"r_{axis}", "Torsional radius, the root of torsional over lateral stiffness")
            for axis in "xy"
        ),
        _in_plan("l_s", "Radius of gyration of the floor"),
        column(
            "v floor", "kN/m", "Shear on the floor's panels and joints.", _of_floor(lambda f: f.v_p), 1, 7.5
        ),
        column("Chord", "kN", "Force in the floor's chord.", _of_floor(lambda f: f.T_p)),
        utilisation_column(
            "Floor", "The highest utilisation of the floor.", _of_floor(Floor.utilisation, demand=False)
        ),
    ],
    readings(STOREY_FIELDS, "number height x y area G_k Q_k psi_E wall_weight extra_mass", "storey"),
)
