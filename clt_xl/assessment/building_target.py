"""The target displacement of one pushover of a building, against significant damage and the peak."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from clt_xl.assessment.building_trace import BuildingTrace
from clt_xl.assessment.sdof import Capacity, capacity_spectrum
from clt_xl.assessment.target import Performance, Target, bearable_scale, target_displacement
from clt_xl.assessment.target_rules import METHODS
from clt_xl.building.model import STANDARD_TARGET
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.codes.spectra import Spectrum2004
from clt_xl.engine.model import Model
from clt_xl.engine.pushover import state_at
from clt_xl.engine.results import LimitState, PushoverResult

_LEAST_FAILED, _NOTHING_BORNE = 1.001, 2.0
"""Utilisations without a performance point: the least, and that where the spectrum gives no measure."""

_LEVEL = 0.9999
"""The peak lasts while the shear keeps this share of it, so that rounding cannot end a level curve early."""


class Limit(NamedTuple):
    """The roof displacement that the target may reach [mm], what sets it, and in which wall.

    Attributes:
        by: "SD"; "peak"; or "torsion", where that wall reaches SD under the twist of `amplifications`.
    """

    d: float
    by: str
    wall: str


def own_limit(result: PushoverResult) -> Limit:
    """SD in the first connector of any wall, or the peak if that comes first."""
    state, curve = result.limit_states["SD"], zip(result.curve_d_mm, result.curve_V_kN, strict=True)
    d_peak = max(d for d, V in curve if V / result.V_max_kN >= _LEVEL)
    return Limit(min(d_peak, state.d_mm), "peak" if d_peak < state.d_mm else "SD", state.connector.wall)


def _capacity(result: PushoverResult, at: Callable[[float], Mapping[str, LimitState]]) -> Capacity:
    d_peak = result.curve_d_mm[result.curve_V_kN.index(result.V_max_kN)]
    shape = at(d_peak)["SD"].floor_d_mm
    return capacity_spectrum(result.curve_d_mm, result.curve_V_kN, result.masses_t, shape)


def capacity_of(model: Model, result: PushoverResult) -> Capacity:
    """The capacity spectrum of a model's pushover, in its shape at the peak as Hummel (2017) takes it."""
    return _capacity(result, partial(state_at, model))


@dataclass(frozen=True)
class BuildingTarget:
    """Where the design earthquake takes a building on one capacity curve.

    Only the worst of many curves is shown in full, so each figure is found when it is first asked for.
    """

    run: BuildingTrace
    limit: Limit

    @property
    def method(self) -> str:
        """The one of `targets` that decides the check, and that the other figures follow."""
        return self.run.building.modelling.target_method

    @property
    def result(self) -> PushoverResult:
        return self.run.result

    @property
    def friction(self) -> bool:
        """Whether its model had any."""
        return self.run.push.friction

    @property
    def d_limit(self) -> float:
        return self.limit.d

    @property
    def limited_by(self) -> str:
        return self.limit.by

    @cached_property
    def chosen(self) -> Target:
        capacity = _capacity(self.result, self.run.trace.at)
        return target_displacement(capacity, self.run.building.spectrum, self.method)

    @cached_property
    def targets(self) -> dict[str, Target]:
        """By every method."""
        chosen, spectrum = self.chosen, self.run.building.spectrum
        return {
            name: chosen if name == self.method else target_displacement(chosen.capacity, spectrum, name)
            for name in METHODS
        }

    @property
    def reach(self) -> float:
        """The target [mm]; without a performance point, the end of the curve."""
        return min(self.performance.d_t, self.run.end) if self.performance else self.run.end

    @cached_property
    def states(self) -> Mapping[str, LimitState] | None:
        """The state at the target, as `state_at` gives it; None without a performance point."""
        return self.run.trace.at(self.reach) if self.performance else None

    @cached_property
    def scale(self) -> float:
        """The factor on the spectrum that brings the target to the limit."""
        return bearable_scale(
            self.chosen.capacity, self.run.building.spectrum, self.method, self.d_limit
        ).scale

    @property
    def ag(self) -> float | None:
        """That as a ground acceleration [m/s2], for the 2004 spectrum."""
        spectrum = self.run.building.spectrum
        return self.scale * spectrum.ag if isinstance(spectrum, Spectrum2004) else None

    @property
    def twist(self) -> float:
        """The size of the roof's twist at its `reach` [rad]."""
        return abs(float(self.run.floors(self.reach)[-1, 2]))

    @property
    def furthest(self) -> tuple[str, float]:
        """The wall along which the roof moves most at its `reach`, and by how much [mm]."""
        shifts = self.run.shifts(self.reach).round(6)
        return self.run.stacks[int(shifts.argmax())][0].name, float(shifts.max())

    @property
    def performance(self) -> Performance | None:
        return self.chosen.performance

    @property
    def utilisation(self) -> float:
        """The target over its limit.

        Without a target, the design earthquake over the one that is borne, or the end of the curve over the
        limit if that is more: the target lies beyond that end.
        """
        if self.performance:
            return self.performance.d_t / self.d_limit
        beyond = self.chosen.capacity.d_end / self.d_limit
        return max(1 / self.scale if self.scale else _NOTHING_BORNE, beyond, _LEAST_FAILED)

    @property
    def severity(self) -> tuple[bool, float]:
        """Orders targets: one without a performance point is the worst, then the highest utilisation."""
        return not self.performance, round(self.utilisation, 9)

    @property
    def caution(self) -> str:
        """Where the standard's method would fail a building that the chosen one passes."""
        found = self.targets[STANDARD_TARGET].performance
        if self.utilisation > PASS_LIMIT or (found and found.d_t <= PASS_LIMIT * self.d_limit):
            return ""
        gives = f"a utilisation of {found.d_t / self.d_limit:.2f}" if found else "no performance point"
        return f"{self.method} passes, but {STANDARD_TARGET}, the method of EN 1998-1:2004, gives {gives}."

    def as_dict(self) -> dict[str, Any]:
        """In built-in types."""
        methods = {}
        for method, target in self.targets.items():
            found = target.performance
            methods[method] = {
                "d_mm": found.d_t if found else None,
                "V_kN": found.V_t if found else None,
                "warnings": list(filter(None, (target.reason, *target.warnings))),
            }
        return {
            "method": self.method,
            "friction": self.friction,
            "methods": methods,
            "Gamma": self.chosen.capacity.sdof.Gamma,
            "d_limit_mm": self.d_limit,
            "limited_by": self.limited_by,
            "wall": self.limit.wall,
            "twist_rad": self.twist,
            "furthest": dict(zip(("wall", "d_mm"), self.furthest, strict=True)),
            "utilisation": self.utilisation,
            "at_target": self.states and {name: self.states[name].as_dict() for name in ("SD", "NC")},
            "bearable_scale": self.scale,
            "bearable_ag_m_s2": self.ag,
        }
