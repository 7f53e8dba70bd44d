"""The block that Insert function lays out: a function's labelled inputs, with its results under them.

Each result has a plain formula of its own, so the block works alike where a host spills and where it cannot.
"""

import typing
from itertools import zip_longest
from typing import Literal, NamedTuple

from clt_xl.functions.registry import MOST_REPEATS, Function, Parameter
from clt_xl.inputs.cells import Grid, to_grid
from clt_xl.workbooks.book import column_letters

_SPARE_ROWS = 4
"""Under the example's values in a range, and under a column of results."""
_LISTS_NAMES = ("CLT_TYPES", "CLT_MEASURED_LIST")
"""Their labels change with the inputs, so their rows are picked by place."""
_LABEL, _VALUE, _UNIT, _HELP = range(4)
MODEL_NAME = "Inputs_model"


class Entry(NamedTuple):
    """One cell, counted from the block's corner."""

    row: int
    column: int
    content: float | str
    is_formula: bool = False


class Patch(NamedTuple):
    """Cells with one look, counted from the block's corner."""

    look: Literal["head", "input"]
    row: int
    column: int
    height: int
    width: int


class FunctionBlock:
    """A function's block, with the inputs of its example.

    Args:
        top: The row of the block's corner, from 1; `left` is its column.
        comma: What parts the arguments in the host's formulas.
        has_model: Whether the workbook holds a building, which a function of a building then reads.
    """

    def __init__(
        self, function: Function, top: int, left: int, comma: str = ",", has_model: bool = False
    ) -> None:
        self._function, self._top, self._left, self._comma = function, top, left, comma
        self.entries: list[Entry] = []
        self.patches: list[Patch] = []
        self.height = 0
        self._line(function.name, function.summary, head=True)
        self._line("Inputs", "They hold an example: type over them.", head=True)
        example = self._example()
        references = [self._input(parameter, value, has_model) for parameter, value in example]
        self._results(references, function.evaluate([value for _, value in example]))

    @property
    def width(self) -> int:
        """Of all that it fills or colours."""
        return max(_HELP + 1, *(patch.column + patch.width for patch in self.patches))

    @property
    def label_width(self) -> int:
        """The characters that its first column needs."""
        return 2 + max(len(str(entry.content)) for entry in self.entries if entry.column == _LABEL)

    def _line(self, *cells: float | str, head: bool = False) -> None:
        self.entries += [Entry(self.height, column, cell) for column, cell in enumerate(cells) if cell != ""]
        if head:
            self.patches.append(Patch("head", self.height, _LABEL, 1, 1))
        self.height += 1

    def _formula(self, column: int, text: str) -> None:
        """On the line that is written next."""
        self.entries.append(Entry(self.height, column, "=" + text.replace(",", self._comma), is_formula=True))

    def _address(self, row: int, column: int, fix: str = "$") -> str:
        return f"{fix}{column_letters(self._left + column)}{fix}{self._top + row}"

    def _gives_rows(self) -> bool:
        return typing.get_origin(typing.get_type_hints(self._function.body)["return"]) is list

    def _example(self) -> list[tuple[Parameter, object]]:
        """The parameters that get a row, each with its value."""
        function = self._function
        pairs = list(zip_longest(function.parameters, function.example.args))
        if function.has_items:
            return pairs[:-1]
        if self._gives_rows() and pairs[-1][0].optional:
            # The example of a column picks one of its rows, and the block shows them all.
            pairs[-1] = pairs[-1][0], None
        repeats = len(pairs) >= MOST_REPEATS and pairs[-1][0].arg is pairs[-MOST_REPEATS][0].arg
        return pairs[: len(function.example.args)] if repeats else pairs

    def _input(self, parameter: Parameter, value: object, has_model: bool) -> str:
        """Lay out one argument, and return the reference to it."""
        grid, row = to_grid(parameter.name, value), self.height
        words = parameter.help.replace(f" [{parameter.arg.unit or '-'}]", "")
        is_table = len(grid[0]) > 1
        if parameter.kind in ("grid", "numbers") and value is None:
            # Only a single blank cell stands for an argument that is left out.
            words += ". For a range, change this reference in the formulas"
        self._line(parameter.name, "", parameter.arg.unit, words)
        if has_model and parameter.name == "model" and parameter.kind == "text" and not parameter.optional:
            self.entries.append(Entry(row, _VALUE, f"={MODEL_NAME}", is_formula=True))
            return self._address(row, _VALUE)
        # A table starts under its label, so that one of labels and values lines up with the other inputs.
        row, column = (row + 1, _LABEL) if is_table else (row, _VALUE)
        is_range = is_table or len(grid) > 1 or (parameter.kind == "numbers" and value is not None)
        height = len(grid) + _SPARE_ROWS * is_range
        self._place(grid, row, column)
        self.patches.append(Patch("input", row, column, height, len(grid[0])))
        self.height = row + height
        last = f":{self._address(row + height - 1, column + len(grid[0]) - 1)}" if is_range else ""
        return self._address(row, column) + last

    def _place(self, grid: Grid, top: int, left: int) -> None:
        self.entries += [
            Entry(top + down, left + across, cell)
            for down, line in enumerate(grid)
            for across, cell in enumerate(line)
            if isinstance(cell, float | str) and cell != ""
        ]

    def _results(self, references: list[str], rows: list[list[float | str]]) -> None:
        function = self._function

        def call(*more: str) -> str:
            return f"{function.name}({','.join([*references, *more])})"

        if not self._gives_rows():
            self._line("Results", head=True)
            self._formula(_VALUE, call())
            self._line(function.name.removeprefix("CLT_"), "", function.unit)
            return
        if function.has_items and function.name not in _LISTS_NAMES:
            # By its label, a cell means the same item whatever the inputs, or shows an error.
            self._guard(f"ROWS({call()})", 1, len(rows), "insert rows; copy one into them; type the labels")
            for label, _, unit in rows:
                self._formula(_VALUE, call(self._address(self.height, _LABEL, fix="")))
                self._line(label, "", "" if unit == "-" else unit)
            return
        shown, count = len(rows) + _SPARE_ROWS, self._address(self.height + 1, _VALUE)
        self._guard(count, 2, shown, "insert rows and copy one into them")
        # A column may come down to one value, which Calc refuses in ROWS and INDEX.
        self._formula(_VALUE, f"ROWS({call()})" if function.has_items else f"IFERROR(ROWS({call()}),1)")
        self._line("Number of rows")
        place = f"ROW()-ROW({count})"
        columns = {_LABEL: 1, _VALUE: 2} if function.has_items else {_VALUE: 1}
        for _ in range(shown):
            for column, index in columns.items():
                picked = f"INDEX({call()},{place},{index})"
                if not function.has_items:
                    picked = f"IF({count}=1,{call()},{picked})"
                self._formula(column, f'IF({place}>{count},"",{picked})')
            self._line("", "", function.unit)

    def _guard(self, count: str, below: int, shown: int, remedy: str) -> None:
        """The head of the results, which says when other inputs give more rows than are laid out."""
        first = self.height + below
        cells = f"{self._address(first, _VALUE)}:{self._address(first + shown - 1, _VALUE)}"
        self._formula(_VALUE, f'IF({count}>ROWS({cells}),"Not all are shown: {remedy}.","")')
        self._line("Results", head=True)

    def in_the_way(self, cell: str) -> str:
        """The refusal for a cell that holds something."""
        corners = self._address(0, 0, fix=""), self._address(self.height - 1, self.width - 1, fix="")
        return (
            f"{self._function.name} needs the cells {':'.join(corners)}, and {cell} is in the way. Nothing "
            "was written. Select a cell with room under it and to its right, or add a sheet."
        )
