"""The edition, the assumptions and the inputs of a building."""

from collections.abc import Iterator
from typing import Any

from clt_xl.codes.design_code import DesignCode
from clt_xl.codes.editions import EDITION_2004
from clt_xl.codes.spectra_table import TableSpectrum
from clt_xl.inputs.building import fields
from clt_xl.inputs.cells import is_blank
from clt_xl.inputs.fields import Field
from clt_xl.report import text
from clt_xl.report.building import drawings
from clt_xl.report.building.design import Designed
from clt_xl.report.document import Block, Bullets, Facts, Head, Heading, head, say, table
from clt_xl.report.editions import clauses_not_covered, edition_note
from clt_xl.report.source import columns_of

_ASSUMPTIONS = (
    "Floors are rigid. Each wall is a cantilever that acts in its own plane only, without lintels and "
    "without help from orthogonal walls.",
    "A wall slides on its brackets, its panels shear and bend, and it rocks on its hold-downs, brackets "
    "and joint screws, each at F_y / d_y. Gravity enters as a secant spring. The linear analysis has no "
    "friction.",
    "Sliding is resisted by the brackets alone. Rocking is resisted by gravity, the hold-downs and "
    "dissipative joints, on the lever arm that is chosen. The whole length puts the hold-downs at the very "
    "end, without a compression zone, and leaves out the brackets' uplift unless they have a data sheet.",
    "A wall “in X” runs along $x$ and resists the action along $x$. Storeys count from 1 at the ground, "
    "and a storey's floor is the one on top of it. Design actions are sizes, since the earthquake acts "
    "both ways.",
    "Not checked: panels and floors without a lay-up, the foundation, the toe where the lever is the whole "
    "length, the steel and anchors of connectors without a data sheet, floors out of their plane and at "
    "openings, the ductility of a wall as a whole, and vertical shaking.",
)


def _settings(design: Designed, *starts: str) -> dict[str, Field]:
    """The named inputs that start so, without those that the choices made leave unused."""
    basis, spectrum = design.building.design, design.source.words("Site_spectrum").casefold()
    unused = [
        *basis.procedure.unused_inputs,
        *basis.code.unused_inputs,
        *([] if basis.rules.coupled else ["Code_brackets", "Code_top_storey"]),
        *(["Analysis_period", "Analysis_T1"] if design.building.method.modal else []),
        *([] if design.building.method.torsion_factor is None else ["Analysis_ecc", "Analysis_comb"]),
    ]
    own = {
        EDITION_2004: ("Site_S", "Site_TB", "Site_TC", "Site_TD"),
        fields.SECOND_GENERATION: ("Site_F_alpha", "Site_F_beta", "Site_F_T"),
    }
    others = [
        name for kind in own if kind.casefold() != spectrum for name in (*fields.SPECTRA[kind], *own[kind])
    ]
    return {
        name: field
        for name, field in fields.SETTINGS.items()
        if name.startswith(starts) and not name.startswith(tuple(unused)) and name not in others
    }


def basis(design: Designed) -> Iterator[Block]:
    """The edition, its factors and the assumptions."""
    basis, rules = design.building.design, design.project.rules
    yield Heading("Edition and assumptions")
    yield edition_note(rules.edition)
    yield say(basis.code.analysis_note)
    factors = {"q": design.analysis.q, "k_mod": basis.k_mod, "k_deg": rules.k_deg, "gamma_M": rules.gamma_M}
    factors |= basis.procedure.factors(basis)
    used = ", ".join(f"${name}$ = {text.figure(value)}" for name, value in factors.items())
    yield Facts(
        [
            ("Edition and class", design.project.edition_words()),
            ("Factors used", text.technical(used)),
            (text.technical("Behaviour factor $q$"), design.project.q_words()),
            *((f"In {kind}", design.project.regularity_words(kind)) for kind in ("elevation", "plan")),
        ]
    )
    yield Bullets([text.technical(words) for words in _ASSUMPTIONS])
    yield say(
        "Each line of working gives its formula, the numbers put in and the result, to five significant "
        "digits. A figure marked “Matrix analysis” comes from the model of the whole building and has no "
        "formula by hand: the section on the walls' shares gives the sums that check such figures."
    )
    yield from clauses_not_covered(rules.edition)


def _heads(columns: dict[str, Field], **labels: str) -> list[Head]:
    return [head(labels.get(key, field.label), field.unit) for key, field in columns.items()]


def _rounded(value: Any) -> Any:
    """What a drawing fills in has more digits than are ever typed."""
    return round(value, 3) if isinstance(value, float) else value


