"""The system's own dialogs for choosing files. Each gives nothing if it is cancelled."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui.translation import tr


def choose_file(parent: QWidget, title: str, kind: str, suffixes: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, "", _filter(kind, suffixes))
    return Path(name) if name else None


def choose_tables(parent: QWidget, title: str) -> list[Path]:
    kinds = _filter(tr("Tables"), "csv tsv txt xlsx xlsm xlsb xls ods xml htm html")
    names, _ = QFileDialog.getOpenFileNames(parent, title, "", kinds)
    return [Path(name) for name in names]


def choose_target(parent: QWidget, title: str, name: str) -> Path | None:
    """Where to save a file that is proposed as `name`."""
    chosen, _ = QFileDialog.getSaveFileName(parent, title, name, f"*{Path(name).suffix}")
    return Path(chosen) if chosen else None


def choose_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title)
    return Path(name) if name else None


def _filter(kind: str, suffixes: str) -> str:
    patterns = " ".join(f"*.{suffix}" for suffix in suffixes.split())
    return f"{kind} ({patterns});;" + tr("All files") + " (*)"
