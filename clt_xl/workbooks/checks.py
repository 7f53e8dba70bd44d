"""The Checks table: how a template lays it out, and how `clt-xl check` reads it back."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from clt_xl.codes.check import NOT_APPLICABLE, NOT_CHECKED, NOT_MET, Check, Checklist, Omission
from clt_xl.errors import CltError, fold
from clt_xl.inputs.cells import Cell, describe, is_blank
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look
from clt_xl.workbooks.book import Book
from clt_xl.workbooks.sheets import Column, Sheet

TABLE = "Checks"

COLUMNS = (
    Column(Field("Check"), 28, align="left"),
    Column(Field("Where"), 17),
    Column(Field("Demand"), 8.5, digits=2),
    Column(Field("Capacity"), 8.5, digits=2),
    Column(Field("Unit"), 6),
    Column(Field("Utilisation"), 9.5, digits=2, utilisation=True),
    Column(Field("Result"), 11),
    Column(Field("Rule"), 62, align="left"),
)

GOVERNING = "INDEX(Checks[{}],MATCH(MAX(Checks[Utilisation]),Checks[Utilisation],0))"
"""A cell of the row with the highest utilisation; format it with the column's label."""
UNMET = f'AND(MAX(Checks[Utilisation])={NOT_MET:g},{GOVERNING.format("Capacity")}&""="0")'
"""How a sheet's own check shows that it is a condition which is not met; see `is_unmet`."""
_UNMEASURED = "says FAIL, but has no utilisation above 1. Enter it."
_FAILED_ROW = 'MATCH("FAIL",Checks[Result],0)'
SAYS_FAIL = f"ISNUMBER({_FAILED_ROW})"
UNMEASURED_FAIL = f'"NO RESULT. The check \'"&INDEX(Checks[Check],{_FAILED_ROW})&"\' {_UNMEASURED}"'
"""The status where no utilisation is above 1, but an office's own row `SAYS_FAIL` in words alone."""


@dataclass(frozen=True)
class CheckRow:
    """One check, as formulas without their "=".

    Attributes:
        applies: Whether the check applies; if not, its result is `otherwise`.
        utilisation: Where it is not demand over capacity.
    """

    name: str
    where: str
    demand: str
    capacity: str
    unit: str
    rule: str
    applies: str = "TRUE"
    otherwise: str = NOT_APPLICABLE
    utilisation: str = ""


def rounded(utilisation: str) -> str:
    """A formula rounded so that equal walls tie exactly, and every program then names the same one."""
    return f"ROUND({utilisation},9)"


def shown(utilisation: str) -> str:
    """The formula of a utilisation as text: with two decimals, or as many as show that it is above 1."""
    needed = f"MAX(2,ROUNDUP(0.000001-LOG10(2*({utilisation}-1)),0))"
    return f"FIXED({utilisation},IF({utilisation}>{look.PASS_LIMIT},{needed},2))"


def reading(utilisation: str, is_condition: str = "") -> str:
    """The formula of `Check.reading` after "utilisation", or alone where the formula `is_condition` holds."""
    measured, met = f'"utilisation "&{shown(utilisation)}', f"{utilisation}<={look.PASS_LIMIT}"
    return f'IF({is_condition},IF({met},"met","not met"),{measured})' if is_condition else measured


def result_formula(utilisation: str, otherwise: str = NOT_APPLICABLE) -> str:
    """The formula of a Result cell, from the address of its utilisation. `otherwise` may be a formula."""
    idle = otherwise[1:] if otherwise.startswith("=") else f'"{otherwise}"'
    passes = f'IF({utilisation}<={look.PASS_LIMIT},"pass","FAIL")'
    return f'=IF(ISERROR({utilisation}),"no result",IF({utilisation}="",{idle},{passes}))'


def place_checks(sheet: Sheet, checks: Sequence[CheckRow], sound: str) -> int:
    """Write the table, and return its first data row. No check has a result unless `sound` is true."""
    rows: list[list[Cell]] = []
    for number, check in enumerate(checks, start=sheet.row + 2):
        ratio = rounded(check.utilisation or f"C{number}/D{number}")
        where, demand, capacity = (
            f'=IF({sound},IF({check.applies},{part},""),"")'
            for part in (check.where, check.demand, check.capacity)
        )
        utilisation = f'=IF({sound},IF({check.applies},{ratio},""),NA())'
        result = result_formula(f"F{number}", check.otherwise)
        rows.append([check.name, where, demand, capacity, check.unit, utilisation, result, check.rule])
    first = sheet.table(TABLE, rows)
    sheet.colour_verdicts(first, 6, len(rows))
    for row, check in enumerate(checks, start=first):
        if check.rule.startswith("="):
            sheet.tall(row, 3)
    return first


