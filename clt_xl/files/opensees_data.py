"""A model as the plain data that stands at the top of its OpenSeesPy script."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from clt_xl.engine.laws import LIMIT_STATES, SAWS_KEYS, Law, Saws
from clt_xl.engine.model import Model
from clt_xl.engine.plan import Core, Corner, Floor, Plan
from clt_xl.engine.slab import Slab
from clt_xl.engine.wall import NO_LAW, Fixings, Storey, Wall
from clt_xl.errors import CltError

Data = dict[str, Any]

_NO_INTERACTION = (
    "The OpenSeesPy script leaves out bracket_interaction, for which OpenSees has no element. Its brackets "
    "keep their full strength in shear and in tension at once, so its results can be too strong."
)


def _law(law: Law) -> Data:
    curve, limits = law.backbone, dict(zip(LIMIT_STATES, law.limits, strict=True))
    if isinstance(curve, Saws):
        return {"saws": dict(zip(SAWS_KEYS, curve, strict=True)), "limits_mm": limits}
    return {"trilinear": {"d_mm": list(curve.d), "f_kN": list(curve.F)}, "limits_mm": limits}


def _fixings(fixings: Fixings) -> Data:
    ties = [{"panel": panel, "x_mm": x, "k_kN_mm": k} for panel, x, k in fixings.ties]
    return {"withdrawal_kN_mm": fixings.withdrawal, "ties": ties, "shift_mm": fixings.shift}


def _storey(storey: Storey, names: dict[int, str | None]) -> Data:
    return {
        "height_mm": storey.height,
        "panel_length_mm": storey.panel_length,
        "k_sway_kN_mm": storey.k_sway,
        "weight_kN": storey.weight,
        "friction": storey.friction,
        "anchors": [
            {
                "type": storey.anchor_type(index),
                "panel": panel,
                "x_mm": x,
                "count": count,
                "tension_law": names[tension],
                "shear_law": names[shear],
            }
            for index, (panel, x, count, tension, shear) in enumerate(storey.anchors)
        ],
        "screws_per_joint": storey.screws,
        "screw_law": names[storey.screw_law],
        "contacts_x_mm": [list(row) for row in storey.contacts],
        "k_normal_kN_mm": storey.contact.k_normal,
        "k_shear_kN_mm": storey.contact.k_shear,
        "per_length_mm": storey.contact.per_length or None,
        "slab_screws_per_panel": storey.slab_screws,
        "slab_screw_law": names[storey.slab_law],
    }


def _wall(wall: Wall, slabs: bool) -> Data:
    names = {NO_LAW: None, **{place: law.name for place, law in enumerate(wall.laws)}}
    return {
        "name": wall.name,
        "level_floors": wall.level_floors,
        "two_sided": wall.two_sided,
        "laws": {law.name: _law(law) for law in wall.laws},
        **({"plan": dict(zip(("x_mm", "y_mm", "cos", "sin"), wall.plan, strict=True))} if wall.plan else {}),
        "storeys": [_storey(one, names) | (_fixings(one.fixings) if slabs else {}) for one in wall.storeys],
    }


def _slab(model: Model, level: int, slab: Slab) -> Data:
    """With the engine's grid. Nodes and cells are named by their numbers along x and y."""
    from clt_xl.engine.plate import grid_of
    from clt_xl.engine.slabs import wall_lines

    try:
        grid = grid_of(slab, wall_lines(model, level))
    except CltError as error:
        raise CltError(f"floors[{level}].slab cannot be used: {error}") from None
    cut = np.argwhere(grid.covered < 1 - 1e-9).tolist()
    return {
        "outline_mm": list(slab.outline),
        "thickness_mm": slab.t,
        "E_kN_mm2": slab.E,
        "G_kN_mm2": slab.G,
        "load_kN_mm2": slab.load,
        "k_normal_kN_mm": slab.contact.k_normal,
        "per_length_mm": slab.contact.per_length or None,
        "grid_x_mm": grid.xs.tolist(),
        "grid_y_mm": grid.ys.tolist(),
        "cut_cells": [(i, j, float(grid.covered[i, j])) for i, j in cut],
        "supported": [divmod(node, len(grid.ys)) for node in sorted(grid.held)],
    }


def _floor(model: Model, level: int, floor: Floor) -> Data:
    place = {"x_mm": floor.x, "y_mm": floor.y, "gyration_mm": floor.gyration}
    return place | ({"slab": _slab(model, level, floor.slab)} if floor.slab else {})


def _core(core: Core) -> Data:
    return {
        "name": core.name,
        "x_mm": core.x,
        "y_mm": core.y,
        "storeys": core.storeys,
        "EI_kN_mm2": core.EI,
        "GA_kN": [GA if math.isfinite(GA) else None for GA in core.GA],
        "GJ_kN_mm2": core.GJ,
    }


def _corners(model: Model, corner: Corner) -> Iterator[Data]:
    """One for each storey that has screws, with the place where the walls meet on each of them."""
    from clt_xl.engine.slabs import Placed, meeting

    law = model.walls[corner.walls[0]].laws[corner.law].name
    for level, screws in enumerate(corner.screws):
        if screws:
            ends, both = [], [Placed(model.walls[wall], level) for wall in corner.walls]
            for wall, one, X in zip(corner.walls, both, meeting(*both), strict=True):
                b = one.storey.panel_length
                panel = max(math.ceil((X + one.half) / b - 1e-9) - 1, 0)
                ends.append({"wall": wall, "panel": panel, "x_mm": X + one.half - panel * b})
            yield {"storey": level + 1, "screws": screws, "law": law, "ends": ends}


def _plan(model: Model, plan: Plan) -> Data:
    return {
        "floors": [_floor(model, level, floor) for level, floor in enumerate(plan.floors)],
        "cores": [_core(core) for core in plan.cores],
        "corners": [one for corner in plan.corners for one in _corners(model, corner)],
    }


def left_out(model: Model) -> list[str]:
    """A warning for each part of the model that its script does not hold."""
    return [_NO_INTERACTION] if model.interaction else []


def model_data(model: Model) -> Data:
    """What a pushover and a time history share."""
    return {
        "heights_mm": list(model.heights),
        "masses_t": list(model.masses),
        "p_delta_loads_kN": list(model.p_delta_loads),
        "warnings": [*left_out(model), *model.warnings],
        **(_plan(model, model.plan) if model.plan else {}),
        "walls": [_wall(wall, bool(model.plan and model.plan.slabs)) for wall in model.walls],
    }
