import json
import sys
import zipfile

import pytest

from clt_xl.cli.main import main
from clt_xl.hosts.finding import Finding

GOOD, BAD = Finding("add-in", True, "in place"), Finding("DLLs", False, "one is missing", "Install again.")


@pytest.fixture
def run(capsys):
    def run(*args):
        with pytest.raises(SystemExit) as end:
            main(list(args))
        return end.value.code, *capsys.readouterr()

    return run


def test_install_to_a_folder_only_builds(run, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    folder = tmp_path / "new földer"
    assert run("install", "--to", str(folder))[0] == 0
    assert list(tmp_path.iterdir()) == [folder]
    assert sorted(path.name for path in folder.iterdir()) == [
        "clt_xl.intellisense.xml",
        "clt_xl.xlam",
        "clt_xl_selftest.xlsx",
    ]
    assert "xl/vbaProject.bin" in zipfile.ZipFile(folder / "clt_xl.xlam").namelist()


def test_a_folder_that_cannot_be_written_or_two_hosts_are_bad_input(run, tmp_path):
    (tmp_path / "file").touch()
    status, _, error = run("install", "--to", str(tmp_path / "file"))
    assert (status, error[:19]) == (2, "Error: Cannot write")
    assert run("install", "--to", str(tmp_path), "--libreoffice")[0] == 2


@pytest.mark.parametrize(("command", "expected"), [("install", 2), ("uninstall", 2), ("doctor", 1)])
def test_without_excel_the_commands_point_to_libreoffice(run, monkeypatch, command, expected):
    monkeypatch.setattr(sys, "platform", "linux")
    status, out, error = run(command)
    assert status == expected
    assert "--libreoffice" in out + error


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_libreoffice_has_its_own_installer(run, monkeypatch, command):
    monkeypatch.setattr(f"clt_xl.hosts.libreoffice.install.{command}", lambda: f"{command} done")
    assert run(command, "--libreoffice")[:2] == (0, f"{command} done\n")


def test_doctor_prints_each_link_and_the_remedy_for_a_broken_one(run, monkeypatch):
    monkeypatch.setattr("clt_xl.hosts.excel.doctor.diagnose", lambda: [GOOD, BAD])
    lines = "ok     add-in: in place\nBROKEN DLLs: one is missing\n       To mend it: Install again.\n"
    assert run("doctor")[:2] == (1, lines)


def test_doctor_as_json(run, monkeypatch):
    monkeypatch.setattr("clt_xl.hosts.libreoffice.install.diagnose", lambda: [GOOD])
    status, out, err = run("doctor", "--libreoffice", "--json")
    assert "Calc does not spill" in err
    link = {"link": "add-in", "ok": True, "detail": "in place", "remedy": ""}
    assert (status, json.loads(out)) == (0, {"passed": True, "findings": [link]})
