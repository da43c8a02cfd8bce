"""The Spanish CSV, names that cannot be used, and input of absurd size."""

import csv
import os
import zipfile
from xml.etree import ElementTree

import pytest

import pandem
from datafiles import file_names, memory, running
from datafiles.jobs import shared_csv
from tests.support import command

LONG_KEY, LONG_NUMBER = ".".join("a" * 30_000), "9" * 5000


def cells(path, separator):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=separator))


@pytest.mark.parametrize("name", ["PF.FAD", "CENSOS.DCD", "CHILE.TMD", "NINEZ.MOD", "RD5025.DAT"])
def test_the_spanish_csv_differs_only_in_its_marks(folder, capsys, name):
    result = pandem.process(name)
    result.save("a.csv")
    result.save("b.csv", decimal="coma")

    def with_comma(cell):
        try:
            float(cell)
        except ValueError:
            return cell
        return cell.replace(".", ",")

    expected = [list(map(with_comma, row)) for row in cells(folder / "a.csv", ",")]
    assert cells(folder / "b.csv", ";") == expected != cells(folder / "a.csv", ",")
    command(capsys, "procesar", name, "--formato", "csv-es", "--salida", ".")
    assert (folder / name).with_suffix(".csv").read_bytes() == (folder / "b.csv").read_bytes()


def test_two_processes_write_the_same_spanish_csv_and_codes_stay_text(folder, capsys, monkeypatch):
    rows = [f"1.{area},{age},{100 + age}" for area in range(4) for age in range(15, 50, 5)]
    (folder / "t.csv").write_text("\n".join(["area,edad,tasas", *rows]))
    words = ["procesar", "t.csv", "--rutina", "ajuste-fecundidad", "--por", "area"]
    command(capsys, *words, "--formato", "csv-es", "--salida", "a.csv")
    monkeypatch.setattr(shared_csv, "is_worth_sharing", lambda job: True)
    command(capsys, *words, "--formato", "csv-es", "--salida", "b.csv")
    header, *found = cells(folder / "b.csv", ";")
    assert [header, *found] == cells(folder / "a.csv", ";")
    assert {(row[0], len(row)) for row in found} == {(f"1.{n}", len(header)) for n in range(4)}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("procesar PF.FAD --salida aux.xlsx", "reserva el nombre «aux»"),
        ("procesar PF.FAD --grafico COM1.a.png", "reserva el nombre «COM1»"),
        ("procesar PF.FAD --salida a?b.csv", "no admite «?»"),
        ("procesar PF.FAD --salida ab:c.csv", "no admite «:»"),
        ("procesar PF.FAD --salida nueva\\", "termina en barra"),
        ("procesar PF.FAD --salida nueva/", "termina en barra"),
        ('procesar PF.FAD --salida C:\\datos"', "última barra"),
        ("procesar PF.FAD --salida x.png", "use --grafico x.png"),
        ("comparar PF.FAD PF.FAD --salida x.svg", "use --grafico x.svg"),
        ("comparar PF.FAD PF.FAD --salida nul.csv", "reserva"),
        ("procesar con.FAD", "reserva"),
        ("ver con.csv", "reserva"),
        ("ejemplos aux", "reserva"),
        ("procesar .", "es una carpeta"),
        ("comparar . PF.FAD", "es una carpeta"),
        ("ver .", "es una carpeta"),
        (".", "es una carpeta"),
        ("--carpeta PF.FAD", "es un archivo"),
    ],
)
def test_a_name_that_cannot_be_used_is_told(folder, capsys, monkeypatch, arguments, words):
    monkeypatch.setattr(file_names, "ON_WINDOWS", True)
    before = set(folder.iterdir())
    status, _, error = command(capsys, *arguments.split())
    assert status == 2 and words in error and set(folder.iterdir()) == before


@pytest.mark.parametrize("name", ["NUL", "C:\\a b\\auxiliar.csv", "\\\\?\\C:\\a.csv", "..\\a"])
def test_usual_windows_names_pass(monkeypatch, name):
    monkeypatch.setattr(file_names, "ON_WINDOWS", True)
    assert file_names.fault_in(name) == ""


@pytest.mark.skipif(os.name == "nt", reason="links need privileges")
def test_a_loop_of_links_is_told(folder, capsys):
    (folder / "a.csv").symlink_to("a.csv")
    status, _, error = command(capsys, "procesar", "PF.FAD", "--salida", "a.csv")
    assert status == 2 and "enlace" in error


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        (LONG_KEY, "1", "20 niveles"),
        ("anio", f"{{{LONG_KEY} = 1}}", "20 niveles"),
        ("anio", "[" * 5000 + "]" * 5000, "20 niveles"),
        ("anio", LONG_NUMBER, "300 cifras"),
        ("anio", "0x" + LONG_NUMBER, "300 cifras"),
    ],
    ids=range(5),
)
def test_absurd_keys_and_numbers(folder, capsys, key, value, words):
    (folder / "a.FAD").write_text(f"formato = 1\n{key} = {value}\n")
    for arguments in (["a.FAD"], ["PF.FAD", "--opcion", f"{key}={value}"]):
        status, _, error = command(capsys, "procesar", *arguments)
        assert status == 2 and words in error and len(error) < 300


def test_dots_and_digits_in_text_are_only_text(folder):
    path, dots = folder / "PF.FAD", ".a" * 30
    text = path.read_text("utf-8").replace("titulo = [", f'# {LONG_NUMBER}\ntitulo = ["{dots}", ')
    path.write_text(text, "utf-8")
    assert dots in pandem.process(path).listing()


def test_the_api_refuses_an_absurd_number(folder):
    with pytest.raises(pandem.InputError, match=r"datos\.edad, fila 1: .*300 cifras"):
        pandem.compute("pf", {"datos": {"edad": [10**5000]}})


def test_running_out_of_memory_is_told(folder, capsys, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(running, "validate", exhausted)
    status, _, error = command(capsys, "procesar", "PF.FAD")
    assert status == 2 and "no alcanza la memoria" in error


def test_too_little_memory_to_start_is_told(folder, capsys, monkeypatch):
    monkeypatch.setattr(memory, "_ROOM_TO_START", 2**60)
    status, _, error = command(capsys, "procesar", "PF.FAD")
    assert status == 2 and "no alcanza la memoria" in error


def test_a_noncharacter_leaves_xml_valid(folder):
    result = pandem.process("PF.FAD", options={"titulo": ["uno\ufffedos\uffff"]})
    result.save("a.xlsx")
    result.save("a.svg")
    with zipfile.ZipFile("a.xlsx") as book:
        parts = [book.read(name) for name in book.namelist()]
    for own in (parts, [(folder / "a.svg").read_bytes()]):
        texts = ["".join(ElementTree.fromstring(part).itertext()) for part in own]
        assert any("uno dos" in text for text in texts)
