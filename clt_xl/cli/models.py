"""The pushover and export commands, which take a model file or a building workbook."""

import contextlib
import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from clt_xl.cli.output import AsJson, print_json, print_table, print_warnings
from clt_xl.errors import AnalysisError, CltError, choose
from clt_xl.files.atomic import write_atomically

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover
    from clt_xl.building.model import Building
    from clt_xl.building.spatial_model import Push
    from clt_xl.engine.results import PushoverResult

Source = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file (.json) or a building workbook.")]
Direction = Annotated[str | None, typer.Option(help="X or Y; for a workbook.")]
Pattern = Annotated[str | None, typer.Option(help="modal, mass or linear.")]


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower().startswith((".xl", ".ods"))


def _building(path: Path) -> "Building":
    from clt_xl.hosts.headless import FileBook
    from clt_xl.inputs.building.fields import MARKER
    from clt_xl.workbooks.building.reader import read_workbook

    book = FileBook.open(path)
    if not book.has(MARKER):
        raise CltError(f"{path} holds no building. Start one with: clt-xl new building FILE.xlsx")
    book.calculate()
    return read_workbook(book).building


def _cases(building: "Building", direction: str | None, pattern: str | None) -> list[tuple[str, str]]:
    from clt_xl.building.engine_model import PATTERNS

    directions = [choose("--direction", direction, building.directions)] if direction else building.directions
    patterns = [choose("--pattern", pattern, PATTERNS)] if pattern else list(PATTERNS)
    return [(axis, shape) for axis in directions for shape in patterns]


def _push(building: "Building", direction: str, pattern: str, sense: str | None, side: str | None) -> "Push":
    """That which is named; or else that whose curve the pushover command gives."""
    from clt_xl.assessment.building_pushover import push_direction
    from clt_xl.building.analysis import analyse
    from clt_xl.building.spatial_model import Push

    if not (sense or side) and building.twists:
        with contextlib.suppress(AnalysisError):  # A model that fails is worth exporting too.
            return push_direction(building, analyse(building), direction, pattern).run.push
    signs = {"+": 1, "-": -1, "0": 0}
    moved = signs[choose("--side", side or "0", tuple(signs))]
    if moved and not building.twists:
        raise CltError("--side needs floors that twist, but this workbook's model is plane.")
    return Push(direction, pattern, signs[choose("--sense", sense or "+", ("+", "-"))], moved)


def _model_file(path: Path, direction: str | None, pattern: str | None) -> dict[str, Any]:
    from clt_xl.building.engine_model import PATTERNS
    from clt_xl.files.model_file import read_model

    if direction:
        raise CltError("--direction is for a workbook; a model file holds one direction.")
    model = read_model(path)
    if pattern:
        walls = model.get("walls")
        for wall in walls if isinstance(walls, list) else ():
            if isinstance(wall, dict):
                wall.pop("pattern", None)
        model["pattern"] = choose("--pattern", pattern, PATTERNS)
    return model


def print_runs(runs: "Sequence[Pushover]") -> None:
    """Print one line for each pushover of a building."""
    heads = ("Pushover", "Model T1 s", "V_d kN", "V_max kN", "d_NC mm", "qS", "qR", "qD", "q15")
    rows = [
        (
            f"{run.direction}, {run.pattern}",
            f"{run.result.T1_s:.3f}",
            *(f"{value:.1f}" for value in (run.V_d, run.result.V_max_kN, run.result.limit_states["NC"].d_mm)),
            *(f"{run.factor(name):.2f}" if run.q else "none" for name in heads[-4:]),
        )
        for run in runs
    ]
    print_table(heads, rows)


def print_pushes(runs: "Sequence[Pushover]") -> None:
    """Print one line for each sense and side of each pushover."""
    from clt_xl.workbooks.building.plan_results import PUSH_COLUMNS, push_rows

    rows = [
        [
            f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell)
            for cell, digits in zip(row, PUSH_COLUMNS.values(), strict=True)
        ]
        for row in push_rows(runs)
    ]
    print()
    print_table([*PUSH_COLUMNS], rows, left=2)


