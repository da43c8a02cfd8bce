"""Tells deliberate keys from bursts: unmarked pastes, a key held down, and typing ahead."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from screens import pastes
from screens.session import Session
from screens.widgets.base import Screen
from screens.widgets.grid import GridScreen
from screens.widgets.surroundings import AROUND

_NAMES = {"\n": "enter", "\t": "tab"}
_WHILE_BUSY = ("escape", "f1")
_LONGEST_REPEAT = 8
# In seconds.
_INSTANT = 0.02
"""No hand types two keys so close together."""
_PAUSE = 0.1
"""Ends a paste; a long one arrives in several reads."""
_REPEAT = 0.15
_AFTERMATH = 0.3
"""After a burst or a click, what comes may be its tail."""
_REFUSED = "Llegaron varias teclas de golpe, y esta pregunta no las toma. Responda con una tecla."
_NO_GRID = "Se pegó una tabla, pero aquí no hay una grilla. No se cambió nada."
_NO_ROOM = "Llegaron más cifras de las que caben, y las que sobran no se usaron. Revise la grilla."
_AS_PASTED = "Las cifras llegaron de golpe y se tomaron como pegadas. Ctrl-Z lo deshace."


class _Stroke(NamedTuple):
    text: str
    """The name of a key, or what was typed or pasted."""
    kind: str
    hurried: bool
    done: int = 0
    """How many characters of typed text have been delivered."""


class Keyboard:
    """Hands keys to the session in order, and keeps bursts from its decisive screens."""

    def __init__(self, session: Session, guarded: Callable[[Callable[[], object]], None]) -> None:
        self._session, self._guarded = session, guarded
        self._held, self._held_in_hurry = "", False
        self._waiting: deque[_Stroke] = deque()
        self._timer: asyncio.TimerHandle | None = None
        self._last_key, self._last_time, self._calm_from = "", 0.0, 0.0

    def _is_hurried(self, key: str) -> bool:
        now = time.monotonic()
        too_soon = now - self._last_time < (_REPEAT if key == self._last_key else _INSTANT)
        self._last_key, self._last_time = key, now
        return too_soon or now < self._calm_from or self._session.busy

    def type(self, character: str) -> None:
        """Holds it for a moment, to see whether it comes alone."""
        ends_line = (self._last_key, character) == ("\r", "\n")
        is_hurried = self._is_hurried(character)
        if ends_line and is_hurried:
            return
        character = character.replace("\r", "\n")
        self._held_in_hurry |= is_hurried
        self._held += character
        screen, varied = self._session.screen, bool(self._held.strip(character))
        if not varied and len(self._held) >= _LONGEST_REPEAT:
            self._release()
            return
        wary = screen.takes_tables or screen.is_decisive
        if self._timer:
            self._timer.cancel()
        delay = _PAUSE if varied else _INSTANT if wary else 0
        self._timer = asyncio.get_running_loop().call_later(delay, self._release)

    def press(self, key: str) -> None:
        self._release()
        if self._session.busy and key in _WHILE_BUSY:
            self._waiting.clear()
            self._guarded(lambda: self._session.press(key))
        else:
            self._add(_Stroke(key, "key", self._is_hurried(key)))

    def click(self, drawn: Screen, key: str) -> None:
        """A click belongs to the screen that was drawn, and is never kept for a later one."""
        self._release()
        if self._session.screen is drawn and (key in _WHILE_BUSY or not self._session.busy):
            self.press(key)
        self._calm_from = time.monotonic() + _AFTERMATH

    def paste(self, text: str) -> None:
        self._release()
        self._add(_Stroke(text, "paste", hurried=True))

    def rest(self) -> None:
        """As if the user had stopped for a while: the next key is deliberate."""
        self._release()
        self._last_time = self._calm_from = 0.0

    def _release(self) -> None:
        text, hurried = self._held, self._held_in_hurry
        self._held, self._held_in_hurry = "", False
        if len(text) > 1:
            self._calm_from = self._last_time + _AFTERMATH
        if text:
            self._add(_Stroke(text, "typed", hurried or len(text) > 1))

    def _add(self, stroke: _Stroke) -> None:
        self._waiting.append(stroke)
        self.resume()

    def resume(self) -> None:
        """Delivers what waits, unless work is running."""
        self._guarded(self._deliver)

    def _deliver(self) -> None:
        session = self._session
        while self._waiting and not (session.busy or session.ended):
            stroke = self._waiting.popleft()
            session.context.in_burst = stroke.hurried
            if stroke.kind == "paste":
                session.paste(stroke.text)
            elif stroke.hurried and session.screen.is_decisive and not _only_moves(stroke):
                self._refuse(_REFUSED)
            elif stroke.kind == "typed":
                self._typed(stroke)
            else:
                session.press(stroke.text)

    def _typed(self, stroke: _Stroke) -> None:
        session, text, done = self._session, stroke.text, stroke.done
        screen = session.screen
        grid = screen if isinstance(screen, GridScreen) else None
        in_dialog = bool(session.context.file_name) or screen in AROUND
        if not done and text[1:] and pastes.is_table(text, screen, in_dialog=in_dialog):
            if grid:
                # The first digits may have come before the rest.
                begun = "" if grid.editor.untouched or text[0].isalpha() else grid.editor.text
                self._fill(grid, begun + text)
            else:
                self._refuse(_NO_GRID)
            return
        was_editing = grid and not grid.confirming
        session.press(_NAMES.get(text[done], text[done]))
        if not (rest := text[done + 1 :]):
            return
        asks, cells = grid and was_editing and grid.confirming, text.count("\n", 0, done + 1)
        if not (grid and asks and pastes.continues_column(rest, grid, cells)):
            self._waiting.appendleft(stroke._replace(done=done + 1))
        elif grid.row == grid.rows - 1:
            self._refuse(_NO_ROOM)
        else:
            grid.go(grid.column, grid.row + 1)
            self._fill(grid, rest)

    def _fill(self, grid: GridScreen, text: str) -> None:
        """Taken as keys, rows would land askew, and what is left over would answer questions."""
        self._session.paste(text)
        if self._session.screen is grid and not grid.message():
            grid.notice, grid.notice_is_error = _AS_PASTED, False

    def _refuse(self, why: str) -> None:
        self._waiting.clear()
        self._session.screen.notice, self._session.screen.notice_is_error = why, True


def _only_moves(stroke: _Stroke) -> bool:
    return stroke.kind == "key" and stroke.text in ("up", "down", "left", "right", "escape")
