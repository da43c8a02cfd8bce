"""The fertility, mortality and migration of one group of a projection, or of them all."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from routines.core.problems import lookup
from routines.models.group_model import (
    ANY_INFANT_KEYS,
    BASE_KEYS,
    E0_KEYS,
    INFANT_KEYS,
    MARITAL_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    NUPTIALITY_KEYS,
    SEXES,
    Method,
)
from routines.projections.projection.groups import MIGRATION_KEYS, RATIO_KEYS
from screens.dialogs.projections import groups, present
from screens.dialogs.projections.named_files import AskFile
from screens.dialogs.projections.projection_group import PATH_HELP, example, indicators, period_grid
from screens.forms.answers import Answers
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.values import COUNT_PATH, PATH, TEXT

_RATES, _FERTILITY_FILE, _FILE = "tasas_fecundidad", "archivo_fecundidad", "archivo_mortalidad"
_PRESENT_FERTILITY = {"sola": "solo la TGF", "patron": "la TGF, y un patrón de tasas por edad"}
_FERTILITY = {
    "tgf": "el modelo de nupcialidad y control, con una TGF",
    "nivel_fecundidad": "el modelo de nupcialidad y control, con un nivel M",
    _RATES: "tasas por edad, para cada quinquenio",
    _FERTILITY_FILE: "un archivo con una estimación de la fecundidad",
}
_PRESENT_MORTALITY = {
    E0_KEYS[0]: "la esperanza de vida de cada sexo",
    "base": "una tabla base por sexo, y la esperanza de vida",
    "tablas": "lo mismo, con las tablas en archivos (.TMD o .MTD)",
}
_MORTALITY = {
    "esperanza_vida": "la esperanza de vida al nacer",
    "mortalidad_infantil": "la mortalidad infantil",
    "sobrevivencia_1": "la sobrevivencia hasta la edad 1",
    _FILE: "un archivo de la proyección de la mortalidad (3.3)",
    "relaciones_hombres": "relaciones de sobrevivencia, para cada quinquenio",
}
_INFANT_HELP = (
    "Junto a la esperanza de vida, la tabla cumple las dos, y da mejor las muertes de los niños. "
    "Escriba la de ambos sexos, o la de cada sexo."
)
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


@dataclass
class _Asker:
    top: Answers
    g: Answers
    name: str

    @property
    def method(self) -> Method:
        return groups.method_of(self.top, self.g)

    def way(self, key: str, label: str, options: dict[str, str], usual: str) -> tuple[Choice, str]:
        """A choice among ways to give one thing; `usual` is the way that the file has."""
        # Method 1985 has the model of marriage and control, though not its level M.
        refused = {k: v for k, v in groups.refusals(self.method).items() if k != "nivel_fecundidad"}
        step = Choice(
            self.g.path(key),
            f"{self.name}: {label.lower()}",
            options,
            _WAY_HELP[key],
            heading="Para entrar",
            refusals=refused,
            label=label,
        )
        if self.g.recall(f"{key}_metodo", self.method.name) != self.method.name:
            self.g.put(f"{key}_metodo", self.method.name)
            self.g.put(key, usual)  # each method proposes its own way
        return step, self.g.recall(key, usual)

    def stored(self, options: dict[str, str], usual: str) -> str:
        return next((way for way in options if self.g.has(way)), usual)

    def parameter(self, key: str, when: bool, optional: bool = False, blank: str = "") -> Ask:
        converges = self.top.get("_converge") and self.top.has("convergencia", key)
        blank = blank if not converges or (key == "tgf" and blank) else "la del país"
        ask = groups.parameter(
            self.g, key, self.method, self.name, kind=PATH, hint=PATH_HELP, when=when,
            optional=optional or bool(blank),
        )  # fmt: skip
        ask.prompt += f"\n({example(self.top, key)})" + f"\nEn blanco, {blank}." * bool(blank)
        if converges:
            ask.help = f"Un valor único es el del año inicial, y converge al del país. {ask.help}"
        return ask

    def file(self, keys: list[str], prompt: str, help: str, kinds: str, when: bool) -> Ask:
        path = self.g.path(*keys)
        return AskFile(path, prompt, help, TEXT, files=kinds.split(), when=when, label="Archivo")

    def population(self) -> list[Step]:
        key = "archivo_poblacion"
        entries = {way: text.capitalize() for way, text in groups.ENTRIES.items()}
        entries[key] = "Un archivo de población por edad y sexo (.AND o .SUD)"
        usual = "hombres_por_edad" if self.method.present else "poblacion"
        ask, entry = self.way("_entrada", "Población inicial", entries, self.stored(entries, usual))
        help = "Se lee cada vez que se procesa la proyección."
        return [
            ask,
            *groups.population_steps(self.g, entry, self.name, self.method),
            self.file([key], "Archivo con la población", help, "AND SUD", entry == key),
        ]

    def _stored_fertility(self) -> str:
        g, method = self.g, self.method
        if g.has(_FERTILITY_FILE):
            return _FERTILITY_FILE
        if method.present and not any(map(g.has, MARITAL_KEYS)):
            return ("patron" if g.has("tgf") else _RATES) if g.has(_RATES) else "sola"
        usual = "nivel_fecundidad" if g.has("edad_inicio_union") or method.original else "tgf"
        return self.stored(_FERTILITY, usual)

    def fertility(self) -> list[Step]:
        method = self.method
        options = (_PRESENT_FERTILITY if method.present else {}) | _FERTILITY
        if method.original:
            options["nivel_fecundidad"] = "el modelo de nupcialidad y control"
        ask, way = self.way("_fecundidad", "Fecundidad", options, self._stored_fertility())
        is_filed, modelled = way == _FERTILITY_FILE, way in ("tgf", "nivel_fecundidad")
        has_total = way in ("tgf", *_PRESENT_FERTILITY) or (is_filed and method.present)
        return [
            ask,
            *(self.parameter(key, modelled) for key in (*NUPTIALITY_KEYS, "control_natal")),
            self.file(
                [_FERTILITY_FILE],
                "Archivo con la fecundidad",
                "Se usan sus tasas finales por edad. Sus avisos se ven al procesarlo a él.",
                "FAD FBD AFD GRD RPD",
                is_filed,
            ),
            self.parameter("tgf", has_total, blank="la del archivo" * is_filed),
            self.parameter(MEAN_AGE_KEY, way == "sola", blank="27 años"),
            self.parameter(
                "nivel_fecundidad", way == "nivel_fecundidad" and not method.original, True
            ),
            period_grid(self.top, self.g, _RATES, way in (_RATES, "patron")),
        ]

    def _table_files(self) -> list[Step]:
        steps: list[Step] = []
        for sex in SEXES:
            prompt = f"Archivo con la tabla de mortalidad de {sex} (en blanco, para escribirla)"
            ask = self.file([_FILE, sex], prompt, present.BASE_HELP, "TMD MTD", True)
            ask.optional, ask.label = True, f"Archivo de {sex}"
            steps.append(ask)
        return steps

    def _infant_steps(self, is_alone: bool, has_e0: bool) -> list[Step]:
        """The infant mortality is asked when it sets the table; beside an e0, it is an option."""
        g, key = self.g, "mortalidad_infantil"
        # One key serves both uses, so the figure of the other use waits aside.
        if (is_alone or has_e0) and g.recall("_infantil_sola", is_alone) != is_alone:
            other = g.get("_otra_infantil")
            g.put("_otra_infantil", g.get(key))
            g.put(key, other)
            g.put("_infantil_sola", is_alone)
        steps: list[Step] = [] if has_e0 else [self.parameter(key, is_alone)]
        for name in ANY_INFANT_KEYS if has_e0 else INFANT_KEYS:
            ask = self.parameter(name, has_e0, blank="la que resulte de los demás datos")
            ask.extra, ask.help = True, f"{_INFANT_HELP} {ask.help}"
            ask.complaint = partial(groups.complaint, self.method, INFANT_KEYS[0])
            steps.append(ask)
        return steps

    def _mortality_way(self) -> tuple[Step, str]:
        g, method = self.g, self.method
        options = (_PRESENT_MORTALITY if method.present else {}) | _MORTALITY
        usual = "mortalidad_infantil" if method.original else next(iter(options))
        usual = "base" if any(map(g.has, BASE_KEYS)) else self.stored(options, usual)
        usual = "tablas" if isinstance(g.get(_FILE), dict) else usual
        ask, way = self.way("_mortalidad", "Mortalidad", options, usual)
        lacking = [sex for sex in SEXES if not any(g.items(f"mx_{sex}"))]
        if usual == "base" and len(lacking) == 1:  # as when key C brings one life table
            ask.help = (
                f"Falta la tabla de {lacking[0]}: escríbala (2) o dé su archivo (3). Las demás "
                "opciones no usan la tabla que ya tiene."
            )
        return ask, way

    def mortality(self) -> list[Step]:
        g, method = self.g, self.method
        ask, way = self._mortality_way()
        has_base, by_sex = way in ("base", "tablas"), way == "tablas"
        # The key holds one name or one for each sex; the shape that is not in use waits aside.
        if g.has(_FILE) and way in (_FILE, "tablas") and isinstance(g.get(_FILE), dict) != by_sex:
            other = g.get("_otro_archivo")
            g.put("_otro_archivo", g.get(_FILE))
            g.put(_FILE, other)
        typed = [sex for sex in SEXES if has_base and not (by_sex and g.has(_FILE, sex))]
        joint = has_base and g.recall("_e0_conjunta", g.has("esperanza_vida"))
        has_e0 = method.present and (has_base or way in (E0_KEYS[0], "esperanza_vida"))
        blank = "la tabla base no cambia" * has_base
        projected = self.file(
            [_FILE],
            "Archivo con la mortalidad proyectada de los dos sexos",
            "El .REL que graba la opción 3.3, o el .PMD o .DAT del que sale.",
            "REL PMD DAT",
            way == _FILE,
        )
        return [
            ask,
            *(self._table_files() if by_sex else [projected]),
            *present.base_table_steps(g, typed),
            *(self.parameter(key, way == E0_KEYS[0] or has_base, blank=blank) for key in E0_KEYS),
            self.parameter("sobrevivencia_1", way == "sobrevivencia_1"),
            self.parameter("esperanza_vida", way == "esperanza_vida" or joint, has_base),
            *self._infant_steps(way == "mortalidad_infantil", has_e0),
            *(period_grid(self.top, g, key, way == RATIO_KEYS[0]) for key in RATIO_KEYS),
        ]

    def migration(self) -> list[Step]:
        g = self.g
        has_ages = any(map(g.has, MIGRATION_KEYS))
        usual = MIGRATION_KEYS[0] if has_ages else self.stored(_MIGRATION, "ninguna")
        ask, way = self.way("_migracion", "Migración", _MIGRATION, usual)
        both_kinds = g.recall("_ambas", g.has("migracion_neta") and has_ages)
        has_total, by_age = way == "migracion_neta" or both_kinds, way == MIGRATION_KEYS[0]
        spread = (
            "según el patrón por edad" if self.method.present else "como la población del grupo"
        )
        total = Ask(
            g.path("migracion_neta"),
            f"{self.name}\nSaldo migratorio por quinquenio, en personas (negativo si salen)\n"
            f"({example(self.top, 'migracion_neta')})",
            f"Se reparte por sexo y edad {spread}.\n\n{PATH_HELP}",
            COUNT_PATH,
            when=has_total,
            label="Saldo",
        )
        has_pattern = self.method.present and (has_total or g.has("patron_migracion"))
        return [
            ask,
            total,
            present.migration_pattern(
                g, self.top.choice("patron_migracion", "laboral"), has_pattern
            ),
            *(period_grid(self.top, g, key, by_age or both_kinds) for key in MIGRATION_KEYS),
        ]

    def assumptions(self) -> list[Step]:
        steps = [*self.fertility(), *self.mortality(), *self.migration()]
        functions = any(lookup(value, ("coeficientes",)) for value in self.g.get().values())
        when = functions or self.g.has("indicadores")
        return [*steps, indicators(self.g, f"{self.name}: indicadores propios", when=when)]


def shared_steps(top: Answers, shared: Answers) -> list[Step]:
    return _Asker(top, shared, "TODOS LOS GRUPOS").assumptions()


def _unshared_part(
    g: Answers, key: str, keys: tuple[str, ...], what: str, steps: Callable[[], list[Step]]
) -> list[Step]:
    """Beside shared assumptions. Its steps are only built once the group has wanted its own."""
    is_unshared = g.recall(key, any(map(g.has, keys)))
    help = "Los supuestos comunes valen para todo grupo que no tenga los suyos."
    options = {False: "la común a todos los grupos", True: "una propia"}
    ask = Choice(g.path(key), f"GRUPO {g.get('nombre')}: {what.lower()}", options, help, label=what)
    asked = steps() if is_unshared or any(map(g.has, keys)) else []
    for step in asked:
        step.when = step.when and is_unshared
    return [ask, *asked]


def _all_steps(top: Answers, g: Answers, *, has_shared: bool) -> list[Step]:
    asker = _Asker(top, g, f"GRUPO {g.get('nombre')}")
    if not has_shared:
        return [*asker.population(), *asker.assumptions()]
    fertility = (*MARITAL_KEYS, "tgf", MEAN_AGE_KEY, _RATES, _FERTILITY_FILE)
    mortality = (*MORTALITY_KEYS, *E0_KEYS, *INFANT_KEYS, *BASE_KEYS, *RATIO_KEYS, _FILE)
    migration = ("migracion_neta", *MIGRATION_KEYS)
    return [
        *asker.population(),
        *_unshared_part(g, "_fecundidad_propia", fertility, "Fecundidad", asker.fertility),
        *_unshared_part(g, "_mortalidad_propia", mortality, "Mortalidad", asker.mortality),
        *_unshared_part(g, "_migracion_propia", migration, "Migración", asker.migration),
        Implied(
            g.path("migracion_neta"),
            0,
            when=g.get("_migracion_propia") and g.get("_migracion") == "ninguna",
            shared=True,
        ),
    ]


def group_steps(top: Answers, g: Answers, *, has_shared: bool) -> list[Step]:
    steps = _all_steps(top, g, has_shared=has_shared)
    for step in steps:  # the group has a page of its own, so its name would only crowd the labels
        step.label = step.label.removeprefix(f"{g.get('nombre')}: ")
    return steps
