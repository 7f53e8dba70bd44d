"""The reference buildings of Hummel (2017) as engine models. Run it to rewrite docs/validation/hummel.md."""

from functools import cache
from pathlib import Path
from statistics import mean

from clt_xl.assessment.building_target import capacity_of
from clt_xl.assessment.target import target_displacement
from clt_xl.assessment.target_rules import METHODS
from clt_xl.codes.spectra import Spectrum2004, recommended_ground
from clt_xl.connections.measured.hummel import ENTRIES
from clt_xl.engine.modal import periods
from clt_xl.engine.model import parse_model
from clt_xl.engine.pushover import run_pushover

PAGE = Path(__file__).parents[2] / "docs" / "validation" / "hummel.md"
AIM = 0.15
SPECTRUM = Spectrum2004(0.25 * 9.81, recommended_ground("B"))
LENGTH, INTERACTION, FAR_MM = 2500.0, 0.85, 100.0
WALLS = {"X": 6, "Y": 4}
LINE_LOADS = {"X": (6.5, 1.9), "Y": (4.3, 1.3)}
"""Of a floor and of the roof, Table A.8."""

BUILDINGS = {
    (2, "X"): (0.36, [1, 0], [1, 1], [9, 3]),
    (2, "Y"): (0.42, [1, 1], [2, 1], [11, 7]),
    (4, "X"): (0.66, [1, 1, 1, 0], [2, 2, 1, 1], [12, 10, 7, 3]),
    (4, "Y"): (0.76, [1, 2, 2, 0], [3, 2, 1, 1], [14, 13, 10, 3]),
    (8, "X"): (1.68, [1, 1, 1, 1, 1, 1, 1, 0], [4, 4, 3, 2, 2, 1, 1, 1], [17, 15, 13, 10, 10, 7, 7, 3]),
    (8, "Y"): (1.78, [2, 2, 2, 2, 2, 1, 1, 0], [7, 6, 5, 3, 2, 2, 1, 1], [27, 24, 21, 16, 13, 9, 7, 3]),
}
"""T1 of Table A.5; brackets, hold-downs per end and slab screws of Tables A.11 to A.16, from the ground."""

POINTS = {
    (2, "X", "uniform"): ((53.5, 245.7), (46.7, 242.1), (52.2, 244.3), (47.6, 242.7)),
    (2, "X", "linear"): ((66.3, 242.6), (59.2, 235.0), (62.6, 238.3), (54.2, 229.5)),
    (2, "Y", "uniform"): ((56.9, 221.7), (51.0, 215.9), (54.1, 217.2), (49.1, 215.1)),
    (2, "Y", "linear"): ((66.5, 221.1), (59.5, 213.4), (62.9, 217.5), (55.7, 210.6)),
    (4, "X", "uniform"): ((110.6, 375.8), (97.5, 350.8), (103.6, 363.3), (88.9, 340.9)),
    (4, "X", "linear"): ((127.5, 315.1), (114.3, 302.9), (117.9, 305.7), (102.7, 288.2)),
    (4, "Y", "uniform"): ((116.7, 249.5), (107.2, 264.4), None, None),
    (4, "Y", "linear"): ((159.1, 270.7), (143.1, 256.1), (149.2, 264.5), (128.8, 248.6)),
    (8, "X", "uniform"): ((253.4, 381.7), (230.1, 359.2), (199.9, 332.6), (189.2, 322.7)),
    (8, "X", "linear"): ((277.7, 304.5), (250.6, 282.4), (201.4, 254.8), (193.9, 249.4)),
    (8, "Y", "uniform"): ((266.7, 347.2), (236.1, 317.1), (200.0, 296.8), (190.2, 288.9)),
    (8, "Y", "linear"): ((277.7, 264.8), (253.0, 248.8), (212.7, 229.9), (194.5, 218.8)),
}
"""Roof displacement and base shear by each of METHODS: Tables C.1 to C.4, variant SWT-SWE."""


def _law(entry):
    """Eq. 5.8. His SAWS springs have no limit, so ours lie far beyond every peak."""
    F0, K0 = INTERACTION * entry.saws.F0, INTERACTION * entry.saws.K0
    return {
        "saws": {
            "F0_kN": F0,
            "K0_kN_mm": K0,
            "du_mm": entry.saws.d_peak,
            "r1": entry.saws.r1,
            "r2": entry.saws.r2,
        },
        "limits_mm": dict.fromkeys(("Y", "SD", "NC"), FAR_MM),
        "k_cyclic_kN_mm": K0,
    }


def _contact(K_b):
    return {"k_normal_kN_mm": K_b, "k_shear_kN_mm": 0, "per_length_mm": 300}


def model(storeys, direction, pattern="uniform", K_floor=70 / 2, floor="free"):
    """One of the equal walls along a direction, with its share of the mass."""
    rows = []
    for i, (brackets, hold_downs, screws) in enumerate(zip(*BUILDINGS[storeys, direction][1:], strict=True)):
        base, roof = "CLT" if i else "steel", i == storeys - 1
        hold_down = {"count": hold_downs, "law": f"HTT22-{base} tension", "shear_law": f"HTT22-{base} shear"}
        bracket = {"count": 1, "tension_law": f"AE116-{base} tension", "shear_law": f"AE116-{base} shear"}
        rows.append(
            {
                "height_mm": 2750,
                "n_panels": 1,
                "panel_length_mm": LENGTH,
                "thickness_mm": 105,
                "Ev_MPa": 6600,
                "G_MPa": 6600 / 2.6,
                "line_load_kN_m": LINE_LOADS[direction][roof] + 1.5 * 2.75,
                "mass_t": (14.9 if roof else 42.6) / WALLS[direction],
                "friction": 0,
                "hold_downs": [hold_down | {"x_mm": x} for x in (0, LENGTH)],
                "angle_brackets": [
                    bracket | {"x_mm": LENGTH * (n + 1) / (brackets + 1)} for n in range(brackets)
                ],
                "slab_screws": screws,
                "slab_screw_law": "screw10x260-along shear",
                "contacts_x_mm": [[250 * n for n in range(11)]],
                "contact": _contact(K_floor if i else 1000),
            }
        )
    return parse_model(
        {
            "pattern": "mass" if pattern == "uniform" else pattern,
            "floor": floor,
            "contact": _contact(1000),
            "connectors": {f"{entry.name} {entry.action}": _law(entry) for entry in ENTRIES},
            "storeys": rows,
        }
    )


