from collections.abc import Sequence
from functools import partial
from pathlib import Path

from datafiles.stored import links
from routines.core.inputs import YEARS
from routines.core.problems import Document, lookup
from routines.core.text import age_labels, period_label
from routines.models.group_model import FIVE_YEAR_AGES, MORTALITY_KEYS, NUPTIALITY_KEYS
from routines.models.nuptiality import FERTILE_GROUPS
from routines.projections.projection.engine import AGE_LABELS
from routines.projections.projection.inputs import LONGEST_SPAN, MIGRATION_KEYS, RATIO_KEYS
from screens.dialogs import common
from screens.dialogs.projections import groups
from screens.forms.answers import Answers
from screens.forms.grids import ColumnGrid, NamedGrid, PeriodGrid
from screens.forms.hubs import Collection, Hub, Part
from screens.forms.steps import Ask, Choice, Load, Step
from screens.forms.values import COUNT, COUNT_PATH, NUMBER, PATH, TEXT, WHOLE, Kind
from screens.widgets.grid import GridColumn

HELP = common.about(
    "La población futura de cada grupo, por sexo y edad, cada cinco años, en varios escenarios.",
    "La población inicial de cada grupo, y la marcha de su fecundidad, su mortalidad y su "
    "migración; los pasos de un grupo a otro.",
    "Cada quinquenio usa los valores de su punto medio. Los hijos nacen en el grupo de la madre. "
    "Quien cambia de grupo lo hace al final del quinquenio, y adopta las tasas del nuevo.",
    "- POBLACIÓN: totales en cada fecha, parte del total y relación de dependencia.\n"
    "- COMPONENTES: totales del quinquenio; con ellos, la población inicial da la final.\n"
    "- TASAS: anuales por mil; TGF, hijos por mujer; e0, esperanza de vida al nacer.\n"
    "- ESCENARIOS: los totales de cada uno, lado a lado.",
    "El método de los componentes; la nota de MORFE2 (CELADE, 1985) plantea los grupos.",
)
_PATH_HELP = (
    "Puede escribir:\n- un valor fijo: 3.5\n- valores en fechas, que se interpolan: 2000: 5; "
    "2050: 2.1\n"
    "- una función lineal de sus indicadores: 6.5 - 0.2 escolaridad - 0.1 ingreso"
)
_PATH_HINT = "\n(un valor; o «2000: 5; 2050: 2.1»; o «6.5 - 0.2 escolaridad»)"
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


def prepare(document: Document, folder: Path) -> None:
    """The dialog edits groups in place, so those of a named .GSD become the file's own."""
    links.embed_groups(document, folder)


def _years(top: Answers) -> range:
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
        GridColumn(str(y), period_label(y), kind, optional=n > 0) for n, y in enumerate(_years(top))
    ]
    help = "Llene solo la primera columna, y valdrá para todos los quinquenios; o llénelas todas."
    prompt = f"{prompt} (la primera columna sola vale para todas)"
    return PeriodGrid(
        group.path(key), prompt, columns, help, labels=labels, corner="Edad", when=when
    )


def _indicators(owner: Answers, prompt: str, when: bool = True) -> Step:
    help = "Series como el ingreso o la escolaridad, de las que pueden depender los parámetros."
    columns = [GridColumn("nombre", "Indicador", TEXT), GridColumn("valor", "Trayectoria", PATH)]
    prompt = f"{prompt}, como «2000: 4; 2050: 11» (deje la grilla vacía si no hay)"
    return NamedGrid(
        owner.path("indicadores"), prompt, columns, f"{help}\n\n{_PATH_HELP}", when=when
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


def _group(top: Answers, g: Answers, *, changes: bool = False) -> list[Step]:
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
            g, key, method, name, kind=PATH, hint=_PATH_HELP, optional=optional, when=when
        )
        ask.prompt += _PATH_HINT + (_SAME if changes else "")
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
            f"{name}\nSaldo migratorio por quinquenio, en personas (negativo si salen){_PATH_HINT}",
            f"Se reparte por sexo y edad como la población del grupo.\n\n{_PATH_HELP}",
            COUNT_PATH,
            when=migration == "migracion_neta" or both_kinds,
        ),
        *(
            grid(key, f"Saldo de {key.split('_')[1]}", AGE_LABELS, COUNT, by_age or both_kinds)
            for key in MIGRATION_KEYS
        ),
        _indicators(g, f"{name}: indicadores propios", when=uses_indicators),
    ]


def _name(owner: Answers, prompt: str) -> Step:
    return Ask(owner.path("nombre"), prompt, "Aparece en el listado y en los gráficos.", TEXT)


def _pick_group(top: Answers, owner: Answers, key: str, prompt: str) -> Step:
    names = [str(lookup(group, ("nombre",))) for group in top.items("grupos")] or ["1"]
    return Choice(
        owner.path(key), prompt, {name: name for name in names}, "Uno de los grupos de la base."
    )


