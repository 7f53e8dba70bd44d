"""The tested walls with the refinements that their theses allow, one by one. None is fitted to a wall."""

from dataclasses import replace

import numpy as np

from clt_xl.building import single_wall
from clt_xl.connections.limit_states import limit_slips
from clt_xl.connections.measured import find_measured
from clt_xl.engine.model import parse_model
from clt_xl.engine.pushover import run_pushover
from clt_xl.walls.multipanel import Spring
from tests.walls.measured import MASROOR

CHANGES = {
    "unloading": "Elastic unloading",
    "interaction": "Uplift and shear interact",
    "places": "Hold-downs and load where Masroor had them",
    "contact": "Contact along the base",
    "shear": "Hold-downs in shear",
    "curves": "Measured curves",
    "beyond": "On past the first ultimate slip (Hummel's walls)",
}
IN_SHEAR = ("hx", "sx")
LOAD_BELOW_TOP = 0.075
INSET = 0.152
"""Of Masroor's hold-downs [m]. In his Table 7-11, 17.19 mm of uplift rock a panel of 2 : 1 by 39.3 mm, so
their lever is 7/8 of its 1.22 m."""


def wall_model(wall, *modelling):
    """That of Push wall before any anchor is held, with laws named as in `wall.springs()`."""
    anchors = single_wall._anchors(wall)
    model = single_wall._model(wall, anchors, *modelling, watch_all=True)
    laws, storey = model["connectors"], model["storeys"][0]
    for anchor, keys in zip(anchors, storey["angle_brackets"], strict=True):
        for key, action in (("tension_law", "z"), ("shear_law", "x")):
            name = ("h" if "hold-down" in anchor.name else "s") + action
            if name in wall.springs():
                laws[name], keys[key] = laws[keys[key]], name
    if wall.m > 1:
        laws["f"], storey["screw_law"] = laws["SC"], "f"
    return model


def _means(key):
    return {value.symbol: value.number for value in find_measured(key).values if value.basis == "mean"}


def _hold_downs(specimen):
    """Their name and their number in one of Masroor's walls."""
    name = "WHT620-22" if specimen.name in ("3", "4", "9", "10") else "WHT620-55"
    return name, round(specimen.wall.hz.r / _means(f"{name} tension monotonic")["F_y_EEEP"])


def _masroor_wall(specimen, changes):
    wall, count = specimen.wall, _hold_downs(specimen)[1]
    if "places" in changes:
        wall = replace(wall, h=wall.h - LOAD_BELOW_TOP, e_h=INSET)
    if "shear" in changes:
        test = _means("WHT620-55 shear monotonic")
        strength = count * test["F_y_EEEP"]
        wall = replace(wall, hx=Spring(strength / test["d_y_EEEP"], strength, test["d_u"]))
    return wall


def _masroor_curves(specimen):
    """The brackets of wall 8, with washers, were not tested in uplift and stay elastic-plastic."""
    hold_down, count = _hold_downs(specimen)
    series = {"f": "HBS6x70-spline shear", "hz": f"{hold_down} tension", "hx": "WHT620-55 shear"}
    series |= {"sx": "TCN200-30 shear"} | ({} if specimen.name == "8" else {"sz": "TCN200-30 tension"})
    for name, key in series.items():
        test, number = _means(f"{key} monotonic"), count if name in ("hz", "hx") else 1
        d, F = ([test[f"{symbol}_{point}"] for point in ("y", "max", "u")] for symbol in "dF")
        curve = {"d_mm": d, "f_kN": [number * force for force in F]}
        yield name, {"trilinear": curve, "limits_mm": limit_slips(d[0], d[-1])._asdict()}


def _hummel_curves(specimen, scale, beyond):
    """A test's strength is the wall's peak, so `beyond` goes on until a spring has no force left."""
    base = "steel" if specimen.base == "rigid" else "CLT"
    for name, spring in specimen.wall.springs().items():
        connector, action = "HTT22" if name[0] == "h" else "AE116", "shear" if name in IN_SHEAR else "tension"
        saws, factor = find_measured(f"{connector}-{base} {action} cyclic").saws, scale ** (name in IN_SHEAR)
        curve = {"F0_kN": factor * saws.F0, "K0_kN_mm": factor * saws.K0, "du_mm": saws.d_peak}
        end = saws.d_peak - saws.F_max / (saws.r2 * saws.K0) if beyond else spring.du
        limits = limit_slips(spring.dy, end)._asdict()
        yield name, {"saws": curve | {"r1": saws.r1, "r2": saws.r2}, "limits_mm": limits}


def errors(specimen, changes):
    """Model over test less 1, in strength and in the secant stiffness at 40 % of it."""
    masroor = specimen in MASROOR
    wall = _masroor_wall(specimen, changes) if masroor else specimen.wall
    base = "rigid" if masroor and "contact" in changes else specimen.base
    scale = wall.span(specimen.span) / wall.h
    model = wall_model(wall, scale, base, specimen.friction)
    model["unloading"] = "elastic" if "unloading" in changes else "backbone"
    model["bracket_interaction"] = "interaction" in changes
    if masroor and "places" in changes and wall.hz.k:
        del model["storeys"][0]["angle_brackets"][1]  # Table 6-1 has hold-downs at the lifting end only.
    if "curves" in changes:
        curves = (
            _masroor_curves(specimen) if masroor else _hummel_curves(specimen, scale, "beyond" in changes)
        )
        model["connectors"] |= {name: law for name, law in curves if name in wall.springs()}
    result = run_pushover(parse_model(model), single_wall._FINENESS)
    V = np.array(result.curve_V_kN) / scale
    rising = slice(V.argmax() + 1)
    K = 0.4 * V.max() / np.interp(0.4 * V.max(), V[rising], result.curve_d_mm[rising])
    return V.max() / specimen.F_max - 1, K / specimen.K - 1


def as_measured(specimen):
    return errors(specimen, CHANGES)
