"""The Analysis sheet: the method and what follows from it, the panels, and the model of the walls."""

from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.building import panel_fields
from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.results.tables import CORE_HEADS, MODE_HEADS
from clt_xl.workbooks import form, look
from clt_xl.workbooks.building import calculated, example
from clt_xl.workbooks.building.calculated import CORES_SHOWN, figure, pick
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template


def shown(lines: form.Form, name: str, label: str, unit: str = "", note: str = "", digits: int = 2) -> None:
    """A line with one of the building's figures."""
    lines.result(name, label, figure(name), unit, note, digits)


def _direction(sheet: Sheet, lines: form.Form, axis: str) -> None:
    sheet.heading(f"Direction {axis}", form.HEADS)
    shown(lines, f"T_Rayleigh_{axis}", "Period by Rayleigh", "s", digits=3)
    shown(lines, f"T_eigenvalue_{axis}", "Period by eigenvalue", "s", "Of the mode with the most mass.", 3)
    lines.entry(f"Analysis_T1_{axis}")
    sheet.result(sheet.row - 1, form.USED, f"Used_T1_{axis}", figure(f"Used_T1_{axis}"), 3)
    shown(lines, f"Sd_{axis}", "Design spectrum Sd(T1)", "m/s2", digits=3)
    shown(lines, f"Lambda_{axis}", "Correction lambda")
    shown(lines, f"Base_shear_{axis}", "Base shear by lateral forces", "kN", "Sd m lambda.", 1)
    shown(lines, f"Design_shear_{axis}", "Design base shear", "kN", "By the method chosen.", 1)
    shown(lines, f"Second_order_{axis}", "Second-order factor", note="On the walls' actions and drifts.")


def _method(sheet: Sheet, lines: form.Form) -> None:
    """The method, and the base shear that follows."""
    sheet.section("Method", "Linear analysis")
    sheet.heading("Method: EN 1998-1:2004, 4.3.3, or NTC 2018, 7.3.3", {})
    keys = (
        "directions",
        "method",
        "sharing",
        "period",
        "torsion",
        "eccentricity",
        "combination",
        "regularity",
    )
    lines.entry(*(f"Analysis_{key}" for key in keys))
    sheet.heading("Building")
    shown(lines, "Storey_count", "Storeys", digits=0)
    shown(lines, "Total_height", "Height H", "m")
    shown(lines, "Total_mass", "Seismic mass m", "t", digits=1)
    note = "0.05 H^0.75, up to 40 m. Below the plateau of the spectrum, the plateau is used."
    shown(lines, "T_formula", "Period by formula", "s", note, 3)
    for axis in DIRECTIONS:
        _direction(sheet, lines, axis)


def _regularity_and_modes(sheet: Sheet) -> None:
    sheet.section("Modes", "Regularity, modes and cores")
    sheet.heading("Regularity")
    for kind in ("elevation", "plan"):
        sheet.put(sheet.row, 0, f"In {kind}")
        sheet.put(sheet.row, 1, figure(f"Summary_{kind}"), look.LABEL, to=sheet.last)
        sheet.tall(sheet.row, 2)
        sheet.colour_verdicts(sheet.row, 1)
        sheet.row += 1
    sheet.note(
        "These cover masses, set-backs, recesses, wall stiffness and torsion. Whether the floors are stiff "
        "and the load path is direct is for you to judge."
    )
    sheet.heading("Modes", dict(enumerate(MODE_HEADS)))
    for mode in range(1, calculated.MODES_SHOWN + 1):
        number, *values = (f"={pick('Modes', mode, head)}" for head in MODE_HEADS)
        sheet.put(sheet.row, 0, number, {"align": "left"})
        for column, value in enumerate(values, start=1):
            sheet.result(sheet.row, column, "", value, 3 if column == 1 else 1)
        sheet.row += 1
    sheet.note(
        f"The first {calculated.MODES_SHOWN} modes of the secant model. A modal analysis combines all of "
        "them."
    )


def _core_forces(sheet: Sheet) -> None:
    heads = [head for head in CORE_HEADS if head != "Storey"]
    sheet.heading("Cores", dict(enumerate(heads)))
    for core in range(1, CORES_SHOWN + 1):
        sheet.put(sheet.row, 0, f"={pick('Cores', core, heads[0])}")
        for column, head in enumerate(heads[1:], start=1):
            sheet.result(sheet.row, column, "", f"={pick('Cores', core, head)}", 1)
        sheet.row += 1
    sheet.note(
        f"Seismic design forces at the base of the first {CORES_SHOWN} concrete cores, if there are any. M_x "
        "goes with V_x. The report has every storey. Their strength is not checked."
    )


def _panels(sheet: Sheet, lines: form.Form) -> None:
    sheet.section("Panels", "Panels and floor joints")
    sheet.note(
        "For the walls and floors that have a lay-up. The blanks are safe values of CL24, with boards that "
        "are not glued at their edges. A joint whose spacing is blank stands as not checked."
    )
    for title, names in (
        ("Floor joints", panel_fields.JOINTS),
        ("Material", panel_fields.MATERIAL),
        ("Across a wall", panel_fields.ACROSS),
    ):
        sheet.heading(title)
        lines.entry(*names)


def _model(sheet: Sheet, lines: form.Form) -> None:
    """The panels' moduli, and the choices that only the pushover uses."""
    sheet.section("Model", "Model of the walls")
    sections = {
        "Rocking, in every analysis": ("lever", "edge", "f_c90"),
        "Pushover": ("panels", "floors", "p_delta"),
        "Panels, in every analysis": ("E", "G"),
        "Contact and friction": (
            "friction_base",
            "friction_floor",
            "k_contact",
            "k_contact_floor",
            "k_stick",
        ),
        "Limit states": ("gamma_SD", "gamma_NC"),
    }
    for title, keys in sections.items():
        sheet.heading(title)
        lines.entry(*(f"Model_{key}" for key in keys))
    sheet.heading("Assumptions")
    for text in (
        "Each wall follows Rinaldi (2021), section 5.4.2, whose values these start with. There are no "
        "lintels. The Pushover sheet chooses how the floors join the walls.",
        "Hold-downs stand where the lever arm puts them, and act in tension. Brackets are spread evenly in "
        "each panel and act in shear and tension.",
        "The building reaches a limit state when any one connector does. SD lies half-way from d_y to d_u.",
    ):
        sheet.note(text)


def analysis_sheet(template: Template) -> None:
    """Add the sheet."""
    title, sections = "Analysis, panels and model", ("Method", "Modes", "Panels", "Model")
    sheet = template.sheet("Analysis", title, form.WIDE, status=VERDICT, sections=sections)
    lines = form.Form(sheet, SETTINGS, example.SETTINGS)
    _method(sheet, lines)
    _regularity_and_modes(sheet)
    _core_forces(sheet)
    _panels(sheet, lines)
    _model(sheet, lines)
