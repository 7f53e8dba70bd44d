"""What a time history returns. x points right; motion is measured from the state after gravity."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from clt_xl.engine.results import Connector
from clt_xl.errors import AnalysisError

Floats = NDArray[np.float64]


class Unfinished(AnalysisError):
    """A time history that ended before its record did.

    Attributes:
        time_s: Of the last equilibrium.
        storey: The one that drifts most, from 1 at the ground.
        reached_s: The limit states that were reached until then, each with the time of that step.
    """

    time_s: float
    storey: int
    reached_s: Mapping[str, float]


class Collapse(Unfinished):
    """A storey drifted without bound. Every step until then was in equilibrium."""


class NoConvergence(Unfinished):
    """No equilibrium was found, even in the shortest step. It says nothing of the building's safety."""


class Demand(NamedTuple):
    """The largest utilisation at one limit state.

    Attributes:
        connector: The one that has it, with its deformation then; None if the model has no connector.
        time_s: When it occurs.
        reached_s: The end of the first step in which any connector reached 1; None if none did.
    """

    utilisation: float
    connector: Connector | None
    time_s: float
    reached_s: float | None

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        return {**self._asdict(), "connector": self.connector and self.connector.as_dict()}


class Energy(NamedTuple):
    """The energies at the end of the run [kN mm], in motion relative to the ground.

    Attributes:
        input: The work of the ground's inertia forces.
        connectors, friction: The work done on them, of which a little is still stored.
        potential: Stored in panels and contacts, and by lifting the weight, less what P-delta has released.
        algorithmic: What the stepping rule itself removed, or if negative added: by the damping of HHT, and
            in steps within which a contact opens or closes.
        error: Input less all the others, as a share of the largest input during the run.
    """

    input: float
    kinetic: float
    damping: float
    connectors: float
    friction: float
    potential: float
    algorithmic: float
    error: float


class Histories(NamedTuple):
    """The response at each sample of the record, as rows. Columns are storeys, from the ground up.

    Attributes:
        floor_mm: Displacements relative to the ground.
        floor_acc_m_s2: Absolute accelerations.
        storey_shear_kN: Carried by the connectors and friction under each storey.
    """

    time_s: Floats
    floor_mm: Floats
    floor_acc_m_s2: Floats
    storey_shear_kN: Floats

    @property
    def roof_mm(self) -> Floats:
        """The displacement of the top floor."""
        return self.floor_mm[:, -1]

    @property
    def base_shear_kN(self) -> Floats:
        """The shear of the lowest storey."""
        return self.storey_shear_kN[:, 0]

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        return {key: getattr(self, key).tolist() for key in (*self._fields, "roof_mm", "base_shear_kN")}


class TimeHistoryResult(NamedTuple):
    """The response to one ground motion. Peaks are sizes, taken over every step, from the ground up.

    In a spatial model they are resultants at the centres of mass, and drifts are those of the worst wall.

    Attributes:
        limit_states: By the names "Y", "SD" and "NC".
        stopped_at: The limit state at which the run stopped as asked; None if it ran through the record.
            Everything else then covers only the time up to `duration_s`.
        step_s: The step before any cutting, and `cut_steps` the number of times that one was halved.
        histories: None if they were not asked for.
        peak_roof_x_mm, peak_roof_y_mm, peak_twist_rad: Of the roof; None in a plane model.
        histories_y, twist_rad: Beside the `histories` of a spatial model, which are those along x.
    """

    T1_s: float
    peak_floor_mm: tuple[float, ...]
    peak_drift_pct: tuple[float, ...]
    peak_storey_shear_kN: tuple[float, ...]
    peak_floor_acc_m_s2: tuple[float, ...]
    limit_states: Mapping[str, Demand]
    energy_kNmm: Energy
    stopped_at: str | None
    duration_s: float
    step_s: float
    cut_steps: int
    histories: Histories | None
    warnings: tuple[str, ...]
    peak_roof_x_mm: float | None = None
    peak_roof_y_mm: float | None = None
    peak_twist_rad: float | None = None
    histories_y: Histories | None = None
    twist_rad: Floats | None = None

    @property
    def peak_roof_mm(self) -> float:
        """Of the top floor."""
        return self.peak_floor_mm[-1]

    @property
    def peak_base_shear_kN(self) -> float:
        """Of the connectors and friction at the ground."""
        return self.peak_storey_shear_kN[0]

    @property
    def peak_utilisation(self) -> dict[str, float]:
        """Of any connector, by limit state."""
        return {name: demand.utilisation for name, demand in self.limit_states.items()}

    def as_dict(self) -> dict[str, Any]:
        """In built-in types, ready for JSON."""
        plain = {key: list(value) if type(value) is tuple else value for key, value in self._asdict().items()}
        plain["histories_y"] = self.histories_y and self.histories_y.as_dict()
        plain["twist_rad"] = None if self.twist_rad is None else self.twist_rad.tolist()
        if self.peak_twist_rad is None:
            plain = {key: value for key, value in plain.items() if key not in self._field_defaults}
        return plain | {
            "peak_roof_mm": self.peak_roof_mm,
            "peak_base_shear_kN": self.peak_base_shear_kN,
            "peak_utilisation": self.peak_utilisation,
            "limit_states": {name: demand.as_dict() for name, demand in self.limit_states.items()},
            "energy_kNmm": self.energy_kNmm._asdict(),
            "histories": self.histories and self.histories.as_dict(),
        }
