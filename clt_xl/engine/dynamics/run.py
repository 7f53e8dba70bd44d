"""What a time history is given and what it keeps. Masses are in kN s2/mm."""

from typing import NamedTuple

from clt_xl.engine.kernel.layout import Array
from clt_xl.engine.tables import record

STOPPED = -1
"""Beside the ends of a run in `tables`: it has reached the limit state at which it was to stop."""

FREEDOM = record("component", "mass origin u v a net shear peak_u")
"""An unknown of a floor: its x, y or twist. `net` is the force that is left to accelerate it, `origin` its
displacement under gravity, and `shear` that of the storey under it."""

PEAKS = record("", "u drift shear acc")
"""Of a floor and the storey under it: the squares of the resultants, and the drift of the worst wall."""

TALLY = record(
    "cuts rows storey", "time most_input input damping inertia connectors friction impacts potential"
)
"""What a run has counted, the storey that drifts most, and its sums of work."""


class Motion(NamedTuple):
    """What shakes a structure, and how it is followed.

    Attributes:
        ground: Accelerations [mm/s2] in a column for each unknown of a floor, `dt` apart, with `substeps`
            steps from each to the next.
        per_mass, dashpots: The damping matrix of the floors is this times the masses, plus this matrix, which
            may be empty.
        tolerance: On the sum of the unbalanced forces.
        stop_level: The limit state that ends the run, or STATES.
    """

    ground: Array
    dt: float
    substeps: int
    alpha: float
    per_mass: float
    dashpots: Array
    tolerance: float
    stop_level: int


class Run(NamedTuple):
    """What a run changes.

    Attributes:
        demands: For each limit state, a `MARK` of the largest utilisation.
        states: Four vectors: the state, that at the last equilibrium, scratch, and the loads on the floors.
        histories: Takes the floors' displacements, accelerations and shears at each sample, if it has room.
    """

    freedoms: Array
    peaks: Array
    demands: Array
    tally: Array
    states: Array
    histories: Array
