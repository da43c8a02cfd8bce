from collections.abc import Iterator
from functools import partial

from routines.models.group_model import MORTALITY_KEYS, MOST_GROUPS, NUPTIALITY_KEYS, Method
from screens.dialogs import common
from screens.dialogs.projections import groups
from screens.flows import outputs
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.grids import RecordGrid
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER, TEXT, WHOLE

_HELP = common.about(
    "La fecundidad, la mortalidad y la población por edad de cada grupo social, con pocos datos.",
    "De cada grupo: su población, tres parámetros de nupcialidad, el grado de control natal y un "
    "indicador de mortalidad.",
    "Todos los hijos nacen en uniones que no se disuelven; la mortalidad sigue una tabla modelo; "
    "sin datos por edad, la población es estable (estacionaria, en el método 1985).",
    "- G: primeras uniones, y GA, alguna vez unidas, por mil. NA: la fecundidad natural.\n"
    "- FECUNDIDAD MEDIA y ACUMULADA: la tasa del grupo, y los hijos por mujer hasta su fin.\n"
    "- Q(X): probabilidad de morir. L(X): años vividos. P(X): relación de sobrevivencia.\n"
    "- EEDAD: el porcentaje de la población en cada edad.\n"
    "- TGF, TNR y r: fecundidad total, reproducción neta y crecimiento intrínseco.",
    "La nota de MORFE2 (CELADE, 1985); Coale y Trussell (1974); Coale y Demeny (1966).",
)
_LEVELS = {
    "nivel_fecundidad": "el nivel M de la fecundidad marital",
    "tgf": "la tasa global de fecundidad",
}


def _shared_choice(a: Answers, key: str, stored: list[str]) -> tuple[str, dict[str, str]]:
    """The answer for all groups, and one more option if the file's groups differ among them."""
    mixed = a.recall(f"{key}_mixto", len(set(stored)) > 1)
    return a.recall(key, "" if mixed else stored[0]), {
        "": "como está en cada grupo"
    } if mixed else {}


def _mortality_options(method: Method) -> Iterator[tuple[str, str]]:
    names = {
        "sobrevivencia_1": "PROBAB. SOBREVIVENCIA HASTA EDAD 1",
        "mortalidad_infantil": "MORTALIDAD INFANTIL",
        **({} if method.original else {"esperanza_vida": "ESPERANZA DE VIDA AL NACER"}),
    }
    for key, name in names.items():
        low, high = method.shown_limits(key)
        yield key, f"{name}: ENTRE {low:g} Y {high:g}"


def _all_groups(method: Method, asked: list[Step], count: int) -> Step:
    """A column for each key that some group is asked."""
    keys = [step.path[-1] for step in asked if step.when and isinstance(step, Ask)]
    counts = ("poblacion", "hombres", "mujeres")
    columns = [
        GridColumn(
            key,
            heading,
            COUNT if key in counts else NUMBER,
            optional=keys.count(key) < count or key in ("control_natal", "nivel_fecundidad"),
        )
        for key, heading in groups.HEADINGS.items()
        if key in keys
    ]
    checked = (*NUPTIALITY_KEYS, "control_natal", *_LEVELS, *MORTALITY_KEYS)
    columns = [
        c._replace(complaint=partial(groups.complaint, method, c.key)) if c.key in checked else c
        for c in columns
    ]
    return RecordGrid(
        "grupos",
        "TODOS LOS GRUPOS: corrija lo que haga falta, y póngales nombre si quiere",
        [GridColumn("nombre", "Nombre", TEXT), *columns],
        "Son las respuestas anteriores, juntas.",
        labels=[str(number) for number in range(1, count + 1)],
        corner="Grupo",
        label="Grupos",
    )


