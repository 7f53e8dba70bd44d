"""A building's walls as the engine takes them, and the plane model of those in one direction."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from clt_xl.building.anchorage import hold_down_inset, hold_down_pieces
from clt_xl.building.model import BENDING, Building, Wall
from clt_xl.connections.catalogue import SAWS, SHEAR, TENSION, Connector
from clt_xl.connections.limit_states import limit_slips
from clt_xl.units import MM_PER_M, G

PATTERNS = ("modal", "mass", "linear")
IN_PAIRS = ", in pairs"
"""Ends the name of the law of two hold-downs in series, above and under a floor."""


def brackets_by_panel(brackets: int, panels: int) -> list[float]:
    """Share brackets evenly and symmetrically; an odd one on a central joint is halved between its panels."""
    whole, spare = divmod(brackets, panels)
    shares = [float(whole)] * panels
    for i in range(spare // 2):
        shares[i] += 1
        shares[-1 - i] += 1
    if spare % 2:
        shares[(panels - 1) // 2] += 0.5
        shares[panels // 2] += 0.5
    return shares


def bracket_places(brackets: int, panels: int) -> list[tuple[int, float, float]]:
    """Where a wall's brackets stand: the panel, the share of its length from the left, and their number."""
    places = []
    for panel, share in enumerate(brackets_by_panel(brackets, panels)):
        count = math.ceil(share)
        places += [(panel, (i + 1) / (count + 1), share / count) for i in range(count)]
    return places


def contact_places(places: list[tuple[int, float, float]], panels: int, b: float) -> list[list[float]]:
    """For each panel of length b, a contact at both corners and at each of `bracket_places`."""
    return [[0.0, *(b * share for at, share, _ in places if at == panel), b] for panel in range(panels)]


def _law(connector: Connector, building: Building, pieces: int = 1) -> dict[str, Any]:
    """Of so many pieces in series. All stretch, but only one can be counted on to yield."""
    modelling, others = building.modelling, (pieces - 1) * connector.d_y
    slips = limit_slips(
        connector.d_y + others, connector.d_u + others, modelling.gamma_SD, modelling.gamma_NC
    )
    law: dict[str, Any] = {"limits_mm": slips._asdict()}
    if connector.backbone == SAWS:
        law["saws"] = {
            "F0_kN": connector.F0,
            "K0_kN_mm": (connector.K0 or 0.0) / pieces,
            "du_mm": (connector.d_peak or 0.0) * pieces,
            "r1": connector.r1,
            "r2": connector.r2,
        }
    else:
        points = connector.trilinear(building.design.k_mod)
        law["trilinear"] = {"d_mm": [d + others for d, _ in points], "f_kN": [F for _, F in points]}
    if connector.K_cyclic is not None:
        law["k_cyclic_kN_mm"] = connector.K_cyclic / pieces
    return law


def named_law(
    building: Building, laws: dict[str, Any], name: str | None, action: str, pieces: int = 1
) -> str:
    """Add a connector's law to a wall's `laws`, and return its name there."""
    connector = building.connector(name, action)
    key = f"{connector.name} in {action}" + IN_PAIRS * (pieces > 1)
    if key not in laws:
        laws[key] = _law(connector, building, pieces)
    return key


def hold_down_places(building: Building, wall: Wall, panels: int) -> list[dict[str, Any]]:
    """Where a wall's hold-downs stand, on a row of so many panels: its own, or that under it."""
    b = wall.length * MM_PER_M / panels
    inset = min(MM_PER_M * hold_down_inset(building, wall), b)
    ends = [(0, inset), (panels - 1, b - inset)] if wall.hold_downs else []
    return [{"panel": panel, "x_mm": x} for panel, x in ends]


