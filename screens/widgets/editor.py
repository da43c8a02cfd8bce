"""One line of text being typed."""

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document

from routines.core.text import printable
from screens.widgets.base import CURSOR, Line

_LONGEST = 500


class Editor:
    """Starts with the earlier text selected: typing replaces it, and other keys edit it."""

    def __init__(self, text: str = "") -> None:
        self._buffer = Buffer(document=Document(text), multiline=False)
        self.untouched = True

    @property
    def text(self) -> str:
        return self._buffer.text

    def insert(self, text: str) -> None:
        if self.untouched:
            self._buffer.text = ""
        self.untouched = False
        self._buffer.insert_text(printable(text)[: max(0, _LONGEST - len(self.text))])

    def press(self, key: str) -> None:
        buffer = self._buffer
        if len(key) == 1:
            self.insert(key)
            return
        if key == "c-u" or (key == "delete" and self.untouched):
            buffer.text = ""
        elif key == "backspace":
            buffer.delete_before_cursor()
        elif key == "delete":
            buffer.delete()
        elif key in ("left", "right"):
            buffer.cursor_position += 1 if key == "right" else -1
        elif key in ("home", "end"):
            buffer.cursor_position = len(self.text) if key == "end" else 0
        else:
            return
        self.untouched = False

    def line(self, width: int) -> Line:
        position = self._buffer.cursor_position
        start = max(0, position - width + 1)
        style = "reverse" if self.untouched else ""
        return [(style, self.text[start:position]), CURSOR, (style, self.text[position:])]
