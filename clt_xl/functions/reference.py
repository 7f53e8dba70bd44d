"""The function reference, written from the registry."""

from clt_xl.functions.registry import MOST_REPEATS, Function
from clt_xl.functions.tasks import ALIKE, by_task, use_of
from clt_xl.inputs.cells import to_grid

_LONGEST_EXAMPLE = 400

_INTRODUCTION = """# Function reference

Find a function under its task, or search by word with Insert function, on the CLT tab or menu. The functions
that sound alike, the rules that all share, and the full entries follow.
"""

_RULES = """## What all functions share

- **Units**: kN, kNm, kN/m; geometry in m; slip, displacement and thickness in mm; kN/mm, MPa, t, s, m/s2.
  Damping and fractiles are fractions. Storeys run from the ground up.
- **A wrong input gives an error**, never a number or a text. `=CLT_WHY(cell)` gives the reason. A blank is
  not zero. Text, an error or a gap in a range of numbers is refused; trailing blanks are ignored.
- **Several results** spill as a table of label, value and unit. The last argument, `item`, picks one by its
  label. Calc, Excel 2016 and Excel 2019 do not spill: there one cell gets only the first label, so
  `=CLT_Q("DC2")>5` is TRUE, as text passes any comparison. Write `=CLT_Q("DC2","","q")`.
- **Ranges**: where a function takes a single value, give it a range and it spills one result for each cell.
- **From Python**: `clt_xl.call("CLT_FK", [48.1, 50.2, 46.3])`. From a shell: `clt-xl eval
  "=CLT_FK({48.1,50.2,46.3})"`.
- **Examples**: a test runs each one on this page.
"""


def _literal(value: object) -> str:
    def one(cell: object) -> str:
        return '"{}"'.format(cell.replace('"', '""')) if isinstance(cell, str) else f"{cell:.15g}"

    if not isinstance(value, list | tuple):
        return "" if value is None else one(value)
    rows = (
        ",".join('""' if cell is None else one(cell) for cell in row) for row in to_grid("example", value)
    )
    return "{" + ";".join(rows) + "}"


def example_formula(function: Function) -> str:
    """A function's example, as it is typed in a cell."""
    return f"={function.name}({', '.join(map(_literal, function.example.args))})"


def _entry(function: Function) -> list[str]:
    parts = [
        f"### {function.name}",
        f"`{function.signature}`",
        f"{function.summary} {use_of(function)}".strip(),
        function.notes,
    ]
    if function.formula:
        parts.append("\n".join(["```", *function.formula, "```"]))
    # The numbered repeats of one argument share a row.
    repeats = [p for p in function.parameters if p.arg is function.parameters[0].arg]
    listed = function.parameters[:1] if len(repeats) == MOST_REPEATS else function.parameters
    rows = [f"| `{p.name}` | {p.help} |" for p in listed]
    if rows:
        parts.append("\n".join(["| Argument | Meaning |", "|---|---|", *rows]))
    if function.has_items:
        table = function.evaluate(function.example.args[: len(function.parameters) - 1])
        labels = (f"`{label}`" + ("" if unit in ("", "-") else f" [{unit}]") for label, _, unit in table)
        parts.append(f"Items in the example: {', '.join(labels)}.")
    elif function.unit not in ("", "-"):
        parts.append(f"Result in {function.unit}.")
    formula = example_formula(function)
    call = f"`{formula}`" if len(formula) <= _LONGEST_EXAMPLE else "a call with whole ranges"
    parts.append(f"Example: {call} gives {function.example.result} ({function.example.origin}).")
    if function.source:
        parts.append(f"Source: {function.source}.")
    return [part for part in parts if part]


def _table(head: str, lines: dict[str, str]) -> str:
    rows = (f"| [{name}](#{name.lower()}) | {line} |" for name, line in lines.items())
    return "\n".join([f"| Function | {head} |", "|---|---|", *rows])


def reference_page() -> str:
    """The reference as Markdown: a line for each function by task, then its entry."""
    tasks = by_task()
    parts = [_INTRODUCTION.rstrip()]
    for task, functions in tasks.items():
        parts += [f"## {task}", _table("Gives", {function.name: function.summary for function in functions})]
    parts.append("## Functions that sound alike")
    for family, uses in ALIKE.items():
        parts += [f"**{family}**", _table("Use it when", uses)]
    functions = sorted((f for listed in tasks.values() for f in listed), key=lambda function: function.name)
    parts += [_RULES.rstrip(), "## Every function, from A to Z", *(p for f in functions for p in _entry(f))]
    return "\n\n".join(parts) + "\n"
