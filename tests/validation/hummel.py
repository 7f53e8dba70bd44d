"""Writes docs/validation/hummel.md. The time histories take minutes, and are redone only with --shake."""

import math
import sys
from functools import cache
from statistics import mean
from typing import NamedTuple

import numpy as np

from clt_xl.assessment.sdof import capacity_spectrum
from clt_xl.assessment.target import target_displacement
from clt_xl.assessment.target_rules import METHODS
from clt_xl.codes.spectra import Spectrum2004, recommended_ground
from clt_xl.connections.measured import find_measured
from clt_xl.engine.dynamics.options import Options
from clt_xl.engine.modal import periods
from clt_xl.engine.model import parse_model
from clt_xl.engine.time_history import PreparedModel
from clt_xl.engine.trace import trace_pushover
from clt_xl.motions.artificial import artificial_records
from tests.needs import ROOT
from tests.validation import hummel_buildings as his
from tests.validation.hummel_printed import FREE, HISTORIES, JOINED, OMEGAS

PAGE = ROOT / "docs" / "validation" / "hummel.md"
AIM, RECORDS = 0.15, 3
SPECTRUM = Spectrum2004(0.25 * 9.81, recommended_ground("B"))
_HISTORY_HEAD = (
    "| Building | His shear (kN) | Ours | Difference | His roof (mm) | Ours | Difference |\n"
    + "|---" * 7
    + "|\n"
)


def period(storeys, axis, joined=False, sheared=False):
    """With linear springs that act both ways, as in his modal analysis.

    If `sheared`, each slab also shears in plan, as a beam with its mass at midspan (Rayleigh's quotient).
    """
    model, along = parse_model(his.building(storeys, joined=joined)), "XY".index(axis)
    modes = periods(model, cyclic=True)
    T, shape = next(mode for mode in zip(*modes, strict=True) if np.argmax(np.abs(mode[1])) % 3 == along)
    span, depth = (his.PLAN_Y, his.PLAN_X) if axis == "X" else (his.PLAN_X, his.PLAN_Y)
    m_per_kN = span / (4 * his.SLAB["Gxy_MPa"] * his.SLAB["thickness_mm"] * depth)
    forces = np.array(model.masses) * shape[along::3]
    return math.sqrt(
        T**2 + sheared * 4 * math.pi**2 * m_per_kN * (forces @ forces) / (forces @ shape[along::3])
    )


class Pushed(NamedTuple):
    """A curve, and its roof displacement and base shear by each of METHODS, or None."""

    d: np.ndarray
    V: np.ndarray
    points: list

    def most_shear(self, d):
        """Up to a displacement, or on the whole curve if that ends first."""
        return max(np.interp(d, self.d, self.V), *self.V[: np.searchsorted(self.d, d)])


@cache
def push(case, **variant):
    trace = trace_pushover(parse_model(his.building(*case, **variant)))
    d, V = np.array(trace.result.curve_d_mm), np.array(trace.result.curve_V_kN)
    shape = trace.at(d[V.argmax()])["SD"].floor_d_mm
    capacity = capacity_spectrum(d.tolist(), V.tolist(), trace.result.masses_t, shape)
    found = (target_displacement(capacity, SPECTRUM, method).performance for method in METHODS)
    return Pushed(d, V, [one and (one.d_t, one.V_t) for one in found])


def _printed(variant):
    return JOINED if variant.get("joined") else FREE


def differences(case, **variant):
    """At each of his points, ours over his less 1 in displacement and in shear; None where we have none."""
    pairs = zip(push(case, **variant).points, _printed(variant)[case], strict=True)
    return [ours and (ours[0] / point[0] - 1, ours[1] / point[1] - 1) for ours, point in pairs if point]


def shear_differences(case, **variant):
    """Our largest base shear up to each of his displacements, over his, less 1."""
    return [push(case, **variant).most_shear(d) / V - 1 for d, V in filter(None, _printed(variant)[case])]


