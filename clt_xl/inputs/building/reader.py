"""Reading a building from the cells of its workbook, with every fault reported at once."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from itertools import pairwise
from typing import Any

from clt_xl.building import consistency
from clt_xl.building.cores import refusal as refusal_of_method
from clt_xl.building.model import CORE_Q, Building, Site, Storey, Wall
from clt_xl.codes.editions import code_named
from clt_xl.codes.spectra import Spectrum
from clt_xl.codes.spectra_table import TableSpectrum
from clt_xl.connections.catalogue import MEAN, MEAN_REFUSED, Connector, unknown_connector
from clt_xl.connections.data_sheet import DataSheet
from clt_xl.errors import CltError, InputFaults, fold
from clt_xl.inputs.building import fields, model_fields, panel_fields
from clt_xl.inputs.building.anchor_fields import DATA_SHEETS, SHEET_FIELDS
from clt_xl.inputs.building.layout import Layout
from clt_xl.inputs.building.limits import limit_faults
from clt_xl.inputs.building.settings import Settings
from clt_xl.inputs.cells import Cell, Grid, as_text, is_blank, to_grid
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.inputs.tables import InputTable, Locate, Row, by_position


@dataclass(frozen=True)
class BuildingInputs:
    """A building as it was read.

    Attributes:
        fingerprint: A code that changes with any of its inputs.
        settings: The value of each defined name.
        tables: The typed cells of each of `fields.COLUMNS`.
        wall_places: For each of the building's walls, its row in the Walls table, the header being row 0.
        unlisted: How many of them are piers without a row. Their places lie beyond the table.
    """

    building: Building
    fingerprint: str
    settings: Mapping[str, Any]
    tables: Sequence[Grid]
    wall_places: Sequence[int]
    unlisted: int = 0


def _connectors(table: InputTable, rows: list[Row]) -> dict[int, Connector]:
    """The sound connectors, by their place in the table."""
    found = {}
    for place, values in rows:
        try:
            found[place] = Connector(**values)
        except CltError as error:
            table.fault(place, "name", error)
    return found


def _data_sheets(table: InputTable | None, taken: Sequence[Connector]) -> dict[int, DataSheet]:
    """The sound data sheets, by their place in a table that may be absent or empty."""
    if table is None or not table.filled():
        return {}
    found, names = {}, {fold(connector.name) for connector in taken}
    for place, values in table.rows(fields.MOST_CONNECTORS):
        try:
            if fold(values["name"]) in names:
                raise CltError(f"There is already a connector named '{values['name']}'.")
            names.add(fold(values["name"]))
            found[place] = DataSheet(**values)
        except CltError as error:
            table.fault(place, "name", error)
    return found


def _explain_means(table: InputTable) -> list[str]:
    """The table's faults, with the remedy where a mean was given as the strength for design."""
    label = fields.CONNECTOR_FIELDS["F_Rk_basis"].label
    return [
        f"{fault.split(label)[0]}{MEAN_REFUSED}"
        if label in fault and f"not '{MEAN}'" in fold(fault)
        else fault
        for fault in table.faults
    ]


def connectors_named(grid: Grid, name: str) -> list[Connector]:
    """The rows of a Connectors table that bear this name. Faults in other rows do not count."""
    table = InputTable("The catalogue", grid, fields.CONNECTOR_FIELDS)
    if table.faults:
        raise CltError(table.faults[0])
    heads = [row[table.columns["name"]] for row in grid]
    names = {
        place: as_text("Name", head)
        for place, head in enumerate(heads)
        if place and isinstance(head, str | float) and not is_blank(head)
    }
    rows = [table.row(place) for place, text in names.items() if fold(text) == fold(name)]
    if not rows:
        raise unknown_connector(name, names.values())
    found = _connectors(table, [row for row in rows if row])
    if table.faults:
        raise InputFaults(_explain_means(table))
    return list(found.values())


def _table_spectrum(table: InputTable, named: Settings) -> tuple[Spectrum | None, list[Row]]:
    rows = table.rows(fields.MOST_SPECTRUM_ROWS)
    if table.faults:
        return None, rows
    periods, ordinates = ([row.values[key] for row in rows] for key in fields.SPECTRUM_FIELDS)
    try:
        return TableSpectrum(periods, ordinates, beta=named.values["Site_beta"]), rows
    except CltError as error:
        table.fault(0, "T", error)
        return None, rows


def _storey_faults(table: InputTable, rows: Sequence[Row], named: Settings) -> None:
    for earlier, later in pairwise([0, *(row.place for row in rows)]):
        if later > earlier + 1:
            table.fault(earlier + 1, "number", "Delete this blank row: storeys follow without a gap.")
    if named.faults:
        return
    method, highest = named.method(), code_named(named.values["Code_edition"]).formula_height
    by_formula = (
        method.period == "formula" and not method.modal and set(named.directions) - method.periods.keys()
    )
    if by_formula and sum(row.values["height"] for row in rows) > highest:
        named.fault(
            "Analysis_period", f"The height formula holds only up to {highest:g} m. Choose another period."
        )


