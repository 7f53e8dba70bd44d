"""The upgrade from end to end, for the command and for the buttons of the live hosts."""

from itertools import count
from pathlib import Path

from clt_xl.errors import CltError
from clt_xl.files.atomic import write_atomically
from clt_xl.hosts.headless import FileBook, opening
from clt_xl.hosts.upgrade import comparing
from clt_xl.hosts.upgrade.account import Account
from clt_xl.hosts.upgrade.carrying import Carrier
from clt_xl.hosts.upgrade.comparing import named
from clt_xl.hosts.upgrade.layout import Layout, shown
from clt_xl.hosts.upgrade.places import RESTORED, Places
from clt_xl.inputs.building.fields import FORMAT, MARKER
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.dynamics import fields as dynamics
from clt_xl.workbooks.templates import TEMPLATES, template_folder, template_path
from clt_xl.workbooks.typed import require_format

_STORED = {
    "Sizing": ("The proposal of connectors", "Size connectors"),
    "Comparison": ("The comparison of editions", "Compare editions"),
    "History": ("The time history", "Run time history"),
    "IDA": ("The IDA", "Run IDA"),
}
"""The other stored results, by the start of their names, each with its button."""
_RESTS_ON_CHECKS = ("Sizing", "Comparison")


def _format_of(book: FileBook, label: str) -> int:
    if not book.has(MARKER):
        kind = next((name for name in TEMPLATES if book.has(f"{name}_format")), "")
        raise CltError(
            f"{label} is a {kind} workbook. Only those that hold a building need an upgrade."
            if kind
            else f"{label} holds no building: it has no defined name {MARKER}."
        )
    require_format(book, MARKER, FORMAT)
    if book.has(dynamics.MARKER):
        require_format(book, dynamics.MARKER, dynamics.FORMAT)
    return int(float(shown(named(book, MARKER))))


def _calculate_cells(book: FileBook) -> None:
    """A book puts its results into the cells, where a `Layout` reads them, only when it is saved."""
    book.calculate()
    book.to_bytes()


def _pushover_was_current(old: FileBook) -> bool:
    """By the inputs, since the sheets of an old format show no status once they are blocked."""
    try:
        return named(old, "Results_fingerprint") == read_workbook(old).fingerprint
    except CltError:
        return False


def _push_again(old: FileBook, new: FileBook) -> list[str]:
    """The stored target may rest on rules since corrected, so it must never count as current."""
    if not named(old, "Results_fingerprint"):
        return []
    why = "The stored pushover was stale."
    if _pushover_was_current(old):
        from clt_xl.workbooks.building.pushover import push_workbook

        try:
            new.calculate()  # An input may be a formula.
            push_workbook(new, lambda share, text: None)
        except CltError as error:
            why = f"The pushover could not be run again. {error}"
        else:
            return ["The pushover was run again."]
    new.write({"Results_fingerprint": [["before the upgrade"]]})
    return [f"{why} Its results are carried, and marked STALE: press Run pushover."]


def _stored_results(new: FileBook, old_format: int) -> list[str]:
    notes = []
    for start, (what, button) in _STORED.items():
        if not named(new, f"{start}_fingerprint"):
            continue
        if shown(named(new, f"{start}_status")).startswith("STALE"):
            notes.append(f"{what} is carried, but is STALE: press {button}.")
        elif start in _RESTS_ON_CHECKS and old_format == 1:
            notes.append(f"{what} is carried as stored, and knows only the old checks: press {button} again.")
        else:
            notes.append(f"{what} is carried as stored.")
    return notes


def upgrade(data: bytes, label: str) -> tuple[bytes, Account]:
    """A workbook in the current format, and the account of it. One that is current comes back as it is.

    Args:
        data: The stored file. Its inputs may have faults.
        label: Names it in a message.

    Raises:
        CltError: It is no workbook, holds no building, or is of a later format.
    """
    stored = opening.load(data, label)
    old = FileBook(stored)
    account = Account(_format_of(old, label), FORMAT)
    if not account.upgraded:
        return data, account
    # The old results are those that the engineer last saw. A file that holds none is calculated first.
    if not isinstance(named(old, "Verdict"), str):
        _calculate_cells(old)
    kind = "dynamics" if old.has(dynamics.MARKER) else "building"
    released, workbook = (
        opening.load(opening.read_file(path), str(path))
        for path in (
            template_folder() / "released" / f"{kind}-{account.old_format}.xlsx",
            template_path(kind),
        )
    )
    carrier = Carrier(Places(stored, released, workbook, account))
    carrier.carry()
    new = FileBook(workbook)
    account.notes += _push_again(old, new)
    _calculate_cells(new)
    account.notes += _stored_results(new, account.old_format)
    account.old_verdict, account.new_verdict = (shown(named(book, "Verdict")) for book in (old, new))
    typed_over = any(item.why.endswith(RESTORED) for item in account.not_carried)
    account.differences += comparing.check_differences(old, new, typed_over)
    account.differences += comparing.formula_differences(
        Layout(stored), Layout(workbook), carrier.own_formulas
    )
    account.write_sheet(workbook)
    return workbook.to_bytes(), account


def _free_name(workbook: Path) -> Path:
    """NAME.upgraded.xlsx beside a workbook, numbered if that is taken."""
    names = (workbook.with_name(f"{workbook.stem}.upgraded{f'-{n}' if n > 1 else ''}.xlsx") for n in count(1))
    return next(name for name in names if not name.exists())


def upgrade_file(path: Path, output: Path | None = None) -> tuple[Path | None, Account]:
    """Upgrade a file into another, and return that. A current one is copied only if `output` is given."""
    data = opening.read_file(path)
    if output and output.exists() and output.samefile(path):
        raise CltError(f"The upgrade never overwrites {path}. Give another name for the new file.")
    data, account = upgrade(data, str(path))
    if not (account.upgraded or output):
        return None, account
    output, suffix = output or _free_name(path), ".xlsx" if account.upgraded else path.suffix.lower()
    if output.suffix.lower() != suffix:
        raise CltError(f"Cannot write {output}: the new workbook's name must end in {suffix}.")
    opening.require_closed(output)
    write_atomically(output, data)
    return output, account


def upgrade_copy(copy: Path, workbook: Path) -> str:
    """The button: upgrade a host's scratch copy of an open workbook, and delete the copy.

    `workbook` is where the user keeps it. If that is no folder on this computer, the new file goes home.
    """
    try:
        data = opening.read_file(copy)
    finally:
        copy.unlink(missing_ok=True)
    data, account = upgrade(data, workbook.name)
    if not account.upgraded:
        return account.message
    at_home = not (workbook.is_absolute() and workbook.parent.is_dir())
    output = _free_name(Path.home() / workbook.name if at_home else workbook)
    write_atomically(output, data)
    return f"{account.message}\n\nThis workbook is unchanged. The upgraded one is {output}"
