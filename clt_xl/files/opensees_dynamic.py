"""A time history as a standalone OpenSeesPy script, so that an independent program can check it."""

import textwrap
from dataclasses import asdict
from importlib import resources
from typing import Any

from numpy.typing import ArrayLike

from clt_xl.connections.laws import Law, Saws
from clt_xl.engine.dynamics.materials import cyclic_laws
from clt_xl.engine.dynamics.options import Options, ground_motion
from clt_xl.engine.model import Model
from clt_xl.files.opensees import python_literal, require_written, wall_data
from clt_xl.version import __version__

_PUSHOVER_ONLY = "def advance("
"""The pushover's script builds the model and applies gravity before this, and pushes from here on."""

_HEAD = '''\
"""Time history of cross-laminated timber walls in OpenSees. Written by clt_xl {version}.

Install OpenSeesPy (pip install openseespy; see its licence) and numpy, then run this file with Python. It
needs nothing from clt_xl. It prints the peaks as JSON, with the keys of `clt_xl.time_history`.

Units are kN, mm, t and s. Storeys run from the ground up and panels from the left. x_mm is measured from the
left edge of a panel. An anchor without a shear law is a hold-down, and one with it an angle bracket.
"""

import itertools
import json
import math
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

TOLERANCE_MM = 1e-3
SYSTEM = "ProfileSPD"  # or "UmfPack" for many walls
ALGORITHM = "Newton"

MODEL = {model}

DT_S = {dt!r}
ACC_M_S2 = [
{acc}
]

'''


def _material(law: Law) -> dict[str, Any]:
    """The arguments of an OpenSees material, and the places of those that grow with the connectors' count."""
    if isinstance(law, Saws):
        values = law.F0, law.F1, law.d_peak, law.K0, law.r1, law.r2, law.r3, law.r4, law.alpha, law.beta
        return {"type": "SAWS", "arguments": list(values), "forces": [0, 1, 3]}
    listed = law.parameters()
    forces = [place for place, one in enumerate(listed) if one.unit == "kN"]
    return {"type": "Pinching4", "arguments": [*(one.value for one in listed), "energy"], "forces": forces}


def _cyclic_wall(model: Model, which: int, springs: str) -> dict[str, Any]:
    wall, laws = model.walls[which], cyclic_laws(model, which, springs)
    cyclic = {wall.laws[place].name: _material(law) for place, law in laws.items()}
    return wall_data(wall) | {"materials": cyclic}


def _text(name: str) -> str:
    return resources.files("clt_xl.files").joinpath(name).read_text(encoding="utf-8")


def opensees_history_script(model: Model, acc: ArrayLike, dt: float, **options: Any) -> str:
    """The source of a script that builds this model in OpenSees, shakes it and prints the peaks as JSON.

    The script's `time_history(MODEL, acc, dt, scale)` runs any other record or intensity.

    Args:
        model: The walls.
        acc, dt: Ground accelerations [m/s2], and the time between them [s].
        options: The fields of `clt_xl.engine.dynamics.options.Options`.
    """
    require_written(model)
    chosen, ground = Options(**options), ground_motion(acc, dt)
    numbers = {"alpha": chosen.hht_alpha, "damping": float(chosen.damping), "rayleigh": bool(chosen.rayleigh)}
    data = {
        **(asdict(chosen) | numbers | {"max_step": chosen.max_step and float(chosen.max_step)}),
        "heights_mm": list(model.heights),
        "masses_t": list(model.masses),
        "p_delta_loads_kN": list(model.p_delta_loads),
        "warnings": list(model.warnings),
        "walls": [_cyclic_wall(model, which, chosen.springs) for which in range(len(model.walls))],
    }
    samples = textwrap.indent(textwrap.fill(", ".join(map(repr, ground.tolist())), 100), "    ")
    head = _HEAD.format(version=__version__, model=python_literal(data), dt=float(dt), acc=samples)
    building, _ = _text("opensees_body.py.txt").split(_PUSHOVER_ONLY)
    return head + building + _text("opensees_dynamic_body.py.txt")
