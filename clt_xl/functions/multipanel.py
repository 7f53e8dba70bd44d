"""Worksheet functions for the response of a multi-panel wall."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Annotated

from clt_xl.functions.registry import Arg, Example, Item, Unit, worksheet_function
from clt_xl.inputs.cells import Grid
from clt_xl.inputs.multipanel import read_wall
from clt_xl.units import MM_PER_M
from clt_xl.walls import elastic
from clt_xl.walls.capacity import require_coupled_design
from clt_xl.walls.curve import hinge, wall_curve
from clt_xl.walls.multipanel import NONE, MultiPanelWall, OutsideMethod
from clt_xl.walls.rocking_models import rocking_strengths

CATEGORY = "Multi-panel walls"
APPLIES, NO_WARNING = "yes", "none"
TOO_STIFF = (
    "The model can be too stiff: it gave 1.1 to 2.4 times the stiffness of Masroor's tested coupled-panel "
    "walls. Allow for that in drift and period."
)

WallRange = Annotated[
    Grid,
    Arg("Labels and values: m, b, h, w, n_f, k_f, r_f, k_hz, r_hz, n_s, k_sz, r_sz, k_sx, r_sx, beta"),
]
ShearSpan = Annotated[float | None, Arg("Moment over shear at the base; the wall's height if blank", "m")]


def example_wall(**values: float | str) -> list[list[object]]:
    """A range for an example."""
    return [[label, value] for label, value in values.items()]


_PLAUSIBLE_SLIPS = (0.05, 100.0)
_TEST_WALL_3 = example_wall(
    m=3, b=1.22, h=2.44, w=1.45, n_f=35, k_f=1, r_f=4.76, du_f=42.95,
    k_hz=8.61, r_hz=81.37, du_hz=20.18, n_s=0, sliding="blocked",
)  # fmt: skip


def unit_warnings(wall: MultiPanelWall) -> list[str]:
    """A warning for each connector whose strength and stiffness look as if they were in other units."""
    low, high = _PLAUSIBLE_SLIPS
    return [
        f"r_{name} / k_{name} is a yield slip of {spring.dy:.3g} mm: are they in kN and kN/mm?"
        for name, spring in wall.springs().items()
        if spring.r and not low <= spring.dy <= high
    ]


def finite(*items: Item) -> list[Item]:
    """The items that have a finite value or a text."""
    return [item for item in items if isinstance(item.value, str) or math.isfinite(item.value)]


def _mode(wall: MultiPanelWall, M: float, response: elastic.WallResponse) -> list[Item]:
    coupled = single = math.nan
    if wall.m > 1 and response.mode != NONE:
        coupled, single = elastic.coupled_flexibility(wall, M), elastic.single_wall_flexibility(wall, M)
    ends = [stage.end for stage in elastic.stages(wall)]
    lifts = ends if wall.m > 1 else []
    return finite(
        Item("mode", response.mode, ""),
        Item("mode_margin", elastic.mode_margin(wall, M, response.mode, coupled, single)),
        Item("panels_lifted", response.lifted),
        Item("M_q", wall.M_q, "kNm"),
        Item("M_first_lift", lifts[0] if lifts else math.inf, "kNm"),
        Item("M_single_wall", lifts[wall.m - 2] if len(lifts) >= wall.m - 1 > 0 else math.inf, "kNm"),
        Item("k_ratio", wall.hz.k / wall.K if wall.m > 1 else math.nan),
        Item("k_ratio_CP", wall.hz.k * coupled),
        Item("k_ratio_SW", wall.hz.k * single),
    )


def _deflections(wall: MultiPanelWall, V: float, M: float, response: elastic.WallResponse) -> list[Item]:
    shape = response.shape
    shear, bending = wall.panel_deflections(V)
    d = shape.rocking + shape.slip
    tangent = wall.sliding(1.0) + response.compliance * (M / V if V else wall.h)
    secant = d / V if V else math.inf if d else tangent
    items = [
        Item("displacement", d, "mm"),
        Item("rocking", shape.rocking, "mm"),
        Item("sliding", shape.slip, "mm"),
        Item("rotation", shape.lift / wall.b / MM_PER_M, "rad"),
    ]
    flexibilities = {"secant_stiffness": secant, "tangent_stiffness": tangent}
    if wall.panel:
        items += [
            Item("shear", shear, "mm"),
            Item("bending", bending, "mm"),
            Item("total", d + shear + bending, "mm"),
        ]
        panels = sum(wall.panel_deflections(1.0))
        flexibilities |= {f"{label}_total": value + panels for label, value in flexibilities.items()}
    return items + [Item(label, 1 / value, "kN/mm") for label, value in flexibilities.items() if value]


def _forces(wall: MultiPanelWall, shape: elastic.Shape) -> list[Item]:
    return [
        Item("joint_force", wall.f.k * max(shape.joints, default=0.0), "kN"),
        Item("holddown_force", wall.hz.k * shape.holddown, "kN"),
        Item("holddown_shear", wall.hx.k * shape.slip, "kN"),
        Item("bracket_force", wall.sz.k * max(shape.brackets[0], default=0.0), "kN"),
        Item("bracket_shear", wall.sx.k * shape.slip if wall.n_s else 0.0, "kN"),
    ]


def _parts(wall: MultiPanelWall, shape: elastic.Shape) -> list[Item]:
    return [
        *(Item(f"joint_force_{j}", wall.f.k * slip, "kN") for j, slip in enumerate(shape.joints, start=1)),
        *(
            Item(f"bracket_force_{j}_{i}", wall.sz.k * uplift, "kN")
            for j, panel in enumerate(shape.brackets, start=1)
            for i, uplift in enumerate(panel, start=1)
        ),
        *(Item(f"reaction_{j}", force, "kN") for j, force in enumerate(elastic.reactions(shape), start=1)),
        *(Item(f"rise_{j}", rise, "mm") for j, rise in enumerate(shape.rises, start=1)),
    ]


# A sheet asks for one item to a cell, and so for the same wall dozens of times.
@lru_cache(maxsize=64)
def _response(wall: MultiPanelWall, V: float, M: float) -> tuple[Item, ...]:
    response = elastic.respond(wall, V, M)
    shape, warnings = response.shape, unit_warnings(wall)
    items = [*_mode(wall, M, response), *_deflections(wall, V, M, response), *_forces(wall, shape)]
    if lacking := wall.lacking("r"):
        warnings.append(f"Without {', '.join(lacking)}, it is not known whether the wall is still elastic.")
    else:
        used = shape.utilisations()
        items += [Item(f"{name}_utilisation", value) for name, value in used.items()]
        items.append(Item("utilisation", max(used.values())))
        if max(used.values()) > 1:
            warnings.append("A connector is past its strength, so the wall is not elastic under this load.")
    notes = [Item("warning", " ".join(warnings) or NO_WARNING, ""), Item("note", TOO_STIFF, "")]
    return (*items, *_parts(wall, shape), *notes)


@worksheet_function(
    category=CATEGORY,
    source="Masroor (2023), sections 3.2 to 3.5, with the corrections listed in walls.md",
    formula=[
        "Panels lift off one by one until every pivot that is left bears on the base",
        "displacement = rocking + sliding",
    ],
    example=Example(
        (
            example_wall(m=3, b=1.22, h=2.44, w=0, n_f=40, k_f=0.95, k_hz=8.61, n_s=1, k_sz=3.72, k_sx=5.71),
            *(100, 244, "displacement"),
        ),
        "11.96",
        "Masroor (2023), Table 7-4, example 3",
    ),
)
def CLT_WALL(
    wall: WallRange,
    V: Annotated[float, Arg("Shear at the base of the wall", "kN")],
    M: Annotated[float, Arg("Overturning moment at the base; V times h for one force at the top", "kNm")],
) -> list[Item]:
    """Elastic response of a multi-panel wall: its mode (NONE, CP, IN or SW), deflection and connector forces.

    [Walls](../methods/walls.md) lists the labels of `wall` and every item.
    `displacement` is rocking plus sliding;
    `total` adds the panels, given t, E_v and G. No strength caps the forces: give the strengths, and read
    `utilisation`. An item that a wall does not have, such as the moment at which a panel lifts where none
    ever does, is left out.
    """
    return list(_response(read_wall(wall), V, M))


@worksheet_function(
    category=CATEGORY,
    source="Masroor (2023), section 3.3 and Table 7-10",
    formula=[
        "Each step ends where the next connector yields or fails: (uplift / limit)^2 + (shear / limit)^2 = 1"
    ],
    example=Example((_TEST_WALL_3, None, "F_max"), "126.0", "Masroor (2023), Table 7-12, wall 3"),
)
def CLT_WALL_CURVE(wall: WallRange, shear_span: ShearSpan = None) -> list[Item]:
    """Elastic-plastic curve of a multi-panel wall, as numbered events with their force and displacement.

    The wall needs every strength and ultimate slip (du_f, du_hz, du_sz, du_sx). Point n is `event_n`, `F_n`
    and `d_n`, which is rocking plus sliding; `total_n` adds the panels. A wall that leaves the method is
    refused with the reason; the wall template then runs the engine.
    """
    read = read_wall(wall)
    curve = wall_curve(read, shear_span)
    first, last = curve.first_yield, curve.points[-1]
    warnings = unit_warnings(read)
    if not curve.fails:
        warnings.append(
            "The curve ends where the last bracket yields; the method gives no ultimate displacement."
        )
    items = [
        Item("mode", curve.mode, ""),
        Item("F_max", last.F, "kN"),
        *([Item("d_u", last.d, "mm")] if curve.fails else []),
        Item("F_y", first.F, "kN"),
        Item("d_y", first.d, "mm"),
        Item("warning", " ".join(warnings) or NO_WARNING, ""),
        Item("note", TOO_STIFF, ""),
        Item("points", len(curve.points)),
    ]
    for n, point in enumerate(curve.points, start=1):
        items += [
            Item(f"event_{n}", point.event, ""),
            Item(f"F_{n}", point.F, "kN"),
            Item(f"d_{n}", point.d, "mm"),
        ]
        items += [Item(f"total_{n}", point.total, "mm")] if read.panel else []
    return items


@worksheet_function(
    category=CATEGORY,
    source="Masroor (2023), sections 3.3 and 4.3",
    example=Example((_TEST_WALL_3, None, "curve"), APPLIES, "Masroor (2023) gives its curve in Table 7-12"),
)
def CLT_WALL_SCOPE(wall: WallRange, shear_span: ShearSpan = None) -> list[Item]:
    """Whether the curve and the capacity design cover a wall: "yes", or "no" with the reason.

    It lets a sheet say why a sound wall has no curve without showing an error. Wrong input is still refused.
    """
    read = read_wall(wall)
    methods: dict[str, Callable[[], object]] = {
        "curve": lambda: wall_curve(read, shear_span),
        "capacity": lambda: require_coupled_design(read),
    }
    items = []
    for label, method in methods.items():
        try:
            method()
            items.append(Item(label, APPLIES, ""))
        except OutsideMethod as reason:
            items.append(Item(label, f"no: {reason}", ""))
    return items


@worksheet_function(
    category=CATEGORY,
    source="Rinaldi (2021), Eqs. 2.8, 4.2 and 4.4; Masroor (2023), Eq. 4-21; Hummel (2017), Eqs. 3.1 and A.5",
    example=Example((_TEST_WALL_3, None, "M_hummel"), "307.5", "3.66 x (81.37 + 1.45 x 3.66 / 2)"),
)
def CLT_WALL_MODELS(wall: WallRange, shear_span: ShearSpan = None) -> list[Item]:
    """Rocking strength of one wall by each published model, with a note on whether the model fits the wall.

    A note that starts "Too high" or "Does not apply" marks a value that must not be used. A model that gives
    no value has a note alone.
    """
    items = []
    for key, (M, note) in rocking_strengths(read_wall(wall), shear_span).items():
        items += [] if M is None else [Item(f"M_{key}", M, "kNm")]
        items.append(Item(f"note_{key}", note, ""))
    return items


@worksheet_function(
    category=CATEGORY,
    source="Masroor (2023), Eq. 3-70 and Table 3-3",
    formula=["xi = 1 + alpha_phi * m * k_ratio / (k_ratio + m - 1)"],
    example=Example((8, 1.5, 0.5), "1.71", "Masroor (2023), Table 3-3"),
)
def CLT_BRACKET_EFFECT(
    m: Annotated[int, Arg("Number of panels")],
    k_ratio: Annotated[float, Arg("Stiffness of the hold-downs over that of one joint")],
    alpha_phi: Annotated[float, Arg("Sum of a panel's squared bracket levers over b^2, times k_sz / k_hz")],
) -> Annotated[float, Unit("-")]:
    """By how much a coupled-panel wall's rotation is overstated if bracket uplift is ignored.

    The thesis accepts ignoring it where alpha_phi is below 0.125, and never for a wall that rocks as one.
    """
    return elastic.bracket_uplift_factor(m, k_ratio, alpha_phi)


@worksheet_function(
    category=CATEGORY,
    source="Masroor (2023), Eqs. 7-5 to 7-8",
    formula=["M_y = r * arm", "theta_u = (d_u - d_y) / arm"],
    example=Example((63.06, 11.04, 35.3, 10, "theta_u"), "2.43", "Masroor (2023), Table 7-2"),
)
def CLT_BRACKET_HINGE(
    r: Annotated[float, Arg("Yield strength in one direction", "kN")],
    d_y: Annotated[float, Arg("Yield slip", "mm")],
    d_u: Annotated[float, Arg("Ultimate slip", "mm")],
    arm: Annotated[float, Arg("Length of the rigid arm", "mm")] = 10.0,
) -> list[Item]:
    """A bracket as a plastic hinge on a rigid arm, for an FE program with circular hinge interaction."""
    M_y, theta_u = hinge(r, d_y, d_u, arm)
    return [Item("M_y", M_y, "kNmm"), Item("theta_u", theta_u, "rad")]
