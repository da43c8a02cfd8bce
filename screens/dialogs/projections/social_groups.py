from collections.abc import Callable, Collection, Iterator
from functools import partial

from routines.core.methods import PRESENT
from routines.models.group_model import (
    BASE_KEYS,
    E0_KEYS,
    MARITAL_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    MOST_GROUPS,
    NUPTIALITY_KEYS,
    SEXES,
    Method,
)
from routines.projections.social_groups import ABOUT
from routines.projections.social_groups.inputs import Input
from screens.dialogs import common
from screens.dialogs.projections import groups, present
from screens.flows import outputs
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.grids import ColumnGrid, RecordGrid
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER, TEXT, WHOLE

# The third is the way into the present-day method, which the manual's questions never ask for.
_KINDS = {
    "urbano-rural": "URBANO, RURAL",
    "grupos-sociales": "GRUPO SOCIAL",
    PRESENT: "GRUPO SOCIAL, CON DATOS DE HOY (MÉTODO ACTUAL)",
}
_LEVELS = {
    "nivel_fecundidad": "el nivel M de la fecundidad marital",
    "tgf": "la tasa global de fecundidad",
}
_RATES = "tasas_fecundidad"
_WITHOUT_UNIONS = {MEAN_AGE_KEY: "solo la TGF, sin la nupcialidad", _RATES: "las tasas por edad"}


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
    if method.present:
        yield E0_KEYS[0], "LA ESPERANZA DE VIDA DE CADA SEXO"
        yield BASE_KEYS[0], "UNA TABLA BASE POR SEXO Y, SI QUIERE, SU ESPERANZA DE VIDA"


def _stored_level(group: Answers, method: Method) -> str:
    if method.present and not any(map(group.has, MARITAL_KEYS)):
        return _RATES if group.has(_RATES) else MEAN_AGE_KEY
    return group.first_given(*_LEVELS)


def _stored_mortality(group: Answers, method: Method) -> str:
    ways = (BASE_KEYS[0], *MORTALITY_KEYS, E0_KEYS[0])
    usual = E0_KEYS[0] if method.present else MORTALITY_KEYS[0]
    return next(filter(group.has, ways), usual)


def _rates_grid(group: Answers, name: str, when: bool) -> Step:
    count = len(group.items(_RATES))
    return ColumnGrid(
        group.prefix,
        f"TASAS DE FECUNDIDAD POR MUJER, {name}",
        [GridColumn(_RATES, "Tasa", NUMBER)],
        "Si da también la TGF, las tasas solo la reparten por edad.",
        ages=range(10 if count > 7 else 15, 55 if count > 8 else 50, 5),
        when=when,
        label=f"{group.get('nombre')}: tasas",
    )


def _all_groups(method: Method, asked: list[Step], count: int) -> Step:
    """A column for each key that some group is asked."""
    asks = [step for step in asked if step.when and isinstance(step, Ask)]
    keys = [step.path[-1] for step in asks]
    optional = {"control_natal", *(step.path[-1] for step in asks if step.optional)}
    counts = ("poblacion", "hombres", "mujeres")
    columns = [
        GridColumn(
            key,
            heading,
            COUNT if key in counts else NUMBER,
            optional=keys.count(key) < count or key in optional,
        )
        for key, heading in groups.HEADINGS.items()
        if key in keys
    ]
    checked = (*NUPTIALITY_KEYS, "control_natal", *_LEVELS, MEAN_AGE_KEY, *MORTALITY_KEYS, *E0_KEYS)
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


def _any_has(stored: list[Answers], keys: Collection[str]) -> bool:
    return any(group.has(key) for group in stored for key in keys)


def _propose_ways(a: Answers, stored: list[Answers], method: Method) -> None:
    """While nothing is typed, a change of method brings that method's usual ways."""
    is_typed = _any_has(stored, (*MARITAL_KEYS, "tgf", _RATES, *MORTALITY_KEYS, *E0_KEYS))
    if a.recall("_era_actual", method.present) != method.present and not is_typed:
        a.put("_era_actual", method.present)
        a.put("_nivel", _stored_level(stored[0], method))
        a.put("_mortalidad", _stored_mortality(stored[0], method))