def _move(top: Answers, move: Answers) -> list[Step]:
    by_age = move.recall("_por_edad", move.has("por_edad"))
    help = (
        "La tasa es la proporción del grupo que se va en cinco años. El factor de cada edad la "
        "multiplica."
    )
    return [
        _pick_group(top, move, "origen", "Grupo de origen"),
        _pick_group(top, move, "destino", "Grupo de destino"),
        Ask(
            move.path("tasa"),
            f"Proporción que pasa en cinco años{_PATH_HINT}",
            f"{help}\n\n{_PATH_HELP}",
            PATH,
            optional=by_age,
        ),
        Choice(
            move.path("_por_edad"),
            "Edades",
            {False: "la misma tasa en todas", True: "un factor por edad"},
            help,
        ),
        ColumnGrid(
            move.prefix,
            "Factor de cada edad",
            [GridColumn("por_edad", "Factor", NUMBER)],
            help,
            ages=FIVE_YEAR_AGES,
            open_ended=True,
            when=by_age,
        ),
    ]


def _moves(top: Answers, owner: Answers) -> Step:
    return Collection(
        owner.path("movimientos"),
        "MOVIMIENTOS ENTRE GRUPOS",
        "Migración del campo a la ciudad, o movilidad social. En un escenario, un movimiento "
        "reemplaza al de la base que tiene el mismo origen y destino.",
        top,
        "un movimiento",
        lambda move: f"de {move.get('origen')} a {move.get('destino')}",
        partial(_move, top),
    )


def _named(entry: Answers) -> str:
    return str(entry.get("nombre") or "(sin nombre)")


def _parts(top: Answers, owner: Answers, own_groups: Step) -> list[Part]:
    return [
        Part(f"grupos ({len(owner.items('grupos'))})", lambda: [own_groups]),
        Part(
            f"movimientos entre grupos ({len(owner.items('movimientos'))})",
            lambda: [_moves(top, owner)],
        ),
        Part("indicadores (ingreso, escolaridad...)", lambda: [_indicators(owner, "Indicadores")]),
    ]


def _scenario(top: Answers, scenario: Answers) -> list[Step]:
    help = "Un escenario dice solo lo que difiere de la base; lo demás lo toma de ella."
    changed = Collection(
        scenario.path("grupos"),
        "GRUPOS QUE CAMBIAN EN ESTE ESCENARIO",
        help,
        top,
        "cambios a un grupo",
        _named,
        lambda g: [
            _pick_group(top, g, "nombre", "Grupo que cambia"),
            *_group(top, g, changes=True),
        ],
    )
    return [
        _name(scenario, "Nombre del escenario"),
        Hub(
            scenario.prefix,
            f"ESCENARIO {_named(scenario)}: lo que cambia",
            help,
            partial(_parts, top, scenario, changed),
        ),
    ]


def _take_groups(document: Document, path: Path) -> None:
    start: Document = {"archivo_grupos": str(path)}
    links.embed_groups(start, Path())
    document.update(start)


def steps(a: Answers) -> list[Step]:
    first = _years(a).start
    is_new = a.recall("_nueva", not a.items("grupos"))
    help = "Cada grupo tiene su población inicial, su fecundidad, su mortalidad y su migración."
    own_groups = Collection(
        "grupos",
        "GRUPOS",
        help,
        a,
        "un grupo",
        _named,
        lambda g: [_name(g, "Nombre del grupo"), *_group(a, g)],
        required=True,
    )
    scenarios = Collection(
        "escenarios",
        "ESCENARIOS",
        "Se comparan con la base.",
        a,
        "un escenario",
        _named,
        partial(_scenario, a),
    )

    def parts() -> list[Part]:
        return [
            *_parts(a, a, own_groups)[1:],
            Part(f"escenarios ({len(a.items('escenarios'))})", lambda: [scenarios]),
        ]

    origins = {False: "escribir los grupos", True: "partir de un archivo de MORFE2 (.GSD)"}
    from_file = a.recall("_desde_archivo", False)
    return [
        Choice("_desde_archivo", "Población inicial", origins, help, when=is_new),
        Load(
            "_archivo",
            "Archivo de MORFE2",
            "Sus grupos se copian aquí.",
            TEXT,
            files=("GSD",),
            action=_take_groups,
            when=is_new and from_file,
        ),
        Ask("anio_inicial", "Año inicial", "La fecha de la población inicial.", WHOLE),
        Ask(
            "anio_final",
            "Año final",
            f"El año inicial más un múltiplo de 5, hasta {LONGEST_SPAN} años.",
            WHOLE,
            valid=range(first + 5, first + LONGEST_SPAN + 1, 5),
        ),
        *groups.method_steps(a),
        own_groups,
        Hub((), "PROYECCIÓN", "Todo esto es opcional.", parts),
        *common.titles(),
    ]
