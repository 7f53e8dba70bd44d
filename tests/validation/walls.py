"""Writes docs/validation/walls.md: `python -m tests.validation.walls`."""

from statistics import mean
from typing import NamedTuple

import numpy as np

from clt_xl.building.single_wall import push_wall
from clt_xl.walls.curve import wall_curve
from clt_xl.walls.elastic import respond
from clt_xl.walls.multipanel import OutsideMethod
from clt_xl.walls.rocking_models import backbone_peak
from clt_xl.walls.strength import single_panel_rocking
from tests.needs import ROOT
from tests.validation.wall_changes import CHANGES, as_measured, errors
from tests.walls.measured import GAVRIC, HUMMEL, MASROOR, Specimen
from tests.walls.rinaldi_strips import K_PRINTED_MODEL, TABLE_4_3, TABLES_4_6_AND_4_7

PAGE = ROOT / "docs" / "validation" / "walls.md"


class Outcome(NamedTuple):
    """Strengths [kN], and secant stiffnesses [kN/mm] at 40 % of the engine's strength."""

    specimen: Specimen
    mode: str
    rocking_share: float
    F_curve: float | None
    F_engine: float
    K_closed: float
    K_engine: float


def outcome(specimen):
    wall, span = specimen.wall, specimen.wall.span(specimen.span)
    pushed = push_wall(wall, span, specimen.base, specimen.friction)

    def deflections(V):
        shape = respond(wall, V, V * span).shape
        return shape.rocking, shape.slip, sum(wall.panel_deflections(V))

    try:
        F_curve = wall_curve(wall, span).points[-1].F
    except OutsideMethod:
        F_curve = None
    peak, first = max(pushed.V), pushed.first_yield[1]
    V = 0.4 * peak
    mode, at_peak = respond(wall, first, first * span).mode, deflections(peak)
    stiffness = V / sum(deflections(V)), V / np.interp(V, pushed.V, pushed.d)
    return Outcome(specimen, mode, at_peak[0] / sum(at_peak), F_curve, peak, *stiffness)


def _table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def _against(value, measured, digits=0):
    return "refused" if value is None else f"{value:.{digits}f} ({value / measured:.2f})"


def _error(pairs):
    """The mean size of the error, and the number of walls."""
    errors = [abs(value / measured - 1) for value, measured in pairs if value is not None]
    return f"{100 * mean(errors):.1f} % on {len(errors)}"


def _stiffnesses(one):
    K = one.specimen.K
    return f"{K:.2f}", _against(one.K_closed, K, 1), _against(one.K_engine, K, 1)


def _hummel_forms(specimen):
    """The lesser of rocking and sliding: by the backbone with friction, and by the pre-design rules."""
    wall = specimen.wall
    sliding = wall.n_s * wall.sx.r + 2 * wall.hx.r
    friction = specimen.friction * wall.w * wall.b
    return (
        min(backbone_peak(wall) / specimen.span, sliding + friction),
        min(single_panel_rocking(wall.hz.r, wall.w, wall.b) / specimen.span, sliding),
    )


def _strip_stiffness(strip, specimen):
    got = strip.calculated()
    return 1 / (1 / got["K_s"] + 1 / got["K_r"] + sum(specimen.wall.panel_deflections(1)))


def _summary(masroor, hummel, gavric):
    def strength(group, key):
        return _error((getattr(one, key), one.specimen.F_max) for one in group)

    def stiffness(group):
        return [
            _error((getattr(one, key), one.specimen.K) for one in group) for key in ("K_closed", "K_engine")
        ]

    backbone = _error((_hummel_forms(one.specimen)[0], one.specimen.F_max) for one in hummel)
    return _table(
        ["Walls", "Strength, closed form", "Strength, engine", "Stiffness, closed form", "Stiffness, engine"],
        [
            ["Masroor", strength(masroor, "F_curve"), strength(masroor, "F_engine"), *stiffness(masroor)],
            ["Hummel", backbone, strength(hummel, "F_engine"), *stiffness(hummel)],
            ["Gavrić", "not printed", "not printed", *stiffness(gavric)],
        ],
    )


