"""Making an option's changes in a draft. Whether the outcome is a sound building is the reader's to say."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from clt_xl.codes.design_code import DesignCode
from clt_xl.codes.editions import class_named, code_named, edition_named
from clt_xl.errors import CltError, fold, suggestion
from clt_xl.inputs.building.fields import COLUMNS, MOST_STOREYS, OWN_TABLE, SECOND_GENERATION, SETTINGS
from clt_xl.inputs.building.layout_fields import LAYOUT, TYPES
from clt_xl.inputs.building.options.draft import Draft
from clt_xl.inputs.building.options.fields import SOIL, STOREYS, Change, columns_named
from clt_xl.inputs.building.options.storeys import restack
from clt_xl.inputs.cells import as_text, to_cell
from clt_xl.inputs.fields import Field
from clt_xl.walls.panel import parse_layup

_CONNECTORS = ("hold_down", "bracket", "screw")
_COUNT = Field("The number of storeys", "whole", low=1, high=MOST_STOREYS)
_LENGTH = Field("Length", unit="m", high=300, hint="It is in m, and 0 takes the wall away.")
_SPELLINGS: dict[str, Callable[[str], str]] = {"Code_edition": edition_named, "Code_class": class_named}

_STAYS = {
    "length": "A wall keeps its centre, line load, counts and Protected F_Rd, whatever its length.",
    "drawn": "A drawn wall keeps its start, and its piers keep the counts that Walls gives them.",
    "floor": "The line loads of the walls stay as typed, whatever the floors weigh.",
    "period": "The period that you have typed stays, whatever the number of storeys.",
    "wind": "The wind forces that you have typed stay, whatever the height.",
}
"""What does not follow a change, though one might think so."""


@contextmanager
def _blaming(change: Change, key: str) -> Iterator[None]:
    try:
        yield
    except CltError as error:
        raise change.fault(key, error) from None


def _new(change: Change, field: Field, old: Any) -> Any:
    """The value that a line gives to an input which has the value `old`."""
    with _blaming(change, change.value_key):
        if change.by is None:
            return field.read_typed(change.to)
        old = field.default if old is None else old
        if field.kind == "text" or old is None:
            raise CltError(f"{field.label} holds no number to add to. Give the new value under To.")
        return field.read(round(old + change.by, 9))


def _require_blank(change: Change, *keys: str) -> None:
    for key in keys:
        if change.of if key == "of" else change.storeys:
            raise change.fault(key, f"'{change.word}' takes nothing in this column. Clear the cell.")


def _soil(draft: Draft, change: Change) -> str:
    """The input that holds the soil under the option's own edition and spectrum."""
    if code_named(as_text("Edition", draft.grids["Code_edition"][0][0])).site_sheet != DesignCode.site_sheet:
        return "NTC_soil"
    if (spectrum := draft.setting("Site_spectrum")) == OWN_TABLE:
        raise change.fault("change", "The spectrum is your own table, which has no soil to change.")
    return "Site_category" if spectrum == SECOND_GENERATION else "Site_ground"


def _change_setting(draft: Draft, change: Change) -> None:
    _require_blank(change, "of", "storey")
    name = _soil(draft, change) if change.subject == SOIL else change.subject
    if name not in draft.grids:
        raise change.fault("change", f"This workbook has no input {name}.")
    if name in _SPELLINGS and change.by is None:
        with _blaming(change, "to"):
            value = SETTINGS[name].read(_SPELLINGS[name](as_text(SETTINGS[name].label, change.to)))
    else:
        value = _new(change, SETTINGS[name], None if name in _SPELLINGS else draft.setting(name))
    draft.put(name, 0, 0, to_cell(name, value))


