"""Worksheet functions for the linear analysis of a whole building."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Annotated

from clt_xl.building.model import DIRECTIONS
from clt_xl.connections.catalogue import CATALOGUE
from clt_xl.errors import CltError, choose, fold, require_within, suggestion
from clt_xl.functions.registry import Arg, Example, Item, Results, Unit, worksheet_function
from clt_xl.inputs.building import fields
from clt_xl.inputs.building.packing import PREFIX, pack, unpack
from clt_xl.inputs.building.reader import BuildingInputs, read_building
from clt_xl.inputs.cells import Cell, CellError, Grid, as_text, describe, is_blank, trim
from clt_xl.inputs.tables import by_position
from clt_xl.results import format_1
from clt_xl.units import MM_PER_M

if TYPE_CHECKING:
    from clt_xl.building.analysis import Analysis

Model = Annotated[str, Arg("The cell that holds CLT_BUILDING")]
Direction = Annotated[str, Arg("X or Y")]
StoreyNumber = Annotated[int, Arg("The storey, from 1 at the ground")]
_CATEGORY = "Building"

# The examples' hut: 20 t on a square of 10 m, with a wall of 4 m in the middle of each side, in DC1 on rock.
_SETTINGS: dict[str, Cell] = {
    **{
        name: field.options[0] if field.options else 1.0
        for name, field in fields.SETTINGS.items()
        if field.required
    },
    **{"Site_ag": 1.5, "Site_ground": "A", "Site_spectrum_type": 1.0, "Model_E": 6748.0, "Model_G": 530.0},
    **{
        "Analysis_T1_X": 0.2,
        "Analysis_T1_Y": 0.2,
        "Analysis_eccentricity": 0.05,
        "Analysis_combination": 0.3,
    },
}
_SIDES = {"South": ("X", 5, 0), "North": ("X", 5, 10), "West": ("Y", 0, 5), "East": ("Y", 10, 5)}
_TABLES: list[Grid] = [
    [
        [field.header for field in fields.STOREY_FIELDS.values() if field.required],
        [1, 3, 10, 10, 5, 5, 100, 1.962, 0, 0, 0],
    ],
    [
        [field.header for field in fields.WALL_FIELDS.values()][:16],
        *(
            [name, 1, *at, 4, 100, 1, 10, "WHT540", 1, "BMF90", 4, None, None, None]
            for name, at in _SIDES.items()
        ),
    ],
    [
        [field.header for field in fields.CONNECTOR_FIELDS.values()],
        *(
            [asdict(replace(one, source=None))[key] for key in fields.CONNECTOR_FIELDS]
            for one in CATALOGUE[:3]
        ),
    ],
]
_HUT = pack(_SETTINGS, [*_TABLES, [[None]]])


def _require_known(stamp: Cell) -> None:
    if stamp is not None and stamp not in range(1, fields.FORMAT + 1):
        raise CltError(
            f"This release reads building workbooks up to format {fields.FORMAT}, not {describe(stamp)}. "
            "Update clt_xl."
        )


def _model(settings: Grid, tables: Sequence[Grid | None], header_rows: Sequence[float] | None) -> str:
    if len(settings[0]) != 2:
        raise CltError(f"settings must be two columns, name and value, not {len(settings[0])}.")
    cells = {
        choose(
            "A name in settings", as_text("A name in settings", name), (*fields.SETTINGS, fields.MARKER)
        ): value
        for name, value in settings
        if not is_blank(name)
    }
    grids = {name: grid or [[None]] for name, grid in zip(fields.COLUMNS, tables, strict=False)}
    for name, grid in grids.items():
        if isinstance(grid[0][0], CellError):
            raise CltError(f"{name.lower()} is {describe(grid[0][0])}.")
    tops = dict(zip(fields.COLUMNS, header_rows or (), strict=False))

    def locate(name: str, row: int, column: int) -> str:
        if name not in tops:
            return by_position(name, row, column)
        # From format 3 on, the sheets find the cell by these words, and mark it.
        marked = cells.get(fields.MARKER) not in (None, 1, 2)
        return f"{name}, sheet row {tops[name] + row:g}" + f", column {column + 1}" * marked

    _require_known(cells.get(fields.MARKER))
    storeys, walls, connectors, spectrum = (grids.pop(name) for name in fields.TABLES)
    inputs = read_building(cells, storeys, walls, connectors, spectrum, locate, grids)
    if tops:  # The template of format 1 gives these, but not its stamp.
        cells.setdefault(fields.MARKER, 1.0)
    model = pack(cells, inputs.tables, inputs)
    assessment = unpack(model).assessment
    if cells.get(fields.MARKER) == 1:
        format_1.require_shown(assessment)
    return model


def _analysed(model: str) -> "tuple[BuildingInputs, Analysis]":
    packed = unpack(model)
    return packed.inputs, packed.assessment.analysis


@worksheet_function(
    category=_CATEGORY,
    source="",
    example=Example(
        ([list(pair) for pair in _SETTINGS.items()], *_TABLES, None, None, "mass"),
        "20.0",
        "a hut of 10 by 10 m at 1.962 kN/m2, with a wall on each side, in DC1 at ag = 1.5 m/s2 on rock",
    ),
)
def CLT_BUILDING(
    settings: Annotated[Grid, Arg("Two columns: each defined name of the building template, and its value")],
    storeys: Annotated[Grid, Arg("The input columns of the Storeys table, with its header row")],
    walls: Annotated[Grid, Arg("The input columns of the Walls table, with its header row")],
    connectors: Annotated[Grid, Arg("The input columns of the Connectors table, with its header row")],
    spectrum: Annotated[Grid | None, Arg("The Spectrum table with its header row, if it is used")] = None,
    header_rows: Annotated[
        list[float] | None, Arg("The sheet row of each table's header, for messages")
    ] = None,
) -> list[Item]:
    """Reads and analyses a whole building, and gives an error if any input has a fault.

    `CLT_WHY` then lists the faults. `model` is the building packed into one text, for the other functions
    of this chapter. `fingerprint` changes with any input, and so shows stale results. In a workbook of
    format 1, a failed check for which that format has no row gives an error too.
    """
    model = _model(settings, [storeys, walls, connectors, spectrum], header_rows)
    inputs = unpack(model).inputs
    return [
        Item("mass", sum(inputs.building.masses()), "t"),
        Item("fingerprint", inputs.fingerprint),
        Item("model", model),
    ]


@worksheet_function(
    category=_CATEGORY,
    source="",
    example=Example(
        ([list(pair) for pair in _SETTINGS.items()], [5, 5, 5], *_TABLES),
        f"{PREFIX}...",
        "the hut of CLT_BUILDING",
    ),
)
def CLT_BUILDING_MODEL(
    settings: Annotated[Grid, Arg("Two columns: each defined name of the building template, and its value")],
    header_rows: Annotated[list[float], Arg("The sheet row of each table's header, for messages")],
    storeys: Annotated[Grid, Arg("The input columns of the Storeys table, with its header row")],
    walls: Annotated[Grid, Arg("Likewise of Walls")],
    connectors: Annotated[Grid, Arg("Likewise of Connectors")],
    spectrum: Annotated[Grid | None, Arg("Likewise of Spectrum")] = None,
    layout: Annotated[Grid | None, Arg("Likewise of Layout")] = None,
    wall_types: Annotated[Grid | None, Arg("Likewise of Wall_types")] = None,
    cores: Annotated[Grid | None, Arg("Likewise of Cores")] = None,
    data_sheets: Annotated[Grid | None, Arg("Likewise of Data_sheets")] = None,
) -> str:
    """The `model` of CLT_BUILDING, of a building that may also be entered as it is drawn."""
    return _model(
        settings, [storeys, walls, connectors, spectrum, layout, wall_types, cores, data_sheets], header_rows
    )


@worksheet_function(
    category=_CATEGORY,
    source="EN 1998-1:2004, 4.2.3",
    example=Example((_HUT, "plateau"), "3.75", "the hut of CLT_BUILDING: 2.5 x 1.5"),
)
def CLT_BUILDING_FACTS(model: Model) -> list[Item]:
    """The behaviour factor used, the regularity of a building, and the figures of its spectrum.

    `q` is after the cut for a building that is not regular in elevation. `regular_plan` is 0 also where one
    direction alone is analysed, so that it cannot be told.
    """
    from clt_xl.building.cautions import STORED_FORCES, STORED_PLANE, cautions

    inputs, analysis = _analysed(model)
    spectrum = inputs.building.spectrum
    warned = [*cautions(inputs.building, analysis), *[format_1.CAUTION] * (unpack(model).stamp == 1)]
    if unpack(model).stamp in (1, 2):
        warned += [STORED_PLANE] * bool(analysis.plan_fault and inputs.building.twists)
        warned += [STORED_FORCES] * inputs.building.design.rules.dissipative
    in_plan = analysis.plan_fault or ("" if analysis.plan else "one direction alone is analysed")
    return [
        Item("q", analysis.q),
        Item("regular_elevation", float(not analysis.elevation_fault)),
        Item("elevation_reason", analysis.elevation_fault or "none"),
        Item("regular_plan", float(not in_plan)),
        Item("plan_reason", in_plan or "none"),
        Item("cautions", " ".join(warned) or "none"),
        Item("spectrum", spectrum.name),
        Item("caveat", spectrum.design_caveat or "none"),
        Item("plateau", spectrum.plateau, "m/s2"),
        Item("pga", spectrum.pga, "m/s2"),
        Item("T_C", spectrum.T_C, "s"),
        Item("T_end", spectrum.longest_period, "s"),
        Item("T_max", inputs.building.design.code.period_limit(spectrum), "s"),
        Item("modes", float(len(analysis.modes.periods))),
        Item("fingerprint", inputs.fingerprint),
        Item("warning", f"WARNING: {' '.join(warned)}" if warned else "none"),
    ]


@worksheet_function(
    category=_CATEGORY, source="", example=Example((_HUT, 0.2, 1.5), "2.50", "the hut: 2.5 x 1.5 / 1.5")
)
def CLT_SITE_SPECTRUM(
    model: Model,
    T: Annotated[float, Arg("Period", "s")],
    q: Annotated[float | None, Arg("Behaviour factor; if blank, the elastic spectrum is given")] = None,
) -> Annotated[float, Unit("m/s2")]:
    """An ordinate of a building's spectrum, whichever kind it has."""
    spectrum = unpack(model).inputs.building.spectrum
    return spectrum.elastic(T) if q is None else spectrum.design(T, q)


