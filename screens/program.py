"""The prompt_toolkit application around a Session: layout, keys, signals and the way out."""

import asyncio
import json
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from prompt_toolkit.application import Application
from prompt_toolkit.filters import Condition
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.input import Input
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import Layout, Window
from prompt_toolkit.output import Output
from prompt_toolkit.styles import Style

from datafiles.entries import Catalogue
from routines.core.text import encodable
from screens.bursts import Keyboard
from screens.mouse import WheeledText, fragment
from screens.session import Session
from screens.widgets.base import CURSOR

if sys.platform == "win32":
    from screens import windows_console

_TICK = 0.2
"""Seconds between saves of the draft, and between redraws of a progress bar."""
_TEXT_KEYS = (Keys.Enter, Keys.ControlJ, Keys.Tab)
_KEY_NAMES = {Keys.Backspace: "backspace", Keys.ScrollUp: "up", Keys.ScrollDown: "down"}
_NOT_OURS = (Keys.CPRResponse, Keys.Vt100MouseEvent, Keys.WindowsMouseEvent, Keys.Ignore)
_STYLE = Style.from_dict({"error": "bold ansired"})


class Program:
    def __init__(
        self, session: Session, input: Input | None = None, output: Output | None = None
    ) -> None:
        self.session = session
        self.failure: Exception | None = None
        self._has_cursor, self._uses_mouse = False, True
        self.keyboard = Keyboard(session, self._act)
        control = WheeledText(self._fragments, self.keyboard.press)
        window = Window(control, always_hide_cursor=Condition(lambda: not self._has_cursor))
        self.app: Application[None] = Application(
            Layout(window),
            _STYLE,
            key_bindings=self._key_bindings(),
            full_screen=True,
            mouse_support=Condition(lambda: self._uses_mouse),
            input=input,
            output=output,
        )
        self.app.ttimeoutlen = 0.05  # Esc alone must not wait for the rest of a sequence

    def _key_bindings(self) -> KeyBindings:
        bindings = KeyBindings()
        # Each by name: otherwise prompt_toolkit's own bindings would come before Keys.Any.
        for key in set(Keys) - set(_NOT_OURS):
            bindings.add(key, eager=key is Keys.Escape)(self._on_key)
        return bindings

    def _on_key(self, event: KeyPressEvent) -> None:
        key = event.key_sequence[0].key
        if key in (Keys.ControlC, Keys.SIGINT):
            self.keyboard.rest()
            self._exit()
        elif key == Keys.BracketedPaste:
            self.keyboard.paste(event.data)
        elif key in (Keys.ControlV, Keys.ShiftInsert):
            self._paste_clipboard()
        elif key == Keys.F9:
            self._switch_mouse()
        elif not isinstance(key, Keys) or key in _TEXT_KEYS:
            self.keyboard.type(event.data)
        elif key not in _NOT_OURS:
            self.keyboard.press(_KEY_NAMES.get(key, key.value))

    def _paste_clipboard(self) -> None:
        """Windows' classic console hands over the key; other terminals paste by themselves."""
        if sys.platform == "win32" and (text := windows_console.clipboard_text()):
            self.keyboard.paste(text)

    def _switch_mouse(self) -> None:
        self._uses_mouse = not self._uses_mouse
        screen = self.session.screen
        screen.notice_is_error = False
        screen.notice = (
            "El ratón vuelve a elegir y a desplazar."
            if self._uses_mouse
            else "Ahora el ratón selecciona texto para copiarlo. F9 lo devuelve al programa."
        )

    def _act(self, action: Callable[[], object]) -> None:
        if not self.failure:
            self._guarded(action)
        self.app.invalidate()

    def _guarded(self, action: Callable[[], object]) -> None:
        """A fault of ours ends the program with the draft saved, and without a traceback."""
        try:
            action()
        except Exception as error:
            self.failure = error
        if self.failure or self.session.ended:
            self._exit()

    def _exit(self) -> None:
        if self.app.future and not self.app.future.done():
            self.app.exit()

    def _fragments(self) -> StyleAndTextTuples:
        size, encoding = self.app.output.get_size(), self.app.output.encoding()
        pieces: StyleAndTextTuples = []

        click = partial(self.keyboard.click, self.session.screen)

        def draw() -> None:
            for line in self.session.lines(size.columns, size.rows):
                pieces.extend(
                    fragment(style, encodable(text, encoding), click) for style, text in line
                )
                pieces.append(("", "\n"))

        if not (self.failure or self.session.ended):
            self._guarded(draw)
        self._has_cursor = CURSOR in pieces
        return pieces[:-1]

    async def _tick(self) -> None:
        while True:
            await asyncio.sleep(_TICK)
            if sys.platform == "win32" and isinstance(self.app.input, windows_console.ConsoleInput):
                self.app.input.keep_raw()
            screen = self.session.screen
            if self.session.context.drafts.flush() and not screen.notice:
                screen.notice = "No hay dónde guardar el borrador; libere espacio en el disco."
                self.app.invalidate()
            if self.session.busy:
                self._guarded(lambda: self.session.advance(0))
                self.keyboard.resume()

    def _start(self) -> None:
        self.app.create_background_task(self._tick())
        for name in ("SIGHUP", "SIGTERM"):
            # Windows has neither handler; there the last tick has saved the draft.
            with suppress(AttributeError, NotImplementedError, RuntimeError, ValueError):
                asyncio.get_running_loop().add_signal_handler(getattr(signal, name), self._exit)

    def run(self) -> str:
        """What to tell the user once the screen is gone."""
        try:
            with suppress(EOFError, OSError, KeyboardInterrupt):  # the terminal was closed
                self.app.run(pre_run=self._start, set_exception_handler=False)
        finally:
            unsaved = self.session.context.drafts.flush()
            self.session.context.drafts.release()
            self.session.interrupt()
        parting = []
        if self.failure:
            parting.append(f"PANDEM se detuvo por un error interno ({self.failure!r}).")
        for form in unsaved:
            typed = json.dumps(form.document, default=str)
            parting.append(
                f"No se pudo guardar el borrador de {form.path.name}; copie esto:\n{typed}"
            )
        if not unsaved and self.session.context.drafts.found():
            parting.append("Lo que no se grabó quedó en un borrador, que se ofrecerá al volver.")
        return "\n".join(parting)


def run_program(catalogue: Catalogue, folder: Path, path: Path | None) -> tuple[str, bool]:
    """The parting words, and whether all went well."""
    session = Session(catalogue, folder, path)
    if sys.platform == "win32":
        program = Program(session, windows_console.ConsoleInput(), windows_console.console_output())
    else:
        program = Program(session)
    return program.run(), program.failure is None
