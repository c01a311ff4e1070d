"""Starting the application, and catching what nothing else caught."""

import gc
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog

import core
from core.model.refusal import Refusal
from core.model.settings import Settings
from core.read.settings import read_settings
from core.text.message import Joined, msg
from core.write.error_log import log_unexpected
from gui.dialogs.questions import inform
from gui.main_window import MainWindow

_SECONDS_A_WORKER_MAY_HOLD_PYTHON = 0.0005


def run() -> int:
    application = QApplication(sys.argv)
    application.setApplicationName("Exdate")
    application.setApplicationVersion(core.__version__)
    window = open_window([Path(name) for name in application.arguments()[1:]])
    sys.excepthook = ErrorReporter(window)
    # Both keep the window fluid beside a worker: it gets its turn sooner, and the collector,
    # which stops every thread, no longer walks the libraries' own objects.
    sys.setswitchinterval(_SECONDS_A_WORKER_MAY_HOLD_PYTHON)
    gc.freeze()
    QTimer.singleShot(0, window.workspace, window.workspace.build_ahead)
    return application.exec()


def open_window(files: list[Path]) -> MainWindow:
    problem = None
    try:
        settings = read_settings()
    except Refusal as refused:
        settings, problem = Settings(), refused
    window = MainWindow(settings)
    window.show()
    window.commands.open_files(files)
    if problem:
        instead = msg(
            "The default settings are in use. If you save new ones, this file is kept beside them."
        )
        inform(window, Joined((problem.text, instead), "\n\n"))
    return window


class ErrorReporter:
    """An unexpected error goes to the log and to a dialog, and the analyst's work stays open."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        text = log_unexpected(error)
        # An error in painting would come again with each dialog that covers the window.
        if self._window.findChild(QDialog, "error") is None:
            inform(self._window, text).setObjectName("error")
