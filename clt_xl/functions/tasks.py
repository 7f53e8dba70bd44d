"""The functions by the task that they serve, those that sound alike, and the search by word."""

import difflib
import functools
import re

from clt_xl.functions.registry import Function, all_functions

_TASKS = {
    "Find the site's spectrum and wind": ("Seismic action", "Wind"),
    "Choose a ductility class and q": ("Behaviour factor", "Structural types", "CLT_RULES"),
    "Find the base shear and the forces on a wall": ("Lateral force method", "Demand estimates"),
    "Check a wall's strength": ("Walls",),
    "Analyse a wall of several panels": ("Multi-panel walls",),
    "Protect the brittle parts (capacity design)": ("Capacity design", "CLT_HIERARCHY"),
    "Find the strength of a connector": ("Connections",),
    "Design a nailed, screwed or bolted joint": ("Fasteners", "CLT_KAX_SCREW"),
    "Evaluate a laboratory test": ("Laboratory tests",),
    "Find springs and moduli for an FE model": (
        *("Panels", "Equivalent strips", "CLT_BRACKET_HINGE", "CLT_LIMIT_SLIPS", "CLT_MEASURED_LAW"),
        *("CLT_SAWS", "CLT_SAWS_FIT", "CLT_TRILINEAR", "CLT_TRILINEAR_ANALYTICAL"),
    ),
    "Assess a capacity curve": ("Displacement-based design", "CLT_Q_COMPONENTS"),
    "Work with records, IDA and fragility": ("Ground motions", "Fragility"),
    "Read a result of the building workbook": ("Building",),
    "Build a sheet, or find out why a cell fails": ("Workbook",),
}
"""The categories of each task, and the functions that it takes from other categories."""

ALIKE = {
    "Forces on a wall, and its checks": {
        "CLT_WALL_SHEAR": "you have a storey's shear, and want one wall's share of it, by length",
        "CLT_WALL_ACTIONS": "you have one wall's force on each floor, and want its shear, moment and uplift",
        "CLT_WALL_DEMAND": "you have a building workbook, and want a wall's V_Ed and M_Ed, with torsion",
        "CLT_SHEAR_DEMAND": "you want to estimate how far higher modes raise the shear in a tall building",
        "CLT_WALL_CAPACITY": "you have V_Ed and M_Ed, and want the capacity design of a coupled-panel wall",
        "CLT_WALL_CHECK": "you want CLT_WALL_CAPACITY with one cell for each input, for a table of walls",
        "CLT_WALL": "you want a multi-panel wall's elastic deflection and connector forces under a load",
    },
    "Rocking strength": {
        "CLT_MRD_PANEL": "the wall is one panel",
        "CLT_MRD_ROCK": "the wall has several panels, and its hold-downs meet CLT_HOLDDOWN_MIN",
        "CLT_MRD_LEAST": "the wall has several panels, and you do not know how it rocks",
        "CLT_WALL_MODELS": "you want to compare the published models on one wall",
    },
    "Spectra": {
        "CLT_SD": "you want a design acceleration, reduced by q; also with _NTC, _GEN2 and _TABLE",
        "CLT_SE": "you want an elastic acceleration; also with _NTC, _GEN2 and _TABLE",
        "CLT_SDE": "you want an elastic displacement",
        "CLT_SITE_SPECTRUM": "you want the spectrum that a building workbook uses",
        "CLT_PSA": "you want the spectrum of an accelerogram",
    },
    "Behaviour factor": {
        "CLT_Q": "you want the code's q for a CLT building",
        "CLT_TYPE": "you want the code's q for another timber structure",
        "CLT_Q_COMPONENTS": "you have a pushover curve, and want the q that it shows",
        "CLT_Q0_IDA": "you have the intensities of an IDA, and want q0",
    },
    "Overstrength": {
        "CLT_OMEGA": "you want a storey's strength over its demand, by the draft Eurocode",
        "CLT_OVERCAPACITY": "you want a storey's rocking strength over its demand, by Masroor",
        "CLT_PROTECTED": "you want the strength that a brittle part needs, by the draft Eurocode",
        "CLT_NONDISSIPATIVE": "you want the strength that a brittle part needs, by Masroor",
        "CLT_OVERSTRENGTH": "you have a connector's tests, and want their 95 % strength over F_Rk",
        "CLT_OVERSTRENGTH_PARTS": "you have the tests' fractiles, and want gamma_Rd with its parts",
        "CLT_GAMMA_R": "you want a factor to give to CLT_WALL_CAPACITY",
    },
    "A series of tests": {
        "CLT_FK": "you have each specimen's strength, and want only the characteristic value",
        "CLT_SERIES": "you have each specimen's strength, and want all the statistics",
        "CLT_SERIES_STATS": "you have only a mean and a standard deviation",
        "CLT_SPECIMENS": "you have a table of several results for each specimen",
    },
    "Yield point": {
        "CLT_TEST": "you have a test's raw readings",
        "CLT_YIELD": "you have an envelope, and want one method",
        "CLT_YIELDS": "you have an envelope, and want every method side by side",
    },
}
"""For each family, when to use each of its functions."""

