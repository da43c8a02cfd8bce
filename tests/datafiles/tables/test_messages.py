"""The reader's messages keep their code, and leave flags to their remedies."""

import pytest

import pandem
from datafiles.tables.series.what_was_read import abridged
from routines.core.messages import Message, Voice
from tests.support.census import HEADER, LABELS, MEN, WOMEN, read, rows_of, table

TOWNS = [["Municipio", *HEADER]]
TOWNS += [row for town in ("Pinar", "Sauce") for row in rows_of(LABELS, MEN, WOMEN, before=[town])]


class OnScreen(Voice):
    def remedy(self, remedy):
        return self.filled(remedy.screen, remedy.values)


@pytest.mark.parametrize(
    ("choices", "code"),
    [
        ({}, "dimension-abierta"),
        ({"where": {"Municipio": "Olmo"}}, "valor-desconocido"),
        ({"where": {"Barrio": "Olmo"}}, "dimension-desconocida"),
        ({"sheet": "Otra"}, "hoja-desconocida"),
        ({"scale": {"tasas": 10}}, "columna-desconocida"),
        ({"columns": {"hombres": "Varones"}}, "encabezado-ausente"),
        ({"routine": "tabla-mortalidad"}, "falta-columna"),
    ],
)
def test_a_refusal_has_its_code_and_no_flag_on_screen(tmp_path, choices, code):
    with pytest.raises(pandem.InputError) as refused:
        read(tmp_path, TOWNS, **choices)
    message = refused.value.problems[0].message
    assert message.code == code
    assert "--" not in OnScreen().say(message)


def test_a_second_tables_fault_keeps_its_code_and_names_the_file(tmp_path):
    second = table(tmp_path, [["nada"]], "otra.csv")
    with pytest.raises(pandem.InputError, match=r"otra\.csv: no se hallaron edades") as refused:
        read(tmp_path, TOWNS, with_tables={"mujeres": second})
    message = refused.value.problems[0].message
    assert message.code == "sin-edades"
    assert "--" not in OnScreen().say(message)


def test_notes_are_abridged_by_kind_whatever_their_words():
    one_kind = [Message("una", "{n} casos.", n=n) for n in range(9)]
    assert abridged(one_kind) == [*one_kind[:5], "Hay 4 avisos más como ese."]
    nine_kinds = [Message(f"clase-{n}", "Todas empiezan igual: {n}.", n=n) for n in range(9)]
    assert abridged(nine_kinds) == nine_kinds
