import pytest

import pandem
from datafiles import disk, shipped
from datafiles.stored.decks import read_deck

DECK = shipped.example("RD5070.DAT").read_text()
LINES = DECK.splitlines()


def changed(**lines):
    return "\n".join(lines.get(f"line{number}", text) for number, text in enumerate(LINES, 1))


def test_the_cards_are_read():
    (segment,) = read_deck(DECK)[0]["tramos"]
    assert (segment["sexo"], segment["pais"]) == ("hombres", "REPUBLICA DOMINICANA")
    assert (segment["anio_inicial"], segment["esperanzas"]) == (1950, [44.74, 48.56, 52.14, 55.39])
    assert (segment["inicial"]["qx"][16], segment["limite"]["f0"]) == (0.4894, 0.266)


def test_implied_decimals_in_fixed_columns():
    q = "".join(f"{round(float(value) * 1e6):08}" for value in LINES[4].split())
    punched = changed(
        line5=q, line7="  429100   50200  339700 1240000", line9="00447400004856000052140000553900"
    )
    assert read_deck(punched)[0] == read_deck(DECK)[0]


def test_a_deck_as_people_retype_it():
    lines = ["   ".join(line.split()) if n > 3 else line for n, line in enumerate(LINES)]
    lines[7] = "4 1950"
    retyped = "\r\n\r\n".join(lines).replace("REPUBLICA", "REPÚBLICA").encode("cp850") + b"\r\n\x1a"
    assert (
        read_deck(disk.decode(retyped))[0] == read_deck(DECK.replace("REPUBLICA", "REPÚBLICA"))[0]
    )


def test_column_32_asks_for_infant_mortality():
    deck = changed(
        line4=LINES[3].ljust(31) + "1", line9=f"{LINES[8]}\n.16     .14     .125    .112"
    )
    assert read_deck(deck)[0]["tramos"][0]["mortalidad_infantil"] == [0.16, 0.14, 0.125, 0.112]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ({"line7": "42.91   5.O2    .3397   1.24"}, "línea 7, tarjeta 7, columnas 9-16: «5.O2»"),
        ({"line9": "44.74   48.56   52.14"}, "línea 9, tarjeta 9, columnas 25-32"),
        ({"line9": "44.74   48.56   92.14   55.39"}, "línea 9, tarjeta 9, columnas 17-24: en 1960"),
        ({"line4": "33 REPUBLICA DOMINICANA"}, "línea 4, tarjeta 4, columna 1"),
        ({"line12": ""}, "falta la tarjeta 12"),
    ],
)
def test_an_error_names_the_line_card_and_columns(tmp_path, lines, words):
    (tmp_path / "X.DAT").write_text(changed(**lines))
    with pytest.raises(pandem.InputError, match=words):
        pandem.process(tmp_path / "X.DAT")
