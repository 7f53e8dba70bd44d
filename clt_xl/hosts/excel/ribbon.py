"""The CLT tab. Each button's tag is the action that `Press` in CltButtons.cls takes."""

from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from clt_xl.workbooks.macros import by_template
from clt_xl.workbooks.templates import TEMPLATES

_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"
_GROUPS = ("Start", "Building", "Other workbooks", "Formulas", "Workbook", "Support")
_LARGE = ("insert", "report", "help")


class Tool(NamedTuple):
    """A button that is not a macro. `image` names one of Office's own icons."""

    group: str
    action: str
    label: str
    image: str
    tip: str


TOOLS = (
    Tool("Formulas", "insert", "Insert function", "FunctionWizard", "Find a function, and lay it out."),
    Tool("Formulas", "explain", "Explain", "ZoomPrintPreviewExcel", "Show a cell's working, or its error."),
    Tool("Formulas", "repair", "Repair links", "Refresh", "Bind every CLT formula to this add-in."),
    Tool("Support", "cancel", "Cancel run", "CancelRequest", "Stop a run. On Windows, hold Esc instead."),
    Tool("Workbook", "report", "Report", "FileSaveAsPdfOrXps", "Write the calculation report as a PDF."),
    Tool("Workbook", "values", "Values-only copy", "PasteValues", "Make a copy that needs no add-in."),
    Tool("Workbook", "upgrade", "Upgrade", "FileSaveAs", "Write this building anew in the current format."),
    Tool("Support", "help", "Help", "Help", "Open the guide and the function reference."),
    Tool("Support", "selftest", "Self-test", "AcceptInvitation", "Check the add-in in this Excel."),
)


def _button(parent: Element, action: str, label: str, tip: str, image: str, size: str = "") -> None:
    SubElement(
        parent,
        "button",
        {"tag": action, **({"size": size} if size else {})},
        id="clt_" + "_".join(action.split("|")[:2]),
        label=label,
        screentip=label,
        supertip=tip,
        imageMso=image,
        onAction="CltEntries.CltPress",
    )


def ribbon_xml() -> bytes:
    """The customUI part, with an entry for every template and a button for every macro."""
    root = Element("customUI", xmlns=_NAMESPACE)
    tab = SubElement(SubElement(SubElement(root, "ribbon"), "tabs"), "tab", id="cltTab", label="CLT")
    groups = {label: SubElement(tab, "group", id=f"clt{n}", label=label) for n, label in enumerate(_GROUPS)}
    menu = SubElement(
        groups["Start"], "menu", id="cltNew", label="New workbook", imageMso="FileNew", size="large"
    )
    for name, label in TEMPLATES.items():
        _button(menu, f"new|{name}", label, f"Open a new workbook from the {name} template.", "FileNew")
    for label, listed in by_template().items():
        # The building's buttons are in sight. Those of each other template fold into a menu, to fit a laptop.
        parent = groups["Building"]
        if label != "Building":
            others = groups["Other workbooks"]
            parent = SubElement(others, "menu", id=f"cltMenu{len(others)}", label=label, imageMso="MacroPlay")
        for name, macro in listed.items():
            _button(parent, f"macro|{name}|{macro.asks_for_files}", macro.label, macro.tip, "MacroPlay")
    for tool in TOOLS:
        size = "large" if tool.action in _LARGE else ""
        _button(groups[tool.group], tool.action, tool.label, tool.tip, tool.image, size)
    return tostring(root, encoding="unicode").encode("ascii", "xmlcharrefreplace")
