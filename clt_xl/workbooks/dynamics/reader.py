"""Reading what a dynamics workbook holds, with every fault reported at once."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from clt_xl.building.cyclic import CyclicLaw, SawsLoops, cyclic_warnings
from clt_xl.building.model import Building
from clt_xl.connections.catalogue import SAWS
from clt_xl.connections.laws import Damage, Pinching4, Side
from clt_xl.errors import CltError, InputFaults
from clt_xl.inputs.building.fields import MOST_CONNECTORS
from clt_xl.inputs.cells import Grid
from clt_xl.inputs.fingerprint import fingerprint
from clt_xl.inputs.tables import InputTable
from clt_xl.workbooks.book import Book
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.dynamics.fields import FORMAT, MARKER
from clt_xl.workbooks.typed import require_format

_ONE_ROW = (
    "Give it one row on the Cyclic sheet of a dynamics workbook, for the springs chosen. Fit hysteresis, "
    "in the connection workbook, finds the values."
)
_LOW_HAZARD, _LEAST_HAZARD, _DESIGN_YEARS = 0.9, 0.25, 475


@dataclass(frozen=True)
class DynamicsInputs:
    """What one of the two analyses needs, apart from its records.

    Attributes:
        settings: The value of each of its inputs, by defined name.
        caveats: What must be shown beside its results.
        fingerprint: The code that the workbook's own formula gives for these inputs.
    """

    building: Building
    laws: list[CyclicLaw]
    settings: dict[str, Any]
    caveats: list[str]
    fingerprint: str


def _is_absent(book: Book, name: str) -> bool:
    """Whether it is an optional input that a stored workbook lacks."""
    return not (fields.SETTINGS[name].required or book.has(name))


def read_settings(book: Book, names: Iterable[str]) -> dict[str, Any]:
    """The values of these named inputs."""
    values, faults = dict[str, Any](), []
    for name in names:
        if _is_absent(book, name):
            values[name] = None
            continue
        block = book.read(name)
        if len(block.rows) * len(block.rows[0]) > 1:
            faults.append(f"{block.address()}: The name {name} must refer to one cell.")
        try:
            values[name] = fields.SETTINGS[name].read_typed(block.rows[0][0])
        except CltError as error:
            faults.append(f"{block.address()}: {error}")
    if faults:
        raise InputFaults(faults)
    return values


def input_table(book: Book, name: str) -> InputTable:
    """One of the two tables, with a fault if a row has failed to join it."""
    block = book.read(name)
    table = InputTable(name, block.rows, fields.TABLES[name], lambda _, *at: block.address(*at))
    table.faults += block.row_beneath(name, any_cell=True)
    return table


def _typed_cells(book: Book, name: str) -> Grid:
    """A table from its first input column to its last, as the workbook's formula refers to it."""
    table = input_table(book, name)
    if table.faults:
        raise InputFaults(table.faults)
    first, *_, last = table.columns.values()
    return [row[min(first, last) : max(first, last) + 1] for row in table.grid]


def _pinching4(row: Mapping[str, Any]) -> Pinching4:
    d, F = (tuple(row[f"{letter}{point}"] for point in range(1, 5)) for letter in "dF")
    ratios = [row[f"{name}P"] for name in fields.RATIOS]
    others = [row[f"{name}P"] if row[f"{name}N"] is None else row[f"{name}N"] for name in fields.RATIOS]
    gK, gD, gF = (Damage(*(row[key] for key in keys)) for keys in fields.INDICES.values())
    return Pinching4(Side(d, F, *ratios), Side(d, F, *others), gK, gD, gF, row["gE"])


def _laws(book: Book) -> list[CyclicLaw]:
    """Those of the chosen kind."""
    kind = read_settings(book, ["Dynamics_springs"])["Dynamics_springs"] or fields.PINCHING4
    table, laws = input_table(book, "Cyclic"), []
    needed = {key: field for key, field in fields.LAW_FIELDS[kind].items() if field.required}
    for place, row in [] if table.faults else table.rows(MOST_CONNECTORS):
        if blank := [key for key in needed if row[key] is None]:
            for key in blank if len(blank) < len(needed) else ():
                table.fault(place, key, f"{needed[key].label} is blank, but a {kind} law needs it.")
            continue
        try:
            law = SawsLoops(*(row[key] for key in needed)) if kind == SAWS else _pinching4(row)
            laws.append(CyclicLaw(row["name"], row["action"], law, row["basis"], row["source"]))
        except CltError as error:
            table.fault(place, "name", error)
    if table.faults:
        raise InputFaults(table.faults)
    return laws


def _hazard_caveats(book: Book, given: Mapping[str, Any], site: float) -> list[str]:
    """A hazard well below the site's is refused, since the probabilities go with its cube or so."""
    if "Hazard_pga" not in given:
        return []
    pga = (given["Hazard_pga"] or site) * (_DESIGN_YEARS / given["Hazard_period"]) ** (1 / given["Hazard_k"])
    words = (
        f"The hazard gives {pga:.3g} m/s2 in {_DESIGN_YEARS} years, but the site's spectrum {site:.3g} m/s2."
    )
    if pga < _LEAST_HAZARD * site:
        raise InputFaults([f"{book.read('Hazard_pga').address()}: {words} It is in m/s2, not in g."])
    return [words] if pga < _LOW_HAZARD * site else []


def read_dynamics(book: Book, own: Iterable[str]) -> DynamicsInputs:
    """The inputs of one analysis, from typed cells alone. `own` names those that the other does not share.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    require_format(book, MARKER, FORMAT)
    names, faults = [*fields.SHARED, *own], list[str]()
    parts: list[Any] = []
    for read in (read_workbook, _laws, lambda book: read_settings(book, names)):
        try:
            parts.append(read(book))
        except CltError as error:
            faults += error.faults
    if faults:
        raise InputFaults(list(dict.fromkeys(faults)))
    inputs, laws, settings = parts
    try:
        caveats = cyclic_warnings(inputs.building, laws)
    except CltError as error:
        at = book.read("Cyclic").address()
        raise InputFaults([f"{at}: {fault} {_ONE_ROW}" for fault in error.faults]) from error
    if caveat := inputs.building.spectrum.elastic_caveat:
        caveats.append(caveat)
    caveats += _hazard_caveats(book, settings, inputs.building.spectrum.pga)
    cells = [
        [[None if _is_absent(book, name) else book.read(name).rows[0][0]] for name in group]
        for group in (fields.SHARED, names[len(fields.SHARED) :])
    ]
    code = fingerprint(
        [[[inputs.fingerprint]], *(_typed_cells(book, name) for name in fields.TABLES), *cells]
    )
    return DynamicsInputs(inputs.building, laws, settings, caveats, code)
