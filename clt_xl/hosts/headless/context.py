"""Evaluating one formula: the add-in's functions, and what must not be guessed at."""

import functools
from dataclasses import replace

from clt_xl.errors import CltError
from clt_xl.functions import lookup
from clt_xl.hosts.headless import add_in
from clt_xl.hosts.headless.library import (
    Area,
    Array,
    CellKey,
    Context,
    Reference,
    Scalar,
    UnsupportedFormulaError,
    Value,
    is_excel_function,
    nodes,
    registry,
    scalars,
)
from clt_xl.hosts.headless.memory import call_key, remember
from clt_xl.hosts.headless.shortcuts import SHORTCUTS, clipped
from clt_xl.hosts.headless.syntax import PREFIX
from clt_xl.hosts.headless.values import TracedError

MOST_CELLS = 5_000_000
"""The largest range that is read as one array."""

_function_key = functools.lru_cache(maxsize=1024)(nodes.function_key)


class FormulaContext(Context):
    """The library's evaluator, which also knows the registry."""

    called_add_in = False
    got_items = False

    @property
    def cell(self) -> CellKey:
        """The cell that holds the formula."""
        return self.sheet, self.row, self.column

    def grid(self, reference: Reference) -> Scalar | Array:
        area = reference.area
        if area is not None and area.height * area.width > MOST_CELLS:
            raise UnsupportedFormulaError(f"an array of more than {MOST_CELLS:,} cells")
        return super().grid(reference)

    def _structured(self, node: nodes.StructuredReference) -> Value:
        if node.table is None or node.items != (nodes.THIS_ROW,):
            return super()._structured(node)
        # The library searches the headers at every call, and no reference is commoner.
        key = node.table, node.first, node.last
        column = remember(self, key, lambda: Context._structured(self, replace(node, items=())))
        area = column.area if isinstance(column, Reference) else None
        if area is None or area.sheet != self.sheet or not area.top <= self.row <= area.bottom:
            return super()._structured(node)
        return Reference((Area(area.sheet, self.row, area.left, self.row, area.right),))

    def _call(self, node: nodes.Call) -> Value:
        name = _function_key(node.name)
        entry = SHORTCUTS.get(name) or registry.FUNCTIONS.get(name)
        if entry is not None and entry.minimum <= len(node.args) <= entry.maximum:
            if name == "NA":
                return TracedError("#N/A", self.cell, intended=True)
            return registry.call(entry, self, node.args)
        if entry is not None or isinstance(self._name(nodes.NameReference(name)), scalars.Lambda):
            return super()._call(node)
        if name.startswith(PREFIX):
            return self._call_add_in(name, node.args)
        # The library would store #NAME? over the value that another add-in left in the file.
        origin = "" if is_excel_function(node.name) else " of another add-in or macro"
        written = node.name.removeprefix("_xll.").removeprefix("_xlfn.").removeprefix("_xludf.")
        raise UnsupportedFormulaError(f"the function {written}{origin}")

    def _call_add_in(self, name: str, args: tuple[nodes.Node, ...]) -> Value:
        self.called_add_in = True
        try:
            function = lookup(name)
        except CltError as unknown:
            return TracedError("#NAME?", self.cell, str(unknown))
        values = [self.evaluate_array(arg) for arg in args]
        if any(isinstance(value, Reference) and value.area is None for value in values):
            return TracedError("#VALUE!", self.cell, f"{name}: An argument holds several ranges; give one.")
        # One cell counts by its value, so that rows with the same inputs share one call.
        values = [self.implicit(v) if isinstance(v, Reference) and v.areas[0].is_cell else v for v in values]
        result = remember(
            self, call_key(name, values), lambda: add_in.run(function, [self._argument(v) for v in values])
        )
        self.got_items |= function.has_items and isinstance(result, Array) and result.width > 1
        return TracedError("#VALUE!", self.cell, str(result)) if isinstance(result, CltError) else result

    def _argument(self, value: Value) -> add_in.Argument:
        if not isinstance(value, Reference):
            return add_in.Argument(self.array_of(value).rows)
        area = value.areas[0]
        return remember(
            self,
            ("argument", area),
            lambda: add_in.Argument(self.array_of(Reference.of(clipped(self, area))).rows),
        )
