"""Reading and evaluating a real cyclic test, beside the `hysteresis` package (pip install hysteresis).

Run: python -m tests.benchmarks.lab
"""

import timeit

import hysteresis
import numpy as np

from clt_xl.connections.evaluation import evaluate
from clt_xl.files.lab import read_test
from tests.benchmarks.tables import print_table
from tests.needs import reference_file


def ours(path):
    """Finds the layout and the units, then cycles, envelopes, seven yield points and the ultimate slips."""
    record = read_test(path).record
    result = evaluate(record)
    return result.branch().first.F_max, record.energy, len(result.history.cycles)


def theirs(path):
    """Is told the layout and the size of a reversal; finds half cycles, their areas and a backbone."""
    curve = hysteresis.Hysteresis(np.loadtxt(path, delimiter=",", skiprows=2)[:, ::-1], revProminence=1)
    for half_cycle in curve.cycles:
        half_cycle.setArea()
    curve.setCycleNetAreas()
    backbone = hysteresis.getBackboneCurve(curve, returnPeaks=True)
    return backbone.y.max(), curve.getNetArea(), curve.NCycles // 2


def main():
    path = reference_file("data", "tests", "clt", "SPC1.csv")
    times = {ours: [], theirs: []}
    for _ in range(30):
        for run, taken in times.items():
            taken.append(timeit.timeit(lambda run=run: run(path), number=1))
    rows = []
    for name, run in (("clt_xl", ours), ("hysteresis", theirs)):
        peak, energy, cycles = run(path)
        rows.append((name, f"{1000 * min(times[run]):.1f}", f"{peak:.2f}", f"{energy:.1f}", cycles))
    print_table(("Program", "Time [ms]", "Peak [kN]", "Energy [kNmm]", "Cycles"), rows)


if __name__ == "__main__":
    main()
