"""A model as a standalone OpenSeesPy script, so that an independent program can check a pushover."""

from importlib import resources
from typing import Any

from clt_xl.engine.laws import LIMIT_STATES, SAWS_KEYS, Law, Saws
from clt_xl.engine.model import Model
from clt_xl.engine.wall import NO_LAW, Storey, Wall
from clt_xl.errors import CltError
from clt_xl.version import __version__

_WIDTH = 110
_STEPS_PER_HEIGHT = 10_000

_HEAD = '''\
"""Pushover of cross-laminated timber walls in OpenSees. Written by clt_xl {version}.

Install OpenSeesPy (pip install openseespy; see its licence), then run this file with Python. It needs nothing
from clt_xl. It prints the result as JSON, with the keys of `clt-xl pushover --json`.

Units are kN, mm, t and s. Storeys run from the ground up and panels from the left. x_mm is measured from the
left edge of a panel. An anchor is a hold-down (HD) or an angle bracket (AB).
"""

import itertools
import json
import math

import openseespy.opensees as ops

STEP_MM = {step!r}  # of the roof
MOST_STEPS = 100_000
TOLERANCE_MM = 1e-3
SYSTEM = "ProfileSPD"  # or "UmfPack" for many walls

MODEL = {model}

'''


def python_literal(value: Any, indent: int = 0, lead: int = 0) -> str:
    """Python source for a value of built-in types, in ASCII, on one line where that fits."""
    line = ascii(value)
    if indent + lead + len(line) < _WIDTH or not isinstance(value, dict | list):
        return line
    inner = indent + 4
    if isinstance(value, dict):
        entries = [
            f"{key!a}: {python_literal(entry, inner, len(ascii(key)) + 2)}" for key, entry in value.items()
        ]
    else:
        entries = [python_literal(entry, inner) for entry in value]
    rows = "".join(f"{' ' * inner}{entry},\n" for entry in entries)
    return f"{line[0]}\n{rows}{' ' * indent}{line[-1]}"


def _law(law: Law) -> dict[str, Any]:
    curve, limits = law.backbone, dict(zip(LIMIT_STATES, law.limits, strict=True))
    if isinstance(curve, Saws):
        return {"saws": dict(zip(SAWS_KEYS, curve, strict=True)), "limits_mm": limits}
    return {"trilinear": {"d_mm": list(curve.d), "f_kN": list(curve.F)}, "limits_mm": limits}


def _storey(storey: Storey, names: dict[int, str | None]) -> dict[str, Any]:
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


def wall_data(wall: Wall) -> dict[str, Any]:
    names = {NO_LAW: None, **{place: law.name for place, law in enumerate(wall.laws)}}
    return {
        "name": wall.name,
        "level_floors": wall.level_floors,
        "two_sided": wall.two_sided,
        "laws": {law.name: _law(law) for law in wall.laws},
        "storeys": [_storey(storey, names) for storey in wall.storeys],
    }


def require_written(model: Model) -> None:
    """Refuse a model with keys that the script would pass over."""
    keys = {"floors": model.plan, "unloading": model.unloading, "bracket_interaction": model.interaction}
    if used := [key for key, value in keys.items() if value]:
        raise CltError(f"The OpenSeesPy script cannot hold a model with {' or '.join(used)}.")


def opensees_script(model: Model) -> str:
    """The source of a script that builds this model in OpenSees, pushes it and prints the result as JSON.

    The model stands at the top as data, so the user's names are never anything but quoted text.
    """
    require_written(model)
    weights = model.fixed_weights()
    data = {
        "sense": model.sense,
        "heights_mm": list(model.heights),
        "masses_t": list(model.masses),
        "weights": weights and list(weights),
        "p_delta_loads_kN": list(model.p_delta_loads),
        "warnings": list(model.warnings),
        "walls": [wall_data(wall) for wall in model.walls],
    }
    step = float(f"{sum(model.heights) / _STEPS_PER_HEIGHT / 2:.2g}")
    body = resources.files("clt_xl.files").joinpath("opensees_body.py.txt").read_text(encoding="utf-8")
    return _HEAD.format(version=__version__, step=step, model=python_literal(data)) + body
