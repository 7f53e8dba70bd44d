"""The clt-xl command: its subcommands, and how errors become its exit status."""

import glob
import json
import os
import re
import sys
from collections.abc import Callable
from typing import Annotated, NoReturn

import typer

from clt_xl.cli import (
    buttons,
    check,
    formula,
    ida,
    importing,
    lab,
    models,
    options,
    record,
    report,
    setup,
    site,
    size,
    starters,
    study,
    upgrade,
)
from clt_xl.errors import CltError
from clt_xl.version import __version__

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)

_COMMANDS: dict[str, Callable[..., None]] = {
    "demo": starters.demo,
    "new": starters.new,
    "import": importing.import_plan,
    "check": check.check,
    "size": size.size,
    "options": options.options,
    "report": report.report,
    "upgrade": upgrade.upgrade,
    "site": site.site,
    "pushover": models.pushover,
    "export": models.export,
    "eval": formula.evaluate,
    "lab": lab.lab,
    "record": record.record,
    "ida": ida.ida,
    "study": study.study,
    "run": buttons.run,
    "install": setup.install,
    "uninstall": setup.uninstall,
    "doctor": setup.doctor,
}
for _name, _command in _COMMANDS.items():
    # Named, because the list of commands would otherwise cut each summary short.
    app.command(_name, short_help=(_command.__doc__ or "").partition("\n\n")[0])(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the release.")
    ] = False,
) -> None:
    """Seismic design of cross-laminated timber buildings, in a spreadsheet or from here.

    Exit status: 0 all checks pass, 1 a check fails, 2 bad input or an analysis that did not finish.
    """


def _expanded(word: str) -> list[str]:
    """What a Unix shell makes of ~, * and ?, which no shell of Windows does for a program.

    Click's own expansion would also change text: it fills in $NAME, and takes [1] in a name for a pattern.
    """
    option, path = re.fullmatch(r"(--[\w-]+=)?(.*)", word, re.DOTALL).groups("")  # type: ignore[union-attr]
    if re.match(r"~($|[/\\])", path):
        path = os.path.expanduser("~") + path[1:]  # noqa: PTH111
    if option or not re.search(r"[*?]", path):
        return [option + path]
    found = glob.glob(path.replace("[", "[[]"), recursive=True)  # noqa: PTH207
    # Excel keeps a hidden file ~$NAME beside each workbook that is open.
    return sorted(name for name in found if not re.search(r"(^|[/\\])~\$", name)) or [path]


def _refuse(error: CltError, args: list[str]) -> NoReturn:
    print(f"Error: {error}", file=sys.stderr)
    if "--json" in args:
        print(json.dumps({"passed": False, "checks": [], "errors": error.faults}, indent=2))
    sys.exit(2)


def main(args: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    args = sys.argv[1:] if args is None else args
    if sys.platform == "win32":
        args = [each for word in args for each in _expanded(word)]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A name that the console cannot show must not end the run.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(args, prog_name="clt-xl")
    except CltError as error:
        _refuse(error, args)
    except Exception as error:
        if isinstance(error, OSError) and error.filename:
            hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
            _refuse(CltError(f"Cannot use {error.filename}: {error.strerror}.{hint}"), args)
        # Python's own status of 1 would read as "a check fails".
        sys.excepthook(*sys.exc_info())
        print("Error: This is a fault in clt_xl, not in your input. Please report it.", file=sys.stderr)
        sys.exit(2)
