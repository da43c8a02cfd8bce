import locale
import os
import subprocess
import sys

import pytest

from tests.support import ROOT, command


def test_output_redirected_to_a_file_is_what_salida_writes(folder, capsys):
    not_utf8 = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    env = os.environ | not_utf8 | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": ""}
    with (folder / "redirected.txt").open("wb") as file:
        call = [sys.executable, "-m", "pandem", "procesar", "PF.FAD"]
        subprocess.run(call, env=env, stdout=file, stderr=subprocess.DEVNULL, check=True)
    command(capsys, "procesar", "PF.FAD", "--salida", "saved.txt")
    redirected = (folder / "redirected.txt").read_bytes()
    assert "ESTIMACIÓN".encode() in redirected and redirected == (folder / "saved.txt").read_bytes()


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has code pages")
def test_with_no_console_a_pipe_has_the_systems_code_page(folder):
    env = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "", "PYTHONUTF8": "0"}
    done = subprocess.run(
        [sys.executable, "-m", "pandem", "procesar", "PF.FAD"],
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        creationflags=subprocess.DETACHED_PROCESS,
    )
    assert "ESTIMACIÓN" in done.stdout.decode(locale.getencoding())
