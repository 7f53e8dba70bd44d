"""What the engineer hands on: the schedule of connectors, and the reactions on the foundation."""

from collections.abc import Callable, Sequence

from clt_xl.building.anchorage import places
from clt_xl.building.checks import Assessment
from clt_xl.building.checks.anchors import anchor_force
from clt_xl.building.checks.panels import permanent_factor, persistent_force
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.model import Building
from clt_xl.building.sizing.offers import connectors_of
from clt_xl.results.columns import Value

SCHEDULE_HEADS = ("Connector", "Type", "Pieces", "By storey, from the ground up")


def schedule(building: Building) -> list[Sequence[Value]]:
    """A row for each connector in use."""
    found: dict[tuple[str, str], list[int]] = {}
    for wall in building.walls:
        for (name, each), times in zip(connectors_of(wall), places(building, wall), strict=True):
            if count := each * times:
                part = building.connector(name, None)
                found.setdefault((part.name, part.type), [0] * len(building.storeys))[wall.storey - 1] += (
                    count
                )
    return [(*part, sum(counts), " / ".join(map(str, counts))) for part, counts in found.items()]


def _wind(place: int, value: Callable[[LoadedWall], float]) -> Callable[[LoadedWall], Value]:
    return lambda wall: value(found[place]) if (found := wall.in_wind) else None


def _loads(wall: LoadedWall) -> tuple[float, float]:
    return wall.fitted.building.gravity_loads(wall.wall)


FOUNDATION: dict[str, dict[str, Callable[[LoadedWall], Value]]] = {
    "Characteristic": {"G_k (kN)": lambda w: _loads(w)[0], "Q_k (kN)": lambda w: _loads(w)[1]},
    "Gravity": {"N_d (kN)": lambda w: persistent_force(*_loads(w), permanent_factor(w.fitted.building))},
    "Earthquake": {
        "N_E (kN)": lambda w: w.fitted.N,
        "V_E (kN)": lambda w: w.V_Ed,
        "M_E (kNm)": lambda w: w.M_Ed,
        "T_E (kN)": lambda w: w.T_Ed,
        "C_E (kN)": lambda w: w.C_Ed,
    },
    "Capacity design": {"V_p (kN)": lambda w: w.V_p, "F_a (kN)": lambda w: anchor_force(w, "hold_down")},
    "Wind, least gravity": {
        "N_min (kN)": _wind(0, lambda w: w.fitted.N),
        "V_W (kN)": _wind(0, lambda w: w.V_Ed),
        "M_W (kNm)": _wind(0, lambda w: w.M_Ed),
        "T_W (kN)": _wind(0, lambda w: w.T_Ed),
    },
    "Wind, most gravity": {
        "N_max (kN)": _wind(1, lambda w: w.fitted.N),
        "C_W (kN)": _wind(1, lambda w: w.C_Ed),
    },
}
"""By combination, the heads of the reactions under a wall."""

FOUNDATION_COLUMNS: dict[str, Callable[[LoadedWall], Value]] = {"Wall": lambda wall: wall.wall.name}
FOUNDATION_COLUMNS |= {head: value for columns in FOUNDATION.values() for head, value in columns.items()}
FOUNDATION_NOTE = (
    "Under each wall: N at its centre, the shear V along it and the moment M, both in either sense; T in the "
    "hold-downs at one end and C at the other toe. N_d is 1.35 G_k + 1.5 Q_k, in NTC with 1.5 G_k. Lintels "
    "and walls that are no piers count in G_k and N_d alone; cores are not listed. All but G_k and Q_k are "
    "design values, and the earthquake's are envelopes that do not act together. Design the foundation of a "
    "dissipative building for V_p, and for F_a on the anchor of each hold-down. The pushover may ask for "
    "more: see the Target sheet."
)


def on_the_ground(assessment: Assessment) -> list[LoadedWall]:
    """The walls of storey 1."""
    return [one.loaded for one in assessment.walls if one.wall.storey == 1]
