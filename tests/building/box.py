"""A building simple enough to work by hand: a 12 by 10 m floor with one wall on each edge. Units kN, m.

The earthquake is too weak to lift a wall, so each is a shear spring: its brackets in series with its panel.
"""

from dataclasses import replace

from clt_xl.building.analysis import analyse
from clt_xl.building.cautions import WHOLE_LENGTH, cautions
from clt_xl.building.checks import assess
from tests.buildings import Inputs, storey, wall

H, AREA, Q = 3, 120, 2
S_D = 0.2 * 1.2 * 2.5 / Q
"""The plateau of the design spectrum on ground B [m/s2]."""

_SETTINGS = {
    "Site_ag": 0.2,
    "Site_ground": "B",
    "Code_q": Q,
    "Code_nu": 0.5,
    "Code_drift_limit": 0.75,
    "Analysis_T1_X": 0.3,
    "Analysis_T1_Y": 0.3,
    "Analysis_regularity": "regular",
    "Analysis_eccentricity": 0.05,
    "Analysis_combination": 0,
    "Model_E": 6748,
    "Model_G": 530,
}
_EDGES = {"south": ("X", 6, 0), "north": ("X", 6, 10), "west": ("Y", 0, 5), "east": ("Y", 12, 5)}


def box(settings=None, brackets=None, storeys=1, **floor):
    """`brackets` gives their number by wall, where it is not 1. `floor` changes every storey."""
    numbers = range(1, storeys + 1)
    walls = [
        wall(name, n, *place, line_load=20, brackets=(brackets or {}).get(name, 1))
        for name, place in _EDGES.items()
        for n in numbers
    ]
    return Inputs(_SETTINGS | (settings or {}), [storey(n, **floor) for n in numbers], walls)


def stiffness(brackets=1):
    """Of one wall, 4 m by 120 mm [kN/m]. A BMF90 yields in shear at 23.95 kN and 12.83 mm."""
    shear, bending = H / (530e3 * 0.12 * 4), H**3 / (3 * 6748e3 * 0.12 * 4**3 / 12)
    return 1 / (0.01283 / (23.95 * brackets) + shear + bending)


def base_shear(G_k=3):
    """Of one storey under this floor load [kN/m2]."""
    return S_D * AREA * G_k / 9.81


def drift_utilisation(shift):
    """Of a storey with this elastic shift: nu q d_e over 0.75 % of the height."""
    return 0.5 * Q * shift / (0.0075 * H)


def utilisations(inputs):
    return {check.name: check.utilisation for check in assess(inputs.building()).checks}


def checked(inputs):
    """The checks by key."""
    return {check.key: check for check in assess(inputs.building()).checks}


def said(inputs):
    """The cautions, but for that on the whole length, which the hand tests choose."""
    building = inputs.building()
    return [words for words in cautions(building, analyse(building)) if words != WHOLE_LENGTH]


def with_walls(inputs, **changes):
    """The same inputs, with every wall changed."""
    return replace(inputs, walls=[each | changes for each in inputs.walls])


def with_connector(inputs, name, action, **changes):
    """The same inputs with one connector changed, and on its trilinear curve, which follows the change."""
    changes |= {"backbone": "trilinear"}
    rows = [c | changes if (c["name"], c["action"]) == (name, action) else c for c in inputs.connectors]
    return replace(inputs, connectors=rows)


def three_sided(**settings):
    """Three storeys of 12 by 8 m, with no wall along their east side."""
    plan = dict(size_y=8, y=4, area=96, wall_weight=0.6)
    stacks = {("Y1", "Y", 0, 4, 8): [(3, 12), (2, 10), (1, 6)]}
    stacks |= {(f"X{y}", "X", 2, y, 4): [(5, 9), (3, 7), (1, 4)] for y in (0, 8)}
    walls = [
        wall(name, n, axis, x, y, length=L, line_load=load, hold_downs=ends, brackets=brackets)
        for (name, axis, x, y, L), counts in stacks.items()
        for n, load, (ends, brackets) in zip((1, 2, 3), (3, 3, 1.5), counts, strict=True)
    ]
    storeys = [storey(n, G_k=G_k, **plan) for n, G_k in enumerate((3, 3, 1.5), start=1)]
    return Inputs({"Site_ag": 1.3} | settings, storeys, walls)