_SAME = {
    "earthquake": "seismic",
    "accelerogram": "record",
    "spectra": "spectrum",
    "story": "storey",
    "stories": "storey",
    "behavior": "behaviour",
    "resistance": "strength",
}
_IDLE_WORDS = {"clt", "a", "an", "the", "of", "for", "to", "in", "on", "and", "how", "what", "is", "my", "i"}


def task_of(function: Function) -> str:
    """A category that no task lists is a task of its own."""
    keys = function.name, function.category
    return next((task for key in keys for task, held in _TASKS.items() if key in held), function.category)


def by_task() -> dict[str, list[Function]]:
    """Every function once, with the tasks in the order of the work."""
    found: dict[str, list[Function]] = {task: [] for task in _TASKS}
    for _, function in sorted(all_functions().items()):
        found.setdefault(task_of(function), []).append(function)
    return found


def use_of(function: Function) -> str:
    """A sentence that tells it from those that sound alike; empty if none does."""
    when = next((family[function.name] for family in ALIKE.values() if function.name in family), "")
    return when and f"Use it when {when}."


def _words(text: str) -> list[str]:
    text = re.sub(r"hold[- ]?down", "holddown", text.casefold())
    singular = (re.sub(r"(?<=\w\w[^su])s$", "", _SAME.get(w, w)) for w in re.findall(r"[^\W_]+", text))
    return [_SAME.get(word, word) for word in singular]


@functools.cache
def _weights(name: str) -> dict[str, int]:
    """The words of a function's help. One counts for more, the more prominent its place."""
    function = all_functions()[name]
    arguments = " ".join(f"{p.name} {p.arg.help}" for p in function.parameters)
    places = (
        (1, f"{function.notes} {function.source} {arguments}"),
        (3, f"{task_of(function)} {function.category} {use_of(function)}"),
        (6, function.summary),
        (10, name),
    )
    return {word: weight for weight, text in places for word in _words(text)}


def _score(name: str, word: str) -> float:
    """The start of a word counts half, so that the list fills while one types."""
    fitting = ((known, weight) for known, weight in _weights(name).items() if known.startswith(word))
    return max((weight if known == word else weight / 2 for known, weight in fitting), default=0)


def _respelled(word: str) -> str:
    known = {one for name in all_functions() for one in _weights(name)}
    if any(one.startswith(word) for one in known):
        return word
    return next(iter(difflib.get_close_matches(word, sorted(known), n=1, cutoff=0.8)), word)


def search(text: str) -> list[Function]:
    """The functions whose help has the most of these words, the best first. With no word, all by task."""
    functions = [function for listed in by_task().values() for function in listed]
    words = [_respelled(word) for word in _words(text) if word not in _IDLE_WORDS]
    if not words:
        return functions
    named = "CLT_" + text.strip(" =(").upper().removeprefix("CLT_")
    scores = {f.name: [score for word in words if (score := _score(f.name, word))] for f in functions}
    most = max(1, *map(len, scores.values()))
    found = [function for function in functions if len(scores[function.name]) == most]
    return sorted(found, key=lambda function: (function.name != named, -sum(scores[function.name])))
