"""One group of a projection: its population, fertility, mortality and migration."""

from collections.abc import Sequence
from functools import partial

from routines.core.inputs import YEARS
from routines.core.problems import lookup
from routines.core.text import age_labels, period_label
from routines.models.group_model import MORTALITY_KEYS, NUPTIALITY_KEYS
from routines.models.nuptiality import FERTILE_GROUPS
from routines.projections.projection.engine import AGE_LABELS
from routines.projections.projection.inputs import LONGEST_SPAN, MIGRATION_KEYS, RATIO_KEYS
from screens.dialogs.projections import groups
from screens.forms.answers import Answers
from screens.forms.grids import NamedGrid, PeriodGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, COUNT_PATH, NUMBER, PATH, TEXT, Kind

PATH_HELP = (
    "Puede escribir:\n- un valor fijo: 3.5\n- valores en fechas, que se interpolan: 2000: 5; "
    "2050: 2.1\n"
    "- una función lineal de sus indicadores: 6.5 - 0.2 escolaridad - 0.1 ingreso"
)
PATH_HINT = "\n(un valor; o «2000: 5; 2050: 2.1»; o «6.5 - 0.2 escolaridad»)"
_SAME = "\nEn blanco: igual que en la base."
_RATIO_LABELS = ["Nacidos", *AGE_LABELS[:-2], "75 y más"]
_LEVELS = ("tgf", "nivel_fecundidad")
_FERTILITY = {
    "tgf": "el modelo de nupcialidad y control, con una TGF",
    "nivel_fecundidad": "el modelo de nupcialidad y control, con un nivel M",
    "tasas_fecundidad": "tasas por edad, para cada quinquenio",
}
_MORTALITY = {
    "esperanza_vida": "la esperanza de vida al nacer",
    "mortalidad_infantil": "la mortalidad infantil",
    "sobrevivencia_1": "la sobrevivencia hasta la edad 1",
    "archivo_mortalidad": "un archivo de la proyección de la mortalidad (3.3)",
    "relaciones_hombres": "relaciones de sobrevivencia, para cada quinquenio",
}
_MIGRATION = {
    "ninguna": "sin migración externa",
    "migracion_neta": "un saldo total por quinquenio",
    "migracion_hombres": "saldos por sexo y edad",
}


def years(top: Answers) -> range:
    first = top.whole("anio_inicial", 2000, YEARS)
    return range(
        first, top.whole("anio_final", None, range(first + 5, first + LONGEST_SPAN + 1, 5)), 5
    )


def _by_period(
    top: Answers,
    group: Answers,
    key: str,
    prompt: str,
    labels: Sequence[str],
    kind: Kind,
    when: bool,
) -> Step:
    columns = [
        GridColumn(str(y), period_label(y), kind, optional=n > 0) for n, y in enumerate(years(top))
    ]
    help = "Llene solo la primera columna, y valdrá para todos los quinquenios; o llénelas todas."
    prompt = f"{prompt} (la primera columna sola vale para todas)"
    return PeriodGrid(
        group.path(key), prompt, columns, help, labels=labels, corner="Edad", when=when
    )


def indicators(owner: Answers, prompt: str, when: bool = True) -> Step:
    help = "Series como el ingreso o la escolaridad, de las que pueden depender los parámetros."
    columns = [GridColumn("nombre", "Indicador", TEXT), GridColumn("valor", "Trayectoria", PATH)]
    prompt = f"{prompt}, como «2000: 4; 2050: 11» (deje la grilla vacía si no hay)"
    return NamedGrid(
        owner.path("indicadores"), prompt, columns, f"{help}\n\n{PATH_HELP}", when=when
    )


def _way(
    group: Answers, key: str, prompt: str, options: dict[str, str], usual: str
) -> tuple[Step, str]:
    """A choice among ways to give one thing, starting from the way that the file has."""
    chosen = group.recall(key, next((way for way in options if group.has(way)), usual))
    help = (
        "Los parámetros pueden cambiar con el tiempo; el programa rehace las tablas en cada paso."
    )
    return Choice(group.path(key), prompt, options, help, heading="Para entrar"), chosen


