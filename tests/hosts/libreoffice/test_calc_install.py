"""Installing into a profile, removing, and the doctor."""

import ast
import io
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from clt_xl.errors import CltError
from clt_xl.hosts.libreoffice import office as office_package
from clt_xl.hosts.libreoffice import profile as profiles
from clt_xl.hosts.libreoffice.install import diagnose, install, uninstall
from clt_xl.hosts.libreoffice.office.failures import Unavailable
from clt_xl.hosts.libreoffice.office.link import Link
from clt_xl.hosts.libreoffice.profile import Profile, default_root, module_file
from clt_xl.hosts.libreoffice.worker import Worker
from tests.hosts.libreoffice.office import VALUE_ERROR, Office, has_ended, workbook, write_settings

LIBRARY = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library:library PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "library.dtd">
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
 <library:element library:name="clt_xl_mine"/>
</library:library>"""
CONFIGURATION = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar"><node oor:name="other"/></item>
<item oor:path="/org.openoffice.UserProfile/Data"><prop oor:name="o"><value>Études&#xD;</value></prop></item>
</oor:items>
"""


def make_profile(root):
    profile = Profile(root)
    profile.library.parent.mkdir(parents=True)
    profile.library.write_bytes(LIBRARY.encode())
    profile.module("clt_xl_mine").write_bytes(module_file("clt_xl_mine", "Sub Mine\nEnd Sub"))
    profile.configuration.write_bytes(CONFIGURATION.encode())
    return profile


@pytest.fixture
def profile(tmp_path):
    return make_profile(tmp_path / "Bureau d'études")


def files(profile):
    return {path: path.read_bytes() for path in profile.root.rglob("*") if path.is_file()}


def broken_links(profile):
    findings = diagnose(profile=profile.root)
    assert all(finding.ok or finding.remedy for finding in findings)
    ours = [finding for finding in findings if finding.link.startswith("LibreOffice ")]
    return [finding.link.split()[1] for finding in ours if not finding.ok]


def test_help_opens_a_page_of_the_menu_and_the_functions_or_says_where_it_is(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("webbrowser.open", lambda address: False)
    replies = io.BytesIO()
    with pytest.raises(SystemExit):
        Worker(io.BytesIO(b'{"do": "help", "args": []}\n'), replies).listen()
    assert "help.html in a browser" in replies.getvalue().decode()
    page = (tmp_path / "help.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Insert function", "Building: Run pushover", "CLT_FRD"))


def test_installing_twice_is_installing_once_and_uninstalling_restores_every_byte(profile):
    before = files(profile)
    install(profile=profile.root, compile_engine=False)
    once = files(profile)
    install(profile=profile.root, compile_engine=False)
    assert files(profile) == once != before
    assert uninstall(profile=profile.root) == "clt_xl is removed from LibreOffice."
    assert files(profile) == before
    assert "not installed" in uninstall(profile=profile.root)


def test_an_empty_standard_library(profile):
    profile.library.write_text(LIBRARY.partition(">\n <library:element")[0] + "/>")
    install(profile=profile.root, compile_engine=False)
    assert len(ElementTree.parse(profile.library).getroot()) == 2


@pytest.mark.parametrize(
    ("platform", "folder"),
    [
        ("linux", ".config/libreoffice/4"),
        ("darwin", "Library/Application Support/LibreOffice/4"),
        ("win32", "AppData/Roaming/LibreOffice/4"),
    ],
)
def test_each_system_has_its_own_place_for_the_profile(tmp_path, monkeypatch, platform, folder):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    monkeypatch.delenv("APPDATA", raising=False)
    assert default_root(platform) == tmp_path / folder


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (".lock", b"", "Close LibreOffice"),
        ("user/basic/Standard/clt_xl.xba", module_file("clt_xl", "Sub Mine\nEnd Sub"), "Rename it"),
        ("user/basic/Standard/script.xlb", LIBRARY[:-9].encode(), "script.xlb is damaged"),
        ("user/registrymodifications.xcu", b"<other/>", "not as LibreOffice writes it"),
    ],
    ids=["running", "same name", "cut short", "foreign"],
)
def test_a_refused_install_changes_nothing(profile, name, content, message):
    (profile.root / name).write_bytes(content)
    before = files(profile)
    with pytest.raises(CltError, match=message):
        install(profile=profile.root, compile_engine=False)
    assert files(profile) == before


def test_without_libreoffice(tmp_path, monkeypatch):
    monkeypatch.setattr(profiles, "find_program", lambda: None)
    with pytest.raises(CltError, match="LibreOffice was not found"):
        install(profile=tmp_path)


def test_the_doctor_finds_each_broken_link(profile):
    assert broken_links(profile) == ["functions"]
    install(profile=profile.root, compile_engine=False)
    assert broken_links(profile) == []
    profile.library.write_text(LIBRARY)
    profile.configuration.write_bytes(CONFIGURATION.encode())
    (profile.folder / "start.py").unlink()
    (profile.folder / "settings.json").write_text("{")
    assert broken_links(profile) == ["functions", "component", "menu", "worker"]


def test_a_failed_start_is_not_repeated_for_every_cell(tmp_path):
    write_settings(tmp_path, [sys.executable, "-c", "open('starts', 'a').write('x')"], rest=600)
    link = Link(tmp_path)
    for _ in range(3):
        with pytest.raises(Unavailable, match="stopped unexpectedly"):
            link.ask("call", "CLT_VERSION", [])
    assert (tmp_path / "starts").read_text() == "x"


@pytest.mark.parametrize(
    "path", sorted(Path(office_package.__file__).parent.glob("*.py")), ids=lambda path: path.name
)
def test_the_part_inside_libreoffice_needs_only_its_python(path):
    tree = ast.parse(path.read_text(), feature_version=(3, 8))
    modules = [alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and not node.level]
    assert {name.partition(".")[0] for name in modules} <= {
        *sys.stdlib_module_names,
        "uno",
        "unohelper",
        "com",
    }


def test_the_life_of_an_installation(tmp_path):
    """Without its component a formula shows an error; the worker ends with LibreOffice; nothing is left."""
    office = Office(tmp_path)
    start = office.profile.folder / "start.py"
    aside = start.rename(tmp_path / "aside")
    office.start()
    try:
        document = office.open(workbook({"A1": '=CLT_PROBE("pid")', "B1": "=CLT_WHY(A1)"}))
        assert document.rows("A1:B1") == [[VALUE_ERROR, VALUE_ERROR]]
        aside.rename(start)
        document.calculate()
        pid = int(document["A1"])
        assert not has_ended(pid, seconds=0.1)
        with pytest.raises(CltError, match="Close LibreOffice"):
            uninstall(profile=office.profile.root)
    finally:
        office.stop()
    assert has_ended(pid)
    # LibreOffice has now written the menu in its own way.
    assert "menu" not in broken_links(office.profile)
    uninstall(profile=office.profile.root)
    assert b"cltxl" not in office.profile.configuration.read_bytes()
    assert b"ooSetupInstCompleted" in office.profile.configuration.read_bytes()
    assert [path.name for path in office.profile.library.parent.glob("*.xba")] == ["Module1.xba"]
    assert not office.profile.folder.exists()
