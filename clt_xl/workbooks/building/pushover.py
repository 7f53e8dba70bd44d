"""The Run pushover macro."""

from collections.abc import Sequence
from dataclasses import dataclass

from clt_xl.assessment.building_pushover import Pushover, push_building
from clt_xl.assessment.force_check import force_cautions, force_checks
from clt_xl.assessment.target_check import governing, rigid_floor_cautions, target_checks
from clt_xl.building.checks import assess
from clt_xl.building.model import Building
from clt_xl.codes.check import Check
from clt_xl.inputs.building.fields import MARKER
from clt_xl.inputs.building.reader import BuildingInputs
from clt_xl.version import __version__
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.building.plan_results import plan_blocks
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.building.results import once_each, result_blocks
from clt_xl.workbooks.building.target_results import target_blocks, target_warnings

_LACKING: dict[object, tuple[str, ...]] = {
    2: ("Results_push", *(f"Target_{key}" for key in ("push", "twist", "furthest", "wall", "by")))
}
_LACKING[1] = (*_LACKING[2], "Target_friction")
"""The lines that each earlier format has no cells for."""
_OLD_NOTES = (
    "The notes of this workbook speak of a plane model, but each column is the worst push with torsion. "
    "`clt-xl upgrade` adds the displaced plan and the checks of the forces."
)

_latest: dict[str, list[Pushover]] = {}
"""The last runs by the fingerprint of their inputs, so that a report need not make them again."""


@dataclass(frozen=True)
class Pushed:
    """The runs that were written to a workbook, and what the user should know of them."""

    runs: list[Pushover]
    design_q: float
    warnings: list[str]
    forces: Sequence[Check] = ()
    sheet: str = "Pushover"

    @property
    def message(self) -> str:
        """A sentence for the user."""
        computed = "Their curves are assumed from data sheets, and give no q"
        if factors := [(run.q.q15, run) for run in self.runs if run.q]:
            q15, least = min(factors, key=lambda pair: pair[0])
            computed = f"The least q15 is {q15:.2f} ({least.direction}, {least.pattern} pattern)"
        worst = governing(self.runs)
        found = worst.target.performance
        target = (
            f"a target at {worst.target.utilisation:.0%} of its limit" if found else "no performance point"
        )
        return (
            f"{sum(len(run.cases) for run in self.runs)} pushovers are on the {self.sheet} sheet. "
            f"{computed}; the design uses q = {self.design_q:.2f}. The Target sheet has {target} "
            f"({worst.target.run.push})."
            + "".join(f" FAIL: {check}." for check in self.forces if not check.passed)
            + (" Read the warnings on these sheets." if self.warnings else "")
        )


def _bracket_warning(runs: list[Pushover]) -> list[str]:
    governed = {
        state: sum(run.result.limit_states[state].connector.type == "AB" for run in runs)
        for state in ("Y", "SD", "NC")
    }
    counts = ", ".join(f"{state} in {count}" for state, count in governed.items() if count)
    words = (
        f"The design takes the brackets as protected, but a bracket sets {counts} of the {len(runs)} runs. "
        "In the pushover they take uplift as well as shear."
    )
    return [words] if counts else []


def run_warnings(building: Building, q: float, runs: list[Pushover]) -> list[str]:
    """What the user should know of these runs, each thing once."""
    found = [assumed] if (assumed := building.assumed_curves()) else []
    found += once_each(
        runs,
        lambda run: (*(run.result.warnings or run.target.result.warnings), run.q.warning if run.q else ""),
    )
    factors = [run.q for run in runs if run.q]
    if caveat := building.spectrum.design_caveat:
        found.append(f"The spectrum is not that of Site_ag. {caveat}")
    if (least := min((one.q15 for one in factors), default=q)) < q:
        found.append(f"The pushover's least q15, {least:.2f}, is below the design q of {q:.2f}.")
    if any(one.qS < 1 for one in factors):
        found.append("qS is below 1: a connector yields under less than the design base shear.")
    found += rigid_floor_cautions(building, target_checks(runs))
    if building.cores:
        found.append(
            "The cores stay elastic in the pushover, however large their forces. Target lists those."
        )
    if building.design.hierarchy.brackets_protected:
        found += _bracket_warning(runs)
    if factors and any(wall.panels > 1 for wall in building.walls if wall.direction in building.directions):
        found.append(
            "For walls of several panels, this model can give a q above that of Rinaldi (2021), on the "
            "unsafe side. Do not use it to raise the design q."
        )
    return found


def runs_of(inputs: BuildingInputs) -> list[Pushover]:
    """Those that were last written, if they are of these inputs; or else new ones."""
    building = inputs.building
    return _latest.get(inputs.fingerprint) or push_building(
        building, assess(building).analysis, lambda *_: None
    )


def push_workbook(book: Book, progress: Progress) -> Pushed:
    """Push the workbook's building over, and write all the results or none."""
    inputs, lacking = read_workbook(book), _LACKING.get(book.read(MARKER).rows[0][0], ())
    building, assessment = inputs.building, assess(inputs.building)
    runs, q = push_building(building, assessment.analysis, progress), assessment.analysis.q
    forces, omitted = force_checks(assessment, runs)
    warnings = [*run_warnings(building, q, runs), *force_cautions(building, forces)]
    progress(1.0, "Writing the results")
    blocks, shown = result_blocks(runs) | target_blocks(building, runs), warnings
    if lacking:
        blocks = {name: grid for name, grid in blocks.items() if name not in lacking}
        failed = [f"FAIL, which the Checks sheet has no row for: {one}." for one in forces if not one.passed]
        shown = [
            *failed,
            *(f"Not checked: {one}." for one in omitted),
            *[_OLD_NOTES] * building.twists,
            *warnings,
        ]
    else:
        blocks |= plan_blocks(assessment, runs)
    stamp = {"warnings": "\n".join(shown) or None, "fingerprint": inputs.fingerprint, "release": __version__}
    book.write(blocks | {f"Results_{name}": [[cell]] for name, cell in stamp.items()})
    _latest.clear()
    _latest[inputs.fingerprint] = runs
    return Pushed(runs, q, [*warnings, *target_warnings(runs)], forces, "Results" if lacking else "Pushover")


def run_macro(book: Book, progress: Progress) -> str:
    """The button."""
    return push_workbook(book, progress).message