def _unread_names(table: InputTable, sound: Container[int]) -> set[str] | None:
    """The names in the rows that have a fault, of which no more can be told; None if that is not known."""
    if not table.is_readable:
        return None
    cells = [table.grid[place][table.columns["name"]] for place in table.filled() if place not in sound]
    if not all(isinstance(cell, str | float) and not is_blank(cell) for cell in cells):
        return None
    return {fold(as_text("Name", cell)) for cell in cells}


def read_building(
    settings: Mapping[str, Cell],
    storeys: Grid,
    walls: Grid,
    connectors: Grid,
    spectrum: Grid,
    locate: Locate = by_position,
    more: Mapping[str, Grid] | None = None,
) -> BuildingInputs:
    """The building that these cells describe.

    Args:
        settings: The cell of each defined name of `fields.SETTINGS`.
        storeys, walls, connectors, spectrum: The tables, each with its header row. The last is read only
            if it is the chosen spectrum.
        locate: Names a cell in a message.
        more: Those of the further tables of `fields.COLUMNS` that there are.

    Raises:
        InputFaults: With every fault that can be told. A row with a fault is not compared with others.
    """
    named = Settings(settings, locate)
    typed = dict(zip(fields.TABLES, (storeys, walls, connectors, spectrum), strict=True))
    typed |= {name: grid for name, grid in (more or {}).items() if grid != [[None]]}
    try:
        layout = Layout(typed, named.values, locate)
    except InputFaults as error:
        raise InputFaults([*named.faults, *error.faults]) from None
    storey_table = InputTable("Storeys", layout.grids["Storeys"], fields.STOREY_FIELDS, locate)
    wall_table = InputTable("Walls", layout.grids["Walls"], fields.WALL_FIELDS, layout.locate)
    connector_table = InputTable("Connectors", connectors, fields.CONNECTOR_FIELDS, locate)
    spectrum_table = InputTable("Spectrum", spectrum, fields.SPECTRUM_FIELDS, locate)
    storey_rows = storey_table.rows(2 * fields.MOST_STOREYS)
    wall_rows = wall_table.rows(fields.MOST_WALL_ROWS)
    for name, rows in (("Storeys", storey_rows), ("Walls", wall_rows)):
        for place, values in rows:
            values.update(layout.derived[name].get(place, {}))
    sheet_table = (
        InputTable(DATA_SHEETS, typed[DATA_SHEETS], SHEET_FIELDS, locate) if DATA_SHEETS in typed else None
    )
    sheets_alone = sheet_table and sheet_table.filled() and not connector_table.filled()
    connector_rows = [] if sheets_alone else connector_table.rows(fields.MOST_CONNECTORS)
    tabulated = not named.faults and named.tabulated
    table_site, spectrum_rows = _table_spectrum(spectrum_table, named) if tabulated else (None, [])
    sites = {} if named.faults else named.sites(table_site)
    site = sites.pop(named.site_sheet, None) if sites else None
    design = named.design(named.rules) if named.rules and not named.faults else None
    if design and site and (refusal := design.code.refusal_of(site)):
        named.fault("Site_spectrum", f"{refusal} Editions are never mixed.")
    by_place: list[tuple[InputTable, Mapping[int, Any]]] = [
        (storey_table, {place: Storey(**values) for place, values in storey_rows}),
        (wall_table, {place: Wall(**values) for place, values in wall_rows}),
        (connector_table, _connectors(connector_table, connector_rows)),
    ]
    all_storeys, all_walls, all_connectors = (tuple(items.values()) for _, items in by_place)
    sheets = _data_sheets(sheet_table, all_connectors).values()
    sheet_faults = sheet_table.faults if sheet_table else []
    all_connectors += tuple(connector for sheet in sheets for connector in sheet.connectors())
    if not storey_table.faults:
        _storey_faults(storey_table, storey_rows, named)

    conflicts = list(consistency.connector_conflicts(all_connectors))
    unread = set() if sheets_alone else _unread_names(connector_table, by_place[2][1])
    if unread is not None and not sheet_faults:
        known = [
            w
            for w in all_walls
            if unread.isdisjoint(fold(n or "") for n in (w.hold_down, w.bracket, w.screw))
        ]
        conflicts += consistency.anchorage_conflicts(known, all_connectors)
    if (unread := _unread_names(wall_table, by_place[1][1])) is not None and storey_table.is_readable:
        whole = [wall for wall in all_walls if fold(wall.name) not in unread]
        conflicts += consistency.stack_conflicts(len(storey_table.filled()), whole)
    if not storey_table.faults and not wall_table.faults:
        coupled = bool(design and design.hierarchy.coupled)
        conflicts += consistency.layout_conflicts(all_storeys, all_walls, named.directions, coupled=coupled)
    winds = {} if named.faults else named.winds(all_storeys)
    wind = winds.pop(named.site_sheet, None) if winds else None
    if wind and not wind.profile:
        conflicts += consistency.wind_conflicts(all_storeys, named.directions)
    places = {id(item): (table, place) for table, items in by_place for place, item in items.items()}
    for item, attribute, cause in conflicts:
        table, place = places[id(item)]
        table.fault(place, attribute, cause)
    if not (named.faults or connector_table.faults or sheet_faults):
        for name, why in panel_fields.faults(named.values, all_connectors):
            named.fault(name, why)

    faults = [*named.faults, *storey_table.faults, *wall_table.faults, *_explain_means(connector_table)]
    faults += sheet_faults
    faults += spectrum_table.faults if tabulated else []
    if faults or design is None or site is None:
        raise InputFaults(list(dict.fromkeys(faults)))
    overruled = named.overruled()
    if "extra_mass" not in storey_table.columns:  # The one column whose loss would pass without a sign.
        overruled += (f"The Storeys table has no column '{fields.STOREY_FIELDS['extra_mass'].header}'.",)
    parts = (
        design,
        named.method(),
        model_fields.chosen(named.modelling(), named.values),
        overruled,
        tuple(layout.cores),
        tuple(layout.walls),
        layout.axes,
        named.values["Core_q"] or CORE_Q,
    )
    building = Building(
        all_storeys,
        all_walls,
        all_connectors,
        named.directions,
        site,
        *parts,
        wind=wind,
        other_sites={sheet: Site(each, winds.get(sheet)) for sheet, each in sites.items()},
    )
    if refused := refusal_of_method(building):
        named.fault(*refused)
        raise InputFaults(named.faults)
    material, joints = panel_fields.timber(named.values), panel_fields.floor_joints(named.values)
    building = replace(building, timber=material, floor_joints=joints)
    for name, why in model_fields.faults(building):
        named.fault(name, why)
    if named.faults:
        raise InputFaults(named.faults)
    read = [storey_rows, wall_rows, connector_rows, spectrum_rows]
    typed["Spectrum"] = spectrum if tabulated else [[None]]
    grids = [
        InputTable(name, typed.get(name, [[None]]), columns).own_cells()
        for name, columns in fields.COLUMNS.items()
    ]
    # Blanks are left out or trimmed, so that an input added in a later release leaves stored results current.
    given = [[name, value] for name, value in named.values.items() if value is not None]
    cells = [[[_plain(value) for value in row.values.values()] for row in rows] or [[None]] for rows in read]
    cores = [list(astuple(core)) for core in layout.cores]
    cells += [[list(astuple(sheet)) for sheet in sheets]] * bool(sheets)
    code = fingerprint([given, *cells, *[cores] * bool(cores)])
    return BuildingInputs(
        building, code, named.values, grids, [row.place for row in wall_rows], layout.unlisted
    )


