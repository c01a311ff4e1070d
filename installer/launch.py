"""Run Exdate from a checkout, in an environment of its own that is made on first use.

python installer/launch.py                  opens the window
python installer/launch.py test             runs the tests; no display is needed
python installer/launch.py bundle           builds the installers for this system, in dist/
python installer/launch.py demo --out out   any other arguments go to the command line
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Exdate needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments[:1] == ["bundle"]:
        install("requirements-bundle.txt")
        return run("installer.bundle", *arguments[1:])
    if arguments[:1] != ["test"]:
        install("requirements.txt")
        return run("core.cli", *arguments) if arguments else run("gui")
    install("requirements-dev.txt")
    os.chdir(ROOT)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return run("gui.system_check") or run("pytest", *arguments[1:])


def install(pins_name: str) -> None:
    """Install the pinned versions, unless these very pins were installed before."""
    pins, stamp = ROOT / "installer" / pins_name, ENVIRONMENT / f"{pins_name}.installed"
    digest = hashlib.sha256(pins.read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Setting up {ENVIRONMENT}. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() or not any(ENVIRONMENT.glob("*.installed")):
        set_up(
            [sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)],
            "The environment could not be made. Check that this folder can be written to. "
            "On Debian or Ubuntu, first run: sudo apt-get install python3-venv",
        )
    set_up(
        [
            str(PYTHON),
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "-r",
            str(pins),
        ],
        "The packages could not be installed. This first run needs the network: check the "
        "connection or pip's proxy settings, then run the same command again.",
    )
    stamp.write_text(digest)


def set_up(command: "list[str]", advice: str) -> None:
    # Standard output is kept for the command line's own, which may be JSON.
    if subprocess.call(command, stdout=sys.stderr) != 0:
        sys.exit(advice)


def run(module: str, *arguments: str) -> int:
    """-P keeps a folder named core in the working directory from standing in for ours."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    try:
        return subprocess.call([str(PYTHON), "-P", "-m", module, *arguments], env=environment)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
