"""The architect's question: how much wall, and how many connectors? Units kN, m, but for the connectors' mm.

No rule stands here. One typical wall, with its share of the floors, is a building of its own, and is given
to `assess`. It takes its share of their mass but none of their weight, since they may span the other way.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from clt_xl.building.checks import Assessment, assess
from clt_xl.building.checks.procedures import ByEdition
from clt_xl.building.checks.walls import right_base
from clt_xl.building.model import Building, Design, Method, Modelling, Storey, Wall
from clt_xl.codes.check import Check
from clt_xl.codes.editions import code_named, rules_for
from clt_xl.codes.spectra import Spectrum2004, recommended_ground
from clt_xl.connections.catalogue import BRACKET, HOLD_DOWN, TIMBER
from clt_xl.connections.data_sheet import DataSheet
from clt_xl.errors import CltError

STEP = 0.5
"""The length needed is a multiple of this."""
FEWEST_WALLS = 2
"""Each way, for the floors not to turn."""
_CLOSEST_WALLS = 1.5
"""No floor has more wall each way than lines so far apart give."""

K_MOD, NU = 1.1, 0.5
MODELLING = Modelling("framebox", False, False, 6748, 530, 0, 0, 100, 1, 1, 1, real_lever=True)
"""The moduli are those that the building workbook starts with. The rest is the pushover's, and unused."""


@dataclass(frozen=True)
class Sketch:
    """A regular building, as far as a first meeting knows it. Its connectors are alike in all storeys.

    Attributes:
        length_x, length_y: Of all the walls along each axis, in one storey, without their openings.
        wall: The length of one wall, which is one panel.
        floor_load, roof_load: G_k + psi_E Q_k, with the walls that do not brace [kN/m2].
        torsion: The factor on the actions and the drift of the wall that is worst placed.
        drift_limit: In per cent.
        most_hold_downs, bracket_spacing: What can be built: at one end, and at the closest.
    """

    ag: float
    ground: str
    spectrum_type: int
    storeys: int
    height: float
    area: float
    length_x: float
    length_y: float
    wall: float
    edition: str
    ductility_class: str
    floor_load: float
    roof_load: float
    wall_weight: float
    thickness: float
    torsion: float
    drift_limit: float
    hold_down_F_Rk: float
    hold_down_K: float
    most_hold_downs: int
    bracket_F_Rk: float
    bracket_K: float
    bracket_F_Rk_tension: float | None
    bracket_K_tension: float | None
    bracket_spacing: float

    @property
    def most(self) -> tuple[int, int]:
        """Hold-downs at an end, and brackets."""
        return self.most_hold_downs, max(math.floor(self.wall / self.bracket_spacing + 1e-9), 1)

    def design(self) -> Design:
        """With the edition's tabulated factors."""
        rules = rules_for(self.ductility_class, self.edition)
        if rules.segmented:
            raise CltError(f"{rules.ductility_class} needs walls of several panels. Use a building workbook.")
        return Design(
            code_named(self.edition), rules, ByEdition(), K_MOD, True, True, self.drift_limit / 100, NU
        )

    def bracket(self) -> DataSheet:
        in_shear = DataSheet(BRACKET, BRACKET, TIMBER, self.bracket_F_Rk, self.bracket_K, "")
        return replace(in_shear, F_Rk_tension=self.bracket_F_Rk_tension, K_ser_tension=self.bracket_K_tension)

    def faults(self) -> Iterator[tuple[str, str]]:
        """The attribute and the cause of each fault that no value shows alone."""
        for key, make in (("ductility_class", self.design), ("bracket_K_tension", self.bracket)):
            try:
                make()
            except CltError as error:
                yield key, str(error)
        for key, length in (("length_x", self.length_x), ("length_y", self.length_y)):
            if length < self.wall:
                yield key, f"{length:g} m of wall is less than the one typical wall of {self.wall:g} m."
            elif length > self.area:
                yield key, f"{length:g} m of wall do not fit on {self.area:g} m2. Count one storey only."

    def strip(self, along: float, across: float, hold_downs: int, brackets: int) -> Building:
        """One wall with its share of the building, which has so much wall along it and across it."""
        share = self.wall / along
        area, cross_walls = share * self.area, share * across * self.height * self.wall_weight
        storeys, walls = [], []
        for n in range(1, self.storeys + 1):
            load = self.floor_load if n < self.storeys else self.roof_load
            floor = self.wall, area / self.wall, 0.0, 0.0, area, load, 0.0, 0.0, self.wall_weight
            storeys.append(Storey(n, self.height, *floor, other_walls=cross_walls))
            panel = self.wall, self.thickness, 1
            walls.append(Wall("typical", n, "X", 0, 0, *panel, 0.0, BRACKET, brackets, hold_downs, HOLD_DOWN))
        # On a floor, a hold-down is taken as a pair in series, which is the softer kind.
        hold_down = DataSheet(
            HOLD_DOWN, HOLD_DOWN, TIMBER, self.hold_down_F_Rk, self.hold_down_K, "", pieces=2
        )
        return Building(
            tuple(storeys),
            tuple(walls),
            (*hold_down.connectors(), *self.bracket().connectors()),
            ("X",),
            Spectrum2004(self.ag, recommended_ground(self.ground, self.spectrum_type)),
            self.design(),
            Method(False, True, "formula", {}, self.torsion, 0.0, 0.0, None),
            MODELLING,
        )