def left_out() -> str:
    """The formula of a sentence, with a leading space, on the checks that lack an input; "" if none does."""
    count = f'COUNTIF(Checks[Result],"{NOT_CHECKED}")'
    first = f'INDEX(Checks[Check],MATCH("{NOT_CHECKED}",Checks[Result],0))'
    return f'IF({count}=0,""," Not checked: "&{first}&IF({count}>1," and "&({count}-1)&" more","")&".")'


def verdict(
    sound: str,
    fault: str,
    where: bool = True,
    remark: str = "",
    highest: str = "MAX(Checks[Utilisation])",
    governing: Callable[[str], str] = GOVERNING.format,
    is_condition: str = "",
) -> str:
    """The formula of a status line: PASS or FAIL with the governing check, or NO RESULT with the `fault`.

    Args:
        where: The table has the column Where.
        remark: A formula whose text follows a PASS or a FAIL.
        highest, governing: The formula of the highest utilisation, and of a cell of its row by the label.
        is_condition: A formula that is true where the governing check is simply met or not.
    """
    first_error = 'INDEX(Checks[Check],MATCH("no result",Checks[Result],0))'
    place = f'&SUBSTITUTE(" ("&{governing("Where")}&")"," ()","")' if where else ""
    passes = f"{highest}<={look.PASS_LIMIT}"
    words = (
        f'IF({passes},"PASS","FAIL")&". Governing check: "&{governing("Check")}'
        f'{place}&", "&{reading(highest, is_condition)}&"."{"&" * bool(remark)}{remark}'
    )
    words = f"IF(AND({passes},{SAYS_FAIL}),{UNMEASURED_FAIL},{words})"
    broken = f'"NO RESULT. The check \'"&{first_error}&"\' shows an error. "&CLT_WHY(Checks[Utilisation])'
    return f'=IF({sound},IF(ISERROR({highest}),{broken},{words}),"NO RESULT. "&{fault})'


def holds_checks(book: Book) -> bool:
    """Whether a workbook has a table of checks, and not just some other table or name called Checks."""
    try:
        return book.has(TABLE) and "utilisation" in (fold(str(head)) for head in book.read(TABLE).rows[0])
    except CltError:
        return False


def is_unmet(utilisation: float, capacity: float | None) -> bool:
    """Whether a row is a condition that is not met: with no capacity, its utilisation can be no ratio."""
    return utilisation == NOT_MET and capacity == 0


def _words(cell: Cell) -> str:
    return (
        cell.strip() if isinstance(cell, str) else f"{cell:g}" if isinstance(cell, float) else describe(cell)
    )


def read_checks(book: Book, known: Collection[str] = ()) -> Checklist:
    """The rows of the table, with those that an office has added.

    Args:
        known: The checks whose utilisation the caller has from elsewhere.

    Raises:
        CltError: A utilisation is neither a number nor blank, or a check would go unseen.
    """
    block = book.read(TABLE)
    heads = [fold(str(head)) for head in block.rows[0]]
    if not {"check", "utilisation"} <= set(heads):
        raise CltError(f"{block.address()}: The {TABLE} table needs the columns Check and Utilisation.")
    if faults := block.row_beneath(TABLE, column=heads.index("utilisation")):
        raise CltError(faults[0])
    made, omitted, idle = [], [], []
    for place, cells in enumerate(block.rows[1:], start=1):
        row = {head: "" if is_blank(cell) else cell for head, cell in zip(heads, cells, strict=True)}
        name, where, unit, rule = (_words(row.get(head, "")) for head in ("check", "where", "unit", "rule"))
        demand, capacity = (
            cell if isinstance(cell := row.get(head), float) else None for head in ("demand", "capacity")
        )
        utilisation, address = row["utilisation"], block.address(place, heads.index("utilisation"))
        shows_no_failure = utilisation == "" or (isinstance(utilisation, float) and utilisation <= 1)
        if shows_no_failure and fold(_words(row.get("result", ""))) == "fail" and name not in known:
            raise CltError(f"{address}: The check '{name}' {_UNMEASURED}")
        if isinstance(utilisation, float):
            name = name or f"The check in {block.address(place, heads.index('check'))}"
            figures = utilisation, "", demand, capacity, unit
            made.append(Check(name, where, *figures, rule, is_unmet(utilisation, capacity)))
        elif utilisation != "":
            raise CltError(f"{address}: The check '{name}' has no result: it is {describe(utilisation)}.")
        elif row.get("result") == NOT_CHECKED:
            omitted.append(Omission(name))
        elif name:
            idle.append(name)
    return Checklist(made, omitted, idle)