def _change_storeys(draft: Draft, change: Change) -> None:
    _require_blank(change, "of")
    count = len(draft.rows("Storeys"))
    more = _new(change, _COUNT, count) - count
    if len(change.storeys) > 1 or max(change.storeys, default=1) > count + min(more + 1, 0):
        raise change.fault("storey", "Name the one storey to repeat, or the lowest of those to remove.")
    if draft.drawn:
        draft.list_piers(draft.piers())
    taken = []
    for _ in range(abs(more)):
        # The storey under the top one is the likeliest to have an ordinary floor.
        taken.append(min(change.storeys, default=max(len(draft.rows("Storeys")) - 1, 1)))
        before = draft.piers()
        restack(draft, taken[-1], 1 if more > 0 else -1)
        if before:
            draft.list_piers(before)
    if more > 0:
        roof = " Every floor then has the load of the roof: change G_k and Q_k." * (taken[0] == count)
        draft.notes.append(f"Storey {taken[0]} is repeated, with its floor and connectors.{roof}")
    elif more:
        gone = "-".join(map(str, dict.fromkeys((min(taken), min(taken) - more - 1))))
        draft.notes.append(f"Storey {gone} is taken out.")
    if any(draft.setting(f"Analysis_T1_{axis}") for axis in "XY"):
        draft.notes.append(_STAYS["period"])
    if any(draft.value("Storeys", row, f"wind_{x}") for row in draft.rows("Storeys") for x in "xy"):
        draft.notes.append(_STAYS["wind"])


def _names(draft: Draft, table: str) -> list[str]:
    return [draft.value(table, row, "name") for row in draft.rows(table)]


def _chosen(change: Change, words: dict[int, Sequence[str | None]], what: str) -> list[int]:
    """The rows that the cell Of names. Each has its `words`, of which an earlier kind prevails."""
    if not words:
        raise change.fault("change", f"The building has no {what}.")
    known = [word for row in words.values() for word in row if word]
    whole = fold(change.of) in map(fold, known)
    rows = set[int]()
    for part in filter(str.strip, [change.of] if whole else re.split("[,;]", change.of)):
        kinds = (
            {row for row, word in zip(words, kind, strict=True) if fold(word or "") == fold(part)}
            for kind in zip(*words.values(), strict=True)
        )
        if not (found := next(filter(None, kinds), set(words) if fold(part) == "all" else None)):
            raise change.fault("of", f"There is no {what} '{part.strip()}'.{suggestion(part, known)}")
        rows |= found
    return sorted(rows or words)


def _in_storeys(draft: Draft, change: Change, table: str, rows: list[int]) -> list[int]:
    at = {row: draft.value(table, row, "storey" if table == "Walls" else "number") for row in rows}
    if lacking := change.storeys - set(at.values()):
        what = f"'{change.of}' does not stand in" if change.of else "There is no"
        raise change.fault("storey", f"{what} storey {min(lacking)}.")
    return [row for row in rows if not change.storeys or at[row] in change.storeys]


def _set(draft: Draft, change: Change, table: str, row: int, key: str, old: Any) -> Any:
    field = COLUMNS[table][key]
    if table in ("Walls", "Storeys"):  # A drawing may fill in a blank there, so the reader decides.
        field = replace(field, required=False)
    value = _new(change, field, old)
    with _blaming(change, "change"):
        draft.set(table, row, key, value)
    return value


def _change_walls(draft: Draft, change: Change, key: str) -> None:
    filled = draft.filled_in()["Walls"]
    drawn = {fold(pier.name): wall.name for wall, pier in draft.piers()}
    types = dict(
        zip(_names(draft, LAYOUT), (draft.value(LAYOUT, n, "type") for n in draft.rows(LAYOUT)), strict=True)
    )
    words: dict[int, Sequence[str | None]] = {}
    for row in draft.rows("Walls"):
        name, *others = (draft.value("Walls", row, k, filled) for k in ("name", "direction", *_CONNECTORS))
        words[row] = name, drawn.get(fold(name)), types.get(drawn.get(fold(name), "")), *others
    rows = _in_storeys(draft, change, "Walls", _chosen(change, words, "wall"))
    if key in ("layup", *_CONNECTORS) and change.to is not None and not change.storeys:
        # What holds for a whole type is changed there: the lay-up also weighs between the piers.
        for row in draft.rows(TYPES):
            name, old = (draft.value(TYPES, row, k) for k in ("name", key))
            if old and fold(change.of) in ("", "all", fold(name), fold(old)):
                _set(draft, change, TYPES, row, key, old)
        filled = draft.filled_in()["Walls"]
    for row in rows:
        old = draft.value("Walls", row, key, filled)
        if old is not None and change.by is None and change.to == old:
            continue
        if key == "length" and _new(change, _LENGTH, old) == 0:
            draft.clear("Walls", row)
            continue
        value = _set(draft, change, "Walls", row, key, old)
        if key == "layup" and value and draft.value("Walls", row, "thickness"):
            with _blaming(change, "to"):
                draft.set("Walls", row, "thickness", parse_layup(value).t)
        if key == "length":
            draft.notes.append(_STAYS["length"])


