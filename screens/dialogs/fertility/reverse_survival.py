from routines.core.inputs import OLDEST_AGE
from routines.fertility.reverse_survival.inputs import BOUNDS, LOWEST_OPEN_AGE, USUAL_MEAN_AGE
from routines.models.model_tables import FAMILIES
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.dialog import Dialog
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER

_HELP = common.about(
    "La tasa global de fecundidad de los 15 años anteriores a un censo, a partir de sus niños.",
    "La población por sexo y edad, hasta 65 y más por lo menos; la fecha del censo; y la esperanza "
    "de vida o la mortalidad de la niñez. Con los niños en grupos solo hay promedios quinquenales.",
    "Los niños y las mujeres se omiten por igual y migran juntos; las edades están bien "
    "declaradas. La fecundidad puede haber cambiado.",
    "- Cada edad de los niños da la fecundidad del año en que nacieron.\n"
    "- Una baja en los últimos dos o tres años suele ser omisión de los más pequeños.\n"
    "- Los picos a los 10 y 12 años suelen ser edades mal declaradas: use los promedios.\n"
    "En los resultados, C lleva la fecundidad de los últimos cinco años a una proyección.",
    "Timæus y Moultrie (2013), en Tools for Demographic Estimation (IUSSP).",
)
_LEVELS = {
    "e0": ("e(0)", "La esperanza de vida al nacer de ambos sexos, en años."),
    "q5": ("5q0", "La probabilidad de morir antes de los 5 años, de ambos sexos: 0.025, no 25."),
    "q45_15": ("45q15", "La probabilidad de que una mujer muera entre los 15 y los 60 años."),
}
_AGES = {
    "ninos": [*range(15), *BOUNDS[3:]],
    "simples": list(range(LOWEST_OPEN_AGE + 1)),
    "grupos": list(BOUNDS),
}


def _census(a: Answers) -> list[Step]:
    stored = a.recall(f"{SHAPE}_propias", a.ages())
    shapes = {
        "ninos": "edades simples hasta 14, y luego grupos",
        "simples": "edades simples",
        "grupos": "grupos quinquenales",
    }
    known = dict(_AGES)
    if stored and stored not in known.values() and stored[-1] <= OLDEST_AGE:
        shapes["propias"], known["propias"] = "las del archivo", stored
    at_first = next((key for key, ages in known.items() if ages == stored), "ninos")
    shape = a.recall(f"{SHAPE}_edades", at_first)
    sexes = a.recall(
        f"{SHAPE}_sexos", [key for key in ("ambos", "hombres") if a.has("datos", key)]
    ) or ["hombres"]
    help = f"Basta con llegar a «{LOWEST_OPEN_AGE} y más». Solo los niños ganan con edades simples."
    return [
        Choice(f"{SHAPE}_edades", "Edades del censo", shapes, help, label="Edades"),
        common.data_grid(
            [GridColumn(key, key.capitalize()) for key in (*sexes, "mujeres")],
            known.get(shape, known["ninos"]),
            "La población censada, sin la de edad ignorada.",
            open_ended=True,
        ),
    ]


def _level(key: str, when: bool = True, optional: bool = False) -> list[Step]:
    symbol, help = _LEVELS[key]
    blank = " (en blanco, la del modelo)" if optional else ""
    prompt = f"{symbol} de los cinco años anteriores al censo{blank}"
    return [
        Ask(key, prompt, help, optional=optional, extra=optional, when=when, label=symbol),
        *(
            Ask(
                (f"{key}_anteriores", position),
                f"{symbol} de {years} años antes del censo",
                f"{help} Dé los dos períodos anteriores, o ninguno si la mortalidad no cambió.",
                optional=True,
                extra=True,
                when=when,
                label=f"{symbol}, {years} años antes",
            )
            for position, years in enumerate(("5 a 9", "10 a 14"))
        ),
    ]


def _own_table(
    a: Answers, key: str, label: str, help: str, columns: list[GridColumn], ages: range
) -> list[Step]:
    given = a.recall(f"_{key}", a.has(key))
    options = {False: "del modelo", True: "ingresar las cifras"}
    return [
        Choice(f"_{key}", label, options, help, extra=True, label=label),
        ColumnGrid(
            key, label, columns, help, ages=ages, alone=True, when=given, label=f"{label}: cifras"
        ),
    ]


def steps(a: Answers) -> list[Step]:
    index = a.recall("_nivel", a.first_given("e0", "q5"))
    survivors = [GridColumn("lx", "l(x)", NUMBER)]
    pattern = _own_table(
        a,
        "patron",
        "Patrón por edad",
        "Tasas de fecundidad cercanas al censo y, si las tiene, de 15 años antes. Solo cuenta su "
        "forma.",
        [
            GridColumn("reciente", "Reciente", NUMBER),
            GridColumn("anterior", "Anterior", NUMBER, optional=True),
        ],
        range(10, 50, 5),
    )
    return [
        common.study_year(),
        Choice(
            "_nivel",
            "¿Qué conoce de la mortalidad?",
            {"e0": "la esperanza de vida al nacer", "q5": "la mortalidad de la niñez, 5q0"},
            "Es mejor 5q0: de ella depende cuántos niños murieron antes del censo.",
            label="Mortalidad",
        ),
        *_level("e0", index == "e0"),
        *_level("q5", index == "q5"),
        *_census(a),
        *_level("q45_15", optional=True),
        Choice(
            "modelo",
            "Familia de tablas modelo",
            dict(FAMILIES),
            "Da la mortalidad por edad que usted no indique.",
            default="oeste",
            extra=True,
            label="Modelo",
        ),
        Ask(
            "edad_media",
            f"Edad media de la fecundidad (en blanco, {USUAL_MEAN_AGE})",
            "Elige el patrón por edad de la fecundidad.",
            optional=True,
            extra=True,
            when=not a.get("_patron"),
            label="Edad media",
        ),
        *pattern,
        *_own_table(
            a,
            "estandar_ninos",
            "Tabla de los niños",
            "Sobrevivientes de ambos sexos a cada edad exacta, con l(0) = 1.",
            survivors,
            range(16),
        ),
        *_own_table(
            a,
            "estandar_mujeres",
            "Tabla de mujeres",
            "Mujeres sobrevivientes a la edad exacta en que empieza cada grupo, con l(0) = 1.",
            survivors,
            range(10, 70, 5),
        ),
        *common.titles(),
    ]


DIALOG = Dialog(_HELP, steps)
