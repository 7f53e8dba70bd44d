"""How long a calibration takes, and how the laws compare with OpenSees called from Python.

Run: python -m tests.benchmarks.calibration
"""

import time

import numpy as np

from clt_xl.assessment.calibration import calibrate
from clt_xl.connections.evaluation import Record
from clt_xl.connections.laws import LAWS
from clt_xl.engine.hysteresis import simulate, warm_up
from tests.benchmarks.tables import print_table
from tests.engine.hysteresis.springs import CASES, in_opensees, law_of, through, work
from tests.needs import reference_file


def timed(function, *args, repeats=1):
    """The least processor time of some calls [s], and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function(*args)
        times.append(time.process_time() - start)
    return min(times), result


def compare_with_opensees():
    """The errors of each reference history: in energy, and at its worst reversal over the peak force."""
    errors = {}
    for case in CASES:
        law, d = law_of(case), through(case["turns_mm"], 200)
        energy = work(d, simulate(law, d))[-1] / case["energy_kNmm"] - 1
        force = np.abs(simulate(law, case["turns_mm"]) - case["forces_kN"]).max() / case["peak_kN"]
        errors.setdefault(case["id"].split("-")[0], []).append((abs(energy), force, case["id"]))
    rows = []
    for law, found in errors.items():
        *_, (second, _), (worst, name) = sorted((force, name) for _, force, name in found)
        energy = max(found)[0]
        rows.append(
            (law, len(found), f"{100 * energy:.1f}", f"{100 * worst:.1f}", name, f"{100 * second:.1f}")
        )
    print_table(("Law", "Histories", "Energy [%]", "Force [%]", "In the history", "Next worst [%]"), rows)


def main():
    F, d = np.loadtxt(reference_file("data", "tests", "clt", "SPC1.csv"), delimiter=",", skiprows=2).T
    warm_up()
    steps = np.linspace(0, len(d) - 1, 30 * len(d))
    long = Record(*(np.interp(steps, np.arange(len(d)), values) for values in (d, F)))
    rows = []
    for name in LAWS:
        seconds, fit = timed(calibrate, Record(d, F), name)
        longer = timed(calibrate, long, name)[0] / seconds
        ours, theirs = (timed(run, fit.law, d, repeats=3)[0] for run in (simulate, in_opensees))
        quality = (f"{value:.3f}" for value in (fit.omega_F, fit.omega_E, fit.energy_ratio))
        step = f"{ours / len(d) * 1e9:.0f}", f"{theirs / ours:.0f}"
        rows.append((name, f"{seconds:.2f}", f"{longer:.1f}", *quality, *step))
    heads = (
        "Law",
        "Fit [s]",
        "Growth",
        "omega_F",
        "omega_E",
        "Energy ratio",
        "A step [ns]",
        "Times as quick",
    )
    print_table(heads, rows)


if __name__ == "__main__":
    main()
    compare_with_opensees()
