"""The options command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from clt_xl.cli.check import Settings, apply_settings, unused_name
from clt_xl.cli.output import AsJson, print_json, print_table
from clt_xl.errors import CltError

if TYPE_CHECKING:
    from clt_xl.workbooks.building.options.comparing import Compared


def _as_dict(compared: "Compared") -> dict[str, object]:
    from clt_xl.workbooks.building.options.tables import LINES

    columns = [
        {line.key: one.cells.get(line.key) for line in LINES}
        | {
            "passed": not one.faults and one.checklist.passed,
            "checks": [check.as_dict() for check in one.checklist.made],
            "not_checked": [str(omission) for omission in one.checklist.omitted],
            "errors": one.faults,
            "warnings": [*one.notes, *one.cautions],
        }
        for one in compared.columns
    ]
    errors = [fault for one in compared.columns for fault in one.faults]
    return {"present": columns[0], "options": columns[1:], "errors": errors, "warnings": compared.general}


def _print(compared: "Compared") -> None:
    from clt_xl.workbooks.building.options.tables import LINES

    rows = []
    for line in LINES:
        cells = [one.cells.get(line.key) for one in compared.columns]
        if any(cell is not None for cell in cells):
            shown = (c if isinstance(c, str) else "" if c is None else f"{c:.{line.digits}f}" for c in cells)
            rows.append([line.header.replace("Their", "Sized" if "sized" in line.key else "Their"), *shown])
    print_table(rows[0], rows[1:], left=len(rows[0]))
    for note in compared.notes:
        print(note)


def options(
    path: Annotated[Path, typer.Argument(metavar="BOOK", help="A building workbook.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Where to write it. Default: a new file, BOOK.options.xlsx."),
    ] = None,
    size: Annotated[bool, typer.Option("--size", help="Also size the connectors of each.")] = False,
    pushover: Annotated[bool, typer.Option("--pushover", help="Also push each over.")] = False,
    adopt: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Compare nothing, but put this option into the inputs."),
    ] = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Compare the options that a building workbook holds, side by side, or adopt one.

    The exit status is 2 if an option has no result, and otherwise 0, whatever the verdicts.
    """
    from clt_xl.hosts.headless import FileBook
    from clt_xl.inputs.building.fields import MARKER
    from clt_xl.inputs.building.options.fields import PUSH, SIZE
    from clt_xl.inputs.fields import YES
    from clt_xl.workbooks.building.options.adopting import adopt_option
    from clt_xl.workbooks.building.options.comparing import compare_options

    book = FileBook.open(path)
    if not book.has(MARKER):
        raise CltError(f"{path} holds no building. Start one with: clt-xl new building FILE")
    if adopt is not None and (size or pushover):
        raise CltError("--adopt compares nothing, so it takes neither --size nor --pushover.")
    apply_settings(book, settings)
    book.write(
        {name: [[YES]] for name, asked in ((SIZE, size), (PUSH, pushover)) if asked and book.has(name)}
    )
    book.calculate()  # An input may be a formula whose stored value is out of date.
    compared = compare_options(book, lambda share, text: None) if adopt is None else None
    message = "" if compared else adopt_option(book, adopt or "")
    output = output or unused_name(path, "options")
    book.save(output)
    if as_json:
        print_json(
            (_as_dict(compared) if compared else {"message": message, "errors": []}) | {"output": str(output)}
        )
    else:
        if compared:
            _print(compared)
        print(f"{message}\nWrote {output}".lstrip())
    raise typer.Exit(2 if compared and any(one.faults for one in compared.columns) else 0)
