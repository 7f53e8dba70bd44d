"""What is printed under this edition: each check's clause, what was read, and what is left out."""

from clt_xl.codes.ntc2018 import NTC

COPY_READ = (
    "The official Gazzetta Ufficiale was not read. Clauses 7.3.1, 7.7.1, 7.7.3.1 and 7.7.6 were read, in "
    "whole or in part, in the public transcription claudiopagani/structural-codes. The other clauses that "
    "are cited, and C7.3.3.2 of Circolare 7/2019, were read in the extracts of "
    "morellid/skill-per-ingegneri (f02147c), but for 3.2.3.5, Tables 2.6.I, 7.2.I and 7.3.I, the row for "
    "CLT of Table 7.3.II and the list of what is not covered, which are known at second hand. Check them "
    "against the decree before you sign."
)

CHECKS = {
    "sliding": "NTC 2018, 7.3.6.1 and 7.7.6: the shear at SLV against the brackets alone, without friction.",
    "rocking": (
        "NTC 2018, 7.3.6.1 and 7.7.6: the overturning moment at SLV, with the storeys above, against hold-"
        "downs and gravity."
    ),
    "joints": (
        "NTC 2018, 7.7.1: a wall of several panels rocks as one, and its joints stay elastic. In CD B they "
        "take gamma_Rd times the shear at which its brackets yield."
    ),
    "protected": (
        "NTC 2018, 7.7.1 and 7.7.6 b: in CD B, gamma_Rd times the strength of the wall's brackets; else its"
        " shear. Against Protected F_Rd, or else the lay-up and its floor joint."
    ),
    "toe": "NTC 2018, 7.3.6.1 and 4.4.8.1. {}",
    "bracket_uplift": "NTC 2018, 4.4.9, leaves the rule to proven sources. {}",
    "hold_down_path": "NTC 2018, 7.3.6.1. {}",
    "panel_shear": (
        "NTC 2018, 7.7.1: in CD B, gamma_Rd times the strength of the wall's brackets. Against the gross and "
        "net sections and torsion at the crossings, by recalled formulas of Bogensperger et al. (2010)."
    ),
    "panel_buckling": "NTC 2018, 7.7.1 and 4.4.8.2. {}",
    "panel_gravity": (
        "NTC 2018, 4.4.8.2, by the recalled column of EN 1995-1-1, 6.3.2. All permanent loads take the "
        "1.5 of Tab. 2.6.I, as G_k is not split."
    ),
    "floor_shear": (
        "NTC 2018, 7.7.1 and 7.7.5.3: the floor as a deep beam without openings, with overstrength in CD B. "
        "Its strength is that of a wall panel, by recalled formulas."
    ),
    "floor_joints": (
        "NTC 2018, 7.7.1 and 7.7.5.3: the floor's greatest shear flow, with overstrength in CD B, against "
        "the screws."
    ),
    "floor_chord": (
        "NTC 2018, 7.7.6 a: the floor's moment, with overstrength in CD B, against the Chord F_Rd that you "
        "enter. The lever of 0.9 times the depth is recalled."
    ),
    "steel": (
        "NTC 2018, 7.7.1 and 7.7.6 a: where the fasteners yield, the steel takes gamma_Rd times their "
        "strength, and no count mends it; but see NTC_zone_capacity. gamma_M2 = 1.25."
    ),
    "anchors": "NTC 2018, 7.7.6 a. {}",
    "wind_": (
        "NTC 2018, 3.3 and 2.5.3: as '{}', with gamma_Q times the wind, {}and the wind's k_mod and gamma_M. "
        "No q or capacity design. The allowance for torsion is not the decree's."
    ),
    "drift": (
        "NTC 2018, 7.3.6.1: the elastic drift at SLD, or at SLO against 2/3 of the limit in use classes III"
        " and IV. At the worse edge of the floor, with both components (7.3.5)."
    ),
    "second_order": (
        "NTC 2018, 7.3.1, Eq. 7.3.3, with mu_d of 7.3.3.3. From 0.1 the actions are raised by 1 / (1 - "
        "theta). Above 0.2 a linear analysis is not allowed."
    ),
    "ratio_steps": (
        "NTC 2018, 7.2.1 f: in a building that is regular in height, capacity over demand changes by at "
        "most 30 % from storey to storey. Else choose irregular on the Analysis sheet."
    ),
    "anchor_ductility": (
        "NTC 2018, 7.7.3.1: d_u / d_y of 4; or nails or dowels in timber at least 8 d thick; or a plastic "
        "hinge in the fastener. d is at most 16 mm (7.7.7.1). See Nail d and Hinges on Connectors."
    ),
    "end_anchors": (
        "A rule of clt_xl, for the stability that NTC 2018, 7.7.5.1 asks: a dissipative wall has a hold-"
        "down at each end, even where gravity holds it down."
    ),
    "period": "NTC 2018, 7.3.3.2: T1 is at most 2.5 T_C and T_D.",
    "elevation": (
        "NTC 2018, 7.3.3.2 and 7.2.1 d, e, g: the lateral force method needs it. Else set Analysis_method "
        "to modal."
    ),
    "plan": "NTC 2018, 7.2.1 a and b. Its 'about symmetric' is measured as in EN 1998-1:2004, 4.2.3.2.",
}
"""By the check's key; "wind_" is for every check under wind."""

STEPS = {
    "Eq. 2.2": f"{NTC}, 4.4.6 and 7.7.6",
    "Eq. 2.5": f"{NTC}, 7.7.1",
    "2020; Rinaldi (2021), Eq. 2.6": f"{NTC}, 7.2.1 f",
}
"""The clause of a formula that the editions share, by a part of its usual source."""

STATICS = f"Statics; {NTC} gives no formula"

NOT_COVERED = (
    "2.5.3, 3.4 and 4.4: gravity and snow combinations, deflection, vibration and durability. The seismic "
    "mass takes psi_E as entered, which must be the whole psi_2 of Tab. 2.5.I.",
    "3.2.2 and 7.11: the choice of the soil category, local response, liquefaction and slopes.",
    "3.2.3.2.2 and 7.2.2: vertical shaking, as on cantilevers, long spans and walls that stand on beams.",
    "3.3.5 and 3.3.8: friction of the wind, local pressures, and the fixing of the roof and the cladding.",
    "3.6.1 and 4.4.14: fire.",
    "7.2.1: the gap to the next building.",
    "7.2.3 and 7.2.4, with 7.3.6.2 and 7.3.6.3: secondary and non-structural elements, and plant.",
    "7.2.5 and 6.4: the foundation.",
    "7.3.4.2: the pushover takes the elastic spectrum at SLV, but has its own load "
    "patterns and limits. It informs the design, and is not the analysis of that clause.",
    "7.4: concrete cores, and the lower $q$ that they may bring (7.3.1, 7.7.3).",
    "7.7.3: the designer's own justification of q_0.",
    "7.7.3.1: splitting, plug shear and other brittle failures of the timber round the fasteners.",
    "7.7.4, 7.7.5.3 and 7.7.7.2: the conditions on which a floor counts as rigid, and its detailing.",
    "7.7.5.2: the detailing of joints against reversal.",
    "7.7.6 a: the nails of the connectors on the foundation are taken to dissipate. Overstrength is then for "
    "their steel and anchors, and only those listed among the checks are checked.",
    "10.2 and 11.7: the designer's validation of software, and the qualification of products.",
)
