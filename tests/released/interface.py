"""The public interface as data. `python -m tests.released.interface` adds what is new to its list."""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import typer.main

import clt_xl
from clt_xl.cli.main import app
from clt_xl.functions import FUNCTIONS

MANUAL = Path(__file__).parents[2] / "docs"
RELEASED = Path(__file__).with_name("interface.json")


def _arguments(function):
    return function.signature.partition("(")[2].rstrip(")").split(", ") if function.parameters else []


def _items(function):
    table = function.evaluate(function.example.args[: len(function.parameters) - 1])
    return [label for label, _, _ in table]


def shown_imports(pages):
    """The dotted name of all that these pages of a manual import, or mention in that form."""
    names = set()
    for text in (page.read_text(encoding="utf-8") for page in pages):
        for module, listed in re.findall(r"^\s*from (clt_xl[\w.]*) import (.+)", text, flags=re.MULTILINE):
            names |= {f"{module}.{name.strip()}" for name in listed.split(",")}
        names |= set(re.findall(r"`(clt_xl(?:\.\w+){2,})", text))
    return sorted(name for name in names if not name.endswith(".xml"))


def parameters(name):
    """Of a function or class, given by its dotted name. None if there is no such name."""
    try:
        found = pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return None
    is_error = inspect.isclass(found) and issubclass(found, Exception)
    return list(inspect.signature(found).parameters) if callable(found) and not is_error else []


def interface():
    """Lists whose order counts, and lists whose order does not."""
    commands = typer.main.get_command(app).commands
    python = {
        name: getattr(clt_xl, name) for name in clt_xl.__all__ if inspect.isfunction(getattr(clt_xl, name))
    }
    return {
        "in order": {name: _arguments(function) for name, function in sorted(FUNCTIONS.items())}
        | {f"clt_xl.{name}": list(inspect.signature(one).parameters) for name, one in python.items()}
        | {name: parameters(name) for name in shown_imports(MANUAL.glob("**/*.md"))},
        "in any order": {name: _items(one) for name, one in sorted(FUNCTIONS.items()) if one.has_items}
        | {
            f"clt-xl {name}": [flag for one in command.params for flag in one.opts if flag.startswith("-")]
            for name, command in commands.items()
        },
    }


def breaks(released, present):
    """What a workbook or program written against `released` would miss."""
    found = []
    for name, arguments in released["in order"].items():
        now = parameters(name) if name.startswith("clt_xl.") else present["in order"].get(name)
        added = [] if now is None else now[len(arguments) :]
        if now is None or now[: len(arguments)] != arguments:
            found.append(f"{name} had the arguments {arguments}, and has {now}")
        elif name.startswith("CLT_") and not all(one.startswith("[") for one in added):
            found.append(f"{name} needs more arguments: {added}")
    for name, labels in released["in any order"].items():
        if name not in present["in any order"] or set(labels) - set(present["in any order"][name]):
            found.append(f"{name} has lost some of {labels}")
    return found


if __name__ == "__main__":
    released, present = json.loads(RELEASED.read_text()), interface()
    if lost := breaks(released, present):
        raise SystemExit("\n".join(lost))
    parts = (
        f' "{kind}": {{\n'
        + ",\n".join(f'  "{name}": {json.dumps(one)}' for name, one in (released[kind] | lists).items())
        + "\n }"
        for kind, lists in present.items()
    )
    RELEASED.write_text("{\n" + ",\n".join(parts) + "\n}\n")
