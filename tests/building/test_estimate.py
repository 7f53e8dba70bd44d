"""The first estimate errs on the safe side of the building workbook, on plans that it calls regular."""

import math
import random
import statistics
from dataclasses import replace

import pytest

from clt_xl.building.checks import assess
from clt_xl.building.checks.needs import needed
from clt_xl.building.estimate import STEP, estimate
from clt_xl.codes.editions import EDITION_2004, EDITION_2018, EDITION_2020
from clt_xl.inputs.building.anchor_fields import REAL_LEVER
from clt_xl.inputs.sketch import sketch_of
from clt_xl.workbooks.quick.inputs import EXAMPLE
from tests.buildings import Inputs, storey, value, wall

USUAL = sketch_of(EXAMPLE)
CLASSES = [(EDITION_2020, "DC2"), (EDITION_2020, "DC2"), (EDITION_2018, "DCL"), (EDITION_2004, "DCM")]
SPREAD = 0.2
"""A wall is up to so much longer or shorter than the typical one."""


def centres(rng, count, width, depth, length):
    """Along and across: walls on both facades, and any more on inner lines."""
    in_line = max(int(width // length), 1)
    lines = max(math.ceil(count / in_line), rng.choice((2, 2, 3, 4)) if count > 3 else 2)
    across = [0, depth, *(depth * (n + rng.uniform(-0.3, 0.3)) / (lines - 1) for n in range(1, lines - 1))]
    slots = [length / 2 + (width - length) * n / max(in_line - 1, 1) for n in range(in_line)]
    ends_first = [slots[-1 - n // 2] if n % 2 else slots[n // 2] for n in range(in_line)]
    return [(ends_first[n // lines], across[n % lines]) for n in range(count)]


def sketched(rng, area):
    """With just the wall that the estimate asks for, or a few walls more; None if that crowds the floor."""
    length, (edition, name) = rng.choice((2, 2.5, 3, 4, 5)), rng.choice(CLASSES)
    site = dict(ag=rng.uniform(0.5, 2.5), ground=rng.choice("ABCDE"), spectrum_type=rng.choice((1, 2)))
    size = dict(storeys=rng.randint(1, 5), height=rng.uniform(2.7, 3.3), area=area, wall=length)
    loads = dict(
        floor_load=rng.uniform(2.5, 4.5), roof_load=rng.uniform(1, 2.5), wall_weight=rng.uniform(0.5, 1.2)
    )
    rules = dict(edition=edition, ductility_class=name, drift_limit=rng.choice((0.5, 0.75)))
    sketch = replace(USUAL, **site, **size, **loads, **rules, length_x=2 * length, length_y=2 * length)
    if (least := estimate(sketch).needed) is None or least > area / 3:
        return None
    x, y = (length * (math.ceil(least / length) + rng.choice((0, 0, 1, 3))) for _ in "xy")
    sketch = replace(sketch, length_x=x, length_y=y)
    return sketch if (estimate(sketch).needed or math.inf) <= min(x, y) else None


def built(seed):
    """A sketch, and the inputs of a whole building with its walls and the estimate's connectors."""
    rng = random.Random(seed)
    depth = rng.uniform(7, 14)
    width = depth * rng.uniform(1, 2.5)
    if not (sketch := sketched(rng, width * depth)):
        return None
    loads = list(enumerate([sketch.floor_load] * (sketch.storeys - 1) + [sketch.roof_load], start=1))
    # Every second plan goes to the edge of regularity: its mass is far off, and its walls stand further in.
    off, reach = (0.14, rng.uniform(0.7, 1)) if seed % 2 else (0.03, 1)
    floor = dict(size_x=width, x=width * (0.5 + rng.uniform(-off, off)))
    floor |= dict(size_y=depth, y=depth * (0.5 + rng.uniform(-off, off)))
    floor |= dict(height=sketch.height, area=sketch.area, wall_weight=sketch.wall_weight)
    walls, on_x = [], rng.choice((0.1, 0.5, 0.9))
    for axis, sizes, borne in (("X", (width, depth), on_x), ("Y", (depth, width), 1 - on_x)):
        typical = estimate(sketch).typical[axis]
        count = round(typical.length / sketch.wall)
        offsets = [rng.uniform(-SPREAD, SPREAD) for _ in range(count // 2)]
        offsets = rng.sample([*offsets, *(-one for one in offsets), *[0] * (count % 2)], count)
        for n, (along, across) in enumerate(centres(rng, count, *sizes, (1 + SPREAD) * sketch.wall)):
            centre = along, sizes[1] / 2 + reach * (across - sizes[1] / 2)
            own = dict(length=sketch.wall * (1 + offsets[n]), thickness=sketch.thickness)
            own |= dict(hold_downs=typical.hold_downs, brackets=typical.brackets)
            breadth = borne * rng.uniform(0.3, 0.9) * sketch.area / typical.length
            x, y = centre if axis == "X" else centre[::-1]
            walls += [
                wall(f"{axis}{n}", at, axis, x, y, line_load=breadth * load, **own) for at, load in loads
            ]
    settings = {
        "Site_ag": sketch.ag,
        "Site_ground": sketch.ground,
        "Site_spectrum_type": sketch.spectrum_type,
    }
    settings |= {"Code_edition": sketch.edition, "Code_class": sketch.ductility_class}
    settings |= {"Code_drift_limit": sketch.drift_limit, "Model_lever": REAL_LEVER}
    return sketch, Inputs(settings, [storey(at, G_k=load, **floor) for at, load in loads], walls)


def margins(seeds):
    """For each regular building: its seed, its highest utilisation, and its counts over those needed."""
    for seed in seeds:
        if not (pair := built(seed)):
            continue
        assessment = assess(pair[1].building())
        if assessment.analysis.plan_fault:
            continue
        for response in assessment.analysis.responses.values():
            assert estimate(pair[0]).base_shear == pytest.approx(response.shears[0])
        # The catalogue's anchors lack the ductility of 2004 DCM, which the sheet says it does not check.
        used = max(c.utilisation for c in assessment.checks if c.key not in ("anchor_ductility", "period"))
        over = [
            max(getattr(one.wall, key) for one in assessment.walls)
            / max(needed(one, key) for one in assessment.walls)
            for key in ("hold_downs", "brackets")
        ]
        yield seed, used, *over


def test_a_regular_building_passes_with_the_estimate_and_has_no_great_reserve():
    """`python -m tests.building.test_estimate` prints the figures of the manual."""
    seeds, used, hold_downs, brackets = zip(*margins(range(80)), strict=True)
    assert len(seeds) > 25
    assert max(used) <= 1
    assert min(*hold_downs, *brackets) >= 1
    assert statistics.median(used) > 0.55
    assert statistics.median(hold_downs) <= 2
    assert statistics.median(brackets) <= 2.5


def test_the_workbook_itself_agrees():
    sketch, inputs = next(filter(None, map(built, range(10))))
    book = inputs.book()
    assert value(book, "Base_shear_X") == pytest.approx(estimate(sketch).base_shear)
    assert value(book, "Verdict").startswith("PASS")


def test_a_hut_by_hand():
    """One storey on the plateau, where strength governs. Each of four walls takes a quarter, times 1.7."""
    hut = dict(ag=3, ground="A", storeys=1, height=3, area=100, length_x=10, length_y=10, roof_load=2)
    sketch = replace(USUAL, **hut, wall_weight=1, edition=EDITION_2004, ductility_class="DCL", drift_limit=2)
    found = estimate(sketch)
    F_b = (100 * 2 + 20 * 3 * 1 / 2) / 9.81 * 3 * 2.5 / 1.5
    assert found.base_shear == pytest.approx(F_b)
    typical = found.typical["X"]
    assert typical.V_Ed == pytest.approx(1.7 * F_b / 4)
    # On the whole length, T = M / L - N / 2. The real lever is a little shorter.
    assert 1 < typical.T_Ed / (typical.V_Ed * 3 / 2.5 - 2.5 * 3 / 2) < 1.06
    assert typical.hold_downs == math.ceil(typical.T_Ed / (1.1 * 42.6 / 1.3)) == 2


def test_the_length_needed_is_the_least_and_grows_with_the_site_and_the_storeys():
    least = estimate(USUAL).needed
    short = estimate(replace(USUAL, length_y=least - STEP))
    assert short.utilisation(least - STEP) > 1
    assert short.typical["Y"].length == least
    assert estimate(replace(USUAL, ag=1.5)).needed > least < estimate(replace(USUAL, storeys=5)).needed


def test_a_class_that_the_site_rules_out_has_no_length():
    found = estimate(replace(USUAL, ductility_class="DC1", ag=2))
    assert (found.needed, found.limit.key, found.typical) == (None, "site", {})
    assert found.utilisation(100) == pytest.approx(2 * 1.2 * 2.5 / 4)


if __name__ == "__main__":
    _, *columns = zip(*margins(range(600)), strict=True)
    print(len(columns[0]), "buildings: least, median, greatest")
    for label, figures in zip(("Utilisation", "Hold-downs", "Brackets"), columns, strict=True):
        print(label, *(f"{each(figures):.2f}" for each in (min, statistics.median, max)))
