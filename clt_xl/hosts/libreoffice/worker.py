"""The process that serves LibreOffice. `office.link` starts it, and describes the messages."""

import json
import os
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from clt_xl.errors import Cancelled, CltError, choose
from clt_xl.functions import bare_labels, lookup
from clt_xl.hosts.libreoffice.book import CalcBook, decoded
from clt_xl.hosts.libreoffice.office.link import FORMAT
from clt_xl.version import __version__
from clt_xl.workbooks.macros import MACROS, Macro
from clt_xl.workbooks.templates import template_path


def _hello(office_format: int) -> str:
    if office_format != FORMAT:
        raise CltError(
            "clt_xl has changed since it was added to LibreOffice. Run 'clt-xl install --libreoffice'."
        )
    return __version__


def _explain(name: str, args: list[Any]) -> str:
    from clt_xl.functions.explain import explain

    return explain(name, decoded(args))


def _explain_result(model: str, formula: str, name: str, table: list[Any], column: int) -> str:
    from clt_xl.results.explain import explain_cell

    heads, cells = decoded(table)
    return explain_cell(model, formula, name, heads, cells, column)


def _report(copy: str, workbook: str) -> str:
    from clt_xl.hosts.reporting import report_on_copy

    return report_on_copy(Path(copy), Path(workbook))


def _upgrade(copy: str, workbook: str) -> str:
    from clt_xl.hosts.upgrade import upgrade_copy

    return upgrade_copy(Path(copy), Path(workbook))


def _search(words: str) -> list[tuple[str, str, str]]:
    from clt_xl.functions.tasks import search, use_of

    return [(f.name, f.summary, f"{f.summary} {use_of(f)}\n{f.signature}") for f in search(words)]


def _block(name: str, top: int, left: int, defined_names: list[str]) -> dict[str, object]:
    from clt_xl.workbooks import look
    from clt_xl.workbooks.function_block import MODEL_NAME, FunctionBlock

    block = FunctionBlock(lookup(name), top, left, ";", MODEL_NAME in defined_names)
    return {
        **{key: getattr(block, key) for key in ("entries", "patches", "height", "width", "label_width")},
        "input_colours": [int(look.INPUT[key][1:], 16) for key in ("font_color", "bg_color")],
        "refusal": block.in_the_way("{}"),
    }


def _help() -> str:
    """Write the page into the worker's folder, which is ours in the profile, and open it."""
    import webbrowser

    from clt_xl.files.atomic import write_atomically
    from clt_xl.hosts.libreoffice.menu import help_page

    page = Path("help.html").absolute()
    write_atomically(page, help_page().encode())
    return "" if webbrowser.open(page.as_uri()) else f"Open {page} in a browser."


def _macro(name: str) -> Macro:
    return MACROS[choose("The macro", name, MACROS)]


class Worker:
    """Answers requests until its input closes."""

    def __init__(self, source: IO[bytes], sink: IO[bytes]) -> None:
        self._source, self._sink = source, sink
        self._services: dict[str, Callable[..., object]] = {
            "hello": _hello,
            "call": lambda name, args: lookup(name).evaluate(decoded(args)),
            "explain": _explain,
            "explain_result": _explain_result,
            "search": _search,
            "block": _block,
            "bare_labels": bare_labels.warning,
            "help": _help,
            "report": _report,
            "upgrade": _upgrade,
            "template": lambda name: str(template_path(name)),
            "describe": lambda name: (_macro(name).label, _macro(name).asks_for_files),
            "run": self._run,
        }

    def listen(self) -> Any:
        """Serve requests, and return the first reply. When LibreOffice has gone, end the process."""
        for line in self._source:
            message = json.loads(line)
            if "refused" in message:
                raise CltError(message["refused"])
            if "do" not in message:
                return message["value"]
            self._send(self._reply(message["do"], message["args"]))
        raise SystemExit

    def _reply(self, name: str, args: list[Any]) -> str:
        try:
            return json.dumps({"value": self._services[name](*args)}, allow_nan=False)
        except CltError as error:
            return json.dumps({"refused": str(error)})
        except Exception as error:
            traceback.print_exc()
            return json.dumps(
                {"refused": f"clt_xl met a fault of its own ({type(error).__name__}: {error})."}
            )

    def _send(self, line: str) -> None:
        try:
            self._sink.write(line.encode() + b"\n")
            self._sink.flush()
        except OSError:
            raise SystemExit from None

    def _ask(self, name: str, *args: object) -> Any:
        self._send(json.dumps({"do": name, "args": args}, allow_nan=False))
        return self.listen()

    def _progress(self, share: float, words: str) -> None:
        if self._ask("progress", float(share), words):
            raise Cancelled("The run was stopped. The sheets are as they were.")

    def _run(self, name: str, files: list[str]) -> str:
        return _macro(name).run(CalcBook(self._ask), self._progress, [Path(file) for file in files])


def main() -> None:
    """Serve standard input. The pipes are moved aside first, so that a stray print cannot join a reply."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    Worker(source, sink).listen()


if __name__ == "__main__":
    main()
