"""A workbook as it would read with an option's changes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from clt_xl.errors import CltError, InputFaults
from clt_xl.inputs.building.fields import COLUMNS, MARKER, SETTINGS
from clt_xl.inputs.building.options import fields
from clt_xl.inputs.building.options.changes import apply
from clt_xl.inputs.building.options.draft import Draft
from clt_xl.inputs.building.reader import BuildingInputs
from clt_xl.inputs.cells import Grid
from clt_xl.workbooks.book import Block, Book, EditableBook
from clt_xl.workbooks.building.reader import read_workbook

_MOST_NAMED = 3


def some(items: Iterable[str], joint: str = ", ") -> str:
    """The first few, and how many more there are."""
    listed = list(items)
    more = f" and {len(listed) - _MOST_NAMED} more" * (len(listed) > _MOST_NAMED)
    return joint.join(listed[:_MOST_NAMED]) + more


def typed_options(book: Book) -> list[fields.Option]:
    """Those of the Options table.

    Raises:
        CltError: The workbook has no such table, or a line lies outside it.
    """
    if not book.has("Options_fingerprint"):
        raise CltError(
            "This workbook has no Options sheet. Press Upgrade workbook, or run clt-xl upgrade, to get one."
        )
    block = book.read(fields.TABLE)
    if faults := block.row_beneath(fields.TABLE, any_cell=True):
        raise CltError(faults[0])
    return fields.read_options(block.rows, lambda _, *at: block.address(*at))


class Snapshot:
    """A building's input cells, read once, as a `Book` that cannot be written."""

    def __init__(self, blocks: Mapping[str, Block]) -> None:
        self.blocks = blocks

    @classmethod
    def of(cls, book: Book) -> "Snapshot":
        return cls({name: book.read(name) for name in (MARKER, *SETTINGS, *COLUMNS) if book.has(name)})

    def has(self, name: str) -> bool:
        return name in self.blocks

    def read(self, name: str) -> Block:
        return self.blocks[name]

    def write(self, blocks: Mapping[str, Grid]) -> None:
        raise TypeError("A snapshot is only read.")

    def formulas(self, book: EditableBook) -> list[str]:
        """The address of each input that is a formula."""
        found = []
        for name in (name for name in self.blocks if name != MARKER):
            block, heads = self.blocks[name], {field.header for field in COLUMNS.get(name, {}).values()}
            places = (at for at in book.formulas(name) if not heads or block.rows[0][at[1]] in heads)
            found += [block.address(*at) for at in sorted(places)]
        return found

    def tried(self, changes: Sequence[fields.Change], address: str) -> tuple[Draft, BuildingInputs]:
        """The cells with these changes, and the building that the ordinary reader makes of them.

        Raises:
            CltError: It names the line that is to blame; or `address`, where no single line is.
        """
        grids = {name: block.rows for name, block in self.blocks.items()}
        draft = Draft(grids, lambda name, *at: self.blocks[name].address(*at))
        try:
            apply(draft, changes)
            changed = {name: replace(self.blocks[name], rows=grid) for name, grid in draft.grids.items()}
            return draft, read_workbook(Snapshot(changed))
        except InputFaults as error:
            sole = changes[0].cells[changes[0].value_key] if len(changes) == 1 else address
            blamed = ((draft.causes.get(fault.partition(": ")[0], sole), fault) for fault in error.faults)
            raise InputFaults([f"{cell}: This gives a fault in {fault}" for cell, fault in blamed]) from None
