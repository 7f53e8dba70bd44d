"""Rinaldi's four buildings under the FEMA P695 far-field records: `python -m tests.validation.ida [FOLDER]`.

It takes about a quarter of an hour of one core. Checkpoints in FOLDER let it resume.
"""

import functools
import json
import sys
from dataclasses import replace
from pathlib import Path

from clt_xl.assessment.fragility_statistics import LIMIT_STATES
from clt_xl.assessment.ida import Levels, run_ida
from clt_xl.assessment.ida_summary import Targets, summarise_ida
from clt_xl.assessment.reliability import Hazard
from clt_xl.building.cyclic import RINALDI_LAWS, cyclic_model
from clt_xl.files.records import read_record
from clt_xl.units import G
from tests.needs import ROOT, reference_file
from tests.validation.buildings import BUILDINGS, beside, inputs

PAGE = ROOT / "docs" / "validation" / "ida.md"
PRINTED = json.loads((ROOT / "tests" / "assessment" / "rinaldi_ida.json").read_text())["buildings"]
FIXED_STEPS = {("DC2", 3): 44, ("DC3", 3): 8}
"""The buildings that are also run by fixed steps, and with how many of the records, the shortest first."""


def far_field_files():
    folder = reference_file("data", "records", "p695_far_field")
    return sorted([*folder.glob("*.AT2"), *folder.glob("NGA*.txt")])


def _half(cyclic):
    side = replace(cyclic.law.positive, F=tuple(F / 2 for F in cyclic.law.positive.F))
    return replace(cyclic, name=f"Half {cyclic.name}", law=replace(cyclic.law, positive=side, negative=side))


def model(ductility_class, count):
    laws = [*RINALDI_LAWS, _half(RINALDI_LAWS[0])]
    return cyclic_model(inputs(ductility_class, count).building(), "X", laws)


@functools.cache
def results(case, quick, folder=None, workers=None):
    records = [read_record(path, unit="g") for path in far_field_files()]
    if not quick:
        shortest = sorted(records, key=lambda record: record.duration)[: FIXED_STEPS[case]]
        records = [record for record in records if record in shortest]
    checkpoint = folder and Path(folder) / f"{case[0]}-{case[1]}-{'quick' if quick else 'fixed'}.checkpoint"
    return run_ida({"X": model(*case)}, records, Levels(quick=quick), workers=workers, checkpoint=checkpoint)[
        "X"
    ]


def _table(heads, rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (heads, ["---"] * len(heads), *rows))


def _search_row(case, folder):
    fixed = results(case, False, folder).records
    quick = {record.name: record for record in results(case, True, folder).records}
    same = sum(
        a == b for one in fixed for a, b in zip(one.intensities, quick[one.name].intensities, strict=True)
    )
    runs = sum(quick[one.name].runs for one in fixed), sum(one.runs for one in fixed)
    return "{}, {} storeys".format(*case), len(fixed), f"{same} of {3 * len(fixed)}", *runs


def page(folder=None):
    states, whole, failed = [], [], 0
    for case in BUILDINGS:
        printed, name = PRINTED["{}-{}".format(*case)], "{}, {} storeys".format(*case)
        site = inputs(*case).building().spectrum
        report = summarise_ida({"X": results(case, True, folder)}, Levels(), site, Targets(Hazard(0.3 * G)))
        found, failed = report.directions["X"], failed + len(report.errors)
        for state in LIMIT_STATES:
            one = found.states[state]
            pairs = (
                (one.pga.median / G, printed["median"][f"PGA_{state}"]),
                (one.fit.beta, printed["fit"][f"beta_{state}"]),
                (100 * one.drift.mean, printed["mean"][f"drift_{state}"]),
            )
            states.append((name, state, one.reached, *(beside(*pair) for pair in pairs)))
        SD = report.checks[0]
        P = f"{1000 * SD.P:.2f} / {1000 * printed['reliability']['P_SD']:.2f}"
        q0 = beside(found.q0.mean, printed["mean"]["q0"])
        whole.append((name, q0, P, "met" if SD.passed else "**not met**", f"{found.shape_ratio:.2f}"))
    searches = [_search_row(case, folder) for case in FIXED_STEPS]
    return f"""# Validation: incremental dynamic analysis

Written by `python -m tests.validation.ida`. The [four case-study buildings](buildings.md) of
Rinaldi (2021) are run under the 44 far-field records of FEMA P695, from the PEER database. Levels, springs,
damping and integrator are the thesis's. Cells read ours / printed. Nothing is fitted.
Runs that failed: {failed}.

**The records differ.** The thesis has 14 records of magnitude 4.5 to 6.5, which are not available here;
these are of larger earthquakes. Intensities and probabilities therefore need not agree. The drift at a limit
state depends little on the record, so it is the closer test of the model.

## Limit states, Tables 5.27 to 5.30 and 5.32

The median is that of the records that reach the state, as in the thesis.

{_table(("Building", "State", "Records", "Median PGA (g)", "beta", "Mean drift (%)"), states)}

## q0 and annual probability, Tables 5.31 and 5.34

The hazard is the thesis's: 0.30 g in 475 years, k = 3 and beta_total = 0.6. The target for SD is 2.11 in 1000
years. Our probability takes the fitted median, and the thesis's the sample's. The last column is the records'
spectrum at T1 over the design spectrum, at equal peak acceleration.

{_table(("Building", "Mean q0", "P of SD (in 1000 years)", "Target", "Spectral shape"), whole)}

DC3 rests on an assumed cyclic law for the screw, whose column the thesis does not print, and on level floors.
Table 3.9 prints negative reloading ratios for both tension springs; here they equal the positive ones.

## The quick search against fixed steps

A part of the set is its shortest records.

{_table(("Building", "Records", "Limit states at the same level", "Runs, quick", "Runs, fixed"), searches)}
"""


if __name__ == "__main__":
    PAGE.write_text(page(*sys.argv[1:]), encoding="utf-8")
