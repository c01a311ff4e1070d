"""Where each bundled file comes from: Exdate, a package, Python, or the system."""

import os
import sys
import sysconfig
from functools import cache
from importlib import metadata
from pathlib import Path

from installer.bundle import ROOT


def package_of(path: Path) -> str | None:
    return _owners().get(os.path.normcase(path.resolve()))


def is_pythons(path: Path) -> bool:
    home = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    return path.name.startswith("libpython") or path.resolve().is_relative_to(Path(home).resolve())


def is_the_systems(path: Path) -> bool:
    return not (package_of(path) or is_pythons(path) or path.resolve().is_relative_to(ROOT))


@cache
def _owners() -> dict[str, str]:
    owners: dict[str, str] = {}
    for package in metadata.distributions():
        name, home = package.name, Path(str(package.locate_file(""))).resolve()
        if name != "exdate":
            owners |= {os.path.normcase(home / file): name for file in package.files or ()}
    return owners
