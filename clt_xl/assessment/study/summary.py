"""The statistics of a study, and the behaviour factor that they support."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from clt_xl.assessment.q_factor import CODE_QS
from clt_xl.assessment.study.plan import Scenario, Study
from clt_xl.assessment.study.rows import Findings, StudyRow
from clt_xl.codes.editions import rules_for
from clt_xl.codes.pren1998_2020 import DRAFT_MU_JOINT

QUANTITIES = ("qS", "qR", "qD", "q15", "q", "alpha_SD")
PROPOSED_Q = {"DC2": 2.24, "DC3": 3.15}
"""Rinaldi (2021), section 5.4.3. No study supports more."""

MODEL_EXCESS = {"DC2": 1.0, "DC3": 1.2}
"""In DC3 the thesis's printed inputs give a q15 about this many times its printed results."""
DC3_EXCESS = f"about {100 * (MODEL_EXCESS['DC3'] - 1):.0f} %"

FEWEST_ANALYSES = 20
"""With fewer, not one analysis is expected under the 5th percentile."""

_LEAST_SCREW_DUCTILITY = 5.5
_ROUNDING = 1e-9


class Statistics(NamedTuple):
    """Of a sample: `sd` divides by count - 1, and the percentiles interpolate linearly."""

    mean: float
    median: float
    sd: float | None
    p5: float
    p95: float


def statistics(values: Iterable[float | None]) -> Statistics | None:
    """Of the values that are not None; None if there are none."""
    sample = np.array([value for value in values if value is not None])
    if not sample.size:
        return None
    p5, median, p95 = np.percentile(sample, (5, 50, 95)).tolist()
    return Statistics(
        float(sample.mean()), median, float(sample.std(ddof=1)) if sample.size > 1 else None, p5, p95
    )


@dataclass(frozen=True)
class ClassSummary:
    """The analyses of one class in one scenario, pooled.

    Attributes:
        mu_anchor: The least ductility of the hold-down and of the bracket in either action.
        mu_screw: That of the screw; None in DC2, which has no screws.
        statistics: Of each of `QUANTITIES`, over the analyses that finished.
        q_supported: The q that these connectors justify, or None.
        reason: What sets `q_supported`, or why there is none.
        warnings: What else the engineer must know of these analyses.
    """

    scenario: str
    ductility_class: str
    analyses: int
    failed: int
    mu_anchor: float
    mu_screw: float | None
    statistics: dict[str, Statistics | None]
    q_proposed: float
    q_supported: float | None
    reason: str
    warnings: list[str]

    def of(self, quantity: str, measure: str) -> float | None:
        """One statistic, such as the "p5" of "q15"."""
        return getattr(self.statistics[quantity], measure, None)

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        return vars(self) | {"statistics": {name: s and s._asdict() for name, s in self.statistics.items()}}


def _rounded_down(value: float) -> float:
    return math.floor(100 * value + _ROUNDING) / 100


def _objection(name: str, analyses: int, failed: int, mu_anchor: float, mu_screw: float | None) -> str:
    """Why the statistics justify no q; empty if they do."""
    rules = rules_for(name)
    if failed:
        return f"{failed} of the {analyses} analyses failed, and they may be the worst."
    for what, mu, least in (
        ("A hold-down or bracket", mu_anchor, rules.mu_anchor),
        ("The screw", mu_screw, rules.mu_joint and DRAFT_MU_JOINT),
    ):
        if mu is not None and least is not None and mu < least - _ROUNDING:
            return (
                f"{what} has a ductility of {_rounded_down(mu):.2f}, and the 2020 draft asks for {least:g}."
            )
    if analyses < FEWEST_ANALYSES:
        return f"A 5th percentile needs {FEWEST_ANALYSES} analyses or more, and the grid has {analyses}."
    return ""


def supported_q(ductility_class: str, q15_p5: float, qS_mean: float) -> tuple[float, str]:
    """The q that a study supports, rounded down to two decimals, and what sets it.

    It is the 5th percentile of q15, less any known excess of the model, and less any part of the code's qS
    that the designs lack on average; but never more than the thesis proposes.
    """
    excess, proposed = MODEL_EXCESS[ductility_class], PROPOSED_Q[ductility_class]
    q = q15_p5 / excess * min(1.0, qS_mean / CODE_QS)
    if q >= proposed:
        return proposed, "The thesis's proposal, which a study never raises."
    reason = "The 5th percentile of q15"
    if excess > 1:
        reason += f", over {excess:g} for the model's excess"
    if qS_mean < CODE_QS:
        reason += f", times the mean qS over {CODE_QS:g}"
    return _rounded_down(q), f"{reason}."


