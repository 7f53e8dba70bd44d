"""The inputs of a building workbook: its defined names and its table columns.

Stored workbooks depend on these names and heads. The ranges are wide; they catch slips of unit.
"""

from dataclasses import replace

from clt_xl.assessment.target_rules import METHODS
from clt_xl.building.model import BY_DISPLACEMENT, DIRECTIONS
from clt_xl.codes.editions import CLASSES, EDITION_2004, EDITIONS
from clt_xl.codes.spectra import GROUND_TYPES
from clt_xl.codes.spectra_gen2 import SITE_CATEGORIES
from clt_xl.connections import catalogue
from clt_xl.inputs.building import anchor_fields, layout_fields, model_fields, ntc, panel_fields, wind_fields
from clt_xl.inputs.fields import IN_KN, IN_KN_PER_MM, IN_M, IN_MM, Field, choice

MARKER, FORMAT = "Building_format", 3
"""The defined name that a building workbook has, and the latest version that its cell may hold."""

TABLES = ("Storeys", "Walls", "Connectors", "Spectrum")
"""Those that every workbook has."""
MOST_STOREYS = 40
MOST_WALL_ROWS = 2000
MOST_CONNECTORS = 1000
MOST_SPECTRUM_ROWS = 1000

SECOND_GENERATION, OWN_TABLE = "second generation", "table"
SPECTRA = {
    EDITION_2004: ("Site_ag", "Site_ground", "Site_spectrum_type"),
    SECOND_GENERATION: ("Site_S_alpha", "Site_S_beta", "Site_category"),
    OWN_TABLE: (),
}
"""Each kind of spectrum, and the inputs that it cannot do without."""

BOTH_DIRECTIONS = "X and Y"


def _override(label: str, unit: str, low: float, high: float, help: str = "") -> Field:
    return Field(label, unit=unit, help=help, required=False, low=low, high=high)


_NATIONAL = "Enter a national value, or leave blank."

