"""The reference buildings of Hummel (2017), section 5.3, as model files. Every value is his, or is marked."""

import math

from clt_xl.connections.measured.hummel import ENTRIES

PLAN_X, PLAN_Y, LENGTH, HEIGHT, MESH = 12500, 7500, 2500, 2750, 250
INTERACTION = 0.85
"""Eq. 5.8. It stands for the interaction of shear and tension, so the engine's own is left off."""

FAR_MM = 100.0

CONNECTORS = {
    (2, "X"): ([1, 0], [1, 1], [9, 3]),
    (2, "Y"): ([1, 1], [2, 1], [11, 7]),
    (4, "X"): ([1, 1, 1, 0], [2, 2, 1, 1], [12, 10, 7, 3]),
    (4, "Y"): ([1, 2, 2, 0], [3, 2, 1, 1], [14, 13, 10, 3]),
    (8, "X"): ([1, 1, 1, 1, 1, 1, 1, 0], [4, 4, 3, 2, 2, 1, 1, 1], [17, 15, 13, 10, 10, 7, 7, 3]),
    (8, "Y"): ([2, 2, 2, 2, 2, 1, 1, 0], [7, 6, 5, 3, 2, 2, 1, 1], [27, 24, 21, 16, 13, 9, 7, 3]),
}
"""Brackets, hold-downs per end and slab screws of one wall, from the ground: Tables A.11 to A.16."""

# Inferred, as the plan is a figure. The walls stand on the edge, with openings as long as themselves. The
# widths that load them (Table A.8) put the beam on the long axis, ending 2.5 m from the short sides.
CENTRES = {
    "X": [(x, y) for y in (0, PLAN_Y) for x in (1250, 6250, 11250)],
    "Y": [(x, y) for x in (0, PLAN_X) for y in (1250, 6250)],
}
CORNERS = [("X1", "Y1"), ("X3", "Y3"), ("X4", "Y2"), ("X6", "Y4")]
BEAM = [2500, PLAN_Y / 2, PLAN_X - 2500, PLAN_Y / 2]

# Each is of a floor and of the roof: Tables 5.14 and 5.12 with Eq. 5.18, and Table A.8.
MASSES, AREA_LOADS, LINE_LOADS = (42.6, 14.9), (3.0 + 0.3 * 1.5, 1.0), {"X": (6.5, 1.9), "Y": (4.3, 1.3)}
WALL_WEIGHT = 1.5 * HEIGHT / 1000
SLAB = {"thickness_mm": 138, "Ex_MPa": 1540, "Ey_MPa": 9460, "Gxy_MPa": 70, "Gxz_MPa": 150, "Gyz_MPa": 70}
"""Table 5.15."""

ON_BASE, ON_CLT, WITHDRAWAL = 1000, 70, 8.48
"""Stiffnesses [kN/mm] of 300 mm of contact (Table 5.5), and of a slab screw along its axis (Table 5.7)."""


def _law(saws, level):
    """One of his springs, with Eq. 5.8 on K0, F0 and F1. Its one limit is where no force is left."""
    keys = "F0_kN", "K0_kN_mm", "FI_kN", "du_mm", "r1", "r2", "r3", "r4", "alpha", "beta"
    scaled = INTERACTION * saws.F0, INTERACTION * saws.K0, INTERACTION * saws.F1
    values = *scaled, saws.d_peak, saws.r1, 0.0 if level else saws.r2, saws.r3, saws.r4, saws.alpha, saws.beta
    limit = FAR_MM if level else saws.d_peak - saws.F_max / (saws.r2 * saws.K0)
    return {
        "saws": dict(zip(keys, values, strict=True)),
        "limits_mm": dict.fromkeys(("Y", "SD", "NC"), limit),
        "k_cyclic_kN_mm": INTERACTION * saws.K0,
    }


def _contact(K_b):
    return {"k_normal_kN_mm": K_b, "k_shear_kN_mm": 0, "per_length_mm": 300}


def _wall(storeys, axis, bending, level):
    """Under a rigid floor it carries its strip of the slab, and both contacts are in series below it."""
    rows = []
    for i, (brackets, hold_downs, screws) in enumerate(zip(*CONNECTORS[storeys, axis], strict=True)):
        base = "CLT" if i else "steel"
        hold_down = {"count": hold_downs, "law": f"HTT22-{base} tension", "shear_law": f"HTT22-{base} shear"}
        bracket = {"count": 1, "tension_law": f"AE116-{base} tension", "shear_law": f"AE116-{base} shear"}
        row = {
            "height_mm": HEIGHT,
            "n_panels": 1,
            "panel_length_mm": LENGTH,
            "thickness_mm": 105,
            "Ev_MPa": 6600,
            "G_MPa": 6600 / 2.6,
            "line_load_kN_m": WALL_WEIGHT + (0 if bending else LINE_LOADS[axis][i == storeys - 1]),
            "friction": 0,
            "hold_downs": [hold_down | {"x_mm": x} for x in (0, LENGTH)],
            "angle_brackets": [
                bracket | {"x_mm": LENGTH * (n + 1) / (brackets + 1)} for n in range(brackets)
            ],
            "slab_screws": screws,
            "slab_screw_law": "screw10x260-along shear",
            "contacts_x_mm": [list(range(0, LENGTH + 1, MESH))],
            "contact": _contact((ON_CLT if bending else ON_CLT / 2) if i else ON_BASE),
        }
        rows.append(row | ({"withdrawal_kN_mm": WITHDRAWAL} if bending else {}))
    laws = {f"{entry.name} {entry.action}": _law(entry.saws, level) for entry in ENTRIES}
    return {"contact": _contact(ON_BASE), "connectors": laws, "storeys": rows}


def _floor(roof, bending, mesh):
    """His masses are points. Ours need a radius of gyration, which a symmetric plan does not feel."""
    gyration = math.hypot(PLAN_X, PLAN_Y) / math.sqrt(12)
    floor = {"mass_t": MASSES[roof], "x_mm": PLAN_X / 2, "y_mm": PLAN_Y / 2, "gyration_mm": gyration}
    outline = [[0, 0], [PLAN_X, 0], [PLAN_X, PLAN_Y], [0, PLAN_Y]]
    slab = {"outline_mm": outline, "load_kN_m2": AREA_LOADS[roof], "supports_mm": [BEAM], "mesh_mm": mesh}
    return floor | ({"slab": SLAB | slab} if bending else {})


def building(
    storeys, direction="X", pattern="uniform", *, joined=False, bending=True, level=False, mesh=MESH
):
    """The keys of a model file, for a pushover along `direction` or a time history with SAWS springs.

    Args:
        joined: His box type (BT), with a screw every 250 mm up each corner. Otherwise corners are free (SWT).
        bending: False gives rigid floors, which do not restrain the walls' rocking.
        level: The springs keep their peak force. His do not.
    """
    walls = [
        {"name": f"{axis}{n}", "plan": {"x_mm": x, "y_mm": y, "angle_deg": 90 * (axis == "Y")}}
        | _wall(storeys, axis, bending, level)
        for axis, centres in CENTRES.items()
        for n, (x, y) in enumerate(centres, start=1)
    ]
    corners = [
        {"walls": list(pair), "screws": HEIGHT // 250, "law": "screw10x180-along shear"} for pair in CORNERS
    ]
    return {
        "format_version": 2,
        "pattern": "mass" if pattern == "uniform" else pattern,
        "push_angle_deg": 90 * (direction == "Y"),
        "unloading": "elastic",
        "floors": [_floor(i == storeys - 1, bending, mesh) for i in range(storeys)],
        "walls": walls,
    } | ({"corners": corners} if joined else {})
