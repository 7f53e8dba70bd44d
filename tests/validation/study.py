"""The parametric study against Rinaldi (2021), chapter 5: `python -m tests.validation.study`."""

import functools
import json
from dataclasses import replace
from pathlib import Path

import numpy as np

import clt_xl
from clt_xl.assessment.study.analyses import push, run_study
from clt_xl.assessment.study.plan import AS_TESTED, DUCTILITY_STUDY, THESIS_MODELLING, Scenario, Study
from clt_xl.assessment.study.structure import grid_model
from clt_xl.assessment.study.summary import report, statistics
from clt_xl.building.rinaldi_grid import LAYOUTS, Case, GridDesign, WallCounts, design
from tests.needs import ROOT

PAGE = ROOT / "docs" / "validation" / "study.md"
PRINTED = json.loads(Path(__file__).with_name("rinaldi_study.json").read_text(encoding="utf-8"))
COMPONENTS = ("qS", "qR", "qD", "q15")
DC3 = Study(classes=("DC3",))


@functools.cache
def thesis():
    return report(Study(), run_study(Study(), workers=1))


@functools.cache
def scenarios():
    return report(DUCTILITY_STUDY, run_study(DUCTILITY_STUDY, workers=1))


def printed_row(ductility_class, storeys, lengths, soil, pattern):
    """The row of Appendix A, or None where it lacks one."""
    place = storeys - 1 + 6 * LAYOUTS.index(lengths) + 60 * "ABC".index(soil) + 180 * (pattern == "mass")
    row = PRINTED["appendix"][ductility_class][place]
    return row and dict(zip(PRINTED["columns"], row, strict=True))


def beside_appendix(ductility_class):
    """Our findings and the printed row, for each printed row."""
    rows = (row for row in thesis().rows if row.ductility_class == ductility_class)
    pairs = (
        (r.findings, printed_row(ductility_class, r.storeys, r.walls_m, r.soil, r.pattern)) for r in rows
    )
    return [pair for pair in pairs if pair[1]]


def within_a_tenth(pairs):
    return sum(abs(ours.q15 / theirs["q15"] - 1) <= 0.1 for ours, theirs in pairs)


def _each_storey(change):
    def edit(model):
        for wall in model["walls"]:
            for storey in wall["storeys"]:
                change(storey)

    return edit


def _two_sided(model):
    for wall in model["walls"]:
        wall["uplift_springs"] = "symmetric"


@_each_storey
def _no_inner_corners(storey):
    rows = storey["contacts_x_mm"]
    # A panel without a bracket keeps its corners, or it would have nothing to stand on.
    storey["contacts_x_mm"] = [
        row[i > 0 : len(row) - (i < len(rows) - 1)] if len(row) > 2 else row for i, row in enumerate(rows)
    ]


@_each_storey
def _central_brackets(storey):
    b = storey["panel_length_mm"]
    for bracket in storey["angle_brackets"]:
        bracket["x_mm"] = b / 2
    storey["contacts_x_mm"] = [[0.0, *[b / 2] * (len(row) - 2), b] for row in storey["contacts_x_mm"]]


def _variant(edit=None, screw_slip=None, **modelling):
    scenario = Scenario("variant", yield_slips=(None, None, None, screw_slip)) if screw_slip else AS_TESTED
    study = replace(DC3, modelling=replace(THESIS_MODELLING, **modelling))

    def build(designed):
        model = grid_model(study, scenario, designed)
        if edit:
            edit(model)
        return model

    return build


VARIANTS = {
    "As printed": _variant(),
    "Hold-downs and brackets also in compression": _variant(_two_sided),
    "Rigid panels": _variant(panels="rigid"),
    "No friction": _variant(friction_base=0.0, friction_floor=0.0),
    "Friction ten times as stiff": _variant(k_shear=10.0),
    "No contact at the inner corners": _variant(_no_inner_corners),
    "Brackets at the panel centres": _variant(_central_brackets),
    "Floors that rotate": _variant(level_floors=False),
    "Contact ten times as stiff": _variant(k_normal=1000.0),
    "Screw yields at 3 mm": _variant(screw_slip=3.0),
    "Screw yields at 3 mm, and that contact": _variant(screw_slip=3.0, k_normal=1000.0),
}


def _test_wall_ratio(build):
    """d_SD / d_Y of the two-panel wall of Table 5.5, which is its q0 under equal displacement."""
    # The case has two storeys only to get connectors of the tested size; the design has one.
    case = Case("DC3", 2, (2.95,), "A", height=2.95, floor_load=18.5)
    model = build(GridDesign(case, 1.0, 1.0, ((WallCounts(1, 4, 20),),)))
    states = clt_xl.pushover(model).limit_states
    return states["SD"].d_mm / states["Y"].d_mm


@functools.cache
def _designs():
    return [design(case) for case in DC3.cases()]


def _variant_line(name, build):
    pairs = []
    for designed in _designs():
        case, model = designed.case, build(designed)
        for pattern in DC3.patterns:
            if theirs := printed_row("DC3", case.storeys, case.lengths, case.soil, pattern):
                pairs.append((push({**model, "pattern": pattern}, designed), theirs))
    ratios = np.array([[f.V_1_kN / p["V1"], f.V_SD_kN / p["VSD"], f.q15 / p["q15"]] for f, p in pairs])
    excess = " | ".join(f"{100 * (ratio - 1):+.0f}" for ratio in ratios.mean(axis=0))
    return f"| {name} | {excess} | {within_a_tenth(pairs)} | {_test_wall_ratio(build):.2f} |"


