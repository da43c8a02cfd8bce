import json
import os
import subprocess
import sys

import pytest

import pandem
from tests.support import ROOT, command


def run(*arguments, **environment):
    env = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    call = [sys.executable, "-m", "pandem", *arguments]
    return subprocess.run(call, env=env, stdin=subprocess.DEVNULL, capture_output=True, check=False)


def test_the_listing_goes_to_standard_output_and_warnings_to_standard_error(folder, capsys):
    status, out, error = command(capsys, "procesar", "rd8025.dat")
    assert status == 0 and "PROYECCIÓN DE LA MORTALIDAD" in out and error.count("aviso:") == 2


def test_options_are_toml_or_text(folder, capsys):
    options = ["--opcion", "modelo=Este", "--opcion", "año=1990,5", "--opcion", 'titulo=["A"]']
    found = json.loads(command(capsys, "procesar", "EDENH.OMD", "--formato", "json", *options)[1])
    assert (found["opciones"]["modelo"], found["opciones"]["anio"], found["titulo"]) == (
        "este",
        1990.5,
        ["A"],
    )


def test_one_bad_file_does_not_stop_the_rest(folder, capsys):
    status, _, error = command(
        capsys, "procesar", "NADA.FAD", "PF.FAD", "LIMITE.TMD", "--salida", "."
    )
    assert status == 2 and error.startswith("NADA.FAD: ")
    assert "1.0907" in (folder / "PF.FAL").read_text("utf-8") and (folder / "LIMITE.TML").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["procesar"], "falta ARCHIVO"),
        (["procesar", "PF.FAD", "--formato", "pdf"], "no admite"),
        (["procesar", "PF.FAD", "--formato", "xlsx"], "--salida"),
        (["procesar", "PF.FAD", "--salida", "pf.fad"], "se perdería"),
        (["procesar", "PF.FAD", "--salida", "no/hay.txt"], "no existe"),
        (["procesar", "PF.FAD", "--rutina", "viudez-femenina"], "se esperaba"),
        (["procesar", "PF.FAD", "--grafico", "g.gif"], ".png o .svg"),
        (["--carpeta", "no-hay"], "no existe"),
    ],
)
def test_a_wrong_command_exits_2_in_spanish(folder, capsys, arguments, words):
    status, _, error = command(capsys, *arguments)
    assert status == 2 and words in error


def test_examples_do_not_replace_a_changed_copy(folder, capsys):
    (folder / "PF.FAD").write_text("mine")
    assert "PF.FAD ya existía" in command(capsys, "ejemplos", folder)[2]
    assert (folder / "PF.FAD").read_text() == "mine"


def test_without_a_terminal_it_points_to_procesar():
    done = run()
    assert done.returncode == 2 and b"pandem procesar" in done.stderr


@pytest.mark.parametrize(("encoding", "word"), [("ascii", "ESTIMACION"), ("cp850", "ESTIMACIÓN")])
def test_a_console_that_is_not_utf8(folder, encoding, word):
    assert word in run("procesar", "PF.FAD", PYTHONIOENCODING=encoding).stdout.decode(encoding)


def test_the_public_api_is_what_was_promised():
    assert {"InputError", "Result", "__version__", "compute", "copy_examples", "process"} <= set(
        pandem.__all__
    )
    assert {"listing", "save", "table", "to_dict", "warnings"} <= set(dir(pandem.Result))
