"""Two cores against one: `python -m tests.benchmarks.cores`.

Each job runs in a new process, so its wall time holds starting Python and loading the engine. One and two
cores take turns, and the quickest of a few turns counts. It needs an idle computer, with Linux or macOS.
"""

import resource
import subprocess
import sys
import time

from clt_xl.assessment.study.analyses import run_study
from clt_xl.assessment.study.plan import AS_TESTED, Scenario, Study
from tests.benchmarks.tables import print_table

TURNS = 3


def _study(scenarios, workers):
    others = (Scenario(str(n), 2 + n / 20, 6 + n / 10) for n in range(1, scenarios))
    run_study(Study((AS_TESTED, *others)), workers=workers)


def _ida(workers):
    from clt_xl.assessment.ida import run_ida
    from tests.benchmarks.ida import FEW, OnDemand
    from tests.validation.ida import model

    run_ida({"X": model("DC2", 3)}, OnDemand(FEW), workers=workers)


JOBS = {
    "720 pushovers": lambda workers: _study(1, workers),
    "11,520 pushovers": lambda workers: _study(16, workers),
    "IDA, 44 records": _ida,
}


def peak_memory():
    """Of this process [MB]."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def fresh_process(job, workers):
    """The wall time [s] and the peak memory of the first process [MB]."""
    start = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-m", "tests.benchmarks.cores", job, str(workers)])
    return time.perf_counter() - start, float(peak)


def _run_and_measure(job, workers):
    JOBS[job](int(workers))
    print(peak_memory())


def main():
    rows = []
    for job in JOBS:
        turns = [[fresh_process(job, workers) for workers in (1, 2)] for _ in range(TURNS)]
        (one, peak), (two, peak2) = map(min, zip(*turns, strict=True))
        rows.append((job, f"{one:.1f}", f"{peak:.0f}", f"{two:.1f}", f"{peak2:.0f}", f"{one / two:.2f}"))
    print_table(("Job", "One core [s]", "[MB]", "Two cores [s]", "[MB]", "Times as quick"), rows)


if __name__ == "__main__":
    _run_and_measure(*sys.argv[1:]) if sys.argv[1:] else main()
