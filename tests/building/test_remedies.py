"""What a wall needs, and what would mend a check: both are followed here as an engineer would read them."""

import re
from dataclasses import replace

import pytest

from clt_xl.building.checks import CHECKS, assess
from clt_xl.building.checks.needs import COUNTS, needed, with_count
from clt_xl.building.checks.remedies import advice, with_remedies
from clt_xl.building.checks.walls import WALL_RULES
from clt_xl.inputs.cells import LONGEST_IN_BLOCK
from tests.building.test_floors import JOINED, box
from tests.buildings import Inputs, random_inputs, the_block

_COUNT = re.compile(r"^(.+), storey (\d+): use (\d+) (hold-down|bracket|screw|panel)s?\b.* in place of (\d+)")
_CLASSES = [
    {"Code_class": "DC1"},
    {"Code_class": "DC2", "Model_lever": "compression zone"},
    {"Code_class": "DC2", "Site_ag": 0.3, "Wind_v_b": 45, "Wind_terrain": "0"},
    {"Code_class": "DC3"},
    {"Code_class": "DC3", "Code_procedure": "Masroor"},
    {"Code_edition": "EN 1998-1:2004", "Code_class": "DCM", "Model_lever": "compression zone"},
]


def checked(inputs):
    return {check.key: check for check in with_remedies(assess(inputs.building()))}


def some_building(seed):
    settings = _CLASSES[seed % len(_CLASSES)]
    return random_inputs(
        seed, (2, 3) if settings["Code_class"] == "DC3" else (1, 2, 3), **settings
    ).building()


def test_every_rule_declares_what_would_mend_it():
    assert [listed.key for listed in CHECKS if not listed.rule.remedy.change] == []


def test_a_count_mends_its_check_under_the_present_forces_and_lessens_it_when_they_have_moved():
    followed, mended = set(), []
    for seed in range(36):
        building = some_building(seed)
        before = assess(building)
        for check in with_remedies(before):
            assert bool(check.remedy) == (not check.passed)
            assert len(check.remedy) <= LONGEST_IN_BLOCK
            if not (match := _COUNT.match(check.remedy)):
                continue
            place = next(n for n, one in enumerate(before.walls) if one.wall.where == check.where)
            old, count = before.walls[place], match[4].replace("-", "_") + "s"
            assert (old.wall.name, old.wall.storey) == (match[1], int(match[2]))
            assert getattr(old.wall, count) == int(match[5])
            if rule := next((rule for rule in WALL_RULES if rule.key == check.key), None):
                assert "moves the forces" in check.remedy
                assert int(match[3]) == needed(old, count)
                assert rule.compare(with_count(old.loaded, count, int(match[3]))).utilisation <= 1 + 1e-9
            changed = replace(old.wall, **{count: int(match[3])})
            if count == "panels":  # A wall has the same panels in every storey.
                walls = [
                    replace(w, panels=changed.panels) if w.name == match[1] else w for w in building.walls
                ]
            else:
                walls = [changed if wall is old.wall else wall for wall in building.walls]
            used = assess(replace(building, walls=tuple(walls))).walls[place].utilisations.get(check.key, 0)
            assert used < check.utilisation, (seed, check.remedy)
            followed.add(check.key)
            mended.append(used <= 1 + 1e-9)
    assert followed >= {"sliding", "rocking", "joints", "wind_sliding", "wind_rocking", "longest_panel"}
    assert sum(mended) > len(mended) / 3


@pytest.mark.parametrize("seed", range(12))
def test_the_numbers_needed_hold_together_and_one_fewer_does_not(seed):
    strength = [r for r in WALL_RULES if r.key.removeprefix("wind_") in ("sliding", "rocking", "joints")]

    def highest(loaded):
        return max(rule.compare(loaded).utilisation for rule in strength if rule.applies(loaded))

    for one in assess(some_building(seed)).walls:
        numbers = {count: needed(one, count) for count in COUNTS}
        if None in numbers.values() or one.loaded.design.hierarchy.brackets_rock:
            continue
        loaded = with_count(one.loaded, "hold_downs", numbers["hold_downs"])
        loaded = with_count(loaded, "screws", numbers["screws"]) if numbers["screws"] else loaded
        if not loaded.design.rules.dissipative or loaded.design.hierarchy.by_storey:
            # Elsewhere a wall's own brackets set the demand on its joints.
            loaded = with_count(loaded, "brackets", numbers["brackets"])
            assert highest(loaded) <= 1 + 1e-9
            if numbers["screws"] > 1:
                assert highest(with_count(loaded, "screws", numbers["screws"] - 1)) > 1


