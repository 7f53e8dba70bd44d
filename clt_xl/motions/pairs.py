"""The two horizontal components of one ground motion, and how their files are told to belong together."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from clt_xl.errors import CltError
from clt_xl.motions.record import Accelerogram, Series, pga_factor

_AXES = ({"E", "N"}, {"EW", "NS"}, {"L", "T"}, {"LN", "TR"}, {"H1", "H2"}, {"HN1", "HN2"}, {"X", "Y"})
_COMPONENTS = [
    re.compile(f"({token})(?![A-Za-z0-9])") for token in (r"\d{3}", *("|".join(axes) for axes in _AXES))
]
_OFF_SQUARE = 2
"""The degrees by which two azimuths may miss a right angle."""


@dataclass(frozen=True, eq=False)
class RecordPair:
    """Two components at right angles. They are scaled together, and keep their proportion."""

    first: Accelerogram
    second: Accelerogram
    name: str

    def __post_init__(self) -> None:
        if not math.isclose(self.first.dt, self.second.dt, rel_tol=1e-6):
            raise CltError(
                f"{self.first.name} has a time step of {self.first.dt:g} s and {self.second.name} one of "
                f"{self.second.dt:g} s, so they are no pair."
            )

    @property
    def dt(self) -> float:
        return self.first.dt

    @property
    def artificial(self) -> bool:
        return self.first.artificial or self.second.artificial

    @property
    def pga(self) -> float:
        """The geometric mean of the two peaks [m/s2]."""
        return math.sqrt(self.first.pga * self.second.pga)

    def scaled_to(self, pga: float) -> "RecordPair":
        """The same pair with this mean peak [m/s2]."""
        factor = pga_factor(self.pga, pga)
        return replace(self, first=self.first.scaled(factor), second=self.second.scaled(factor))


Motion = Accelerogram | RecordPair


def components(motion: Motion) -> list[Accelerogram]:
    """Its one or two."""
    return [motion.first, motion.second] if isinstance(motion, RecordPair) else [motion]


def in_plan(motion: Motion, direction: str) -> Series:
    """Columns for x and y: the first component along "X" or "Y", and any second across it.

    The ground is at rest after the end of the shorter one.
    """
    parts = components(motion)
    acc = np.zeros((max(map(len, parts)), 2))
    for column, part in zip((1, 0) if direction == "Y" else (0, 1), parts, strict=False):
        acc[: len(part), column] = part.acc
    return acc


def _readings(name: str) -> Iterator[tuple[tuple[int, str, str], str]]:
    """Each way to read a part of a name as its component: the rest of the name, and that part."""
    for kind, pattern in enumerate(_COMPONENTS):
        for found in pattern.finditer(name):
            yield (kind, name[: found.start()], name[found.end() :]), found[1]


def _square(one: str, other: str) -> bool:
    if one.isdigit():
        return max(int(one), int(other)) <= 360 and abs((int(one) - int(other)) % 180 - 90) <= _OFF_SQUARE
    return one != other


def named_pairs(names: Sequence[str]) -> dict[int, str]:
    """By its place, a label for each name that differs from just one other in its component alone.

    Components are azimuths at a right angle, as in NIS000 and NIS090, or the likes of E and N.
    """
    groups: dict[tuple[int, str, str], dict[int, str]] = {}
    for place, name in enumerate(names):
        for rest, component in _readings(name):
            groups.setdefault(rest, {})[place] = component
    labels: dict[int, str] = {}
    for (_, before, after), found in groups.items():
        if len(found) == 2 and _square(*found.values()) and labels.keys().isdisjoint(found):
            labels |= dict.fromkeys(found, f"{before}{'/'.join(found.values())}{after}")
    return labels
