"""Sizing for the target displacement, on one wall whose cheapest connectors do not reach it."""

from dataclasses import replace

from clt_xl.assessment.building_pushover import push_building
from clt_xl.assessment.target_sizing import size_for_target
from clt_xl.building.checks import assess
from clt_xl.building.sizing.offers import Offer
from clt_xl.building.sizing.search import size
from tests.buildings import Inputs, storey, wall

PLANE = {"Analysis_directions": "X", "Analysis_torsion": 1, "Site_ground": "A", "Code_drift_limit": 5}
OFFERS = [Offer("WHT540", 25, most=8), Offer("BMF90", 6, spacing=200)]


def house(q):
    """A q above what the connectors give lets the linear checks pass with too few of them."""
    settings = PLANE | {"Site_ag": 4, "Analysis_T1_X": 0.3, "Code_q": q}
    return Inputs(settings, [storey(1, area=60)], [wall("A", 1, "X", 6, 5)]).building()


def passes_everything(building):
    found = assess(building)
    runs = push_building(building, found.analysis, lambda share, text: None)
    return found.passed and all(run.target.utilisation <= 1 for run in runs)


def test_a_cheapest_design_that_reaches_its_target_stands():
    building = house(q=1.3)
    sizing, (check,), note = size_for_target(building, OFFERS)
    assert (sizing.proposal.cost, sizing.proved, note) == (size(building, OFFERS).proposal.cost, True, "")
    assert check.name == "Target displacement in X" and check.passed


def test_one_that_does_not_is_strengthened_to_the_least_that_does():
    building = house(q=6)
    assert not passes_everything(size(building, OFFERS).proposal.building)
    sizing, _, note = size_for_target(building, OFFERS)
    assert passes_everything(sizing.proposal.building)
    assert sizing.proposal.building.spectrum == building.spectrum
    assert sizing.proved and "passes the other checks" in note
    designs = sorted((50 * h + 6 * b, h, b) for h in range(1, 4) for b in range(1, 12))
    least = next(
        cost
        for cost, h, b in designs
        if passes_everything(replace(building, walls=(replace(building.walls[0], hold_downs=h, brackets=b),)))
    )
    assert sizing.proposal.cost == least


def test_the_target_blocks_where_nothing_stronger_is_allowed():
    building = house(q=6)
    (cheapest,) = size(building, OFFERS).proposal.building.walls
    few = [Offer("WHT540", 25, most=cheapest.hold_downs), Offer("BMF90", 6, most=cheapest.brackets)]
    sizing = size_for_target(building, few).sizing
    assert (sizing.proposal, sizing.proved) == (None, True)
    assert "Blocked by: Target displacement in X" in sizing.message
