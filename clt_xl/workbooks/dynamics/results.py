"""What the two analyses write: the defined names, and how results become their cells."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from clt_xl.assessment.fragility_statistics import LIMIT_STATES
from clt_xl.assessment.ida_summary import DirectionSummary, IdaReport, StateSummary
from clt_xl.building.model import DIRECTIONS
from clt_xl.codes.pren1998_2020 import DRIFT_LIMITS
from clt_xl.inputs.building.fields import MOST_STOREYS
from clt_xl.inputs.cells import Cell, Grid
from clt_xl.motions.pairs import Motion, in_plan

if TYPE_CHECKING:
    from clt_xl.assessment.ida import RecordResult
    from clt_xl.engine.dynamics.results import Histories, TimeHistoryResult

CHECK_ROWS = 2 * len(DIRECTIONS)
NOT_REACHED = "not reached"

POINTS = {
    "History_points": (2500, ("Time (s)", "Ground (m/s2)", "Roof (mm)", "Base shear (kN)")),
    "History_profile": (MOST_STOREYS, ("Storey", "Drift (%)", "Floor (m/s2)")),
    **{f"IDA_curves_{axis}": (1500, (f"{axis}: drift (%)", "PGA (m/s2)")) for axis in DIRECTIONS},
    **{f"IDA_fragility_{axis}": (101, (f"{axis}: PGA (m/s2)", *LIMIT_STATES)) for axis in DIRECTIONS},
}
"""The blocks that the charts draw: the number of rows, and the column heads."""

IN_PLAN = ("Along x (mm)", "Along y (mm)", "Twist (mrad)")
"""The peaks of the roof in `History_plan`; blank for a plane model."""

ENERGIES = {
    "input": "Input",
    "damping": "Viscous damping",
    "connectors": "Connectors",
    "friction": "Friction",
    "kinetic": "Kinetic",
    "potential": "Potential",
    "algorithmic": "Stepping rule",
}


class IdaLine(NamedTuple):
    """A row of statistics, with a cell for each limit state in each direction."""

    label: str
    unit: str
    digits: int
    value: Callable[[StateSummary], float | None]


def _percent(fraction: float | None) -> float | None:
    return None if fraction is None else 100 * fraction


STATISTICS = {
    "IDA_reached": IdaLine("Records that reach it", "", 0, lambda s: s.reached),
    "IDA_failed": IdaLine("Of those, counted for a failed run", "", 0, lambda s: s.failed),
    "IDA_not_reached": IdaLine("Records that do not", "", 0, lambda s: s.not_reached),
    "IDA_mean": IdaLine("Mean PGA of those that do", "m/s2", 2, lambda s: s.pga.mean if s.pga else None),
    "IDA_median": IdaLine("Fragility: median PGA", "m/s2", 2, lambda s: s.fit.median if s.fit else None),
    "IDA_beta": IdaLine("Fragility: beta", "", 2, lambda s: s.fit.beta if s.fit else None),
    "IDA_drift": IdaLine("Mean largest drift", "%", 2, lambda s: _percent(s.drift.mean if s.drift else None)),
}

BY_DIRECTION: dict[str, tuple[str, str, Callable[[DirectionSummary], float | None]]] = {
    "IDA_q0": ("Mean q0 = PGA_SD / PGA_Y", "", lambda d: d.q0.mean if d.q0 else None),
    "IDA_q0_least": ("Least q0", "", lambda d: d.q0.least if d.q0 else None),
    "IDA_T1": ("T1, in small cycles", "s", lambda d: d.T1),
    "IDA_shape": ("Records' spectrum over the site's, at T1", "", lambda d: d.shape_ratio),
}


def _block(name: str, rows: Sequence[Sequence[Cell]]) -> dict[str, Grid]:
    height, heads = POINTS[name]
    return {name: [list(rows[at]) if at < len(rows) else [None] * len(heads) for at in range(height)]}


def _curves(records: "Sequence[RecordResult]", room: int) -> Grid:
    """Each record's curve from the origin, with a gap after it. Many records get fewer points each."""
    shown = records[: room // 4]
    each, rows = room // max(len(shown), 1) - 2, list[list[Cell]]()
    for record in shown:
        kept = record.curve[:: -max(math.ceil(len(record.curve) / each), 1)][::-1]
        rows.extend([100 * drift, pga] for pga, drift in [(0.0, 0.0), *kept])
        rows.append([None, None])
    return rows


def _fragility(found: DirectionSummary, count: int) -> Grid:
    fits = [state.fit for state in found.states.values()]
    reach = max((1.2 * state.pga.most for state in found.states.values() if state.pga), default=0.0)
    return [
        [pga, *(fit.probability(pga) if fit else None for fit in fits)]
        for pga in np.linspace(0, reach, count).tolist()
    ]


def _record_row(direction: str, number: int, record: "RecordResult") -> list[Cell]:
    failed = [name for name, one in zip(LIMIT_STATES, record.states, strict=True) if one and one.failed]
    return [
        *(direction, float(number), record.name),
        *(NOT_REACHED if pga is None else pga for pga in record.intensities),
        *(_percent(state.drift) if state else None for state in record.states),
        *(record.q0, float(record.runs), f"FAILED before {failed[0]}" if failed else None),
    ]


def ida_blocks(report: IdaReport, ductility_class: str) -> dict[str, Grid]:
    """The cells of every result. A direction that was not run is cleared."""
    columns = [report.directions.get(axis) for axis in DIRECTIONS]
    blocks: dict[str, Grid] = {
        name: [[line.value(one.states[s]) if one else None for one in columns for s in LIMIT_STATES]]
        for name, line in STATISTICS.items()
    }
    limits = DRIFT_LIMITS.get(ductility_class, (None,) * len(LIMIT_STATES))
    blocks["IDA_drift_proposed"] = [[_percent(limit) if one else None for one in columns for limit in limits]]
    for axis, one in zip(DIRECTIONS, columns, strict=True):
        blocks |= {
            f"{name}_{axis}": [[get(one) if one else None]] for name, (*_, get) in BY_DIRECTION.items()
        }
        curves, fragility = f"IDA_curves_{axis}", f"IDA_fragility_{axis}"
        blocks |= _block(curves, _curves(one.records, POINTS[curves][0]) if one else [])
        blocks |= _block(fragility, _fragility(one, POINTS[fragility][0]) if one else [])
    checks: Grid = [
        [c.name, c.direction, c.median, c.beta, c.P, c.P_target, c.utilisation] for c in report.checks
    ]
    blocks["IDA_checks"] = checks + [[None] * len(checks[0]) for _ in range(CHECK_ROWS - len(checks))]
    blocks["IDA_records"] = [
        _record_row(axis, number, record)
        for axis, one in report.directions.items()
        for number, record in enumerate(one.records, start=1)
    ]
    notes = "\n".join([*(f"FAILED: {error}" for error in report.errors), *report.warnings])
    return blocks | {"IDA_verdict": [[report.verdict]], "IDA_warnings": [[notes[:30_000] or None]]}


def _thinned(histories: "Histories", ground: Motion, room: int) -> Grid:
    """Along the first component: evenly spaced samples, and those of the peaks."""
    count, roof, shear = len(histories.time_s), histories.roof_mm, histories.base_shear_kN
    series = np.array([histories.time_s, in_plan(ground, "X")[:count, 0], roof, shear])
    peaks = np.abs(series).argmax(axis=1)
    kept = np.union1d(np.arange(0, count, math.ceil(count / (room - len(peaks)))), peaks)
    return list(series.T[kept].round(4).tolist())


def history_blocks(result: "TimeHistoryResult", ground: Motion, direction: str) -> dict[str, Grid]:
    """The cells of one time history under this scaled record."""
    peaks = result.peak_floor_mm, result.peak_drift_pct, result.peak_storey_shear_kN
    storeys: Grid = [
        [float(number), *row]
        for number, row in enumerate(zip(*peaks, result.peak_floor_acc_m_s2, strict=True), start=1)
    ]
    twist = result.peak_twist_rad
    along = result.histories_y if direction == "Y" and result.histories_y else result.histories
    points = _thinned(along, ground, POINTS["History_points"][0]) if along else []
    return {
        **_block("History_points", points),
        **_block("History_profile", [[row[0], row[2], row[4]] for row in storeys]),
        "History_storeys": storeys,
        "History_states": [
            [demand.utilisation, demand.connector.describe() if demand.connector else None]
            for demand in result.limit_states.values()
        ],
        "History_energy": [[getattr(result.energy_kNmm, key) / 1000] for key in ENERGIES],
        "History_energy_error": [[100 * result.energy_kNmm.error]],
        "History_T1": [[result.T1_s]],
        "History_plan": [[result.peak_roof_x_mm, result.peak_roof_y_mm, twist and 1000 * twist]],
    }
