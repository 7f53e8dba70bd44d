"""The arrays in which an analysis works, and the arithmetic of its vectors and links."""

from typing import NamedTuple

import numpy as np

from clt_xl.engine.hysteresis import pinching4, saws
from clt_xl.engine.kernel.jit import allocating, inlined
from clt_xl.engine.kernel.layout import NONE, Array, Layout
from clt_xl.engine.kernel.sparse import Matrix, sparse_matrix

_STATES = max(pinching4.STATES, saws.STATES)

_LEAST_DAMPER_KN_MM = 1e-6
"""Keeps a loose panel from making the tangent singular. Over a step it carries about a millinewton."""


class Structure(NamedTuple):
    """The tables of `clt_xl.engine.tables` and the `Layout`, with their state.

    Attributes:
        cyclic, memory: The parameters of each cyclic law and the state of each spring; empty in a pushover.
        dampers, coupling: A change of state within a step meets this diagonal stiffness, and on the floors
            this full one, which may be empty. They are viscosity and inertia.
        forces, residual: What the structure resists with, and what is out of balance.
        fronts: The factors of each segment (see `condensing`).
    """

    floors: Array
    laws: Array
    cyclic: Array
    segments: Array
    parts: Array
    panels: Array
    springs: Array
    contacts: Array
    links: Array
    ends: Array
    weights: Array
    scales: Array
    viscous: Array
    plates: Array
    memory: Array
    dampers: Array
    coupling: Array
    forces: Array
    residual: Array
    fronts: Array
    matrix: Matrix


@inlined
def set_viscosity(S: Structure, viscosity: float) -> None:
    """Give each unknown the least damper, and this share of its connectors' initial stiffness."""
    for i in range(len(S.dampers)):
        S.dampers[i] = _LEAST_DAMPER_KN_MM / S.scales[i] ** 2 + viscosity * S.viscous[i]


@allocating
def build(floors: Array, laws: Array, cyclic: Array, segments: Array, L: Layout, coupled: int) -> Structure:
    """The unloaded structure. If `coupled` is not 0, the last link joins so many unknowns of the floors."""
    unknowns = len(L.weights)
    S = Structure(
        floors,
        laws,
        cyclic,
        segments,
        L.parts,
        L.panels,
        L.springs,
        L.contacts,
        L.links,
        L.ends,
        L.weights,
        L.scales,
        L.viscous,
        L.plates,
        np.zeros((len(L.springs) if len(cyclic) else 0, _STATES)),
        np.empty(unknowns),
        np.zeros((coupled, coupled)),
        np.empty(unknowns),
        np.zeros(unknowns),
        np.empty((len(segments), 16)),
        sparse_matrix(L.links, L.ends, L.order, unknowns),
    )
    set_viscosity(S, 0.0)
    return S


@inlined
def fill(target: Array, value: float) -> None:
    for i in range(len(target)):
        target[i] = value


@inlined
def copy(target: Array, source: Array) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@inlined
def combine(target: Array, base: Array, factor: float, other: Array) -> None:
    """target = base + factor * other."""
    for i in range(len(target)):
        target[i] = base[i] + factor * other[i]


@inlined
def value_of(state: Array, unknown: int) -> float:
    """Zero for what is held."""
    return 0.0 if unknown == NONE else float(state[unknown])


@inlined
def strains(S: Structure, link: int, state: Array) -> tuple[float, float]:
    """The two deformations of a link."""
    first = second = 0.0
    for e in range(np.uint64(S.links[link]), np.uint64(S.links[link + 1])):
        end = S.ends[e]
        moved = state[np.uint64(end.unknown)]
        first, second = first + end.first * moved, second + end.second * moved
    return first, second


@inlined
def spread(S: Structure, link: int, first: float, second: float, forces: Array) -> None:
    """Add the two forces of a link to those on its ends."""
    for e in range(np.uint64(S.links[link]), np.uint64(S.links[link + 1])):
        end = S.ends[e]
        forces[np.uint64(end.unknown)] += end.first * first + end.second * second


@inlined
def stiffen(S: Structure, link: int, k11: float, k12: float, k21: float, k22: float) -> None:
    """Add a link to the matrix. k12 is the change of its first force with its second deformation."""
    start, stop = np.uint64(S.links[link]), np.uint64(S.links[link + 1])
    slot, one = np.uint64(S.matrix.first_slots[link]), np.uint64(1)
    for e in range(start, stop):
        end = S.ends[e]
        by_first, by_second = end.first * k11 + end.second * k21, end.first * k12 + end.second * k22
        for other in range(start, stop):
            entry = by_first * S.ends[other].first + by_second * S.ends[other].second
            S.matrix.values[S.matrix.slots[slot]] += entry
            slot += one
