"""Rinaldi's four case-study buildings, typed into the template: `python -m tests.validation.buildings`."""

import functools
from dataclasses import asdict

from clt_xl.building import rinaldi_grid
from clt_xl.connections.catalogue import CATALOGUE
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from tests.buildings import Inputs, storey, wall
from tests.needs import ROOT

PAGE = ROOT / "docs" / "validation" / "buildings.md"

# Rinaldi (2021), Tables 5.20 to 5.23: brackets from the ground up, by wall length. A starred one is two.
BUILDINGS = {
    ("DC2", 3): ((6, 4), {6: (4, 3, 1), 4: (3, 2, 1)}),
    ("DC2", 5): ((6, 4, 6), {6: (5, 5, 4, 3, 1), 4: (4, 3, 3, 2, 1)}),
    ("DC3", 3): ((6, 4), {6: (10, 8, 3), 4: (7, 5, 2)}),
    ("DC3", 5): ((6, 4, 6), {6: (14, 13, 11, 7, 2), 4: (9, 9, 7, 5, 2)}),
}
# Table 5.25.
PERIODS = dict(zip(BUILDINGS, (0.29, 0.51, 0.24, 0.40), strict=True))
# Table 5.26: qS, qR, qD and q0, for the modal and the mass pattern.
COMPONENTS = {
    ("DC2", 3): ((1.65, 1.37, 1.15, 1.58), (1.74, 1.37, 1.08, 1.48)),
    ("DC2", 5): ((1.28, 1.36, 1.25, 1.70), (1.42, 1.35, 1.17, 1.58)),
    ("DC3", 3): ((2.54, 1.44, 1.63, 2.35), (2.57, 1.43, 1.45, 2.07)),
    ("DC3", 5): ((3.14, 1.45, 1.67, 2.42), (3.31, 1.45, 1.61, 2.33)),
}


def inputs(ductility_class, count, floors=None):
    lengths, brackets = BUILDINGS[ductility_class, count]
    segmented = ductility_class == "DC3"
    half = asdict(CATALOGUE[0]) | {"name": "Half WHT540"}
    half |= {key: half[key] / 2 for key in ("F_Rk", "F_y", "F_max", "F_u", "F0", "K0", "K_cyclic")}
    case = rinaldi_grid.Case(ductility_class, count, lengths, "B")
    settings = {"Code_class": ductility_class, "Code_q": rinaldi_grid.TRIAL_Q[ductility_class]}
    settings |= {"Site_ag": case.plateau * 9.81 / 2.5, "Site_TB": 0.05, "Site_TC": case.T_C}
    settings |= {"Analysis_directions": "X", "Analysis_torsion": 1, "Analysis_sharing": "length"}
    settings |= {"Analysis_regularity": "regular", "Analysis_T1_X": rinaldi_grid.design(case).period}
    settings |= {"Model_floors": floors or ("level" if segmented else "rotating")}
    settings |= {"Model_unloading": "backbone", "Model_interaction": "no"}
    plan = {"size_x": sum(lengths), "size_y": 5, "x": sum(lengths) / 2, "y": 0, "area": 5 * sum(lengths)}
    storeys = [storey(n, G_k=load / 5, **plan) for n, load in enumerate(case.line_loads, start=1)]
    anchors = {"hold_down": half["name"] if segmented else "WHT540", "hold_downs": 1, "screws": 5}
    walls = [
        wall(f"W{i + 1}", n, "X", sum(lengths[:i]) + L / 2, 0, length=L, panels=case.panels(L), **anchors)
        | {"line_load": load, "brackets": brackets[L][n - 1]}
        for i, L in enumerate(lengths)
        for n, load in enumerate(case.line_loads, start=1)
    ]
    return Inputs(settings, storeys, walls, [*map(asdict, CATALOGUE), half])


@functools.cache
def results(ductility_class, count, floors=None):
    """What `clt-xl check` leaves on the Pushover sheet, for the modal and the mass pattern."""
    book = inputs(ductility_class, count, floors).book()
    verdict = check_book(book)
    assert not verdict.errors
    saved = FileBook.from_bytes(book.to_bytes())
    found = {key: saved.read(f"Results_{key}").rows[0][:2] for key in ("T1_cyclic", "qS", "qR", "qD", "V_SD")}
    found["q0"] = [qR * qD for qR, qD in zip(found["qR"], found["qD"], strict=True)]
    return found | {"warnings": verdict.warnings}


def beside(ours, printed):
    return f"{ours:.2f} / {printed:.2f} ({100 * (ours / printed - 1):+.0f} %)".replace("-0 %", "+0 %")


def page():
    periods = [
        f"| {c}, {n} storeys | {beside(results(c, n)['T1_cyclic'][0], T1)} |"
        for (c, n), T1 in PERIODS.items()
    ]
    components = [
        f"| {c}, {n} storeys | {pattern} | "
        + " | ".join(
            beside(results(c, n)[key][i], one)
            for key, one in zip(("qS", "qR", "qD", "q0"), rows[i], strict=True)
        )
        + " |"
        for (c, n), rows in COMPONENTS.items()
        for i, pattern in enumerate(("modal", "mass"))
    ]
    level, rotating = (results("DC3", 5, *floors)["V_SD"][0] for floors in ((), ("rotating",)))
    return f"""# Validation: Rinaldi's case-study buildings

Written by `python -m tests.validation.buildings`. Each building of Rinaldi (2021), Tables 5.20 to 5.23, is
typed into the building template and run as `clt-xl check` runs it. Cells read ours / printed. Nothing is
fitted.

## Periods, Table 5.25

The thesis finds these with its cyclic springs, so ours is the period in small cycles.

| Building | T1 (s) |
|---|---|
{chr(10).join(periods)}

## Behaviour factor, Table 5.26

| Building | Pattern | qS | qR | qD | q0 = qR qD |
|---|---|---|---|---|---|
{chr(10).join(components)}

**DC3 is not reproduced.** Our q0 is above the printed one, which is the unsafe side. An independent OpenSees
model of the same description is 11 to 26 % above it too, so the difference lies in something that the thesis
does not state. The Pushover sheet warns of it, and a computed q never replaces the design q.

## What had to be assumed

- The design base shear is not printed. qS uses the spectrum and the period of the thesis's design procedure,
  as recovered from its Appendix A; qR and qD do not depend on them.
- A starred bracket counts as two, and the DC3 hold-downs are half the tested one, as the thesis says.
- Connectors stand as the [building workbook](../using/building-workbook.md) places them. The panel moduli
  are those of the thesis's 85 mm panel, which has the same layer ratios.
- DC3 floors are level. With floors that rotate, as in design, the five-storey building carries {rotating:.0f}
  kN at SD in place of {level:.0f} kN.
"""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
