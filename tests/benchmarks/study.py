"""The parametric study against OpenSees: `python -m tests.benchmarks.study`.

OpenSees runs the exported script of a seeded sample of the 720 analyses, each with the coarsest of a few
steps that meets the reference tolerances, and the quicker of two solvers. Its time leaves out starting
Python, the design and the reduction to q; ours holds the last two. Times are CPU times, but for the run in a
new process. It runs on Linux and macOS.
"""

import os
import random
import time
from itertools import product
from statistics import mean, stdev

from clt_xl.assessment.study.analyses import run_study
from clt_xl.assessment.study.plan import AS_TESTED, Study
from clt_xl.assessment.study.structure import grid_model
from clt_xl.building.rinaldi_grid import design
from clt_xl.engine.model import parse_model
from clt_xl.engine.pushover import run_pushover
from clt_xl.errors import CltError
from clt_xl.files.opensees import opensees_script
from tests.benchmarks.cores import fresh_process
from tests.benchmarks.engine import LOOSE_MM, cpu_time
from tests.benchmarks.tables import print_table
from tests.engine.walls import misses

SAMPLE = 12
STEP_COUNTS = (8, 12, 18, 27, 40, 60)


def opensees_time(model):
    """The CPU time of the coarsest run that meets the tolerances, with the quicker solver, or None."""
    expected = run_pushover(parse_model(model), fineness=10).as_dict()
    script = {"__name__": "exported"}
    exec(opensees_script(parse_model(model)), script)
    script["ops"].logFile(os.devnull, "-noEcho")
    script["TOLERANCE_MM"] = LOOSE_MM

    def timed(steps, system):
        step, start = expected["limit_states"]["NC"]["d_mm"] / (steps - 0.1), time.process_time()
        try:
            result = script["pushover"](script["MODEL"], step, system)
            seconds = time.process_time() - start
            return None if misses(result, expected) else seconds
        except (RuntimeError, CltError):
            return None

    for steps in STEP_COUNTS:
        if seconds := timed(steps, "ProfileSPD"):
            return min(seconds, timed(steps, "UmfPack") or seconds)
    return None


def against_opensees():
    from_cold, _ = fresh_process("720 pushovers", 1)
    study, times = Study(), []
    analyses = list(product(study.cases(), study.patterns))
    for case, pattern in random.Random(0).sample(analyses, SAMPLE):
        seconds = opensees_time({**grid_model(study, AS_TESTED, design(case)), "pattern": pattern})
        times += [seconds] if seconds else []
    slow, doubt = mean(times) * len(analyses), stdev(times) / len(times) ** 0.5 * len(analyses)
    quick = min(cpu_time(lambda: run_study(study, workers=1)) for _ in range(2))
    theirs = f"OpenSees, from a sample of {len(times)}", f"{slow:.0f} (standard error {doubt:.0f})", ""
    ours = {"clt_xl": quick, "clt_xl, with the start of Python and the engine": from_cold}
    rows = [(name, f"{seconds:.2f}", f"{slow / seconds:.0f}") for name, seconds in ours.items()]
    print_table(("Program", "Time [s]", "Times as quick"), [theirs, *rows])


if __name__ == "__main__":
    against_opensees()
