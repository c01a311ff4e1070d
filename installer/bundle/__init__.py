"""Builds the self-contained program and its installers: python installer/launch.py bundle."""

from pathlib import Path

INSTALLER = Path(__file__).resolve().parent.parent
ROOT = INSTALLER.parent


class BuildFailed(Exception):
    """Its text says what to do about it."""
