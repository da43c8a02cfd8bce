"""Results that used to pass without a word: a wrong unit, lost ages, an unexplained column."""

import pytest

from routines.core.routine import Compared
from routines.mortality.life_table import ROUTINE
from tests.routines.mortality.plain_life_table import PRESENT, abridged, document, rates
from tests.support import outcome

PER_WOMAN = [0.05, 0.12, 0.11, 0.08, 0.04, 0.01, 0.002]


@pytest.mark.parametrize("method", ["1985", "actual"])
@pytest.mark.parametrize(("unit", "is_doubted"), [("por-mil", True), ("por-mujer", False)])
def test_rates_per_woman_given_as_per_thousand_are_doubted(method, unit, is_doubted):
    data = {"edad": list(range(15, 50, 5)), "tasas": PER_WOMAN}
    given = {"rutina": "ajuste-fecundidad", "metodo": method, "unidad": unit, "datos": data}
    said = " ".join(outcome(given).report.warnings)
    assert ("0.00206 hijos por mujer" in said and "«por mil»" in said) == is_doubted


@pytest.mark.parametrize("open_age", [81, 84, 85])
def test_single_years_with_an_empty_age_keep_their_open_group(open_age):
    ages = list(range(open_age + 1))
    people = [0 if age == 33 else 10_000 for age in ages]
    deaths = [count * rate for count, rate in zip(people, rates(ages), strict=True)]
    counts = {"poblacion": people, "defunciones": deaths}
    done = outcome(document(ages, counts, edades_simples=True, **PRESENT))
    table = done.result[0].table
    assert table.ages == ages
    assert table.survivors[-1] / table.years_lived[-1] == pytest.approx(rates(ages)[-1])
    assert any("en grupos quinquenales" in line for line in done.report.warnings)


def test_arriagas_column_says_what_is_taken_from_what():
    ages = abridged(80)
    done = outcome(document(ages, {"mx": rates(ages)}))
    found = ROUTINE.compare([Compared(name, done.data, done.result) for name in ("UNO", "DOS")])
    assert "DOS menos UNO" in " ".join(found.tables[0].columns[1].heading.split())
    assert [line.label for line in found.charts[0].series] == ["DOS"]


def test_single_years_under_five_alone_are_said_to_be_redone():
    ages = [*range(5), *range(5, 81, 5)]
    done = outcome(document(ages, {"mx": rates(ages)}, edades_simples=True, **PRESENT))
    assert "Las edades 1 a 4 se unieron" in " ".join(done.report.warnings)
