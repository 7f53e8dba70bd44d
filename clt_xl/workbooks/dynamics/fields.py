"""The inputs that the dynamics workbook adds to a building's, with the values that it starts with."""

from dataclasses import replace

from clt_xl.assessment.reliability import BETA_TOTAL, TARGET_RETURN_PERIODS
from clt_xl.building.cyclic import BASES, CyclicLaw
from clt_xl.building.model import DIRECTIONS
from clt_xl.connections.catalogue import SAWS, SHEAR, TENSION
from clt_xl.files.records import UNITS
from clt_xl.inputs.cells import Cell
from clt_xl.inputs.fields import Field, choice
from clt_xl.units import G

MARKER, FORMAT = "Dynamics_format", 1
MOST_RECORDS = 1000
ARTIFICIAL, FILES = "artificial", "files"
QUICK, FIXED = "quick", "fixed steps"
HHT, RAYLEIGH = "HHT", "Rayleigh"
PINCHING4, TWO = "Pinching4", "two"


def _acceleration(label: str, help: str, required: bool = True) -> Field:
    return Field(label, unit="m/s2", help=help, required=required, positive=True, high=10 * G)


def _years(label: str, help: str) -> Field:
    return Field(label, unit="years", help=help, low=2, high=1e6)


def _time_step(help: str = "") -> Field:
    return Field("Time step", unit="s", help=help, required=False, low=1e-5, high=0.5, hint="5 ms is 0.005.")


SHARED = {
    "Records_source": choice(
        "Records used", (ARTIFICIAL, FILES), "Generated for the site, or the files listed below."
    ),
    "Records_count": Field("Artificial records", "whole", help="How many.", low=1, high=200),
    "Records_seed": Field("Seed", "whole", help="The same seed gives the same records.", high=1e9),
    "Dynamics_damping": Field(
        "Viscous damping", help="In the first mode, as a fraction.", high=0.5, hint="5 % is 0.05."
    ),
    "Dynamics_damping_model": choice(
        "Damping model", ("mass", RAYLEIGH), "In proportion to mass, or equal in the first two modes."
    ),
    "Dynamics_integrator": choice("Integrator", (HHT, "Newmark"), "HHT has alpha = 0.1."),
    "Dynamics_max_step": Field(
        "Longest time step",
        unit="s",
        help="Blank: 0.005 s or T1 / 10, whichever is less.",
        required=False,
        low=1e-5,
        high=0.05,
    ),
    "Records_components": choice(
        "Components", ("one", TWO), "Two act together where the floors twist. Blank is one.", False
    ),
    "Dynamics_springs": choice(
        "Cyclic springs", (PINCHING4, SAWS), "From the Cyclic sheet. Blank is Pinching4.", False
    ),
}
"""What both analyses depend on. A new one goes at the end, where a blank leaves stored results current."""

HISTORY = {
    "History_direction": choice(
        "Direction", DIRECTIONS, "Of the first component. Blank: the first that is checked.", False
    ),
    "History_record": Field("Record", "whole", help="Its number in the set.", low=1, high=MOST_RECORDS),
    "History_pga": _acceleration(
        "Peak ground acceleration", "The record is scaled to it. Blank: the site's, at the surface.", False
    ),
}

IDA = {
    "IDA_search": choice(
        "Search", (QUICK, FIXED), "Quick leaps over levels far from a limit state; fixed steps runs all."
    ),
    "IDA_step": _acceleration("Step between levels", "Rinaldi's 0.02 g is 0.1962 m/s2."),
    "IDA_highest": _acceleration("Highest level", "Rinaldi's 1.5 g is 14.715 m/s2."),
    "Hazard_pga": _acceleration(
        "Reference acceleration", "Peak, at the surface. Blank: that of the site's spectrum.", False
    ),
    "Hazard_period": _years("Its return period", "That of the reference acceleration."),
    "Hazard_k": Field(
        "Slope k",
        help="Of the hazard curve in logarithms. 3 is L'Aquila's: enter your site's.",
        low=1,
        high=10,
    ),
    "Hazard_beta": Field("Total dispersion", help="beta_total, from all uncertainties.", high=2),
    "Target_SD": _years("Target for SD", "The annual probability may be one over it."),
    "Target_NC": _years("Target for NC", "Likewise."),
}

