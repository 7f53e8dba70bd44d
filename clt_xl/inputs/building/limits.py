"""The workbook's limits on settings and connectors, for a building that a program has made or changed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from numbers import Real
from operator import attrgetter

from clt_xl.building.model import DIRECTIONS, Building
from clt_xl.inputs.building.fields import CONNECTOR_FIELDS, SETTINGS
from clt_xl.inputs.fields import Field

_DRIFT = SETTINGS["Code_drift_limit"]

_SETTINGS = {
    "design.k_mod": SETTINGS["Code_k_mod"],
    "design.nu": SETTINGS["Code_nu"],
    "design.drift_limit": Field(
        _DRIFT.label, low=_DRIFT.low / 100, high=_DRIFT.high / 100, hint="It is a ratio: 0.01 is 1 %."
    ),
    "method.period": SETTINGS["Analysis_period"],
    "method.torsion_factor": SETTINGS["Analysis_torsion"],
    "method.eccentricity": SETTINGS["Analysis_eccentricity"],
    "method.combination": SETTINGS["Analysis_combination"],
    "modelling.k_normal": SETTINGS["Model_k_contact"],
    "modelling.k_normal_floor": SETTINGS["Model_k_contact_floor"],
    "modelling.k_shear": SETTINGS["Model_k_stick"],
    "core_q": SETTINGS["Core_q"],
    **{f"design.rules.{key}": SETTINGS[f"Code_{key}"] for key in ("q", "gamma_M", "k_deg", "gamma_Rd")},
    **{
        f"modelling.{key}": SETTINGS[f"Model_{key}"]
        for key in (
            "panels",
            "E",
            "G",
            "friction_base",
            "friction_floor",
            "gamma_SD",
            "gamma_NC",
            "edge",
            "f_c90",
            *("kind", "withdrawal", "corner_spacing", "mesh", "foundation"),
        )
    },
}
"""The input that each attribute of a building comes from."""

_TYPED = {key: field for key, field in CONNECTOR_FIELDS.items() if field.kind != "text"}
# What is worked out from a data sheet was never held to the ranges of the Connectors table.
_DERIVED = {
    key: replace(field, low=0, high=math.inf, positive=True)
    for key, field in _TYPED.items()
    if field.required
}


def _fault(name: str, field: Field, value: object) -> Iterator[str]:
    if value is None and not field.required:
        return
    if field.options:
        if value not in field.options:
            yield f"{name} must be one of {', '.join(field.options)}, not {value!r}."
    elif not isinstance(value, Real):
        yield f"{name} must be a number, not {value!r}."
    elif not field.low <= float(value) <= field.high or (field.positive and value == 0):
        yield f"{name} must be {field.span}, not {float(value):g}. {field.hint}".rstrip()


def limit_faults(building: Building) -> Iterator[str]:
    """A sentence for each value that a workbook would refuse, naming its attribute."""
    directions = building.directions
    if sorted(directions) not in (["X"], ["Y"], list(DIRECTIONS)):
        yield f"directions must hold 'X', 'Y' or both, not {directions!r}."
    elif len(directions) == 1 and building.method.torsion_factor is None:
        yield "One direction alone is a plane model: give method.torsion_factor."
    for name, field in _SETTINGS.items():
        yield from _fault(name, field, attrgetter(name)(building))
    for axis, period in building.method.periods.items():
        yield from _fault(f"method.periods[{axis!r}]", SETTINGS["Analysis_T1_X"], period)
    for connector in building.connectors:
        for key, field in (_DERIVED if connector.from_sheet else _TYPED).items():
            yield from _fault(f"Connector '{connector.name}': {key}", field, getattr(connector, key))
