"""The results of a building that stand in one cell, by their defined names."""

from collections.abc import Callable
from dataclasses import dataclass

from clt_xl.assessment import target_check
from clt_xl.building import loads
from clt_xl.building.checks.assessment import Assessment
from clt_xl.building.checks.masroor import ByMasroor
from clt_xl.building.checks.parts import MATRIX, Direction
from clt_xl.building.model import DIRECTIONS, Building
from clt_xl.codes.capacity import PANEL_LENGTH_LIMITS
from clt_xl.codes.design_code import Rules
from clt_xl.codes.editions import rules_for
from clt_xl.codes.ntc2018.hazard import return_period
from clt_xl.codes.ntc2018.spectra import SiteNTC
from clt_xl.codes.spectra import Spectrum2004
from clt_xl.codes.spectra_gen2 import SpectrumGen2
from clt_xl.inputs.building import ntc
from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.inputs.building.reader import BuildingInputs
from clt_xl.inputs.cells import LONGEST_IN_BLOCK
from clt_xl.results import wind
from clt_xl.results.columns import Value
from clt_xl.working import UNRECORDED, Working


@dataclass(frozen=True)
class Project:
    """A building as it was read and checked. Each method adds its steps to `work`."""

    inputs: BuildingInputs
    assessment: Assessment
    work: Working = UNRECORDED
    chosen: str = ""
    """What a table is asked to show: a storey, or "wall; storey"."""

    @property
    def building(self) -> Building:
        return self.inputs.building

    @property
    def rules(self) -> Rules:
        return self.building.design.rules

    @property
    def tabulated(self) -> Rules:
        return rules_for(self.rules.ductility_class, self.rules.edition)

    def factor(self, name: str) -> float | None:
        """A factor of the class, or the user's own in its place."""
        value, entered = getattr(self.rules, name), self.inputs.settings[f"Code_{name}"] is not None
        source = "Input" if entered else f"{self.rules.edition}, {self.rules.ductility_class}"
        return value and self.work.given(SETTINGS[f"Code_{name}"].label, name, value, "", source)

    def q(self) -> float:
        self.factor("q")
        return loads.behaviour_factor(
            self.building, self.work, irregular=bool(self.assessment.analysis.elevation_fault)
        )

    def ground(self, name: str) -> float | None:
        site = self.building.spectrum
        return getattr(site.ground, name) if isinstance(site, Spectrum2004) else None

    def hazard(self, name: str) -> float | None:
        """Of an Italian site: "ag_SLV", "TR_SLD" and the like."""
        site, (key, state) = self.building.spectrum, name.split("_")
        if not isinstance(site, SiteNTC):
            return None
        if key == "TR":
            return return_period(site.V_N, site.use_class, state)
        return getattr(
            site.hazard if state == site.state else getattr(site, state), ntc.PARAMETERS[key][0], None
        )

    def site(self, name: str) -> float:
        self.building.spectrum.work_site(self.work)
        return float(getattr(self.building.spectrum, name))

    def formula_period(self) -> float | None:
        code, H = self.building.design.code, loads.height(self.building, self.work)
        return code.period(H, self.work) if code.formula_height >= H else None

    def edition_words(self) -> str:
        parts = self.rules.edition, self.rules.ductility_class, self.building.design.procedure.credit
        return ", ".join(filter(None, parts))

    def q_words(self) -> str:
        used, regular = self.assessment.analysis.q, self.rules.q
        if self.building.cores and (of_cores := self.building.core_q) < regular:
            cut = f" after the cut for irregularity, from {of_cores:.2f}" * (used < of_cores)
            return f"{used:.2f}{cut}: that of the concrete cores, which is below the walls' {regular:.2f}"
        by_site = self.building.design.code.q_at_site(regular, self.building.spectrum) == used
        why = "the limit of the site" if by_site else "the cut for irregularity"
        cut = f" after {why}, from {regular:.2f}" * (used < regular)
        own = f"entered by you; the tabulated q is {self.tabulated.q:.2f}"
        return f"{used:.2f}{cut}, {own if self.inputs.settings['Code_q'] else self.rules.q_source}"

    def site_words(self) -> str:
        site, settings = self.building.spectrum, self.inputs.settings
        words = site.name
        if isinstance(site, Spectrum2004):
            own = any(settings[f"Site_{key}"] for key in ("S", "TB", "TC", "TD"))
            words = (
                f"ag = {site.ag:.2f} m/s2, ground {settings['Site_ground']}{' with your own values' * own}"
            )
        return f"{words}; elastic plateau {site.plateau:.2f} m/s2"

    def size_words(self) -> str:
        building = self.building
        storeys = f"{len(building.storeys)} storey{'s' * (len(building.storeys) > 1)}"
        return f"{storeys}, {loads.height(building):.2f} m, {loads.total_mass(building):.1f} t"

    def layout_words(self) -> str | None:
        building, (angle, origin) = self.building, self.building.axes
        if not building.drawn:
            return None
        piers = [wall.length for wall in building.walls if wall.storey == 1]
        drawn = sum(wall.length for wall in building.drawn if wall.first == 1)
        words = f"{len(piers)} piers on the ground: {sum(piers):.1f} m of the {drawn:.1f} m drawn."
        if angle or any(origin):
            start = f"({origin[0]:.10g}, {origin[1]:.10g})"
            words += f" Results are in its own axes, from {start} and turned by {angle:.1f} degrees."
        return words + f" Piers and storeys without a row on Walls: {self.inputs.unlisted}." * bool(
            self.inputs.unlisted
        )

    def analysis_words(self) -> str:
        settings, delta = self.inputs.settings, self.building.method.torsion_factor
        torsion = "with torsion from the plan" if delta is None else f"torsion factor {delta:.2f}"
        return f"{settings['Analysis_method']} method, shared by {settings['Analysis_sharing']}, {torsion}"

    def shear_words(self, axis: str) -> str:
        response = self.assessment.analysis.responses.get(axis)
        return (
            f"{response.shears[0]:.1f} kN at T1 = {response.T1:.2f} s"
            if response
            else "NOT CHECKED in this direction"
        )

    def protected_words(self) -> str:
        walls = self.assessment.walls
        lacking = sum("protected" not in one.found for one in walls)
        largest = f"The largest demand is {max(one.loaded.V_p for one in walls):.1f} kN."
        return f"NOT CHECKED on {lacking} wall rows. " * bool(lacking) + largest

    def regularity_words(self, kind: str) -> str:
        analysis = self.assessment.analysis
        in_plan = analysis.plan_fault if analysis.plan else "one direction alone is analysed"
        if fault := (in_plan if kind == "plan" else analysis.elevation_fault):
            return f"NOT shown to be regular: {fault}."
        return "Declared regular by you." if kind != "plan" and self.building.method.regular else "Regular."


