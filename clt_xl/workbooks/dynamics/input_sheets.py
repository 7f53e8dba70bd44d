"""The sheets on which the engineer sets up the dynamic analyses."""

from clt_xl.building.cyclic import RINALDI_LAWS
from clt_xl.workbooks import form
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.sheets import Column, Sheet, Template

STATUS = "=IDA_status"

_CYCLIC_WIDTHS = {"name": 16, "action": 9, "basis": 10, "source": 30}
_RECORD_WIDTHS = {"path": 62, "dt": 10, "unit": 8, "column": 9, "code": 16, "note": 52}

TABLES = {
    "Cyclic": [
        Column(field, _CYCLIC_WIDTHS.get(key, 7.5), typed=True, choices="Connector_names" * (key == "name"))
        for key, field in fields.CYCLIC_FIELDS.items()
    ],
    "Records": [
        Column(field, _RECORD_WIDTHS[key], typed=True, align="left" if key in ("path", "note") else "center")
        for key, field in fields.RECORD_FIELDS.items()
    ],
}


def settings_sheet(template: Template) -> None:
    """The choices of both analyses."""
    sheet = template.sheet("Shaking", "Settings of the dynamic analyses", form.WIDTHS, status=STATUS)
    lines = form.Form(sheet, fields.SETTINGS, fields.STARTING)
    for title, prefixes in {
        "Records": ("Records",),
        "Damping and time stepping": ("Dynamics",),
        "One time history": ("History",),
        "Incremental dynamic analysis": ("IDA",),
        "Hazard and targets": ("Hazard", "Target"),
    }.items():
        sheet.heading(title)
        lines.entry(*(name for name in fields.SETTINGS if name.startswith(prefixes)))
    sheet.heading("Assumptions")
    for text in (
        "Each direction is the plane model of the Analysis sheet, without torsion, with the springs of the "
        "Cyclic sheet. A limit state is reached when any one connector reaches the slip that the Connectors "
        "sheet gives it.",
        "The annual probability is P = (reference acceleration / median)^k / return period x "
        "exp(k^2 beta_total^2 / 2), from the draft EN 1998-1-1, Annex E, as given in Rinaldi (2021), Eqs. "
        "5.22 to 5.24. It is very sensitive to k and beta_total, whose starting values are the thesis's.",
    ):
        sheet.note(text)


def records_sheet(template: Template) -> None:
    """The list of files."""
    widths = list(_RECORD_WIDTHS.values())
    sheet = template.sheet("Records", "Recorded ground motions", widths, landscape=True, status=STATUS)
    sheet.note(
        "Import records adds accelerogram files to this list: an agency's, or plain numbers. The "
        "workbook keeps their paths, not their samples. Delete a row to drop a record. The list is used "
        "only while the Shaking sheet chooses files; otherwise the records are artificial."
    )
    sheet.heading("For the next import")
    for name, field in fields.IMPORT.items():
        sheet.put(sheet.row, 0, f"{field.header}. {field.help}")
        sheet.entry(sheet.row, 1, name, field, None)
        sheet.row += 1
    sheet.heading("Files")
    sheet.tall(sheet.table("Records", [[]]), 2)


def cyclic_sheet(template: Template) -> None:
    """The Pinching4 law of each connector."""
    widths = [column.width for column in TABLES["Cyclic"]]
    second = list(fields.CYCLIC_FIELDS).index("gK1")
    sheet = Sheet(template, "Cyclic", widths, landscape=True, frozen=2)
    sheet.title_block("Cyclic laws of the connectors: Pinching4", 0, second - 1, STATUS)
    sheet.title_block("Cyclic laws: damage by energy", second, len(widths) - 1, STATUS)
    sheet.note(
        "One row for one connector under one action, named as on the Connectors sheet; a connector in use "
        "that has none is refused. The envelope d1 to F4 holds in both senses. A blank ratio of the negative "
        "sense (N) is that of the positive (P), and a blank gK, gD or gF is zero. Fit hysteresis, in the "
        "connection workbook, finds these values from a test. Insert rows inside the table for more.",
        second - 1,
    )
    first = sheet.table("Cyclic", [*map(fields.cyclic_row, RINALDI_LAWS), *[[]] * 8])
    sheet.freeze(first)
    sheet.print_columns(len(widths), breaks=[second], numbered=True)
