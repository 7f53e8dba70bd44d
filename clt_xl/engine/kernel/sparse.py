"""The tangent as a sparse matrix, and Gauss elimination in a given order without exchange of rows.

So the negative pivots count the ways in which the structure is unstable.
"""

from typing import Any, NamedTuple

import numpy as np

from clt_xl.engine.kernel.jit import allocating, compiled, inlined
from clt_xl.engine.kernel.layout import NONE, Array

_LEAST_PIVOT = 1e-12
_LONG_RUN = 8
_index = np.uint64

ROW = np.dtype([(name, "u4") for name in ("unknown", "start", "diagonal", "run", "stop")])
"""The entries of one equation, and how many of those after its diagonal belong to the very next rows.
Indices are unsigned, which spares the compiled code its test for a negative one."""


class Matrix(NamedTuple):
    """The entries that the links fill, with those that elimination adds.

    Attributes:
        rows: In the order of elimination.
        columns, places: The unknown of each entry, and the row of that unknown.
        slots, first_slots: The entry of each pair of ends of each link, and where those of a link start.
        work: Scratch, for each row.
    """

    rows: Array
    columns: Array
    places: Array
    values: Array
    slots: Array
    first_slots: Array
    work: Array


@allocating
def _earlier_neighbours(links: Array, ends: Array, row_of: Array, size: int) -> tuple[Array, Array, Array]:
    """For each row, a linked list of the first rows of its links. Eliminating those joins the rest."""
    heads, nexts, earlier = np.full(size, NONE), np.empty(len(ends), np.int64), np.empty(len(ends), np.int64)
    for link in range(len(links) - 1):
        first = size
        for e in range(links[link], links[link + 1]):
            first = min(first, row_of[ends[e].unknown])
        for e in range(links[link], links[link + 1]):
            row = row_of[ends[e].unknown]
            earlier[e], nexts[e], heads[row] = first, heads[row], e
    return heads, nexts, earlier


@allocating
def _fill_in(heads: Array, nexts: Array, earlier: Array) -> tuple[Array, Array]:
    """The rows, and the row of each entry's column. Liu (1990): a row fills up its elimination tree."""
    size = len(heads)
    rows, places = np.zeros(size, ROW), np.empty(0, np.uint32)
    parents, seen = np.full(size, NONE), np.empty(size, np.int64)
    for counting in (True, False):
        for i in range(size):
            seen[i], e = i, heads[i]
            while e != NONE:
                k, e = earlier[e], nexts[e]
                while seen[k] != i:
                    if counting:
                        rows[i].diagonal += 1
                    else:
                        places[rows[k].stop] = i
                    rows[k].stop += 1
                    seen[k], parents[k] = i, i if parents[k] == NONE else parents[k]
                    k = parents[k]
        if counting:
            entries = 0
            for i in range(size):
                row, before, after = rows[i], rows[i].diagonal, rows[i].stop
                row.start, row.diagonal, row.stop = entries, entries + before, entries + before + 1
                entries += before + 1 + after
            places = np.empty(entries, np.uint32)
    for i in range(size):
        seen[i], places[rows[i].diagonal] = rows[i].start, i
    for k in range(size):
        for at in range(rows[k].diagonal + 1, rows[k].stop):
            places[seen[places[at]]] = k
            seen[places[at]] += 1
    return rows, places


@allocating
def sparse_matrix(links: Array, ends: Array, order: Array, unknowns: int) -> Matrix:
    """The matrix in which each link joins all its ends."""
    row_of, first_slots = np.empty(unknowns, np.int64), np.zeros(len(links), np.int64)
    for i in range(len(order)):
        row_of[order[i]] = i
    rows, places = _fill_in(*_earlier_neighbours(links, ends, row_of, len(order)))
    columns = np.empty(len(places), np.uint32)
    for i in range(len(order)):
        row = rows[i]
        row.unknown = order[i]
        for at in range(row.start, row.stop):
            columns[at] = order[places[at]]
            row.run += at > row.diagonal and places[at] - i == at - row.diagonal
    for link in range(len(links) - 1):
        first_slots[link + 1] = first_slots[link] + (links[link + 1] - links[link]) ** 2
    slots, slot = np.empty(first_slots[-1], np.uint32), 0
    for link in range(len(links) - 1):
        for e in range(links[link], links[link + 1]):
            row = rows[row_of[ends[e].unknown]]
            for other in range(links[link], links[link + 1]):
                low, high, wanted = np.int64(row.start), np.int64(row.stop), row_of[ends[other].unknown]
                while high - low > 1:
                    middle = (low + high) >> 1
                    low, high = (middle, high) if places[middle] <= wanted else (low, middle)
                slots[slot], slot = low, slot + 1
    return Matrix(rows, columns, places, np.empty(len(places)), slots, first_slots, np.empty(len(order)))


