"""The sections of a building's report, its main figures and its warnings."""

from collections.abc import Iterator, Sequence

from clt_xl.assessment import force_check, target_check
from clt_xl.assessment.building_pushover import Pushover
from clt_xl.building.cautions import cautions
from clt_xl.building.checks.assessment import CheckedWall
from clt_xl.building.checks.walls import protected
from clt_xl.building.model import Wall
from clt_xl.codes.check import Check
from clt_xl.errors import CltError
from clt_xl.report import checks, text
from clt_xl.report.building import actions, handover, inputs, options, pushover, target, wind
from clt_xl.report.building.design import Designed
from clt_xl.report.document import Block, Body, Head, Heading, Table, head, main_figures, say, table
from clt_xl.report.editions import edition_warnings
from clt_xl.report.source import Source
from clt_xl.report.steps import Calculation, worked
from clt_xl.report.text import Text, fixed, technical
from clt_xl.results.tables import WALL_COLUMNS
from clt_xl.results.wall_working import governing_wall, wall_steps, walls_named
from clt_xl.results.wind import summary as wind_summary
from clt_xl.workbooks.building import audit
from clt_xl.workbooks.building.pushover import runs_of
from clt_xl.workbooks.building.results import NO_Q


def _down_the_wall(design: Designed, wall: Wall) -> Table:
    stack, in_parts = design.stack(wall), design.building.method.torsion_factor is None
    in_parts |= bool(design.building.skew)
    heads = [head("Storey"), head("$h$", "m"), head("V_dir", "kN", 2)]
    for letter, unit in (("V", "kN"), ("M", "kNm")):
        heads += [head(f"{letter}_{part}", unit, 2) for part in (*("0", "a", "2") * in_parts, "Ed")]
    rows, heights = [], design.building.heights
    for n, one in enumerate(stack):
        demand, (of_V, of_M) = one.loaded.demand, design.analysis.parts_of(one.wall) if in_parts else ([], [])
        bound = sum(above.loaded.V_Ed * heights[above.wall.storey - 1] for above in stack[n:])
        storey = one.wall.storey
        rows.append(
            [storey, heights[storey - 1], demand.V_direct, *of_V, demand.V_Ed, *of_M, demand.M_Ed, bound]
        )
    caption = (
        "Wall {} in every storey, from the matrix analysis. As a check, M_Ed is at most the sum of V_Ed "
        "$h$ from that storey up, and equal to it where all the parts act in the same sense."
    )
    return table(text.prose(caption, wall.name), [*heads, head("Σ V_Ed $h$", "kNm", 2)], rows)


def _symbols(design: Designed) -> list[Block]:
    words = design.building.design.procedure.symbols
    return [say(words, small=True)] if words else []


def _one_wall(design: Designed, wall: CheckedWall, title: str) -> Iterator[Block]:
    yield Heading(f"{title}: {wall.wall.where}")
    yield actions.storey_shares(design, wall.wall)
    yield _down_the_wall(design, wall.wall)
    yield from _symbols(design)
    yield worked(wall_steps(design.assessment, wall))


def _walls_in_full(design: Designed) -> Iterator[Block]:
    """The governing wall, and those that the Plan sheet names."""
    source, governing = design.source, governing_wall(design.assessment)
    try:
        named = walls_named(
            design.assessment,
            source.words("Working_wall"),
            int(source["Working_storey"]) if source.has("Working_storey") else 1,
        )
    except CltError as error:
        raise CltError(f"{source.book.read('Working_wall').address()}: {error}") from None
    yield from _one_wall(design, governing, "The governing wall")
    for wall in (one for one in named if one is not governing):
        yield from _one_wall(design, wall, "Wall")


def _check(design: Designed, check: Check, runs: Sequence[Pushover]) -> Iterator[Block]:
    """A check without a key is an office's own, or one that the sheet makes worse than the library does."""
    calc, notes = Calculation(), list[Block]()
    if check.key in force_check.TITLES:
        calc.add(
            next(one for one in force_check.held(design.assessment, runs) if one.key == check.key).steps()
        )
    elif check.key in force_check.AFTER_PUSHOVER:
        run = target_check.governing(runs, check.key[-1])
        calc.add(target_check.target_steps(design.building, run))
        words = (
            f"By the method {run.target.method}, pushed in {run.target.run.push}, "
            f"{'with' if run.target.friction else 'without'} friction. The equivalent system has the shape "
            "at the peak and is fitted up to the target, so its m_star and T_star are not those of the "
            "q-factor."
        )
        notes.append(say(words, small=True))
    elif check.key:
        calc.add(design.assessment.steps(check.key))
    else:
        checks.as_shown(calc, check)
    return checks.section(check, [*notes, calc.done()], ours=bool(check.key))