@worksheet_function(
    category=_CATEGORY,
    source="EN 1998-1:2004, 4.3.3.2, 4.3.3.3 and 4.4.2.2",
    example=Example((_HUT, "X", "F_b"), "50.0", "the hut: 2.5 m/s2 x 20 t"),
)
def CLT_RESPONSE(model: Model, direction: Direction) -> list[Item]:
    """Periods and base shear of a building in one direction.

    `F_b` is that of the lateral force method at `T1`, and `V_base` that of the method chosen. `T_eigenvalue`
    belongs to the mode with the most mass in this direction. `T_formula` is left out above 40 m.
    """
    responses = _analysed(model)[1].responses
    response = responses[choose("direction", direction, responses)]
    return [
        *(Item(f"T_{name}", period, "s") for name, period in response.periods.items()),
        Item("T1", response.T1, "s"),
        Item("F_b", response.F_b, "kN"),
        Item("V_base", float(response.shears[0]), "kN"),
        Item("amplification", response.amplification),
    ]


@worksheet_function(
    category=_CATEGORY,
    source="EN 1998-1:2004, Eqs. 4.23 and 4.28",
    example=Example((_HUT, "Y", 1, "V"), "50.0", "the hut has one storey, which takes the base shear"),
)
def CLT_STOREY_RESPONSE(model: Model, direction: Direction, storey: StoreyNumber) -> list[Item]:
    """Shear, design drift and second-order sensitivity of one storey.

    `drift` is q times the elastic drift at the edge of the floor that drifts most, over the storey height.
    `theta` uses the drift at the centre of mass.
    """
    responses = _analysed(model)[1].responses
    response = responses[choose("direction", direction, responses)]
    require_within(1, len(response.shears), storey=storey)
    V, drift, theta = (
        float(values[storey - 1]) for values in (response.shears, response.drifts, response.theta)
    )
    return [Item("V", V, "kN"), Item("drift", drift), Item("theta", theta)]


