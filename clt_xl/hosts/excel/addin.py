"""Builds clt_xl.xlam from the installed xlwings' quickstart add-in and the registry."""

import io
import tempfile
import zipfile
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

from pyopenvba import ExcelFile, VBAModuleKind  # type: ignore[import-untyped]

from clt_xl.functions import FUNCTIONS, Function
from clt_xl.hosts.excel import intellisense
from clt_xl.hosts.excel.ribbon import ribbon_xml
from clt_xl.hosts.excel.wrappers import BUILT_IN_CATEGORIES, argument_help_xml, names_module, wrapper_module
from clt_xl.hosts.excel.xlwings_vba import licence_only, xlwings_file

_CLASSES = (
    "CltButtons",
    "CltCalls",
    "CltCells",
    "CltLabels",
    "CltLinks",
    "CltMemo",
    "CltServer",
    "CltSystem",
)


def _source(name: str) -> str:
    return (resources.files(__package__) / "vba" / name).read_text(encoding="ascii")


def _crlf(source: str) -> str:
    return source.replace("\r\n", "\n").replace("\n", "\r\n")


def _with_our_vba(functions: Sequence[Function]) -> bytes:
    classes = {name: _source(f"{name}.cls") for name in _CLASSES} | {"CltNames": names_module(functions)}
    modules = {"CltEntries": _source("CltEntries.bas"), "CltFunctions": wrapper_module(functions)}
    with (
        ExcelFile(xlwings_file("quickstart_addin_ribbon.xlam")) as file,
        tempfile.TemporaryDirectory() as folder,
    ):
        file.set_module("xlwings", _crlf(licence_only(file.get_module("xlwings"))))
        file.set_module("ThisWorkbook", _crlf(file.get_module("ThisWorkbook") + _source("ThisWorkbook.cls")))
        project = file.vba_project()
        project.delete_module("RibbonMyAddin")
        project.delete_module("Dictionary")
        for name, source in classes.items():
            project.add_module(name, _crlf(source), kind=VBAModuleKind.other)
        for name, source in modules.items():
            project.add_module(name, _crlf(source))
        # Nothing uses it, and a reference that a computer lacks stops the whole project from compiling.
        file.remove_reference("MSForms")
        built = Path(folder, "built.xlam")
        file.save(built)
        return built.read_bytes()


def _with_wizard_help(workbook: bytes, functions: Sequence[Function]) -> bytes:
    group = '<functionGroup name="CLT"/>'
    category = f'<functionGroups builtInGroupCount="{BUILT_IN_CATEGORIES}">{group}</functionGroups>'
    text = workbook.decode().replace("</sheets>", f"</sheets>{category}")
    return text.replace("</extLst>", f"{argument_help_xml(functions)}</extLst>").encode()


def build_addin() -> bytes:
    """The add-in. It is the same on every system and at every build: no path or date goes into it."""
    functions = sorted(FUNCTIONS.values(), key=lambda function: function.name)
    with zipfile.ZipFile(io.BytesIO(_with_our_vba(functions))) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    parts["customUI/customUI.xml"] = ribbon_xml()
    parts["xl/workbook.xml"] = _with_wizard_help(parts["xl/workbook.xml"], functions)
    intellisense.embed(parts, functions)
    built = io.BytesIO()
    with zipfile.ZipFile(built, "w") as package:
        for name in sorted(parts):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            package.writestr(entry, parts[name], zipfile.ZIP_DEFLATED)
    return built.getvalue()
