"""A building as the engineer describes it. Units as everywhere: kN, m, t, s; thickness in mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from clt_xl.building.actions import seismic_mass
from clt_xl.building.drawing import Axes, DrawnWall, Point
from clt_xl.codes.design_code import DesignCode, Rules
from clt_xl.codes.spectra import Spectrum
from clt_xl.codes.wind import WindProfile
from clt_xl.connections.catalogue import SHEAR, TENSION, Connector, find_connector
from clt_xl.errors import fold
from clt_xl.walls.timber import Timber, moduli
from clt_xl.working import UNRECORDED, Working

if TYPE_CHECKING:
    from clt_xl.building.checks.procedures import Hierarchy, Procedure
    from clt_xl.building.floor_plan import Shape
    from clt_xl.building.wind_analysis import Combination

DIRECTIONS = ("X", "Y")
CORE_Q = 1.5
"""The behaviour factor of concrete that is not detailed for ductility."""
BY_DISPLACEMENT = "2 sqrt(d)"
"""The period from the top's displacement d [m] under the floors' weights, applied sideways."""
STANDARD_TARGET = "N2"
"""The one method for the target displacement that is a standard's."""
RIGID, BENDING, PLANE = "rigid floors", "bending floors", "plane"
"""The kinds of nonlinear model."""


@dataclass(frozen=True)
class Storey:
    """A storey, and the floor or roof on top of it. Loads in kN/m2; `wall_weight` is per m2 of wall.

    Attributes:
        size_x, size_y: The sides of the rectangle round the floor.
        x, y: The floor's centre of mass.
        outline: Its corners, where they are known.
        floor_layup, span, floor_panel: Its panels' layers, the axis that they run along, and their width.
        other_walls: The weight of the storey's drawn walls that are no piers, with the openings [kN].
        wind_x, wind_y: The characteristic wind force on the floor, where it is typed in [kN].
    """

    number: int
    height: float
    size_x: float
    size_y: float
    x: float
    y: float
    area: float
    G_k: float
    Q_k: float
    psi_E: float
    wall_weight: float
    extra_mass: float = 0.0
    outline: tuple[Point, ...] | None = None
    floor_layup: str | None = None
    span: str | None = None
    floor_panel: float | None = None
    other_walls: float = 0.0
    wind_x: float | None = None
    wind_y: float | None = None

    @property
    def gyration(self) -> float:
        """Radius of gyration of the floor's mass [m], spread evenly over its outline or its rectangle."""
        return self._shape.gyration if self._shape else math.sqrt((self.size_x**2 + self.size_y**2) / 12)

    @property
    def recesses(self) -> float:
        """What the floor lacks of being convex, or of its rectangle, over its own area."""
        return self._shape.recesses if self._shape else max(self.size_x * self.size_y / self.area - 1, 0.0)

    @property
    def _shape(self) -> "Shape | None":
        if self.outline is None:
            return None
        from clt_xl.building.floor_plan import shape_of

        return shape_of(self.outline)


@dataclass(frozen=True)
class Core:
    """A concrete core or wall, as an elastic cantilever from the ground to the top of the storey `top`.

    Attributes:
        x, y: Its shear centre [m].
        EI_x, EI_y: Against a push along x and along y [MNm2].
        GA_x, GA_y: Likewise [MN]; None where it does not shear. GJ: In torsion [MNm2].
        weight: Per metre of height [kN/m].
    """

    name: str
    x: float
    y: float
    size_x: float
    size_y: float
    top: int
    EI_x: float
    EI_y: float
    GA_x: float | None
    GA_y: float | None
    GJ: float | None
    weight: float

    @property
    def corners(self) -> list[Point]:
        signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
        return [(self.x + i * self.size_x / 2, self.y + j * self.size_y / 2) for i, j in signs]


