"""What prompt_toolkit leaves undone in a Windows console. Imported only there."""

import ctypes
import sys
from collections.abc import Iterator
from ctypes import wintypes
from typing import Any

assert sys.platform == "win32"  # elsewhere, mypy reads no further

from prompt_toolkit.data_structures import Size
from prompt_toolkit.input.win32 import ConsoleInputReader, Win32Input
from prompt_toolkit.output import Output, create_output
from prompt_toolkit.output.win32 import Win32Output
from prompt_toolkit.output.windows10 import Windows10_Output

_KEY_EVENT, _ALT_KEY, _ESCAPE_KEY = 1, 0x12, 0x1B
_PROCESSED_OUTPUT = 1
_UNICODE_TEXT = 13
_IS_WINE = hasattr(ctypes.windll.ntdll, "wine_get_version")
"""Its console accepts the terminal modes and does not obey them, so it counts as a classic one."""


def _mend(key: Any) -> None:
    if key.VirtualKeyCode == _ALT_KEY and not key.KeyDown and key.uChar.UnicodeChar >= " ":
        # Alt-164 brings its ñ as Alt is released, and only presses are read.
        key.KeyDown, key.ControlKeyState = 1, 0
    elif key.VirtualKeyCode == _ESCAPE_KEY:
        key.uChar.UnicodeChar = "\x1b"  # Wine sends it with no character


class ConsoleInput(Win32Input):
    def __init__(self, *, classic: bool = _IS_WINE) -> None:
        super().__init__()
        if classic and self._use_virtual_terminal_input:
            self.console_input_reader.close()
            self._use_virtual_terminal_input = False
            self.console_input_reader = ConsoleInputReader()
        reader: Any = self.console_input_reader
        if isinstance(reader, ConsoleInputReader):
            reader.recognize_paste = False  # it would cut a pasted table at each tab
        keys_of = reader._get_keys

        def mended_keys(count: wintypes.DWORD, records: Any) -> Iterator[Any]:
            for record in records[: count.value]:
                if record.EventType == _KEY_EVENT:
                    _mend(record.Event.KeyEvent)
            return keys_of(count, records)

        reader._get_keys = mended_keys

    def keep_raw(self) -> None:
        """Any process that shares the console can put it back to reading whole lines."""
        self.raw_mode().__enter__()  # the application's own exit restores the first mode


class _ClassicOutput(Win32Output):
    """Has the last column too, which prompt_toolkit leaves out for fear of wrapping."""

    def get_size(self) -> Size:
        window = self.get_win32_screen_buffer_info().srWindow
        return Size(window.Bottom - window.Top + 1, window.Right - window.Left + 1)

    def disable_autowrap(self) -> None:
        # The mode belongs to the alternate screen, and goes away with it.
        if self._in_alternate_screen:
            ctypes.windll.kernel32.SetConsoleMode(self.hconsole, _PROCESSED_OUTPUT)


def console_output() -> Output:
    output = create_output()
    if isinstance(output, Windows10_Output):
        if _IS_WINE:
            return _ClassicOutput(sys.stdout)
        output.win32_output = _ClassicOutput(sys.stdout)  # it is only asked for the size
    elif isinstance(output, Win32Output):
        return _ClassicOutput(sys.stdout, default_color_depth=output.default_color_depth)
    return output


def clipboard_text() -> str:
    """Empty if it holds no text, or another program has it open."""
    user, kernel = ctypes.WinDLL("user32"), ctypes.WinDLL("kernel32")
    user.GetClipboardData.restype = kernel.GlobalLock.restype = wintypes.HANDLE
    if not user.OpenClipboard(None):
        return ""
    try:
        memory = wintypes.HANDLE(user.GetClipboardData(_UNICODE_TEXT))
        address = memory and kernel.GlobalLock(memory)
        if not address:
            return ""
        text = ctypes.wstring_at(address)
        kernel.GlobalUnlock(memory)
        return text
    finally:
        user.CloseClipboard()
