import pytest

from installer.frozen.environment import restore


@pytest.mark.parametrize(
    ("set_by_the_loader", "own"),
    [
        ({"LD_LIBRARY_PATH": "/opt/exdate/_internal"}, {}),
        (
            {"LD_LIBRARY_PATH": "/opt/exdate/_internal:/firm", "LD_LIBRARY_PATH_ORIG": "/firm"},
            {"LD_LIBRARY_PATH": "/firm"},
        ),
    ],
)
def test_a_program_that_exdate_opens_gets_the_users_own_paths(set_by_the_loader, own):
    environment = {"HOME": "/home/a"} | set_by_the_loader
    restore(environment)
    assert environment == {"HOME": "/home/a", "PYINSTALLER_RESET_ENVIRONMENT": "1"} | own