@dataclass(frozen=True)
class Wall:
    """One wall in one storey.

    Attributes:
        x, y: Its centre in plan [m].
        line_load: Gravity load from the floor on top of this storey alone, in the seismic situation [kN/m].
        hold_downs: Their number at each end.
        brackets: Their number along the whole wall.
        screws: Their number in each vertical joint.
        protected_strength: Least design shear strength of its panel and floor joint [kN], where known.
        layup: Its layers, from which its moduli then come.
        weight: Its own [kN/m2], where it is not the storey's `wall_weight`.
        angle: Of a skew wall, from the x axis [degrees]. Its `direction` is the nearer axis.
    """

    name: str
    storey: int
    direction: str
    x: float
    y: float
    length: float
    thickness: float
    panels: int
    line_load: float
    bracket: str
    brackets: int
    hold_downs: int
    hold_down: str | None = None
    screw: str | None = None
    screws: int = 0
    protected_strength: float | None = None
    layup: str | None = None
    weight: float | None = None
    angle: float | None = None

    @property
    def where(self) -> str:
        """What a check calls it."""
        return f"{self.name}, storey {self.storey}"

    @property
    def key(self) -> tuple[str, int]:
        """By which results know it."""
        return fold(self.name), self.storey

    @property
    def unit(self) -> Point:
        """The cosine and sine of its angle."""
        if self.angle is None:
            return (1.0, 0.0) if self.direction == "X" else (0.0, 1.0)
        return math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))

    @property
    def offset(self) -> float:
        """The distance of its line from the origin: y for a wall in X, and x for one in Y."""
        cos, sin = self.unit
        return (self.y * cos - self.x * sin) * (1 if self.direction == "X" else -1)

    @property
    def line(self) -> tuple[Point, Point]:
        """Its two ends."""
        dx, dy = (self.length / 2 * part for part in self.unit)
        return (self.x - dx, self.y - dy), (self.x + dx, self.y + dy)

    def ends(self, axis: str) -> tuple[float, float]:
        """Its least and greatest coordinate along X or Y."""
        centre, half = self.x if axis == "X" else self.y, abs(self.length / 2 * self.unit[axis == "Y"])
        return centre - half, centre + half


@dataclass(frozen=True)
class Design:
    """What the building is designed to.

    Attributes:
        rules: Those of the edition and class, with the engineer's own factors in place of the usual ones.
            Their q is that of a building which is regular in elevation.
        procedure: Of capacity design.
        protect_brackets: In a class that leaves it open, brackets are designed to stay elastic.
        top_storey_in_spread: The top storey's overstrength ratio counts as the greatest, if it is.
        drift_limit: Limit on nu times the design drift, as a fraction of the storey height.
        nu: The share of the design action at which damage is limited.
    """

    code: DesignCode
    rules: Rules
    procedure: "Procedure"
    k_mod: float
    protect_brackets: bool
    top_storey_in_spread: bool
    drift_limit: float
    nu: float

    @cached_property
    def hierarchy(self) -> "Hierarchy":
        """What the procedure asks in this class."""
        return self.procedure.hierarchy(self)


@dataclass(frozen=True)
class Wind:
    """The wind on a building, with the factors of its design situation.

    Attributes:
        profile: That of the site; None if every floor's force is typed in.
        parapet: The height of what stands above the top floor [m].
        roof_suction: The pressure coefficient that lifts the roofs: that of zone H of a flat one.
        eccentricity: As a share of the width, in place of the standard's allowance for torsion.
        gamma_G_inf, gamma_G_sup: On permanent loads, where they help and where they do not.
    """

    profile: WindProfile | None
    parapet: float = 0.0
    cs_cd: float = 1.0
    roof_suction: float = 0.7
    eccentricity: float | None = None
    gamma_Q: float = 1.5
    gamma_G_inf: float = 0.9
    gamma_G_sup: float = 1.35
    psi_0: float = 0.7
    k_mod: float = 0.9
    gamma_M: float = 1.3


