"""The pushover against its own OpenSeesPy export, and how its time and memory grow.

Run as `python -m tests.benchmarks.engine`. Times are CPU times on one core, the least of several runs.

For each wall OpenSees takes the quickest step and solver that meet the reference tolerances, and a loose
convergence test. Its time covers building the model, gravity, the mode and the push, but not starting Python
or reading the script. Ours is that of `clt_xl.pushover` on the dict, checks included, with its default steps,
which are several times more accurate than needed.
"""

import json
import os
import subprocess
import sys
import time
from functools import partial
from statistics import geometric_mean

import clt_xl
from clt_xl.engine.model import parse_model
from clt_xl.files.opensees import opensees_script
from tests.benchmarks.tables import print_table
from tests.engine.walls import CASES, TOLERANCES, errors, golden, misses, storey, wall

STEP_COUNTS = sorted({round(4 * 1.1**i) for i in range(50)})
SYSTEMS = ("ProfileSPD", "BandGeneral", "UmfPack")
LOOSE_MM = 0.05
SECONDS = 0.4


def cpu_time(run, repeats=1):
    """Of this thread alone: idle BLAS threads spin, and would count against OpenSees."""
    start = time.thread_time()
    for _ in range(repeats):
        run()
    return (time.thread_time() - start) / repeats


def least_times(long, short):
    """Of two runs. They take turns in spells of equal length, so that a busy machine slows both alike."""
    spell = min(cpu_time(long) for _ in range(2))
    repeats = max(round(spell / min(cpu_time(short, 3) for _ in range(2))), 1)
    rounds = [(cpu_time(long), cpu_time(short, repeats)) for _ in range(max(round(SECONDS / spell), 7))]
    return [min(times) for times in zip(*rounds, strict=True)]


def loaded(source):
    """The names of an exported script, with OpenSees silenced."""
    script = {"__name__": "exported"}
    exec(source, script)
    script["ops"].logFile(os.devnull, "-noEcho")
    return script


def quickest_opensees(model, expected):
    """The quickest run of the exported script that meets the tolerances, with its steps and solver."""
    script = loaded(opensees_script(parse_model(model)))
    script["TOLERANCE_MM"] = LOOSE_MM

    def runner(steps, system):
        step = expected["limit_states"]["NC"]["d_mm"] / (steps - 0.1)
        return lambda: script["pushover"](script["MODEL"], step, system)

    def accurate(run):
        try:
            return not misses(run(), expected)
        except (RuntimeError, clt_xl.CltError):
            return False

    steps = next(steps for steps in STEP_COUNTS if accurate(runner(steps, SYSTEMS[0])))
    # A coarse step that has to be cut can cost more than a finer one that converges.
    finer = [count for count in STEP_COUNTS if steps <= count <= 2 * steps]
    tried = [(count, SYSTEMS[0]) for count in finer] + [(steps, system) for system in SYSTEMS[1:]]
    passed = [choice for choice in tried if accurate(runner(*choice))]
    best = min(passed, key=lambda choice: min(cpu_time(runner(*choice)) for _ in range(2)))
    return runner(*best), *best


def against_opensees():
    rows, ratios = [], []
    for name, case in CASES.items():
        for panels in ("rigid", "framebox"):
            model = golden(name, panels=panels)
            theirs, steps, system = quickest_opensees(model, case[panels])
            found = errors(clt_xl.pushover(model).as_dict(), case[panels])
            used = max(error / TOLERANCES[head] for head, error in found.items())
            slow, quick = least_times(theirs, partial(clt_xl.pushover, model))
            ratios.append(slow / quick)
            figures = f"{1e3 * slow:.1f}", f"{1e3 * quick:.3f}", f"{used:.2f}", f"{ratios[-1]:.0f}"
            rows.append((f"{name} {panels}", steps, system, *figures))
    heads = (
        "Wall",
        "OpenSees's steps",
        "Its solver",
        "OpenSees [ms]",
        "clt_xl [ms]",
        "Our error / tolerance",
    )
    mean = ("Geometric mean", *[""] * 5, f"{geometric_mean(ratios):.0f}")
    print_table((*heads, "Times as quick"), [*rows, mean])


def building(storeys, walls):
    """Walls of different lengths with one to three panels, and connectors in step with the storey shear."""
    stacks = []
    for n in range(walls):
        panels, length = 1 + n % 3, 4000.0 + 3000.0 * n / walls
        rows = [storey(length / panels, panels, hold_downs=1 + (storeys - i) // 2) for i in range(storeys)]
        for i, row in enumerate(rows):
            for bracket in row["angle_brackets"]:
                bracket["count"] = (storeys - i) / panels
        stacks.append(wall(rows))
    return {"walls": stacks}


def growth():
    rows = []
    for small, large in [
        ((3, 1), (3, 10)),
        ((6, 8), (6, 80)),
        ((1, 8), (10, 8)),
        ((2, 4), (20, 4)),
        ((3, 1), (30, 1)),
        ((3, 8), (30, 8)),
    ]:
        second, first = least_times(*(partial(clt_xl.pushover, building(*size)) for size in (large, small)))
        one, ten = (f"{storeys} x {walls}" for storeys, walls in (small, large))
        rows.append((one, f"{1e3 * first:.2f}", ten, f"{1e3 * second:.2f}", f"{second / first:.1f}"))
    print_table(("Model", "Time [ms]", "Ten times the model", "Time [ms]", "Ratio"), rows)


def fresh_process(call, *arguments):
    """The time and peak memory of a function of clt_xl in a new Python, compiled already. Linux only."""
    code = (
        "import json, sys, time, clt_xl\n"
        f"clt_xl.{call}(*json.load(sys.stdin))\n"
        "peak = next(line for line in open('/proc/self/status') if line.startswith('VmHWM'))\n"
        "print(f'{time.process_time():.2f} {int(peak.split()[1]) / 1024:.0f}')"
    )
    command, given = [sys.executable, "-c", code], json.dumps(arguments)
    return subprocess.run(command, input=given, text=True, capture_output=True, check=True).stdout.split()


if __name__ == "__main__":
    against_opensees()
    growth()
    fresh = ("6 storeys x 8 walls", *fresh_process("pushover", building(6, 8)))
    print_table(("In a new process", "Time [s]", "Memory [MB]"), [fresh])
