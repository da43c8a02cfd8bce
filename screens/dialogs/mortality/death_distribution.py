from dataclasses import replace

from routines.core.inputs import OLDEST_AGE, five_year_ages
from routines.core.problems import Document
from routines.mortality.death_distribution import (
    ABOUT,
    DEATH_SERIES,
    LOWEST_OPEN_AGE,
    USUAL_LAST_FITTED_AGE,
    Input,
)
from screens.dialogs import common, fitted_ages, open_group
from screens.forms.answers import SHAPE, Answers
from screens.forms.dialog import Dialog, LiveChart
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import WHOLE

_FIT_HELP = (
    "La recta se ajusta a los puntos entre dos edades. Las avanzadas suelen estar mal declaradas. "
    "Después podrá cambiarlas sobre el gráfico."
)
_CHART_HELP = (
    "Cada punto es una edad: las más jóvenes quedan abajo a la izquierda. Deje en el ajuste las "
    "que caen sobre una recta; las edades avanzadas suelen apartarse. Enter pasa esas edades al "
    "listado y ofrece grabarlas en el archivo de datos."
)


def steps(a: Answers) -> list[Step]:
    valid = range(LOWEST_OPEN_AGE, OLDEST_AGE + 1, 5)
    ask_open_age, last = common.open_age(a, "Edad inicial del intervalo abierto final", valid)
    stored = max((n for n, key in enumerate(DEATH_SERIES, 1) if a.has("datos", key)), default=1)
    count = a.whole(f"{SHAPE}_series", stored, range(1, len(DEATH_SERIES) + 1))
    ages = a.recall(f"{SHAPE}_edades", five_year_ages(a.ages()))
    deaths = [
        GridColumn(key, "Defunciones" + (f"\naño {n}" if count > 1 else ""))
        for n, key in enumerate(DEATH_SERIES[:count], 1)
    ]
    years_help = "Las defunciones de varios años se promedian, lo que suaviza el azar."
    grid = common.data_grid(
        [GridColumn("poblacion", "Población"), *deaths],
        [age for age in ages if age <= last],
        "La población del censo y las defunciones registradas, del mismo sexo.",
        open_ended=True,
    )
    # The manual does not ask for the open group, and new data have no answer sheet yet.
    grid.prompt += " (para otro grupo abierto, pegue la tabla con sus edades)"
    open_age = max(LOWEST_OPEN_AGE, open_group.age_in_use(a, last) // 5 * 5)
    return [
        replace(ask_open_age, extra=True),
        Ask(
            f"{SHAPE}_series",
            "Número de columnas de defunciones (una por año)",
            years_help,
            WHOLE,
            valid=range(1, len(DEATH_SERIES) + 1),
            extra=True,
            label="Columnas de defunciones",
        ),
        Ask(
            "anios_defunciones",
            "Años que abarca cada columna (en blanco, uno)",
            years_help,
            optional=True,
            extra=True,
            label="Años por columna",
        ),
        grid,
        open_group.add_up_step(),
        *common.unknown_ages(),
        Choice(
            "ajuste",
            "Ajuste de la recta",
            {"minimos-cuadrados": "mínimos cuadrados", "promedios": "promedios de dos grupos"},
            "Los promedios de la mitad joven y de la mitad vieja resisten mejor un punto extremo.",
            default="minimos-cuadrados",
            extra=True,
            label="Ajuste",
        ),
        *fitted_ages.steps(
            a,
            _FIT_HELP,
            (5, min(USUAL_LAST_FITTED_AGE, open_age - 5)),
            (range(5, open_age, 5), range(10, open_age + 5, 5)),
        ),
        common.method(
            "El balance es el mismo con los dos. Con el actual, la tabla de mortalidad que se "
            "arma con f usa el método actual, con sus errores típicos."
        ),
        *common.titles(),
    ]


def _fitted_ages(data: Input) -> Document:
    return {"ajuste_edades": list(data.fitted_ages)}


def _shifted(first_by: int, last_by: int, data: Input) -> Document:
    first, last = data.fitted_ages[0] + first_by, data.fitted_ages[1] + last_by
    return {"ajuste_edades": [first, last]} if 5 <= first < last <= data.datos.edad[-1] else {}


_FIT = LiveChart(fitted_ages.chart_keys(_shifted), _fitted_ages, "usar estas edades", _CHART_HELP)

DIALOG = Dialog(ABOUT.text(), steps, screen_only_keys=["3"], live_chart=_FIT)
