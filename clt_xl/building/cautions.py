"""Choices that the engineer is free to make, but that are less safe than usual and so must be seen."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from statistics import fmean

from clt_xl.building import loads, wind_load
from clt_xl.building.analysis import Analysis, analyse
from clt_xl.building.anchorage import CLOSEST
from clt_xl.building.consistency import floor_overload
from clt_xl.building.model import CORE_Q, STANDARD_TARGET, Building, Wall
from clt_xl.building.regularity import elevation_fault
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.codes.check import printed
from clt_xl.codes.design_code import DesignCode
from clt_xl.codes.detailing import MATERIAL_MINIMA
from clt_xl.codes.editions import rules_for
from clt_xl.connections.catalogue import ASSUMED
from clt_xl.errors import CltError, fold
from clt_xl.units import MM_PER_M, G

_PERIOD_MARGIN = 1.1
_NOTICED = 1.02
"""A load that another choice would raise by less than this is not worth a caution."""
_LOW_PGA = 0.7
"""In m/s2. Any site's peak acceleration is below it if it was typed in g."""
_LOST_LEVER = 0.05
"""The share of the end panel's length by which the hold-downs' centre may stand in from its edge."""
_LEAST_PHI = 0.5
"""psi_E is phi times the psi_2 with which the imposed load rests on the walls."""


WHOLE_LENGTH = (
    "The lever arm is the wall's whole length, which overstates M_Rd, often by a fifth. The toe and the "
    "hold-downs' path are not checked."
)
STORED_FORCES = (
    "PASS in this earlier format leaves out the forces of the pushover. Read the warnings on Results, or "
    "upgrade."
)
STORED_PLANE = (
    "The building is not regular in plan, and a target stored by release 0.2 or earlier leaves out its "
    "torsion. If this one is so old, run the pushover again."
)


def _factors(building: Building) -> Iterator[str]:
    design, method = building.design, building.method
    used = design.rules
    usual = rules_for(used.ductility_class, used.edition)
    if used.q > usual.q + 0.005:
        yield f"The q of {used.q:g} that you entered is above the tabulated {usual.q:.2f}."
    for name, own, less_safe in (
        ("k_deg", used.k_deg, used.k_deg > usual.k_deg),
        ("gamma_Rd", used.gamma_Rd, used.gamma_Rd < usual.gamma_Rd),
        ("gamma_M", used.gamma_M, used.gamma_M < usual.gamma_M),
        ("Sa_limit", used.Sa_limit, (used.Sa_limit or 0) > (usual.Sa_limit or 0)),
    ):
        if less_safe:
            yield f"{name} is {own:g}, where the edition has {getattr(usual, name):g}."
    least = [("nu", design.nu, 0.4), ("beta", getattr(building.spectrum, "beta", 0.2), 0.2)]
    least += [(name, *pair) for name, pair in design.procedure.own_factors().items()]
    if method.torsion_factor is None:
        least.append(("The accidental eccentricity", method.eccentricity, 0.05))
    if method.torsion_factor is None or building.skew:
        least.append(("The share of the other direction", method.combination, 0.3))
    for name, own, limit in least:
        if own < limit:
            yield f"{name} is {own:g}, below the usual {limit:g}."
    if method.torsion_factor is not None and design.code.plane_models:
        yield design.code.plane_models
    if design.k_mod > 1.1:
        yield f"k_mod is {design.k_mod:g}, above the usual 1.1."
    if design.drift_limit > 0.01:
        yield f"The drift limit is {100 * design.drift_limit:g} %, above the usual 1 %."
    if design.hierarchy.spread_limit and not design.top_storey_in_spread:
        yield "The top storey is left out of the spread, though the draft counts it."
    if design.hierarchy.coupled and not design.hierarchy.brackets_protected:
        yield "The brackets dissipate, though Rinaldi (2021) found the q of DC3 with protected ones."


