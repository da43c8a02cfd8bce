"""The screen's text, on which a click or the wheel stands for a key."""

import re
from collections.abc import Callable

from prompt_toolkit.formatted_text import OneStyleAndTextTuple, StyleAndTextTuples
from prompt_toolkit.layout import FormattedTextControl
from prompt_toolkit.mouse_events import MouseButton, MouseEvent, MouseEventType

_MARK = re.compile(r"\[press=(.+?)\](?= |$)")
_WHEEL = {MouseEventType.SCROLL_UP: "up", MouseEventType.SCROLL_DOWN: "down"}


def fragment(style: str, text: str, click: Callable[[str], None]) -> OneStyleAndTextTuple:
    """Turns the mark of `base.clickable` into a handler."""
    keys = _MARK.findall(style)
    if not keys:
        return style, text

    def handle(event: MouseEvent) -> object:
        if (event.event_type, event.button) != (MouseEventType.MOUSE_DOWN, MouseButton.LEFT):
            return NotImplemented
        click(keys[0])
        return None

    return _MARK.sub("", style), text, handle


class WheeledText(FormattedTextControl):
    def __init__(
        self, text: Callable[[], StyleAndTextTuples], press: Callable[[str], None]
    ) -> None:
        super().__init__(text, focusable=True)
        self._press = press

    def mouse_handler(self, mouse_event: MouseEvent) -> object:
        if mouse_event.event_type not in _WHEEL:
            return super().mouse_handler(mouse_event)
        self._press(_WHEEL[mouse_event.event_type])
        return None
