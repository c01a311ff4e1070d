import pytest

from installer.bundle.icons import write_icons


@pytest.fixture(scope="session")
def icons(tmp_path_factory):
    return write_icons(tmp_path_factory.mktemp("icons"))