def _warnings(found: Sequence[Findings], mu_screw: float | None) -> list[str]:
    counts = {
        "a connector yields under less than the design base shear (qS below 1)": sum(f.qS < 1 for f in found),
        "a wall misses the coupled-panel condition, Eq. 2.7": sum(f.coupled is False for f in found),
        "the first connector to yield is not a screw": sum(
            mu_screw is not None and f.governs_Y != "SC" for f in found
        ),
        "the curve loses strength or ends before NC": sum(bool(f.warnings) for f in found),
    }
    warnings = [f"In {count} of {len(found)} analyses {what}." for what, count in counts.items() if count]
    if mu_screw is not None and mu_screw < _LEAST_SCREW_DUCTILITY - _ROUNDING:
        warnings.append(
            f"The thesis asks for a screw ductility of {_LEAST_SCREW_DUCTILITY:g} for its proposal."
        )
    return warnings


def _summary(study: Study, scenario: Scenario, name: str, rows: Sequence[StudyRow]) -> ClassSummary:
    *anchors, screw = (d_u / d_y for d_y, d_u in scenario.slips(study.connectors))
    ductilities = min(anchors), None if name == "DC2" else screw
    found = [row.findings for row in rows if row.findings]
    counts = len(rows), len(rows) - len(found)
    pooled = {quantity: statistics(getattr(f, quantity) for f in found) for quantity in QUANTITIES}
    q, reason = None, _objection(name, *counts, *ductilities)
    if not reason and pooled["q15"] and pooled["qS"]:
        q, reason = supported_q(name, pooled["q15"].p5, pooled["qS"].mean)
    warnings = _warnings(found, ductilities[1])
    return ClassSummary(
        scenario.name, name, *counts, *ductilities, pooled, PROPOSED_Q[name], q, reason, warnings
    )


def _caveats(study: Study) -> list[str]:
    """What limits every result of this study."""
    found = [
        "The q holds for plane, regular buildings like those of the grid, designed by the thesis's "
        "procedure. It rests on pushovers; the thesis's own time histories give a lower qR qD (its Table "
        "5.31)."
    ]
    if "DC2" in study.classes:
        found.append(
            "In DC2, q15 hardly falls with ductility in this model. At ductilities of 1.5 to 1.8 its 5th "
            "percentile is up to 10 % above the thesis's, on the unsafe side."
        )
    if "DC3" in study.classes:
        found.append(
            f"In DC3, under the thesis's level floors, q15 is {DC3_EXCESS} above its printed results, on the "
            "unsafe side, and it rises as the screw's yield slip falls. Do not design with the computed q15."
        )
        if study.modelling.level_floors:
            found.append(
                "The DC3 floors are level, as in the thesis, which overstates the strength of slender walls. "
                "Floors that rotate support a lower q."
            )
    return found


@dataclass(frozen=True)
class StudyReport:
    """All that a study found."""

    rows: Sequence[StudyRow]
    summaries: Sequence[ClassSummary]
    caveats: Sequence[str]

    @property
    def errors(self) -> list[str]:
        """A line for each analysis that failed."""
        return [
            f"{row.ductility_class}, {row.scenario}, {row.describe()}: {row.error}"
            for row in self.rows
            if row.error
        ]

    def as_dict(self) -> dict[str, Any]:
        """In built-in types, ready for JSON."""
        return {
            "summaries": [summary.as_dict() for summary in self.summaries],
            "warnings": list(self.caveats),
            "errors": self.errors,
            "rows": [row.as_dict() for row in self.rows],
        }


def report(study: Study, rows: Sequence[StudyRow]) -> StudyReport:
    """Pool the rows of a study: for each class, and in it each scenario."""
    pools: dict[tuple[str, str], list[StudyRow]] = {}
    for row in rows:
        pools.setdefault((row.scenario, row.ductility_class), []).append(row)
    summaries = [
        _summary(study, scenario, name, pools[scenario.name, name])
        for name, scenario in product(study.classes, study.scenarios)
    ]
    return StudyReport(rows, summaries, _caveats(study))
