"""One Job for every front end, and each one's words for a remedy."""

import json
import shlex

import pytest

import pandem
from datafiles import shipped
from datafiles.exports import records
from datafiles.jobs.job import HeldTable, Job
from datafiles.jobs.one_table import read_table
from datafiles.jobs.runner import Log, Run
from datafiles.tables.choices import Choices
from pandem.catalogue import CATALOGUE
from tests.support import command

LIFE_TABLE = CATALOGUE.named("tabla-mortalidad")
PEOPLE = {"Río Alto": 900, "Vacía": 0, "Sur": 300}


@pytest.fixture
def table(tmp_path):
    rows = [
        f"{area},{age},{people},{1 + age // 4}"
        for area, people in PEOPLE.items()
        for age in (0, 1, *range(5, 81, 5))
    ]
    path = tmp_path / "mis zonas.csv"
    path.write_text("\n".join(["area,edad,poblacion,defunciones", *rows]), "utf-8")
    return path


def test_a_jobs_command_gives_the_jobs_result(table, capsys):
    choices = Choices(where=[("area", "Río Alto")], scales={"poblacion": 10})
    job = Job(table, LIFE_TABLE, choices, {"metodo": "actual", "titulo": ["Una y otra"]})
    status, output, _ = command(capsys, *shlex.split(job.command())[1:], "--formato", "json")
    assert status == 0 and json.loads(output) == records.as_dict(Run(job, CATALOGUE).whole())


def test_a_table_in_memory_is_not_read_again(table):
    choices = Choices(by=["area"])
    held = HeldTable(table, read_table(LIFE_TABLE, table, choices, {}))
    table.unlink()
    log = Log()
    outcomes = log.outcomes(Run(Job(held, LIFE_TABLE, choices), CATALOGUE), None)
    assert [outcome.labels["area"] for outcome in outcomes] == ["Río Alto", "Sur"]
    assert log.done == 2 and [area for area, _ in log.failed] == ["area «Vacía»"]


def test_the_api_words_remedies_as_arguments(table, capsys):
    stored = shipped.example("PF.FAD")
    assert "--donde sirve para tablas" in command(capsys, "procesar", stored, "--donde", "a=1")[2]
    with pytest.raises(pandem.InputError, match="where sirve para tablas"):
        pandem.process(stored, where={"a": 1})
    with pytest.raises(pandem.InputError, match="indique routine"):
        pandem.process(table)
    with pytest.raises(pandem.InputError, match="3 valores") as unsettled:
        pandem.process(table, routine=LIFE_TABLE.name)
    assert "pandem procesar" not in str(unsettled.value)


def test_an_areas_refusal_is_in_the_apis_words_too(table):
    refused = []
    arguments = {"routine": LIFE_TABLE.name, "by": "area"}
    list(pandem.process_areas(table, **arguments, on_error=lambda _, error: refused.append(error)))
    with pytest.raises(pandem.InputError, match=r"^area «Vacía»: ") as raised:
        list(pandem.process_areas(table, **arguments))
    assert refused[0].voice is raised.value.voice is not pandem.InputError.voice


def test_warnings_and_exports_are_plain_text(table):
    few = {"where": {"area": "Sur"}, "scale": {"poblacion": 0.5}}
    result = pandem.process(table, routine=LIFE_TABLE.name, options={"metodo": "actual"}, **few)
    exported = result.to_dict()
    texts = [*result.warnings, *exported["avisos"], *exported["convenciones"]]
    assert result.warnings and set(map(type, texts)) == {str}
