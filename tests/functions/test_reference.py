"""Every function's example, help and formula, and the page that is written from them."""

import random
import re
import subprocess
import sys
from contextlib import suppress
from itertools import zip_longest

import pytest

import clt_xl
from clt_xl.functions import FUNCTIONS
from clt_xl.functions.explain import explain
from clt_xl.functions.reference import example_formula, reference_page
from clt_xl.functions.working import working
from clt_xl.hosts.headless import evaluate_formula
from tests.calculator import pocket_calculator
from tests.needs import ROOT

each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


class Starting(str):
    __hash__ = None

    def __eq__(self, other):
        return other.startswith(self.removesuffix("..."))


def as_printed(text):
    """What meets a printed value to half of its last digit, or a text up to its dots."""
    if text.endswith("..."):
        return Starting(text)
    number = re.fullmatch(r"-?\d+(?:\.(\d+))?", text)
    return pytest.approx(float(text), abs=0.5000001 * 10 ** -len(number[1] or "")) if number else text


@each_function
def test_example(function):
    assert clt_xl.call(function.name, *function.example.args) == as_printed(function.example.result)


@each_function
def test_example_as_the_reference_prints_it(function):
    assert evaluate_formula(example_formula(function)) == [[as_printed(function.example.result)]]


EQUATION = re.compile(r"(\w+) = .+")
VARIATIONS = 40


def item(name, args, label):
    """Another item of a call whose last argument names one."""
    return clt_xl.call(name, *args[:-1], label)


def with_rows(name, *rows):
    """The example, with more rows in the range of labels and values that comes first."""
    labelled, *others = FUNCTIONS[name].example.args
    return ([*labelled, *rows], *others)


def panels_uncouple(args):
    return max(item("CLT_WALL_CAPACITY", args, f"{key}_utilisation") for key in ("coupling", "hierarchy")) > 1


# The only equations that may stay in words, each with the calls in which it may.
IN_WORDS = {
    # The formula gives every floor's force, and the call asks for one.
    ("CLT_STOREY_FORCES", "F"): lambda args: any(args[3:]),
    # Without the optional V1 or S_a there is no such result.
    ("CLT_SHEAR_DEMAND", "V"): lambda args: args[8] is None,
    ("CLT_FLOOR_ACCELERATION", "a_max"): lambda args: args[5] is None,
    # The formulas are the lognormal ones, as the function's help says.
    **{("CLT_SERIES_STATS", key): lambda args: args[3] == "normal" for key in ("scatter", "F_05", "F_95")},
    # A wall that gravity holds down has no rocking stiffness.
    ("CLT_STRIP", "K_r"): lambda args: item("CLT_STRIP", args, "rocks") == "no",
    # These closed forms are for coupled panels whose joints yield first. Other walls are solved in steps.
    ("CLT_WALL_CAPACITY", "M_rw"): panels_uncouple,
    ("CLT_WALL_CAPACITY", "bracket_utilisation"): panels_uncouple,
}

# Calls that reach the equations and branches which the example does not.
FURTHER_CALLS = {
    "CLT_STOREY_FORCES": [(211.6, [42.6, 14.9], [2.75, 5.5])],
    "CLT_SHEAR_DEMAND": [(6, 0.36, 0.5, 3, 2.56, 2.1, 3.838, "storey", 120)],
    "CLT_FLOOR_ACCELERATION": [(6, 0.36, 0.5, 3, 2.1, 4.5)],
    "CLT_SERIES_STATS": [(48.04, 2.39, 6, "normal")],
    "CLT_STRIP": [
        (6, 2.8, 100, 6748, 0.2, 1, w, 40, 4.6, 10, 2.6, 2, 0, 0, 0, None, None, "E_strip") for w in (5, 60)
    ],
    "CLT_FASTENER": [with_rows("CLT_FASTENER", ["n", 3], ["rows", 2], ["a_1", 100])],
    "CLT_WALL_CAPACITY": [with_rows("CLT_WALL_CAPACITY", ["e_h", 0.15])],
}