def _cell(ours, theirs):
    return f"{ours:.2f} / {theirs:.2f} ({100 * (ours / theirs - 1):+.0f} %)"


def _line(head, summary, printed):
    """`printed` gives a statistic by quantity and measure."""
    shown = [*((name, "mean") for name in COMPONENTS), ("q15", "p5")]
    return f"| {head} | {' | '.join(_cell(summary.of(*key), printed(*key)) for key in shown)} |"


def _grid_lines():
    for s in thesis().summaries:
        table = PRINTED["statistics"][s.ductility_class]
        yield _line(s.ductility_class, s, lambda name, measure, table=table: table[name][measure])


def beside_scenarios():
    """Our summary and the printed column, for each column of Tables 5.18 and 5.19."""
    for name, columns in PRINTED["scenarios"].items():
        ours = [summary for summary in scenarios().summaries if summary.ductility_class == name]
        yield from zip(ours, columns, strict=False)


def _scenario_lines():
    for s, column in beside_scenarios():
        mu = f"{s.mu_anchor:.1f}" + (f", {s.mu_screw:.1f}" if s.mu_screw else "")
        head = f"{s.ductility_class}, {s.scenario.split()[-1]} | {mu}"
        yield _line(head, s, lambda name, measure, column=column: column[f"{name}_{measure}"])


def _printed_on_small_grid(name):
    cases = [case for case in DUCTILITY_STUDY.cases() if case.ductility_class == "DC3"]
    rows = [
        printed_row("DC3", c.storeys, c.lengths, c.soil, pattern) for c in cases for pattern in DC3.patterns
    ]
    return statistics(row[name] for row in rows)


def page():
    heads = "Mean qS | Mean qR | Mean qD | Mean q15 | q15, 5th percentile"
    dc2, dc3 = beside_appendix("DC2"), beside_appendix("DC3")
    qS, q15 = _printed_on_small_grid("qS"), _printed_on_small_grid("q15")
    return f"""# Validation: the parametric study

The [study](../using/study.md) against Rinaldi (2021), chapter 5.
`python -m tests.validation.study` writes this page.
A cell reads ours / printed. The model has the printed parameters, and none is adjusted to these results. The
design rules are recovered from the printed base shears, which are therefore no test of them.

## The 720 analyses, Tables 5.6 and 5.7

| Class | {heads} |
|---|---|---|---|---|---|
{chr(10).join(_grid_lines())}

**DC2 is reproduced.** q15 is within 10 % on {within_a_tenth(dc2)} of the {len(dc2)} rows of Table A.1.

**DC3 is not.** q15 is within 10 % on {within_a_tenth(dc3)} of the {len(dc3)} printed rows of Table A.2, and
too high, which is the unsafe side. An independent OpenSees model of the same description has a mean q15 of
4.30.

## Ductility scenarios, Tables 5.18 and 5.19

mu is that of the hold-downs and brackets, and then of the screws. The thesis rounds the slips at SD and NC to
the millimetre and we do not. It prints no column for scenario 8.

| Class, scenario | mu | {heads} |
|---|---|---|---|---|---|---|
{chr(10).join(_scenario_lines())}

In DC2 the printed q15 rises with ductility. Ours does not between 1.5 and 2, and is too high below 2. A short
curve is fitted with a plateau, which moves first yield down, so the loss shows in qS and not in q15. A study
therefore gives no q for a ductility under the draft's least, and reduces it where the mean qS is under 1.5.

## Why DC3 differs

Each line but the last changes one modelling choice. The percentages are mean differences from the {len(dc3)}
rows of Table A.2. The last column is d_SD / d_1 of the two-panel test wall of Table 5.5, printed as 2.60.

| Change | V_1 (%) | V_SD (%) | q15 (%) | Rows within 10 % | Test wall |
|---|---|---|---|---|---|
{chr(10).join(_variant_line(*variant) for variant in VARIANTS.items())}

The strength is about right, and first yield comes too early. A screw yields first in every DC3 building, so
its yield slip sets V_1. **The thesis's tables suggest that its grid used 3 mm, not the 2.47 mm of Table
3.5:**

- Its scenarios state 3 mm as the rounded yield slip, though 2.47 rounds to 2.
- With 3 mm, Table 5.19 gives qS a mean of 3.30, a median of 3.08 and a 5th percentile of 2.57. The same 60
  analyses in Table A.2 give {qS.mean:.2f}, {qS.median:.2f} and {qS.p5:.2f}. First yield is thus the same in
  both, whereas our V_1 differs by about 8 % between the two slips.
- Those rows of Table A.2 have a mean q15 of {q15.mean:.2f}, between scenario 7 (screw ductility 5.5, q15
  3.17) and scenario 6 (8, 3.90). An ultimate slip of 22.42 mm is a ductility of 7.5 on 3 mm, but of 9.1 on
  2.47 mm.
- In the scenarios, where both models use 3 mm, our mean q15 is at most about 5 % above the printed one.

That slip accounts for about half of the difference. Two other choices lower q15, and neither is shown to be
the cause of the rest:

- A stiffer contact contradicts the printed 100 kN/mm, and hardly moves the test wall.
- Rotating floors bring the test wall and low buildings closer, but their good mean hides opposite errors:
  tall buildings become far too weak. The thesis's floors may lie between level and free; the engine has no
  such floor.

The product keeps the printed values, and allows for the whole difference in the
[q supported](../using/study.md#the-q-supported).
"""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
