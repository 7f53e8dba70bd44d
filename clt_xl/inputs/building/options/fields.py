"""The table in which options are typed, and the inputs that one of its lines can name."""

import re
from collections import Counter
from dataclasses import dataclass

from clt_xl.errors import CltError, fold, suggestion
from clt_xl.inputs.building.fields import COLUMNS, MOST_STOREYS, SETTINGS
from clt_xl.inputs.building.layout_fields import CORES, LAYOUT, TYPES
from clt_xl.inputs.cells import Cell, Grid, as_text, is_blank
from clt_xl.inputs.fields import NO, YES, Field, choice
from clt_xl.inputs.tables import InputTable, Locate

TABLE = "Options"
SIZE, PUSH, ADOPT = "Options_size", "Options_push", "Options_adopt"
STOREYS, SOIL, BLANK = "Storeys", "Soil", "blank"


def _text(label: str, help: str) -> Field:
    return Field(label, "text", help=help, required=False)


FIELDS = {
    "option": _text("Option", "Its name. Blank continues the option of the line above."),
    "change": _text("Change", "An input's label or defined name, the head of a column, Soil or Storeys."),
    "of": _text("Of", "Names with commas between; X or Y; a wall type; a connector. Blank: all."),
    "storey": _text("Storey", "As 2, or 2-4, or 1, 3. Blank: all."),
    "to": _text("To", f"The new value. The word {BLANK} clears the cell."),
    "by": Field("By", required=False, low=-1e9, high=1e9, help="Or the difference, in the input's unit."),
}
REQUESTS = {
    SIZE: choice("Also size each", (NO, YES), "As Size connectors does. It can take minutes.", False),
    PUSH: choice("Also push each", (NO, YES), "As Run pushover does, with the connectors typed.", False),
    ADOPT: _text("Option to adopt", "Adopt option writes its changes into your inputs."),
}

CHANGED_TABLES = ("Walls", LAYOUT, TYPES, CORES, "Storeys")
"""Those whose columns an option can name. A head that two of them have is tried in this order."""
_KEYS = ("name", "storey", "number")

_HEADS = [f.label for table in CHANGED_TABLES for key, f in COLUMNS[table].items() if key not in _KEYS]
_LABELS = Counter(map(fold, (*_HEADS, *(field.label for field in SETTINGS.values()))))
SETTING_WORDS = {
    **{name: name for name in SETTINGS},
    **{field.label: name for name, field in SETTINGS.items() if _LABELS[fold(field.label)] == 1},
}
"""Each word for a setting, with its defined name. A label that a column or another setting has is none."""
_SHORT = {"class": "Code_class", "code": "Code_edition", "q": "Code_q", "ag": "Site_ag", "ground": SOIL}


def columns_named(word: str) -> dict[str, str]:
    """The attribute that a head stands for, with or without its unit, in each table that has it."""
    return {
        table: key
        for table in CHANGED_TABLES
        for key, field in COLUMNS[table].items()
        if key not in _KEYS and fold(word) in (fold(field.label), fold(field.header))
    }


_OFTEN = (SOIL, STOREYS, "Edition", "Ductility class", "Length", "Hold-down", "Hold-downs per end", "Bracket")
OFFERED = tuple(dict.fromkeys([*_OFTEN, *_HEADS, *(w for w in SETTING_WORDS if w not in SETTINGS)]))
"""The drop-down of the column Change."""


def subject_of(word: str) -> str:
    """What a line changes: a defined name, `SOIL`, `STOREYS`, or the head of a column."""
    known = {**_SHORT, **SETTING_WORDS, SOIL: SOIL, STOREYS: STOREYS, "hold-downs": "Hold-downs per end"}
    if found := {fold(key): subject for key, subject in known.items()}.get(fold(word)):
        return found
    if columns_named(word):
        return word
    raise CltError(f"There is no input '{word}'.{suggestion(word, [*OFFERED, *SETTINGS])}")


def storeys_in(text: str) -> frozenset[int]:
    """Storeys such as "2", "2-4" or "1, 3". None is named by "all"."""
    found: set[int] = set()
    for part in re.split("[,;]", text) if fold(text) != "all" else ():
        match = re.fullmatch(r"(\d{1,2})(?: ?(?:-|\N{EN DASH}|to) ?(\d{1,2}))?", fold(part), re.ASCII)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= MOST_STOREYS:
            raise CltError(f"Storey must be as 2, or 2-4, or 1, 3; not '{text}'.")
        found.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return frozenset(found)


@dataclass(frozen=True)
class Change:
    """A sound line of the table.

    Attributes:
        cells: The address of each of its cells, by the keys of `FIELDS`.
        word: The cell Change, as it is typed.
        subject: See `subject_of`.
        to: The new cell, which counts only where `by` is None.
    """

    cells: dict[str, str]
    word: str
    subject: str
    of: str
    storeys: frozenset[int]
    to: Cell
    by: float | None

    def fault(self, key: str, cause: object) -> CltError:
        """An error that names one of its cells."""
        return CltError(f"{self.cells[key]}: {cause}")

    @property
    def value_key(self) -> str:
        return "to" if self.by is None else "by"

    def __str__(self) -> str:
        of = f" of {self.of}" * bool(self.of)
        where = f", storey {', '.join(map(str, sorted(self.storeys)))}" * bool(self.storeys)
        to = BLANK if self.to is None else as_text("To", self.to)
        return f"{self.word}{of}{where}: {to if self.by is None else f'{self.by:+g}'}"


@dataclass(frozen=True)
class Option:
    """A name, the address of its first line, its sound lines, and the faults of the others."""

    name: str
    address: str
    changes: list[Change]
    faults: list[str]


def _change(table: InputTable, place: int, cells: dict[str, str]) -> Change | None:
    """None, with the faults in the table's list, unless the line is sound."""
    if (row := table.row(place)) is None:
        return None
    values, key = row.values, "change"
    try:
        if values["change"] is None:
            raise CltError("Say what this line changes.")
        subject, key = subject_of(values["change"]), "storey"
        storeys, key = storeys_in(values["storey"] or "all"), "to"
        if (values["to"] is None) == (values["by"] is None):
            raise CltError("Give either the new value under To, or the difference under By.")
    except CltError as error:
        table.fault(place, key, error)
        return None
    to = None if fold(values["to"] or BLANK) == BLANK else table.grid[place][table.columns["to"]]
    return Change(cells, values["change"], subject, values["of"] or "", storeys, to, values["by"])


def read_options(grid: Grid, locate: Locate) -> list[Option]:
    """The options of the table, in their order. A fault in a line stays with that line's option.

    Raises:
        CltError: The table lacks a column.
    """
    table = InputTable(TABLE, grid, FIELDS, locate)
    for key in FIELDS.keys() - table.columns.keys():
        raise CltError(f"{locate(TABLE, 0, 0)}: The table needs one column headed '{FIELDS[key].header}'.")
    options, name = dict[str, Option](), ""
    for place in table.filled():
        cells = {key: locate(TABLE, place, column) for key, column in table.columns.items()}
        typed = grid[place][table.columns["option"]]
        if not (is_blank(typed) and name):
            named = isinstance(typed, str | float) and not is_blank(typed)
            name = as_text("Option", typed) if named else f"The option in {cells['option']}"
        option = options.setdefault(fold(name), Option(name, cells["option"], [], []))
        option.changes.extend(filter(None, [_change(table, place, cells)]))
        option.faults.extend(table.faults)
        table.faults.clear()
    return list(options.values())
