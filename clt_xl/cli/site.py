"""The site command."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from clt_xl.cli.output import AsJson, print_json, print_table


def site(
    path: Annotated[Path, typer.Argument(metavar="GRID", help="Your copy of the grid, as CSV or .xlsx.")],
    lon: Annotated[float, typer.Option(help="Longitude in decimal degrees, in the grid's datum, ED50.")],
    lat: Annotated[float, typer.Option(help="Latitude, likewise.")],
    unit: Annotated[str | None, typer.Option(help="Of ag in the file: g/10, as published, or g.")] = None,
    sheet: Annotated[str | None, typer.Option(help="Only if several sheets hold tables.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find an Italian site in your copy of the national hazard grid.

    It prints ag, F0 and Tc* at the nine return periods, for the NTC section of a building workbook.
    """
    from clt_xl.codes.ntc2018.grid import cell_of, site_hazard
    from clt_xl.files.hazard_grid import read_grid

    nodes = read_grid(path, unit, sheet)
    cell = cell_of(nodes, lon, lat)
    found = site_hazard([nodes[number] for number in cell], lon, lat)
    if as_json:
        rows = [{"T_R_years": T_R, **asdict(hazard)} for T_R, hazard in found.items()]
        print_json({"nodes": cell, "hazard": rows, "errors": []})
        return
    print_table(
        ("T_R years", "ag g", "F0", "Tc* s"),
        [(str(T_R), f"{h.ag_g:.4f}", f"{h.F0:.3f}", f"{h.Tc_star:.3f}") for T_R, h in found.items()],
    )
    print(f"From nodes {', '.join(map(str, cell))}, each weighted by 1 over its distance.")
