"""The real application, with keys piped in and its output drawn on an emulated terminal."""

import contextlib
import threading
import time

import pyte
from prompt_toolkit.data_structures import Size
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output.vt100 import Vt100_Output

from pandem import catalogue
from screens.program import Program
from screens.session import Session

ENTER, ESC, TAB, BACKSPACE, CTRL_C, CTRL_Z = "\r", "\x1b", "\t", "\x7f", "\x03", "\x1a"
UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
END, DELETE, PAGE_DOWN = "\x1b[F", "\x1b[3~", "\x1b[6~"
F1, F2, F3, F4, F8 = "\x1bOP", "\x1bOQ", "\x1bOR", "\x1bOS", "\x1b[19~"
F5, F9, WHEEL_DOWN = "\x1b[15~", "\x1b[20~", "\x1b[<65;5;5M"
_F24 = "\x1b[24;2~"


class Terminal:
    def __init__(self, pipe, folder, path, encoding):
        self.pipe, self.encoding, self.parting = pipe, encoding, None
        self.display = pyte.Screen(80, 24)
        self._stream, self._idle = pyte.Stream(self.display), threading.Event()
        output = Vt100_Output(self, self._size, term="xterm", enable_cpr=False)
        self.program = Program(Session(catalogue.CATALOGUE, folder, path), pipe, output)
        self.program.app.key_bindings.add("f24")(self._settle)
        self._deliberate = True
        self.program.app.key_processor.after_key_press += self._after_key
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()
        self.keys("")

    def _size(self):
        return Size(self.display.lines, self.display.columns)

    def write(self, text):
        self._stream.feed(text)

    def flush(self):
        pass

    def _run(self):
        self.parting = self.program.run()
        self._idle.set()

    def _after_key(self, _):
        if self._deliberate:
            self._rest()

    def _rest(self):
        """The user stops until the program has nothing left to do."""
        program = self.program
        program.keyboard.rest()
        while program.session.busy and not program.failure:
            program._guarded(lambda: program.session.advance(None))
            program.keyboard.resume()

    def _settle(self, event):
        self._rest()
        if not event.app.is_done:
            event.app._redraw()
            self._idle.set()

    def keys(self, *presses):
        """Deliberate keys, one by one. Waits after each piece until it has been dealt with."""
        for piece in presses:
            assert self.parting is None, "the program has ended"
            self._idle.clear()
            self.pipe.send_text(piece + _F24)
            assert self._idle.wait(120)
            if self.program.failure:
                raise self.program.failure
        return self

    def type(self, *answers):
        """Each answer followed by Enter."""
        return self.keys("".join(f"{answer}{ENTER}" for answer in answers))

    def burst(self, *reads):
        """Keys with no pause between them, as from a terminal that does not mark pastes."""
        self._deliberate = False
        for piece in reads[:-1]:
            self.pipe.send_text(piece)
            time.sleep(0.002)
        self.keys(reads[-1])
        self._deliberate = True
        return self

    def click(self, text):
        """On the first place where the screen shows this text."""
        row, line = next(pair for pair in enumerate(self.display.display) if text in pair[1])
        place = f"\x1b[<0;{line.index(text) + 1};{row + 1}"
        return self.keys(f"{place}M{place}m")

    def paste(self, text):
        return self.keys(f"\x1b[200~{text}\x1b[201~")

    def resize(self, columns, rows):
        self.display.resize(rows, columns)
        self.program.app.renderer.reset()
        return self.keys("")

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.display.display)

    def shows(self, *texts):
        flat = " ".join(self.text.split())
        assert all(text in flat for text in texts), self.text
        return self

    def close(self):
        if self.parting is None:
            self.pipe.send_text(CTRL_C)
        self._thread.join(30)


@contextlib.contextmanager
def running(folder, path=None, encoding="utf-8"):
    with create_pipe_input() as pipe:
        terminal = Terminal(pipe, folder, path, encoding)
        try:
            yield terminal
        finally:
            terminal.close()