def plane_torsion_factor(building: Building) -> float:
    """The most that a wall of a plane model needs: 1 + 1.2 x / L_e, EN 1998-1:2004, 4.3.3.2.4 (2).

    x is its distance from the centre of mass, and L_e that between the outermost walls.
    """
    shares = [0.0]
    for axis in building.directions:
        for storey in building.storeys:
            here = [w for w in building.walls if w.direction == axis and w.storey == storey.number]
            cores = [c for c in building.cores if c.top >= storey.number and (c.EI_x, c.EI_y)[axis == "Y"]]
            lines = [getattr(one, "y" if axis == "X" else "x") for one in (*here, *cores)]
            centre, L_e = storey.y if axis == "X" else storey.x, max(lines) - min(lines)
            # Walls on one line have no L_e, and are taken as the outermost of a symmetric plan.
            shares.append(max(abs(line - centre) for line in lines) / L_e if L_e else 0.5)
    return 1 + 1.2 * max(shares)


def _sharing(building: Building, analysis: Analysis) -> Iterator[str]:
    method = building.method
    if method.torsion_factor is not None and method.torsion_factor + 0.005 < (
        least := plane_torsion_factor(building)
    ):
        yield (
            f"The torsion factor is {method.torsion_factor:g}, but plane models need 1 + 1.2 x / L_e, here "
            f"{least:.2f} on the outermost wall."
        )
    if method.by_stiffness:
        return
    try:
        stiff = analyse(replace(building, method=replace(method, by_stiffness=True))).walls
    except CltError:
        return
    raised = {
        wall: max(stiff[key].V_Ed / analysis.walls[key].V_Ed, stiff[key].M_Ed / analysis.walls[key].M_Ed)
        for wall in building.walls
        if (key := (fold(wall.name), wall.storey)) in stiff
    }
    worst = max(raised, key=lambda wall: round(raised[wall], 6))
    if raised[worst] > _NOTICED:
        yield (
            f"The walls share the load by length. By stiffness, wall {worst.where} takes "
            f"{100 * (raised[worst] - 1):.0f} % more."
        )


def _periods(building: Building, analysis: Analysis) -> Iterator[str]:
    method, spectrum, q = building.method, building.spectrum, analysis.q
    usual = replace(building, method=replace(method, modal=False, period="formula", periods={}))
    for axis, response in analysis.responses.items():
        longest, entered = max(response.periods.values()), axis in method.periods
        if method.periods.get(axis, 0.0) > _PERIOD_MARGIN * longest:
            yield (
                f"The period of {response.T1:g} s that you entered in {axis} is longer than the "
                f"{longest:.2f} s of these walls, even without friction. It may understate the load."
            )
        elif "formula" in response.periods and response.periods["formula"] <= spectrum.longest_period:
            T = loads.fixed_period(usual, axis, q) or response.T1
            if (more := spectrum.design(T, q) / spectrum.design(response.T1, q)) > _NOTICED:
                why = "that you entered" if entered else "of a model without friction or partitions"
                yield (
                    f"The period in {axis} is the {response.T1:.2f} s {why}. The height formula gives "
                    f"{100 * (more - 1):.0f} % more load."
                )


def _drifts(building: Building, analysis: Analysis) -> Iterator[str]:
    design = building.design
    if analysis.damage:  # That check takes both components already.
        return
    for axis, response in analysis.responses.items():
        alone, combined = (
            design.nu * float(each.max()) / design.drift_limit
            for each in (response.drifts, response.combined_drifts)
        )
        if alone <= PASS_LIMIT < combined:
            yield (
                f"The drift in {axis} passes under each action alone. With the share of the other direction "
                f"its utilisation is {printed(combined)}."
            )


