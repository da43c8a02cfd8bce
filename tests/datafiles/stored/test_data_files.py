import errno
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import pandem
from datafiles import disk
from datafiles.stored import documents, toml_text
from pandem.catalogue import CATALOGUE
from tests.support import ROOT, example

FORMAT_1 = Path(__file__).parents[1] / "format_1"
# fmt: off
KNOWN = {  # A figure printed in the sources, or a target that the file itself states.
    "AND": ("estructura", 0, "hombres", 237920), "TMD": ("tabla_mortalidad", 0, "ex", 76.00),
    "AFD": ("mejores", 0, "mejor_k", 51), "FAD": ("estimaciones", 0, "factor", 1.0907),
    "FBD": ("estimaciones", 0, "factor", 1.1095), "MOD": ("estimaciones", 1, "qx", 0.09934),
    "OMD": ("estimaciones", 0, "e25", 47.37), "OPD": ("estimaciones", 1, "e25", 42.75),
    "VFD": ("estimaciones", 1, "e25", 41.77), "VMD": ("estimaciones", 1, "e25", 45.94),
    "BRD": ("distribucion", 1, "densidad", 164811), "GSD": ("resumen", 0, "tgf", 6.2058),
    "PGD": ("totales", 0, "poblacion", 5_000_000), "PMD": ("resumen", 0, "e0", 44.74),
    "GRD": ("estimaciones", 1, "tasa", 0.111),
    "DCD": ("censos", 0, "poblacion_1", 5489183), "MTD": ("indices", 0, "q5", 0.045),
    "RPD": ("anual", 0, "ninos", 310545 + 292421),
    "RED": ("resumen", 0, "tgf", 2.5729),
    "SAD": ("sullivan", 0, "ex_saludable", 12.2695), "NUD": ("solteria", 2, "porcentaje", 25.8267),
    "SUD": ("grupos", 0, "declarada", 237920),
    "TAD": ("resumen", 0, "natalidad", 9.1667), "CRD": ("recuentos", 0, "poblacion", 3929214),
    "CAD": ("causas", 0, "e0_sin_causa", 82.457),
    "AMD": ("totales", 0, "poblacion", 244659),
    "MND": ("resumen", 0, "poblacion_1", 12900704), "EID": ("conjunto", 0, "censo_2", 190755799),
    "ETD": ("kitagawa", 0, "efecto_tasas", 0.2808),
    "PBD": ("poblacion", 0, "hombres", 61646), "DED": ("escolar", 0, "anio", 2020),
    "MMD": ("areas", 0, "inmigrantes", 48334),
    "RSD": ("sobrevivencia", 6, "esteriles", 100),
}
# fmt: on


@pytest.mark.parametrize("entry", CATALOGUE.entries, ids=lambda entry: entry.name)
def test_files_of_format_1_still_open(entry):
    """Never edit these files: they stand for what users have stored."""
    table, row, key, value = KNOWN[entry.data_extension]
    result = pandem.process(FORMAT_1 / f"{entry.name}.{entry.data_extension}")
    assert result.table(table)[row][key] == approx(value, rel=3e-4)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850"]
)
def test_a_file_from_notepad_opens(folder, encoding, newline):
    text = (folder / "EDENH.OMD").read_text().replace("PAIS", "PAÍS, AÑO Y NIÑEZ")
    text = text.replace("anio", "Año").replace('"sur"', '"SUR"').replace("[datos]", "[Datos]")
    (folder / "n.omd").write_bytes(text.replace("\n", newline).encode(encoding))
    result = pandem.process("N.OMD")
    assert "PAÍS, AÑO Y NIÑEZ" in result.listing()
    assert result.table("estimaciones") == pandem.process("EDENH.OMD").table("estimaciones")


def test_a_windows_byte_in_utf8_and_split_accents_are_read():
    assert (
        disk.decode("Población, Pen\u0303a y año ".encode() + b"Per\xfa")
        == "Población, Peña y año Perú\n"
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'formato = 1\nrutina = "viudez-femenina"', "se esperaba «pf»"),
        (b'formato = 2\nrutina = "pf"', "versión posterior"),
        (b"edad;mujeres\n15;3", "no es un archivo de datos válido"),
        (
            b"formato = 1\nanio = 1983,75",
            "La línea 2 dice «anio = 1983,75»; en este archivo los dec",
        ),
        (b"\x89PNG\x00\x01\x02\x03" * 9, "no es un archivo de texto"),
        (b"", "vacío"),
        (b"#" * 5_000_001, "límite de 5 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_refused_with_its_cause(tmp_path, content, words):
    (tmp_path / "x.FAD").write_bytes(content)
    with pytest.raises(pandem.InputError, match=words):
        pandem.process(tmp_path / "x.FAD")


def test_the_misprinted_extension_opens(folder):
    (folder / "VIUDAS.VFD").rename("V.VED")
    assert "VIUDEZ FEMENINA" in pandem.process("V.VED").listing()


def test_saving_keeps_comments(folder):
    path, changed = folder / "URBANO.PGD", example("URBANO.PGD", anio_final=2060, grupos__1__tgf=4)
    documents.save(path, CATALOGUE.named("proyeccion"), changed, path)
    assert documents.read(path)[0] == changed and "# Personas por quinquenio" in path.read_text(
        "utf-8"
    )


KEYS = st.sampled_from(["a", "b", "anios", "datos", "ñ x"])
LEAVES = st.one_of(st.text(max_size=8), st.integers(-9, 10**15), st.floats(allow_nan=False))
SECTIONS = st.recursive(
    st.dictionaries(KEYS, LEAVES | st.lists(LEAVES, max_size=30), max_size=3),
    lambda inner: st.dictionaries(KEYS, LEAVES | inner | st.lists(inner, max_size=2), max_size=3),
    max_leaves=6,
)


@given(SECTIONS, SECTIONS)
def test_what_is_saved_reads_back_whatever_was_there_before(earlier, document):
    assert tomllib.loads(toml_text.render(document, toml_text.render(earlier))) == document


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "A.FAD"
    path.write_text("old")

    def full(descriptor):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(pandem.InputError, match="el disco está lleno"):
        disk.write_text(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_kill_during_a_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "A.FAD"
    path.write_text("old")
    script = (
        "import sys, pathlib; from datafiles import disk\n"
        "with disk.replacing(pathlib.Path(sys.argv[1])) as file:\n"
        "    file.write(b'half'); file.flush(); print(flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], cwd=ROOT, **pipes) as saver:
        assert saver.stdout.readline()
        saver.kill()
    assert path.read_text() == "old"