@inlined
def inverse(pivot: float, by_size: bool) -> float:
    """One over a pivot that may be zero. Taken `by_size`, it leads Newton's method off an unstable state."""
    if by_size or pivot == 0.0:
        return 1.0 / max(abs(pivot), _LEAST_PIVOT)
    return 1.0 / pivot


@inlined
def _subtract(work: Array, factor: float, places: Array, values: Array, start: Any, stop: Any) -> None:
    for at in range(_index(start), _index(stop)):
        work[places[at]] -= factor * values[at]


@inlined
def _take_four(rows: Array, k: int, at: Any, places: Array, values: Array, work: Array) -> None:
    """Subtract row k and the next three in one sweep along its run, which their own runs cover.

    Tall buildings and slabs spend their time here. Slices let the sweep be vectorised.
    """
    n = rows[k].run - 3
    a, b = values[rows[k].diagonal :], values[rows[k + 1].diagonal :]
    c, d = values[rows[k + 2].diagonal :], values[rows[k + 3].diagonal :]
    f_a = work[k] * a[0]
    f_b = (work[k + 1] - f_a * a[1]) * b[0]
    f_c = (work[k + 2] - f_a * a[2] - f_b * b[1]) * c[0]
    f_d = (work[k + 3] - f_a * a[3] - f_b * b[2] - f_c * c[1]) * d[0]
    values[at], values[at + 1], values[at + 2], values[at + 3] = f_a, f_b, f_c, f_d
    target = work[k + 4 :]
    for j in range(n):
        target[j] -= (f_a * a[j + 4] + f_b * b[j + 3]) + (f_c * c[j + 2] + f_d * d[j + 1])
    for j in range(4):
        _subtract(work, values[at + j], places, values, rows[k + j].diagonal + n + 4 - j, rows[k + j].stop)


@compiled
def eliminate(rows: Array, places: Array, values: Array, work: Array, by_size: bool) -> int:
    """Overwrite a matrix with its factors, with inverse pivots on the diagonal. Counts the negative ones."""
    negative = 0
    for i in range(len(rows)):
        row = rows[i]
        if row.start < row.diagonal:
            for entry in range(row.start, row.stop):
                work[places[entry]] = values[entry]
            at = np.int64(row.start)
            while at < row.diagonal:
                k = places[_index(at)]
                pivot = rows[k]
                if pivot.run >= _LONG_RUN and at + 3 < row.diagonal:
                    _take_four(rows, k, at, places, values, work)
                    at += 4
                else:
                    factor = values[_index(at)] = work[k] * values[pivot.diagonal]
                    _subtract(work, factor, places, values, pivot.diagonal + 1, pivot.stop)
                    at += 1
            for entry in range(row.diagonal, row.stop):
                values[entry] = work[places[entry]]
        negative += values[row.diagonal] < 0.0
        values[row.diagonal] = inverse(values[row.diagonal], by_size)
    return negative


@compiled
def substitute(rows: Array, columns: Array, factors: Array, vector: Array) -> None:
    """Replace the forces on the unknowns of the rows with the displacements that they cause."""
    for i in range(len(rows)):
        row = rows[i]
        total = vector[row.unknown]
        for at in range(row.start, row.diagonal):
            total -= factors[at] * vector[columns[at]]
        vector[row.unknown] = total
    for i in range(len(rows) - 1, -1, -1):
        row = rows[i]
        total = vector[row.unknown]
        for at in range(np.uint64(row.diagonal + np.uint32(1)), np.uint64(row.stop)):
            total -= factors[at] * vector[columns[at]]
        vector[row.unknown] = total * factors[row.diagonal]
