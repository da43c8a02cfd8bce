"""Several processes, and batches of areas, must give what one area at a time gives."""

import pickle

import pytest

import pandem
from datafiles.exports.csv_form import Body
from datafiles.jobs import areas, shared_csv, workers
from tests.support import command


def life_tables(area):
    ages = [0, 1, *range(5, 81, 5)]
    return [f"{area},{age},{0 if area in (2, 8) else 900},{1 + age // 4 + area}" for age in ages]


def tens_first(area):
    """The first area decides that all go by the present-day method."""
    return (
        life_tables(area + 10) if area else [f"0,{age},900,{1 + age}" for age in range(0, 81, 10)]
    )


def censuses(area):
    """The later areas have single years, and so more tables and columns."""
    return [f"{area},{age},{900 - age}" for age in range(0, 90, 5 if area < 7 else 1)]


def in_copies(function, blocks, progress, most):
    """As if each block fell to a new process, the last one first."""
    answers = [pickle.loads(pickle.dumps(function))(block) for block in reversed(blocks)]
    return pickle.loads(pickle.dumps(answers[::-1]))


def written(path, header, rows, count=10):
    path.write_text("\n".join([header, *(row for area in range(count) for row in rows(area))]))
    return path


COUNTS = "area,edad,poblacion,defunciones"


@pytest.mark.parametrize("sharing", [workers.on_all_cores, in_copies])
@pytest.mark.parametrize("joins", [True, False])
@pytest.mark.parametrize(
    ("routine", "header", "rows"),
    [
        ("tabla-mortalidad", COUNTS, life_tables),
        ("tabla-mortalidad", COUNTS, tens_first),
        ("sexo-edad", "area,edad,ambos", censuses),
    ],
)
def test_shared_work_gives_the_same_file_and_messages(
    tmp_path, capsys, monkeypatch, routine, header, rows, joins, sharing
):
    table, target = written(tmp_path / "t.csv", header, rows), tmp_path / "out.csv"
    words = ["procesar", table, "--rutina", routine, "--por", "area", "--salida", target]
    alone = command(capsys, *words), target.read_bytes()
    target.unlink()
    asked, real = [], Body.joins
    monkeypatch.setattr(shared_csv, "is_worth_sharing", lambda job: True)
    monkeypatch.setattr(shared_csv, "_STRETCHES", 4)
    monkeypatch.setattr(workers, "on_all_cores", sharing)
    monkeypatch.setattr(Body, "joins", lambda *both: asked.append(1) or (joins and real(*both)))
    assert (command(capsys, *words), target.read_bytes()) == alone and asked


def test_a_batch_keeps_each_result_and_refusal_with_its_area(tmp_path):
    table, refused = written(tmp_path / "t.csv", COUNTS, life_tables, 40), []
    results = pandem.process_areas(
        table, routine="tabla-mortalidad", by="area", on_error=lambda *own: refused.append(own)
    )
    open_rates = {
        int(own.labels["area"]): own.table("tabla_mortalidad")[-1]["mx"] for own in results
    }
    assert open_rates == pytest.approx({n: (21 + n) / 900 for n in range(40) if n not in (2, 8)})
    assert [(area, str(error).split(" (")[0]) for area, error in refused] == [
        ("area «2»", "fila 38"),
        ("area «8»", "fila 146"),
    ]


def test_slow_areas_are_computed_one_at_a_time(tmp_path, monkeypatch):
    sizes, real = [], areas.run_each
    monkeypatch.setattr(
        areas, "run_each", lambda e, own, f: sizes.append(len(own)) or real(e, own, f)
    )
    table = written(tmp_path / "t.csv", "area,edad,ambos", censuses, 7)
    for brief, expected in ((1e9, [1, 2, 4]), (-1, [1] * 7)):
        monkeypatch.setattr(areas, "_BRIEF_SECONDS", brief)
        sizes.clear()
        list(pandem.process_areas(table, routine="sexo-edad", by="area"))
        assert sizes == expected
