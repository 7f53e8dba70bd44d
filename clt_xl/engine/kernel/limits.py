"""The utilisation of the connectors at the limit states, which are numbered 0 (Y), 1 (SD) and 2 (NC)."""

import math

import numpy as np

from clt_xl.engine.kernel.jit import compiled, inlined
from clt_xl.engine.kernel.layout import NONE, Array, Record
from clt_xl.engine.tables import SLIDING

STATES, NC = 3, 2


@inlined
def _per_limit(law: Record, level: int) -> float:
    return float(law.per_Y if level == 0 else law.per_SD if level == 1 else law.per_NC)


@inlined
def counted(springs: Array, s: int) -> tuple[float, float]:
    """The uplift and the slip that count towards the utilisation of a spring's connectors, as sizes."""
    spring = springs[s]
    if spring.index < 0:
        return 0.0, abs(spring.d)
    return max(spring.d, 0.0), 0.0 if spring.partner == NONE else abs(springs[spring.partner].d)


@inlined
def squared(laws: Array, springs: Array, s: int, level: int) -> float:
    """The square of that utilisation. A spring in shear has none: its anchors do."""
    spring = springs[s]
    if spring.index == SLIDING:
        return -1.0
    d = spring.d if spring.index < 0 else max(spring.d, 0.0)
    square = (d * _per_limit(laws[np.uint64(spring.law)], level)) ** 2
    if spring.partner >= 0:
        partner = springs[np.uint64(spring.partner)]
        square += (partner.d * _per_limit(laws[np.uint64(partner.law)], level)) ** 2
    return float(square)


@compiled
def governing(laws: Array, springs: Array, level: int) -> tuple[float, int]:
    """The largest utilisation of the springs as they are deformed, and its spring; NONE if there is none."""
    largest, place = -1.0, NONE
    for s in range(len(springs)):
        square = squared(laws, springs, s, level)
        if square > largest:
            largest, place = square, s
    return math.sqrt(max(largest, 0.0)), place


@compiled
def name_spring(mark: Record, laws: Array, springs: Array, s: int, level: int) -> None:
    """Put a spring into a mark, as it is deformed."""
    mark.segment = NONE
    if s != NONE:
        spring = springs[s]
        mark.segment, mark.panel, mark.index, mark.x = spring.segment, spring.panel, spring.index, spring.x
        mark.uplift, mark.slip = counted(springs, s)
        mark.utilisation = math.sqrt(squared(laws, springs, s, level))
