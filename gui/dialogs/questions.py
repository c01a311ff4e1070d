"""Short questions. Each calls back with its answer, and does nothing if it is cancelled."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from core.text.message import Text
from gui.translation import tr
from gui.widgets.layouts import column, row
from gui.widgets.parts import button, label


def ask_choice(
    parent: QWidget, text: object, choices: Mapping[str, Text], chosen: Callable[[str], None]
) -> QDialog:
    """No choice is the default: Enter must not guess."""
    dialog = _plain_dialog(parent)

    def choose(key: str) -> None:
        dialog.accept()
        chosen(key)

    buttons = [button(each, partial(choose, key)) for key, each in choices.items()]
    cancel = button(tr("Cancel"), dialog.reject)
    dialog.setLayout(
        column(label(text, wrap=True), column(*buttons), row(None, cancel), spacing=16, margin=18)
    )
    cancel.setFocus()
    dialog.open()
    return dialog


def inform(parent: QWidget | None, text: object) -> QDialog:
    dialog = _plain_dialog(parent)
    close = row(None, button(tr("Close"), dialog.accept, "primary"))
    dialog.setLayout(column(label(text, wrap=True), close, spacing=16, margin=18))
    dialog.open()
    return dialog


def _plain_dialog(parent: QWidget | None) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Exdate")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setMinimumWidth(480)
    return dialog