SETTINGS = {
    "Code_edition": choice(
        "Edition", EDITIONS, "NTC 2018 and EN 1998-1:2004 are standards; the others are drafts."
    ),
    "Code_class": choice(
        "Ductility class",
        CLASSES,
        "DC1 to DC3 in 2020; DCL, DCM, DCH before; ND (non-dissipative) or CD B in NTC.",
    ),
    "Code_q": _override(
        "Behaviour factor q", "", 1, 8, "Blank takes the tabulated q. No pushover changes it."
    ),
    "Code_k_mod": Field("Load duration factor k_mod", low=0.2, high=1.2, help="1.1 for instantaneous loads."),
    "Code_gamma_M": _override("Partial factor gamma_M", "", 1, 2, _NATIONAL),
    "Code_k_deg": _override("Degradation factor k_deg", "", 0.3, 1, "beta_sd in 2018; none in 2004."),
    "Code_gamma_Rd": _override(
        "Overstrength factor gamma_Rd", "", 1, 3, "The 2004 edition has none for CLT."
    ),
    "Code_Sa_limit": _override("DC1 limit on the plateau", "m/s2", 0.1, 50, "Applies in DC1 only."),
    "Code_brackets": choice(
        "Brackets in DC3", ("protected", "dissipative"), "Open in the draft; Rinaldi (2021) protects them."
    ),
    "Code_top_storey": choice(
        "Top storey in the DC3 spread",
        ("counted", "left out"),
        "The draft counts it; Rinaldi (2021) does not.",
    ),
    "Code_procedure": choice(
        "Capacity design by",
        ("edition", "Masroor"),
        "Masroor (2023) is for the segmented walls of DC3 and DCH.",
    ),
    "Masroor_gamma_h": Field("Masroor: gamma_h, hold-downs", low=1, high=3),
    "Masroor_gamma_s": Field("Masroor: gamma_s, brackets", low=1, high=3),
    "Masroor_gamma_nd": Field("Masroor: gamma_nd, other parts", low=1, high=3),
    "Code_drift_limit": Field(
        "Drift limit",
        unit="%",
        help="0.5 with brittle partitions, 0.75 with ductile ones, 1.0 where none interfere.",
        low=0.1,
        high=5,
        hint="It is in per cent.",
    ),
    "Code_nu": Field(
        "Reduction factor nu", low=0.1, high=1, help="On the drift: 0.5, or 0.4 if important. Not in NTC."
    ),
    "Site_spectrum": choice(
        "Spectrum", tuple(SPECTRA), "Your own table goes under Spectrum, and the site of NTC 2018 under NTC."
    ),
    "Site_beta": Field("Lower bound factor beta", high=1, help="Recommended: 0.2."),
    "Site_ag": Field(
        "Design ground acceleration ag",
        unit="m/s2",
        help="On rock, with the importance factor. Not in g.",
        required=False,
        positive=True,
        high=100,
    ),
    "Site_ground": replace(choice("Ground type", GROUND_TYPES), required=False),
    "Site_spectrum_type": Field("Spectrum type", "whole", required=False, low=1, high=2, help="1 or 2."),
    "Site_S": _override("Soil factor S", "", 0.5, 3, _NATIONAL),
    "Site_TB": _override("Corner period T_B", "s", 0.01, 1),
    "Site_TC": _override("Corner period T_C", "s", 0.05, 3),
    "Site_TD": _override("Corner period T_D", "s", 0.5, 10),
    "Site_S_alpha": _override(
        "Plateau on rock, S_alpha", "m/s2", 0.01, 100, "For the design's return period."
    ),
    "Site_S_beta": _override("Ordinate at 1 s on rock, S_beta", "m/s2", 0.001, 100),
    "Site_category": replace(choice("Site category", SITE_CATEGORIES), required=False),
    "Site_F_alpha": _override("Site factor F_alpha", "", 0.5, 5, "Blank takes the category's."),
    "Site_F_beta": _override("Site factor F_beta", "", 0.5, 5, "Blank takes the category's."),
    "Site_F_T": _override("Topography factor F_T", "", 1, 2, "Blank takes 1."),
    "Analysis_directions": choice("Directions checked", (BOTH_DIRECTIONS, *DIRECTIONS)),
    "Analysis_method": choice("Method", ("lateral force", "modal"), "Modal: all modes, combined by CQC."),
    "Analysis_sharing": choice(
        "Walls share the load by", ("stiffness", "length"), "Secant stiffness, with rocking and gravity."
    ),
    "Analysis_period": choice(
        "Period by",
        ("formula", "Rayleigh", "eigenvalue", BY_DISPLACEMENT),
        "The formula gives the most load: the model has no friction, so its periods are long.",
    ),
    "Analysis_T1_X": _override("Period T1 in X", "s", 0.02, 4, "Enter your own, or leave blank."),
    "Analysis_T1_Y": _override("Period T1 in Y", "s", 0.02, 4, "Enter your own, or leave blank."),
    "Analysis_torsion": _override(
        "Torsion factor delta",
        "",
        1,
        3,
        "Blank finds the torsion from the plan. A factor makes plane models.",
    ),
    "Analysis_eccentricity": Field(
        "Accidental eccentricity", high=0.25, help="As a share of the width: 0.05."
    ),
    "Analysis_combination": Field("Share of the other direction", high=1, help="The 30 % rule: 0.3."),
    "Analysis_regularity": choice(
        "Regularity in elevation",
        ("assess", "regular", "irregular"),
        "Irregular cuts q by 20 %; in the Eurocodes, down to 1.5.",
    ),
    "Model_panels": choice(
        "Panels", ("framebox", "rigid"), "framebox panels shear and bend; rigid ones do not."
    ),
    "Model_floors": choice(
        "Floors",
        ("rotating", "level"),
        "Design with rotating floors. Level ones only reproduce Rinaldi (2021), and overstate slender walls.",
    ),
    "Model_p_delta": choice("P-delta", ("no", "yes"), "With the whole seismic weight of each floor."),
    "Model_E": Field(
        "Panel modulus E, vertical",
        unit="MPa",
        help="On the gross thickness.",
        low=500,
        high=30000,
        hint="It is in MPa, not GPa.",
    ),
    "Model_G": Field("Panel shear modulus G", unit="MPa", help="On the gross thickness.", low=20, high=3000),
    "Model_friction_base": Field(
        "Friction at the foundation",
        high=1,
        help="The checks ignore it, and the target takes the worse of with and without.",
    ),
    "Model_friction_floor": Field("Friction on a floor", high=1),
    "Model_k_contact": Field(
        "Contact stiffness",
        unit="kN/mm",
        help="Of each point: panel corners and brackets.",
        low=1,
        high=10000,
    ),
    "Model_k_contact_floor": _override(
        "Contact stiffness on a floor",
        "kN/mm",
        1,
        10000,
        "Blank takes the above. Hummel (2017) measured 70 for each 300 mm of wall on CLT.",
    ),
    "Model_k_stick": Field(
        "Stiffness before slipping", unit="kN/mm", help="Of each point.", low=0.01, high=1000
    ),
    "Model_gamma_SD": Field(
        "Partial factor on slip at SD", low=1, high=10, help="On the plastic part of the slip."
    ),
    "Model_gamma_NC": Field("Partial factor on slip at NC", low=1, high=10),
    "Target_method": choice("Method for the target", METHODS, "N2 is Annex B of EN 1998-1:2004."),
    "Layout_shortest_pier": _override(
        "Shortest pier", "m", 0.3, 5, "Blank is 1.2. A shorter one is weight only."
    ),
    "Layout_timber_weight": _override("Weight of CLT", "kN/m3", 3, 8, "Blank is 5."),
    "Core_q": _override("q of the cores", "", 1, 8, "Blank is 1.5. The building takes the lower q."),
    **panel_fields.SETTINGS,
    **wind_fields.SETTINGS,
    **anchor_fields.LEVER_SETTINGS,
    **ntc.SETTINGS,
    "Code_SD_drift": choice(
        "Drift limit at SD", ("none", "Rinaldi"), "Rinaldi (2021) proposes 0.85 % in DC2 and DC3.", False
    ),
    **model_fields.SETTINGS,
}
"""Each defined name that holds an input."""