def _changes():
    rows = []
    for count, change in enumerate(["Independent elastic-plastic springs", *CHANGES.values()]):
        F, K = np.abs([errors(one, list(CHANGES)[:count]) for one in MASROOR + HUMMEL]).T
        shares = F[: len(MASROOR)].mean(), F[len(MASROOR) :].mean(), F.mean(), F.max()
        strength = *(f"{100 * share:.1f} %" for share in shares), sum(F > 0.15)
        rows.append([change, *strength, f"{100 * K.mean():.0f} %", sum(K > 0.25)])
    heads = "F, Masroor", "F, Hummel", "F, all 20", "F, worst", "F over 15 %", "K, all 20", "K over 25 %"
    return _table(["Each row adds to those above", *heads], rows)


def _as_measured(specimen):
    return " / ".join(f"{1 + error:.2f}" for error in as_measured(specimen))


def _masroor(group):
    heads = [
        "Wall",
        "Mode seen",
        "Mode found",
        "F test",
        "F curve",
        "F engine",
        "K test",
        "K closed",
        "K engine",
        "F / K as measured",
    ]
    rows = []
    for one in group:
        name, _, F, _, mode, *_ = one.specimen
        forces = f"{F:.0f}", _against(one.F_curve, F), _against(one.F_engine, F)
        rows.append([name, mode, one.mode, *forces, *_stiffnesses(one), _as_measured(one.specimen)])
    return _table(heads, rows)


def _hummel(group):
    heads = ["Wall", "Rocking seen", "Rocking found", "F test", "F backbone", "F pre-design", "F engine"]
    rows = []
    for one in group:
        name, _, F, _, share, *_ = one.specimen
        forces = (_against(value, F) for value in (*_hummel_forms(one.specimen), one.F_engine))
        shares = f"{share:.0%}", f"{one.rocking_share:.0%}"
        rows.append([name, *shares, f"{F:.0f}", *forces, *_stiffnesses(one), _as_measured(one.specimen)])
    return _table([*heads, "K test", "K closed", "K engine", "F / K as measured"], rows)


def _gavric(group):
    rows = [
        [
            strip.name,
            one.mode,
            *_stiffnesses(one),
            _against(_strip_stiffness(strip, one.specimen), one.specimen.K, 1),
            printed,
        ]
        for one, strip, printed in zip(group, TABLE_4_3, K_PRINTED_MODEL, strict=True)
    ]
    return _table(
        ["Wall", "Mode found", "K test", "K closed", "K engine", "K strips", "K thesis's FE model"], rows
    )


def _strips(strips):
    rows = []
    for strip in strips:
        got = strip.calculated()
        E = (f"{strip.E:.2f}", f"{got['E_strip']:.2f}") if strip.E else ("-", "-")
        rows.append(
            [strip.name, strip.L, strip.panels, strip.w, *E, f"{strip.G:.2f}", f"{got['G_strip']:.2f}"]
        )
    return _table(["Wall", "L", "Panels", "w", "E printed", "E_strip", "G printed", "G_strip"], rows)


