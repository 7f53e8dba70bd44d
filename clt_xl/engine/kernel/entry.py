"""The layout of a model, for Python to read or to add to."""

from collections.abc import Callable
from typing import Any

from clt_xl.engine.kernel.jit import entry_point, source_digest
from clt_xl.engine.kernel.layout import Array, lay_out


def _rigid_layout(digest: str) -> Callable[..., Any]:
    def rigid_layout(floors: Array, laws: Array, segments: Array, anchors: Array, places: Array) -> Any:
        """The fields of the `Layout` of these tables."""
        _ = digest  # ties the cached code to its sources: see entry_point
        return lay_out(floors, laws, segments, anchors, places)[:]

    return entry_point(rigid_layout)


rigid_layout = _rigid_layout(source_digest())
