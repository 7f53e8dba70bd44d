"""One column of the comparison: what the existing checks, sizing and pushover make of one building."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from clt_xl.building.anchorage import places
from clt_xl.building.cautions import cautions
from clt_xl.building.checks import Assessment, assess
from clt_xl.building.checks.assessment import key_in
from clt_xl.building.checks.building import drift
from clt_xl.building.model import Building
from clt_xl.building.sizing.offers import Offer, PriceList, connectors_of, sized_walls, total
from clt_xl.building.sizing.search import size
from clt_xl.codes.check import Checklist, Omission
from clt_xl.errors import Cancelled, CltError
from clt_xl.inputs.building.reader import BuildingInputs
from clt_xl.inputs.cells import Cell
from clt_xl.results.figures import Project
from clt_xl.workbooks.book import Progress
from clt_xl.workbooks.building.audit import own_checklist
from clt_xl.workbooks.building.options.tables import PIECES

NO_RESULT = "NO RESULT"


@dataclass(frozen=True)
class Request:
    """What is asked of every column.

    Attributes:
        offers: The connectors that are allowed, with their prices; none if their table has a fault.
        even, for_target: As Size connectors takes them in this workbook.
        omitted: Checks that only the sheet can make.
    """

    offers: Sequence[Offer] = ()
    size: bool = False
    push: bool = False
    even: bool = False
    for_target: bool = True
    omitted: Sequence[Omission] = ()


@dataclass
class Outcome:
    """A column.

    Attributes:
        cells: By the key of their line.
        faults: Why it has no result.
        notes: What its changes do and leave, and why a figure is missing.
        cautions: Those that the Summary and the Results would show for it.
    """

    cells: dict[str, Cell]
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    checklist: Checklist = field(default_factory=Checklist)
    assessment: Assessment | None = None

    @property
    def name(self) -> str:
        return str(self.cells["name"])

    def refuse(self, faults: Sequence[str]) -> None:
        """Leave the column without a result."""
        self.faults += faults
        self.cells |= {"verdict": NO_RESULT, "governing": "See the note."}

    @contextmanager
    def noting(self, lacking: str) -> Iterator[None]:
        """A part that fails leaves a note, and the rest of the column stands."""
        try:
            yield
        except Cancelled:
            raise
        except CltError as error:
            self.notes.append(f"{lacking}: {error}")


def pieces(building: Building) -> list[int]:
    """The hold-downs, brackets and screws on the walls that are checked."""
    count = Counter[int]()
    for wall in sized_walls(building):
        for kind, (times, quantity) in enumerate(
            zip(places(building, wall), connectors_of(wall), strict=True)
        ):
            count[kind] += times * quantity.number
    return [count[kind] for kind in range(len(PIECES))]


def _cost(outcome: Outcome, building: Building, offers: Sequence[Offer]) -> None:
    bill = PriceList(building, offers).bill(building)
    outcome.cells["cost"] = total(bill)
    if unpriced := [line.name for line in bill if line.cost is None]:
        raise CltError(f"the Sizing sheet does not list {', '.join(unpriced)}.")


def _size(outcome: Outcome, building: Building, request: Request, progress: Progress) -> None:
    from clt_xl.assessment.target_sizing import Targeted, size_for_target

    task = building, request.offers, progress, request.even
    outcome.cells["sized"] = "Not sized. See the note."
    sizing, pushed, note = size_for_target(*task) if request.for_target else Targeted(size(*task))
    outcome.notes += [f"Sizing: {note}"] * bool(note)
    if sizing.proposal is None:
        outcome.cells["sized"] = f"None {'passes' if sizing.proved else 'found'}: {sizing.blocked_by[0].name}"
        return
    verdict = "Passes" if all(check.passed for check in pushed) else "FAILS in the pushover"
    outcome.cells |= {
        "sized": f"{verdict}. {'Least cost, proved' if sizing.proved else 'Best found'}.",
        "sized_pieces": ", ".join(map(str, pieces(sizing.proposal.building))),
        "sized_cost": sizing.proposal.cost,
    }


def _push(outcome: Outcome, project: Project, progress: Progress) -> None:
    from clt_xl.assessment.building_pushover import push_building
    from clt_xl.assessment.target_check import KEYS
    from clt_xl.workbooks.building.pushover import run_warnings
    from clt_xl.workbooks.building.target_results import target_warnings

    analysis = project.assessment.analysis
    runs = push_building(project.building, analysis, progress)
    outcome.checklist = own_checklist(project, runs)
    used = {check.key: check.utilisation for check in outcome.checklist.made}
    outcome.cells |= {f"target_{axis}": used.get(key) for axis, key in KEYS.items()}
    outcome.cells["q15"] = min((run.q.q15 for run in runs if run.q), default=None)
    outcome.cautions += [*run_warnings(project.building, analysis.q, runs), *target_warnings(runs)]


def fill(outcome: Outcome, inputs: BuildingInputs, request: Request, progress: Progress) -> None:
    """Put the figures of a building into its column.

    Raises:
        CltError: The building cannot be analysed.
    """
    building = inputs.building
    outcome.assessment = assessment = assess(building)
    project, analysis = Project(inputs, assessment), assessment.analysis
    outcome.checklist = own_checklist(project, ())
    outcome.cautions += cautions(building, analysis)
    demands = {check.key: check.demand for check in assessment.checks}
    outcome.cells |= {"q": analysis.q, **dict(zip(PIECES, pieces(building), strict=True))}
    for axis in building.directions:
        outcome.cells[f"shear_{axis}"] = float(analysis.responses[axis].shears[0])
        outcome.cells[f"drift_{axis}"] = demands[key_in(drift, axis)]
    if request.offers:
        with outcome.noting("No cost"):
            _cost(outcome, building, request.offers)
    if request.push:
        with outcome.noting("No pushover"):
            _push(outcome, project, lambda share, text: progress(share / 2, text))
    if request.size and request.offers:
        with outcome.noting("Not sized"):
            _size(outcome, building, request, lambda share, text: progress((1 + share) / 2, text))
    checks = outcome.checklist = replace(
        outcome.checklist, omitted=[*outcome.checklist.omitted, *request.omitted]
    )
    governing = max(checks.made, key=lambda check: round(check.utilisation, 9))
    failed = sum(not check.passed for check in checks.made)
    outcome.cells |= {
        "verdict": f"FAIL, {failed} check{'s' * (failed > 1)}" if failed else "PASS",
        "not_checked": "; ".join(omission.name for omission in checks.omitted) or "-",
        "governing": f"{governing.name} ({governing.where})",
        "utilisation": governing.utilisation,
    }
