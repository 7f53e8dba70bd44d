"""The Windows job: the built wheel in a Windows Python under Wine, and there the tests that need Windows."""

import re
import shutil

import pytest

from tests import needs
from tests.windows.wine import Environment, Wine

ON_WINDOWS = ("tests/windows/native", "tests/hosts/excel/test_install.py", "tests/cli/test_setup.py")
# These only end a hang. They allow for a computer that runs all the other tests at the same time.
SECONDS_FOR_A_TEST, SECONDS_FOR_ALL = 900, 2400


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    needs.wine()
    folder = tmp_path_factory.mktemp("wine")
    try:
        with Wine(folder) as wine:
            yield Environment(wine)
    finally:
        shutil.rmtree(folder)  # pytest would keep more than a gigabyte for each of its last three runs.


def test_the_wheel_on_windows(environment, pytestconfig):
    options = ("-v", "--tb=short", "--durations=10", f"--timeout={SECONDS_FOR_A_TEST}")
    options += ("-m", pytestconfig.option.markexpr) if pytestconfig.option.markexpr else ()
    status, output = environment.run("-m", "pytest", *options, *ON_WINDOWS, seconds=SECONDS_FOR_ALL)
    print(output)
    assert status == 0
    assert re.search(r"native/.* PASSED", output) and not re.search(r"native/.* SKIPPED", output)


def test_a_program_that_hangs_is_ended(environment):
    with pytest.raises(TimeoutError, match="took more than 1 s"):
        environment.run("-c", "import time; time.sleep(600)", seconds=1)
