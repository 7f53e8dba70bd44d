"""Charts that keep their size.

XlsxWriter pins a chart to a cell at each corner, so its proportions change with the widths and heights that
a program gives those cells. The file format also has an anchor of one cell and a size, which is put in here.
"""

import io
import re
import zipfile

_EMU_PER_PIXEL = 9525
_ANCHOR = re.compile(
    r'<xdr:twoCellAnchor editAs="absolute">(<xdr:from>.*?</xdr:from>)<xdr:to>.*?</xdr:to>'
    r'(.*?) descr="(\d+) by (\d+)"(.*?)</xdr:twoCellAnchor>'
)


def fixed(width: int, height: int) -> dict[str, object]:
    """The options of `insert_chart` that mark a chart for `with_fixed_charts`."""
    return {"object_position": 3, "description": f"{width} by {height}"}


def _one_cell(match: re.Match[str]) -> str:
    start, before, width, height, after = match.groups()
    size = f'<xdr:ext cx="{int(width) * _EMU_PER_PIXEL}" cy="{int(height) * _EMU_PER_PIXEL}"/>'
    return f"<xdr:oneCellAnchor>{start}{size}{before}{after}</xdr:oneCellAnchor>"


def with_fixed_charts(data: bytes) -> bytes:
    """A workbook's file, with the marked charts anchored by one cell."""
    written = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(written, "w") as new:
        for part in old.infolist():
            content = old.read(part)
            if part.filename.startswith("xl/drawings/drawing"):
                content = _ANCHOR.sub(_one_cell, content.decode()).encode()
            new.writestr(part, content)
    return written.getvalue()