def _drawn(design: Designed) -> Iterator[Block]:
    """The floors' outlines and every further table, as they were typed."""
    building, typed = design.building, dict(zip(fields.COLUMNS, design.project.inputs.tables, strict=True))
    if any(storey.outline or storey.floor_layup for storey in building.storeys):
        keys = ("number", "outline", "floor_layup", "span", "floor_panel")
        heads = {fields.STOREY_FIELDS[key].label: _heads({key: fields.STOREY_FIELDS[key]})[0] for key in keys}
        yield columns_of("Floors. A blank is as below.", design.source.rows("Storeys"), heads)
    for name, columns in fields.COLUMNS.items():
        if name not in fields.TABLES and any(not is_blank(cell) for row in typed[name][1:] for cell in row):
            heads = dict(zip((field.label for field in columns.values()), _heads(columns), strict=True))
            yield columns_of(f"{name.replace('_', ' ')}.", design.source.rows(name), heads)
    if words := design.project.layout_words():
        yield say("{}", words)


def inputs(design: Designed) -> Iterator[Block]:
    """Everything that was typed, with the plan and the elevations."""
    building, source = design.building, design.source
    yield Heading("Inputs")
    yield source.inputs(
        "Edition, site and analysis.", _settings(design, "Code_", "Masroor_", "Site_", "Analysis_", "Layout_")
    )
    typed, sheet = design.project.inputs.settings, building.design.code.site_sheet
    if sheet != DesignCode.site_sheet:
        own = {
            name: field for name, field in _settings(design, f"{sheet}_").items() if typed[name] is not None
        }
        yield source.inputs(f"The site for {sheet}. A reading that is not listed is the safer one.", own)
    yield source.inputs(
        "Model. The linear analysis uses the lever arm and the moduli alone.",
        _settings(design, "Model_", "Target_"),
    )
    if any(wall.layup for wall in building.walls) or any(one.floor_layup for one in building.storeys):
        caption = "Panels and floor joints. The working gives the values used for blanks."
        yield source.inputs(caption, _settings(design, "Floor_", "Panel_"))
    if isinstance(building.spectrum, TableSpectrum):
        rows = ([row.cell("Period"), row.cell("Se")] for row in source.rows("Spectrum"))
        yield table("The elastic spectrum, as entered.", _heads(fields.SPECTRUM_FIELDS), rows)
    letters = {
        "height": "Height $h$",
        "area": "Area $A$",
        "wall_weight": "Walls g_w",
        "extra_mass": "Extra m_x",
    }
    columns = {
        key: field for key, field in fields.STOREY_FIELDS.items() if field.required or key == "extra_mass"
    }
    yield table(
        "Storeys.",
        _heads(columns, **letters),
        ([_rounded(getattr(s, key)) for key in columns] for s in building.storeys),
    )
    yield from _drawn(design)
    for axis in building.directions:
        along = (one for one in design.walls if one.wall.direction == axis)
        yield drawings.elevation(design, max(along, key=drawings.strength_used).wall)

    names = {"direction": "In", "length": "$L$", "thickness": "$t$", "panels": "n_p", "line_load": "w_i"}
    names |= {"hold_downs": "n_h", "brackets": "n_s", "screws": "n_c", "protected_strength": "F_Rd_p"}
    walls = {
        key: field
        for key, field in fields.WALL_FIELDS.items()
        if key in ("x", "y", "line_load") or any(getattr(wall, key) for wall in building.walls)
        if key != "layup" or not building.drawn
    }
    caption = (
        "Walls: centre, length $L$, thickness $t$, panels n_p, line load w_i of that storey alone, "
        "hold-downs at each end n_h, brackets n_s, screws in each joint n_c, and strength F_Rd_p of the "
        "protected parts."
    )
    yield table(
        text.technical(caption),
        _heads(walls, **names),
        ([_rounded(getattr(w, k)) for k in walls] for w in building.walls),
    )

    # Data sheets are printed as they were typed, with the further tables.
    tested = [part for part in building.connectors_in_use() if not part.from_sheet]
    for caption, keys in {
        "Connectors in use.": "name type action F_Rk F_Rk_basis F_y d_y F_max d_max F_u d_u curve_basis",
        "Their backbones and sources.": "name action backbone F0 K0 d_peak r1 r2 nail_d hinges source",
    }.items():
        columns = {key: fields.CONNECTOR_FIELDS[key] for key in keys.split()}
        heads = _heads(columns, F0="F_0", K0="K_0", r1="r_1", r2="r_2")
        if tested:
            yield table(caption, heads, ([getattr(part, key) for key in columns] for part in tested))
