"""The outcome of a design check, whether the library or a sheet has made it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from clt_xl.codes.capacity import PASS_LIMIT

NOT_APPLICABLE, NOT_CHECKED = "n/a", "not checked"
"""The result of a check that does not apply, and of one that lacks an input."""
NOT_MET = 2.0
"""The utilisation of a condition that is simply met or not; it is 0 where it is met."""


def printed(utilisation: float) -> str:
    """With two decimals, or as many as show that it is above 1."""
    digits = next(n for n in range(2, 12) if utilisation <= PASS_LIMIT or round(utilisation, n) > 1)
    return f"{utilisation:z.{digits}f}"


@dataclass(frozen=True)
class Check:
    """A check, at the place where it is worst.

    Attributes:
        name: Its title, by which people know it.
        key: By which programs know it; empty for a check that only a sheet has.
        rule: What is compared, with its source.
        is_condition: It is simply met or not, and its utilisation is 0 or `NOT_MET`.
        remedy: The change that would mend it, where it fails and that is known.
    """

    name: str
    where: str
    utilisation: float
    key: str = ""
    demand: float | None = None
    capacity: float | None = None
    unit: str = "-"
    rule: str = ""
    is_condition: bool = False
    remedy: str = ""

    @property
    def passed(self) -> bool:
        return self.utilisation <= PASS_LIMIT

    @property
    def reading(self) -> str:
        """Its utilisation as people read it."""
        if self.is_condition:
            return "met" if self.passed else "not met"
        return printed(self.utilisation)

    def __iter__(self) -> Iterator[str | float]:
        """Programs unpack a check as name, where and utilisation."""
        return iter((self.name, self.where, self.utilisation))

    def as_dict(self) -> dict[str, object]:
        """As the commands print it."""
        return {
            "name": self.name,
            "where": self.where,
            "utilisation": self.utilisation,
            "passed": self.passed,
            "condition": self.is_condition,
            "remedy": self.remedy,
        }

    def __str__(self) -> str:
        place = f" ({self.where})" * bool(self.where)
        return f"{self.name}{place}, {'utilisation ' * (not self.is_condition)}{self.reading}"


class Omission(NamedTuple):
    """What a verdict does not cover, and why."""

    name: str
    reason: str = "an input is missing"

    def __str__(self) -> str:
        return f"{self.name} ({self.reason})"


@dataclass(frozen=True)
class Checklist:
    """The checks that were made, those that could not be, and the names of those that do not apply."""

    made: Sequence[Check] = ()
    omitted: Sequence[Omission] = ()
    idle: Sequence[str] = ()
    remark: str = ""

    def __add__(self, other: "Checklist") -> "Checklist":
        lists = [*self.made, *other.made], [*self.omitted, *other.omitted], [*self.idle, *other.idle]
        return Checklist(*lists, self.remark or other.remark)

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.made)

    @property
    def to_mend(self) -> list[Check]:
        """Those that fail and have a remedy, the governing one first."""
        known = (check for check in self.made if check.remedy)
        return sorted(known, key=lambda check: -round(check.utilisation, 9))

    @property
    def words(self) -> str:
        """What stands beside PASS or FAIL: the governing check, and what the verdict does not cover."""
        governing = max(self.made, key=lambda check: round(check.utilisation, 9))
        omitted = f" Not checked: {'; '.join(map(str, self.omitted))}." * bool(self.omitted)
        return f"Governing check: {governing}. {self.remark}".rstrip() + omitted
