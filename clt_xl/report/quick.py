"""The report of the quick-check workbook: any first estimate, a test series, a wall and a curve."""

from collections.abc import Iterator
from dataclasses import replace

from clt_xl.assessment.curve_reading import read_curve
from clt_xl.codes.editions import EDITION_2020
from clt_xl.report import checks, estimate, text
from clt_xl.report.behaviour import q_working
from clt_xl.report.document import Block, Body, Chart, Facts, Heading, Series, head, main_figures, say, table
from clt_xl.report.editions import edition_note, edition_warnings
from clt_xl.report.series import lognormal
from clt_xl.report.source import Figure, Row, Source
from clt_xl.report.steps import Calculation, items_of
from clt_xl.workbooks.quick.inputs import SETS
from clt_xl.workbooks.typed import AsRead

_WALL = {
    "panels": ("Panels n_p", ""),
    "b": ("Length of a panel $b$", "m"),
    "w": ("Gravity line load $w$", "kN/m"),
    "F_Rk_h": ("F_Rk of the hold-downs at an end", "kN"),
    "K_anc": ("Their stiffness K_anc", "kN/mm"),
    "fasteners": ("Fasteners in a joint n_c", ""),
    "F_Rk_c": ("F_Rk of one fastener", "kN"),
    "K_con": ("Its stiffness K_con", "kN/mm"),
    "k_deg": ("Degradation factor k_deg", ""),
    "k_mod": ("Load duration factor k_mod", ""),
    "gamma_M": ("Partial factor gamma_M", ""),
    "gamma_Rd": ("Overstrength factor gamma_Rd", ""),
    "M_Ed": ("Overturning moment M_Ed", "kNm"),
}
_CURVE = {
    "d_Y": ("Displacement at first yield", "mm"),
    "d_SD": ("Displacement at SD, d_SD", "mm"),
    "V_d": ("Design base shear V_d", "kN"),
    "m_star": ("Equivalent mass m_star", "t"),
    "T_C": ("Corner period T_C", "s"),
}


def _facts(source: Source, prefix: str, labels: dict[str, tuple[str, str]]) -> Facts:
    return Facts(
        [
            (text.technical(label), f"{source.words(prefix + key) or text.DASH} {unit}")
            for key, (label, unit) in labels.items()
        ]
    )


def _tests(source: Source) -> Iterator[Block]:
    calc, values = Calculation(), source.numbers("Tests_values")
    options = source.cell("Tests_method"), source.cell("Tests_min_sd")
    F_05, F_95 = lognormal(
        calc, values, options, *(source[f"Tests_{key}"] for key in ("k_s", "F_05", "F_95"))
    )
    F_Rk = source["Tests_F_Rk"] if source.has("Tests_F_Rk") else F_05
    calc.derive("Overstrength", "gamma = F_95 / F_Rk", "", source["Tests_overstrength"], F_95=F_95, F_Rk=F_Rk)
    yield Heading("Test results")
    yield say(f"The strengths F_i of the specimens, in kN: {'; '.join(map(text.shown, values))}.")
    yield calc.done()


def _strength(source: Source, calc: Calculation, part: str) -> float:
    if part == "c" and source["Wall_panels"] < 2:
        return 0.0
    args = [source[f"Wall_{key}"] for key in (f"F_Rk_{part}", "k_deg", "k_mod", "gamma_M")]
    what = "The hold-downs at an end" if part == "h" else "One fastener"
    return calc.call(what, "CLT_FRD", args, source[f"Wall_F_Rd_{part}"], letters={"F_Rd": f"F_Rd_{part}"})


