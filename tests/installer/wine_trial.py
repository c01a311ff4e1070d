"""The Windows setup around a stand-in program, under Wine. It takes minutes, so it runs only
when named: python installer/launch.py test tests/installer/wine_trial.py"""

import os
import shutil
import subprocess
import time

import pytest

from installer.bundle import windows

# Debian's Wine runs 32-bit programs only once a second architecture is added.
TARGET = "amd64-unicode"
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Exdate"
STAND_IN = rf"""
Target {TARGET}
RequestExecutionLevel user
SilentInstall silent
OutFile exdate.exe
Section
    FileOpen $0 "C:\started.txt" w
    FileWrite $0 $CMDLINE
    FileClose $0
    waiting:
    Sleep 100
    IfFileExists "C:\stay-open" waiting
SectionEnd
"""


class Machine:
    def __init__(self, prefix):
        quiet = {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": "winemenubuilder.exe,mscoree,mshtml="}
        self.environment = os.environ | quiet | {"WINEPREFIX": str(prefix), "LC_ALL": "C.UTF-8"}
        self.drive = prefix / "drive_c"
        self.run("wineboot", "--init")
        data = next(p for p in self.drive.glob("users/*/AppData") if p.parent.name != "Public")
        self.program, self.profile = data / "Local/Programs/Exdate", data / "Local/Exdate"
        self.shortcut = data / "Roaming/Microsoft/Windows/Start Menu/Programs/Exdate.lnk"

    def start(self, *command):
        return subprocess.Popen(["wine", *command], env=self.environment)

    def run(self, *command):
        """Returns the exit status, once every program has ended."""
        status = self.start(*command).wait(300)
        subprocess.run(["wineserver", "--wait"], env=self.environment, timeout=300)
        return status

    def registry(self, key):
        query = ["wine", "reg", "query", key, "/s"]
        done = subprocess.run(query, env=self.environment, capture_output=True, timeout=300)
        return done.stdout.decode(errors="replace") if done.returncode == 0 else None


@pytest.fixture(scope="module")
def setups(tmp_path_factory, icons):
    made = {}
    for version in ("1.0", "2.0"):
        work = tmp_path_factory.mktemp("setup")
        (folder := work / "exdate" / "_internal" / version).mkdir(parents=True)
        (folder / "bibliothèque.dll").write_text(version)
        (work / "stand-in.nsi").write_text(STAND_IN)
        subprocess.run(["makensis", "-V1", work / "stand-in.nsi"], check=True)
        shutil.move(work / "exdate.exe", work / "exdate")
        [made[version]] = windows.package(work / "exdate", version, icons, work, work, TARGET)
    return made


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    return Machine(tmp_path_factory.mktemp("wine"))


@pytest.fixture
def installed(wine, setups):
    assert wine.run(setups["1.0"], "/S") == 0
    yield wine
    shutil.rmtree(wine.program, ignore_errors=True)
    wine.run("reg", "delete", UNINSTALL_KEY, "/f")


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_the_start_menu_and_a_case_both_open_the_program(installed):
    started = installed.drive / "started.txt"
    installed.run("start", "/unix", installed.shortcut)
    assert "exdate.exe" in started.read_text()
    (installed.drive / "a case.exdate").touch()
    assert installed.registry(r"HKLM\Software\Classes\.exdate") is None
    # Windows looks among the user's file types and the machine's; Wine, only the machine's.
    for key in (r"\Software\Classes\.exdate", r"\Software\Classes\Exdate.Case"):
        installed.run("reg", "copy", f"HKCU{key}", f"HKLM{key}", "/s", "/f")
    installed.run("start", r"C:\a case.exdate")
    assert started.read_text().endswith(r'exdate.exe" "C:\a case.exdate"')


def test_an_upgrade_leaves_nothing_of_the_earlier_version(installed, setups):
    assert installed.run(setups["2.0"], "/S") == 0
    expected = {"exdate.exe", "uninstall.exe", "_internal/2.0/bibliothèque.dll"}
    assert files(installed.program) == expected
    assert "2.0" in installed.registry(UNINSTALL_KEY) and installed.shortcut.exists()
    assert installed.run(setups["2.0"], "/S", r"/D=C:\Tools\Exdate") == 0
    assert files(installed.drive / "Tools/Exdate") == expected and not installed.program.exists()


def test_uninstalling_leaves_the_users_files_wherever_they_are(installed):
    (installed.profile / "cases").mkdir(parents=True)
    for folder in (installed.profile / "cases", installed.program / "_internal"):
        (folder / "mine.exdate").touch()
    installed.run(installed.program / "uninstall.exe", "/S")
    assert files(installed.profile) == {"cases/mine.exdate"}
    assert files(installed.program) == {"_internal/mine.exdate"}
    assert not installed.shortcut.exists()
    for key in (
        UNINSTALL_KEY,
        r"HKCU\Software\Classes\.exdate",
        r"HKCU\Software\Classes\Exdate.Case",
    ):
        assert installed.registry(key) is None


def test_nothing_changes_while_the_program_is_open(installed, setups):
    before, started = files(installed.program), installed.drive / "started.txt"
    started.unlink(missing_ok=True)
    (stay := installed.drive / "stay-open").touch()
    program = installed.start(installed.program / "exdate.exe")
    try:
        while not started.exists() and program.poll() is None:
            time.sleep(0.1)
        assert installed.start(setups["2.0"], "/S").wait(300) == 2
    finally:
        stay.unlink()
        program.wait(60)
    assert files(installed.program) == before


@pytest.mark.parametrize(
    "folder", ["C:\\" + "x" * 240, r"C:\broken\Exdate"], ids=["deep", "broken"]
)
def test_an_unusable_folder_leaves_the_earlier_version(installed, setups, folder):
    before = files(installed.program)
    if not (link := installed.drive / "broken").is_symlink():
        link.symlink_to("nowhere")
    assert installed.run(setups["2.0"], "/S", f"/D={folder}") == 2
    assert files(installed.program) == before