def _all_walls(design: Designed) -> Iterator[Block]:
    def figures(unit: str, labels: dict[str, str]) -> dict[str, Head]:
        return {label: head(name, unit, 2) for label, name in labels.items()}

    heads = figures("kN/mm", {"k": "$k$"}) | figures("kN", {"V direct": "V_dir", "V_Ed": "V_Ed"})
    heads |= figures(
        "kN", {"V brackets": "V_s", "V_Rd": "V_Rd", "N": "$N$", "F_Rd h": "F_Rd_h", "F_Rd c": "F_Rd_c"}
    )
    heads |= figures("kNm", {"M_Ed": "M_Ed", "M_Rd": "M_Rd"})
    caption = "Actions and strengths. V_s is the demand on the brackets. "
    caption += "The utilisations are V_s / V_Rd in sliding and M_Ed / M_Rd in rocking."
    yield Heading("All walls")
    yield design.wall_table(caption, heads)
    heads = figures("kN", {"V protected": "V_p", "V joint": "V_j", "F_min h": "F_min"})
    heads |= figures("", {"b/h": "$b$ / $h$", "mu anchor": "mu_a", "mu screw": "mu_c"})
    ratios = sorted(
        (head for head, column in WALL_COLUMNS.items() if column.utilisation), key=lambda h: h == "Other"
    )
    caption = "Ductilities and utilisations; those shaded fail. Other is the highest but sliding and rocking."
    yield design.wall_table(caption, heads | figures("", dict(zip(ratios, ratios, strict=True))))


def _facts(design: Designed) -> list[tuple[Text, Text]]:
    project = design.project
    facts = {
        "Edition and class": project.edition_words(),
        "Behaviour factor $q$": text.figure(design.analysis.q),
        "Site": project.site_words(),
        "Building": project.size_words(),
        "Analysis": project.analysis_words(),
        **{f"Base shear in {axis}": project.shear_words(axis) for axis in design.building.directions},
        "Wind": wind_summary(design.assessment),
    }
    if design.pushed:
        found = _computed_q(design.source)
        facts["Pushover"] = f"q15 from {fixed(min(found), 2)} to {fixed(max(found), 2)}" if found else NO_Q
    return main_figures(facts)


def _computed_q(source: Source) -> list[float]:
    return [cell for cell in source.grid("Results_q15")[0] if isinstance(cell, float)]


def _warnings(design: Designed) -> Iterator[Text]:
    source, building = design.source, design.building
    yield from edition_warnings(building.design.rules.edition)
    yield from cautions(building, design.analysis)
    if design.analysis.elevation_fault:
        yield f"The building is not regular in elevation: {design.analysis.elevation_fault}."
    if building.spectrum.design_caveat:
        yield technical(building.spectrum.design_caveat)
    if lacking := [one.loaded.V_p for one in design.walls if protected.key not in one.found]:
        yield technical(f"The largest demand V_p on a wall without F_Rd_p is {fixed(max(lacking), 1)} kN.")
    for name in ("Results_warnings", "Target_warnings") if design.pushed else ():
        yield from source.words(name).splitlines()


def body(source: Source) -> Body:
    """The report of a building."""
    design = Designed(source)
    runs = runs_of(design.project.inputs) if design.pushed else []
    checklist, departures = audit.checklist(source.book, design.project, runs)
    blocks = [
        *inputs.basis(design),
        *inputs.inputs(design),
        *actions.masses(design),
        *actions.seismic_action(design),
        *actions.shares(design),
        *wind.wind(design),
        *_walls_in_full(design),
        *checks.INTRODUCTION,
        *_symbols(design),
        *(block for check in checklist.made for block in _check(design, check, runs)),
        *_all_walls(design),
        *handover.handed_on(design),
        *((*pushover.pushover(design), *target.target_displacement(design, runs)) if design.pushed else ()),
        *options.options(source),
    ]
    title, warnings = "Seismic design of a CLT building", [*departures, *_warnings(design)]
    return Body(
        title, design.project.inputs.fingerprint, _facts(design), warnings, blocks, checklist=checklist
    )
