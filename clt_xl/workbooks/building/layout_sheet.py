"""The sheet on which a building is entered as it is drawn."""

from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.inputs.building.import_fields import IMPORT_CELLS, IMPORT_NOTE
from clt_xl.inputs.building.layout_fields import CORES, LAYOUT, TYPES
from clt_xl.workbooks import look
from clt_xl.workbooks.building import faults
from clt_xl.workbooks.building.calculated import figure
from clt_xl.workbooks.building.tables import widths_of
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template

_ROWS = {LAYOUT: 30, TYPES: 10, CORES: 3}


def _table(sheet: Sheet, table: str, label: str) -> str:
    """Place a table of blank rows. Returns `faults.row_outside`."""
    first = sheet.table(table, [[]] * _ROWS[table])
    return faults.row_outside(sheet, table, label, first, last=None if table == LAYOUT else sheet.row + 1)


def _setting(sheet: Sheet, name: str) -> None:
    field = SETTINGS[name]
    sheet.put(sheet.row, 0, field.header, to=1)
    sheet.entry(sheet.row, 2, name, field, None)
    sheet.put(sheet.row, 3, field.help, look.NOTE, {"indent": 1}, to=sheet.last)
    sheet.row += 1


def _import_cells(sheet: Sheet) -> None:
    """The choices of the Import drawing button, and beside them its account of the last import."""
    sheet.section("Import", "For the Import drawing button")
    sheet.note("This sheet is for a building that is entered as it is drawn. Otherwise go on to Walls.")
    top = sheet.row
    for name, field in IMPORT_CELLS.items():
        sheet.put(sheet.row, 0, field.header, to=1)
        sheet.entry(sheet.row, 2, name, field, None, to=3)
        sheet.tall(sheet.row, 1.2)
        sheet.row += 1
    style = sheet.template.format(look.NOTE, {"indent": 1, "valign": "top"})
    sheet.cells.merge_range(top, 4, sheet.row - 1, sheet.last, "", style)
    sheet.define(IMPORT_NOTE, top, 4)


def _types(sheet: Sheet) -> str:
    sheet.section("Types", "Wall types", new_page=False)
    sheet.note(
        "The lay-up gives a wall its thickness, moduli and weight. The connectors are those of any pier "
        "whose cells on Walls are blank. To change anything from a storey up, repeat the type in a further "
        "row. For more rows, insert them inside the table."
    )
    sheet.template.workbook.define_name("Wall_type_names", sheet.template.spell(f"={TYPES}[Type]"))
    return _table(sheet, TYPES, "From storey")


def _cores(sheet: Sheet) -> str:
    sheet.section("Cores", "Concrete cores and walls", new_page=False)
    sheet.note("A core takes its share of the load by its stiffness. Its strength is not checked.")
    _setting(sheet, "Core_q")
    return _table(sheet, CORES, "x")


def _axes(sheet: Sheet) -> str:
    sheet.section("Walls as drawn", "Walls as they are drawn")
    sheet.note(
        "Enter each wall once, at any angle, and give each floor its outline on Storeys. Openings split a "
        "wall into piers, and a pier counts as far as it is carried to the ground. The Walls sheet then "
        "holds only the piers' connectors: press List piers to fill it. Leave this table empty to enter "
        "every wall there."
    )
    sheet.put(sheet.row, 0, figure("Summary_layout"), look.LABEL, to=sheet.last)
    sheet.tall(sheet.row, 2)
    sheet.row += 1
    _setting(sheet, "Layout_shortest_pier")
    _setting(sheet, "Layout_timber_weight")
    return _table(sheet, LAYOUT, "Start x")


def layout_sheet(template: Template) -> list[str]:
    """The walls' table comes last, since an import makes it grow. Returns each `faults.row_outside`."""
    sheet = template.sheet(
        LAYOUT,
        "The building as it is drawn",
        widths_of(LAYOUT, TYPES, CORES),
        landscape=True,
        status=VERDICT,
        sections=("Import", "Types", "Cores", "Walls as drawn"),
    )
    _import_cells(sheet)
    return [_types(sheet), _cores(sheet), _axes(sheet)]
