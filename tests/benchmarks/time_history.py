"""The time history against its own OpenSeesPy export, on the twelve reference walls.

Run as `python -m tests.benchmarks.time_history [WALL ...]`. Times are CPU times on one core.

Both take the 1,600 steps of the references and must meet their tolerances. OpenSees takes the quickest
algorithm and loosest test that do, down to no iteration at all. It runs all steps in one call, with binary
recorders. Its time covers building the model, gravity, the period, the steps and the peaks, but not starting
Python or reading the script. Ours is that of `clt_xl.time_history` on the dict, with checks and histories.
"""

import sys
from functools import partial
from statistics import geometric_mean

import clt_xl
from clt_xl.engine.model import parse_model
from clt_xl.files.opensees_dynamic import opensees_history_script
from tests.benchmarks.engine import cpu_time, loaded
from tests.benchmarks.tables import print_table
from tests.engine.dynamics.shaking import DT, EVERY_WALL, SHAKEN, misses, record
from tests.engine.walls import golden

CHEAPEST_FIRST = [("Linear", 1.0), ("KrylovNewton", 1.0), ("KrylovNewton", 0.1), ("KrylovNewton", 1e-3)]
SYSTEMS = ("ProfileSPD", "BandGeneral")


def quickest_opensees(model, acc, expected):
    """The least time of the exported script among the runs that meet the tolerances, and its settings."""
    script = loaded(opensees_history_script(parse_model(model), acc, DT))
    passed = []

    def attempt(algorithm, tolerance, system):
        script["TOLERANCE_MM"], results = tolerance, []
        run = partial(script["time_history"], script["MODEL"], system=system, algorithm=algorithm)
        try:
            seconds = cpu_time(lambda: results.append(run()))
        except RuntimeError:
            return
        if not misses(results[0], expected):
            passed.append((seconds, algorithm, tolerance, system))

    for algorithm, tolerance in CHEAPEST_FIRST:
        for system in SYSTEMS:
            attempt(algorithm, tolerance, system)
        if passed:
            attempt(*min(passed)[1:])
            return min(passed)
    raise SystemExit("No setting of OpenSees meets the tolerances.")


def main(names):
    rows, ratios = [], []
    for name, panels in EVERY_WALL:
        if names and name not in names:
            continue
        model, acc, expected = (
            golden(name, panels=panels),
            record(SHAKEN[name]["scale"]),
            SHAKEN[name][panels],
        )
        ours = partial(clt_xl.time_history, model, acc, DT)
        if missed := misses(ours().as_dict(), expected):
            raise SystemExit(f"{name} misses its tolerances: {missed}")
        slow, algorithm, tolerance, system = quickest_opensees(model, acc, expected)
        quick = min(cpu_time(ours, 10) for _ in range(2))
        ratios.append(slow / quick)
        figures = f"{1e3 * slow:.0f}", f"{1e3 * quick:.2f}", f"{ratios[-1]:.0f}"
        rows.append((f"{name} {panels}", algorithm, f"{tolerance:g}", system, *figures))
    heads = ("Wall", "OpenSees's algorithm", "Its test [mm]", "Its solver", "OpenSees [ms]", "clt_xl [ms]")
    mean = ("Geometric mean", *[""] * 5, f"{geometric_mean(ratios):.0f}")
    print_table((*heads, "Times as quick"), [*rows, mean])


if __name__ == "__main__":
    main(sys.argv[1:])
