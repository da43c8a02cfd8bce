"""One group of a projection: its population, fertility, mortality and migration."""

from collections.abc import Sequence
from typing import NamedTuple

from routines.core.inputs import YEARS
from routines.core.problems import lookup
from routines.core.text import age_labels, period_label
from routines.models.group_model import FIVE_YEAR_AGES, MORTALITY_KEYS, NUPTIALITY_KEYS
from routines.models.nuptiality import FERTILE_GROUPS
from routines.projections.projection.engine import AGE_LABELS
from routines.projections.projection.inputs import LONGEST_SPAN, MIGRATION_KEYS, RATIO_KEYS
from screens.dialogs.projections import groups
from screens.forms.answers import Answers
from screens.forms.grids import ColumnGrid, NamedGrid, PeriodGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, COUNT_PATH, NUMBER, PATH, TEXT, Kind

PATH_HELP = (
    "Puede escribir:\n- un valor fijo: 3.5\n- valores en fechas, que se interpolan: 2000: 5; "
    "2050: 2.1\n"
    "- una función lineal de sus indicadores: 6.5 - 0.2 escolaridad - 0.1 ingreso"
)
_EXAMPLES = {
    "tgf": (3.5, 2.1),
    "nivel_fecundidad": (1, 0.8),
    "edad_inicio_union": (15, 18),
    "proporcion_ultima_casadas": (0.95, 0.85),
    "anios_mitad_casadas": (7, 10),
    "control_natal": (0.2, 0.6),
    "esperanza_vida": (68, 76),
    "mortalidad_infantil": (0.06, 0.03),
    "sobrevivencia_1": (0.94, 0.97),
    "migracion_neta": (-5000, 0),
    "tasa": (0.05, 0.02),
}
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
_WAY_HELP = {
    "_entrada": groups.ENTRY_HELP,
    "_fecundidad": "El modelo reparte los nacimientos por edad; si tiene las tasas, no hace falta.",
    "_mortalidad": "Con un solo indicador, el programa elige la tabla modelo de cada quinquenio.",
    "_migracion": "Solo la que entra o sale del total; los pasos entre grupos se piden después.",
}


def years(top: Answers) -> range:
    first = top.whole("anio_inicial", 2000, YEARS)
    return range(
        first, top.whole("anio_final", None, range(first + 5, first + LONGEST_SPAN + 1, 5)), 5
    )


def example(top: Answers, key: str) -> str:
    """How to type this parameter, with likely figures and the projection's own dates."""
    if key not in _EXAMPLES:
        return ""
    (first, last), span = _EXAMPLES[key], years(top)
    return f"un valor, como {first}; o fechas: «{span.start}: {first}; {span.stop}: {last}»"


class _Table(NamedTuple):
    name: str
    labels: Sequence[str]
    kind: Kind


TABLES = {
    "tasas_fecundidad": _Table(
        "tasas por mujer", age_labels(FERTILE_GROUPS, open_ended=False), NUMBER
    ),
    **{k: _Table(f"P(x) de {k.split('_')[1]}", _RATIO_LABELS, NUMBER) for k in RATIO_KEYS},
    **{k: _Table(f"saldo de {k.split('_')[1]}", AGE_LABELS, COUNT) for k in MIGRATION_KEYS},
}


def period_grid(top: Answers, group: Answers, key: str, when: bool = True) -> Step:
    name, labels, kind = TABLES[key]
    name = name[0].upper() + name[1:]
    columns = [
        GridColumn(str(y), period_label(y), kind, optional=n > 0) for n, y in enumerate(years(top))
    ]
    help = "Llene solo la primera columna, y valdrá para todos los quinquenios; o llénelas todas."
    prompt = f"{name} (la primera columna sola vale para todas)"
    return PeriodGrid(
        group.path(key), prompt, columns, help, labels=labels, corner="Edad", when=when, label=name
    )


def age_factors(move: Answers, when: bool = True) -> Step:
    return ColumnGrid(
        move.prefix,
        "Factor de cada edad",
        [GridColumn("por_edad", "Factor", NUMBER)],
        "Multiplica, en cada edad, la proporción que pasa en cinco años.",
        ages=FIVE_YEAR_AGES,
        open_ended=True,
        when=when,
        label="Factores",
    )


