"""Whatever is done to a file, a reader answers with a result or with our own message."""

import io
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pandem
from datafiles import shipped
from datafiles.exports import pictures
from tests.support import ODD_VALUES, ONE_OF_EACH, with_odd_value
from tests.support.workbooks import openpyxl

TRIES = settings(max_examples=int(os.environ.get("MANGLING_TRIES", "25")))
SCRAPS = [b"", b"\n", b",", b";", b'"', b"-", b"0", b"9e99", b".", b"\xff", b"\x00", b"[", b"=", b"\t", b" ", b"Total"]  # fmt: skip
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(SCRAPS)), min_size=1, max_size=4
)
TABLE = [["zona", "edad", "hombres", "mujeres", "población", "defunciones", "tasas", "nombre"]]
TABLE += [
    ["A", f"{a}-{a + 4}", 900 - a, 910.5 - a, 1810, 9 + a, 0.1, f"g{a}"] for a in range(0, 85, 5)
]


def mangled(content, edits):
    for where, length, scrap in edits:
        start = int(where * len(content))
        content = content[:start] + scrap + content[start + length :]
    return content


def answers_properly(run):
    try:
        result = run()
    except pandem.InputError as error:
        assert str(error) and "\x1b" not in str(error)
    else:
        assert not {"nan", "inf", "-inf"} & set(result.listing().split())
        assert result.to_dict()["tablas"]
        pictures.charts_of(result._outcome.report)


@pytest.mark.parametrize("name", ONE_OF_EACH)
@TRIES
@given(EDITS)
def test_mangled_data_files_and_decks(tmp_path, name, edits):
    (tmp_path / name).write_bytes(mangled(shipped.example(name).read_bytes(), edits))
    few = {"mujeres": 3} if name.endswith("RSD") else {}
    answers_properly(lambda: pandem.process(tmp_path / name, options=few))


@pytest.mark.parametrize("name", ONE_OF_EACH)
@TRIES
@given(st.randoms(use_true_random=True), st.sampled_from(ODD_VALUES))
def test_odd_values_anywhere_in_a_document(name, chance, value):
    routine, document = with_odd_value(name, chance, value)
    answers_properly(lambda: pandem.compute(routine, document))


@pytest.mark.parametrize(
    "routine", ["sexo-edad", "tabla-mortalidad", "ajuste-fecundidad", "grupos-sociales", "repsim"]
)
@TRIES
@given(EDITS, st.sampled_from(",;\t "))
def test_mangled_tables(tmp_path, routine, edits, separator):
    content = "\n".join(separator.join(map(str, row)) for row in TABLE).encode()
    (tmp_path / "t.csv").write_bytes(mangled(content, edits))
    answers_properly(lambda: pandem.process(tmp_path / "t.csv", routine=routine))


@TRIES
@given(EDITS)
def test_mangled_workbooks(tmp_path, edits):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in TABLE:
        book.active.append(row)
    book.save(content)
    (tmp_path / "t.xlsx").write_bytes(mangled(content.getvalue(), edits))
    answers_properly(lambda: pandem.process(tmp_path / "t.xlsx", routine="sexo-edad"))