@dataclass(frozen=True)
class Site:
    """The earthquake and the wind, as they are entered for an edition."""

    spectrum: Spectrum
    wind: Wind | None


@dataclass(frozen=True)
class Method:
    """How the linear analysis is made.

    Attributes:
        modal: Response spectrum analysis in place of the lateral force method.
        by_stiffness: Walls share the load by secant stiffness, not by length.
        period: Where T1 comes from: "formula", "Rayleigh", "eigenvalue" or `BY_DISPLACEMENT`.
        periods: T1 [s] for the directions in which it was entered, which goes before `period`.
        torsion_factor: If given, each direction is a plane model and this factor is on every wall.
        eccentricity: Accidental eccentricity, as a share of the floor's width.
        combination: The share of the other direction's action that acts at the same time.
        regular: Whether the engineer declares it regular in elevation; None to have that assessed.
    """

    modal: bool
    by_stiffness: bool
    period: str
    periods: dict[str, float]
    torsion_factor: float | None
    eccentricity: float
    combination: float
    regular: bool | None


@dataclass(frozen=True)
class Modelling:
    """The panels' moduli [MPa], and choices for the pushover.

    Attributes:
        k_normal, k_shear: The stiffnesses of one contact point [kN/mm].
        k_normal_floor: That on a floor, where it is not that on the foundation.
        real_lever: Walls rock about a compression zone, on hold-downs where they stand; not on their length.
        edge: From a wall's end to its first hold-down [m], where that is not half its width.
        f_c90: The characteristic strength of a floor across its grain [MPa].
        target_method: The method whose target displacement is checked.
        interaction: A bracket's shear and uplift share its strength.
        slab_screws: The joint from floor to wall slips, even where the floors do not bend.
        withdrawal: The stiffness of one of its screws in tension [kN/mm].
        corner_screw, corner_spacing: What joins walls that meet, under floors that bend [m].
        mesh: The size of those floors' elements [m].
        foundation: The factor on the capacity design's forces for which the foundation is designed, if known.
    """

    panels: str
    level_floors: bool
    p_delta: bool
    E: float
    G: float
    friction_base: float
    friction_floor: float
    k_normal: float
    k_shear: float
    gamma_SD: float
    gamma_NC: float
    k_normal_floor: float | None = None
    target_method: str = "N2"
    real_lever: bool = False
    edge: float | None = None
    f_c90: float = 2.5
    kind: str = RIGID
    elastic_unloading: bool = True
    interaction: bool = True
    slab_screws: bool = False
    withdrawal: float = 8.48
    corner_screw: str | None = None
    corner_spacing: float | None = None
    mesh: float = 0.5
    foundation: float | None = None


@dataclass(frozen=True)
class FloorJoints:
    """How the floors are joined, as far as that is known. Spacings in m.

    Attributes:
        screw, spacing: Of the joints between floor panels.
        to_wall, wall_spacing: The screw or bracket that joins a floor to the wall under it.
        chord: The design strength of the tie along a floor's edge [kN].
    """

    screw: str | None = None
    spacing: float | None = None
    to_wall: str | None = None
    wall_spacing: float | None = None
    chord: float | None = None

    def along(self, wall: Wall) -> int:
        """How many fasteners join a wall to the floor above it."""
        assert self.wall_spacing
        return max(math.floor(wall.length / self.wall_spacing + 1e-9), 1)


