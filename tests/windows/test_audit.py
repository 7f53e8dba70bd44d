"""The files that we hand to Excel are valid Open XML. native/ adds what each button and command writes."""

import zipfile

import pytest

from clt_xl.hosts.excel.install import build_into
from clt_xl.hosts.headless import values_only
from clt_xl.workbooks.templates import TEMPLATES, template_path
from tests.windows.audit import findings


@pytest.mark.parametrize("name", TEMPLATES)
def test_each_template_and_its_values_only_copy(name, tmp_path):
    (tmp_path / "values.xlsx").write_bytes(values_only(template_path(name).read_bytes()))
    assert findings(template_path(name)) == []
    assert findings(tmp_path / "values.xlsx") == []


def test_the_add_in_and_the_self_test(tmp_path):
    build_into(tmp_path)
    assert {path.suffix: findings(path) for path in tmp_path.glob("*.xl*")} == {".xlam": [], ".xlsx": []}


@pytest.mark.parametrize(
    ("suffix", "part"), [(".xlsx", "xl/worksheets/sheet1.xml"), (".xlam", "xl/workbook.xml")]
)
def test_the_audit_finds_an_element_that_does_not_belong(suffix, part, tmp_path):
    build_into(tmp_path)
    [sound], damaged = tmp_path.glob(f"*{suffix}"), tmp_path / f"damaged{suffix}"
    with zipfile.ZipFile(sound) as source, zipfile.ZipFile(damaged, "w") as copy:
        for name in source.namelist():
            data = source.read(name)
            copy.writestr(name, b"<stray/></".join(data.rsplit(b"</", 1)) if name == part else data)
    assert any("stray" in finding for finding in findings(damaged))
