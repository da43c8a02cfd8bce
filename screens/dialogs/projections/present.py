"""What MORFE2 and the projection ask of a group only under the present-day method."""

from routines.models.group_model import SEXES
from screens.forms.answers import Answers
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, WHOLE

_OPEN_AGES = range(60, 131, 5)
BASE_HELP = (
    "Las tasas centrales de mortalidad (mx) de la población, por persona. La tabla conserva su "
    "forma, y cambia como el modelo hasta dar la esperanza de vida que se pida."
)
_PATTERN_HELP = (
    "El patrón laboral (Rogers y Castro) concentra a los migrantes entre los 20 y los 35 años, con "
    "sus hijos pequeños. El otro los reparte como a la población."
)


def base_table_grid(group: Answers, sex: str, open_age: int, when: bool = True) -> Step:
    return ColumnGrid(
        group.prefix,
        f"Tabla base: tasas de mortalidad de {sex}, por persona",
        [GridColumn(f"mx_{sex}", f"mx de {sex}", NUMBER)],
        BASE_HELP,
        ages=[0, 1, *range(5, open_age + 1, 5)],
        open_ended=True,
        when=when,
        label=f"mx de {sex}",
    )


def base_open_age(rates: object) -> int:
    return 5 * (len(rates) - 2) if isinstance(rates, list) and len(rates) > 13 else 100


def base_table_steps(group: Answers, sexes: list[str]) -> list[Step]:
    """Only the tables of these sexes are asked."""
    steps: list[Step] = []
    for sex in SEXES:
        key, stored = f"_abierta_{sex}", base_open_age(group.get(f"mx_{sex}"))
        open_age = group.whole(key, stored, _OPEN_AGES)
        ask = Ask(
            group.path(key),
            f"Edad del grupo abierto de la tabla base de {sex}",
            "Si la tabla termina antes de los 100 años, el programa la prolonga.",
            WHOLE,
            valid=_OPEN_AGES,
            when=sex in sexes,
            label=f"Tabla de {sex}",
        )
        steps += [ask, base_table_grid(group, sex, open_age, sex in sexes)]
    return steps


def migration_pattern(owner: Answers, default: str, when: bool) -> Step:
    return Choice(
        owner.path("patron_migracion"),
        "Edades de los migrantes",
        {"laboral": "el patrón laboral", "residentes": "las de la población"},
        _PATTERN_HELP,
        default=default,
        when=when,
        extra=True,
        label="Patrón por edad",
    )
