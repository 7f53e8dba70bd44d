"""Spoil the design rules one small change at a time, and see whether the tests notice. CI does not run it.

    python -m tests.mutants SEED COUNT

The sample is drawn from every mutant of `SOURCES`. Each runs in a fork, so this needs Linux or macOS, and no
file is changed. Checks of arguments (`require_*`), messages of errors and annotations are left alone.
"""

import ast
import gc
import os
import random
import signal
import sys
import time
from collections import defaultdict
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType

import pytest

ROOT = Path(__file__).resolve().parents[1]
SOURCES = """building/checks/* building/analysis building/loads building/regularity building/geometry
building/cautions building/consistency building/model codes/capacity codes/design_code codes/en1998_2004
codes/follesa_2018 codes/pren1998_2020 codes/lateral_force codes/check codes/spectra walls/strength
walls/storeys assessment/building_pushover assessment/building_target assessment/target_check
assessment/building_torsion assessment/building_trace assessment/force_check inputs/building/settings"""
TESTS = """building/test_checks_by_hand building/test_unsafe_passes building/test_regularity_by_hand
building/test_torsion_by_hand building/test_second_order_by_hand building/test_cautions
building/test_consistency building/test_steps_by_hand building/test_pushover_by_hand building/test_hunt
codes/test_check codes/test_editions codes/test_spectra
codes/test_printed_examples walls/test_strength walls/test_capacity assessment/test_building_target
assessment/test_spatial_target"""
PYTEST = ["-xq", "--assert=plain", "--tb=no", "--noconftest", "-p", "no:cacheprovider"]
PYTEST += [str(ROOT / f"tests/{name}.py") for name in TESTS.split()]

OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.Pow: ast.Mult}
OPERATORS |= {ast.And: ast.Or, ast.Or: ast.And}
COMPARISONS = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt, ast.Eq: ast.NotEq}
COMPARISONS |= {ast.NotEq: ast.Eq}
NAMES = {"min": "max", "max": "min", "argmax": "argmin", "any": "all", "all": "any"}


def _changed(node, **fields):
    return ast.copy_location(type(node)(**dict(ast.iter_fields(node)) | fields), node)


def _spoilt(node):
    """Each replacement of one node."""
    if isinstance(node, ast.BinOp | ast.BoolOp) and type(node.op) in OPERATORS:
        yield _changed(node, op=OPERATORS[type(node.op)]())
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        yield node.right if isinstance(node.op, ast.Mult) else node.left
    if isinstance(node, ast.Compare) and type(node.ops[0]) in COMPARISONS:
        yield _changed(node, ops=[COMPARISONS[type(node.ops[0])](), *node.ops[1:]])
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        yield node.operand
    if isinstance(node, ast.Constant) and type(value := node.value) in (bool, int, float):
        yield _changed(node, value={bool: not value, int: value + 1, float: 1.1 * value or 1.0}[type(value)])
    for field in ("id", "attr"):
        if getattr(node, field, None) in NAMES:
            yield _changed(node, **{field: NAMES[getattr(node, field)]})


def _mutants(node, function=None):
    """Each node with a replacement, and the outermost function whose body holds it."""
    called = isinstance(node, ast.Call) and ast.unparse(node.func)
    if isinstance(node, ast.Raise) or (called and called.startswith(("require_", "dataclass"))):
        return
    yield from ((node, new, function) for new in _spoilt(node))
    for child in ast.iter_child_nodes(node):
        if getattr(child, "arg", None) != "strict" and child is not getattr(node, "annotation", None):
            inside = isinstance(node, ast.FunctionDef) and child in node.body
            yield from _mutants(child, function or (node if inside else None))


def _compiled(path, tree, old, new):
    class Replace(ast.NodeTransformer):
        def visit(self, node):
            return new if node is old else self.generic_visit(node)

    return compile(Replace().visit(tree), path, "exec")


def _codes(code):
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _codes(inner)


