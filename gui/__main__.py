"""exdate [FILE…]"""

import builtins
import sys

from gui.system_check import check, tell


def main() -> int:
    if status := check():
        return status
    try:
        _stop_qt_watching_imports()
        from gui.app import run

        return run()
    except Exception as error:
        # Before the window is up, nothing else would say why it never came.
        from core.write.error_log import log_unexpected

        tell(log_unexpected(error))
        return 3


def _stop_qt_watching_imports() -> None:
    """PySide inspects each imported module, for a naming option that Exdate does not use.

    That is not safe when two threads import at once: pydantic's import then fails now and then.
    """
    import PySide6.QtCore  # noqa: F401

    names = vars(builtins)
    names["__import__"] = names.get("__orig_import__", names["__import__"])


if __name__ == "__main__":
    sys.exit(main())