Figure = Callable[[Project], Value]


def _in(axis: str) -> dict[str, Figure]:
    def of(value: Callable[[Direction], float]) -> Figure:
        def figure(project: Project) -> Value:
            direction = project.assessment.directions.get(axis)
            return (
                None
                if direction is None
                else value(direction.traced(project.work) if project.work.recording else direction)
            )

        return figure

    def period(method: str) -> Figure:
        return of(lambda d: d.work.given(f"Period by {method}", "T", d.response.periods[method], "s", MATRIX))

    def ordinate(d: Direction) -> float:
        d.building.spectrum.work_design(d.work, d.T1, d.analysis.q)
        return d.building.spectrum.design(d.T1, d.analysis.q)

    figures = {
        "T_Rayleigh": period("Rayleigh"),
        "T_eigenvalue": period("eigenvalue"),
        "Used_T1": of(lambda d: d.T1),
        "Sd": of(ordinate),
        "Lambda": of(
            lambda d: d.design.code.mass_correction(d.T1, d.building.spectrum, len(d.members), d.work)
        ),
        "Base_shear": of(lambda d: d.F_b),
        "Design_shear": of(lambda d: d.shear(1)),
        "Second_order": of(lambda d: d.a_theta),
        "Omega": of(lambda d: d.omega(d.weakest)),
        "Omega_max": of(lambda d: d.omega(d.strongest)),
        "Checked": lambda p: axis in p.building.directions,
        "Summary_shear": lambda p: p.shear_words(axis),
    }
    return {f"{name}_{axis}": figure for name, figure in figures.items()}


def _each(make: Callable[[Project, str], Value], **arguments: str) -> dict[str, Figure]:
    def figure(argument: str) -> Figure:
        return lambda project: make(project, argument)

    return {name: figure(argument) for name, argument in arguments.items()}


def _component(project: Project, place: str) -> Value:
    components = project.tabulated.components
    return components and components[int(place)]