def sliding_strength(storeys, axis):
    """Of the ground storey, by statics alone: the peak of the sum of its springs in shear [kN]."""
    brackets, hold_downs, _ = (counts[0] for counts in his.CONNECTORS[storeys, axis])
    bracket, hold_down = (find_measured(f"{name}-steel shear cyclic").saws for name in ("AE116", "HTT22"))
    slips = bracket.d_peak, hold_down.d_peak
    one = max(brackets * bracket.force(slip) + 2 * hold_downs * hold_down.force(slip) for slip in slips)
    return his.INTERACTION * len(his.CENTRES[axis]) * one


def _percent(difference, unit=" %"):
    text = f"{round(100 * difference):+d}{unit}"
    return f"**{text}**" if abs(difference) > AIM else text


def _range(values):
    return f"{_percent(min(values))} to {_percent(max(values))}"


def _row(*cells):
    return "| " + " | ".join(cells) + " |"


def period_row(storeys, axis):
    free, joined = (2 * math.pi / omega for omega in OMEGAS[storeys, axis])
    pairs = (free, period(storeys, axis)), (joined, period(storeys, axis, joined=True))
    cells = (cell for T, ours in pairs for cell in (f"{T:.2f}", f"{ours:.2f} ({_percent(ours / T - 1)})"))
    return _row(f"{storeys}, {axis}", *cells, _percent(period(storeys, axis, sheared=True) / free - 1))


def _summary_row(title, **variant):
    every = [pair for case in FREE for pair in differences(case, **variant)]
    found = list(filter(None, every))
    met = sum(max(map(abs, pair)) <= AIM for pair in found)
    shears = [one for case in FREE for one in shear_differences(case, **variant)]
    counts = f"{met} of {len(every)}", f"{len(every) - len(found)}"
    return _row(title, *counts, *map(_range, zip(*found, strict=True)), _range(shears))


def _cell(ours, point):
    if ours and point:
        return " / ".join(_percent(a / b - 1, "") for a, b in zip(ours, point, strict=True))
    return "**none**" if point else "**he has none**" if ours else "neither has one"


def point_row(case, **variant):
    pushed, printed = push(case, **variant), _printed(variant)[case]
    peak = f"{pushed.d[pushed.V.argmax()]:.0f} / {pushed.V.max():.0f}"
    cells = map(_cell, pushed.points, printed)
    return _row(", ".join(map(str, case)), "{:.0f} / {:.0f}".format(*printed[0]), peak, *cells)


def _points_table(**variant):
    heads = _row("Storeys, direction, pattern", "His N2 point (mm / kN)", "Our peak (mm / kN)", *METHODS)
    return "\n".join([heads, "|---" * 7 + "|", *(point_row(case, **variant) for case in FREE)])


def _corner_gain():
    """What joined corners add to the base shear at his displacements, on the mean: his, and ours."""
    both = [
        (case, *pair) for case in FREE for pair in zip(FREE[case], JOINED[case], strict=True) if all(pair)
    ]
    ours = (push(case, joined=True).most_shear(b[0]) / push(case).most_shear(a[0]) for case, a, b in both)
    return mean(b[1] / a[1] for _, a, b in both) - 1, mean(ours) - 1


def history_row(storeys, axis):
    options = Options(springs="saws", rayleigh=True, max_step=0.01)
    model, peaks = PreparedModel(parse_model(his.building(storeys)), options), []
    for record in artificial_records(SPECTRUM, RECORDS):
        result = model.run(np.outer(record.acc, [axis == "X", axis == "Y"]), record.dt, histories=False)
        peaks.append((result.peak_storey_shear_kN[0], result.peak_floor_mm[-1]))
    cells = []
    for (least, middle, most), ours in zip(HISTORIES[storeys, axis], np.mean(peaks, axis=0), strict=True):
        cells += [f"{middle:.0f} ({least:.0f} to {most:.0f})", f"{ours:.0f}", _percent(ours / middle - 1)]
    return _row(f"{storeys}, {axis}", *cells)


