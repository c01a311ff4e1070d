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
        widget.setParent(self)
        widget.hide()
        if self.current is None:
            self.show_only(widget)

    def show_only(self, widget: QWidget) -> None:
        old, self.current = self.current, widget
        if old is widget:
            return
        if old:
            old.hide()
            self._layout.removeWidget(old)
        self._layout.addWidget(widget)
        widget.show()

    def hasHeightForWidth(self) -> bool:
        """It takes the room that it is given, so its wrapped text need not be measured above it."""
        return False
