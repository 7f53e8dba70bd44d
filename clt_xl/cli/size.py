"""The size command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from clt_xl.cli.check import Settings, apply_settings, unused_name
from clt_xl.cli.output import AsJson, print_json, print_table, print_warnings
from clt_xl.errors import CltError

if TYPE_CHECKING:
    from clt_xl.workbooks.building.sizing import Sized


def _as_dict(sized: "Sized") -> dict[str, object]:
    from clt_xl.building.sizing.offers import connectors_of, total
    from clt_xl.workbooks.building.sizing_tables import SIZED

    sizing, proposal = sized.sizing, sized.sizing.proposal
    walls = [result.wall for result in proposal.assessment.walls] if proposal else []
    return {
        "passed": sized.passed,
        "proved": sizing.proved,
        "message": sized.message,
        "cost": proposal and proposal.cost,
        "cost_before": total(sized.bill_before),
        "lower_bound": sizing.lower_bound,
        "blocked_by": [check.name for check in sizing.blocked_by],
        "checks": [check.as_dict() for check in sized.checks],
        "bill": [line._asdict() for line in proposal.bill] if proposal else [],
        "walls": [
            {"wall": wall.name, "storey": wall.storey}
            | dict(zip(SIZED, (part for quantity in connectors_of(wall) for part in quantity), strict=True))
            for wall in walls
        ],
        "errors": [],
        "warnings": sized.notes,
    }


def _print(sized: "Sized") -> None:
    from clt_xl.building.sizing.offers import connectors_of, sized_walls
    from clt_xl.workbooks.building.sizing_tables import BILL, TABLES

    if proposal := sized.sizing.proposal:
        rows = []
        for before, after in zip(sized_walls(sized.before), sized_walls(proposal.building), strict=True):
            old, new = (
                [f"{n} x {name}" if n else "-" for name, n in connectors_of(wall)] for wall in (before, after)
            )
            cells = (now if was == now else f"{now} (was {was})" for was, now in zip(old, new, strict=True))
            rows.append([after.name, str(after.storey), *cells])
        print_table(("Wall", "Storey", "Hold-downs per end", "Brackets", "Screws per joint"), rows, left=5)
        bill = [
            [f"{cell:,.2f}" if isinstance(cell, float) else "" if cell is None else str(cell) for cell in row]
            for row in sized.bill_rows()
        ]
        print_table([column.field.header for column in TABLES[BILL]], bill, left=2)
        print_warnings(sized.notes)
        print(f"Governing check: {sized.governing}.")
    print(sized.message)
    if not proposal:
        print_warnings(sized.notes)


def size(
    path: Annotated[Path, typer.Argument(metavar="BOOK", help="A building workbook.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Where to write it. Default: a new file, BOOK.sized.xlsx."),
    ] = None,
    apply: Annotated[
        bool, typer.Option("--apply", help="Also put the proposal into the Walls table of the file written.")
    ] = False,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Find the cheapest connectors with which a building passes every check."""
    from clt_xl.hosts.headless import FileBook
    from clt_xl.inputs.building.fields import MARKER
    from clt_xl.workbooks.building.sizing import size_workbook
    from clt_xl.workbooks.building.sizing_apply import apply_proposal, require_applicable

    book = FileBook.open(path)
    if not book.has(MARKER):
        raise CltError(f"{path} holds no building. Start one with: clt-xl new building FILE")
    apply_settings(book, settings)
    book.calculate()  # An input may be a formula whose stored value is out of date.
    if apply:
        require_applicable(book)
    sized = size_workbook(book, lambda share, text: None)
    applied = apply and sized.sizing.proposal is not None
    if applied:
        apply_proposal(book)
    output = output or unused_name(path, "sized")
    book.save(output)
    if as_json:
        print_json(_as_dict(sized) | {"applied": applied, "output": str(output)})
    else:
        _print(sized)
        outcome = (
            ", with the proposal in its Walls table"
            if applied
            else ". No design was found, so nothing was applied."
        )
        print(f"Wrote {output}{outcome if apply else ''}")
    raise typer.Exit(0 if sized.passed else 1)
