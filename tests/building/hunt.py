"""A hunt for unsafe passes among seeded random buildings: `python -m tests.building.hunt 400 6`.

The numbers are those of the buildings for the linear checks and for the pushover. `test_hunt.py` runs a few.
The reasons for which a worse building may score better are those of docs/methods/building-checks.md.
"""

import math
import random
import sys
from collections import Counter
from dataclasses import replace
from itertools import islice

from clt_xl.assessment.building_pushover import push_direction
from clt_xl.assessment.target_check import target_steps
from clt_xl.building.checks import assess
from clt_xl.codes.editions import CODES
from clt_xl.codes.spectra import EN_1998_1
from tests.buildings import random_inputs

CLASSES = [
    {"Code_edition": c.year, "Code_class": rules.ductility_class} for c in CODES for rules in c.classes
]
CLASSES += [
    {"Code_class": "DC3", "Code_brackets": "dissipative", "Code_top_storey": "left out"},
    {"Code_class": "DC3", "Code_procedure": "Masroor"},
    {"Code_class": "DCH", "Code_edition": "2018", "Code_procedure": "Masroor"},
]
METHODS = [
    {},
    {"Analysis_method": "modal"},
    {"Analysis_sharing": "length", "Analysis_period": "Rayleigh"},
    {"Analysis_torsion": 1.6, "Analysis_period": "eigenvalue"},
    {"Analysis_directions": "Y", "Analysis_torsion": 1.6, "Analysis_method": "modal"},
    {"Analysis_regularity": "irregular", "Analysis_T1_X": 0.7},
    {"Analysis_torsion": 1.6, "Analysis_sharing": "length"},
]
"""Seven against eleven classes, so that 77 seeds in a row meet every pair."""

ORDER_OF_YIELDING = {"coupling", "joints", "protected", "spread"}
OF_THE_ACTION = {"sliding", "rocking", "overstrength", "drift", "second_order"}
SAME = 1e-6


def random_building(seed):
    rng, settings = random.Random(-seed), CLASSES[seed % len(CLASSES)] | METHODS[seed % len(METHODS)]
    panels = (2, 3) if settings["Code_class"] in ("DC3", "DCH") else (1, 1, 2)
    site = {"Site_ag": rng.uniform(0.2, 2.5), "Site_ground": rng.choice("ABCDE")}
    site |= {"Site_spectrum_type": rng.choice((1, 1, 2)), "Site_category": rng.choice("ABC")}
    site |= {"Site_S_alpha": 2.5 * site["Site_ag"], "Site_S_beta": 0.8 * site["Site_ag"]}
    kinds = ["table"] + ["second generation"] * (settings.get("Code_edition") != "2004")
    inputs = random_inputs(
        seed, panels, **settings, **site, Site_spectrum=rng.choice([EN_1998_1] * 3 + kinds)
    )
    shape = {0: 1, 0.15: 2.5, 0.5: 2.5, 1: 1.2, 2: 0.6, 10: 0.03}
    inputs.spectrum = [{"T": T, "Se": site["Site_ag"] * ordinate} for T, ordinate in shape.items()]
    for wall in inputs.walls:
        wall["protected_strength"] = rng.choice([None, rng.uniform(200, 600)])
    for storey in inputs.storeys:
        storey["size_x"] += rng.choice([0, 0, -0.4, 1.5])
    return inputs.building()


def _placed(building, place):
    def put(item):
        x, y = place(item.x, item.y)
        return replace(item, x=x, y=y)

    return replace(building, storeys=tuple(map(put, building.storeys)), walls=tuple(map(put, building.walls)))


def _swapped(building):
    other, turned = {"X": "Y", "Y": "X"}, _placed(building, lambda x, y: (y, x))
    return replace(
        turned,
        storeys=tuple(replace(s, size_x=s.size_y, size_y=s.size_x) for s in turned.storeys),
        walls=tuple(replace(w, direction=other[w.direction]) for w in turned.walls),
        directions=tuple(sorted(other[axis] for axis in building.directions)),
        method=replace(building.method, periods={other[x]: T for x, T in building.method.periods.items()}),
    )


def _same_buildings(building, rng):
    yield "moved", _placed(building, lambda x, y: (x - 41.3, y + 17.7))
    yield "mirrored", _placed(building, rng.choice([lambda x, y: (-x, y), lambda x, y: (x, -y)]))
    yield "swapped", _swapped(building)
    rows = {name: getattr(building, name) for name in ("walls", "connectors")}
    yield "shuffled", replace(building, **{name: tuple(rng.sample(r, len(r))) for name, r in rows.items()})


