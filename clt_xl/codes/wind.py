"""Wind on a building, after EN 1991-1-4:2005 with its recommended values. Units kN, m, s.

We have not read the standard. docs/methods/wind.md says which values are confirmed, and by what.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from clt_xl.errors import choose, require_within
from clt_xl.working import UNRECORDED, Working

EN_1991 = "EN 1991-1-4:2005"
TERRAINS = {"0": (0.003, 1.0), "I": (0.01, 1.0), "II": (0.05, 2.0), "III": (0.3, 5.0), "IV": (1.0, 10.0)}
"""The roughness length z_0 and the least height z_min of each category, Table 4.1."""

PEAK_PRESSURE = (
    "k_r = 0.19 * (z_0 / 0.05)^0.07",
    "v_m = k_r * ln(max(z, z_min) / z_0) * c_o * v_b",
    "I_v = 1 / (c_o * ln(max(z, z_min) / z_0))",
    "q_p = (1 + 7 * I_v) * 1.25 * v_m^2 / 2000",
)


class Faces(NamedTuple):
    """The pressure coefficients of a building's two faces, and the factor for their lack of correlation."""

    windward: float
    leeward: float
    correlation: float


class WindProfile(ABC):
    """The wind of a site by one code. It is hashable, and a method adds its steps to `work`."""

    @property
    @abstractmethod
    def words(self) -> str:
        """The code and the site, for a summary."""

    @abstractmethod
    def peak_pressure(self, z: float, work: Working = UNRECORDED) -> float:
        """q_p [kN/m2] at a height above the ground."""

    def faces(self, h: float, d: float, work: Working = UNRECORDED) -> Faces:
        """Of a building of height h and of depth d along the wind. The leeward coefficient is negative."""
        r = work.derive("Height over depth", "r = h / d", h=h, d=d)
        low, high = "(min(max(r, 0.25), 1) - 0.25) / 0.75", "(min(max(r, 1), 5) - 1) / 4"
        table = f"{EN_1991}, Table 7.1"
        return Faces(
            work.derive("Windward face", f"c_D = 0.7 + 0.1 * {low}", "", table, r=r),
            work.derive("Leeward face", f"c_E = -0.3 - 0.2 * {low} - 0.2 * {high}", "", table, r=r),
            work.derive("Lack of correlation", f"k = 0.85 + 0.15 * {high}", "", f"{EN_1991}, 7.2.2", r=r),
        )


@dataclass(frozen=True)
class EurocodeWind(WindProfile):
    """A site with the basic velocity v_b [m/s], one of `TERRAINS`, and the orography factor c_o."""

    v_b: float
    terrain: str
    c_o: float = 1.0

    def __post_init__(self) -> None:
        require_within(1, 70, "It is in m/s, not km/h.", v_b=self.v_b)
        require_within(1, 2, c_o=self.c_o)
        object.__setattr__(self, "terrain", choose("terrain", self.terrain, TERRAINS))

    @property
    def words(self) -> str:
        return f"EN 1991-1-4, v_b = {self.v_b:g} m/s, terrain {self.terrain}"

    def peak_pressure(self, z: float, work: Working = UNRECORDED) -> float:
        require_within(0, 200, "It is in m, and the profile holds up to 200 m.", z=z)
        (z_0, z_min), source = TERRAINS[self.terrain], f"{EN_1991}, 4.3 to 4.5"
        values = {"z": z, "z_0": z_0, "z_min": z_min, "c_o": self.c_o, "v_b": self.v_b}
        steps = (
            ("Terrain factor", ""),
            (f"Mean velocity at {z:g} m", "m/s"),
            ("Turbulence intensity there", ""),
            ("Peak velocity pressure there", "kN/m2"),
        )
        for text, (what, unit) in zip(PEAK_PRESSURE, steps, strict=True):
            values[text.partition(" = ")[0]] = work.derive(what, text, unit, source, **values)
        return values["q_p"]
