"""Reading the study that a workbook holds, with every fault reported at once."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from clt_xl.assessment.study.plan import (
    AS_TESTED,
    THESIS_CONNECTORS,
    THESIS_SCENARIOS,
    Connectors,
    Scenario,
    Study,
)
from clt_xl.building.consistency import connector_conflicts
from clt_xl.building.model import Modelling
from clt_xl.connections.catalogue import ACTIONS, BRACKET, HOLD_DOWN, SCREW, Connector, find_connector
from clt_xl.connections.limit_states import limit_slips
from clt_xl.errors import CltError, InputFaults, fold
from clt_xl.inputs.building.fields import MOST_CONNECTORS
from clt_xl.inputs.cells import CellError, Grid
from clt_xl.inputs.fields import YES
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.inputs.tables import InputTable
from clt_xl.units import G
from clt_xl.workbooks.book import Block, Book
from clt_xl.workbooks.study import fields
from clt_xl.workbooks.study.fields import FORMAT, MARKER, SETTINGS, TABLES
from clt_xl.workbooks.typed import require_format

_CHOSEN = {"Study_hold_down": HOLD_DOWN, "Study_bracket": BRACKET, "Study_screw": SCREW}


class StudyInputs(NamedTuple):
    """A study, and the code that the workbook's own CLT_FINGERPRINT gives for its inputs."""

    study: Study
    fingerprint: str


def _blocks(book: Book) -> dict[str, Block]:
    if not book.has(MARKER):
        raise CltError(
            f"This is not a study workbook: it has no {MARKER}. Make one with: clt-xl new study FILE"
        )
    require_format(book, MARKER, FORMAT)
    blocks, faults = {}, []
    for name in (*SETTINGS, *TABLES):
        try:
            blocks[name] = block = book.read(name)
        except CltError as error:
            faults.append(str(error))
            continue
        if name in SETTINGS and len(block.rows) * len(block.rows[0]) > 1:
            faults.append(f"{block.address()}: The name {name} must refer to one cell.")
        faults += block.row_beneath(name, any_cell=True)
    if not faults and book.has("Inputs_outside") and book.read("Inputs_outside").rows[0][0] == 1:
        faults.append("A row lies under the Layouts, Connectors or Scenarios table. Move it inside.")
    if faults:
        raise InputFaults(faults)
    return blocks


