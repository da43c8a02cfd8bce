"""Recognises a pasted table in a terminal that does not mark what is pasted."""

import asyncio
import re
from collections.abc import Callable
from itertools import takewhile

from prompt_toolkit.key_binding import KeyPress, KeyPressEvent
from prompt_toolkit.keys import Keys

_PAUSE = 0.1
"""Seconds without keys that end a paste; a long one arrives in several reads."""
_TWO_ROWS = re.compile(r"[^\r\n]*\t[^\r\n]*[\r\n]+[^\r\n]*\t")


def _is_text(press: KeyPress) -> bool:
    return press.key in (Keys.Tab, Keys.Enter, Keys.ControlJ) or not isinstance(press.key, Keys)


class Burst:
    """Taken as keys, the rows would land askew: Enter goes down, not back to the first column."""

    def __init__(self, paste: Callable[[str], object]) -> None:
        self._paste, self._text = paste, ""
        self._timer: asyncio.TimerHandle | None = None

    def takes(self, event: KeyPressEvent, *, in_grid: bool) -> bool:
        """Whether the key is part of a table, which is then pasted once it has all come."""
        press = event.key_sequence[0]
        if not _is_text(press):
            self._end()
            return False
        if not self._text:
            waiting = takewhile(_is_text, event.app.key_processor.input_queue)
            if not (in_grid and _TWO_ROWS.match("".join(p.data for p in (press, *waiting)))):
                return False
        self._text += press.data
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(_PAUSE, self._end)
        return True

    def _end(self) -> None:
        text, self._text = self._text, ""
        if text:
            self._paste(text)