def period(storeys, direction, **changes):
    """With linear springs that act both ways, as in his modal analysis."""
    return periods(model(storeys, direction, **changes), cyclic=True).periods_s[0]


@cache
def points(storeys, direction, pattern, **changes):
    """Our point by each method, or None."""
    wall, count = model(storeys, direction, pattern, **changes), WALLS[direction]
    capacity = capacity_of(wall, run_pushover(wall))
    found = (target_displacement(capacity, SPECTRUM, method).performance for method in METHODS)
    return [one and (one.d_t, count * one.V_t) for one in found]


def differences(storeys, **changes):
    """Ours over his less 1, in displacement and in shear, wherever both have a point."""
    return [
        (ours[0] / his[0] - 1, ours[1] / his[1] - 1)
        for case, printed in POINTS.items()
        if case[0] == storeys
        for ours, his in zip(points(*case, **changes), printed, strict=True)
        if ours and his
    ]


def _percent(difference):
    text = f"{round(100 * difference):+d} %"
    return f"**{text}**" if abs(difference) > AIM else text


def _spread(values):
    met = sum(abs(value) <= AIM for value in values)
    return f"{met} of {len(values)} | {_percent(min(values))} to {_percent(max(values))}"


def _pair(ours, his):
    his_text, our_text = (f"{one[0]:.0f} / {one[1]:.0f}" if one else "none" for one in (his, ours))
    if ours and his:
        return (
            f"{his_text} | {our_text} | {_percent(ours[0] / his[0] - 1)} | {_percent(ours[1] / his[1] - 1)}"
        )
    return f"{his_text} | {our_text} | " + ("agree | agree" if ours == his else "**miss** | **miss**")


def page():
    period_rows = "\n".join(
        f"| {n} storeys, {axis} | {his:.2f} | {period(n, axis):.2f} | {_percent(period(n, axis) / his - 1)} |"
        for (n, axis), (his, *_) in BUILDINGS.items()
    )
    summary = "\n".join(
        f"| {n} | {' | '.join(map(_spread, zip(*differences(n), strict=True)))} |" for n in (2, 4, 8)
    )
    pairs = [
        (case, method, ours, his)
        for case, printed in POINTS.items()
        for method, ours, his in zip(METHODS, points(*case), printed, strict=True)
    ]
    point_rows = "\n".join(
        f"| {n}, {axis}, {pattern} | {method} | {_pair(ours, his)} |"
        for (n, axis, pattern), method, ours, his in pairs
    )
    only_his = sum(bool(his and not ours) for *_, ours, his in pairs)
    only_ours = sum(bool(ours and not his) for *_, ours, his in pairs)
    free, level = (mean(V for _, V in differences(8, floor=floor)) for floor in ("free", "level"))
    shorter = [1 - period(*key, K_floor=70) / period(*key) for key in BUILDINGS]
    return f"""# Validation: Hummel's reference buildings

The two-, four- and eight-storey buildings of Hummel (2017), with separate walls and free corners (SWT-SWE),
are built for [the engine](../methods/engine.md) from his printed springs and connector counts.
Nothing is fitted. His
results come from a shell model in three dimensions, not from tests. The aim is {100 * AIM:.0f} %, and each
miss is in bold. `python -m tests.validation.hummel` writes this page.

## Periods, Table A.5

| Building | His T1 (s) | Ours (s) | Difference |
|---|---|---|---|
{period_rows}

## Performance points, Tables C.1 to C.4

| Storeys | Roof displacements within the aim | Range | Base shears within the aim | Range |
|---|---|---|---|---|
{summary}

**The base shears of the taller buildings are not reproduced.** Ours are too low, so do not take the shear at
the target as a demand on the foundation. The likely cause is the slab, which bends between his walls and
restrains their rocking; ours turns freely with each wall. At eight storeys our shears differ from his by
{100 * free:+.0f} % on the mean, and by {100 * level:+.0f} % with floors that cannot turn at all.

In {only_his} cases he has a point and we have none, because our curve ends first. In {only_ours} we have a
point and he has none, which is the unsafe side.

| Storeys, direction, pattern | Method | His mm / kN | Ours mm / kN | Displacement | Shear |
|---|---|---|---|---|---|
{point_rows}

## What had to be assumed

- The walls along one direction are equal, and each takes an equal share of the mass. There is no torsion.
- Hold-downs stand at the very ends. Brackets divide the wall evenly.
- Contacts are 250 mm apart, like his mesh.
- Slab screws slip but do not pull out, and the top of a wall stays on its slab. His contact there is put in
  series with the one on top of the slab: 35 kN/mm for each 300 mm. With 70, the periods are
  {100 * min(shorter):.0f} to {100 * max(shorter):.0f} % shorter.
- A panel sways by shear and bending with his isotropic moduli, but its edges stay parallel.
- His factor of {INTERACTION} on K0 and F0 also holds in the modal analysis. It stands for the interaction of
  shear and tension, so the engine's own limits are set out of the way, at {FAR_MM:.0f} mm.
- There is no friction, as in his design models, and no P-delta.
"""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