def _storey(building: Building, wall: Wall, laws: dict[str, Any]) -> dict[str, Any]:
    """One storey of a wall, without its mass. The laws that it uses are added to `laws`."""
    modelling, storey = building.modelling, building.storeys[wall.storey - 1]
    b, law = wall.length * MM_PER_M / wall.panels, partial(named_law, building, laws)
    bracket = {"shear_law": law(wall.bracket, SHEAR), "tension_law": law(wall.bracket, TENSION)}
    places = bracket_places(wall.brackets, wall.panels)
    brackets = [
        {"panel": panel, "x_mm": b * share, "count": count, **bracket} for panel, share, count in places
    ]
    hold_down: dict[str, Any] = {"count": wall.hold_downs}
    if wall.hold_downs:
        # Under a floor that bends, the partner is a spring of its own.
        pieces = 1 if modelling.kind == BENDING else hold_down_pieces(building, wall)
        hold_down["law"] = law(wall.hold_down, TENSION, pieces)
    if building.holds_in_shear(wall):
        hold_down["shear_law"] = law(wall.hold_down, SHEAR)
    on_top = {}
    if screw := building.slab_screw:
        on_top = {"slab_screws": building.floor_joints.along(wall), "slab_screw_law": law(screw, SHEAR)}
    on_floor = {"k_normal_kN_mm": modelling.k_normal_floor, "k_shear_kN_mm": modelling.k_shear}
    return {
        "height_mm": storey.height * MM_PER_M,
        "n_panels": wall.panels,
        "panel_length_mm": b,
        "thickness_mm": wall.thickness,
        **dict(zip(("Ev_MPa", "G_MPa"), building.moduli(wall), strict=True)),
        "line_load_kN_m": building.line_load(wall),
        "friction": modelling.friction_base if wall.storey == 1 else modelling.friction_floor,
        "hold_downs": [place | hold_down for place in hold_down_places(building, wall, wall.panels)],
        "angle_brackets": brackets,
        "screws_per_joint": wall.screws if wall.panels > 1 else 0,
        **({"screw_law": law(wall.screw, SHEAR)} if wall.panels > 1 else {}),
        "contacts_x_mm": contact_places(places, wall.panels, b),
        **({"contact": on_floor} if wall.storey > 1 and modelling.k_normal_floor else {}),
        **on_top,
    }


def wall_model(building: Building, stack: Sequence[Wall]) -> dict[str, Any]:
    """One wall from the ground up.

    Hold-downs stand where the lever arm has them, brackets are spread evenly in each panel, and there is a
    contact at every bracket and panel corner. So the wall is its own mirror image.
    """
    modelling, laws = building.modelling, dict[str, Any]()
    return {
        "name": stack[0].name,
        "floor": "level" if modelling.level_floors else "free",
        "uplift_springs": "tension_only",
        "contact": {"k_normal_kN_mm": modelling.k_normal, "k_shear_kN_mm": modelling.k_shear},
        "connectors": laws,
        "storeys": [_storey(building, wall, laws) for wall in stack],
    }


def whole_model(building: Building, stacks: Sequence[Sequence[Wall]], pattern: str) -> dict[str, Any]:
    """These walls, with what holds for all of them. It lacks only the masses."""
    modelling, walls = building.modelling, [wall_model(building, stack) for stack in stacks]
    model = {"format_version": 2, "pattern": pattern, "panels": modelling.panels, "walls": walls}
    model["unloading"] = "elastic" if modelling.elastic_unloading else "backbone"
    model["bracket_interaction"] = modelling.interaction
    if modelling.p_delta:
        leaning = [mass * G for mass in building.masses()]
        for wall in (wall for stack in stacks for wall in stack):
            leaning[wall.storey - 1] -= building.line_load(wall) * wall.length
        model |= {"p_delta": True, "leaning_load_kN": [max(load, 0.0) for load in leaning]}
    return model


def engine_model(building: Building, direction: str, pattern: str = "modal") -> dict[str, Any]:
    """The plane model of the walls along one direction, in the form of a model file.

    The walls share each floor's whole mass by length. `building_model` knows where this model is enough.
    """
    masses, stacks = building.masses(), building.stacks(direction)
    lengths = [sum(stack[i].length for stack in stacks if i < len(stack)) for i in range(len(masses))]
    model = whole_model(building, stacks, pattern)
    for stack, wall in zip(stacks, model["walls"], strict=True):
        for i, storey in enumerate(wall["storeys"]):
            storey["mass_t"] = masses[i] * stack[i].length / lengths[i]
    return model
