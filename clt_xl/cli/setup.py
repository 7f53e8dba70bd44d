"""The commands that put the add-in into a spreadsheet program, take it out, and check it."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from clt_xl.errors import CltError

LibreOffice = Annotated[bool, typer.Option("--libreoffice", help="For LibreOffice Calc instead of Excel.")]


def install(
    to: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Only build clt_xl.xlam, its help and the self-test, into DIR."),
    ] = None,
    libreoffice: LibreOffice = False,
) -> None:
    """Install the add-in for the current user."""
    if to is not None:
        if libreoffice:
            raise CltError("--to builds the Excel add-in, and cannot go with --libreoffice.")
        from clt_xl.hosts.excel.install import build_into

        typer.echo(build_into(to))
    elif libreoffice:
        from clt_xl.hosts.libreoffice import install as calc

        typer.echo(calc.install())
    else:
        from clt_xl.hosts.excel import install as excel
        from clt_xl.hosts.excel.computer import this_computer

        typer.echo(excel.install(this_computer(), typer.echo))


def uninstall(libreoffice: LibreOffice = False) -> None:
    """Remove the add-in and its settings. Workbooks are left alone."""
    if libreoffice:
        from clt_xl.hosts.libreoffice import install as calc

        typer.echo(calc.uninstall())
    else:
        from clt_xl.hosts.excel import install as excel
        from clt_xl.hosts.excel.computer import this_computer

        typer.echo(excel.uninstall(this_computer()))


def doctor(
    libreoffice: LibreOffice = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Check each link between the spreadsheet and Python, and say how to mend a broken one."""
    from clt_xl.functions.bare_labels import ADVICE

    if libreoffice:
        from clt_xl.hosts.libreoffice import install as calc

        findings = calc.diagnose()
    else:
        from clt_xl.hosts.excel.doctor import diagnose

        findings = diagnose()
    passed = all(finding.ok for finding in findings)
    if as_json:
        typer.echo(json.dumps({"passed": passed, "findings": [asdict(f) for f in findings]}, indent=2))
    else:
        for finding in findings:
            typer.echo(f"{'ok' if finding.ok else 'BROKEN':<7}{finding.link}: {finding.detail}")
            if finding.remedy and not finding.ok:
                typer.echo(f"{'':<7}To mend it: {finding.remedy}")
    hosts = "LibreOffice Calc does" if libreoffice else "Excel 2016 and 2019 do"
    typer.echo(f"Note: {hosts} not spill. {ADVICE} 'clt-xl check' finds such cells.", err=True)
    if not passed:
        raise typer.Exit(1)
