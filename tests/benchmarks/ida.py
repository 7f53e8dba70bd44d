"""IDA of the three-storey DC2 building against fixed steps in OpenSees: `python -m tests.benchmarks.ida`.

The records are a seeded sample of the FEMA P695 set. Ours is the whole quick search. OpenSees needs a run at
every level up to near collapse; one level of each record is timed, with the quickest setting of the exported
script whose utilisations are within 2 % of ours. Times are CPU times on one core, without starting Python.
Memory is the peak of a fresh process that reads each record on demand. It runs on Linux and macOS.
"""

import os
import random
import subprocess
import sys
from collections.abc import Sequence
from functools import partial

from clt_xl.assessment.ida import RINALDI_OPTIONS, Levels, prepare, run_ida
from clt_xl.engine.model import parse_model
from clt_xl.files.opensees_dynamic import opensees_history_script
from clt_xl.files.records import read_record
from tests.benchmarks.cores import peak_memory
from tests.benchmarks.tables import print_table
from tests.validation.ida import far_field_files, model

SAMPLE = 4
FEW, MANY = 44, 176
AGREEMENT = 0.02


def quickest_opensees(building, record, expected):
    from tests.benchmarks.engine import cpu_time
    from tests.benchmarks.time_history import CHEAPEST_FIRST, SYSTEMS

    script, found = {"__name__": "exported"}, []
    exec(opensees_history_script(parse_model(building), record.acc, record.dt, integrator="hht"), script)
    script["ops"].logFile(os.devnull, "-noEcho")
    for algorithm, script["TOLERANCE_MM"] in CHEAPEST_FIRST:
        run = partial(script["time_history"], script["MODEL"], system=SYSTEMS[0], algorithm=algorithm)
        try:
            seconds = cpu_time(lambda run=run: found.append(run()))
        except RuntimeError:
            continue
        miss = max(abs(found[-1]["peak_utilisation"][state] / ours - 1) for state, ours in expected.items())
        if miss <= AGREEMENT:
            return seconds, f"{algorithm}, {script['TOLERANCE_MM']:g} mm", miss
    raise SystemExit(f"No setting of OpenSees agrees on {record.name}: the last is {miss:.1%} away.")


def against_opensees():
    from tests.benchmarks.engine import cpu_time

    building, chance, levels = model("DC2", 3), random.Random(1), Levels()
    records = [read_record(path, unit="g") for path in chance.sample(far_field_files(), SAMPLE)]
    prepared, found, theirs, rows = prepare(building, RINALDI_OPTIONS), {}, 0.0, []
    ours = cpu_time(lambda: found.update(run_ida({"X": building}, records, workers=1)))
    for record, result in zip(records, found["X"].records, strict=True):
        runs = round((result.intensities[-1] or levels.top) / levels.step)
        scaled = record.scaled_to(chance.randrange(1, runs) * levels.step)
        expected = prepared.run(scaled.acc, scaled.dt, histories=False).peak_utilisation
        seconds, setting, miss = quickest_opensees(building, scaled, expected)
        theirs += runs * seconds
        rows.append((record.name, setting, f"{100 * miss:.1f}", f"{seconds:.2f}", runs, result.runs))
    heads = ("Record", "OpenSees's setting", "Differs [%]", "A run [s]", "Its runs", "Our runs")
    print_table(heads, rows)
    whole = f"{SAMPLE} records", f"{theirs:.0f}", f"{ours:.2f}", f"{theirs / ours:.0f}"
    print_table(("Job", "OpenSees [s]", "clt_xl [s]", "Times as quick"), [whole])


class OnDemand(Sequence):
    def __init__(self, count):
        self.paths = (far_field_files() * count)[:count]

    def __len__(self):
        return len(self.paths)

    def __getitem__(self, place):
        return read_record(self.paths[place], unit="g")


def memory(count):
    """Two levels of each record serve, since no run is kept."""
    run_ida({"X": model("DC2", 3)}, OnDemand(count), Levels(0.5, 1.0), workers=1)
    print(peak_memory())


def main():
    # Memory comes first: on Linux a child starts with its parent's peak, which OpenSees would raise.
    command = [sys.executable, "-m", "tests.benchmarks.ida"]
    few, many = (float(subprocess.check_output([*command, str(count)])) for count in (FEW, MANY))
    against_opensees()
    print_table(("Records", "Peak memory [MB]"), [(FEW, f"{few:.0f}"), (MANY, f"{many:.0f}")])


if __name__ == "__main__":
    memory(int(sys.argv[1])) if sys.argv[1:] else main()