def _plain(value: Any) -> Any:
    """As a cell holds it."""
    return str(value) if isinstance(value, tuple) else value


def require_sound(building: Building) -> Building:
    """Hold a building that a program has made or changed to what a workbook's inputs are held to.

    Raises:
        InputFaults: With every fault that can be told.
    """
    storeys, walls, connectors = building.storeys, building.walls, building.connectors
    faults = list(limit_faults(building))
    for name, columns, items in (
        ("Storeys", fields.STOREY_FIELDS, storeys),
        ("Walls", fields.WALL_FIELDS, walls),
    ):
        rows = ([_plain(getattr(item, key)) for key in columns] for item in items)
        table = InputTable(
            name, to_grid(name, [[field.header for field in columns.values()], *rows]), columns
        )
        table.rows(fields.MOST_WALL_ROWS)
        faults += table.faults
    if not faults:
        coupled = building.design.hierarchy.coupled
        conflicts = [
            *consistency.connector_conflicts(connectors),
            *consistency.anchorage_conflicts(walls, connectors),
            *consistency.stack_conflicts(len(storeys), walls),
        ] or consistency.layout_conflicts(storeys, walls, building.directions, coupled=coupled)
        faults = [
            f"{item.where}: {cause}" if isinstance(item, Wall) else cause for item, _, cause in conflicts
        ]
    if not faults and building.wind and not building.wind.profile:
        faults += [cause for *_, cause in consistency.wind_conflicts(storeys, building.directions)]
    if faults := faults or [str(cause) for _, cause in model_fields.faults(building)]:
        raise InputFaults(faults)
    return building
