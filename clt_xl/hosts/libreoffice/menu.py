"""The CLT menu, as an entry of LibreOffice's configuration, and the help page that describes it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape

from clt_xl.hosts.libreoffice.basic import MAIN_MODULE
from clt_xl.workbooks.macros import by_template
from clt_xl.workbooks.templates import TEMPLATES

NODE = "org.cltxl.menu"

_ERRORS = """| `#NAME?` | The formula links to Excel's add-in | Choose Repair formulas |
| `#N/A` | Python did not start | Run `clt-xl doctor --libreoffice`, then press Ctrl+Shift+F9 |
"""


class Entry(NamedTuple):
    """An item with a command of `office.commands`, or a submenu of such items."""

    label: str
    command: str = ""
    tip: str = ""
    inside: Sequence["Entry"] = ()


def groups() -> list[list[Entry]]:
    """The entries, in the groups that the menu separates."""
    new = [Entry(label, f"new:{name}") for name, label in TEMPLATES.items()]
    macros = [
        Entry(label, inside=[Entry(macro.label, f"run:{name}") for name, macro in listed.items()])
        for label, listed in by_template().items()
    ]
    return [
        [Entry("New workbook", inside=new)],
        [*macros, Entry("Stop the run", "stop", "Stop a run, and leave the sheets as they were.")],
        [
            Entry("Insert function...", "insert", "Find a function by word, and lay out its inputs."),
            Entry("Explain the selected cell", "explain", "Show a cell's working, or why it is an error."),
            Entry("Repair formulas", "repair", "Turn links to Excel's add-in into plain CLT formulas."),
        ],
        [
            Entry("Write the report", "report", "Write the calculation report as a PDF."),
            Entry("Upgrade the workbook", "upgrade", "Write this building anew in the current format."),
        ],
        [Entry("Help", "help", "Open this page.")],
    ]


def commands() -> list[str]:
    """Those of every item."""
    return [item.command for group in groups() for entry in group for item in entry.inside or [entry]]


def help_page() -> str:
    """The page as HTML."""
    from clt_xl.hosts.help_page import page

    return page("The CLT menu", {e.label: e.tip for group in groups() for e in group if e.tip}, _ERRORS)


def command_url(command: str) -> str:
    """What a menu item dispatches."""
    return f'macro:///Standard.{MAIN_MODULE}.CltMenu("{command}")'


def _node(name: str, inner: str = "", **properties: str) -> str:
    settings = "".join(
        f'<prop oor:name="{key}" oor:op="fuse"><value>{escape(value)}</value></prop>'
        for key, value in properties.items()
    )
    return f'<node oor:name="{name}" oor:op="replace">{settings}{inner}</node>'


def _items(separated: Sequence[Sequence[Entry]]) -> Iterator[str]:
    """LibreOffice orders them by their names."""
    for number, group in enumerate(separated):
        if number:
            yield _node(f"m{number}00", URL="private:separator")
        for place, entry in enumerate(group, start=1):
            name = f"m{number}{place:02}"
            if entry.inside:
                yield _node(name, _submenu([entry.inside]), Title=entry.label)
            else:
                yield _node(name, URL=command_url(entry.command), Title=entry.label)


def _submenu(separated: Sequence[Sequence[Entry]]) -> str:
    return f'<node oor:name="Submenu">{"".join(_items(separated))}</node>'


def configuration_item() -> str:
    """The menu as one item of registrymodifications.xcu."""
    menu = _node(NODE, _submenu(groups()), Title="CLT", Context="com.sun.star.sheet.SpreadsheetDocument")
    return f'<item oor:path="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar">{menu}</item>'
