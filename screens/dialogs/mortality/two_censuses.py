from routines.core.inputs import OLDEST_AGE
from routines.core.problems import Document
from routines.models.model_tables import FAMILIES
from routines.mortality.two_censuses.inputs import (
    BALANCE_AGES,
    LOWEST_OPEN_AGE,
    SHORTEST_RANGE,
    Input,
    usual_ages,
)
from screens.dialogs import common, fitted_ages, open_group
from screens.forms.answers import SHAPE, Answers
from screens.forms.dialog import Dialog, LiveChart
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER

_HELP = common.about(
    "La cobertura del registro de defunciones de los adultos, por tres métodos, y con ella las "
    "tasas corregidas y la probabilidad de morir entre los 15 y los 60 años.",
    "Dos censos y las defunciones de un año medio entre ellos, por edad, hasta 70 y más por lo "
    "menos. Si se conoce, la migración neta de un año medio.",
    "La omisión es pareja entre los adultos; las edades están bien declaradas; no hay más "
    "migración que la indicada. La población no necesita ser estable.",
    "- Balance generalizado: la pendiente de la recta corrige las tasas, y el intercepto compara "
    "la cobertura de los censos.\n"
    "- Generaciones extintas: c(x) debe ser pareja; si sube o baja, los censos difieren.\n"
    "- Combinado: iguala primero los censos con el balance.\n"
    "En los resultados, G deja elegir las edades con las flechas y C arma la tabla de mortalidad.",
    "Hill (1987); Bennett y Horiuchi (1981); Hill, You y Choi (2009).",
)
_DATE_HELP = "La fecha del censo, con decimales: 2010.5 es el 1 de julio de 2010."
_FIT_HELP = (
    "Si no las cambia, el balance usa de 5 a 65 años y los otros métodos de 15 a 55. Las que elija "
    "valen para los tres. Con mucha migración, empiece en 30 o más."
)
_CHART_HELP = (
    "Deje en el ajuste las edades que caen sobre la recta del balance, o en las que c(x) es "
    "pareja. Las que elija valen para los tres métodos. Enter las pasa al listado y ofrece "
    "grabarlas en el archivo de datos."
)


def steps(a: Answers) -> list[Step]:
    ages = a.recall(f"{SHAPE}_edades", list(usual_ages(a.ages())))
    valid = range(LOWEST_OPEN_AGE, OLDEST_AGE + 1, ages[-1] - ages[-2])
    ask_open_age, last = common.open_age(a, "Edad inicial del intervalo abierto final", valid)
    has_migration = a.recall(f"{SHAPE}_migracion", a.has("datos", "migracion"))
    columns = [
        GridColumn("poblacion_1", "Primer\ncenso"),
        GridColumn("poblacion_2", "Segundo\ncenso"),
        GridColumn("defunciones", "Defunciones"),
        *[GridColumn("migracion", "Migración\nneta anual", NUMBER)] * has_migration,
    ]
    open_age = max(LOWEST_OPEN_AGE, open_group.age_in_use(a, last) // 5 * 5)
    open_group.tie(a, "esperanza_abierta", open_age)
    return [
        common.sex(
            "Conviene tratar cada sexo por separado: la omisión y la migración suelen diferir."
        ),
        Ask("anio_1", "Fecha del primer censo", _DATE_HELP, label="Primer censo"),
        Ask("anio_2", "Fecha del segundo censo", _DATE_HELP, label="Segundo censo"),
        ask_open_age,
        Choice(
            f"{SHAPE}_migracion",
            "¿Tiene la migración neta por edad?",
            {False: "no", True: "sí"},
            "Inmigrantes menos emigrantes en un año medio. Sin ella se supone que no hubo.",
            label="Migración",
        ),
        Ask(
            "anios_defunciones",
            "Años que abarcan las defunciones (en blanco, uno)",
            "Si la columna suma las defunciones de todo el período, indique cuántos años son.",
            optional=True,
            extra=True,
            label="Años de defunciones",
        ),
        common.data_grid(
            columns,
            [age for age in ages if age <= last],
            "Los dos censos y las defunciones registradas en un año medio entre ellos.",
            open_ended=True,
        ),
        open_group.add_up_step(),
        *fitted_ages.steps(
            a,
            _FIT_HELP,
            BALANCE_AGES,
            (range(5, open_age - SHORTEST_RANGE, 5), range(5 + SHORTEST_RANGE, open_age, 5)),
        ),
        Ask(
            "esperanza_abierta",
            "Esperanza de vida del grupo abierto (en blanco, la del modelo)",
            "Las generaciones extintas la necesitan. En blanco, se toma de la tabla modelo que "
            "tiene la mortalidad adulta corregida.",
            optional=True,
            extra=True,
            label="e(x) del grupo abierto",
        ),
        Choice(
            "modelo",
            "Familia de tablas modelo",
            dict(FAMILIES),
            "Solo da la esperanza de vida del grupo abierto, si usted no la indica.",
            default="oeste",
            extra=True,
            label="Modelo",
        ),
        *common.titles(),
    ]


def _chosen(data: Input) -> Document:
    return {fitted_ages.KEY: data.ajuste_edades}


def _shifted(first_by: int, last_by: int, data: Input) -> Document:
    first, last = data.ages_or(BALANCE_AGES)
    ages = [first + first_by, last + last_by]
    return {fitted_ages.KEY: ages} if data.can_fit(*ages) else {}


_FIT = LiveChart(fitted_ages.chart_keys(_shifted), _chosen, "usar estas edades", _CHART_HELP)

DIALOG = Dialog(_HELP, steps, live_chart=_FIT)
