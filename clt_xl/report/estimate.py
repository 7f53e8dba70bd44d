"""The first estimate of a quick check, in its report. A workbook of format 1 has none."""

from collections.abc import Iterator
from functools import partial

from clt_xl.building import loads
from clt_xl.building.estimate import estimate, title
from clt_xl.codes.editions import EDITION_2020
from clt_xl.inputs.cells import Cell
from clt_xl.inputs.sketch import SKETCH_INPUTS, sketch_of
from clt_xl.report import checks, text
from clt_xl.report.document import Block, Bullets, Heading, head, say, table
from clt_xl.report.editions import edition_note
from clt_xl.report.source import Row, Source
from clt_xl.report.steps import Calculation
from clt_xl.workbooks.quick.inputs import ASSUMPTIONS, LENGTH_CHECKS, MARKER
from clt_xl.workbooks.typed import read_inputs
from clt_xl.working import Working


def warnings(source: Source) -> list[str]:
    """What the estimate leaves out, and whether it finds too little wall."""
    if source[MARKER] < SKETCH_INPUTS.since:
        return []
    status = source.words(f"{SKETCH_INPUTS.name}_status")
    return [
        f"The estimate of the building. {ASSUMPTIONS[-1]}",
        *[status.removeprefix("FAIL. ")] * status.startswith("FAIL"),
    ]


class Estimated:
    """The parts of the report, which are empty for a workbook without the estimate."""

    def __init__(self, source: Source) -> None:
        self._source, self._found = source, None
        if source[MARKER] >= SKETCH_INPUTS.since:
            self._sketch = sketch_of(read_inputs(source.book, [SKETCH_INPUTS])[0].values)
            self._found = estimate(self._sketch)

    def facts(self) -> dict[str, str]:
        if not (found := self._found):
            return {}
        needed = (
            f"{found.needed:.1f} m of wall needed each way" if found.needed else "no length of wall will do"
        )
        return {"Building, estimated": f"Base shear {found.base_shear:.1f} kN; {needed}"}

    def blocks(self) -> Iterator[Block]:
        if not (found := self._found):
            return
        source, analysis, calc, work = self._source, found.strip.analysis, Calculation(), Working()
        building = found.strip.building
        work.citing(building.design.code.cite)
        loads.behaviour_factor(building, work, irregular=bool(analysis.elevation_fault))
        loads.fixed_period(building, "X", analysis.q, work)
        building.spectrum.work_design(work, T1 := analysis.responses["X"].T1, analysis.q)
        lam = building.design.code.mass_correction(T1, building.spectrum, len(building.storeys), work)
        calc.add(work.steps)
        sketch = self._sketch
        values = {"n": sketch.storeys, "A": sketch.area, "g_f": sketch.floor_load, "g_r": sketch.roof_load}
        values |= {"g_w": sketch.wall_weight, "h": sketch.height, "L_w": sketch.length_x + sketch.length_y}
        formula = "m = (A * ((n - 1) * g_f + g_r) + (n - 0.5) * g_w * h * L_w) / 9.81"
        m = calc.derive("Seismic mass, of the floors, the roof and the walls", formula, "t", **values)
        shear = {"Sd": building.spectrum.design(T1, analysis.q), "m": m, "lam": lam}
        calc.derive("Base shear", "F_b = Sd * m * lam", "kN", source["Estimate_base_shear"], **shear)
        yield Heading("A first estimate of the building")
        if sketch.edition != EDITION_2020:  # The report has spoken of that one.
            yield edition_note(sketch.edition)
        yield Bullets([text.technical(words) for words in ASSUMPTIONS])
        yield source.inputs("The building, and what is assumed of it.", SKETCH_INPUTS.cells)
        yield calc.done()
        if not found.typical and found.limit:
            yield say("No length of such walls will do, because of: {}.", title(found.limit))
            return
        rows: list[list[Cell]] = [
            [axis.lower(), *wall[:-1], title(wall.governing), wall.governing.utilisation]
            for axis, wall in found.typical.items()
        ]
        heads = [head("Along"), head("Wall in all", "m", 1), head("Hold-downs at each end"), head("Brackets")]
        heads += [head("V_Ed", "kN", 1), head("T_Ed", "kN", 1), head("Governing check"), head("$U$", "", 2)]
        yield table("A typical wall, with its forces at the ground.", heads, rows)

    def _length(self, axis: str, calc: Calculation, row: Row) -> None:
        assert self._found
        needed, limit = self._found.needed, self._found.limit
        why = f"; {title(limit).lower()} fails with less" if limit else ": two walls"
        if needed is None:
            row["Utilisation"].confirm(self._found.utilisation(1.0))
            calc.given("Utilisation of the check that no length of wall mends", "U", row["Utilisation"])
            return
        calc.given(f"Length needed{why}", "L_min", needed, "m")
        checks.ratio(calc, row, ("L_min", needed), ("L", getattr(self._sketch, f"length_{axis}")))

    def workers(self) -> dict[str, checks.Worker]:
        """Those of its rows among the checks."""
        return {name: partial(self._length, axis) for axis, name in LENGTH_CHECKS.items() if self._found}
