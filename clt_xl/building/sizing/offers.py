"""The connectors that the engineer allows, how many of each fit, and what a design costs."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from clt_xl.building.anchorage import places
from clt_xl.building.checks.walls import END_ZONE
from clt_xl.building.consistency import uplift_conflicts
from clt_xl.building.model import Building, Wall
from clt_xl.connections.catalogue import ACTIONS, BRACKET, HOLD_DOWN, SCREW, find_connector
from clt_xl.errors import CltError, fold, require_count, require_positive
from clt_xl.units import MM_PER_M

KINDS = (HOLD_DOWN, BRACKET, SCREW)
HOLD_DOWNS, BRACKETS, SCREWS = range(len(KINDS))
MOST = {HOLD_DOWN: 50, BRACKET: 200, SCREW: 500}
"""The most that a wall can be given: at one end, along it, and in one joint."""


@dataclass(frozen=True)
class Offer:
    """A connector that may be used. Counts are for one wall end, one wall, or one vertical joint.

    Attributes:
        price: Of one piece, in any currency. If no offer has one, each piece counts as 1.
        spacing: The least distance between two [mm].
        fewest: With 0, hold-downs are left out where the checks allow it.
    """

    name: str
    price: float | None = None
    spacing: float | None = None
    fewest: int = 1
    most: int | None = None

    def __post_init__(self) -> None:
        given = {"Price": self.price, "Least spacing": self.spacing}
        require_positive(**{label: value for label, value in given.items() if value is not None})
        require_count(0, Fewest=self.fewest)
        if self.most is not None:
            require_count(max(self.fewest, 1), Most=self.most)
        elif self.spacing is None:
            raise CltError(f"Say how many {self.name} fit: give the least spacing, the most, or both.")


class Quantity(NamedTuple):
    """A connector, and how many."""

    name: str | None
    number: int


NONE = Quantity(None, 0)

Connectors = tuple[Quantity, ...]
"""Of one wall, in the order of `KINDS`: at each end, along its base, and in each joint."""


def connectors_of(wall: Wall) -> Connectors:
    """What a wall has."""
    return (
        Quantity(wall.hold_down, wall.hold_downs) if wall.hold_downs else NONE,
        Quantity(wall.bracket, wall.brackets),
        Quantity(wall.screw, wall.screws) if wall.panels > 1 else NONE,
    )


def with_connectors(wall: Wall, connectors: Connectors) -> Wall:
    """The wall with these connectors. Entries that count for nothing stay as they are."""
    (hold_down, hold_downs), (bracket, brackets), (screw, screws) = connectors
    return replace(
        wall,
        hold_down=hold_down or wall.hold_down,
        hold_downs=hold_downs,
        bracket=bracket or wall.bracket,
        brackets=brackets,
        screw=screw or wall.screw,
        screws=screws or wall.screws,
    )


def sized_walls(building: Building) -> list[Wall]:
    """The walls along the directions that are checked. Sizing leaves the others alone."""
    return [wall for wall in building.walls if wall.direction in building.directions]


def offer_faults(building: Building, offers: Sequence[Offer]) -> Iterable[tuple[int, str, str]]:
    """Each fault of a list of offers: its place in the list, the attribute to mend, and the cause."""
    seen: set[str] = set()
    kinds: set[str] = set()
    for index, offer in enumerate(offers):
        try:
            kind = find_connector(building.connectors, offer.name).type
            for action in ACTIONS[kind]:
                find_connector(building.connectors, offer.name, action)
        except CltError as error:
            yield index, "name", str(error)
            kinds.update(KINDS)
            continue
        if fold(offer.name) in seen:
            yield index, "name", f"'{offer.name}' is allowed a second time."
        if offer.price is None and any(other.price for other in offers):
            yield index, "price", f"'{offer.name}' has no price. Give every connector one, or none."
        if offer.fewest == 0 and kind != HOLD_DOWN:
            yield index, "fewest", f"Only hold-downs may be left out; the fewest of a {kind} is 1."
        seen.add(fold(offer.name))
        kinds.add(kind)
    jointed = any(wall.panels > 1 for wall in sized_walls(building))
    for kind in KINDS[: 2 + jointed]:
        if kind not in kinds:
            yield 0, "name", f"No {kind} is allowed, but the walls need one."


class Line(NamedTuple):
    """One line of a bill. The cost is None for a connector that is not among the offers."""

    name: str
    kind: str
    pieces: int
    cost: float | None


class PriceList:
    """The offers, as they bear on one building's walls.

    Raises:
        CltError: The offers have a fault.
    """

    def __init__(self, building: Building, offers: Sequence[Offer]) -> None:
        for _, _, cause in offer_faults(building, offers):
            raise CltError(cause)
        self.building = building
        found = [find_connector(building.connectors, offer.name) for offer in offers]
        self._offers = [(c.type, replace(o, name=c.name)) for c, o in zip(found, offers, strict=True)]
        self.prices: dict[str | None, float] = {None: 0.0}
        self.prices |= {offer.name: offer.price or 1.0 for _, offer in self._offers}

    def allowed(self, wall: Wall) -> list[dict[str | None, range]]:
        """For each kind, the numbers in which the offers allow each connector on this wall.

        Raises:
            CltError: No allowed connector of some kind fits.
        """
        storeys, coupled = self.building.storeys, self.building.design.hierarchy.coupled
        lengths = END_ZONE * wall.length / wall.panels, wall.length, storeys[wall.storey - 1].height
        room = dict(zip(KINDS, lengths, strict=True))
        found: dict[str, dict[str | None, range]] = {kind: {} for kind in KINDS}
        for kind, offer in self._offers:
            high = min(MOST[kind], offer.most or MOST[kind])
            if offer.spacing:
                # The first hold-down stands at the edge; every bracket and screw takes a whole spacing.
                high = min(
                    high, math.floor(room[kind] * MM_PER_M / offer.spacing + 1e-9) + (kind == HOLD_DOWN)
                )
            if offer.fewest == 0 and not any(
                uplift_conflicts(storeys, [replace(wall, hold_downs=0)], coupled=coupled)
            ):
                found[kind][None] = range(1)
            if numbers := range(max(offer.fewest, 1), high + 1):
                found[kind][offer.name] = numbers
        if wall.panels == 1:
            found[SCREW] = {None: range(1)}
        for kind in KINDS:
            if not found[kind]:
                raise CltError(
                    f"No allowed {kind} fits wall {wall.name} in storey {wall.storey}: at the least spacing "
                    "there is no room for the fewest."
                )
        return list(found.values())

    def bill(self, building: Building) -> list[Line]:
        """The pieces on the checked walls of a design of this building, by kind."""
        pieces: Counter[tuple[int, str]] = Counter()
        for wall in sized_walls(building):
            for kind, (times, (name, number)) in enumerate(
                zip(places(building, wall), connectors_of(wall), strict=True)
            ):
                if number:
                    pieces[kind, find_connector(building.connectors, name or "").name] += times * number
        return [
            Line(name, KINDS[kind], count, count * self.prices[name] if name in self.prices else None)
            for (kind, name), count in sorted(pieces.items())
        ]


def total(bill: Sequence[Line]) -> float | None:
    """The cost of a bill; None if a line has none."""
    costs = [line.cost for line in bill if line.cost is not None]
    return sum(costs) if len(costs) == len(bill) else None