def steps(a: Answers) -> list[Step]:
    method, areas = groups.method_of(a), a.choice("tipo", "grupos-sociales") == "urbano-rural"
    count = a.whole("_numero", len(a.items("grupos")) or 2, range(1, MOST_GROUPS + 1))
    own = [a.at("grupos", position) for position in range(2 if areas else count)]
    stored = [group for group in own if group.has()] or own[:1]
    entry, any_entry = _shared_choice(a, "_entrada", [groups.stored_entry(g) for g in stored])
    level, any_level = _shared_choice(a, "_nivel", [g.first_given(*_LEVELS) for g in stored])
    death, any_death = _shared_choice(
        a, "_mortalidad", [g.first_given(*MORTALITY_KEYS) for g in stored]
    )
    if any(
        group.has(key)
        for group in stored
        for key in MORTALITY_KEYS
        if key in groups.refusals(method)
    ):
        any_death = {}
    mortality_options = dict(_mortality_options(method))
    by_group, mortality = [], []
    for position, group in enumerate(own):
        numbered, placed = str(position + 1), ("Urbano", "Rural")[position % 2]
        if group.get("nombre") in (None, group.get("_nombre")):
            group.put("nombre", placed if areas else numbered)
            group.put("_nombre", group.get("nombre"))
        name = f"{'ÁREA' if areas else 'GRUPO SOCIAL'} {group.get('nombre')}"
        ask = partial(groups.parameter, group, method=groups.method_of(a, group), above=name)
        own_level = level or group.recall("_nivel", group.first_given(*_LEVELS))
        own_death = death or group.recall("_mortalidad", group.first_given(*MORTALITY_KEYS))
        by_group += [
            *groups.population_steps(
                group, entry or group.recall("_entrada", groups.stored_entry(group)), name
            ),
            *(ask(key) for key in (*NUPTIALITY_KEYS, "control_natal")),
            *(
                ask(
                    key,
                    optional=key != "tgf",
                    extra=key != "tgf",
                    when=key == own_level and not method.original,
                )
                for key in _LEVELS
            ),
        ]
        mortality += [ask(key, when=key == own_death) for key in MORTALITY_KEYS]
    saving = {
        outputs.SCREEN: "NO GRABO",
        outputs.OPERATOR: "GRABO",
        outputs.PRINTER: "listar en impresora",
    }
    return [
        *groups.method_steps(a, extra=True),
        Ask(
            "operador",
            "DEME SU NOMBRE",
            "Si luego elige GRABO, los resultados se agregan al archivo .LST que lleva ese nombre.",
            TEXT,
            optional=True,
            label="Su nombre",
        ),
        Choice(
            "tipo",
            "PROYECCIONES",
            {"urbano-rural": "URBANO, RURAL", "grupos-sociales": "GRUPO SOCIAL"},
            "Urbano y rural son dos grupos que ya tienen nombre.",
            default="grupos-sociales",
            label="Tipo",
        ),
        Ask(
            "_numero",
            "NÚMERO DE GRUPOS SOCIALES",
            f"Hasta {MOST_GROUPS}. Si son muchos, es más cómodo importar una tabla con una fila "
            "por grupo.",
            WHOLE,
            valid=range(1, MOST_GROUPS + 1),
            when=not areas,
            label="Número",
        ),
        BriefChoice(
            "_entrada",
            "TIENE LAS SIGUIENTES OPCIONES PARA ENTRAR DATOS",
            groups.ENTRIES | any_entry,
            groups.ENTRY_HELP,
            label="Población",
            brief=("total", "por sexo", "por edad"),
        ),
        BriefChoice(
            "_nivel",
            "PARA EL NIVEL DE LA FECUNDIDAD VA A INGRESAR",
            _LEVELS | any_level,
            "Si deja M en blanco, vale 1.",
            extra=True,
            when=not method.original,
            label="Fecundidad",
            brief=("nivel M", "TGF"),
        ),
        *by_group,
        Choice(
            "_mortalidad",
            "PARA AMBOS SEXOS VA A INGRESAR",
            mortality_options | any_death,
            "Con ese dato se elige, para cada grupo, la tabla modelo de cada sexo.",
            label="Mortalidad",
        ),
        *mortality,
        Choice(
            outputs.KEY,
            "1 NO GRABO   2 GRABO",
            saving,
            "GRABO agrega los resultados al archivo .LST que lleva su nombre. Los datos se graban "
            "de todos modos, y los resultados siempre aparecen en pantalla.",
            default=outputs.SCREEN,
            label="Grabar",
        ),
        _all_groups(method, [*by_group, *mortality], len(own)),
        # Groups past the number asked for stay in the form, and out of the file.
        Implied("grupos", lambda stored: (stored or [])[: len(own)], shared=True),
        *common.titles(),
    ]


DIALOG = Dialog(_HELP, steps)
