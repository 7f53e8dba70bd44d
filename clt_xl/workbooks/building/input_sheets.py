"""The sheets of the storeys, the walls and the connectors."""

from dataclasses import asdict

from xlsxwriter.utility import xl_rowcol_to_cell

from clt_xl.connections.catalogue import CATALOGUE
from clt_xl.inputs.building.anchor_fields import DATA_SHEETS
from clt_xl.inputs.building.fields import CONNECTOR_FIELDS, WALL_FIELDS
from clt_xl.results.wall_columns import NEEDS, NEEDS_NOTE
from clt_xl.workbooks import look
from clt_xl.workbooks.building import example, faults
from clt_xl.workbooks.building.tables import column_of, widths_of
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template

ADD_ROWS = (
    "In Excel, type under the last row and the table grows. In LibreOffice, insert rows inside the table and "
    "copy whole rows into them."
)


def storeys_sheet(template: Template) -> str:
    """Storeys, masses and floor forces. Returns `faults.row_outside`."""
    second, printed = column_of("Storeys", "Where"), column_of("Storeys", "Counted")
    sheet = Sheet(template, "Storeys", widths_of("Storeys"), landscape=True)
    sheet.title_block("Storeys, masses and floor forces", 0, second - 1, VERDICT)
    sheet.title_block("Storeys: shears, drifts and plan", second, printed - 1, VERDICT)
    sheet.put(
        sheet.row,
        second,
        "V: storey shear. Omega: overstrength ratio; with protected brackets, that of rocking alone. Drift: "
        "nu q d_e / h at the floor's worse edge; in NTC, that at SLD or SLO. theta: second-order "
        "sensitivity. x_s, y_s: centre of stiffness. e: its distance from the centre of the masses above. "
        "r: torsional radii. l_s: the floor's radius of gyration. v floor, Chord: demands on a floor. "
        "Floor: its utilisation.",
        look.NOTE,
        to=printed - 1,
    )
    sheet.note(
        "One row for each storey, from the ground up, with the floor or roof on top of it. A floor's mass "
        "takes half of the listed walls under and over it. F is the floor force of the lateral force method; "
        f"a modal analysis uses it only for accidental torsion. {ADD_ROWS}",
        second - 1,
    )
    first = sheet.table("Storeys", example.STOREYS)
    sheet.print_columns(printed, breaks=[second])
    return faults.row_outside(sheet, "Storeys", "Height", first)


def colour_needs(sheet: Sheet, row: int, column: int, rows: int, has: str) -> None:
    """Red where a wall needs more than the cell `has` holds, or no number will do."""
    sheet.colour(row, column, rows, 1, f'IF(ISNUMBER({{}}),{{}}>N({has}),{{}}<>"")', look.FAILED)


def walls_sheet(template: Template) -> str:
    """Walls: inputs and utilisations on one printed page, actions and strengths on the next."""
    second, third, printed = (column_of("Walls", label) for label in ("Where", "Pier", "Counted"))
    sheet = Sheet(template, "Walls", widths_of("Walls"), landscape=True, frozen=2)
    sheet.title_block("What each has, what it needs, and its utilisations", 0, second - 1, VERDICT)
    sheet.title_block("Walls: actions and strengths", second, third - 1, VERDICT)
    sheet.title_block("Walls: forces and connectors", third, printed - 1, VERDICT)
    ends = "T: tension in the hold-downs at one end. C: compression at the toe."
    sheet.put(sheet.row, third, ends, look.NOTE, to=printed - 1)
    sheet.put(
        sheet.row,
        second,
        "k: secant stiffness. V direct: share of the storey shear. V_Ed, M_Ed: with torsion and the other "
        "direction. M_Ed, N: with the storeys above. F_Rd h: hold-downs at one end. F_Rd c: one screw. V "
        "protected: demand on panels and floor joints, gamma_Rd / k_deg x Omega x V_Ed. V joint: demand on a "
        "protected vertical joint. F_min h: least F_Rd h for coupled panels. b/h: panel length over height. "
        "mu: ductility. The coloured ones are utilisations.",
        look.NOTE,
        to=third - 1,
    )
    sheet.note(
        "One row for each wall in each storey. The line load comes from the floor on top of that storey "
        "alone; the wall's weight and the storeys above are added for you. T_Ed is the tension in the "
        f"hold-downs at one end. {NEEDS_NOTE} Other is the highest of the remaining utilisations, which "
        f"stand further right. {ADD_ROWS}",
        second - 1,
    )
    first = sheet.table("Walls", example.WALLS)
    for count, label in NEEDS.items():
        has = xl_rowcol_to_cell(first, column_of("Walls", f"{WALL_FIELDS[count].label} read"), col_abs=True)
        colour_needs(sheet, first, column_of("Walls", label), len(example.WALLS), has)
    sheet.freeze(first)
    sheet.print_columns(printed, breaks=[second, third])
    return faults.row_outside(sheet, "Walls", "Storey", first)


def connectors_sheet(template: Template) -> str:
    """Makers' products, and the catalogue, to which users add rows. Returns `faults.row_outside`."""
    widths, sections = widths_of(DATA_SHEETS, "Connectors"), ("Products", "Catalogue")
    sheet = Sheet(template, "Connectors", widths, landscape=True)
    sheet.last = len(template.tables[DATA_SHEETS]) - 1
    sheet.title_block("Connectors", 0, sheet.last, VERDICT)
    sheet.contents(sections)
    sheet.section("Products", "Products: connectors from data sheets")
    sheet.note(
        "One row for each product; the walls name it like any other connector. The columns after Document "
        "are optional. A data sheet is enough for the linear checks. It holds no load-slip curve, so a "
        "pushover assumes one and gives no q, and ductility is checked only where you enter a tested one. "
        "For more products, insert rows inside the table."
    )
    first = sheet.table(DATA_SHEETS, [[]] * 15)
    outside = faults.row_outside(sheet, DATA_SHEETS, "R_k timber", first, last=sheet.row + 1)
    sheet.section("Catalogue", "Catalogue: connectors from tests", new_page=False)
    sheet.note(
        "One row for one connector under one action; a bracket needs two. The checks use F_Rk, the stiffness "
        "F_y / d_y and the ductility d_u / d_y. The pushover uses the backbone: SAWS (F0 to r2), or "
        "trilinear (F_y to d_u, the forces times k_mod), with Y at d_y and NC at d_u. K_cyclic only gives "
        "the period in small cycles. The values below hold for the tested details, and are not a maker's "
        "declaration. " + ADD_ROWS
    )
    sheet.table(
        "Connectors", [[asdict(connector)[key] for key in CONNECTOR_FIELDS] for connector in CATALOGUE]
    )
    sheet.fit_screen(column_of("Connectors", "Source"))
    return outside
