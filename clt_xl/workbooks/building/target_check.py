"""The checks that need the pushover, as formulas over what it wrote."""

from clt_xl.assessment import force_check
from clt_xl.assessment.target_check import KEYS, NO_POINT, REMEDY, RULE, TITLES
from clt_xl.building.engine_model import PATTERNS
from clt_xl.building.model import DIRECTIONS
from clt_xl.codes.check import NOT_APPLICABLE, NOT_CHECKED
from clt_xl.workbooks.building.plan_results import CHECK_HEADS
from clt_xl.workbooks.building.results import CASES, CURRENT
from clt_xl.workbooks.checks import rounded
from clt_xl.workbooks.look import PASS_LIMIT

_ASSUMED = "COUNT(Results_q15)=0"
"""True after a pushover on connectors from data sheets."""


def _cells(key: str, axis: str) -> str:
    """The arguments that list one direction's cells of a row of the Target sheet."""
    return ",".join(f"INDEX(Target_{key},1,{CASES.index((axis, pattern)) + 1})" for pattern in PATTERNS)


def _governing(key: str, axis: str) -> str:
    places = [CASES.index((axis, pattern)) + 1 for pattern in PATTERNS]
    place = str(places[-1])
    for pattern, earlier in zip(PATTERNS[:-1], places, strict=False):
        place = f'IF(Target_pattern_{axis}="{pattern}",{earlier},{place})'
    return f"INDEX(Target_{key},1,{place})"


def _where(axis: str) -> str:
    return f'{_governing("wall", axis)}&", "&Target_pattern_{axis}&" pattern"'


def _target_row(axis: str) -> dict[str, str]:
    """Its row among the checks, by head. The utilisation is that of the pattern which it names."""
    made, d = f'=IF(AND(Checked_{axis}=1,{CURRENT}),{{}},"")'.format, _governing("d", axis)
    assumed = f'IF({_ASSUMED},", assumed curves","")'
    return {
        "Key": KEYS[axis],
        "Check": TITLES[axis],
        "Where": made(f'IF(ISNUMBER({d}),{_where(axis)},"{NO_POINT}")&{assumed}'),
        "Demand": made(f'IF(ISNUMBER({d}),{d},"")'),
        "Capacity": made(_governing("limit", axis)),
        "Unit": "mm",
        "Utilisation": made(rounded(_governing("utilisation", axis))),
        "Result": f'=IF(Checked_{axis}=1,"{NOT_CHECKED}","{NOT_APPLICABLE}")',
        "Rule": RULE,
        "Remedy": made(f'IF({_governing("utilisation", axis)}>{PASS_LIMIT},"{REMEDY}","Nothing to mend.")'),
        "Condition": "=0",
    }


def _written(key: str, head: str) -> str:
    return f"INDEX(Results_checks,{[*force_check.TITLES].index(key) + 1},{CHECK_HEADS.index(head) + 1})"


def _force_row(key: str) -> dict[str, str]:
    made = f'=IF(AND({CURRENT},ISNUMBER({_written(key, "Utilisation")})),{{}},"")'.format
    return {
        "Key": key,
        "Check": force_check.TITLES[key],
        **{head: made(_written(key, head)) for head in ("Where", "Demand", "Capacity", "Unit")},
        "Utilisation": made(rounded(_written(key, "Utilisation"))),
        "Result": f'=IF({CURRENT},{_written(key, "Result")}&"","{NOT_CHECKED}")',
        "Rule": f'=IF({CURRENT},{_written(key, "Rule")},"{force_check.RULES[key]}")',
        "Remedy": made(_written(key, "Remedy")),
        "Condition": "=0",
    }


def rows() -> list[dict[str, str]]:
    """Their rows among the checks, by head."""
    return [*map(_target_row, DIRECTIONS), *map(_force_row, force_check.TITLES)]


def force_outcome(key: str) -> str:
    """The formula of a sentence on a check of the forces, coloured by its first word."""
    used, where = _written(key, "Utilisation"), _written(key, "Where")
    sentence = f'IF({used}<={PASS_LIMIT},"PASS","FAIL")&" at "&{where}&": utilisation "&FIXED({used},2)&"."'
    lacking = (
        f'IF({_written(key, "Result")}="{NOT_CHECKED}","NOT CHECKED: "&{where}&".",'
        '"No check: this class has no capacity design.")'
    )
    return f'=IF({CURRENT},IF(ISNUMBER({used}),{sentence},{lacking}),"NOT CHECKED. Run pushover.")'


def outcome(axis: str) -> str:
    """The formula of a sentence on one direction, coloured by its first word."""
    d, limit, used = (_governing(key, axis) for key in ("d", "limit", "utilisation"))
    target = f'IF(ISNUMBER({d}),FIXED({d},1)&" mm against "&FIXED({limit},1)&" mm","{NO_POINT}")'
    ag, scale = _cells("ag", axis), _cells("scale", axis)
    bears = (
        f'IF(COUNT({ag})>0,"ag = "&FIXED(ROUNDDOWN(MIN({ag}),2),2)&" m/s2",'
        f'FIXED(ROUNDDOWN(MIN({scale}),2),2)&" times the spectrum")'
    )
    sentence = (
        f'IF({used}<={PASS_LIMIT},"PASS","FAIL")&" by "&Used_target_method&" at "&{_where(axis)}&'
        f'": "&{target}&". It bears "&{bears}&"."&IF({_ASSUMED}," The curves are assumed.","")'
    )
    current = f'IF(Checked_{axis}=1,{sentence},"NOT CHECKED in this direction")'
    return f'=IF({CURRENT},{current},"NOT CHECKED. Run pushover.")'
