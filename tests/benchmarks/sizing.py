"""Checking and sizing, in CPU time: `python -m tests.benchmarks.sizing [speed | released [CHECKOUT] | grid]`.

CHECKOUT is a copy of the first release; without it, one is taken from git. Both sides run this file on the
same inputs, at the same time.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

if "--measure" in sys.argv:
    sys.path[:1] = [str(Path.cwd())]  # In place of this file's folder, whose modules would hide others.
else:  # The first release has neither.
    from tests.benchmarks import first_release
    from tests.benchmarks.tables import print_table

from clt_xl.assessment.target_sizing import size_for_target
from clt_xl.building import rinaldi_grid
from clt_xl.building.checks import assess
from clt_xl.building.sizing import rinaldi
from clt_xl.building.sizing.offers import Offer
from clt_xl.building.sizing.search import size
from tests.buildings import Inputs, random_inputs, terrace

OFFERS = [Offer("WHT540", 25, most=12), Offer("BMF90", 6, spacing=200), Offer("HBS8x80", 0.5, 50, 5)]


def building(storeys, houses):
    """The template's plan of ten walls, repeated. Every wall's load differs, and tall ones are modal."""
    inputs = terrace(houses)
    source = {n: 1 if n < storeys else 4 for n in range(1, storeys + 1)}
    inputs.storeys = [inputs.storeys[like - 1] | {"number": n} for n, like in source.items()]
    walls = [w | {"storey": n} for w in inputs.walls for n, like in source.items() if w["storey"] == like]
    inputs.walls = [
        w | {"line_load": w["line_load"] - i * 1e-4, "protected_strength": None} for i, w in enumerate(walls)
    ]
    if storeys > 4:
        inputs.settings = {"Analysis_method": "modal", "Site_ag": 0.7}
    return inputs


def timed(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def speed():
    rows = []
    for storeys, houses in ((4, 1), (4, 4), (4, 16), (10, 4)):
        model = building(storeys, houses).building()
        seconds = min(timed(lambda model=model: assess(model))[0] for _ in range(5))
        rows.append((f"{storeys} storeys by {10 * houses} walls", f"{1000 * seconds:.0f}"))
    print_table(("Building", "Time [ms]"), rows)


def seeded(seed, panels=(1, 1, 2, 3), **settings):
    return random_inputs(seed, panels, **{"Site_ag": 1.5} | settings)


CASES = {
    "The example": Inputs,
    "4 storeys by 40 walls": lambda: building(4, 4),
    "10 storeys by 40 walls": lambda: building(10, 4),
    "DC1": lambda: seeded(7, Code_class="DC1", Site_ag=0.6),
    "DC2, lateral forces": lambda: seeded(7, Site_ag=1.2),
    "DC2, modal": lambda: seeded(11, Analysis_method="modal"),
    "DC3": lambda: seeded(7, (3,), Code_class="DC3", Site_ag=2),
    "DC3 by Masroor": lambda: seeded(7, (3,), Code_class="DC3", Code_procedure="Masroor"),
    "DCL": lambda: seeded(4, Code_class="DCL", Code_edition="2004", Site_ag=1),
    "DCM": lambda: seeded(13, Code_class="DCM", Code_edition="2018"),
    "DCH": lambda: seeded(7, (2, 3), Code_class="DCH", Code_edition="2018"),
    "The example, with its target": Inputs,
    "DC2 at q = 5, with its target": lambda: seeded(4, (1,), Site_ag=2.2, Code_q=5, Code_drift_limit=2),
}


def measure(path):
    size_for_target(seeded(2, (1,)).building(), OFFERS)  # Loads the engine.
    found = {}
    for name, (settings, storeys, walls) in json.loads(Path(path).read_text()).items():
        inputs, pushed = Inputs(settings, storeys, walls), "target" in name
        # The anchors that ship lack the ductility of the older editions' classes, so here they are given it.
        for connector in inputs.connectors if "Code_edition" in settings else ():
            connector["d_u"] *= 2.5
        seconds, result = timed(partial(size_for_target if pushed else size, inputs.building(), OFFERS))
        proposal = (result.sizing if pushed else result).proposal
        found[name] = seconds, f"{proposal.cost:,.1f}" if proposal else "none found"
        print(name, *found[name], file=sys.stderr)
    print(json.dumps(found))


def released(checkout="", *wanted):
    cases = {name: make() for name, make in CASES.items() if not wanted or name.startswith(wanted)}
    with tempfile.TemporaryDirectory() as scratch:
        checkout = checkout or first_release.checkout(Path(scratch, "first"))
        path = Path(scratch, "cases.json")
        path.write_text(json.dumps({name: (i.settings, i.storeys, i.walls) for name, i in cases.items()}))
        sides = [
            subprocess.Popen(
                [sys.executable, __file__, "--measure", path],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"},
                stdout=subprocess.PIPE,
            )
            for folder in (Path(checkout).resolve(), Path(__file__).resolve().parents[2])
        ]
        before, now = (json.loads(side.communicate()[0].splitlines()[-1]) for side in sides)
    rows = [
        (name, f"{seconds:.2f}", f"{before[name][0] / seconds:.1f}", cost, before[name][1])
        for name, (seconds, cost) in now.items()
    ]
    print_table(("Building", "Time [s]", "Times as quick", "Cost", "Cost, first release"), rows)


def grid():
    rows = []
    prices = rinaldi.Prices(25, 6, 0.5)
    for name in rinaldi_grid.TRIAL_Q:
        designs = [rinaldi_grid.design(case) for case in rinaldi_grid.grid([name])]
        costs = [[rinaldi.cost(d, prices) for d in (his, rinaldi.cheapest(his, prices))] for his in designs]
        savings = [100 * (1 - ours / his) for his, ours in costs]
        overall = 100 * (1 - sum(ours for _, ours in costs) / sum(his for his, _ in costs))
        cheaper, dearer = (sum(sign * saved > 1e-9 for saved in savings) for sign in (1, -1))
        rows.append((name, len(costs), cheaper, dearer, f"{overall:.2f}", f"{max(savings):.1f}"))
    print_table(("Class", "Buildings", "Cheaper", "Dearer", "Saved [%]", "Most saved [%]"), rows)


if __name__ == "__main__":
    for part in sys.argv[1:2] or ("speed", "released", "grid"):
        {"speed": speed, "grid": grid, "released": released, "--measure": measure}[part](*sys.argv[2:])