def _print_result(description: dict[str, Any], result: "PushoverResult") -> None:
    from clt_xl.engine.model import parse_model

    model = parse_model(description)
    rows = [
        (
            *(name, state.connector.describe(), f"{state.d_mm:.1f}", f"{state.V_kN:.1f}"),
            *([] if state.twist_rad is None else [f"{1000 * state.twist_rad:.2f}"]),
        )
        for name, state in result.limit_states.items()
    ]
    print_table(("Limit state", "Connector", "d mm", "V kN", "Twist mrad")[: len(rows[0])], rows, left=2)
    print(f"T1 = {result.T1_s:.3f} s, V_max = {result.V_max_kN:.1f} kN")
    if model.plan:
        # The angle is said back, since one given in radians pushes nearly along x and looks right.
        angle = round(math.degrees(math.atan2(model.push[1], model.push[0])), 2) % 360
        periods = ", ".join(f"{T:.3f}" for T in result.periods_s)
        print(f"The longest periods are {periods} s; that along the push is {result.T_push_s:.3f} s.")
        print(f"The push is at {angle:g} degrees from x. d and twist are of the roof's centre of mass.")
    print_warnings(result.warnings)


def pushover(
    path: Source, direction: Direction = None, pattern: Pattern = None, as_json: AsJson = False
) -> None:
    """Push a model file or a building workbook over, and print the result. No file is written."""
    if _is_workbook(path):
        from clt_xl.assessment.building_pushover import push_direction
        from clt_xl.building.analysis import analyse
        from clt_xl.building.spatial_model import described
        from clt_xl.workbooks.building.pushover import run_warnings

        building = _building(path)
        analysis = analyse(building)
        runs = [push_direction(building, analysis, *case) for case in _cases(building, direction, pattern)]
        if as_json:
            print_json(
                {
                    "runs": [run.as_dict() for run in runs],
                    "warnings": run_warnings(building, analysis.q, runs),
                }
            )
        else:
            print_runs(runs)
            print_pushes(runs)
            print(described(building))
            print_warnings(run_warnings(building, analysis.q, runs))
        return

    import clt_xl

    model = _model_file(path, direction, pattern)
    result = clt_xl.pushover(model)
    if "sense" not in json.dumps(model):
        with contextlib.suppress(CltError):
            if (other := clt_xl.pushover(model | {"sense": -1}).V_max_kN) < 0.98 * result.V_max_kN:
                weaker = f'The model is not symmetric: with "sense": -1 it carries only {other:.1f} kN.'
                result = result._replace(warnings=(*result.warnings, weaker))
    if as_json:
        print_json(result.as_dict())
        return
    _print_result(model, result)


def export(
    path: Source,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="Where to write it; a name ending in .json gives the model file."
        ),
    ] = None,
    direction: Direction = None,
    pattern: Pattern = None,
    sense: Annotated[str | None, typer.Option(help="+ or -; for a workbook.")] = None,
    side: Annotated[
        str | None,
        typer.Option(help="+, - or 0: the side of a workbook's accidental eccentricity."),
    ] = None,
) -> None:
    """Print an OpenSeesPy script of a model. A workbook gives the first curve of its pushover, by default."""
    from clt_xl.building.spatial_model import building_model
    from clt_xl.engine.model import parse_model
    from clt_xl.files.opensees import opensees_script
    from clt_xl.files.opensees_data import left_out

    if _is_workbook(path):
        building = _building(path)
        push = _push(building, *_cases(building, direction, pattern)[0], sense, side)
        description = building_model(building, push)
    elif sense or side:
        raise CltError("--sense and --side are for a workbook; a model file has its own keys for them.")
    else:
        description = _model_file(path, direction, pattern)
    model = parse_model(description)
    script = opensees_script(model)
    if output is None or output.suffix.lower() != ".json":
        for warning in left_out(model):
            typer.echo(f"Warning: {warning}", err=True)
    if output is None:
        print(script, end="")
        return
    if output.resolve() == path.resolve() or _is_workbook(output):
        raise CltError(f"The export would replace {output}. Give another name, ending in .py or .json.")
    text = json.dumps(description, indent=1) + "\n" if output.suffix.lower() == ".json" else script
    write_atomically(output, text.encode())
    print(f"Wrote {output}")