def varied(value, rng):
    """With about half of its numbers scaled by up to 3 either way. Whole numbers stay whole; 0 may grow."""
    if isinstance(value, list | tuple):
        return [varied(one, rng) for one in value]
    if isinstance(value, int | float) and rng.random() < 0.5:
        scaled = (value or 0.3) * 3 ** rng.uniform(-1, 1)
        return round(scaled) if isinstance(value, int) else scaled
    return value


def calls(function):
    """The example and the further calls, each with the first variations that the function accepts."""
    rng = random.Random(function.name)
    for args in (function.example.args, *FURTHER_CALLS.get(function.name, ())):
        # Defaults are varied too, or a factor that is usually 1 could be missing from a formula.
        filled = [
            p.default if given is None else given for p, given in zip_longest(function.parameters, args)
        ]
        accepted = []
        for _ in range(3000):
            with suppress(clt_xl.CltError):
                function.evaluate(other := varied(filled, rng))
                accepted.append(other)
            if len(accepted) == VARIATIONS:
                break
        assert len(accepted) == VARIATIONS
        yield from (args, *accepted)


@pytest.mark.parametrize(
    "name", [name for name, f in FUNCTIONS.items() if any(map(EQUATION.match, f.formula))]
)
def test_every_printed_equation_comes_to_the_value_of_its_function(name):
    """`working` leaves an equation in words if it cannot be evaluated, or disagrees with the function."""
    function, worked = FUNCTIONS[name], set()
    for args in calls(function):
        for step in working(function, args):
            if step.numbers:
                worked.add(step.formula)
                # The numbers put in have five digits.
                assert pocket_calculator(step.numbers) == pytest.approx(step.value, rel=2e-3, abs=1e-6)
            elif equation := EQUATION.match(step.formula):
                excused = IN_WORDS.get((name, equation[1]))
                assert excused and excused(args), f"{step.formula} is left in words for {args}"
    assert worked == set(filter(EQUATION.match, function.formula))


def test_a_strip_under_a_wall_that_does_not_rock_prints_no_negative_stiffness():
    steps = working(FUNCTIONS["CLT_STRIP"], FURTHER_CALLS["CLT_STRIP"][1])
    values = {step.formula.split()[0]: step.value for step in steps}
    assert (values["K_r"], values["E_strip"]) == (None, 6748)


@each_function
def test_the_explanation_holds_the_summary(function):
    assert function.summary in explain(function.name, function.example.args)


@each_function
def test_an_error_or_a_required_blank_never_gives_a_value(function):
    from clt_xl.inputs.cells import CellError

    args = list(function.example.args)
    for place, parameter in enumerate(function.parameters[: len(args)]):
        if parameter.arg.reference:
            continue
        for wrong in [CellError("#DIV/0!"), *([] if parameter.optional else [None])]:
            with pytest.raises(clt_xl.CltError, match=function.name):
                clt_xl.call(function.name, *args[:place], wrong, *args[place + 1 :])


@each_function
def test_no_number_breaks_a_function(function):
    """An extreme number gives a result or a CltError, never another exception."""
    args = list(function.example.args)
    for place, value in enumerate(args):
        if isinstance(value, int | float):
            for extreme in (0, -1, 1e-300, 1e300, 1e9, float("nan")):
                try:
                    result = function.evaluate([*args[:place], extreme, *args[place + 1 :]])
                except clt_xl.CltError:
                    continue
                assert all(isinstance(cell, float | str) for row in result for cell in row)


def test_the_page_is_current():
    page = (ROOT / "docs" / "using" / "functions.md").read_text(encoding="utf-8")
    assert page == reference_page(), "Run: python -m clt_xl.cli.rebuild"


def test_a_closed_form_loads_no_heavy_library():
    script = (
        "import sys, clt_xl; clt_xl.call('CLT_FK', [48.1, 50.2, 46.3]);"
        "print(*(name for name in ('numba', 'matplotlib', 'scipy') if name in sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split() == []
    )
