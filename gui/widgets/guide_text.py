"""The user guide's Markdown, set in the window's colours."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from gui import theme

WIDTH = 760
_MARGIN, _CHAPTER = 20, 2


class GuideText(QTextBrowser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self._folder = path.parent
        self.setTabChangesFocus(True)
        self.setLineWrapMode(QTextBrowser.LineWrapMode.FixedPixelWidth)
        self.setLineWrapColumnOrWidth(WIDTH + 2 * _MARGIN)
        self.setMarkdown(path.read_text(encoding="utf-8"))
        self.document().setDocumentMargin(_MARGIN)
        for block in self._blocks():
            _space_out(block)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        self.chapters = [b for b in self._blocks() if b.blockFormat().headingLevel() == _CHAPTER]

    def open_at(self, chapter: int) -> None:
        block = self.chapters[chapter]
        self.setTextCursor(QTextCursor(block))
        top = self.document().documentLayout().blockBoundingRect(block).top()
        self.verticalScrollBar().setValue(round(top) - _MARGIN if chapter else 0)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Qt would scale a picture coarsely."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        ratio = self.devicePixelRatio()
        picture = QImage(self._folder / QUrl(name).fileName()).scaledToWidth(
            round(WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(ratio)
        return picture

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))


def _space_out(block: QTextBlock) -> None:
    cursor, look = QTextCursor(block), QTextBlockFormat()
    if cursor.currentTable() is None:
        look.setTopMargin(26 if block.blockFormat().headingLevel() == _CHAPTER else 4)
        look.setBottomMargin(4 if block.textList() else 10)
        look.setLineHeight(3, QTextBlockFormat.LineHeightTypes.LineDistanceHeight.value)
        cursor.mergeBlockFormat(look)


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    look.setBorderCollapse(True)
    look.setBorder(1)
    look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    look.setBorderBrush(theme.colour("outline"))
    look.setCellPadding(6)
    look.setTopMargin(12)
    look.setBottomMargin(8)
    table.setFormat(look)
