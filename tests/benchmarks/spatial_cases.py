"""The models of the spatial benchmark, and the tolerances that both programs must meet on them."""

import numpy as np

from clt_xl.building.cyclic import RINALDI_LAWS, cyclic_model
from clt_xl.building.spatial_model import Push, building_model
from tests.buildings import Inputs, the_block
from tests.engine import buildings, walls
from tests.engine.buildings import BUILDINGS, PEAK_TOLERANCE, PEAKS, TOLERANCES, golden_building
from tests.validation import hummel_buildings

MESH_MM = 500
SMALL_TWIST_RAD = 1e-4
"""The tolerance on a twist is never less than its share of this."""


def _pinched(law):
    """The law with a cyclic one on its own three points, which pinches as Rinaldi's screws do."""
    (d, F), like = law["trilinear"].values(), walls.golden("W01")["connectors"]["SC"]["pinching4"]
    slips = [d[0] / 4, d[0], (d[0] + d[-1]) / 2, d[-1]]
    return law | {"pinching4": like | {"d_mm": slips, "f_kN": np.interp(slips, [0, *d], [0, *F]).tolist()}}


def _designed(name, shaken):
    """The model of a workbook, without the interaction in brackets, which OpenSees does not have."""
    building = (Inputs() if name == "The example" else the_block()).building()
    if shaken and name == "The example":
        model = cyclic_model(building, "X", RINALDI_LAWS)
    else:
        model = building_model(building, Push("X", side=1))
    if shaken and name == "The block":
        for wall in model["walls"]:
            wall["connectors"] = {key: _pinched(law) for key, law in wall["connectors"].items()}
    return model | {"bracket_interaction": False}


def model_of(name, shaken=False):
    if name in BUILDINGS:
        return golden_building(name)
    if name.startswith("Hummel"):
        return hummel_buildings.building(int(name.split()[1]), level=not shaken, mesh=MESH_MM)
    return _designed(name, shaken)


def pushover_error(result, expected):
    """The largest error of a pushover's `as_dict()`, as a share of its tolerance."""
    if result.get("ended_early"):
        return np.inf
    found = walls.errors(result, expected)
    found["periods"] = np.abs(np.divide(result["periods_s"], expected["periods_s"]) - 1).max()
    ours, theirs = (
        np.array([one["limit_states"][state]["twist_rad"] for state in walls.STATES])
        for one in (result, expected)
    )
    found["twist"] = (np.abs(ours - theirs) / np.maximum(np.abs(theirs), SMALL_TWIST_RAD)).max()
    return max(found[head] / tolerance for head, tolerance in TOLERANCES.items())


def history_error(result, expected):
    """The same of a time history."""
    tolerances = {"T1_s": buildings.TOLERANCES["periods"], **dict.fromkeys(PEAKS, PEAK_TOLERANCE)}
    sizes = {key: max(expected[key], SMALL_TWIST_RAD) for key in tolerances}
    return max(abs(result[key] - expected[key]) / sizes[key] / tolerances[key] for key in tolerances)
