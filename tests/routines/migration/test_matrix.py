"""The matrix of migration, against sums by hand and the Prontuario's printed counts."""

import numpy as np
import pytest

import pandem
from datafiles import shipped

SQUARE = "Antes,A,B,C\nA,900,30,10\nB,20,400,\nC,60,5,200\n"
LONG = (
    "origen,destino,sexo,personas\nA,A,hombres,90\nA,B,hombres,3\nA,B,mujeres,4\nB,B,mujeres,50\n"
)


@pytest.fixture
def run(tmp_path):
    def result(table, options=""):
        (tmp_path / "m.csv").write_text(table, "utf-8")
        head = 'formato = 1\nrutina = "matriz-migracion"\nmatriz = "m.csv"\n'
        (tmp_path / "m.MMD").write_text(head + options, "utf-8")
        return pandem.process(tmp_path / "m.MMD")

    return result


def column(result, key):
    return [row[key] for row in result.table("areas")]


def test_counts_and_rates_by_hand(run):
    result = run(SQUARE, 'filas = "origen"')
    first = result.table("areas")[0]
    assert [first[key] for key in ("no_migrantes", "inmigrantes", "emigrantes")] == [900, 80, 40]
    assert first["tasa_neta"] == pytest.approx(1000 * 40 / (5 * 960))
    assert first["eficacia"] == pytest.approx(100 * 40 / 120)
    assert result.warnings == []
    assert column(run(SQUARE, 'filas = "destino"'), "neta") == [-40, -15, 55]


def test_mexico_has_the_prontuarios_counts():
    result = pandem.process(shipped.example("ESTADOS.MMD"))
    first = result.table("areas")[0]
    assert (first["inmigrantes"], first["emigrantes"], result.warnings) == (48334, 28166, [])


def test_sexes_are_added_and_their_total_is_not(run):
    result = run(LONG + "A,B,Ambos sexos,7\n")
    assert (column(result, "neta"), result.warnings) == ([-7, 7], [])


def test_other_origins_count_in_nothing_else(run):
    result = run(SQUARE + "Extranjero,7,8,9\n", 'filas = "origen"')
    assert (column(result, "otros"), column(result, "neta")) == ([7, 8, 9], [40, 15, -55])
    assert "Extranjero" in result.warnings[0]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (SQUARE + "Total,980,535,210\n", "partes en «B»"),
        (SQUARE.replace("400", ""), "vacía en «B»"),
        ("origen,destino,personas\nA,B,3\nB,A,5\n", "no se calculan las tasas"),
        (LONG + "A,B,Total,70\n", "A > B"),
    ],
)
def test_warnings(run, table, said):
    (warning,) = run(table, 'filas = "origen"').warnings
    assert said in warning


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (SQUARE.replace("30", "-30"), "fila 2.*«B».*-30"),
        (SQUARE.replace("30", "treinta"), "treinta"),
        (SQUARE + "a,1,2,3\n", "dos veces"),
        (LONG + "A,B,mujeres,4\n", "dos veces"),
        ("año,origen,destino,personas\n2000,A,B,1\n2010,A,B,2\n2010,B,A,2\n", "«año»"),
        ("x,A,B,País\nA,9,1,10\nB,2,7,9\nPaís,11,8,19\n", "«País» es la suma"),
        ("edad,hombres\n0,5\n5,6\n", "no es una matriz"),
    ],
)
def test_refusals(run, table, said):
    with pytest.raises(pandem.InputError, match=said):
        run(table, 'filas = "origen"')


def test_a_square_table_must_say_which_way_it_runs(run):
    with pytest.raises(pandem.InputError, match="filas"):
        run(SQUARE)


@pytest.mark.parametrize("seed", range(5))
def test_each_area_ends_with_its_start_plus_its_net(run, seed):
    people = np.random.default_rng(seed).integers(1, 900, (6, 6))
    lines = [f"0{i},0{j},{people[i, j]}" for i in range(6) for j in range(6)]
    result = run("\n".join(["origen,destino,personas", *lines]))
    assert column(result, "area")[1] == "01"
    assert column(result, "neta") == list(people.sum(axis=0) - people.sum(axis=1))


def test_the_order_of_the_columns_and_a_column_of_notes_change_nothing(run):
    table = "A,B,Antes,C,Nota\n900,30,A,10,revisado\n20,400,B,,\n60,5,C,200,\n"
    result = run(table, 'filas = "origen"')
    assert (column(result, "neta"), result.warnings) == ([40, 15, -55], [])
