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


on_unix = pytest.mark.skipif(os.name == "nt", reason="closes a descriptor before the start")


def run_without(stream, how, *arguments):
    """The status, and what the other stream got, with one closed or a pipe that nobody reads."""
    reading, writing = os.pipe()
    os.close(reading)
    number, other = (1, "stderr") if stream == "stdout" else (2, "stdout")
    done = subprocess.run(
        [sys.executable, "-m", "pandem", *arguments],
        env=os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"},
        preexec_fn=(lambda: os.close(number)) if how == "closed" else None,
        **{stream: writing, other: subprocess.PIPE},
    )
    os.close(writing)
    return done.returncode, getattr(done, other).decode()


@pytest.mark.parametrize("how", ["unread", pytest.param("closed", marks=on_unix)])
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_files_and_status_do_not_depend_on_the_streams(folder, stream, how):
    status, other = run_without(stream, how, "procesar", "falta.FAD", "PF.FAD", "--salida", "x.txt")
    assert status == 2 and "ESTIMACIÓN" in (folder / "x.txt").read_text("utf-8")
    assert "Traceback" not in other and ("falta.FAD" in other) == (stream == "stdout")
    assert run_without(stream, how, "procesar", "PF.FAD", "--salida", "y.txt")[0] == 0


def test_a_reader_that_leaves_stops_nothing(folder):
    status, error = run_without("stdout", "unread", "procesar", "RD5025.DAT", "PF.FAD", "no.FAD")
    assert status == 2 and "no.FAD" in error
    words = ["comparar", "CR1950.AFD", "CR1963.AFD", "--grafico", "g.svg"]
    assert run_without("stdout", "unread", *words)[0] == 0 and (folder / "g.svg").exists()


@on_unix
@pytest.mark.parametrize("arguments", ["procesar PF.FAD --formato csv", "ejemplos e", "--version"])
def test_output_with_nowhere_to_go_is_told(folder, arguments):
    status, error = run_without("stdout", "closed", *arguments.split())
    assert status == 2 and error.endswith("está cerrada; diríjala a un archivo o a la pantalla.\n")


def test_redirected_output_is_one_of_the_outputs(folder):
    with (folder / "r.txt").open("wb") as file:
        done = subprocess.run(
            [sys.executable, "-m", "pandem", "procesar", "RD5025.DAT", "--relaciones", "r.txt"],
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            stdout=file,
            stderr=subprocess.PIPE,
        )
    assert done.returncode == 2 and b"al mismo archivo" in done.stderr