def _passes(item):
    """Run a collected test, without the cost of pytest's reports."""
    try:
        item.obj(**(item.callspec.params if hasattr(item, "callspec") else {}))
    except (Exception, pytest.fail.Exception):
        return False
    return True


class Trial:
    """A plugin that takes the place of pytest's loop, once the tests are collected."""

    def __init__(self, sample=()):
        self.sample, self.reaching = sample, defaultdict(list)

    def pytest_runtestloop(self, session):
        if not self.sample:
            os._exit(not all(map(_passes, session.items)))
        self._warm_up(session.items)
        for *mutant, function in self.sample[:1]:  # Left as it is, the code must pass by both routes.
            assert all(self._survives(*mutant[:3], mutant[2], route) for route in (function, None))
        survivors = [mutant for mutant in self.sample if self._survives(*mutant)]
        for path, _, old, new, _ in survivors:
            print(f"{Path(path).relative_to(ROOT)}:{old.lineno}: {ast.unparse(old)} -> {ast.unparse(new)}")
        print(f"Killed {len(self.sample) - len(survivors)} of {len(self.sample)}.")
        return True

    def _warm_up(self, items):
        """Run every test once, to note which functions it reaches and what it costs."""
        caches = [each for each in gc.get_objects() if type(each).__name__ == "_lru_cache_wrapper"]
        caches = [cache for cache in caches if cache.__module__.startswith("clt_xl.building")]
        for item in items:
            reached, start = set(), time.process_time()
            sys.settrace(lambda frame, *_, note=reached.add: note(frame.f_code))
            passed = _passes(item)
            sys.settrace(None)
            assert passed, f"{item.nodeid} fails as it is."
            cost = time.process_time() - start
            for place in {(code.co_filename, code.co_firstlineno) for code in reached}:
                self.reaching[place].append((cost, item))
            for cache in caches:
                cache.cache_clear()
        self.functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        gc.freeze()

    def _survives(self, path, tree, old, new, function):
        if child := os.fork():
            return os.waitpid(child, 0)[1] == 0
        try:
            signal.setitimer(signal.ITIMER_PROF, 60)  # A mutant that never ends is killed.
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            module = _compiled(path, tree, old, new)
            line = function and min(node.lineno for node in (function, *function.decorator_list))
            if self.reaching[path, line]:
                self._in_function(path, module, function.name, line)
            self._at_import(path, module)
        finally:
            os._exit(1)

    def _in_function(self, path, module, name, line):
        """The function is given its spoilt code, and the tests that reach it run, the cheapest first."""
        code = next(c for c in _codes(module) if (c.co_name, c.co_firstlineno) == (name, line))
        for each in self.functions:
            if (each.__code__.co_filename, each.__code__.co_firstlineno) == (path, line):
                each.__code__ = code
        tests = sorted(self.reaching[path, line], key=lambda pair: pair[0])
        os._exit(not all(_passes(item) for _, item in tests))

    def _at_import(self, path, module):
        """A constant, or a function that runs only on import, takes effect if all is imported afresh."""
        get_code = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda self, name: module if self.path == path else get_code(self, name)
        for name in list(sys.modules):
            if name.startswith(("clt_xl", "tests")) and not name.startswith(
                ("clt_xl.engine", "clt_xl.errors")
            ):
                del sys.modules[name]
        pytest.main(PYTEST, plugins=[Trial()])


if __name__ == "__main__":
    sys.dont_write_bytecode = False  # Or every fresh import would compile the package again.
    paths = sorted(path for name in SOURCES.split() for path in ROOT.glob(f"clt_xl/{name}.py"))
    trees = {str(path): ast.parse(path.read_text(encoding="utf-8")) for path in paths}
    every = [(path, tree, *mutant) for path, tree in trees.items() for mutant in _mutants(tree)]
    print(f"{len(every)} mutants in all.", flush=True)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    drawn = random.Random(sys.argv[1]).sample(every, int(sys.argv[2]))
    sys.exit(pytest.main([*PYTEST, "-s"], plugins=[Trial(drawn)]))