def _worse_buildings(building, rng):
    more = rng.choice([1.02, 1.1, 1.4])
    yield "stronger earthquake", replace(building, spectrum=building.spectrum.scaled(more))
    floors = zip(building.storeys, building.masses(), strict=True)
    yield (
        "more mass",
        replace(building, storeys=tuple(replace(s, extra_mass=(more - 1) * m) for s, m in floors)),
    )
    weak = rng.choice(building.connectors_in_use())
    parts = tuple(replace(c, F_Rk=c.F_Rk / more) if c is weak else c for c in building.connectors)
    yield "weaker connector", replace(building, connectors=parts)
    softer = replace(weak, d_y=weak.d_y * more, d_u=weak.d_u * more)
    parts = tuple(softer if c is weak else c for c in building.connectors)
    yield "softer connector", replace(building, connectors=parts)


def _kind(assessment, check):
    key = check.key.removesuffix("_X").removesuffix("_Y")
    return (
        "protected" if key == "sliding" and assessment.building.design.hierarchy.brackets_protected else key
    )


def _scores(assessment):
    """The governing check; and that of the action, which a failed detail would otherwise hide."""
    of_action = [check for check in assessment.checks if _kind(assessment, check) in OF_THE_ACTION]
    return assessment.governing, max(of_action, key=lambda check: check.utilisation)


def _reason(change, before, after, check):
    """Why the manual lets this check's utilisation fall, or None."""
    kind, method = _kind(before, check), before.building.method
    if kind in ORDER_OF_YIELDING:
        return "order of yielding"
    if change == "weaker connector":
        return None
    if change != "stronger earthquake" and (method.modal or method.period != "formula"):
        periods = zip(before.analysis.modes.periods, after.analysis.modes.periods, strict=True)
        if any(longer > (1 + SAME) * T for T, longer in periods):
            return "a longer period"
    softened = [after.analysis.walls[key].k / wall.k for key, wall in before.analysis.walls.items()]
    if change == "softer connector" and max(softened) > (1 + SAME) * min(softened):
        return "the load moves"
    return "the load moves" if kind == "plan" else None


def _used(assessment, swap=False):
    letters = str.maketrans("XY", "YX") if swap else {}
    return {check.key.translate(letters): check.utilisation for check in assessment.checks}


def findings(seed, tally):
    """What is wrong with one building. `tally` counts the cases, and the falls that have a reason."""
    building, rng = random_building(seed), random.Random(seed)
    first = assess(building)
    tally.update(["linear cases", "buildings that pass" if first.passed else "buildings that fail"])
    for check in first.checks:
        if not math.isclose(first.steps(check.key)[-1].value, check.utilisation, rel_tol=SAME):
            yield f"{seed}: the steps of {check.key} do not end in its utilisation"
    used = _used(first)
    for change, same in _same_buildings(building, rng):
        found = _used(assess(same), swap=change == "swapped")
        tally["linear cases"] += 1
        for key in used | found:
            if not math.isclose(used.get(key, -1), found.get(key, -1), rel_tol=SAME):
                yield f"{seed}, {change}: {key} goes from {used.get(key)} to {found.get(key)}"
    for change, worse in _worse_buildings(building, rng):
        after = assess(worse)
        tally["linear cases"] += 1
        for was, now in dict.fromkeys(zip(_scores(first), _scores(after), strict=True)):
            if now.utilisation < (1 - SAME) * was.utilisation:
                if reason := _reason(change, first, after, was):
                    tally[f"{change}: {reason}{', FAIL to PASS' * (now.passed > was.passed)}"] += 1
                else:
                    yield f"{seed}, {change}: from {was} to {now}"


def pushover_findings(seed, tally):
    """The same for the target displacement of the lowest two storeys, in one direction and pattern."""
    whole, rng = random_building(seed), random.Random(seed)
    building = replace(whole, storeys=whole.storeys[:2], walls=tuple(w for w in whole.walls if w.storey <= 2))
    pattern = rng.choice(["modal", "mass", "linear"])

    def target(one, axis="Y"):
        run = push_direction(one, assess(one).analysis, axis, pattern)
        tally["pushovers"] += 1
        assert math.isclose(target_steps(one, run)[-1].value, run.target.utilisation)
        return run.target.utilisation

    first = target(building)
    change, same = rng.choice(list(_same_buildings(building, rng)))
    if not math.isclose(first, found := target(same, "X" if change == "swapped" else "Y"), rel_tol=1e-3):
        yield f"{seed}, {change}: the target goes from {first} to {found}"
    worse = dict(islice(_worse_buildings(building, rng), 2))
    forces = ("F_Rk", "F_y", "F_max", "F_u", "F0", "K0")
    weak = tuple(replace(c, **{name: 0.8 * getattr(c, name) for name in forces}) for c in building.connectors)
    for change, one in (worse | {"weaker connector": replace(building, connectors=weak)}).items():
        if (found := target(one)) < (1 - 1e-3) * first:
            yield f"{seed}, {change}: the target falls from {first} to {found}"


if __name__ == "__main__":
    counted = Counter()
    for hunt, count in zip((findings, pushover_findings), sys.argv[1:], strict=True):
        for number in range(int(count)):
            for finding in hunt(number, counted):
                print(finding, flush=True)
        print(dict(counted), flush=True)
