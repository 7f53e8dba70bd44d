"""The change that would mend a check, in words. Each rule declares its own `Remedy`."""

from dataclasses import replace

from clt_xl.building.checks.assessment import CHECKS, Assessment, CheckedWall
from clt_xl.building.checks.needs import FORCES_MOVE, needed, with_count
from clt_xl.building.checks.parts import LoadedWall
from clt_xl.building.checks.rule import Rule
from clt_xl.building.checks.walls import DETAILING_RULES, fitting
from clt_xl.codes.capacity import PASS_LIMIT
from clt_xl.codes.check import Check

_RULES = {listed.key: listed.rule for listed in CHECKS}
_COUNTED = {
    "hold_downs": ("hold-down", " at each end"),
    "brackets": ("bracket", ""),
    "screws": ("screw", " in each joint"),
}


def _by_count(rule: Rule[LoadedWall], checked: CheckedWall) -> str:
    """The number that the Walls sheet gives, if it mends this check and has room on the wall."""
    for count in rule.remedy.counts:
        has, number = getattr(checked.wall, count), needed(checked, count)
        if not number or number <= has:
            continue
        other, (noun, place) = with_count(checked.loaded, count, number), _COUNTED[count]
        mended = not rule.applies(other) or rule.compare(other).utilisation <= PASS_LIMIT
        if mended and not fitting.compare(other.fitted).utilisation:
            return f"{number} {noun}{'s' * (number > 1)}{place} in place of {has}"
    return ""


def _of_wall(assessment: Assessment, key: str, loaded: LoadedWall) -> str:
    rule, checked = _RULES[key], next(one for one in assessment.walls if one.loaded is loaded)
    part, remedy = loaded.fitted if rule in DETAILING_RULES else loaded, rule.remedy
    exact = remedy.exact(part, checked.found[key]) if remedy.exact else ""
    counted = "" if exact else _by_count(rule, checked)
    has_some = remedy.counts and getattr(loaded.wall, remedy.counts[0])
    no_number = ": no number of the present ones that fits will do" * bool(has_some)
    others = sum(one.found[key].utilisation > PASS_LIMIT for one in assessment.walls if key in one.found) - 1
    sentences = (
        f"{loaded.wall.where}: use {exact or counted or remedy.change + no_number}.",
        f"It fails on {others} more wall row{'s' * (others > 1)}." * bool(others),
        FORCES_MOVE * bool(counted),
    )
    return " ".join(filter(None, sentences))


def remedy(assessment: Assessment, check: Check) -> str:
    """What would mend one of an assessment's checks at its worst place; "" if it passes."""
    declared = _RULES[check.key].remedy
    if check.passed or not declared.change:
        return ""
    part, found = assessment.worst[check.key]
    if isinstance(part, LoadedWall):
        return _of_wall(assessment, check.key, part)
    return f"Use {(declared.exact and declared.exact(part, found)) or declared.change}."


def advice(assessment: Assessment, check: Check) -> str:
    """The remedy of a check that fails, and what would add reserve to one that passes."""
    change = _RULES[check.key].remedy.change
    return remedy(assessment, check) or f"Nothing to mend. For more reserve, use {change}." * bool(change)


def with_remedies(assessment: Assessment) -> list[Check]:
    """Its checks, each with its remedy. `assess` leaves them out, since sizing has no use for them."""
    return [replace(check, remedy=remedy(assessment, check)) for check in assessment.checks]
