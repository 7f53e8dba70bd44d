"""The stamp and the input sets of a quick check, and the example that it ships with."""

from clt_xl.inputs.cells import Cell
from clt_xl.inputs.quick import QUICK_INPUTS
from clt_xl.inputs.sketch import PREFIX, USUAL

MARKER = "Quick_format"
FORMAT = 2
SETS = QUICK_INPUTS

LENGTH_CHECKS = {axis: f"Estimate: wall along {axis}" for axis in "xy"}
ASSUMPTIONS = (
    "The building is regular in plan and in elevation, with rigid floors and the same walls in every storey. "
    "They are single panels, within a fifth of the typical length: a longer wall draws more than its share.",
    "The walls share the mass equally, times the torsion factor. Only its own weight holds a wall down, as "
    "the floors may span the other way. The connectors are the same in every storey; higher up, fewer may "
    "do.",
    "The lateral force method takes the period of the height formula, the 2004 spectrum, and the edition's "
    "tabulated factors. Sliding, rocking, brackets in uplift, bearing, drift and second-order effects are "
    "checked as in the building workbook. The length needed goes with the most connectors that you allow.",
    "Not checked: wind, the panels, the floors, the anchors and other protected parts, the ductility of the "
    "connectors, and the foundation. This is an estimate; the building workbook makes the design.",
)

EXAMPLE: dict[str, Cell] = {
    **{"Sketch_ag": 1.05, "Sketch_ground": "B", "Sketch_spectrum_type": 1, "Sketch_storeys": 4},
    **{
        "Sketch_height": 2.75,
        "Sketch_area": 90,
        "Sketch_length_x": 17.5,
        "Sketch_length_y": 12.5,
        "Sketch_wall": 2.5,
    },
    **{PREFIX + key: value for key, value in USUAL.items()},
    **{"Tests_method": "formula", "Tests_min_sd": 0.05},
    **{"Wall_panels": 3, "Wall_b": 1.5, "Wall_w": 18, "Wall_F_Rk_h": 42.6, "Wall_K_anc": 4.64},
    **{"Wall_fasteners": 8, "Wall_F_Rk_c": 3.3, "Wall_K_con": 1.15, "Wall_M_Ed": 150},
    **{"Wall_k_deg": 0.8, "Wall_k_mod": 1.1, "Wall_gamma_M": 1, "Wall_gamma_Rd": 1.6},
    **{"Curve_d_Y": 18, "Curve_d_SD": 32, "Curve_V_d": 50, "Curve_m_star": 5.6, "Curve_T_C": 0.4},
}
EXAMPLE_LISTS: dict[str, tuple[float, ...]] = {
    "Tests_values": (48.1, 50.2, 46.3, 51.0, 47.4, 49.5),
    "Curve_d": (0, 5, 10, 18, 25, 32, 38, 43),
    "Curve_V": (0, 32, 52, 74, 88, 99, 107, 111),
}
