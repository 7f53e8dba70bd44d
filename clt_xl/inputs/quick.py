"""The inputs of the parts of a quick check. The ranges are wide; they catch slips of unit."""

from dataclasses import replace

from clt_xl.assessment.curve_reading import require_millimetres
from clt_xl.assessment.q_factor import q_components
from clt_xl.connections.characteristic import METHODS
from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.inputs.fields import IN_KN, IN_KN_PER_M, IN_KN_PER_MM, IN_KNM, IN_M, IN_MM, Field
from clt_xl.inputs.sets import Entries, InputSet, apart
from clt_xl.inputs.sketch import SKETCH_INPUTS
from clt_xl.inputs.specimens import FORCES_APART, LEAST_DEVIATION

_LEAST_REACH = 2.0
"""A capacity curve that ends before this displacement [mm] was given in metres."""

_ACCELERATIONS = (0.1, 300.0)
"""The range of peak shear over equivalent mass that is taken as meant [m/s2]."""


def _force(label: str, high: float, required: bool = True) -> Field:
    return Field(label, unit="kN", required=required, positive=True, high=high, hint=IN_KN)


def _stiffness(label: str, high: float) -> Field:
    return Field(label, unit="kN/mm", required=False, positive=True, high=high, hint=IN_KN_PER_MM)


def _factor(key: str) -> Field:
    return replace(SETTINGS[f"Code_{key}"], required=True, help="")


def _without_gaps(entries: Entries, name: str, length: int) -> None:
    for place in range(length):
        if entries.blank(name, place):
            label = entries.inputs.lists[name].label
            entries.refuse(name, f"{label} is blank, but the list goes on. Leave no gap.", place)


def _test_rules(entries: Entries) -> None:
    listed, one = entries.lists["Tests_values"], entries.inputs.lists["Tests_values"]
    _without_gaps(entries, "Tests_values", len(listed))
    if len(listed) < 3:
        entries.refuse("Tests_values", "A characteristic value needs three or more tests.", len(listed))
    values = {place: value for place, value in enumerate(listed) if value}
    for place, cause in apart(values, one, FORCES_APART):
        entries.refuse("Tests_values", cause, place)
    F_Rk = entries.values.get("Tests_F_Rk")
    if F_Rk and entries.sound("Tests_values") and not min(listed) / 20 <= F_Rk <= 5 * max(listed):
        entries.refuse("Tests_F_Rk", f"F_Rk is {F_Rk:g} kN, far from the tests. Both are in kN.")


TEST_INPUTS = InputSet(
    "Quick_tests",
    {
        "Tests_F_Rk": _force("F_Rk in design, if not F_05", 5000, required=False),
        "Tests_method": Field("Method for k_s", "text", options=METHODS),
        "Tests_min_sd": replace(LEAST_DEVIATION, label="Least deviation of ln F"),
    },
    _test_rules,
    lists={"Tests_values": _force("F", 5000)},
)


def _wall_rules(entries: Entries) -> None:
    if entries.values.get("Wall_panels", 1) > 1:
        entries.need("for several panels", "Wall_K_anc", "Wall_F_Rk_c", "Wall_K_con")
        if entries.values.get("Wall_fasteners") == 0:
            entries.refuse("Wall_fasteners", "A wall of several panels needs fasteners in its joints.")


WALL_INPUTS = InputSet(
    "Quick_wall",
    {
        "Wall_panels": Field("Panels", "whole", low=1, high=40),
        "Wall_b": Field("Length of a panel", unit="m", low=0.1, high=30, hint=IN_M),
        "Wall_w": Field("Gravity line load", unit="kN/m", high=1000, hint=IN_KN_PER_M),
        "Wall_F_Rk_h": _force("F_Rk, hold-downs at an end", 5000),
        "Wall_K_anc": _stiffness("Stiffness of the hold-downs", 1000),
        "Wall_fasteners": Field("Fasteners in a joint", "whole", high=2000),
        "Wall_F_Rk_c": _force("F_Rk, one fastener", 300, required=False),
        "Wall_K_con": _stiffness("Stiffness of one fastener", 100),
        **{f"Wall_{key}": _factor(key) for key in ("k_deg", "k_mod", "gamma_M", "gamma_Rd")},
        "Wall_M_Ed": Field("Overturning moment M_Ed", unit="kNm", high=100000, hint=IN_KNM),
    },
    _wall_rules,
)


def _curve_rules(entries: Entries) -> None:
    d, V, values = entries.lists["Curve_d"], entries.lists["Curve_V"], entries.values
    for name in entries.lists:
        _without_gaps(entries, name, max(len(d), len(V)))
    if entries.sound("Curve_d") and d and max(d) < _LEAST_REACH:
        entries.refuse("Curve_d", f"The curve ends at {max(d):g} mm. {IN_MM}", d.index(max(d)))
    if entries.sound("Curve_d") and d and values.get("Curve_d_SD", 0) > max(d):
        entries.refuse("Curve_d_SD", f"The displacement at SD lies beyond the curve's end, {max(d):g} mm.")
    if entries.sound("Curve_V") and (peak := max(V, default=0)):
        V_d, mass = values.get("Curve_V_d"), values.get("Curve_m_star")
        against = f"but the curve's peak is {peak:g} kN"
        if V_d and not peak / 100 <= V_d <= 10 * peak:
            entries.refuse(
                "Curve_V_d", f"The design base shear is {V_d:g} kN, {against}. Both are in kN, not N."
            )
        if mass and not _ACCELERATIONS[0] <= peak / mass <= _ACCELERATIONS[1]:
            entries.refuse(
                "Curve_m_star", f"The mass is {mass:g} t, {against}. They are in t and kN, not kg or N."
            )
    if entries.sound(*entries.lists, *entries.inputs.cells):
        with entries.blaming("Curve_d", {"d_Y": "Curve_d_Y", "d_SD": "Curve_d_SD"}):
            require_millimetres(d)
            q_components(d, V, *(values[name] for name in entries.inputs.cells))


CURVE_INPUTS = InputSet(
    "Quick_curve",
    {
        "Curve_d_Y": Field("Displacement at first yield", unit="mm", low=0.5, high=5000, hint=IN_MM),
        "Curve_d_SD": Field("Displacement at SD", unit="mm", low=1, high=5000, hint=IN_MM),
        "Curve_V_d": _force("Design base shear", 100000),
        "Curve_m_star": Field(
            "Equivalent mass m*", unit="t", positive=True, high=50000, hint="It is in t, not kg."
        ),
        "Curve_T_C": Field("Corner period T_C", unit="s", low=0.05, high=4, hint="It is in seconds."),
    },
    _curve_rules,
    lists={
        "Curve_d": Field("d", unit="mm", high=5000, hint="It is in mm."),
        "Curve_V": Field("V", unit="kN", high=100000, hint=IN_KN),
    },
)

QUICK_INPUTS = (SKETCH_INPUTS, TEST_INPUTS, WALL_INPUTS, CURVE_INPUTS)
