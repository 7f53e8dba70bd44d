"""Places for the labels of a plan, clear of its walls and of each other. Lengths are in the chart's frame."""

import math
from collections.abc import Sequence

import numpy as np

from clt_xl.building.drawing import Point

Line = tuple[Point, Point]

_CHARACTER, _LINE_OF_TEXT = 0.85, 2.0
"""What they take of a frame that is 100 wide, in the chart's type of 8 points."""
_CLEAR, _STEP = 0.7, 0.4
"""The gap between a label and a wall's axis, and that between the points which stand for a wall."""
_ALONG, _FURTHER = (0, -0.25, 0.25, -0.5, 0.5, -0.8, 0.8), (0, 1.5, 3.5, 7)
"""The places that are tried: shares of the wall's length from its middle, and distances added across it."""
_ON_A_WALL, _ON_A_LABEL, _OUTSIDE, _INNER_SIDE = 50, 8, 1000, 0.3
"""What counts against a place, beside its distance from the best one: for each point or unit of area."""


def half_size(label: str) -> Point:
    """Half the width and half the height of a label."""
    lines = label.splitlines()
    return _CHARACTER * max(map(len, lines)) / 2, _LINE_OF_TEXT * len(lines) / 2


def _candidates(line: Line, half: Point, middle: Point) -> tuple[np.ndarray, np.ndarray]:
    """Centres on either side of a wall, and what counts against each before anything is in its way."""
    start, end = np.array(line)
    centre, run = (start + end) / 2, end - start
    normal = np.array([-run[1], run[0]]) / math.hypot(*run)
    if normal @ (centre - middle) < 0:
        normal = -normal
    reach = np.abs(normal) @ half + _CLEAR + 0.01
    side, along, further = (one.ravel() for one in np.meshgrid((1, -1), _ALONG, _FURTHER))
    centres = centre + np.outer(along, run) + np.outer(side * (reach + further), normal)
    return centres, np.abs(along) * math.hypot(*run) + 2 * further + _INNER_SIDE * (side < 0)


def place_labels(labels: Sequence[tuple[str, Line]], others: Sequence[Line], frame: Point) -> list[Point]:
    """The centre of each wall's label. The shortest walls have the least choice, and choose first.

    Args:
        others: Whatever else is drawn, and should not be written over.
    """
    drawn = [*(line for _, line in labels), *others]
    points = np.concatenate([np.linspace(*line, 2 + int(math.dist(*line) / _STEP)) for line in drawn])
    placed: dict[int, tuple[np.ndarray, np.ndarray]] = {}
    for index in sorted(range(len(labels)), key=lambda n: round(math.dist(*labels[n][1]), 6)):
        label, line = labels[index]
        half = half_size(label)
        centres, cost = _candidates(line, half, (frame[0] / 2, frame[1] / 2))
        near = points[(np.abs(points - centres.mean(0)) < np.ptp(centres, axis=0) + half).all(1)]
        covered = (np.abs(near[None] - centres[:, None]) < np.add(half, _CLEAR)).all(2)
        cost += _ON_A_WALL * covered.sum(1)
        cost += _OUTSIDE * ((centres < half) | (centres > np.subtract(frame, half))).any(1)
        if placed:
            at, halves = (np.array(part) for part in zip(*placed.values(), strict=True))
            overlap = np.maximum(halves + half - np.abs(at[None] - centres[:, None]), 0)
            cost += _ON_A_LABEL * overlap.prod(2).sum(1)
        placed[index] = centres[cost.round(6).argmin()], np.array(half)
    return [(float(x), float(y)) for _, ((x, y), _) in sorted(placed.items())]
