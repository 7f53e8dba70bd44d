"""The Compare editions macro."""

from clt_xl.building.model import DIRECTIONS
from clt_xl.building.sizing.editions import Compared, compare
from clt_xl.building.sizing.offers import KINDS
from clt_xl.inputs.cells import Cell
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.building import sizing_tables as tables
from clt_xl.workbooks.building.sizing import read_sizing_inputs


def _present(row: Compared) -> list[Cell]:
    if isinstance(row.present, str):
        return [None, None, None, row.present, None]
    analysis, governing = row.present.analysis, row.present.governing
    shears = {axis: float(response.shears[0]) for axis, response in analysis.responses.items()}
    return [
        analysis.q,
        *map(shears.get, DIRECTIONS),
        f"{governing.name} ({governing.where})",
        governing.utilisation,
    ]


def _sized(row: Compared) -> list[Cell]:
    nothing: list[Cell] = [None] * (len(KINDS) + 1)
    if isinstance(row.sized, str):
        return [*nothing, row.sized]
    proposal, proved = row.sized.proposal, row.sized.proved
    if proposal is None:
        return [*nothing, f"{'None passes' if proved else 'None found'}: {row.sized.blocked_by[0]}"]
    pieces = (sum(line.pieces for line in proposal.bill if line.kind == kind) for kind in KINDS)
    return [*pieces, proposal.cost, "Least cost, proved" if proved else "Best found"]


def run_macro(book: Book, progress: Progress) -> str:
    """The button."""
    inputs = read_sizing_inputs(book)
    tables.require_sheets(book, tables.COMPARISON)
    compared = compare(inputs.read.building, inputs.offers, progress)
    rows = [[row.rules.edition, row.rules.ductility_class, *_present(row), *_sized(row)] for row in compared]
    progress(1.0, "Writing the comparison")
    book.write(
        {
            tables.COMPARISON: tables.table_grid(book, tables.COMPARISON, rows),
            "Comparison_fingerprint": [[inputs.fingerprint]],
        }
    )
    passing = sum(not isinstance(row.present, str) and row.present.passed for row in compared)
    sized = sum(not isinstance(row.sized, str) and row.sized.proposal is not None for row in compared)
    return (
        f"The table in {book.read(tables.COMPARISON).address()} has {len(compared)} classes. The present "
        f"design passes in {passing}, and a design with the allowed connectors was found in {sized}."
    )