def page():
    masroor, hummel, gavric = ([outcome(one) for one in group] for group in (MASROOR, HUMMEL, GAVRIC))
    pre_design = _error((_hummel_forms(one)[1], one.F_max) for one in HUMMEL)
    modes = sum(one.mode == one.specimen.mode for one in masroor)
    return f"""# Validation: walls

The [wall methods](../methods/walls.md) against 28 tested walls, and the strips against their printed tables.
`python -m tests.validation.walls` writes this page. Connectors are the elastic-plastic curves published from
their own tests; no value is fitted to a wall. "Engine" is the wall workbook's Push wall. Forces F are in kN
and stiffnesses K in kN/mm. A ratio is model over test, so above 1 is too strong or too stiff.

## Mean size of the error

{_summary(masroor, hummel, gavric)}

The aim is a mean strength error under 7 % on the 20 walls that have a strength, none over 15 %, and
stiffness within 25 %. **The engine misses all three, and its large errors are on the unsafe side.** Hummel's
closed form in the table is his backbone; his pre-design rules have {pre_design}.

K is the secant at 40 % of the peak, with the panels' shear and bending. The models take it at 40 % of the
engine's peak. The mode found is the elastic closed form's, at the engine's first yield.

## What each refinement is worth

{_changes()}

These are the engine's own options, and the third row is what a building's pushover uses. The last, "as
measured" below, has all that the theses print. It is no better, so Push wall keeps elastic-plastic
connectors.

- The rule of interaction has no parameter, but was chosen with these walls in view: an ellipse on the peak
  strengths alone leaves hardening curves too strong.
- Masroor's load acts 75 mm below the top. His hold-downs stand 152 mm from the lifting end, which follows
  from the calculated displacements of his Table 7-11. Hummel's places are in a figure only.
- Contact on steel has Hummel's stiffness, for panels of the same thickness. Hummel's walls have contact and
  hold-downs in shear in every row.
- Masroor prints three points of each curve: yield, peak and failure. Hummel's curves are his SAWS envelopes.
  He needed a factor of 0.85 on them to match these walls.

## Masroor's twelve walls

Masroor (2023), Tables 6-1, 6-4, 6-5 and 7-1: monotonic, one specimen each. The mode is right for {modes} of
12.

{_masroor(masroor)}

- The coupled-panel walls are all too stiff, in the thesis's closed forms too (its Table 7-14). Its shell
  model, with the whole measured curves, is 12 % off on the mean (Table 7-13).
- Walls 9 and 10 rock as one against their brackets. The closed-form curve refuses them, and the engine is far
  too strong in every row above. They are walls 3 and 4 with brackets, which added 44 kN in the tests and add
  twice that here. The cause is not known: the shell model gives 174 and 200 kN, with the brackets where they
  were built, which only a figure shows. Without bracket uplift (k_sz = 0) both are on the safe side. The wall
  workbook warns of this.
- Assumed: hold-downs at the wall's ends, brackets evenly spaced, beta = 1, the load at the very top, no
  friction.

## Hummel's eight walls

Hummel (2017), Tables 4.1, 4.3, 4.4 and 5.6: one panel, cyclic, the mean of both directions. St stands on
steel, Ti on CLT and Sy on Sylodyn; the number is the line load, and M a shear span of 5.5 m. "Rocking" is its
share of the deflection: as measured, and in the elastic closed form at the engine's peak.

{_hummel(hummel)}

- Masroor's curve refuses all eight, because their brackets yield before the hold-down. The closed forms here
  are the lesser of rocking and sliding: Eq. 3.1 with friction ("backbone"), and Eqs. A.4 and A.5
  ("pre-design").
- The elastic closed form has no friction, so it is too soft under heavy load, and it finds too little rocking
  throughout.
- The engine has contact along the base with Hummel's stiffness, and friction of 0.1 on steel and 0.4 on
  timber: the values that the thesis chose before it calibrated. Its factor of 0.85 on the connectors is
  fitted to these walls and is not used.
- Assumed: hold-downs at the ends, brackets at the quarter points, five layers of 21 mm, boards 150 mm wide
  with G0 = 690 MPa, and the hold-down's shear curve on CLT as on steel.

## Gavrić's eight walls

Gavrić et al. (2015), as given in Rinaldi (2021), Tables 4.1 to 4.3, which print stiffness but neither
strength nor mode. No model has friction. "K strips" is K_r, K_s and the panels in series; we do not run an FE
program.

{_gavric(gavric)}

## Equivalent strips

Moduli in MPa, L in m, w in kN/m. The thesis leaves some inputs to its figures. Those below were inferred from
the tables, so the agreement shows that the equations are the thesis's, not that they are right.

### Rinaldi (2021), Table 4.3

Assumed: strips 0.2 m high; brackets evenly spaced in one panel and at the centres of two; the "2x10" screws
of a spline joint act as 10 with the values of Table 4.1. The brackets' real places are not printed.

{_strips(TABLE_4_3)}

### Rinaldi (2021), Tables 4.6 and 4.7

Assumed: one hold-down at each end; brackets evenly spaced in a single panel and at the centres of several;
three panels in the 6 m wall and two in the others; five screws in every joint; a double bracket counts as
two. The columns for Christovasilis's model are not reproduced.

{_strips(TABLES_4_6_AND_4_7)}
"""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