def page(history_rows):
    lines = "\n".join
    gain_his, gain_ours = _corner_gain()
    rigid = [one for case in FREE if case[0] == 8 for one in shear_differences(case, bending=False)]
    beyond = [sliding_strength(*case[:2]) < V for case, row in FREE.items() for _, V in filter(None, row)]
    most, carried = FREE[4, "X", "uniform"][0][1], sliding_strength(4, "X")
    return f"""# Validation: Hummel's reference buildings

The two-, four- and eight-storey buildings of Hummel (2017), with separate walls, in [the
engine](../methods/engine.md): slabs that bend, cross walls, and his printed springs and connector counts.
Nothing is fitted. His results come from a shell model, not from tests. Differences are ours over his, and
in bold beyond {100 * AIM:.0f} %. `python -m tests.validation.hummel --shake` writes this page; without
`--shake` it keeps the time histories.

## Performance points

The aim is displacement and shear both within {100 * AIM:.0f} % at four in five of his points (Tables C.1 to
C.4), and no shear off by more than 25 %. **With his springs the first is missed**, because our curves often
end before the demand is met. The second holds with free corners, and not with joined ones. The last column
gives our largest shear up to each of his displacements.

| Model | Both within the aim | We have no point | Displacement | Shear | Shear up to his displacement |
|---|---|---|---|---|---|
{_summary_row("Slabs, free corners (SWT)")}
{_summary_row("Slabs, joined corners (BT)", joined=True)}
{_summary_row("Slabs, free corners, springs held level after their peak (not his)", level=True)}
{_summary_row("Rigid floors", bending=False)}

- **Rigid floors understate the base shear**, at eight storeys by {-100 * max(rigid):.0f} to
  {-100 * min(rigid):.0f} %. That is the unsafe side for foundations and protected parts.
- Our curves peak as a storey slides, and his go on. {sum(beyond)} of his {len(beyond)} shears exceed what
  the printed springs of the ground storey can carry: {most:.0f} kN against {carried:.0f} at four storeys in
  X. His model has a strength that the text does not give. A missing point fails a design, which is the safe
  side; the lower shear is not.
- Joined corners add {100 * gain_his:.0f} % to his shears on the mean, and {round(100 * gain_ours)} % to
  ours. Our corner screws act only along the joint, and his also across it.

Under each method stand the differences in displacement / shear, in per cent. With free corners:

{_points_table()}

With joined corners:

{_points_table(joined=True)}

## Periods

| Storeys, direction | His, free (s) | Ours | His, joined (s) | Ours | Free, if the slab shears in plan |
|---|---|---|---|---|---|
{lines(period_row(*key) for key in OMEGAS)}

The aim is 15 %. His are from Table 5.18. Our slab is rigid in plan. His has a shear modulus of only 70 MPa
and its mass at the centre; the last column adds that by hand, as a shear beam. It is the likely cause of
the miss at two storeys.

## Time histories

Free corners, SAWS springs, 5 % Rayleigh damping, steps of 0.01 s. He gives the mean and the range over
seven real records (Tables 5.20, 5.21), which we do not have. Ours is the mean over {RECORDS} artificial
records that match the same spectrum, so **this compares sizes only**. His least displacements at eight
storeys are too small to be peaks, which puts his means there in doubt.

{_HISTORY_HEAD}{history_rows}

## What had to be assumed

- The plan is a figure that we could not read. The walls stand on the edge, 2.5 m apart, and the beam is a
  rigid line on the long axis. Hold-downs stand at the very ends, and brackets divide the wall evenly.
- A panel sways by shear and bending with his isotropic moduli, but its edges stay straight. Slab and
  contacts have his mesh of 250 mm. A joined corner has 11 screws in each storey.
- His factor of {his.INTERACTION} on the springs also holds in the modal analysis. It stands for the
  interaction of shear and tension, so the engine's own is off. In a pushover, springs unload at their first
  stiffness.
- A curve ends at 80 % of its peak, where it snaps back, or where a spring has no force left.
- There is no friction, as in his design models, and no P-delta.
"""


if __name__ == "__main__":
    if "--shake" in sys.argv:
        rows = "\n".join(history_row(*key) for key in HISTORIES)
    else:
        rows = PAGE.read_text(encoding="utf-8").split(_HISTORY_HEAD)[1].split("\n\n")[0]
    PAGE.write_text(page(rows), encoding="utf-8", newline="\n")
