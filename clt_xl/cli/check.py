"""The check command."""

import atexit
import gc
import math
import sys
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from clt_xl.cli.models import print_runs
from clt_xl.cli.output import AsJson, abridged, print_json, print_table, print_warnings
from clt_xl.errors import CltError

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover
    from clt_xl.hosts.headless import FileBook
    from clt_xl.hosts.verdict import Verdict

_NOTHING_CHECKED = "Nothing was checked: no check of the workbook applies, or it has no table of checks."

Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="First change a named cell, such as Site_ag=2.1. Repeatable."
    ),
]


def parse_setting(text: str) -> tuple[str, str]:
    """The name and the value of NAME=VALUE."""
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals):
        raise CltError(f"--set takes NAME=VALUE, such as Site_ag=2.1; not '{text}'.")
    return name, value


def apply_settings(book: "FileBook", settings: list[str] | None) -> None:
    """Change the cells that --set names."""
    for setting in settings or ():
        book.set(*parse_setting(setting))


def unused_name(path: Path, mark: str) -> Path:
    """NAME.mark.xlsx beside `path`, numbered if that is taken."""
    names = (path.with_name(f"{path.stem}.{mark}{f'-{n}' if n > 1 else ''}{path.suffix}") for n in count(1))
    return next(name for name in names if not name.exists())


def _print_targets(runs: "list[Pushover]") -> None:
    from clt_xl.building.spatial_model import described

    first, rows = runs[0].target, []
    for run in runs:
        found = (target.performance for target in run.target.targets.values())
        targets = (f"{one.d_t:.1f}" if one else "no point" for one in found)
        borne = math.floor(100 * (run.target.ag or run.target.scale)) / 100
        rows.append(
            (f"{run.direction}, {run.pattern}", *targets, f"{run.target.d_limit:.1f}", f"{borne:.2f}")
        )
    bears = "Bearable factor" if first.ag is None else "Bearable ag m/s2"
    print()
    print_table(("Target", *(f"{method} mm" for method in first.targets), "Limit mm", bears), rows)
    print(f"{first.method} decides the target displacement. Each row is the worst of its pushes.")
    print(described(first.run.building))


def _print(verdict: "Verdict", warnings: list[str]) -> None:
    if verdict.checks:
        rows = [(c.name, c.where, c.reading, "pass" if c.passed else "FAIL") for c in verdict.checks]
        print_table(("Check", "Where", "Utilisation", "Result"), rows, left=2)
    if verdict.pushed:
        print_runs(verdict.pushed.runs)
        print(
            f"The design uses q = {verdict.pushed.design_q:.2f}; q15 is the computed value to set beside it."
        )
        _print_targets(verdict.pushed.runs)
    print_warnings(warnings)
    for error in abridged(verdict.errors):
        print(f"Error: {error}", file=sys.stderr)


def _walls(verdict: "Verdict") -> list[dict[str, object]]:
    from clt_xl.building.checks.needs import COUNTS, needed

    return [
        {"name": one.wall.name, "storey": one.wall.storey, "T_Ed_kN": one.loaded.T_Ed}
        | {f"{count}_needed": needed(one, count) for count in COUNTS}
        for one in (verdict.assessment.walls if verdict.assessment else ())
    ]


def report(verdict: "Verdict", written: Path, as_json: bool, headline: tuple[str, str] | None = None) -> None:
    """Print a verdict, under its own headline or a report's, and exit with its status."""
    word, words = headline or verdict.headline
    warnings = [*verdict.warnings, *verdict.beyond, *[_NOTHING_CHECKED] * (word == "NO CHECK")]
    if as_json:
        print_json(
            {
                "passed": verdict.passed,
                "verdict": word,
                "checks": [check.as_dict() for check in verdict.checks],
                "not_checked": verdict.not_checked,
                "pushover": [run.as_dict() for run in verdict.pushed.runs] if verdict.pushed else [],
                "walls": _walls(verdict),
                "errors": verdict.errors,
                "warnings": [*(f"Not checked: {one}." for one in verdict.checklist.omitted), *warnings],
                "output": str(written),
            }
        )
    else:
        _print(verdict, warnings)
        for failed in verdict.checklist.to_mend:
            print(f"To mend '{failed.name}': {failed.remedy}")
        print(f"{word}. {words}")
        print(f"Wrote {written}")
    raise typer.Exit(verdict.status)


def check(
    path: Annotated[Path, typer.Argument(metavar="BOOK", help="An .xlsx or .xlsm workbook.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Where to write it. Default: a new file, BOOK.checked.xlsx."),
    ] = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Recalculate any workbook, and run the pushover if it holds a building."""
    if sys.argv[1:2] == ["check"]:
        # The process ends with this command, and needs all that it makes until then. Looking for garbage
        # among the workbook's cells, now and at the exit, would take a quarter of its time.
        gc.disable()
        atexit.register(gc.freeze)
    from clt_xl.hosts.headless import FileBook
    from clt_xl.hosts.verdict import check_book

    book = FileBook.open(path)
    apply_settings(book, settings)
    verdict = check_book(book)
    output = output or unused_name(path, "checked")
    book.save(output)
    report(verdict, output, as_json)
