"""Buildings in plan against their own OpenSeesPy export, and how the engine's time and memory grow.

Run as `python -m tests.benchmarks.spatial`, or with names from `PARTS`. It checks and times the settings of
OpenSees that `spatial_tuning` has stored. The times are taken as in `engine` and `time_history`.
"""

import json
import sys
import time
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import clt_xl
from clt_xl.engine import plate
from clt_xl.engine.model import parse_model
from clt_xl.engine.pushover import run_pushover
from clt_xl.files.opensees import opensees_script
from clt_xl.files.opensees_dynamic import opensees_history_script
from tests.benchmarks.engine import LOOSE_MM, cpu_time, fresh_process, loaded
from tests.benchmarks.spatial_cases import history_error, model_of, pushover_error
from tests.benchmarks.tables import print_table
from tests.engine.buildings import BUILDINGS, pair, regular
from tests.engine.dynamics.shaking import DT
from tests.files.test_opensees_spatial import SHAKEN

SETTINGS = Path(__file__).with_name("spatial_settings.json")
RIGID = (*BUILDINGS, "The example", "The block")
BENDING = ("Hummel 2", "Hummel 4", "Hummel 8")
RECORD = pair(SHAKEN["scale"])
SLAB = {"layup": "40-30-40-30-40", "span": "x", "load_kN_m2": 2.0}
SECONDS, FINENESS = 1.0, 5


def afresh(analysis, *arguments, **options):
    """A run of the engine that cannot take its slabs from an earlier one."""
    for kept in vars(plate).values():
        if hasattr(kept, "cache_clear"):
            kept.cache_clear()
    return analysis(*arguments, **options)


def timed(run):
    """The CPU time and the result."""
    results = []
    return cpu_time(lambda: results.append(run())), results[0]


def least(run, seconds=SECONDS / 4):
    """The least time of as many runs as fit into about so many seconds."""
    times = [cpu_time(run)]
    while sum(times) < seconds:
        times.append(cpu_time(run))
    return min(times)


def stepping_time(script, name):
    """A list that gets the time of each call of a function of the script."""
    times, function = [], script[name]

    def watched(*arguments):
        start = time.thread_time()
        result = function(*arguments)
        times.append(time.thread_time() - start)
        return result

    script[name] = watched
    return times


class Pushover:
    """A setting of OpenSees is its steps, algorithm and solver, and `part` if only so many steps are run."""

    heads = ("OpenSees's steps", "Its algorithm", "Its solver")

    def __init__(self, name):
        model = model_of(name)
        self.ours, self.source = partial(afresh, clt_xl.pushover, model), opensees_script(parse_model(model))
        if name in BUILDINGS:
            periods = BUILDINGS[name]["periods_s"]
            self.expected = BUILDINGS[name]["pushover"] | {"T1_s": periods[0], "periods_s": periods}
        else:
            self.expected = run_pushover(parse_model(model), FINENESS).as_dict()
        self.error = partial(pushover_error, expected=self.expected)

    def theirs(self, steps, algorithm, system, part=None):
        """OpenSees's time and result. A part of the steps gives no result."""
        script = loaded(self.source)
        script["TOLERANCE_MM"] = LOOSE_MM
        step = self.expected["limit_states"]["NC"]["d_mm"] / (steps - 0.1)
        run = partial(script["pushover"], script["MODEL"], step, system, algorithm)
        if not part:
            return timed(run)
        script["MOST_STEPS"], times, start = part, stepping_time(script, "advance"), time.thread_time()
        try:
            run()
        except RuntimeError:
            if len(times) < part:
                raise
        # The first step has the most contacts to open, so the quickest stands for all others.
        return time.thread_time() - start + (steps - part) * min(times), None


