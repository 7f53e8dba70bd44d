"""Spatial models for the engine's tests and benchmarks: the reference buildings, a box and random ones."""

import copy
import json
import math
import random
from pathlib import Path

import numpy as np

from tests.engine import walls
from tests.engine.dynamics.shaking import record
from tests.engine.walls import STATES, storey, wall

BUILDINGS = json.loads(Path(__file__).with_name("golden_buildings.json").read_text(encoding="utf-8"))["cases"]
SHAKEN = [name for name in BUILDINGS if "time_history" in BUILDINGS[name]]
TOLERANCES = {"periods": 0.01, "V": 0.015, "d": 0.02, "curve": 0.02, "twist": 0.05}
PEAKS, PEAK_TOLERANCE = ("peak_roof_x_mm", "peak_roof_y_mm", "peak_twist_rad"), 0.1
STIFF = {"thickness_mm": 5000, **dict.fromkeys(("Ex_MPa", "Ey_MPa", "Gxy_MPa", "Gxz_MPa", "Gyz_MPa"), 1e5)}


def golden_building(name, /, **changes):
    """A fresh copy of a reference building."""
    model = copy.deepcopy(BUILDINGS[name]["input"])
    for one in model["walls"]:
        one["connectors"] = walls.golden("W01")["connectors"]
    return model | changes


def pair(scale):
    """The record of the reference walls along x, and 0.8 times it backwards along y."""
    return np.column_stack([record(scale), 0.8 * record(scale)[::-1]])


def errors(result, name):
    """The largest relative error of a pushover's `as_dict()` under each head of TOLERANCES."""
    expected, periods = BUILDINGS[name]["pushover"], BUILDINGS[name]["periods_s"]
    found = walls.errors(result, expected | {"T1_s": periods[0]})
    twists = ([one["limit_states"][state]["twist_rad"] for state in STATES] for one in (result, expected))
    return {
        "periods": np.abs(np.divide(result["periods_s"], periods) - 1).max(),
        **{key: found[key] for key in ("V", "d", "curve")},
        "twist": np.abs(np.divide(*twists) - 1).max(),
    }


def placed(model, x, y, angle, name=None):
    """A wall with its place in plan."""
    return model | {"plan": {"x_mm": x, "y_mm": y, "angle_deg": angle}} | ({"name": name} if name else {})


def box(storeys, laws=None, size=6000.0, mass=20.0, centre=(0.0, 0.0), slab=None, **changes):
    """Four equal walls in the middles of the sides of a square about the origin."""
    half = size / 2
    sides = {"south": (0, -half, 0), "north": (0, half, 0), "west": (-half, 0, 90), "east": (half, 0, 90)}
    floor = {"mass_t": mass, "x_mm": centre[0], "y_mm": centre[1], "gyration_mm": size / math.sqrt(6)}
    if slab:
        floor["slab"] = {"outline_mm": [[-half, -half], [half, -half], [half, half], [-half, half]], **slab}
    return {
        "walls": [placed(wall(copy.deepcopy(storeys), laws), *at, name) for name, at in sides.items()],
        "floors": [copy.deepcopy(floor) for _ in storeys],
        **changes,
    }


def regular(storeys, count, slab=None, **changes):
    """So many walls of 2.5 m on a grid of 4 m, every other one along x, and each storey alike."""
    side = math.ceil(math.sqrt(count))
    row = storey(1250.0, 2, hold_downs=2, brackets=2)
    spots = [
        (4000.0 * (i % side), 4000.0 * (i // side), 90 * ((i % side + i // side) % 2)) for i in range(count)
    ]
    right, top = (max(spot[k] for spot in spots) + 1500 for k in (0, 1))
    floor = {"mass_t": 3.0 * count, "x_mm": 0.5 * right, "y_mm": 0.45 * top, "gyration_mm": 0.4 * right}
    if slab:
        floor["slab"] = {"outline_mm": [[-1500, -1500], [right, -1500], [right, top], [-1500, top]], **slab}
    laws = walls.golden("W01")["connectors"]
    listed = [placed(wall([row] * storeys) | {"connectors": laws}, *spot) for spot in spots]
    return {"walls": listed, "floors": [floor] * storeys, "pattern": "linear", **changes}


def random_spatial(seed):
    """The walls of a random building, anywhere in plan, with three that hold every floor. It has no slab."""
    rng, model = random.Random(-seed), walls.random_building(seed)
    tall, width, depth = model["walls"][0], rng.uniform(6000, 25000), rng.uniform(6000, 15000)
    listed = [
        placed(tall, 0.5 * width, 0, 0),
        placed(tall, 0, 0.5 * depth, 90),
        placed(tall, width, depth, 90),
    ]
    for one in model["walls"]:
        angle = rng.choice([0, 0, 90, 180, rng.uniform(-180, 180)])
        listed.append(placed(one, rng.uniform(0, width), rng.uniform(0.3, 1) * depth, angle))
    model["floors"] = [
        {
            "mass_t": rng.uniform(2, 8) * len(listed),
            "x_mm": rng.uniform(0.3, 0.7) * width,
            "y_mm": rng.uniform(0.3, 0.7) * depth,
            "gyration_mm": math.hypot(width, depth) / math.sqrt(12),
        }
        for _ in tall["storeys"]
    ]
    if rng.random() < 0.15:
        rigidities = {key: rng.uniform(1e4, 1e6) for key in ("EI_x_kNm2", "EI_y_kNm2", "GJ_kNm2")}
        place = {"x_mm": rng.uniform(0, width), "y_mm": rng.uniform(0, depth)}
        model["cores"] = [{"storeys": rng.randint(1, len(tall["storeys"])), **place, **rigidities}]
    return model | {
        "walls": listed,
        "push_angle_deg": rng.choice([0, 90, 180, 270, rng.uniform(0, 360)]),
        "unloading": rng.choice(["elastic", "elastic", "backbone"]),
        "bracket_interaction": rng.random() < 0.5,
    }