@worksheet_function(
    category=_CATEGORY,
    source="EN 1998-1:2004, Eqs. 4.1a and 4.1b",
    example=Example((_HUT, 1, "r_x"), "7.071", "the hut: the root of 4 k x 5^2 / 2 k"),
)
def CLT_STOREY_PLAN(model: Model, storey: StoreyNumber) -> list[Item]:
    """Centre of stiffness, eccentricities, torsional radii and radius of gyration of one storey."""
    plan = _analysed(model)[1].plan
    if not plan:
        raise CltError("The plan needs both directions to be analysed.")
    require_within(1, len(plan), storey=storey)
    values = asdict(plan[storey - 1]).items()
    return [
        Item(label, value, "-" if label in ("slenderness", "recesses") else "m") for label, value in values
    ]


@worksheet_function(
    category=_CATEGORY,
    source="EN 1998-1:2004, 4.3.3.3",
    example=Example((_HUT, 3, "mass_X"), "0.000", "the hut's shortest mode is a pure turn"),
)
def CLT_MODE(
    model: Model, mode: Annotated[int, Arg("The mode, from 1 for the longest period")]
) -> list[Item]:
    """Period of one mode of a building, and its effective mass in each direction as a share of the whole."""
    inputs, analysis = _analysed(model)
    require_within(1, len(analysis.modes.periods), mode=mode)
    shares = dict(zip(inputs.building.directions, analysis.modes.mass_shares[mode - 1].tolist(), strict=True))
    masses = (Item(f"mass_{axis}", shares.get(axis, 0.0)) for axis in DIRECTIONS)
    return [Item("T", float(analysis.modes.periods[mode - 1]), "s"), *masses]


