"""The checks under wind: those that are marked for it, made again on the wind's actions and factors."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from clt_xl.building.checks.parts import MATRIX, LoadedWall, Whole
from clt_xl.building.checks.rule import Comparison, Rule
from clt_xl.building.model import Design
from clt_xl.codes.check import Omission

PREFIX = "wind_"
"""Of the key of a check under wind."""
NO_WIND = Omission("Wind", "none is entered")
_SOURCE = (
    "As '{}', with gamma_Q times the wind, {}and the wind's k_mod and gamma_M. No q, k_deg or capacity "
    "design. EN 1991-1-4, known second-hand; its rule for torsion lacks a public source."
)


@dataclass
class WindWall(LoadedWall):
    """A wall in one of the wind's combinations. Its `direction` is still the seismic one."""

    place: int = 0

    @property
    def above(self) -> LoadedWall | None:
        seismic = super().above
        return seismic and seismic.in_wind[self.place]

    def _work_action(self, letter: str, noun: str, unit: str, value: float) -> None:
        building = self.direction.building
        assert building.wind is not None
        combination, gamma_Q = building.in_wind[self.place], building.wind.gamma_Q
        self.work.given(f"Wind with {combination.words}", "gamma_G", combination.gamma_G, "", "EN 1990")
        what, text = f"Design {noun} under wind", f"{letter}_Ed = gamma_Q * {letter}_k"
        U = combination.forces[self.wall.key][1] * (letter == "M")
        size = (value - U * self.wall.length / 2) / gamma_Q
        self.work.given(f"Characteristic {noun}, with torsion", f"{letter}_k", size, unit, MATRIX)
        if U:
            what, text = f"{what}, with the net uplift U_w as a moment", f"{text} + U_w * L / 2"
        values = {"gamma_Q": gamma_Q, f"{letter}_k": size, "U_w": U, "L": self.wall.length}
        self.work.worked(what, text, value, unit, **values)


def _source(title: str, gravity: str) -> Callable[[Design], str]:
    return lambda design: design.code.clauses.get(PREFIX, _SOURCE).format(title, gravity)


def under_wind(rule: Rule[LoadedWall]) -> Rule[LoadedWall]:
    """A rule on a wall under the earthquake, which makes `rule` on it in the worse combination of wind."""

    def made_on(wall: LoadedWall) -> list[LoadedWall]:
        # What it lacks is said once, of the seismic check.
        return [one for one in wall.in_wind if rule.applies(one) and not (rule.lacks and rule.lacks(one))]

    def worst(wall: LoadedWall) -> tuple[Comparison, LoadedWall]:
        return max(((rule.compare(one), one) for one in made_on(wall)), key=lambda one: one[0].utilisation)

    def compare(wall: LoadedWall) -> Comparison:
        found, worse = worst(wall)
        return rule.compare(worse.traced(wall.work)) if wall.work.recording else found

    exact = rule.remedy.exact
    remedy = replace(rule.remedy, exact=exact and (lambda wall, found: exact(worst(wall)[1], found)))
    source = _source(rule.title, "the least or the most gravity, ")
    return Rule(
        PREFIX + rule.key, f"{rule.title} under wind", source, compare, made_on, None, "", remedy=remedy
    )


def floors_under_wind(rule: Rule[Whole]) -> Rule[Whole]:
    """The same for a check of the floors, on which gravity has no bearing."""
    return Rule(
        PREFIX + rule.key,
        f"{rule.title} under wind",
        _source(rule.title, ""),
        lambda whole: rule.compare(whole.in_wind),
        lambda whole: whole.wind_floor_forces and rule.applies(whole.in_wind),
        lambda whole: rule.lacks(whole.in_wind) if rule.lacks else "",
        "",
        remedy=rule.remedy,
    )