def _levers(building: Building) -> Iterator[str]:
    """The whole length puts every hold-down at the wall's end, where only two can stand."""
    if building.modelling.real_lever:
        return
    yield WHOLE_LENGTH

    def inset(wall: Wall) -> float:
        places = [n // 2 for n in range(wall.hold_downs or 1)]
        return fmean(places) * CLOSEST["hold-downs"] / MM_PER_M * wall.panels / wall.length

    worst = max((wall for wall in building.walls if wall.direction in building.directions), key=inset)
    if inset(worst) > _LOST_LEVER:
        yield (
            f"The {worst.hold_downs} hold-downs of wall {worst.where} cannot all stand at its end, as the "
            f"rocking check takes them. Side by side they lose {100 * inset(worst):.0f} % of their lever."
        )


def _line_loads(building: Building) -> Iterator[str]:
    """Weight that holds the walls down but is missing from the mass errs on the unsafe side twice."""
    for storey in building.storeys:
        if overload := floor_overload(storey, building.walls, min(storey.psi_E / _LEAST_PHI, 1)):
            carried, weight = overload
            yield (
                f"The line loads of storey {storey.number} add up to {carried:.0f} kN, but in an earthquake "
                f"its floor weighs at most {weight:.0f} kN."
            )


def _parts(building: Building) -> Iterator[str]:
    thinnest, least = (
        min(building.walls, key=lambda wall: wall.thickness),
        MATERIAL_MINIMA["CLT wall"].thickness,
    )
    if thinnest.thickness < least and not building.design.rules.least_thickness:
        asked = f"Follesa et al. (2018) ask for {least:g}"
        yield f"Wall {thinnest.name} is {thinnest.thickness:g} mm thick; {asked}."
    for part in building.connectors_in_use():
        if part.F_Rk_basis == ASSUMED:
            yield f"F_Rk of {part.name} in {part.action} is assumed, not characteristic."
        elif part.curve_basis == ASSUMED and not part.from_sheet:
            yield f"The curve of {part.name} in {part.action}, and so its ductility, is assumed."


def _cores(building: Building) -> Iterator[str]:
    if building.cores and (q := min(building.core_q, building.design.rules.q)) > CORE_Q:
        yield f"A q of {q:g} needs concrete cores that are designed and detailed for that ductility."
    if building.cores and (angle := building.axes.angle):
        yield (
            "The cores' sizes and stiffnesses are taken along the building's own axes, which are turned by "
            f"{angle:.1f} degrees against the drawing's."
        )


def _pushover(building: Building, analysis: Analysis) -> Iterator[str]:
    modelling = building.modelling
    if assumed := building.assumed_curves():
        yield assumed
    if modelling.target_method != STANDARD_TARGET:
        yield (
            f"{modelling.target_method} decides the target displacement. Only {STANDARD_TARGET} is a "
            "standard's method, and it may ask for more."
        )
    if not building.twists:
        yield "The pushover is a plane model, without torsion. It can miss half of the target displacement."
    if not modelling.interaction:
        yield "The pushover leaves out the brackets' interaction, which overstates walls by up to a third."
    if modelling.level_floors:
        yield "The pushover keeps the floors level, which overstates slender walls."
    if not modelling.p_delta and any(each.amplification > 1 for each in analysis.responses.values()):
        yield "The pushover leaves out P-delta, though theta is too high for that."


def cautions(building: Building, analysis: Analysis) -> list[str]:
    """A sentence for each; of the storeys whose line loads are high, for the lowest alone."""
    found = [*building.overruled, *_factors(building)]
    in_m_s2 = building.design.code.site_sheet == DesignCode.site_sheet
    if in_m_s2 and (pga := building.spectrum.pga) < _LOW_PGA:
        found.append(
            f"The site's peak acceleration is only {pga / G:.3f} g. It is entered in m/s2, not in g."
        )
    if building.method.regular and (fault := elevation_fault(building)):
        found.append(f"You declared the building regular in elevation, but {fault}.")
    found += [*_sharing(building, analysis), *_periods(building, analysis), *_drifts(building, analysis)]
    found += [*islice(_line_loads(building), 1), *_levers(building), *_parts(building), *_cores(building)]
    found += wind_load.cautions(building, building.wind) if building.wind else ()
    return [*found, *_pushover(building, analysis)]
