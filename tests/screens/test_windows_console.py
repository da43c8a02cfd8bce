"""Each runs in a console of its own, which has no window."""

import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs a Windows console")
START = """
import ctypes, msvcrt, os
from ctypes import byref, wintypes
from prompt_toolkit.input import win32
from prompt_toolkit.win32_types import INPUT_RECORD
from screens import windows_console

kernel = ctypes.windll.kernel32
handle, screen = (
    wintypes.HANDLE(msvcrt.get_osfhandle(os.open(name, os.O_RDWR))) for name in ("CONIN$", "CONOUT$")
)
kernel.SetStdHandle(-10, handle)
kernel.SetStdHandle(-11, screen)

def mode():
    kernel.GetConsoleMode(handle, byref(found := wintypes.DWORD()))
    return found.value

def read(virtual, *events):
    win32._is_win_vt100_input_enabled = lambda: virtual
    console = windows_console.ConsoleInput(classic=False)
    for down, code, character in events:
        record = INPUT_RECORD(1)
        key = record.Event.KeyEvent
        key.KeyDown, key.RepeatCount, key.VirtualKeyCode = down, 1, code
        key.uChar.UnicodeChar = character
        kernel.WriteConsoleInputW(handle, byref(record), 1, byref(wintypes.DWORD()))
    return [press.data for press in console.read_keys()]
"""


def in_a_console(script):
    call = [sys.executable, "-c", START + script]
    flags = subprocess.CREATE_NO_WINDOW
    done = subprocess.run(call, cwd=ROOT, input=b"", capture_output=True, creationflags=flags)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout.strip()


@pytest.mark.parametrize("virtual", [False, True])
def test_an_alt_code_types_its_letter_and_other_releases_type_nothing(virtual):
    events = [(1, 65, "a"), (0, 65, "a"), (1, 18, "\0"), (0, 18, "ñ"), (1, 18, "\0"), (0, 18, "\0")]
    assert in_a_console(f"print(ascii(read({virtual}, *{events!a})))") == rb"['a', '\xf1']"


def test_escape_is_read_even_without_its_character():
    assert in_a_console(r"print(read(False, (1, 27, '\0')))") == rb"['\x1b']"


def test_a_pasted_table_is_not_cut_at_its_tabs():
    text = "12\t34\r"
    assert in_a_console(f"print(len(read(False, *((1, 0, c) for c in {text!a}))))") == b"6"


def test_wine_gets_the_classic_console():
    script = (
        "is_wine = hasattr(ctypes.windll.ntdll, 'wine_get_version')\n"
        "reader = windows_console.ConsoleInput().console_input_reader\n"
        "print(is_wine, type(reader).__name__, type(windows_console.console_output()).__name__)"
    )
    is_wine, *kinds = in_a_console(script).split()
    if is_wine == b"False":
        pytest.skip("not under Wine")
    assert kinds == [b"ConsoleInputReader", b"_ClassicOutput"]


def test_the_last_column_is_used():
    script = (
        "output = windows_console.console_output(); window = output.get_win32_screen_buffer_info().srWindow\n"
        "print(output.get_size().columns - len(range(window.Left, window.Right + 1)))"
    )
    assert in_a_console(script) == b"0"


def test_a_mode_that_another_process_changed_is_put_back():
    script = (
        "console, first = windows_console.ConsoleInput(), mode()\n"
        "with console.raw_mode():\n"
        "    raw = mode(); kernel.SetConsoleMode(handle, first); console.keep_raw()\n"
        "    print(mode() == raw != first)\n"
        "print(mode() == first)"
    )
    assert in_a_console(script).split() == [b"True", b"True"]


def test_a_pipe_gets_the_code_page_in_which_powershell_reads_it():
    script = (
        "from pandem import console; os.environ.pop('PYTHONIOENCODING', '')\n"
        "kernel.SetConsoleOutputCP(850); console.tolerate_any_encoding(); print('a\\xf1o')"
    )
    assert in_a_console(script) == "año".encode("cp850")
