import os
import subprocess
import sys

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
