"""The workbook's records, and the Import records macro. The workbook lists files; it holds no samples."""

import hashlib
import math
from collections.abc import Container, Iterable, Sequence
from itertools import product
from pathlib import Path
from typing import Any, overload

from clt_xl.errors import CltError, InputFaults, fold
from clt_xl.files.records import RecordFile, read_record, read_record_file
from clt_xl.inputs.cells import Cell, is_blank
from clt_xl.inputs.tables import Row
from clt_xl.motions import Accelerogram, artificial_records
from clt_xl.motions.copies import find_copies, sketch
from clt_xl.motions.pairs import Motion, RecordPair, named_pairs
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.dynamics.reader import DynamicsInputs, input_table, read_settings
from clt_xl.workbooks.typed import require_format

_OTHER_SEED = 2**32
"""Added to the seed for the second components, so that they are no other set's first."""


def _code(record: Accelerogram) -> str:
    """Stored workbooks hold such codes, so the method must not change."""
    samples = f"{record.dt:.9g}".encode() + record.acc.astype("<f4").tobytes()
    return "id-" + hashlib.sha256(samples).hexdigest()[:12]


class ListedRecords(Sequence[Accelerogram]):
    """The files of the Records table. Each is read whenever it is asked for, so memory stays flat.

    Raises:
        CltError: A file cannot be read, has changed since its import, or repeats another.
    """

    def __init__(self, book: Book) -> None:
        self._table = table = input_table(book, "Records")
        self._rows = [] if table.faults else table.rows(fields.MOST_RECORDS)
        self.warnings: list[str] = []
        self._steps: list[float] = []
        seen: dict[str, str] = {}
        sketches = []
        for place, row in self._rows:
            try:
                path = Path(row["path"])
                if not path.is_absolute():
                    raise CltError(f"Give the full path of '{path}'.")
                file = read_record_file(path, row["dt"], row["unit"], column=row["column"])
                code = _code(file.record)
                if row["code"] not in (None, code):
                    raise CltError(f"{path.name} no longer reads as it did. Import it again.")
                if code in seen:
                    raise CltError(f"{path.name} repeats {seen[code]}, and would count twice.")
                seen[code] = path.name
                self._steps.append(file.record.dt)
                sketches.append(sketch(file.record))
                self.warnings += [f"{path.name}: {text}" for text in file.warnings]
            except CltError as error:
                table.fault(place, "path", error)
        if table.faults:
            raise InputFaults(table.faults)
        names = list(seen.values())
        self.warnings += [
            f"{names[copy]} is the same motion as {names[first]}, and counts twice. Remove one of them."
            for copy, first in find_copies(sketches).items()
        ]

    def groups(self) -> list[tuple[str | None, list[int]]]:
        """Each pair with the places of its two records, and each record that is in none.

        Raises:
            CltError: A pair does not have two records of one time step.
        """
        found: dict[object, tuple[str | None, list[int]]] = {}
        for place, (_, row) in enumerate(self._rows):
            found.setdefault(fold(row["pair"]) if row["pair"] else place, (row["pair"], []))[1].append(place)
        for label, places in found.values():
            at, steps = self._rows[places[-1]].place, [self._steps[place] for place in places]
            if label and len(places) != 2:
                self._table.fault(at, "pair", f"The pair '{label}' needs two rows, but has {len(places)}.")
            elif not math.isclose(steps[0], steps[-1], rel_tol=1e-6):
                self._table.fault(at, "pair", f"The two records of the pair '{label}' differ in time step.")
        if self._table.faults:
            raise InputFaults(self._table.faults)
        return list(found.values())

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, place: int) -> Accelerogram: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Accelerogram]: ...
    def __getitem__(self, place: int | slice) -> object:
        if isinstance(place, slice):
            return [self[one] for one in range(len(self))[place]]
        row = self._rows[place].values
        return read_record(row["path"], row["dt"], row["unit"], column=row["column"])


class _Paired(Sequence[Motion]):
    """The listed records, each pair as one."""

    def __init__(self, listed: ListedRecords) -> None:
        self._listed, self.groups = listed, listed.groups()

    def __len__(self) -> int:
        return len(self.groups)

    @overload
    def __getitem__(self, place: int) -> Motion: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[Motion]: ...
    def __getitem__(self, place: int | slice) -> object:
        if isinstance(place, slice):
            return [self[one] for one in range(len(self))[place]]
        label, places = self.groups[place]
        first = self._listed[places[0]]
        return RecordPair(first, self._listed[places[1]], label) if label else first


def _alone(count: int, of: int) -> list[str]:
    words = (
        f"{count} of the {of} records act without a second component, so no wall across them is shaken. "
        "Choose two components, and give the files in pairs."
    )
    return [words] if count else []


