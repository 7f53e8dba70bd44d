"""The macros that every host offers as buttons."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from clt_xl.errors import CltError
from clt_xl.workbooks.book import Book, Progress
from clt_xl.workbooks.templates import TEMPLATES


@dataclass(frozen=True)
class Macro:
    """A button.

    Attributes:
        label: The words on it.
        tip: One sentence of help.
        template: The template whose workbooks it serves.
        marker: The defined name that such a workbook has; its cell holds the format version.
        target: "module:function" of the work, imported when the button is pressed. The function takes the
            book and a `Progress`, and the chosen files if it asks for any. It reads typed inputs (on a Mac
            no CLT_* cell is live), computes, and ends with one `Book.write`, so that a failure or a cancelled
            run leaves the sheets as they were. It returns a sentence for the user, or raises `CltError`.
        asks_for_files: The title of a dialog in which the host first lets the user choose one or more
            files; empty if the macro needs none.
    """

    label: str
    tip: str
    template: str
    marker: str
    target: str
    asks_for_files: str = ""

    def run(self, book: Book, progress: Progress, files: Sequence[Path] = ()) -> str:
        """Do the work, and return a sentence for the user."""
        if not book.has(self.marker):
            raise CltError(
                f"'{self.label}' needs a workbook made from the {self.template} template; "
                f"this one has no defined name {self.marker}."
            )
        module, function = self.target.split(":")
        work = getattr(importlib.import_module(module), function)
        return str(work(book, progress, files) if self.asks_for_files else work(book, progress))


def by_template() -> dict[str, dict[str, Macro]]:
    """The macros as the menus group them, under the label of the template that they serve."""
    groups: dict[str, dict[str, Macro]] = {}
    for name, macro in MACROS.items():
        groups.setdefault(TEMPLATES.get(macro.template, macro.template), {})[name] = macro
    return groups


MACROS = {
    "pushover": Macro(
        "Run pushover",
        "Push the building over each way, with torsion, and check its target displacement and its forces.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.pushover:run_macro",
    ),
    "import_drawing": Macro(
        "Import drawing",
        "Read wall axes, openings and the outline from a DXF, on the layers that the Layout sheet names.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.importing:run_macro",
        "Choose a DXF drawing",
    ),
    "list_piers": Macro(
        "List piers",
        "Give each pier of the Layout a row on the Walls sheet, and delete the rows of piers that are gone.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.piers:run_macro",
    ),
    "size": Macro(
        "Size connectors",
        "Find the cheapest connectors that pass every check, and show them beside the present design.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.sizing:run_macro",
    ),
    "apply_proposal": Macro(
        "Apply proposal",
        "Overwrite the connectors on the Walls sheet with those that Size connectors proposed.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.sizing_apply:run_macro",
    ),
    "compare_options": Macro(
        "Compare options",
        "Check the building with each option of the Options sheet, and show them beside the present design.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.options.comparing:run_macro",
    ),
    "adopt_option": Macro(
        "Adopt option",
        "Write the changes of the option that the Options sheet names into your inputs.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.options.adopting:run_macro",
    ),
    "compare_editions": Macro(
        "Compare editions",
        "Check and size the building under every edition and ductility class.",
        "building",
        "Building_format",
        "clt_xl.workbooks.building.comparison:run_macro",
    ),
    "import_tests": Macro(
        "Import tests",
        "Read a connector's laboratory files, evaluate each test and fill the series of specimens.",
        "connection",
        "Connection_format",
        "clt_xl.workbooks.connection.importing:run_macro",
        "Choose all the test files of one connector",
    ),
    "fit_hysteresis": Macro(
        "Fit hysteresis",
        "Fit the SAWS and Pinching4 laws to the charted test, and draw the better one over it.",
        "connection",
        "Connection_format",
        "clt_xl.workbooks.connection.fitting:run_macro",
    ),
    "push_wall": Macro(
        "Push wall",
        "Push the wall over with the engine, in any kinematic mode, and chart it beside the closed form.",
        "wall",
        "Wall_format",
        "clt_xl.workbooks.wall.push:run_macro",
    ),
    "import_building": Macro(
        "Import building",
        "Overwrite this workbook's building with that of a saved building workbook.",
        "dynamics",
        "Dynamics_format",
        "clt_xl.workbooks.dynamics.importing:run_macro",
        "Choose a building workbook",
    ),
    "import_records": Macro(
        "Import records",
        "Read accelerogram files and add them to the set of records.",
        "dynamics",
        "Dynamics_format",
        "clt_xl.workbooks.dynamics.records:run_macro",
        "Choose the accelerogram files",
    ),
    "time_history": Macro(
        "Run time history",
        "Shake the building with one record, and chart its response.",
        "dynamics",
        "Dynamics_format",
        "clt_xl.workbooks.dynamics.running:run_history_macro",
    ),
    "ida": Macro(
        "Run IDA",
        "Scale every record up to near collapse, and find the fragility and the annual probabilities.",
        "dynamics",
        "Dynamics_format",
        "clt_xl.workbooks.dynamics.running:run_ida_macro",
    ),
    "study": Macro(
        "Run study",
        "Design and push every building of the grid, and find the q that the connectors support.",
        "study",
        "Study_format",
        "clt_xl.workbooks.study.running:run_macro",
    ),
}
