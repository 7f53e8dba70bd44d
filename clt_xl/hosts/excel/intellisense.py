"""The help that Excel-DNA IntelliSense shows while a formula is typed.

That add-in reads it from a file beside ours, or from a custom XML part inside ours. Excel opens every file
in its start-up folder, so an installed add-in relies on the part.
"""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from clt_xl.functions import Function

FILE_NAME = "clt_xl.intellisense.xml"
_NAMESPACE = "http://schemas.excel-dna.net/intellisense/1.0"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_PART_ID = "{3F0B6C52-8A1D-4E57-9C36-C17A5E0D42B9}"


def help_xml(functions: Iterable[Function]) -> bytes:
    """Each function with its arguments in order; an optional one stands in brackets."""
    root = Element("IntelliSense", xmlns=_NAMESPACE)
    listed = SubElement(root, "FunctionInfo")
    for function in sorted(functions, key=lambda function: function.name):
        unit = f" [{function.unit}]" if function.unit else ""
        entry = SubElement(listed, "Function", Name=function.name, Description=function.summary + unit)
        for one in function.parameters:
            name = f"[{one.name}]" if one.optional else one.name
            SubElement(entry, "Argument", Name=name, Description=one.help)
    indent(root)
    return tostring(root, encoding="unicode").encode("ascii", "xmlcharrefreplace")


def embed(parts: dict[str, bytes], functions: Iterable[Function]) -> None:
    """Add the help to the parts of the add-in's package."""

    def relationship(kind: str, target: str) -> str:
        return f'<Relationship Id="rIdHelp" Type="{_OFFICE}/relationships/{kind}" Target="{target}"/>'

    def append(name: str, end: str, element: str) -> None:
        parts[name] = parts[name].replace(end.encode(), (element + end).encode())

    parts["customXml/item1.xml"] = help_xml(functions)
    parts["customXml/itemProps1.xml"] = (
        f'<ds:datastoreItem ds:itemID="{_PART_ID}" xmlns:ds="{_OFFICE}/customXml">'
        f'<ds:schemaRefs><ds:schemaRef ds:uri="{_NAMESPACE}"/></ds:schemaRefs></ds:datastoreItem>'
    ).encode()
    parts["customXml/_rels/item1.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f"{relationship('customXmlProps', 'itemProps1.xml')}</Relationships>"
    ).encode()
    append(
        "xl/_rels/workbook.xml.rels", "</Relationships>", relationship("customXml", "../customXml/item1.xml")
    )
    append(
        "[Content_Types].xml",
        "</Types>",
        '<Override PartName="/customXml/itemProps1.xml" '
        'ContentType="application/vnd.openxmlformats-officedocument.customXmlProperties+xml"/>',
    )
