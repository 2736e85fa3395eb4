"""The manual, read from the files that ship with the program."""

import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCursor,
    QTextDocument,
    QTextImageFormat,
    QTextLength,
)
from PySide6.QtWidgets import QTextBrowser

from planner.installation import DOCS
from planner.ui.widgets import configured

PICTURE_WIDTH = 860
_SPACE_ABOVE_HEADINGS = 18
ResourceType = QTextDocument.ResourceType


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link serves there and here."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class Manual(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        configured(self, accessibleName="Guide", openExternalLinks=True)
        self.document().setDocumentMargin(18)
        self.sourceChanged.connect(self._tidy)
        self.setSource(QUrl.fromLocalFile(DOCS / "guide.md"))

    def doSetSource(self, name: QUrl | str, type: ResourceType = ResourceType.UnknownResource) -> None:
        """Qt tells Markdown by the file's name, which a link within a page lacks."""
        super().doSetSource(self.source().resolved(name), ResourceType.MarkdownResource)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture, ratio = QImage(DOCS / "images" / QUrl(name).fileName()), self.devicePixelRatio()
        width = min(picture.width(), PICTURE_WIDTH)
        picture = picture.scaledToWidth(int(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def _tidy(self, source: QUrl) -> None:
        """Qt's Markdown crowds its headings, gives them no anchors, and lets a command or a picture widen the page."""
        block, spaced = self.document().begin(), QTextBlockFormat()
        spaced.setTopMargin(_SPACE_ABOVE_HEADINGS)
        wrapping, wanted = QTextBlockFormat(), None
        wrapping.setNonBreakableLines(False)
        while block.isValid():
            if block.blockFormat().headingLevel():
                QTextCursor(block).mergeBlockFormat(spaced)
                wanted = block if anchor_of(block.text()) == source.fragment() else wanted
            elif block.blockFormat().nonBreakableLines():
                QTextCursor(block).mergeBlockFormat(wrapping)
            _fit_pictures(block)
            block = block.next()
        if wanted is not None:
            self.verticalScrollBar().setValue(int(self.document().documentLayout().blockBoundingRect(wanted).top()))


def _fit_pictures(block: QTextBlock) -> None:
    fitting = QTextImageFormat()
    fitting.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    for part in block.textFormats():
        if part.format.isImageFormat():
            cursor = QTextCursor(block)
            cursor.setPosition(block.position() + part.start)
            cursor.setPosition(cursor.position() + part.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(fitting)