def _not_checked(project: Project) -> str:
    """With the reasons, if they fit in a text that Excel takes from a block of results."""
    omitted = project.assessment.not_checked
    in_full = "; ".join(map(str, omitted))
    if len(in_full) <= LONGEST_IN_BLOCK:
        return in_full
    names = "; ".join(one.name for one in omitted)
    return names if len(names) <= LONGEST_IN_BLOCK else f"{len(omitted)} checks, marked on the Checks sheet"


FIGURES: dict[str, Figure] = {
    "Inputs_fingerprint": lambda p: p.inputs.fingerprint,
    "Not_checked": _not_checked,
    "Target_omission": lambda p: str(target_check.NOT_RUN),
    "Pushover_refusal": lambda p: "",  # Format 2 asks for it.
    "Tabulated_q": lambda p: p.work.given("Behaviour factor", "q", p.tabulated.q, "", p.tabulated.q_source),
    **_each(_component, Tabulated_qS="0", Tabulated_qR="1", Tabulated_qD="2"),
    "Used_q": Project.q,
    **_each(
        Project.factor,
        Regular_q="q",
        **{f"Used_{f}": f for f in ("gamma_M", "k_deg", "gamma_Rd", "Sa_limit")},
    ),
    **_each(Project.ground, Used_S="S", Used_TB="T_B", Used_TC="T_C", Used_TD="T_D"),
    **_each(Project.site, Site_pga="pga", Plateau_elastic="plateau", Corner_period="T_C"),
    **_each(
        Project.hazard,
        **{f"Used_NTC_{key}_{at}": f"{key}_{at}" for key in ("TR", *ntc.PARAMETERS) for at in ntc.STATES},
    ),
    "Site_caveat": lambda p: (
        p.building.spectrum.design_caveat and f"WARNING: {p.building.spectrum.design_caveat}"
    ),
    "Storey_count": lambda p: len(p.building.storeys),
    "Total_height": lambda p: loads.height(p.building, p.work),
    "Total_mass": lambda p: loads.total_mass(p.building, p.work),
    "T_formula": Project.formula_period,
    "Period_limit": lambda p: p.building.design.code.period_limit(p.building.spectrum, p.work),
    **{name: figure for axis in DIRECTIONS for name, figure in _in(axis).items()},
    "Plan_walls": lambda p: sum(wall.storey == 1 for wall in p.building.walls),
    "Regular_elevation": lambda p: not p.assessment.analysis.elevation_fault,
    "Regular_plan": lambda p: bool(p.assessment.analysis.plan) and not p.assessment.analysis.plan_fault,
    "Used_target_method": lambda p: p.building.modelling.target_method,
    "Summary_edition": Project.edition_words,
    "Summary_q": Project.q_words,
    "Summary_site": Project.site_words,
    "Summary_building": Project.size_words,
    "Summary_layout": Project.layout_words,
    "Summary_analysis": Project.analysis_words,
    "Summary_protected": Project.protected_words,
    **_each(Project.regularity_words, Summary_elevation="elevation", Summary_plan="plan"),
    **wind.FIGURES,
    # No formula of ours needs the rest but to grey out inputs. Offices' own formulas may name them.
    "Rule_masroor": lambda p: p.building.design.procedure.name == ByMasroor.name,
    "Rule_modal": lambda p: p.building.method.modal,
    "Rule_2004": lambda p: isinstance(p.building.spectrum, Spectrum2004),
    "Rule_second_generation": lambda p: isinstance(p.building.spectrum, SpectrumGen2),
    "Rule_storey": lambda p: p.building.design.hierarchy.by_storey,
    "Rule_brackets_protected": lambda p: p.building.design.hierarchy.brackets_protected,
    "Rule_site_limited": lambda p: p.rules.Sa_limit is not None,
    **_each(
        lambda p, key: getattr(p.rules, key),
        Rule_spread="spread_limit",
        **{f"Rule_{key}": key for key in ("dissipative", "segmented", "coupled", "mu_anchor", "mu_joint")},
    ),
    "Rule_b_h_min": lambda p: PANEL_LENGTH_LIMITS[0] if p.rules.coupled else None,
    "Rule_b_h_max": lambda p: PANEL_LENGTH_LIMITS[1] if p.rules.coupled else None,
    **_each(
        lambda p, name: p.inputs.settings[name],
        **{
            f"Read_{name}": name
            for name, field in SETTINGS.items()
            if field.kind != "text" and name not in ntc.SETTINGS
        },
    ),
}
"""A switch is 1 or 0."""
