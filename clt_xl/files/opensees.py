"""A model as a standalone OpenSeesPy script, so that an independent program can check a pushover."""

import textwrap
from importlib import resources
from typing import Any

from clt_xl.engine.model import Model
from clt_xl.files.opensees_data import left_out, model_data
from clt_xl.version import __version__

_WIDTH = 110
_STEPS_PER_HEIGHT = 10_000
_MANY = 30
"""With more storeys than this in all walls together, or with slabs, a sparse solver is the quicker."""

_HEAD = '''\
"""{title} of cross-laminated timber walls in OpenSees. Written by clt_xl {version}.

{about}

Units are kN, mm, t and s. Storeys run from the ground up and panels from the left. x_mm is measured from the
left edge of a panel. An anchor is a hold-down (HD) or an angle bracket (AB).
"""

{imports}

TOLERANCE_MM = 1e-3
SYSTEM = "{system}"
ALGORITHM = "Newton"
'''

_ABOUT = (
    "Install OpenSeesPy (pip install openseespy; see its licence), then run this file with Python. It needs "
    "nothing from clt_xl. It prints the result as JSON, with the keys of `clt-xl pushover --json`."
)
_IMPORTS = "import itertools\nimport json\nimport math\n{}\nimport openseespy.opensees as ops"


def python_literal(value: Any, indent: int = 0, lead: int = 0) -> str:
    """Python source for a value of built-in types, in ASCII, on one line where that fits."""
    line = ascii(value)
    if indent + lead + len(line) < _WIDTH or not isinstance(value, dict | list):
        return line
    inner = indent + 4
    if isinstance(value, list) and not any(isinstance(entry, dict | list | str) for entry in value):
        margin = " " * inner
        rows = textwrap.fill(line[1:-1], _WIDTH, initial_indent=margin, subsequent_indent=margin)
        return f"[\n{rows}\n{' ' * indent}]"
    if isinstance(value, dict):
        entries = [
            f"{key!a}: {python_literal(entry, inner, len(ascii(key)) + 2)}" for key, entry in value.items()
        ]
    else:
        entries = [python_literal(entry, inner) for entry in value]
    rows = "".join(f"{' ' * inner}{entry},\n" for entry in entries)
    return f"{line[0]}\n{rows}{' ' * indent}{line[-1]}"


def _part(name: str) -> str:
    return resources.files("clt_xl.files").joinpath(f"opensees_{name}.py.txt").read_text(encoding="utf-8")


def script(model: Model, analysis: str, constants: dict[str, Any], **head: str) -> str:
    """The head, the constants, the code that builds this kind of model, and that of the analysis.

    The model is one of the constants, so the user's names are never anything but quoted text.
    """
    slabs = bool(model.plan and model.plan.slabs)
    kinds = {"Frame": "body", "PlanFrame": "plan_body", "SlabFrame": "slab_body"}
    used = list(kinds)[: 1 + bool(model.plan) + slabs]
    head["about"] = "\n\n".join(textwrap.fill(text, _WIDTH) for text in (head["about"], *left_out(model)))
    if slabs:
        head["imports"] = f"import bisect\nimport collections\n{head['imports']}"
    system = "UmfPack" if slabs or sum(len(wall.storeys) for wall in model.walls) > _MANY else "ProfileSPD"
    lines = (f"{name} = {python_literal(value)}\n" for name, value in constants.items())
    top = _HEAD.format(version=__version__, system=system, **head) + "\n".join(lines)
    parts = (*(_part(kinds[kind]) for kind in used), f"FRAME = {used[-1]}\n", _part(analysis))
    return "\n\n".join((top, *parts))


def opensees_script(model: Model) -> str:
    """The source of a script that builds this model in OpenSees, pushes it and prints the result as JSON."""
    weights = model.fixed_weights()
    push = {
        **({"push": model.push} if model.plan else {"sense": model.sense}),
        "weights": weights and list(weights),
        "unloading": "elastic" if model.unloading else "backbone",
    }
    step = float(f"{sum(model.heights) / _STEPS_PER_HEIGHT / 2:.2g}")
    constants = {"STEP_MM": step, "MODEL": push | model_data(model)}
    return script(model, "pushover_body", constants, title="Pushover", about=_ABOUT, imports=_IMPORTS)