def title(check: Check) -> str:
    """Its name, without the direction in which the typical wall happens to stand."""
    return check.name.removesuffix(" in X")


def _governing(assessment: Assessment) -> Check:
    """One pair of connectors stands for those on concrete and on timber, so their base is not asked."""
    made = (check for check in assessment.checks if check.key != right_base.key)
    return max(made, key=lambda check: check.utilisation)


class Typical(NamedTuple):
    """A wall with the fewest hold-downs that pass, and then the fewest brackets; at the ground storey.

    Attributes:
        length: Of all the walls along it: that given, or that needed if it is more.
        V_Ed, T_Ed: Its design shear, and the tension in its hold-downs at one end.
    """

    length: float
    hold_downs: int
    brackets: int
    V_Ed: float
    T_Ed: float
    governing: Check


@dataclass(frozen=True)
class Estimate:
    """The answer.

    Attributes:
        strip, share: A typical wall of the building as it is given, and the share of it that this carries.
        needed: The least length of wall each way, with the most connectors; None if no length will do.
        limit: The check that asks for that length, or that no length mends. None if two walls are enough.
        typical: By direction; empty if no length will do.
    """

    strip: Assessment
    share: float
    needed: float | None
    limit: Check | None
    typical: dict[str, Typical]

    @property
    def mass(self) -> float:
        return sum(self.strip.building.masses()) / self.share

    @property
    def base_shear(self) -> float:
        """Each way, by the lateral force method."""
        return self.strip.analysis.responses["X"].F_b / self.share

    def utilisation(self, length: float) -> float:
        """The length needed over this one; where none will do, that of the check which is in the way."""
        if self.needed is None and self.limit:
            return self.limit.utilisation
        return (self.needed or 0.0) / length


def _typical(sketch: Sketch, along: float, across: float) -> Typical:
    @cache
    def tried(hold_downs: int, brackets: int) -> Assessment:
        return assess(sketch.strip(along, across, hold_downs, brackets))

    def passes(hold_downs: int, brackets: int) -> bool:
        return _governing(tried(hold_downs, brackets)).passed

    most_hold_downs, most = sketch.most
    hold_downs = next((n for n in range(1, most_hold_downs) if passes(n, most)), most_hold_downs)
    brackets = 1 + bisect_left(range(1, most), True, key=lambda n: passes(hold_downs, n))
    found = tried(hold_downs, brackets)
    wall = found.walls[0].loaded
    return Typical(along, hold_downs, brackets, wall.V_Ed, wall.T_Ed, _governing(found))


@lru_cache(maxsize=8)
def estimate(sketch: Sketch) -> Estimate:
    """The base shear, the length of wall needed, and the connectors of a typical wall each way.

    The sketch has no `faults`.
    """
    given = {"X": sketch.length_x, "Y": sketch.length_y}
    heaviest = max(given.values())

    @cache
    def at_the_most(steps: int) -> Check:
        length = steps * STEP
        return _governing(assess(sketch.strip(length, max(length, heaviest), *sketch.most)))

    least = math.ceil(FEWEST_WALLS * sketch.wall / STEP - 1e-9)
    lengths = range(least, max(math.ceil(max(sketch.area / _CLOSEST_WALLS, heaviest) / STEP), least) + 1)
    strip = assess(sketch.strip(sketch.length_x, sketch.length_y, *sketch.most))
    share = sketch.wall / sketch.length_x
    if not at_the_most(lengths[-1]).passed:
        return Estimate(strip, share, None, at_the_most(lengths[-1]), {})
    steps = lengths[bisect_left(lengths, True, key=lambda steps: at_the_most(steps).passed)]
    x, y = (max(length, steps * STEP) for length in given.values())
    typical = {"X": _typical(sketch, x, y), "Y": _typical(sketch, y, x)}
    for wall in (wall for wall in typical.values() if not wall.governing.passed):
        # More wall can make the masses irregular, so the longer direction is not sure to pass.
        return Estimate(strip, share, None, wall.governing, {})
    limit = at_the_most(steps - 1) if steps > least else None
    return Estimate(strip, share, steps * STEP, limit, typical)
