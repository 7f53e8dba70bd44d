"""The Run time history and Run IDA macros."""

from typing import NamedTuple, Unpack

from clt_xl.assessment.ida import Levels, ground_under, prepare, run_ida
from clt_xl.assessment.ida_summary import IdaReport, Targets, summarise_ida
from clt_xl.assessment.reliability import TARGET_RETURN_PERIODS, Hazard
from clt_xl.assessment.runs import Running
from clt_xl.building.cyclic import cyclic_model
from clt_xl.engine.dynamics.options import Options
from clt_xl.engine.dynamics.results import TimeHistoryResult
from clt_xl.errors import CltError
from clt_xl.inputs.cells import Grid
from clt_xl.motions.pairs import components
from clt_xl.version import __version__
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.dynamics.reader import DynamicsInputs, read_dynamics
from clt_xl.workbooks.dynamics.records import chosen_records
from clt_xl.workbooks.dynamics.results import history_blocks, ida_blocks


class Shaken(NamedTuple):
    """A time history, and in words what was run."""

    case: str
    result: TimeHistoryResult


def _options(inputs: DynamicsInputs) -> Options:
    given = inputs.settings
    return Options(
        springs=given["Dynamics_springs"] or fields.PINCHING4,
        integrator=given["Dynamics_integrator"],
        damping=given["Dynamics_damping"],
        rayleigh=given["Dynamics_damping_model"] == fields.RAYLEIGH,
        max_step=given["Dynamics_max_step"],
    )


def _stamp(prefix: str, inputs: DynamicsInputs) -> dict[str, Grid]:
    return {f"{prefix}_fingerprint": [[inputs.fingerprint]], f"{prefix}_release": [[__version__]]}


def shake_workbook(book: Book, progress: Progress) -> Shaken:
    """Run the workbook's one time history, and write all the results or none."""
    inputs = read_dynamics(book, fields.HISTORY)
    building, given = inputs.building, inputs.settings
    direction, number = given["History_direction"] or building.directions[0], given["History_record"]
    if direction not in building.directions:
        at = book.read("History_direction").address()
        raise CltError(f"{at}: The Analysis sheet does not check the direction {direction}.")
    progress(0.0, "Reading the records")
    records, notes = chosen_records(book, inputs)
    if number > len(records):
        at = book.read("History_record").address()
        raise CltError(f"{at}: There is no record {number}; the set has {len(records)}.")
    ground = records[number - 1].scaled_to(given["History_pga"] or building.spectrum.pga)
    case = f"{ground.name} in {direction}, scaled to {ground.pga:.3g} m/s2"
    progress(0.5, case)
    prepared = prepare(cyclic_model(building, direction, inputs.laws), _options(inputs))
    result = prepared.run(ground_under(prepared, ground, direction), ground.dt)
    names = tuple(one.name for one in components(ground))
    warnings = [*inputs.caveats, *(note for note in notes if note.startswith(names)), *result.warnings]
    if building.twists and len(names) == 1:
        warnings.append("The record acts without a second component.")
    if ground.artificial:
        warnings.append("The record is artificial: generated, not recorded.")
    progress(1.0, "Writing the results")
    texts: dict[str, Grid] = {"History_case": [[case]], "History_warnings": [["\n".join(warnings) or None]]}
    blocks = history_blocks(result, ground, direction)
    if not book.has("History_plan"):  # A stored workbook has no cells for it.
        del blocks["History_plan"]
    book.write(blocks | texts | _stamp("History", inputs))
    return Shaken(case, result)


def ida_workbook(book: Book, **running: Unpack[Running]) -> IdaReport:
    """Run the workbook's incremental dynamic analysis, and write all the results or none."""
    inputs = read_dynamics(book, fields.IDA)
    building, given = inputs.building, inputs.settings
    try:
        levels = Levels(given["IDA_step"], given["IDA_highest"], given["IDA_search"] == fields.QUICK)
    except CltError as error:
        raise CltError(f"{book.read('IDA_step').address()}: {error}") from error
    hazard = Hazard(given["Hazard_pga"] or building.spectrum.pga, given["Hazard_period"], given["Hazard_k"])
    periods = {state: given[f"Target_{state}"] for state in TARGET_RETURN_PERIODS}
    targets = Targets(hazard, given["Hazard_beta"], periods)
    records, notes = chosen_records(book, inputs)
    models = {direction: cyclic_model(building, direction, inputs.laws) for direction in building.directions}
    results = run_ida(models, records, levels, _options(inputs), **running)
    if building.assumed_curves():
        results = {
            axis: found._replace(records=[record._replace(assumed=True) for record in found.records])
            for axis, found in results.items()
        }
    report = summarise_ida(results, levels, building.spectrum, targets, [*inputs.caveats, *notes])
    if progress := running.get("progress"):
        progress(1.0, "Writing the results")
    book.write(ida_blocks(report, building.design.rules.ductility_class) | _stamp("IDA", inputs))
    return report


def run_history_macro(book: Book, progress: Progress) -> str:
    """The Run time history button."""
    case, result = shake_workbook(book, progress)
    return (
        f"{case}: the roof moves by {result.peak_roof_mm:.1f} mm, and a connector reaches "
        f"{result.peak_utilisation['SD']:.0%} of SD. The results are on the History sheet."
    )


def run_ida_macro(book: Book, progress: Progress) -> str:
    """The Run IDA button."""
    return f"{ida_workbook(book, progress=progress).verdict} The results are on the Dynamics sheet."