IMPORT = {
    "Import_dt": _time_step("Only for files that state none."),
    "Import_unit": choice("Unit", tuple(UNITS), "Only for files that state none.", False),
    "Import_column": Field("Column", "text", help="Only for files of several.", required=False),
}

SETTINGS = SHARED | HISTORY | IDA | IMPORT

STARTING: dict[str, Cell] = {
    "Records_source": ARTIFICIAL,
    "Records_count": 7,
    "Records_components": TWO,
    "Records_seed": 1,
    "Dynamics_damping": 0.05,
    "Dynamics_damping_model": "mass",
    "Dynamics_integrator": HHT,
    "History_record": 1,
    "IDA_search": QUICK,
    "IDA_step": 0.1962,
    "IDA_highest": 14.715,
    "Hazard_period": 475,
    "Hazard_k": 3,
    "Hazard_beta": BETA_TOTAL,
    **{f"Target_{state}": period for state, period in TARGET_RETURN_PERIODS.items()},
}

RECORD_FIELDS = {
    "path": Field("File", "text", help="Its full path."),
    "dt": _time_step(),
    "unit": choice("Unit", tuple(UNITS), required=False),
    "column": Field("Column", "text", required=False),
    "code": Field("Code", "text", help="Of its samples, as imported.", required=False),
    "note": Field("As read", "text", required=False),
    "pair": Field("Pair", "text", help="The same text for two components of one motion.", required=False),
}

RATIOS = ("rDisp", "rForce", "uForce")
INDICES = {name: tuple(name + end for end in ("1", "2", "3", "4", "Lim")) for name in ("gK", "gD", "gF")}

LAW_FIELDS = {
    PINCHING4: {
        **{
            f"{letter}{point}": Field(f"{letter}{point}", unit=unit, positive=True, high=1e5)
            for point in range(1, 5)
            for letter, unit in (("d", "mm"), ("F", "kN"))
        },
        **{
            name + sense: Field(name + sense, required=sense == "P", low=-1, high=1)
            for sense in "PN"
            for name in RATIOS
        },
        **{
            key: Field(key, required=False, default=0.0, high=1e3)
            for keys in INDICES.values()
            for key in keys
        },
        "gE": Field("gE", positive=True, high=1e9),
    },
    SAWS: {
        "FI_kN": Field("FI", unit="kN", help="The pinching line at no slip.", positive=True, high=2000),
        "r3": Field("r3", help="Stiffness of unloading, over K0.", low=1, high=100),
        "r4": Field("r4", help="Stiffness of the pinching line, over K0.", high=1),
        "alpha": Field("alpha", help="How the stiffness of reloading degrades.", high=2),
        "beta": Field("beta", help="Reloading aims at this multiple of the last slip.", low=1, high=3),
    },
}
"""The columns of each kind of law. They are required only of a row that has that kind."""


def _of_kind(kind: str) -> dict[str, Field]:
    return {key: replace(field, required=False) for key, field in LAW_FIELDS[kind].items()}


CYCLIC_FIELDS = {
    "name": Field("Name", "text", help="As on the Connectors sheet."),
    "action": choice("Action", (TENSION, SHEAR)),
    "basis": choice("Basis", BASES, "Fitted to cyclic tests, or assumed."),
    **_of_kind(PINCHING4),
    "source": Field("Source", "text", required=False),
    **_of_kind(SAWS),
}

TABLES = {"Cyclic": CYCLIC_FIELDS, "Records": RECORD_FIELDS}


def cyclic_row(cyclic: CyclicLaw) -> list[Cell]:
    """A Pinching4 law as a row of the Cyclic table."""
    cells = cyclic.as_keys()
    for letter, key in (("d", "d_mm"), ("F", "f_kN")):
        cells |= {f"{letter}{point}": value for point, value in enumerate(cells[key], start=1)}
    for name, keys in INDICES.items():
        cells |= dict(zip(keys[:-1], cells[name], strict=True))
    cells |= {key: getattr(cyclic, key) for key in ("name", "action", "basis", "source")}
    return [cells.get(key) for key in CYCLIC_FIELDS]
