"""The manual's links lead somewhere, and its first design runs as it is written."""

import re
import shlex

import pytest

from tests import regenerate
from tests.benchmarks.tables import print_table
from tests.cli.commands import clt_xl
from tests.needs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("**/*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


def links(page):
    """The file and the heading of each link within the project."""
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text(page), flags=re.DOTALL)
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose)
    return [((page.parent / name).resolve() if name else page, heading) for name, heading in found]


def headings(page):
    titles = re.findall(r"^#+ (.+)", text(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    broken = [(to, at) for to, at in links(page) if not to.exists() or (at and at not in headings(to))]
    assert broken == []


def test_the_readme_lists_every_page():
    assert set(PAGES[1:]) <= {to for to, _ in links(PAGES[0])}


def test_a_benchmarks_tables_replace_those_under_its_marks_in_order(capsys):
    print_table(("Case", "Time"), [("a", 1)])
    print_table(("Case", "Memory"), [("b", 2)])
    output = capsys.readouterr().out
    page = "<!-- one -->\n\n| old |\n\nMethod.\n\n"
    page += "<!-- other -->\n\n| kept |\n\n<!-- one -->\n\n| old |\n| old |\n"
    first, second = output.split("\n\n")[:2]
    assert regenerate.with_tables(page, "one", output) == page.replace("| old |\n| old |", second).replace(
        "| old |", first
    )
    with pytest.raises(SystemExit, match="prints 2 tables"):
        regenerate.with_tables(page, "other", output)


def test_every_benchmark_has_its_place_on_the_page():
    marks = set(re.findall(r"<!-- (\S+) -->", text(regenerate.PERFORMANCE)))
    assert marks == {name for name in regenerate.modules() if name.startswith("benchmarks.")}


def test_the_first_design_fails_on_its_new_site_and_passes_once_sized(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(
        r"^clt-xl (.+)", text(ROOT / "docs" / "using" / "first-design.md"), flags=re.MULTILINE
    )
    assert [clt_xl(*shlex.split(command)).status for command in commands] == [0, 1, 0, 0, 0]
    assert (tmp_path / "design.pdf").read_bytes().startswith(b"%PDF")


def test_the_python_page_runs_as_it_is_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert clt_xl("new", "building", "house.xlsx").status == 0
    (program,) = re.findall(
        r"```python\n(.*?)```", text(ROOT / "docs" / "using" / "python.md"), flags=re.DOTALL
    )
    exec(program, found := {})
    assert found["assessment"].passed
    assert "U = M_Ed / M_Rd = " in capsys.readouterr().out
    thin = (found["replace"](wall, thickness=0.09) for wall in found["building"].walls)
    with pytest.raises(found["clt_xl"].CltError, match="It is in mm"):
        found["clt_xl"].assess(found["replace"](found["building"], walls=tuple(thin)))
