"""Finds the quickest settings of OpenSees that meet the tolerances of `spatial`, and stores them.

Run `python -c "from tests.benchmarks.spatial_tuning import tune; tune()"`, or `tune("B1", "The block")`.
"""

import json
import math
from itertools import product

from tests.benchmarks.spatial import BENDING, RIGID, SETTINGS, History, Pushover
from tests.benchmarks.time_history import CHEAPEST_FIRST

STEP_COUNTS = sorted({round(5 * 1.15**i) for i in range(28)})
ALGORITHMS = ("Newton", "KrylovNewton")
SPARSE = ("Mumps", "UmfPack")
PUSHED_IN_PART = {"Hummel 4": 3, "Hummel 8": 3}
"""They take the setting of Hummel's lowest building."""

SHAKEN_IN_PART = {"The block": 100, "Hummel 2": 20, "Hummel 4": 10, "Hummel 8": 10}
"""They take the cheapest algorithm, accurate or not."""


def systems(name):
    """A profile is too slow for the block, and with slabs UmfPack takes three times as long as Mumps."""
    return SPARSE[:1] if name in BENDING else SPARSE if name in SHAKEN_IN_PART else (*SPARSE, "ProfileSPD")


def seconds(case, setting):
    """Endless if it misses a tolerance."""
    try:
        spent, result = case.theirs(**setting)
    except RuntimeError:
        return math.inf
    if result and case.error(result) > 1:
        return math.inf
    return min([spent, *(case.theirs(**setting)[0] for _ in range(min(int(0.3 / spent), 3)))])


def quickest(case, settings):
    return min(settings, key=lambda setting: seconds(case, setting))


def tuned_pushover(name, stored):
    if name in PUSHED_IN_PART:
        return stored[BENDING[0]] | {"part": PUSHED_IN_PART[name]}
    # With slabs a trial is slow, ten steps are far too few, and Newton's method fails in long ones.
    case, counts = Pushover(name), [n for n in STEP_COUNTS if n > 10 or name in RIGID]
    settings = ({"steps": n, "algorithm": ALGORITHMS[name in BENDING], "system": SPARSE[0]} for n in counts)
    best = next(setting for setting in settings if seconds(case, setting) < math.inf)
    # A coarse step that has to be cut can cost more than a finer one that converges.
    finer = STEP_COUNTS[STEP_COUNTS.index(best["steps"]) :][: 2 if name in SHAKEN_IN_PART else 4]
    best = quickest(case, [best | {"steps": n, "algorithm": one} for n, one in product(finer, ALGORITHMS)])
    return quickest(case, [best | {"system": system} for system in systems(name)])


def tuned_history(name, _):
    case, part = History(name), SHAKEN_IN_PART.get(name)
    settings = [{"algorithm": algorithm, "test_mm": test} for algorithm, test in CHEAPEST_FIRST]
    short = quickest(case, [settings[0] | {"system": one, "part": part or 100} for one in systems(name)])
    if part:
        return short
    whole = (setting | {"system": short["system"]} for setting in settings)
    return next(setting for setting in whole if seconds(case, setting) < math.inf)


def tune(*names):
    for name in names or (*RIGID, *BENDING):
        for kind, tuned in (("Pushover", tuned_pushover), ("History", tuned_history)):
            stored = json.loads(SETTINGS.read_text(encoding="utf-8"))
            stored[kind][name] = tuned(name, stored[kind])
            print(kind, name, stored[kind][name], flush=True)
            SETTINGS.write_text(json.dumps(stored, indent=1) + "\n", encoding="utf-8", newline="\n")