@worksheet_function(
    category=_CATEGORY,
    source="EN 1998-1:2004, 4.3.2 and 4.3.3.5.1",
    example=Example(
        (_HUT, "North", 1, "V_Ed"),
        "26.625",
        "the hut: 50 / 2, and 1.3 x 50 x 0.5 / (4 x 5) from accidental torsion",
    ),
)
def CLT_WALL_DEMAND(
    model: Model, wall: Annotated[str, Arg("The wall's name")], storey: StoreyNumber
) -> list[Item]:
    """Design shear and overturning moment of one wall in one storey, from the building's linear analysis.

    `V_direct` is its share of the storey shear. `V_Ed` and `M_Ed` add torsion, the other direction and
    second-order effects. `k` is its secant stiffness, standing alone. `N` is the gravity force at its base.
    """
    inputs, analysis = _analysed(model)
    demand = analysis.walls.get((fold(wall), storey))
    if demand is None:
        near = suggestion(wall, (one.name for one in inputs.building.walls if fold(one.name) != fold(wall)))
        raise CltError(f"Storey {storey} has no wall '{wall}' in a direction that is analysed.{near}")
    return [
        Item("V_Ed", demand.V_Ed, "kN"),
        Item("M_Ed", demand.M_Ed, "kNm"),
        Item("N", demand.N, "kN"),
        Item("V_direct", demand.V_direct, "kN"),
        Item("k", demand.k / MM_PER_M, "kN/mm"),
    ]


@worksheet_function(
    category=_CATEGORY,
    source="",
    example=Example(
        (_HUT, 2, "x_end"), "7.0", "the hut's second wall is 4 m long, with its centre at x = 5 m"
    ),
)
def CLT_PLAN_WALL(
    model: Model, number: Annotated[int, Arg("Place among the walls of the ground storey, from 1")]
) -> list[Item]:
    """Name and ends of a wall of the ground storey, for drawing the plan."""
    walls = [wall for wall in unpack(model).inputs.building.walls if wall.storey == 1]
    require_within(1, len(walls), number=number)
    wall = walls[number - 1]
    ends = [
        Item(f"{axis.lower()}_{end}", wall.ends(axis)[n], "m")
        for n, end in enumerate(("start", "end"))
        for axis in DIRECTIONS
    ]
    return [Item("name", wall.name), *ends]


@worksheet_function(
    category=_CATEGORY,
    source="",
    example=Example((_HUT, "Figures", "Total_mass"), "20.0", "the hut of CLT_BUILDING"),
)
def CLT_BUILDING_TABLE(
    model: Model,
    table: Annotated[
        str, Arg("Walls, Storeys, Checks, Figures, Modes, Spectrum, Plan, Schedule, Foundation or Working")
    ],
    heads: Annotated[
        Grid, Arg("One row or column: the heads of the columns wanted, or the names of figures")
    ],
    rows: Annotated[
        int | None, Arg("How many rows to give, filled up with blanks; if blank, all there are")
    ] = None,
    first: Annotated[int, Arg("The first row wanted, from 1")] = 1,
    of: Annotated[
        str, Arg("For Plan, the storey; for Working, a wall's name, a semicolon and its storey")
    ] = "",
) -> Results:
    """A block of a building's results, from which a sheet picks with INDEX or VLOOKUP.

    The rows of Walls and Storeys are those of the input tables. Figures gives a column, with a value for each
    defined name. The building workbook gets all its results in a dozen such calls.
    """
    from clt_xl.results.tables import block

    require_within(1, fields.MOST_WALL_ROWS, first=first, rows=1 if rows is None else rows)
    wanted = [as_text("A head", cell) for row in trim(heads) for cell in row]
    return block(unpack(model), table, wanted, first, rows, of)


@worksheet_function(
    category=_CATEGORY,
    source="",
    example=Example(
        (_HUT, "Total_height"), "Height: H = sum(h_i) = sum({3}) = 3 m", "the hut of CLT_BUILDING"
    ),
)
def CLT_BUILDING_STEPS(
    model: Model,
    result: Annotated[str, Arg("A check, a defined name, or the head of a column of Walls or Storeys")],
    storey: Annotated[int | None, Arg("The storey, for a column")] = None,
    wall: Annotated[str | None, Arg("The wall's name, for a column of Walls")] = None,
) -> Results:
    """The working of one of a building's results, a step to a row, as Explain shows it."""
    from clt_xl.results.explain import steps_of

    return [[line.replace("\n    ", ": ")] for line in steps_of(unpack(model), result, storey, wall)]