def test_the_screws_needed_allow_for_the_brackets_that_a_wall_lacks():
    walls = assess(the_block(Site_ag=3.2).building()).walls
    lacking = [one for one in walls if one.wall.panels > 1 and needed(one, "brackets") > one.wall.brackets]
    assert lacking
    for one in lacking:
        loaded = with_count(one.loaded, "brackets", needed(one, "brackets"))
        assert needed(one, "screws") >= loaded.V_j / (1.1 * 3.5) - 1e-9


def test_the_screws_of_a_protected_joint_by_hand():
    """Each takes k_mod F_Rk / gamma_M, with 1.1 and 1."""
    found = assess(some_building(1))
    F_Rd = 1.1 * found.building.connector("HBS8x80", "shear").F_Rk
    jointed = [one for one in found.walls if one.wall.panels > 1]
    assert jointed
    assert [needed(one, "screws") for one in jointed] == [-(-one.loaded.V_j // F_Rd) for one in jointed]


def test_weak_steel_that_does_not_yield_asks_for_more_hold_downs():
    inputs = the_block(Code_class="DCL", Site_ag=0.8)
    before = assess(inputs.building())
    inputs.more["Data_sheets"][0]["F_Rk_steel"] = 40
    after = assess(inputs.building())
    place = max(
        range(len(after.walls)), key=lambda n: after.walls[n].loaded.T_Ed * (after.walls[n].wall.storey == 1)
    )
    number, loaded = needed(after.walls[place], "hold_downs"), after.walls[place].loaded
    assert number > needed(before.walls[place], "hold_downs")
    assert with_count(loaded, "hold_downs", number).T_Ed <= number * 40 / 1.25


def _set(name):
    return lambda inputs, number: inputs.settings.update({name: number})


def _on_walls(key):
    return lambda inputs, number: [wall.update({key: number}) for wall in inputs.walls]


def _on_sheet(row, key):
    return lambda inputs, number: inputs.more["Data_sheets"][row].update({key: number})


def _with(inputs, change, number):
    change(inputs, number)
    return inputs


def _with_layup(inputs):
    return _with(inputs, _on_walls("layup"), "40-40-40")


_GALE = {"Site_ag": 0.2, "Wind_v_b": 45, "Wind_terrain": "0"}
_IN_2018 = {"Code_edition": "2018 proposal", "Code_class": "DCM"}


@pytest.mark.parametrize(
    ("key", "inputs", "words", "change"),
    [
        *(
            (f"{prefix}{key}", inputs, words, change)
            for prefix, site in (("", {}), ("wind_", _GALE))
            for key, inputs, words, change in (
                (
                    "protected",
                    _with(box(site), _on_walls("protected_strength"), 10),
                    r"Protected F_Rd of ([\d.]+) kN",
                    _on_walls("protected_strength"),
                ),
                (
                    "protected",
                    _with_layup(box(site | JOINED | {"Floor_wall_spacing": 2})),
                    r"spacing of ([\d.]+) m or less in the floor's joint",
                    _set("Floor_wall_spacing"),
                ),
                (
                    "floor_joints",
                    box(site | JOINED | {"Floor_spacing": 1}, storeys=2, height=5),
                    r"spacing of ([\d.]+) m or less between",
                    _set("Floor_spacing"),
                ),
                (
                    "floor_chord",
                    box(site | JOINED | {"Floor_chord": 1}),
                    r"Chord F_Rd of ([\d.]+) kN",
                    _set("Floor_chord"),
                ),
            )
        ),
        (
            "steel",
            _with(the_block(), _on_sheet(0, "F_Rk_steel"), 60),
            r"R_k steel of ([\d.]+) kN or more for HD-base",
            _on_sheet(0, "F_Rk_steel"),
        ),
        (
            "anchors",
            _with(the_block(), _on_sheet(0, "F_Rd_anchor"), 60),
            r"Anchor R_d of ([\d.]+) kN or more for HD-base",
            _on_sheet(0, "F_Rd_anchor"),
        ),
        (
            "anchor_ductility",
            _with(the_block(), _on_sheet(0, "ductility"), 1.5),
            r"ductility of ([\d.]+) or more in place of HD-base",
            _on_sheet(0, "ductility"),
        ),
        (
            "thickness",
            _with(box(_IN_2018), _on_walls("thickness"), 50),
            r"of (\d+) mm",
            _on_walls("thickness"),
        ),
        ("room", _with(box(), _on_walls("brackets"), 90), r"(\d+) brackets in place", _on_walls("brackets")),
        ("end_anchors", _with(box(), _on_walls("hold_downs"), 0), r"(1) hold-down", _on_walls("hold_downs")),
    ],
)
def test_a_figure_in_the_advice_is_enough_and_not_much_more(key, inputs, words, change):
    failed = checked(inputs)[key]
    assert not failed.passed
    change(inputs, float(re.search(words, failed.remedy)[1]))
    mended = checked(inputs).get(key)
    assert mended is None or mended.passed
    assert mended is None or mended.is_condition or mended.utilisation > 0.9


def _more(inputs, axis, storeys, **factors):
    for wall in inputs.walls:
        if wall["direction"] == axis and wall["storey"] in storeys:
            wall.update({key: wall[key] * factor for key, factor in factors.items()})


@pytest.mark.parametrize("settings", [{}, {"Code_procedure": "Masroor"}])
def test_strengthening_the_storey_that_is_named_evens_the_ratios(settings):
    inputs = Inputs({"Code_class": "DC3", "Site_ag": 4} | settings)
    for wall in inputs.walls:
        wall.update(panels=2, screw="HBS8x80", screws=12)
    for key in ("spread_X", "overstrength_Y"):
        failed = checked(inputs)[key]
        kind, axis, storey = re.match(
            r"Use more (\S+) on the walls along (.) in storey (\d)", failed.remedy
        ).groups()
        _more(inputs, axis, [int(storey)], **{kind.replace("-", "_"): 2})
        assert checked(inputs)[key].utilisation < failed.utilisation


def test_stiffening_the_storeys_that_are_named_lessens_the_drift():
    inputs = Inputs({"Code_drift_limit": 0.5})
    failed = checked(inputs)["drift_Y"]
    storey = re.match(r"Use walls along Y that are about \d+ % stiffer in storey (\d)", failed.remedy)[1]
    _more(inputs, "Y", range(int(storey) + 1), hold_downs=2, brackets=2)
    assert checked(inputs)["drift_Y"].utilisation < 0.8 * failed.utilisation


@pytest.mark.parametrize(
    ("key", "settings", "words", "change"),
    [
        ("site", {"Code_class": "DC1", "Site_ag": 3}, "DC2", {"Code_class": "DC2"}),
        ("period", {"Analysis_T1_X": 2.5}, "modal", {"Analysis_method": "modal", "Analysis_T1_X": None}),
        ("elevation", {"Analysis_regularity": "irregular"}, "modal", {"Analysis_method": "modal"}),
    ],
)
def test_a_choice_that_is_advised_takes_the_check_away(key, settings, words, change):
    assert words in checked(Inputs(settings))[key].remedy
    assert key not in checked(Inputs(settings | change))


def test_a_count_that_has_no_room_is_not_advised():
    remedy = checked(Inputs({"Site_ag": 9}))["rocking"].remedy
    assert "no number of the present ones that fits will do" in remedy
    assert not _COUNT.match(remedy)


def test_a_check_that_passes_says_what_would_add_reserve():
    found = assess(Inputs({"Site_ag": 0.5}).building())
    assert (
        advice(found, found.checks[0]) == "Nothing to mend. For more reserve, use more or stronger brackets."
    )
