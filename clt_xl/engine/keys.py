"""Checked reading of the keys of a model. A fault gathers its path on the way out."""

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from clt_xl.errors import CltError, fold, suggestion

T = TypeVar("T")
Keys = Mapping[str, Any]
Ranges = tuple[tuple[str, float, float], ...]

MISSING: Any = object()
_SHOWN = 40


class Fault(Exception):
    """What is wrong, and the keys and list places that lead to it."""

    def __init__(self, problem: str, *path: str | int) -> None:
        self.problem = problem
        self.path = path

    def under(self, *path: str | int) -> "Fault":
        """The same fault, seen from further out."""
        return Fault(self.problem, *path, *self.path)

    def error(self) -> CltError:
        """The error for the user, with a path such as walls[0].storeys[2].height_mm."""
        path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return CltError(f"{path.removeprefix('.') or 'The model'} {self.problem}")


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, Mapping | list | tuple):
        return "an object" if isinstance(value, Mapping) else "a list"
    if isinstance(value, int) and abs(value) >= 10**_SHOWN:
        return "a number of that size"
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]}..."


def _not(expected: str, value: object, key: str | int) -> Fault:
    return Fault("is missing." if value is MISSING else f"must be {expected}, not {shown(value)}.", key)


def known_keys(given: Any, known: frozenset[str]) -> Keys:
    """An object that has no key outside `known`."""
    if type(given) is not dict and not isinstance(given, Mapping):
        raise Fault("is missing." if given is MISSING else f"must be an object of keys, not {shown(given)}.")
    if not known.issuperset(given):
        key = str(next(key for key in given if key not in known))
        hint = suggestion(key[:_SHOWN], known) or f" The keys here are {', '.join(sorted(known))}."
        raise Fault(f"is not a known key.{hint}", key[:_SHOWN])
    return given


def _is_real(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _checked(value: Any, key: str | int, low: float, high: float) -> float:
    if type(value) is not int and not _is_real(value):
        raise _not("a number", value, key)
    if not low <= value <= high:
        unit = (
            " Lengths are in mm."
            if str(key).endswith(("height_mm", "length_mm", "thickness_mm")) and 0 < value < low
            else ""
        )
        raise Fault(f"must be from {low:g} to {high:g}, not {shown(value)}.{unit}", key)
    return float(value)


def number(given: Keys, key: str, low: float, high: float, default: Any = MISSING) -> float:
    """A number from low to high."""
    value = given.get(key, default)
    if (type(value) is float or type(value) is int) and low <= value <= high:
        return value + 0.0
    return _checked(value, key, low, high)


def numbers_in(given: Keys, ranges: Ranges) -> list[float]:
    """The numbers of several keys, each within its range."""
    found = []
    for key, low, high in ranges:
        value = given.get(key, MISSING)
        if type(value) is float and low <= value <= high:
            found.append(value)
        elif type(value) is int and low <= value <= high:
            found.append(value + 0.0)
        else:
            found.append(_checked(value, key, low, high))
    return found


def whole(given: Keys, key: str, low: int, high: int, default: Any = MISSING) -> int:
    """A whole number from low to high."""
    value = given.get(key, default)
    if type(value) is int and low <= value <= high:
        return value
    real = _checked(value, key, low, high)
    if real != math.floor(real):
        raise _not("a whole number", value, key)
    return int(real)


def listed(value: Any, key: str | int, least: int, most: int) -> Any:
    """A list of a length from least to most; a tuple or a numpy array will do."""
    if type(value) is not list:
        value = value.tolist() if hasattr(value, "tolist") else value
        if not isinstance(value, list | tuple):
            raise _not("a list", value, key)
    if not least <= len(value) <= most:
        wanted = f"{least}" if least == most else f"{least} to {most}"
        raise Fault(f"must hold {wanted} {'entry' if most == 1 else 'entries'}, not {len(value)}.", key)
    return value


def series(value: Any, key: str | int, least: int, most: int, low: float, high: float) -> tuple[float, ...]:
    """A list of numbers, each from low to high."""
    values = value if type(value) is list and least <= len(value) <= most else listed(value, key, least, most)
    for entry in values:
        if type(entry) is not float or not low <= entry <= high:
            break
    else:
        return tuple(values)
    try:
        return tuple([_checked(entry, place, low, high) for place, entry in enumerate(values)])
    except Fault as fault:
        raise fault.under(key) from None


def text(given: Keys, key: str, default: Any = MISSING) -> str:
    """Text that is not blank, trimmed."""
    value = given.get(key, default)
    if not isinstance(value, str) or not value.strip():
        raise _not("text", value, key)
    return value.strip()


def flag(given: Keys, key: str) -> bool:
    """True or false; false where the key is left out."""
    value = given.get(key, False)
    if not isinstance(value, bool):
        raise _not("true or false", value, key)
    return value


def option(given: Keys, key: str, options: Mapping[str, T], default: str) -> T:
    """What the given word stands for, whatever its case and surrounding spaces."""
    value = given.get(key, default)
    if type(value) is str and value in options:
        return options[value]
    if isinstance(value, str):
        word = fold(value)
        if word in options:
            return options[word]
    hint = suggestion(value[:_SHOWN], options) if isinstance(value, str) else ""
    raise Fault(f"must be one of {', '.join(options)}; not {shown(value)}.{hint}", key)


def part(given: Keys, key: str, read: Callable[[Any], T]) -> T:
    """What `read` makes of the value of a key."""
    try:
        return read(given.get(key, MISSING))
    except Fault as fault:
        raise fault.under(key) from None
