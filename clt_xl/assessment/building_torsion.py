"""What a pushover misses of a building's twist: the extended N2 method of Fajfar, Marušić and Peruš (2005).

Static forces turn a floor one way only, and so spare the stiff side of its plan. An earthquake does not,
least of all where the plan is flexible in torsion: EN 1998-1:2004, 4.3.3.4.2.7. So each wall must bear the
target times the factor of an elastic modal analysis, and none is credited with moving less than the centre.
"""

import numpy as np

from clt_xl.building.analysis import Analysis
from clt_xl.building.flexibility import Array
from clt_xl.building.frame import Frame
from clt_xl.building.model import Building


def amplifications(building: Building, analysis: Analysis, direction: str) -> Array:
    """For each wall of the spatial model, the roof's shift along it over that of the centre of mass.

    The two components of the earthquake are combined by their squares, and accidental torsion is added. A
    wall across the direction has 0: it has its own pushes.
    """
    models, place, spectrum = analysis.models, building.directions.index(direction), building.spectrum
    # The linear analysis may have been of plane models with a torsion factor, so the floors are joined anew.
    frame = Frame(building, models.secants, turns=True)
    floors, walls = frame.elastic, len(frame.stacks)
    modes = floors.modes(models.masses, models.inertias)

    def at_roof(coordinates: Array) -> Array:
        """The shift along each wall, and then that of the centre."""
        centre = coordinates[..., floors.block(place)][..., -1:]
        return np.concatenate([floors.wall_shifts(coordinates)[..., :walls, -1], centre], axis=-1)

    ordinates = [spectrum.elastic(min(T, spectrum.longest_period)) * T**2 for T in modes.periods.tolist()]
    each = [
        modes.cqc(at_roof((share * ordinates)[:, None] * modes.shapes)) for share in modes.participation.T
    ]
    modal = np.hypot(*each)
    forces = models.secants[place].pattern
    widths = np.array([(storey.size_y, storey.size_x)[place] for storey in building.storeys])
    twisted = at_roof(floors.displace(floors.directions, building.method.eccentricity * widths * forces))
    accidental = np.abs(twisted[:-1] / at_roof(floors.displace(place, forces))[-1])
    factors = np.maximum(modal[:-1] / modal[-1] + accidental, np.abs(frame.units[:walls, place]))
    return np.where([stack[0].direction == direction for stack in frame.stacks], factors, 0.0)
