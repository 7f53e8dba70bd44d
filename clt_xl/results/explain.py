"""The steps behind any result of a building, in words."""

import re
from collections.abc import Sequence
from dataclasses import replace

from clt_xl.assessment import force_check, target_check
from clt_xl.building.checks import CHECKS
from clt_xl.building.checks.remedies import remedy
from clt_xl.errors import CltError, fold, require_within, suggestion
from clt_xl.inputs.building.fields import STOREY_FIELDS, WALL_FIELDS
from clt_xl.inputs.building.packing import Packed, unpack
from clt_xl.inputs.cells import Cell, as_text, is_blank
from clt_xl.results.columns import Value
from clt_xl.results.figures import FIGURES, Project
from clt_xl.results.storey_columns import StoreyRow
from clt_xl.results.tables import STOREY_COLUMNS, WALL_COLUMNS
from clt_xl.results.wall_columns import wall_rows
from clt_xl.working import Working, show

_PICK = re.compile(r'VLOOKUP\("(\w+)"[,;]\s*Calculated_', re.IGNORECASE)
_MODES = (
    "From the eigenvalues of the model of the whole building, whose walls have their secant stiffness k. The "
    "mass of a mode is its effective mass over that of the building."
)
_VERDICT = {"Verdict", "Governing_check", "Governing_utilisation"}


def _lines(work: Working, value: Value, what: str) -> list[str]:
    if value is None or value == "":
        return [f"{what} It does not apply here."]
    return list(map(str, work.steps)) or [
        f"{what}\n    {show(value if isinstance(value, str) else float(value))}"
    ]


def _of_check(packed: Packed, key: str, title: str) -> list[str]:
    assessment = packed.assessment
    check = next((check for check in assessment.checks if check.key == key), None)
    omitted = [f"Not checked: {omission}." for omission in assessment.not_checked if omission.name == title]
    if check is None:
        return omitted or [f"{title} does not apply to this building."]
    return [
        f"{check}: {'pass' if check.passed else 'FAIL'}. {check.rule}",
        *filter(None, [remedy(assessment, check)]),
        *map(str, assessment.steps(key)),
        *omitted,
    ]


def steps_of(packed: Packed, result: str, storey: int | None = None, wall: str | None = None) -> list[str]:
    """Of a check or a figure; given a storey, of a column of Storeys; given a wall too, of Walls."""
    assessment, work = packed.assessment, Working().citing(packed.inputs.building.design.code.cite)
    if storey is None:
        for key, title, *_ in CHECKS:
            if fold(result) in (fold(key), fold(title)):
                return _of_check(packed, key, title)
        name = next((name for name in FIGURES if fold(name) == fold(result)), None)
        if name is None:
            near = suggestion(result, [*FIGURES, *(listed.title for listed in CHECKS)])
            raise CltError(f"'{result}' is neither a check nor a figure of a building.{near}")
        return _lines(work, FIGURES[name](Project(packed.inputs, assessment, work)), f"{name}.")
    require_within(1, len(assessment.building.storeys), storey=storey)
    columns = STOREY_COLUMNS if wall is None else WALL_COLUMNS
    column = next(
        (c for c in columns.values() if fold(result) in (fold(c.field.header), fold(c.field.label))), None
    )
    if column is None:
        raise CltError(f"'{result}' is no calculated column.{suggestion(result, columns)}")
    if wall is None:
        return _lines(work, column.value(StoreyRow(assessment, storey, work)), column.field.help)
    rows = (
        row for row in wall_rows(assessment) if (fold(row.wall.name), row.wall.storey) == (fold(wall), storey)
    )
    if (row := next(rows, None)) is None:
        raise CltError(f"Storey {storey} has no wall '{wall}'.")
    return _lines(work, column.value(replace(row, work=work)), column.field.help)


def _of_target(row: dict[str, Cell]) -> str:
    """No engine runs here, so the figures are those that the pushover wrote."""
    demand, limit, used = (row.get(head) for head in ("demand", "capacity", "utilisation"))
    if not isinstance(used, float):
        return f"{target_check.RULE}\n\nIt has no result: run the pushover."
    worked = (
        f"d_t / d_lim = {show(demand)} / {show(limit)} = "
        if isinstance(demand, float) and isinstance(limit, float)
        else ""
    )
    return f"{target_check.RULE}\n\nU = {worked}{show(used)}\n\nThe report has every step."


def explain_cell(
    model: str, formula: str, name: str, heads: Sequence[Cell], cells: Sequence[Cell], column: int
) -> str:
    """The text of the Explain button on a cell of a building workbook; empty if it holds none of our results.

    Args:
        model: What Inputs_model holds.
        formula: The cell's, and `name` its defined name if it has one.
        heads, cells: The header and the cell's own row, if it is in a table. It is at `column`, from 0.
    """
    packed, picked = unpack(model), _PICK.search(formula)
    if "calculated_modes" in formula.lower():
        return _MODES
    name = name or formula.removeprefix("=")
    row = {fold(str(head)): cell for head, cell in zip(heads, cells, strict=False)}
    head = str(heads[column]) if 0 <= column < len(heads) else ""
    storey_field = STOREY_FIELDS["number"]
    storey, wall = row.get(fold(storey_field.header)), row.get(fold(WALL_FIELDS["name"].header))
    titled = picked[1] if picked else str(row.get("check") or name)
    if titled in (*target_check.KEYS.values(), *target_check.TITLES.values()):
        return _of_target(row)
    for key, title in force_check.TITLES.items():
        if titled in (key, title):
            return f"{row.get('rule') or force_check.RULES[key]}\n\nThe report has every step."
    if titled in _VERDICT:
        worst = packed.assessment.governing
        return "\n\n".join(["The highest of the linear checks:", *_of_check(packed, worst.key, worst.name)])
    try:
        if is_blank(storey) or picked:
            return "\n\n".join(steps_of(packed, titled))
        number = storey_field.read_typed(storey)
        if is_blank(wall):
            return "\n\n".join([f"{head}, storey {number}", *steps_of(packed, head, number)])
        called = as_text("Wall", wall)
        return "\n\n".join([f"{head} of {called}, storey {number}", *steps_of(packed, head, number, called)])
    except CltError:
        return ""
