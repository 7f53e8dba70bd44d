"""The sheets on which the engineer sets up the dynamic analyses."""

from clt_xl.building.cyclic import RINALDI_LAWS
from clt_xl.workbooks import form
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.sheets import Column, Sheet, Template

STATUS = "=IDA_status"

_CYCLIC_WIDTHS = {"name": 16, "action": 9, "basis": 10, "source": 30}
_RECORD_WIDTHS = {"path": 38, "dt": 13, "unit": 7, "column": 8, "code": 15, "note": 34, "pair": 18}

TABLES = {
    "Cyclic": [
        Column(field, _CYCLIC_WIDTHS.get(key, 7.5), typed=True, choices="Connector_names" * (key == "name"))
        for key, field in fields.CYCLIC_FIELDS.items()
    ],
    "Records": [
        Column(
            field,
            _RECORD_WIDTHS[key],
            typed=True,
            align="left" if key in ("path", "note", "pair") else "center",
        )
        for key, field in fields.RECORD_FIELDS.items()
    ],
}


def _records(sheet: Sheet, lines: form.Form) -> None:
    """Its table grows, and so comes last."""
    sheet.section("Files", "Recorded ground motions")
    sheet.note(
        "Import records adds accelerogram files to this list: an agency's, or plain numbers. The workbook "
        "keeps their paths, not their samples. Delete a row to drop a record. Two rows with the same Pair "
        "act together; the import fills that in where the names show it. The list is used only while "
        "Records used is files; otherwise the records are artificial."
    )
    sheet.heading("For the next import")
    lines.entry(*fields.IMPORT)
    sheet.heading("Files")
    sheet.tall(sheet.table("Records", [[]]), 3)


def settings_sheet(template: Template) -> None:
    """The choices of both analyses, and the list of files."""
    title, widths = "Settings and records of the dynamic analyses", list(_RECORD_WIDTHS.values())
    sheet = template.sheet("Shaking", title, widths, status=STATUS, sections=("Settings", "Files"))
    sheet.section("Settings", "Settings")
    lines = form.Form(sheet, fields.SETTINGS, fields.STARTING)
    for title, prefixes in {
        "Records": ("Records",),
        "Springs, damping and time stepping": ("Dynamics",),
        "One time history": ("History",),
        "Incremental dynamic analysis": ("IDA",),
        "Hazard and targets": ("Hazard", "Target"),
    }.items():
        sheet.heading(title)
        lines.entry(*(name for name in fields.SETTINGS if name.startswith(prefixes)))
    sheet.heading("Assumptions")
    for text in (
        "The model is that of the Pushover sheet, with the springs of the Cyclic sheet. Where its floors "
        "twist, their masses are moved away from the centre of stiffness by the accidental eccentricity. A "
        "limit state is reached when any one connector reaches the slip that the Connectors sheet gives it.",
        "The annual probability is P = (reference acceleration / median)^k / return period x "
        "exp(k^2 beta_total^2 / 2), from the draft EN 1998-1-1, Annex E, as given in Rinaldi (2021), Eqs. "
        "5.22 to 5.24. It is very sensitive to k and beta_total, whose starting values are the thesis's.",
    ):
        sheet.note(text)
    _records(sheet, lines)


def cyclic_sheet(template: Template) -> None:
    """The Pinching4 law of each connector, or its SAWS loops."""
    widths = [column.width for column in TABLES["Cyclic"]]
    second = list(fields.CYCLIC_FIELDS).index("gK1")
    sheet = Sheet(template, "Cyclic", widths, landscape=True, frozen=2)
    sheet.title_block("Cyclic laws of the connectors: Pinching4", 0, second - 1, STATUS)
    sheet.title_block("Cyclic laws: damage by energy; SAWS", second, len(widths) - 1, STATUS)
    sheet.note(
        "One row for one connector under one action, named as on the Connectors sheet; a connector in use "
        "that has none is refused. The envelope d1 to F4 holds in both senses. A blank ratio of the negative "
        "sense (N) is that of the positive (P), and a blank gK, gD or gF is zero. Fit hysteresis, in the "
        "connection workbook, finds these values from a test. SAWS springs need only FI to beta, at the "
        "far right, and take their envelope from the Connectors sheet. Insert rows inside the table for "
        "more.",
        second - 1,
    )
    first = sheet.table("Cyclic", [*map(fields.cyclic_row, RINALDI_LAWS), *[[]] * 8])
    sheet.freeze(first)
    sheet.print_columns(len(widths), breaks=[second], numbered=True)