class History:
    """A setting is its algorithm, test and solver, and `part` if only so many steps are run."""

    heads = ("OpenSees's algorithm", "Its test [mm]", "Its solver")

    def __init__(self, name):
        model, options = model_of(name, shaken=True), {"springs": "saws"} if name in BENDING else {}
        self.ours = partial(afresh, clt_xl.time_history, model, RECORD, DT, **options)
        self.source = opensees_history_script(parse_model(model), RECORD, DT, **options)
        self.error = partial(history_error, expected=SHAKEN["cases"].get(name) or self.ours().as_dict())

    def theirs(self, algorithm, test_mm, system, part=None):
        script = loaded(self.source)
        script["TOLERANCE_MM"], times = test_mm, stepping_time(script, "shake")
        acc = RECORD[: part + 1] if part else RECORD
        seconds, result = timed(
            partial(script["time_history"], script["MODEL"], acc, DT, 1.0, system, algorithm)
        )
        return (seconds + times[0] * ((len(RECORD) - 1) / part - 1), None) if part else (seconds, result)


def row(case, name, setting):
    """The cells of one building, and its ratio."""
    used, quick = case.error(case.ours().as_dict()), least(case.ours)
    slow, result = case.theirs(**setting)
    if max(used, case.error(result) if result else 0.0) > 1:
        raise SystemExit(f"{name} misses its tolerances. Run tests.benchmarks.spatial_tuning on it.")
    # They take turns, so that a busy machine slows both alike.
    for _ in range(min(int(SECONDS / slow), 5)):
        slow, quick = min(slow, case.theirs(**setting)[0]), min(quick, least(case.ours, slow / 4))
    quick = min(quick, least(case.ours))
    cells = name, *[*setting.values()][:3], setting.get("part", "all"), f"{1e3 * slow:,.0f}"
    return (*cells, f"{1e3 * quick:,.2f}", f"{slow / quick:.0f}"), slow / quick


def against_opensees(kind, names):
    settings = json.loads(SETTINGS.read_text(encoding="utf-8"))[kind.__name__]
    heads = ("Building", *kind.heads, "Steps timed", "OpenSees [ms]", "clt_xl [ms]", "Times as quick")
    rows, ratios = zip(*(row(kind(name), name, settings[name]) for name in names), strict=True)
    print_table(heads, [*rows, ("Geometric mean", *[""] * 6, f"{geometric_mean(ratios):.0f}")])


def growth():
    """The record is weak, so that the tallest building stands, and short where the largest is slow."""
    rows = []
    for floors, slab, steps, sizes in (
        ("Rigid", None, 400, [((3, 12), (3, 120)), ((2, 12), (20, 12))]),
        ("Bending", SLAB, 50, [((2, 6), (2, 60)), ((1, 9), (10, 9))]),
    ):
        shake = partial(clt_xl.time_history, acc=RECORD[600 : 601 + steps] / 3, dt=DT)
        for name, analysis in (("pushover", clt_xl.pushover), (f"{steps} steps in time", shake)):
            for both in sizes:
                short, long = (partial(afresh, analysis, regular(*size, slab)) for size in both)
                first, second = least(short), least(long, SECONDS)
                first = min(first, least(short))
                small, large = (f"{storeys} x {walls}" for storeys, walls in both)
                times = f"{1e3 * first:,.2f}", large, f"{1e3 * second:,.2f}", f"{second / first:.1f}"
                rows.append((f"{floors}, {name}", small, *times))
    heads = ("Floors and analysis", "Model", "Time [ms]", "Ten times the model", "Time [ms]", "Ratio")
    print_table(heads, rows)


def memory():
    model = regular(8, 60, SLAB)
    rows = [
        ("Pushover", *fresh_process("pushover", model)),
        ("10 steps in time", *fresh_process("time_history", model, RECORD[600:611].tolist(), DT)),
    ]
    print_table(("8 storeys x 60 walls with slabs", "Time [s]", "Peak memory [MB]"), rows)


PARTS = {
    "rigid-pushover": partial(against_opensees, Pushover, RIGID),
    "bending-pushover": partial(against_opensees, Pushover, BENDING),
    "rigid-history": partial(against_opensees, History, RIGID),
    "bending-history": partial(against_opensees, History, BENDING),
    "growth": growth,
    "memory": memory,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