def chosen_records(book: Book, inputs: DynamicsInputs) -> tuple[Sequence[Motion], list[str]]:
    """The set that the workbook asks for, and the warnings of reading it. A plane model takes no pairs."""
    settings, twists = inputs.settings, inputs.building.twists
    in_pairs = twists and settings["Records_components"] == fields.TWO
    if settings["Records_source"] == fields.FILES:
        listed = ListedRecords(book)
        if not in_pairs:
            return listed, [*listed.warnings, *_alone(len(listed) * twists, len(listed))]
        paired = _Paired(listed)
        return paired, [*listed.warnings, *_alone(sum(not label for label, _ in paired.groups), len(listed))]
    spectrum, count, seed = inputs.building.spectrum, settings["Records_count"], settings["Records_seed"]
    firsts = artificial_records(spectrum, count, seed)
    if not in_pairs:
        return firsts, _alone(count * twists, count)
    seconds = artificial_records(spectrum, count, seed + _OTHER_SEED)
    return [
        RecordPair(one, other, f"{one.name}, a pair") for one, other in zip(firsts, seconds, strict=True)
    ], []


def _read(path: Path, *given: Any) -> tuple[RecordFile, tuple[Any, ...]]:
    """The file, read with as few of the given time step, unit and column as it needs; and those."""
    errors = []
    for used in sorted(product(*({None, one} for one in given)), key=lambda used: -used.count(None)):
        try:
            return read_record_file(path, used[0], used[1], column=used[2]), used
        except CltError as error:
            errors.append(error)
    # What the file lacks says more than a contradiction of an option that was meant for another file.
    raise next((error for error in reversed(errors) if "(--" in str(error)), errors[-1])


def _row(path: Path, *given: Any) -> dict[str, Cell]:
    file, (dt, _, column) = _read(path, *given)
    record = file.record
    facts = f"{file.format}, {len(record)} samples at {record.dt:g} s, peak {record.pga:.3g} m/s2."
    cells = {"path": str(path), "dt": dt, "unit": file.unit, "column": column, "code": _code(record)}
    return cells | {"note": " ".join((facts, *file.warnings))}


def _mark_pairs(rows: Sequence[dict[str, Any]], new: Container[str]) -> None:
    """Of the rows that are in no pair, mark two that their names show to be one, if either is `new`."""
    single = [row for row in rows if not row["pair"]]
    names = [" ".join(filter(None, (Path(row["path"]).stem, row["column"]))) for row in single]
    labels, taken = named_pairs(names), {fold(row["pair"]) for row in rows if row["pair"]}
    wanted = {label for place, label in labels.items() if single[place]["path"] in new}
    for place, label in labels.items():
        if label in wanted and fold(label) not in taken:
            single[place]["pair"] = label


def import_records(book: Book, paths: Iterable[Path], progress: Progress, *, keep: bool = True) -> int:
    """List these files, all or none, after the rows there are if `keep`. Returns the number now listed."""
    require_format(book, fields.MARKER, fields.FORMAT)
    given = read_settings(book, fields.IMPORT).values()
    files = sorted({path.absolute() for path in paths}, key=lambda path: (fold(path.name), path))
    table = input_table(book, "Records")
    filled = keep and not all(is_blank(cell) for row in table.grid[1:] for cell in row)
    earlier: list[Row] = table.rows(fields.MOST_RECORDS) if filled and not table.faults else []
    rows = {(row["path"], row["column"]): row for _, row in earlier}
    faults = table.faults
    for place, path in enumerate(files):
        progress(place / len(files), f"Reading {path.name}")
        try:
            row = _row(path, *given)
        except CltError as error:
            faults.append(str(error))
            continue
        # A file that has moved takes the place of its old row.
        twin = next((key for key, old in rows.items() if old["code"] == row["code"]), None)
        if twin and twin[0] != row["path"] and Path(twin[0]).exists():
            faults.append(f"{path.name}: It repeats {twin[0]}, and would count twice.")
        key = twin or (row["path"], row["column"])
        rows[key] = row | {"pair": rows[key]["pair"] if key in rows else None}
    if not (files and len(rows) <= fields.MOST_RECORDS):
        faults.append(f"The set must hold from 1 to {fields.MOST_RECORDS} records.")
    if faults:
        raise InputFaults(faults)
    _mark_pairs(list(rows.values()), {str(path) for path in files})
    # Columns that an office has added stay with their rows.
    added = {(row["path"], row["column"]): table.grid[place] for place, row in earlier}
    grid = [list(added.get(key, [None] * len(table.grid[0]))) for key in rows]
    for cells, row in zip(grid, rows.values(), strict=True):
        for attribute, column in table.columns.items():
            cells[column] = row[attribute]
    book.write({"Records": grid, "Records_source": [[fields.FILES]]})
    return len(rows)


def run_macro(book: Book, progress: Progress, paths: Sequence[Path]) -> str:
    """The button."""
    try:
        count = import_records(book, paths, progress)
    except InputFaults as error:
        hint = f" Here those options are on the {book.read('Import_dt').sheet} sheet."
        raise InputFaults([fault + hint * ("(--" in fault) for fault in error.faults]) from error
    sheet = book.read("Records").sheet
    return f"Records listed: {count}. They are now the set in use. Check their peaks and pairs on {sheet}."
