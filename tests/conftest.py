import pytest

from tests.hosts.libreoffice.office import Office
from tests.long import LONG


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.name in LONG:
            item.add_marker("long")


@pytest.fixture(scope="session")
def running_office(tmp_path_factory):
    """One LibreOffice for each test process, with a profile and a pipe of its own."""
    office = Office(tmp_path_factory.mktemp("office"))
    office.start()
    yield office
    office.stop()


@pytest.fixture
def office(running_office):
    yield running_office
    running_office.do("close_all")
