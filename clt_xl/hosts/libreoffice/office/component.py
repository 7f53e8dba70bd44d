"""The UNO component that the Basic functions call."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import Any

import uno  # type: ignore[import-not-found]
import unohelper  # type: ignore[import-not-found]
from com.sun.star.task import XJob  # type: ignore[import-not-found]

from .commands import Commands
from .first_edit import FirstEdit
from .functions import Functions
from .link import Link


@functools.lru_cache(maxsize=None)  # noqa: UP033 (functools.cache needs Python 3.9)
def _parts() -> tuple[Functions, Commands]:
    context = uno.getComponentContext()
    FirstEdit(context)  # LibreOffice keeps its listeners.
    link = Link(Path(__file__).parents[2])
    functions = Functions(context, link)
    return functions, Commands(context, link, functions)


class Host(unohelper.Base, XJob):  # type: ignore[misc]
    """Takes one named value: "call" or "menu", with its arguments. Every instance shares one worker."""

    def __init__(self, _context: Any) -> None:
        self._functions, self._commands = _parts()

    def execute(self, requests: tuple[Any, ...]) -> Any:
        """The rows of a function's result, or the sentence of a command."""
        serve = self._functions.call if requests[0].Name == "call" else self._commands.perform
        return serve(*requests[0].Value)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Host, "org.cltxl.Host", ())
