"""The help page as Excel's Help button shows it."""

from clt_xl.hosts.excel.ribbon import TOOLS
from clt_xl.hosts.help_page import page

_ERRORS = """| `#NAME?` | The formula is not bound to the add-in | Press Repair links |
| `#N/A` | Python did not start, or this is Excel for Mac | Run `clt-xl doctor`, then press Repair links |
| `#SPILL!` | The result is a table, and cells are in its way | Clear them, or name one `item` |
"""


def help_page() -> str:
    """The page as HTML."""
    return page("The CLT tab", {tool.label: tool.tip for tool in TOOLS}, _ERRORS)
