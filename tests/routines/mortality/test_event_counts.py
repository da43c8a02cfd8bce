"""The life table that the basic measures share."""

import pytest

from routines.core.problems import InputError
from routines.models.events import events_without_people, rates_of
from routines.models.standard_populations import added_up
from routines.mortality import life_table
from routines.mortality.event_counts import WithLifeTable, on_ages

AGES = list(range(0, 86, 5))
PEOPLE = [90_000.0 - 4_500 * row for row in range(len(AGES))]
DEATHS = [300.0] + [round(n * 0.0002 * 1.47**row) for row, n in enumerate(PEOPLE[1:])]


@pytest.mark.parametrize("options", [{}, {"cierre": "tasa"}, {"edad_abierta": 75}])
def test_the_same_counts_give_the_life_tables_own_e0(options):
    columns = {"edad": AGES, "poblacion": PEOPLE, "defunciones": DEATHS}
    expected = life_table.compute(life_table.Input(metodo="actual", datos=columns, **options))
    data = WithLifeTable(anios_registro=3, **options)
    table = data.life_table(AGES, people=PEOPLE, deaths=[3 * d for d in DEATHS]).table
    shared = on_ages(table, AGES)
    assert shared.e0 == pytest.approx(expected[0].table.e0)
    assert list(shared.ages) == [age for age in AGES if age <= options.get("edad_abierta", 85)]
    assert added_up(DEATHS, AGES, shared.ages)[-1] == sum(DEATHS[len(shared.ages) - 1 :])


def test_a_refusal_names_the_routines_own_column():
    with pytest.raises(InputError) as refused:
        WithLifeTable().life_table(
            AGES, people=[0] * len(AGES), deaths=DEATHS, keys={"poblacion": "mujeres"}
        )
    assert refused.value.problems[0].path == ("datos", "mujeres")


def test_an_empty_group_has_rate_0_and_no_events():
    assert rates_of([0, 2], [0, 8]).tolist() == [0, 0.25]
    found = events_without_people(("defunciones",), [0, 1, 1], [0, 0, 5], "poblacion")
    assert [fault.path for fault in found] == [("defunciones", 1)]
