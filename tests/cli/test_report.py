"""clt-xl report, read back from the PDF."""

import re

import pypdf
import pytest

from clt_xl.hosts.headless import FileBook
from clt_xl.version import __version__
from clt_xl.workbooks.templates import template_path
from tests.buildings import checks, value
from tests.cli.commands import clt_xl
from tests.report.houses import house
from tests.report.printed import pages

_LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">'
_LOGO += '<text y="20" font-family="Libertinus Serif">LOGO</text></svg>'
_NAMES = ("=1+1", '#import "x"', "<b>", "$F_1$ \\ ]@r")


@pytest.fixture
def quick(tmp_path):
    path = tmp_path / "quick.xlsx"
    path.write_bytes(template_path("quick").read_bytes())
    return path


def test_a_building_whose_names_look_like_markup(tmp_path):
    settings = dict(Project_name=" ".join(_NAMES), Results_fingerprint="id-of-other-inputs", Code_q=3)
    settings |= dict(Analysis_directions="X", Analysis_torsion=1.2)
    book = house(settings, panels=1, names=_NAMES).book
    book.save(tmp_path / "house.xlsx")
    before = (tmp_path / "house.xlsx").read_bytes()
    (tmp_path / "report-logo.svg").write_text(_LOGO)

    outcome = clt_xl("report", tmp_path / "house.xlsx", "--office", "A & B <i>")
    assert outcome.status == 0, outcome.err
    assert (tmp_path / "house.xlsx").read_bytes() == before
    title, verdict, *rest = every = pages(tmp_path / "house.report.pdf")
    assert all(words in title for words in (" ".join(_NAMES), "A & B <i>", "LOGO", "Contents", "PASS"))
    assert all(name in verdict for name in checks(book) if not name.endswith("under wind"))
    assert "Wind (none is entered)" in verdict
    assert verdict.count("above the tabulated") == 1
    assert rest[0].count("Edition and assumptions") == 1
    for number, page in enumerate(every, start=1):
        assert f"Page {number} of {len(every)}" in page
        assert f"clt_xl {__version__} · inputs {value(book, 'Inputs_fingerprint')}" in page
    (plan,) = (page for page in rest if "Plan of storey 1" in page)
    walls = next(page for page in rest if "Actions and strengths" in page)
    assert all(name in plan for name in _NAMES)
    assert all(name in walls for name in _NAMES[:2])
    assert all(any(words in page for page in rest) for words in ("Response spectra", "Capacity in X"))


def test_the_page_shows_formula_numbers_and_result_and_the_same_input_gives_the_same_file(quick):
    first, second = (clt_xl("report", quick) for _ in range(2))
    assert first.status == second.status == 0
    written = quick.with_name("quick.report.pdf")
    assert written.read_bytes() == quick.with_name("quick.report-2.pdf").read_bytes()
    text = re.sub(r"\s", "", "".join(pages(written)))
    assert "=0.8\N{MULTIPLICATION SIGN}1.1\N{MULTIPLICATION SIGN}42.6137.488kN" in text
    titles = [entry.title for entry in pypdf.PdfReader(written).outline if not isinstance(entry, list)]
    assert [title.split(maxsplit=1)[1] for title in titles[:3]] == [
        "Verdict",
        "Warnings",
        "Edition and assumptions",
    ]
    assert len(titles) == 8


def test_a_failing_check_gives_status_1_and_a_report_that_says_so(quick):
    outcome = clt_xl("report", quick, "-o", quick.with_name("out.pdf"), "--set", "Wall_M_Ed=400", "--json")
    assert outcome.status == 1
    assert outcome.json["passed"] is False
    assert "FAIL" in pages(outcome.json["output"])[0]


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (("--set", "Wall_b=-1"), "Quick!"),
        (("--logo", "missing.png"), "Cannot read the logo"),
        (("--logo", "broken.png"), "not a sound PNG"),
        (("--logo", "quick.xlsx"), "must be a PNG, JPEG or SVG"),
        (("-o", "quick.xlsx"), "must end in .pdf"),
    ],
)
def test_bad_input_gives_status_2_and_leaves_an_earlier_report(quick, monkeypatch, args, reason):
    monkeypatch.chdir(quick.parent)
    quick.with_name("broken.png").write_text("no picture")
    quick.with_name("out.pdf").write_text("signed")
    outcome = clt_xl("report", quick, "-o", "out.pdf", *args)
    assert outcome.status == 2
    assert reason in outcome.err
    assert quick.with_name("out.pdf").read_text() == "signed"
    assert FileBook.open(quick).has("Quick_format")
