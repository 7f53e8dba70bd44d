"""Rinaldi's four buildings, from the workbook's inputs to its Pushover sheet."""

import pytest

from tests.validation.buildings import BUILDINGS, COMPONENTS, PAGE, PERIODS, page, results


@pytest.mark.parametrize("building", BUILDINGS)
def test_periods_of_table_5_25(building):
    assert results(*building)["T1_cyclic"][0] == pytest.approx(PERIODS[building], rel=0.10)


@pytest.mark.parametrize("storeys", [3, 5])
def test_dc2_components_of_table_5_26(storeys):
    """To 8 %, which is what an independent OpenSees model of the same description meets."""
    found = results("DC2", storeys)
    for pattern, printed in enumerate(COMPONENTS["DC2", storeys]):
        assert [found[key][pattern] for key in ("qS", "qR", "qD", "q0")] == pytest.approx(printed, rel=0.08)


@pytest.mark.parametrize("storeys", [3, 5])
def test_dc3_is_above_the_thesis_as_opensees_is_and_the_sheet_says_so(storeys):
    found = results("DC3", storeys)
    for ours, printed in zip(found["q0"], COMPONENTS["DC3", storeys], strict=True):
        assert 1.11 - 0.02 < ours / printed[3] < 1.26 + 0.02  # The range of OpenSees, and the engine's 2 %.
    assert any("Level floors" in warning for warning in found["warnings"])
    assert any("above that of Rinaldi" in warning for warning in found["warnings"])


def test_the_validation_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run: python -m tests.validation.buildings"