def _heading(group: Answers, position: int, areas: bool) -> str:
    """A group that the user has not named is first given its usual name."""
    if group.get("nombre") in (None, group.get("_nombre")):
        group.put("nombre", ("Urbano", "Rural")[position % 2] if areas else str(position + 1))
        group.put("_nombre", group.get("nombre"))
    return f"{'ÁREA' if areas else 'GRUPO SOCIAL'} {group.get('nombre')}"


def _fertility_steps(
    group: Answers, name: str, method: Method, level: str, ask: Callable[..., Step]
) -> list[Step]:
    level = level or group.recall("_nivel", _stored_level(group, method))
    if level in _WITHOUT_UNIONS and not method.present:
        level = "tgf"
    return [
        *(ask(key, when=level in _LEVELS) for key in (*NUPTIALITY_KEYS, "control_natal")),
        ask(
            "nivel_fecundidad",
            optional=True,
            extra=True,
            when=level == "nivel_fecundidad" and not method.original,
        ),
        _rates_grid(group, name, level == _RATES),
        ask(
            "tgf",
            optional=level == _RATES,
            when=level != "nivel_fecundidad" and not method.original,
        ),
        ask(MEAN_AGE_KEY, optional=True, when=level == MEAN_AGE_KEY),
    ]


def _mortality_steps(
    group: Answers, method: Method, death: str, ask: Callable[..., Step]
) -> list[Step]:
    death = death or group.recall("_mortalidad", _stored_mortality(group, method))
    has_base = death == BASE_KEYS[0]
    joint = has_base and group.recall("_e0_conjunta", group.has("esperanza_vida"))
    return [
        *present.base_table_steps(group, list(SEXES) if has_base else []),
        *(ask(key, optional=has_base, when=has_base or death in E0_KEYS) for key in E0_KEYS),
        *(ask(key, when=key == death) for key in MORTALITY_KEYS[:2]),
        ask("esperanza_vida", optional=has_base, when=death == "esperanza_vida" or joint),
    ]


def steps(a: Answers) -> list[Step]:
    groups.note_method(a, Input)
    method, areas = groups.method_of(a), a.choice("tipo", "grupos-sociales") == "urbano-rural"
    count = a.whole("_numero", len(a.items("grupos")) or 2, range(1, MOST_GROUPS + 1))
    listed = [a.at("grupos", position) for position in range(2 if areas else count)]
    stored = [group for group in listed if group.has()] or listed[:1]
    _propose_ways(a, stored, method)
    entry, any_entry = _shared_choice(a, "_entrada", [groups.stored_entry(g) for g in stored])
    level, any_level = _shared_choice(a, "_nivel", [_stored_level(g, method) for g in stored])
    death, any_death = _shared_choice(
        a, "_mortalidad", [_stored_mortality(g, method) for g in stored]
    )
    if _any_has(stored, set(MORTALITY_KEYS).intersection(groups.refusals(method))):
        any_death = {}
    mortality_options = dict(_mortality_options(method))
    by_group, mortality = [], []
    for position, group in enumerate(listed):
        name = _heading(group, position, areas)
        ask = partial(groups.parameter, group, method=groups.method_of(a, group), above=name)
        way = entry or group.recall("_entrada", groups.stored_entry(group))
        by_group += groups.population_steps(group, way, name, method)
        by_group += _fertility_steps(group, name, method, level, ask)
        mortality += _mortality_steps(group, method, death, ask)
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
            _KINDS,
            "Urbano y rural son dos grupos que ya tienen nombre. Con el método actual bastan la "
            "población, la TGF y la esperanza de vida de cada sexo.",
            default="grupos-sociales",
            then=lambda kind: a.put("metodo", PRESENT) if kind == PRESENT else None,
            label="Tipo",
        ),
        Implied("tipo", lambda kind: "grupos-sociales" if kind == PRESENT else kind, shared=True),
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
            _LEVELS | (_WITHOUT_UNIONS if method.present else {}) | any_level,
            "Si deja M en blanco, vale 1.",
            extra=not method.present,
            when=not method.original,
            label="Fecundidad",
            brief=("nivel M", "TGF", *(("solo TGF", "tasas") if method.present else ())),
        ),
        *by_group,
        Choice(
            "_mortalidad",
            f"PARA {'LA MORTALIDAD' if method.present else 'AMBOS SEXOS'} VA A INGRESAR",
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
        _all_groups(method, [*by_group, *mortality], len(listed)),
        # Groups past the number asked for stay in the form, and out of the file.
        Implied("grupos", lambda stored: (stored or [])[: len(listed)], shared=True),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
