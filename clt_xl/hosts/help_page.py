"""The page behind Help in either host: a short guide and the function reference, in one offline file."""

import re

from markdown_it import MarkdownIt

from clt_xl.functions.reference import reference_page
from clt_xl.version import __version__
from clt_xl.workbooks.macros import by_template
from clt_xl.workbooks.templates import TEMPLATES

_STYLE = """body { font: 15px/1.45 Calibri, Helvetica, sans-serif }
body { max-width: 56em; margin: 2em auto; padding: 0 1em }
h1, h2, h3 { color: #1f3864 } h2 { border-bottom: 1px solid #1f3864 } h3 { margin-top: 2em }
table { border-collapse: collapse } th { background: #dde3ee; text-align: left }
th, td { border: 1px solid #bfc5ce; padding: 0.2em 0.6em; vertical-align: top }
code { background: #f3f4f6; overflow-wrap: anywhere } td code { white-space: nowrap }
pre { background: #f3f4f6; padding: 0.5em; overflow-x: auto }"""

_ERRORS = """## When a cell shows an error

| It shows | Because | Do this |
|---|---|---|
| `#VALUE!` | An input is wrong or blank | Press Explain, or enter `=CLT_WHY(cell)` |
| A label, such as `q` | The result is a table, in one cell | Name one `item`, or use Insert function |
"""


def _guide(title: str, tools: dict[str, str]) -> str:
    macros = ((f"{group}: {m.label}", m.tip) for group, held in by_template().items() for m in held.values())
    buttons = [
        ("New workbook", f"Open a template: {', '.join(TEMPLATES.values())}."),
        *macros,
        *tools.items(),
    ]
    rows = "".join(f"| {label} | {tip} |\n" for label, tip in buttons)
    return f"# clt_xl {__version__}\n\n## {title}\n\n| Command | What it does |\n|---|---|\n{rows}\n"


def page(title: str, tools: dict[str, str], errors: str) -> str:
    """The page as HTML, with a host's own commands and tips, and its own rows of the table of errors."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable("emphasis")
    body = markdown.render(f"{_guide(title, tools)}{_ERRORS}{errors}\n" + reference_page().replace("**", ""))
    body = re.sub(r"<h3>(\w+)</h3>", lambda head: f'<h3 id="{head[1].lower()}">{head[1]}</h3>', body)
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head><meta charset="utf-8"><title>clt_xl help</title>\n'
        f"<style>{_STYLE}</style></head>\n<body>\n{body}</body>\n</html>\n"
    )
