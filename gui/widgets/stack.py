"""One of several widgets at a time."""

from PySide6.QtWidgets import QWidget

from gui.widgets.layouts import column


class Stack(QWidget):
    """Qt's own stack lays out all its hidden pages again whenever the one in view changes."""

    def __init__(self, *widgets: QWidget) -> None:
        super().__init__()
        self._layout = column()
        self.setLayout(self._layout)
        self.current: QWidget | None = None
        for each in widgets:
            self.add(each)

    def add(self, widget: QWidget) -> None:
        self._layout.addWidget(widget)
        if self.current is None:
            self.current = widget
        else:
            widget.hide()

    def show_only(self, widget: QWidget) -> None:
        if self.current is not widget:
            old, self.current = self.current, widget
            if old:
                old.hide()
            widget.show()

    def hasHeightForWidth(self) -> bool:
        """It takes the room that it is given, so its wrapped text need not be measured above it."""
        return False
