"""A time history as a standalone OpenSeesPy script, so that an independent program can check it."""

from dataclasses import asdict
from typing import Any

from numpy.typing import ArrayLike

from clt_xl.connections.laws import Law, Saws
from clt_xl.engine.dynamics.materials import cyclic_laws
from clt_xl.engine.dynamics.options import Options, ground_motion
from clt_xl.engine.model import Model
from clt_xl.files.opensees import script
from clt_xl.files.opensees_data import model_data

_ABOUT = (
    "Install OpenSeesPy (pip install openseespy; see its licence) and numpy, then run this file with Python. "
    "It needs nothing from clt_xl. It prints the peaks as JSON, with the keys of `clt_xl.time_history`."
)
_IMPORTS = """\
import itertools
import json
import math
import tempfile
from pathlib import Path

import numpy as np
import openseespy.opensees as ops"""


def _material(law: Law) -> dict[str, Any]:
    """The arguments of an OpenSees material, and the places of those that grow with the connectors' count."""
    if isinstance(law, Saws):
        r2 = law.r2 or -1e-6  # OpenSees divides by it
        values = law.F0, law.F1, law.d_peak, law.K0, law.r1, r2, law.r3, law.r4, law.alpha, law.beta
        return {"type": "SAWS", "arguments": list(values), "forces": [0, 1, 3]}
    listed = law.parameters()
    forces = [place for place, one in enumerate(listed) if one.unit == "kN"]
    return {"type": "Pinching4", "arguments": [*(one.value for one in listed), "energy"], "forces": forces}


def opensees_history_script(model: Model, acc: ArrayLike, dt: float, **options: Any) -> str:
    """The source of a script that builds this model in OpenSees, shakes it and prints the peaks as JSON.

    The script's `time_history(MODEL, acc, dt, scale)` runs any other record or intensity.

    Args:
        model: The walls.
        acc, dt: Ground accelerations [m/s2], and the time between them [s]. A spatial model also takes two
            columns, x and y.
        options: The fields of `clt_xl.engine.dynamics.options.Options`.
    """
    chosen, ground = Options(**options), ground_motion(acc, dt, spatial=bool(model.plan))
    numbers = {"alpha": chosen.hht_alpha, "damping": float(chosen.damping), "rayleigh": bool(chosen.rayleigh)}
    data: dict[str, Any] = asdict(chosen) | numbers | model_data(model)
    data["max_step"] = chosen.max_step and float(chosen.max_step)
    for which, (wall, written) in enumerate(zip(model.walls, data["walls"], strict=True)):
        laws = cyclic_laws(model, which, chosen.springs)
        written["materials"] = {wall.laws[place].name: _material(law) for place, law in laws.items()}
    samples = ground.tolist() if ground.ndim == 1 else [*map(tuple, ground.tolist())]
    constants = {"MODEL": data, "DT_S": float(dt), "ACC_M_S2": samples}
    return script(model, "dynamic_body", constants, title="Time history", about=_ABOUT, imports=_IMPORTS)