STOREY_FIELDS = {
    "number": Field("Storey", "whole", low=1, high=MOST_STOREYS, help="1 is on the ground."),
    "height": Field("Height", unit="m", low=1, high=12, hint=IN_M, help="Floor to floor."),
    "size_x": Field(
        "Size in x", unit="m", low=1, high=300, hint=IN_M, help="Of the rectangle round the floor."
    ),
    "size_y": Field(
        "Size in y", unit="m", low=1, high=300, hint=IN_M, help="Of the rectangle round the floor."
    ),
    "x": Field("Mass at x", unit="m", low=-1e7, high=1e7, hint=IN_M, help="The floor's centre of mass."),
    "y": Field("Mass at y", unit="m", low=-1e7, high=1e7, hint=IN_M, help="The floor's centre of mass."),
    "area": Field(
        "Floor area", unit="m2", positive=True, high=50000, help="Of the floor on top of the storey."
    ),
    "G_k": Field("G_k", unit="kN/m2", positive=True, high=30, hint="It is in kN/m2, not kg/m2."),
    "Q_k": Field("Q_k", unit="kN/m2", high=30, hint="It is in kN/m2, not kg/m2."),
    "psi_E": Field("psi_E", high=1, help="Share of Q_k that moves with the floor."),
    "wall_weight": Field("Wall weight", unit="kN/m2", high=10, help="Per m2 of the listed walls."),
    "extra_mass": Field(
        "Extra mass",
        unit="t",
        required=False,
        default=0.0,
        high=2000,
        hint="It is in t, not kg.",
        help="Facades, partitions and plant that G_k leaves out. A mass, not a weight.",
    ),
    "outline": Field(
        "Outline",
        "text",
        required=False,
        help="The floor's corners: 0 0; 24 0; 24 7.5. Size, centre and area then stay blank. "
        "Blank is as below.",
    ),
    "floor_layup": Field(
        "Floor lay-up", "text", required=False, help="As 40-30-40-30-40. Blank is as below."
    ),
    "span": choice(
        "Span", ("x", "y"), "Without one, the floor's load goes to the nearest pier.", required=False
    ),
    "floor_panel": _override(
        "Floor panel", "m", 0.3, 6, "The width of the floor's panels. Blank is as below."
    ),
    **wind_fields.STOREY_FIELDS,
}