@dataclass(frozen=True)
class Building:
    """Storeys run from the ground up. Only the `directions` listed are analysed.

    Attributes:
        overruled: A sentence for each input that another takes the place of.
        drawn: The walls as they were drawn, in the `axes` of all else here. `walls` holds their piers.
        other_sites: Those that are entered for other editions, by their `site_sheet`.
        core_q: The behaviour factor of the cores.
    """

    storeys: tuple[Storey, ...]
    walls: tuple[Wall, ...]
    connectors: tuple[Connector, ...]
    directions: tuple[str, ...]
    spectrum: Spectrum
    design: Design
    method: Method
    modelling: Modelling
    overruled: tuple[str, ...] = ()
    cores: tuple[Core, ...] = ()
    drawn: tuple[DrawnWall, ...] = ()
    axes: Axes = field(default_factory=Axes)
    other_sites: Mapping[str, Site] = field(default_factory=dict, kw_only=True, compare=False)
    core_q: float = CORE_Q
    timber: Timber = field(default_factory=Timber)
    floor_joints: FloorJoints = field(default_factory=FloorJoints)
    wind: Wind | None = None

    @cached_property
    def in_wind(self) -> "tuple[Combination, ...]":
        """Itself in each of the wind's combinations, that with the least gravity first."""
        from clt_xl.building.wind_analysis import combinations

        return combinations(self, self.wind) if self.wind else ()

    @cached_property
    def skew(self) -> list[Wall]:
        """The walls that lie along neither axis."""
        return [wall for wall in self.walls if wall.angle is not None]

    @property
    def twists(self) -> bool:
        """Whether the floors of its nonlinear model turn in plan."""
        return len(self.directions) > 1 and self.modelling.kind != PLANE

    @property
    def slab_screw(self) -> str | None:
        """The connector from floor to wall, where the nonlinear model has that joint."""
        modelled = self.modelling.slab_screws or self.modelling.kind == BENDING
        return self.floor_joints.to_wall if modelled else None

    @property
    def corner_screw(self) -> str | None:
        """The screw between walls that meet, where the nonlinear model has that joint."""
        return self.modelling.corner_screw if self.modelling.kind == BENDING else None

    def holds_in_shear(self, wall: Wall) -> bool:
        """Whether its hold-downs have a curve in shear, which the nonlinear model then gives them."""
        return bool(wall.hold_downs) and fold(wall.hold_down or "") in self._in_shear

    @cached_property
    def _in_shear(self) -> set[str]:
        return {fold(connector.name) for connector in self.connectors if connector.action == SHEAR}

    @cached_property
    def _found(self) -> dict[tuple[str | None, str | None], Connector]:
        return {}

    def connector(self, name: str | None, action: str | None) -> Connector:
        """The connector that a wall names, under this action or its main one."""
        if (name, action) not in self._found:
            self._found[name, action] = find_connector(self.connectors, name or "", action)
        return self._found[name, action]

    def connectors_in_use(self, directions: Sequence[str] | None = None) -> list[Connector]:
        """Those of the walls along these directions, or along those that are analysed; each once."""
        named = []
        for wall in self.walls:
            if wall.direction in (directions or self.directions):
                named += [(wall.bracket, SHEAR), (wall.bracket, TENSION)]
                named += [(wall.hold_down or "", TENSION)] if wall.hold_downs else []
                named += [(wall.hold_down or "", SHEAR)] if self.holds_in_shear(wall) else []
                named += [(wall.screw or "", SHEAR)] if wall.panels > 1 else []
        named += [(name, SHEAR) for name in (self.slab_screw, self.corner_screw) if name]
        found = dict.fromkeys(self.connector(*pair) for pair in dict.fromkeys(named))
        return [connector for connector in found if connector.resists]

    def assumed_curves(self, directions: Sequence[str] | None = None) -> str:
        """A sentence on the connectors in use that come from data sheets; empty if there are none."""
        names = dict.fromkeys(part.name for part in self.connectors_in_use(directions) if part.from_sheet)
        words = f"The load-slip curves of {', '.join(names)} are assumed from data sheets"
        return f"{words}, so nonlinear results are estimates and give no q." if names else ""

    def stacks(self, direction: str) -> list[list[Wall]]:
        """The walls along one direction, each as its storeys from the ground up."""
        stacks: dict[str, list[Wall]] = {}
        for wall in sorted(self.walls, key=lambda wall: wall.storey):
            if wall.direction == direction:
                stacks.setdefault(fold(wall.name), []).append(wall)
        return list(stacks.values())

    def wall_weight(self, wall: Wall) -> float:
        """Its own weight [kN/m2]."""
        return self.storeys[wall.storey - 1].wall_weight if wall.weight is None else wall.weight

    def moduli(self, wall: Wall) -> tuple[float, float]:
        """The vertical modulus and the shear modulus of its panels, on the gross thickness [MPa]."""
        return moduli(wall.layup, self.timber) if wall.layup else (self.modelling.E, self.modelling.G)

    def line_load(self, wall: Wall) -> float:
        """The gravity load that one storey adds to a wall, with its own weight [kN/m]."""
        return wall.line_load + self.wall_weight(wall) * self.storeys[wall.storey - 1].height

    def gravity_loads(self, wall: Wall) -> tuple[float, float]:
        """The characteristic permanent and imposed force at a wall's base [kN], with the storeys above.

        Lintels and other walls that are no piers are shared among a storey's piers by length.
        """
        G = Q = 0.0
        for one in self._stacks[fold(wall.name)][wall.storey - 1 :]:
            floor = self.storeys[one.storey - 1]
            area = one.line_load * one.length / (floor.G_k + floor.psi_E * floor.Q_k)
            G += area * floor.G_k + self.wall_weight(one) * floor.height * one.length
            G += floor.other_walls * one.length / self._lengths[one.storey - 1]
            Q += area * floor.Q_k
        return G, Q

    @cached_property
    def _lengths(self) -> list[float]:
        return [sum(wall.length for wall in self.walls if wall.storey == one.number) for one in self.storeys]

    @cached_property
    def _stacks(self) -> dict[str, list[Wall]]:
        return {fold(stack[0].name): stack for axis in DIRECTIONS for stack in self.stacks(axis)}

    def _walls_weight(self, storey: Storey, work: Working) -> float:
        lengths: dict[float, float] = {}
        for wall in self.walls:
            if wall.storey == storey.number:
                g_w = self.wall_weight(wall)
                lengths[g_w] = lengths.get(g_w, 0.0) + wall.length
        cores = sum(core.weight for core in self.cores if core.top >= storey.number) * storey.height
        what, text = (
            f"Weight of the walls of storey {storey.number}",
            f"W_{storey.number} = h * sum(g_w * L_w)",
        )
        if others := storey.other_walls + cores:
            what, text = f"{what}; W_o is of all but the piers", f"{text} + W_o"
        weights = dict(sorted(lengths.items()))
        return work.derive(
            what, text, "kN", g_w=[*weights], h=storey.height, L_w=[*weights.values()], W_o=others
        )

    @property
    def heights(self) -> list[float]:
        return [storey.height for storey in self.storeys]

    def mass(self, number: int, work: Working = UNRECORDED) -> float:
        """The seismic mass [t] of the floor on top of a storey."""
        storey, weights = self.storeys[number - 1], [0.0, 0.0]
        for place, each in enumerate(self.storeys[number - 1 : number + 1]):
            weights[place] = self._walls_weight(each, work)
        letters = {"walls_below": f"W_{number}", "walls_above": f"W_{number + 1}"}
        mass = work.step(
            f"Floor {number}, with half of the walls under and over it",
            seismic_mass,
            letters | ({} if storey.extra_mass else {"m": f"m_{number}"}),
            **{key: getattr(storey, key) for key in ("area", "G_k", "Q_k", "psi_E")},
            **dict(zip(letters, weights, strict=True)),
        )
        if storey.extra_mass:
            mass = work.derive(
                "With its extra mass", f"m_{number} = m + m_x", "t", m=mass, m_x=storey.extra_mass
            )
        return mass

    @cached_property
    def _masses(self) -> list[float]:
        return [self.mass(number) for number in range(1, len(self.storeys) + 1)]

    def masses(self) -> list[float]:
        """The seismic mass of each floor [t]."""
        return list(self._masses)