def _workers(source: Source) -> dict[str, checks.Worker]:
    def cells(*keys: str) -> list[object]:
        return [source.cell(f"Wall_{key}") for key in keys]

    def rocking(calc: Calculation, row: Row) -> None:
        args = [*(_strength(source, calc, part) for part in "hc"), *cells("panels", "fasteners", "w", "b")]
        cell = source["Wall_M_Rd_coupled"]
        calc.call("If each panel rocks", "CLT_MRD_ROCK", args, cell, letters={"M_Rd": "M_cp"})
        what = "The weakest mechanism, in which the first $k$ panels turn as one body"
        M_Rd = calc.call(what, "CLT_MRD_LEAST", args, source["Wall_M_Rd"])
        checks.ratio(calc, row, ("M_Ed", source["Wall_M_Ed"]), ("M_Rd", M_Rd))

    def hierarchy(calc: Calculation, row: Row) -> None:
        args = [_strength(source, calc, "c"), *cells("K_anc", "K_con", "fasteners", "w", "b", "gamma_Rd")]
        least = calc.call(
            "Hold-down strength for the joints to yield first", "CLT_HOLDDOWN_MIN", args, source["Wall_F_min"]
        )
        checks.ratio(calc, row, ("F_min", least), ("F_Rd_h", _strength(source, calc, "h")))

    return {"Rocking": rocking, "Hierarchy: joints yield first": hierarchy}


def _curve(source: Source) -> Iterator[Block]:
    d, V, calc = source.numbers("Curve_d"), source.numbers("Curve_V"), Calculation()
    given = {key: source[f"Curve_{key}"] for key in _CURVE}
    found, read = items_of("CLT_Q_COMPONENTS", (d, V, *given.values())), read_curve(d, V)
    d, V = list(read.d), list(read.V)
    found["d_m"] = d[V.index(max(V))]
    given["d_SD"] = Figure.of(read.along(given["d_SD"]), given["d_SD"].address)
    figures = {key: Figure.of(value, "CLT_Q_COMPONENTS") for key, value in found.items()} | given
    figures |= {key: source[f"Curve_{key}"] for key in ("qS", "qR", "qD", "q15", "q")}
    q_working(calc, figures, found["T_star"] <= given["T_C"])
    fit = [0, found["d_y"], found["d_m"], d[-1]], [0, found["V_y"], max(V), max(V)]
    states = [found["d_1"], given["d_SD"]], [found["V_1"], found["V_SD"]]
    series = [Series(d, V, "Curve"), Series(*fit, "Bilinear fit", "dashed", 1)]
    yield from (Heading("A capacity curve"), _facts(source, "Curve_", _CURVE))
    yield table(
        " ".join(("The curve, up to NC.", *read.notes)),
        [head("$d$", "mm"), head("$V$", "kN")],
        zip(d, V, strict=True),
    )
    series.append(Series(*states, "", "dots", 1, ("first yield", "SD")))
    yield from (Chart("The curve and its fit.", "Displacement (mm)", "Base shear (kN)", series), calc.done())


def warnings(source: Source) -> Iterator[text.Text]:
    """What must be read beside the verdict."""
    yield from (*edition_warnings(EDITION_2020), "The wall is not checked in sliding.")
    yield from estimate.warnings(source)
    for part in ("tests", "curve"):
        if (status := source.words(f"Quick_{part}_status")).startswith("WARNING"):
            yield text.technical(status.removeprefix("WARNING. "))


def body(source: Source) -> Body:
    """The report of a quick check."""
    source = replace(source, book=AsRead(source.book, SETS))
    first = estimate.Estimated(source)
    blocks = [
        *(Heading("Edition and assumptions"), edition_note(EDITION_2020)),
        say(
            "The parts stand alone. The tests are taken as lognormal. The wall's panels "
            "are rigid, its hold-downs stand at the very end, and friction and bracket tension are not "
            "counted."
        ),
        *first.blocks(),
        *_tests(source),
        *(Heading("A wall"), _facts(source, "Wall_", _WALL)),
        *checks.worked_checks(source, _workers(source) | first.workers()),
        *_curve(source),
    ]
    facts = {
        **first.facts(),
        "Test results": f"F_05 = {text.fixed(source['Tests_F_05'], 2)} kN",
        "Wall": f"M_Rd = {text.fixed(source['Wall_M_Rd'], 1)} kNm",
        "Capacity curve": f"q15 = {text.fixed(source['Curve_q15'], 2)}",
    }
    return Body(
        "Quick check", source.fingerprint(source.typed()), main_figures(facts), [*warnings(source)], blocks
    )