class _Reader:
    """Turns the blocks into the parts of a study, and gathers their faults."""

    def __init__(self, blocks: dict[str, Block]) -> None:
        self.blocks, self.faults = blocks, list[str]()
        self.values: dict[str, Any] = {}
        for name, field in SETTINGS.items():
            try:
                self.values[name] = field.read_typed(blocks[name].rows[0][0])
            except CltError as error:
                self.fault(name, error)
        self.tables = {
            name: InputTable(name, blocks[name].rows, heads, lambda name, *at: blocks[name].address(*at))
            for name, heads in TABLES.items()
        }

    def fault(self, name: str, cause: object) -> None:
        self.faults.append(f"{self.blocks[name].address()}: {cause}")

    def refuse_faults(self) -> None:
        if faults := [*self.faults, *(fault for table in self.tables.values() for fault in table.faults)]:
            raise InputFaults(faults)

    def lists(self) -> dict[str, Any]:
        """The classes, soils, patterns and numbers of storeys."""
        if len(self.values) < len(SETTINGS):
            return {}
        found: dict[str, Any] = {}
        for what, names in fields.SWITCHES.items():
            found[what] = tuple(option for option, name in names.items() if self.values[name] == YES)
            if not found[what]:
                self.fault(next(iter(names.values())), f"Set at least one of the {what} to yes.")
        fewest, most = self.values["Grid_fewest_storeys"], self.values["Grid_most_storeys"]
        if most < fewest:
            self.fault("Grid_most_storeys", f"Most storeys is {most}, which is below the fewest, {fewest}.")
        return found | {"storeys": tuple(range(fewest, most + 1))}

    def layouts(self) -> tuple[tuple[float, ...], ...]:
        table, found = self.tables["Layouts"], dict[tuple[float, ...], tuple[float, ...]]()
        for place, values in table.rows(fields.MOST_LAYOUTS):
            run, *cells = (values[attribute] for attribute in fields.LAYOUT_FIELDS)
            lengths = tuple(cell for cell in cells if cell is not None)
            if run != YES:
                continue
            for wall in list(fields.LAYOUT_FIELDS)[1:]:
                if "," in (text := str(table.grid[place][table.columns[wall]])):
                    table.fault(
                        place, wall, f"'{text}' may be one wall or two. Type one number in each cell."
                    )
            if not lengths:
                table.fault(place, "wall 1", "A layout needs at least one wall.")
            elif tuple(sorted(lengths)) in found:
                table.fault(
                    place, "wall 1", "An earlier layout has the same walls, so they would count twice."
                )
            found[tuple(sorted(lengths))] = lengths
        if not found and not table.faults:
            table.fault(0, "run", "Set at least one layout to yes.")
        return tuple(found.values())

    def _catalogue(self) -> list[Connector]:
        table, found = self.tables["Connectors"], dict[int, Connector]()
        for place, values in table.rows(MOST_CONNECTORS):
            try:
                found[place] = Connector(**values)
            except CltError as error:
                table.fault(place, "name", error)
        places = {id(connector): place for place, connector in found.items()}
        for connector, attribute, cause in connector_conflicts(list(found.values())):
            table.fault(places[id(connector)], attribute, cause)
        return list(found.values())

    def connectors(self) -> Connectors | None:
        catalogue, found = self._catalogue(), []
        if self.tables["Connectors"].faults:
            return None
        for name, kind in _CHOSEN.items():
            try:
                if name in self.values:
                    named = find_connector(catalogue, self.values[name])
                    if named.type != kind:
                        raise CltError(f"'{named.name}' is a {named.type}, not a {kind}.")
                    found += [find_connector(catalogue, named.name, action) for action in ACTIONS[kind]]
            except CltError as error:
                self.fault(name, error)
        return Connectors(*found) if len(found) == len(Connectors._fields) else None

    def scenarios(self, connectors: Connectors | None) -> tuple[Scenario, ...]:
        """The connectors as tested, and then each scenario that is to run. The table may be empty."""
        table, found = self.tables["Scenarios"], {fold(AS_TESTED.name): AS_TESTED}
        for place in range(1, 1 if table.faults else len(table.grid)):
            if (row := table.row(place)) is None or row.values["run"] != YES:
                continue
            slips = tuple(row.values[name] for name in fields.YIELD_SLIP_FIELDS)
            scenario = Scenario(row.values["name"], row.values["mu_anchor"], row.values["mu_screw"], slips)
            try:
                if fold(scenario.name) in found:
                    raise CltError(f"The name '{scenario.name}' is taken. Give this scenario another.")
                if len(found) == fields.MOST_SCENARIOS + 1:
                    raise CltError(f"At most {fields.MOST_SCENARIOS} scenarios can run at once.")
                if connectors:
                    scenario.slips(connectors)
            except CltError as error:
                table.fault(place, "name", error)
            self._inherited_slips(place, slips, connectors)
            found[fold(scenario.name)] = scenario
        return tuple(found.values())

    def _inherited_slips(self, place: int, slips: Sequence[float | None], own: Connectors | None) -> None:
        """Refuse a yield slip that shipped for the thesis's connector, on another connector."""
        shipped = zip(
            fields.YIELD_SLIP_FIELDS, THESIS_SCENARIOS[0].yield_slips, THESIS_CONNECTORS, strict=True
        )
        for (key, usual, tested), slip, connector in zip(shipped, slips, own or (), strict=False):
            if slip == usual and connector.d_y not in (tested.d_y, slip):
                cause = (
                    f"{slip:g} mm is the thesis's yield slip, but {connector.name} has {connector.d_y:g} mm."
                )
                self.tables["Scenarios"].fault(place, key, f"{cause} Clear this cell to use that.")

    def modelling(self) -> Modelling:
        model = {name.removeprefix("Model_"): self.values[name] for name in fields.MODEL}
        try:
            limit_slips(1.0, 2.0, model["gamma_SD"], model["gamma_NC"])
        except CltError as error:
            raise CltError(f"{self.blocks['Model_gamma_NC'].address()}: {error}") from None
        alike = ("panels", "E", "G", "friction_base", "friction_floor", "gamma_SD", "gamma_NC")
        return Modelling(
            level_floors=model["floors"] == "level",
            p_delta=model["p_delta"] == YES,
            k_normal=model["k_contact"],
            k_shear=model["k_stick"],
            **{name: model[name] for name in alike},
        )

    def _typed(self, table: InputTable) -> Grid:
        """What `Template.typed_columns` refers to: from the column of the first input to that of the last."""
        first, *_, last = (table.columns[key] for key in table.fields if key in table.columns)
        first, last = sorted((first, last))
        if not all(first <= column <= last for column in table.columns.values()):
            heads = [field.header for field in table.fields.values()]
            self.fault(table.name, f"Keep every input column from '{heads[0]}' to '{heads[-1]}'.")
        grid = [row[first : last + 1] for row in table.grid]
        if any(isinstance(cell, CellError) for row in grid for cell in row):
            self.fault(table.name, f"A cell between the input columns of {table.name} shows an error.")
        return grid

    def fingerprint(self) -> str:
        tables = [self._typed(table) for table in self.tables.values()]
        self.refuse_faults()
        return fingerprint([[self.blocks[name].rows[0] for name in SETTINGS], *tables])


def read_study(book: Book) -> StudyInputs:
    """The study, from typed inputs alone.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    reader = _Reader(_blocks(book))
    lists, layouts, connectors = reader.lists(), reader.layouts(), reader.connectors()
    scenarios, values = reader.scenarios(connectors), reader.values
    reader.refuse_faults()
    assert connectors is not None
    study = Study(
        scenarios=scenarios,
        layouts=layouts,
        connectors=connectors,
        modelling=reader.modelling(),
        height=values["Grid_height"],
        floor_load=values["Grid_floor_load"],
        roof_load=values["Grid_roof_load"],
        plateau=values["Grid_plateau"] / G,
        thickness=values["Model_thickness"],
        trial_q={name: values[f"Grid_q_{name}"] for name in fields.SWITCHES["classes"]},
        strength_ratio=values["Study_strength_ratio"],
        k_mod=values["Model_k_mod"],
        **lists,
    )
    return StudyInputs(study, reader.fingerprint())