WALL_FIELDS = {
    "name": Field("Wall", "text", help="The same name in every storey of one wall."),
    "storey": STOREY_FIELDS["number"],
    "direction": choice("Direction", DIRECTIONS, "The direction along the wall."),
    "x": Field("x", unit="m", low=-500, high=500, hint=IN_M, help="Centre of the wall in plan."),
    "y": Field("y", unit="m", low=-500, high=500, hint=IN_M, help="Centre of the wall in plan."),
    "length": Field("Length", unit="m", low=0.3, high=50, hint=IN_M),
    "thickness": Field("Thickness", unit="mm", low=40, high=600, hint="It is in mm."),
    "panels": Field("Panels", "whole", low=1, high=40, help="Equal panels side by side."),
    "line_load": Field(
        "Line load",
        unit="kN/m",
        high=500,
        help="Seismic gravity load from the floor on top of this storey alone, without the wall's weight.",
    ),
    "hold_down": Field("Hold-down", "text", required=False),
    "hold_downs": Field("Hold-downs per end", "whole", high=50),
    "bracket": Field("Bracket", "text"),
    "brackets": Field("Brackets", "whole", low=1, high=200, help="Along the whole wall."),
    "screw": Field("Screw", "text", required=False, help="For a wall of several panels."),
    "screws": Field("Screws per joint", "whole", required=False, default=0, high=500),
    "protected_strength": Field(
        "Protected F_Rd",
        unit="kN",
        required=False,
        positive=True,
        high=10000,
        hint=IN_KN,
        help="Least design shear strength of the panel and of its joint to the floor above. Optional.",
    ),
    "layup": Field("Lay-up", "text", required=False, help="As 30-20-30. It gives the moduli. Optional."),
}

_BASES = (catalogue.CHARACTERISTIC, catalogue.MEAN, catalogue.ASSUMED)


def _force(label: str, required: bool = False) -> Field:
    return Field(label, unit="kN", required=required, positive=True, high=2000, hint=IN_KN)


def _slip(label: str, required: bool = False) -> Field:
    return Field(label, unit="mm", required=required, low=0.1, high=500, hint=IN_MM)


def _stiffness(label: str) -> Field:
    return Field(label, unit="kN/mm", required=False, positive=True, high=500, hint=IN_KN_PER_MM)


CONNECTOR_FIELDS = {
    "name": Field("Name", "text"),
    "type": choice("Type", tuple(catalogue.ACTIONS)),
    "action": choice(
        "Action",
        (catalogue.TENSION, catalogue.SHEAR),
        "A bracket needs a row for each; a hold-down may have both.",
    ),
    "F_Rk": _force("F_Rk", required=True),
    "F_Rk_basis": choice("F_Rk basis", (catalogue.CHARACTERISTIC, catalogue.ASSUMED), "Never a test mean."),
    "F_y": _force("F_y", required=True),
    "d_y": _slip("d_y", required=True),
    "F_max": _force("F_max"),
    "d_max": _slip("d_max"),
    "F_u": _force("F_u"),
    "d_u": _slip("d_u", required=True),
    "curve_basis": choice("Curve basis", _BASES, "What kind of values F_y to d_u and the SAWS curve are."),
    "backbone": choice("Backbone", (catalogue.SAWS, catalogue.TRILINEAR), "The curve that a pushover uses."),
    "F0": _force("F0"),
    "K0": _stiffness("K0"),
    "d_peak": _slip("d_peak"),
    "r1": Field("r1", required=False, high=1),
    "r2": Field("r2", required=False, low=-10, high=0),
    "K_cyclic": _stiffness("K_cyclic"),
    "K_cyclic_basis": replace(choice("K_cyclic basis", _BASES), required=False),
    "source": Field("Source", "text", required=False),
    **anchor_fields.DETAIL_FIELDS,
}

SPECTRUM_FIELDS = {
    "T": Field("Period", unit="s", high=20, help="Rising, from 0."),
    "Se": Field("Se", unit="m/s2", positive=True, high=200, help="Elastic, at 5 % damping. Not in g."),
}

COLUMNS = {
    **dict(zip(TABLES, (STOREY_FIELDS, WALL_FIELDS, CONNECTOR_FIELDS, SPECTRUM_FIELDS), strict=True)),
    layout_fields.LAYOUT: layout_fields.LAYOUT_FIELDS,
    layout_fields.TYPES: layout_fields.TYPE_FIELDS,
    layout_fields.CORES: layout_fields.CORE_FIELDS,
    anchor_fields.DATA_SHEETS: anchor_fields.SHEET_FIELDS,
}
"""The fields of every table, in the order in which CLT_BUILDING takes them. A new one goes at the end."""