def group_steps(top: Answers, g: Answers, *, changes: bool = False) -> list[Step]:
    """With `changes`, a scenario's version of a group: only what differs from the base."""
    name, method = f"GRUPO {g.get('nombre')}", groups.method_of(top, g)
    same = {"igual": "igual que en la base"} if changes else {}
    usual = "nivel_fecundidad" if g.has("edad_inicio_union") or method.original else "tgf"
    if changes and not any(map(g.has, (*NUPTIALITY_KEYS, "control_natal"))):
        usual = "igual"
    ask_fertility, fertility = _way(
        g, "_fecundidad", f"{name}: fecundidad", same | _FERTILITY, usual
    )
    usual = "igual" if changes else "mortalidad_infantil" if method.original else "esperanza_vida"
    ask_mortality, mortality = _way(
        g, "_mortalidad", f"{name}: mortalidad", same | _MORTALITY, usual
    )
    ways = same | {k: v for k, v in _MIGRATION.items() if not (changes and k == "ninguna")}
    if g.has("migracion_mujeres"):
        g.recall("_migracion", "migracion_hombres")
    ask_migration, migration = _way(g, "_migracion", f"{name}: migración", ways, next(iter(ways)))
    entries = same | {key: text.capitalize() for key, text in groups.ENTRIES.items()}
    ask_entry, entry = _way(
        g, "_entrada", f"{name}: población inicial", entries, next(iter(entries))
    )
    modelled, by_age = fertility in _LEVELS, migration == "migracion_hombres"
    both_kinds = g.recall("_ambas", g.has("migracion_neta") and any(map(g.has, MIGRATION_KEYS)))

    def parameter(key: str, when: bool, optional: bool = changes) -> Step:
        ask = groups.parameter(
            g, key, method, name, kind=PATH, hint=PATH_HELP, optional=optional, when=when
        )
        ask.prompt += PATH_HINT + (_SAME if changes else "")
        return ask

    functions = any(lookup(value, ("coeficientes",)) for value in g.get().values())
    uses_indicators = functions or g.has("indicadores") or changes
    grid = partial(_by_period, top, g)
    fertile = age_labels(FERTILE_GROUPS, open_ended=False)
    return [
        ask_entry,
        *groups.population_steps(g, entry, name),
        ask_fertility,
        *(parameter(key, modelled) for key in (*NUPTIALITY_KEYS, "control_natal")),
        parameter("tgf", fertility == "tgf"),
        parameter(
            "nivel_fecundidad", fertility == "nivel_fecundidad" and not method.original, True
        ),
        grid(
            "tasas_fecundidad", "Tasas por mujer", fertile, NUMBER, fertility == "tasas_fecundidad"
        ),
        ask_mortality,
        *(parameter(key, mortality == key, False) for key in MORTALITY_KEYS),
        Ask(
            g.path("archivo_mortalidad"),
            "Archivo con la mortalidad proyectada de los dos sexos",
            "El .REL que graba la opción 3.3, o el .PMD o .DAT del que sale.",
            TEXT,
            files=("REL", "PMD", "DAT"),
            when=mortality == "archivo_mortalidad",
        ),
        *(
            grid(
                key,
                f"P(x) de {key.split('_')[1]}",
                _RATIO_LABELS,
                NUMBER,
                mortality == RATIO_KEYS[0],
            )
            for key in RATIO_KEYS
        ),
        ask_migration,
        Ask(
            g.path("migracion_neta"),
            f"{name}\nSaldo migratorio por quinquenio, en personas (negativo si salen){PATH_HINT}",
            f"Se reparte por sexo y edad como la población del grupo.\n\n{PATH_HELP}",
            COUNT_PATH,
            when=migration == "migracion_neta" or both_kinds,
        ),
        *(
            grid(key, f"Saldo de {key.split('_')[1]}", AGE_LABELS, COUNT, by_age or both_kinds)
            for key in MIGRATION_KEYS
        ),
        indicators(g, f"{name}: indicadores propios", when=uses_indicators),
    ]
