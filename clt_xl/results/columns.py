"""The form of a calculated column of the Walls or Storeys table. None does not apply, and is left blank."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from clt_xl.inputs.fields import Field

Value = float | str | None
Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Result(Generic[Subject]):
    """A column. `value` adds its steps to the subject's `work`."""

    field: Field
    value: Callable[[Subject], Value]
    digits: int | None = 1
    width: float = 7
    utilisation: bool = False


def column(
    label: str, unit: str, help: str, value: Callable[[Any], Value], digits: int | None = 1, width: float = 7
) -> Result[Any]:
    """A column of numbers or texts."""
    return Result(Field(label, unit=unit, help=help), value, digits, width)


def readings(fields: Mapping[str, Field], keys: str, item: str) -> list[Result[Any]]:
    """Formulas take these in place of an input, which may be a number that was pasted as text."""

    def reading(key: str) -> Result[Any]:
        def value(row: object) -> Value:
            number: float | None = getattr(getattr(row, item), key)
            return number if fields[key].required else number or None

        return column(f"{fields[key].label} read", "", "The input, as a number.", value, None, 9)

    return [reading(key) for key in keys.split()]


def utilisation_column(label: str, help: str, value: Callable[[Subject], Value]) -> Result[Subject]:
    """A column that is coloured as passed or failed."""
    return Result(Field(label, help=help), value, 2, max(len(label), 7.5), utilisation=True)