def _change_drawn_length(draft: Draft, change: Change, row: int) -> None:
    x1, y1, x2, y2 = (draft.value(LAYOUT, row, key) for key in ("x1", "y1", "x2", "y2"))
    old = math.dist((x1, y1), (x2, y2))
    if length := _new(change, _LENGTH, old):
        draft.set(LAYOUT, row, "x2", round(x1 + (x2 - x1) * length / old, 6))
        draft.set(LAYOUT, row, "y2", round(y1 + (y2 - y1) * length / old, 6))
        draft.notes.append(_STAYS["drawn"])
    else:
        draft.clear(LAYOUT, row)


def _change_table(draft: Draft, change: Change, table: str, key: str) -> None:
    """A column of any table but Walls."""
    if table == "Storeys":
        _require_blank(change, "of")
        filled = draft.filled_in()[table]
        for row in _in_storeys(draft, change, table, draft.rows(table)):
            _set(draft, change, table, row, key, draft.value(table, row, key, filled))
        if key in ("G_k", "Q_k", "psi_E", "area") and not draft.drawn:
            draft.notes.append(_STAYS["floor"])
        return
    if change.storeys:
        hint = " To cut a drawn wall in some storeys, change its Openings." * (table == LAYOUT)
        raise change.fault("storey", f"'{change.word}' holds for every storey. Clear the cell.{hint}")
    words: dict[int, Sequence[str | None]] = {
        row: (draft.value(table, row, "name"), draft.value(table, row, "type") if table == LAYOUT else None)
        for row in draft.rows(table)
    }
    what = {LAYOUT: "drawn wall", TYPES: "wall type"}.get(table, "core")
    for row in _chosen(change, words, what):
        old = None if key == "length" else draft.value(table, row, key)
        if key == "length":
            _change_drawn_length(draft, change, row)
        elif old is not None or table != TYPES or (draft.value(table, row, "first") or 1) == 1:
            _set(draft, change, table, row, key, old)  # A type's further rows stay "as below".


def _target(draft: Draft, change: Change) -> tuple[str, str]:
    """The table and the attribute of a line that changes a column."""
    tables = columns_named(change.subject)
    if draft.drawn and tables.get("Walls") == "length":
        return LAYOUT, "length"
    for table in (table for table in tables if table not in ("Walls", TYPES, "Storeys")):
        if fold(change.of) in map(fold, _names(draft, table)):
            return table, tables[table]
    return ("Storeys", tables["Storeys"]) if "Storeys" in tables else next(iter(tables.items()))


def is_setting(change: Change) -> bool:
    """Whether a line changes a defined name."""
    return change.subject == SOIL or change.subject in SETTINGS


def apply(draft: Draft, changes: Sequence[Change]) -> None:
    """Make the changes: settings, the number of storeys, the drawing and the floors, and then the walls.

    So a line's storeys and piers are those of the option, wherever the line stands.

    Raises:
        CltError: A line cannot be carried out; the message names its cell. Or the drawing now has a fault.
    """

    def each(chosen: Callable[[Change], bool]) -> Iterator[Change]:
        for change in filter(chosen, changes):
            draft.cause = change.cells[change.value_key]
            yield change

    before = draft.piers()
    for change in each(lambda one: one.subject in SETTINGS):
        _change_setting(draft, change)
    for change in each(lambda one: one.subject == SOIL):
        _change_setting(draft, change)
    if before != (piers := draft.piers()):  # The shortest pier is a setting.
        draft.list_piers(before)
    for change in each(lambda one: one.subject == STOREYS):
        _change_storeys(draft, change)
        piers = draft.piers()
    targets = {
        id(one): _target(draft, one) for one in changes if not is_setting(one) and one.subject != STOREYS
    }
    on_walls = {place for place, (table, _) in targets.items() if table == "Walls"}
    for change in each(lambda one: id(one) in targets.keys() - on_walls):
        _change_table(draft, change, *targets[id(change)])
    if piers and (on_walls or piers != draft.piers()):
        draft.list_piers(piers)
    for change in each(lambda one: id(one) in on_walls):
        _change_walls(draft, change, targets[id(change)][1])