def indicators(owner: Answers, prompt: str, when: bool = True) -> Step:
    help = "Series como el ingreso o la escolaridad, de las que pueden depender los parámetros."
    columns = [GridColumn("nombre", "Indicador", TEXT), GridColumn("valor", "Trayectoria", PATH)]
    prompt = f"{prompt}, como «2000: 4; 2050: 11» (deje la grilla vacía si no hay)"
    return NamedGrid(
        owner.path("indicadores"),
        prompt,
        columns,
        f"{help}\n\n{PATH_HELP}",
        when=when,
        label="Indicadores",
    )


def group_steps(top: Answers, g: Answers) -> list[Step]:
    name, method = f"GRUPO {g.get('nombre')}", groups.method_of(top, g)
    # Method 1985 has the model of marriage and control, though not its level M.
    refused = {k: v for k, v in groups.refusals(method).items() if k != "nivel_fecundidad"}

    def way(key: str, label: str, options: dict[str, str], usual: str) -> tuple[Step, str]:
        """A choice among ways to give one thing, starting from the way that the file has."""
        chosen = g.recall(key, next((way for way in options if g.has(way)), usual))
        prompt = f"{name}: {label.lower()}"
        return Choice(
            g.path(key),
            prompt,
            options,
            _WAY_HELP[key],
            heading="Para entrar",
            refusals=refused,
            label=label,
        ), chosen

    usual = "nivel_fecundidad" if g.has("edad_inicio_union") or method.original else "tgf"
    plain = {"nivel_fecundidad": "el modelo de nupcialidad y control"} if method.original else {}
    ask_fertility, fertility = way("_fecundidad", "Fecundidad", _FERTILITY | plain, usual)
    usual = "mortalidad_infantil" if method.original else "esperanza_vida"
    ask_mortality, mortality = way("_mortalidad", "Mortalidad", _MORTALITY, usual)
    if g.has("migracion_mujeres"):
        g.recall("_migracion", "migracion_hombres")
    ask_migration, migration = way("_migracion", "Migración", _MIGRATION, "ninguna")
    entries = {key: text.capitalize() for key, text in groups.ENTRIES.items()}
    ask_entry, entry = way("_entrada", "Población inicial", entries, "poblacion")
    modelled, by_age = fertility in _LEVELS, migration == "migracion_hombres"
    both_kinds = g.recall("_ambas", g.has("migracion_neta") and any(map(g.has, MIGRATION_KEYS)))

    def parameter(key: str, when: bool, optional: bool = False) -> Step:
        ask = groups.parameter(
            g, key, method, name, kind=PATH, hint=PATH_HELP, optional=optional, when=when
        )
        ask.prompt += f"\n({example(top, key)})"
        return ask

    functions = any(lookup(value, ("coeficientes",)) for value in g.get().values())
    uses_indicators = functions or g.has("indicadores")
    return [
        ask_entry,
        *groups.population_steps(g, entry, name),
        ask_fertility,
        *(parameter(key, modelled) for key in (*NUPTIALITY_KEYS, "control_natal")),
        parameter("tgf", fertility == "tgf"),
        parameter(
            "nivel_fecundidad", fertility == "nivel_fecundidad" and not method.original, True
        ),
        period_grid(top, g, "tasas_fecundidad", fertility == "tasas_fecundidad"),
        ask_mortality,
        *(parameter(key, mortality == key) for key in MORTALITY_KEYS),
        Ask(
            g.path("archivo_mortalidad"),
            "Archivo con la mortalidad proyectada de los dos sexos",
            "El .REL que graba la opción 3.3, o el .PMD o .DAT del que sale.",
            TEXT,
            files=("REL", "PMD", "DAT"),
            when=mortality == "archivo_mortalidad",
            label="Archivo",
        ),
        *(period_grid(top, g, key, mortality == RATIO_KEYS[0]) for key in RATIO_KEYS),
        ask_migration,
        Ask(
            g.path("migracion_neta"),
            f"{name}\nSaldo migratorio por quinquenio, en personas (negativo si salen)\n"
            f"({example(top, 'migracion_neta')})",
            f"Se reparte por sexo y edad como la población del grupo.\n\n{PATH_HELP}",
            COUNT_PATH,
            when=migration == "migracion_neta" or both_kinds,
            label="Saldo",
        ),
        *(period_grid(top, g, key, by_age or both_kinds) for key in MIGRATION_KEYS),
        indicators(g, f"{name}: indicadores propios", when=uses_indicators),
    ]
