"""The rows of a scenario's grid: every parameter of the base, and its own value beside it."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import permutations
from typing import Any

from routines.core.problems import Document, KeyPath, Problem, lookup, store
from routines.core.text import fold
from routines.models.group_model import E0_KEYS, INFANT_KEYS, MEAN_AGE_KEY, SEXES, Method
from routines.projections.projection.links import SHARED
from screens.dialogs.projections import groups, present, projection_group
from screens.forms.answers import Answers, remove
from screens.forms.changes import Change, Changes
from screens.forms.filling import Filling
from screens.forms.steps import Step
from screens.widgets.base import Flow
from screens.widgets.values import COUNT, COUNT_PATH, NUMBER, PATH, TEXT, Kind

_OWN_TABLE = "propia"
_VALUES: dict[str, tuple[str, Kind]] = {
    "tgf": ("TGF", PATH),
    "esperanza_vida": ("esperanza de vida", PATH),
    "esperanza_vida_hombres": ("e0 de hombres", PATH),
    "esperanza_vida_mujeres": ("e0 de mujeres", PATH),
    "edad_media_fecundidad": ("edad media de la fecundidad", PATH),
    "migracion_neta": ("saldo migratorio", COUNT_PATH),
    "edad_inicio_union": ("edad de ingreso a la unión", PATH),
    "proporcion_ultima_casadas": ("proporción de casadas", PATH),
    "anios_mitad_casadas": ("años al 50% de casadas", PATH),
    "control_natal": ("control natal", PATH),
    "nivel_fecundidad": ("nivel M", PATH),
    "mortalidad_infantil": ("mortalidad infantil", PATH),
    "mortalidad_infantil_hombres": ("1q0 de hombres", PATH),
    "mortalidad_infantil_mujeres": ("1q0 de mujeres", PATH),
    "sobrevivencia_1": ("sobrevivencia a la edad 1", PATH),
    "archivo_mortalidad": ("archivo de mortalidad", TEXT),
    "patron_migracion": ("patrón (laboral o residentes)", TEXT),
}
_PRESENT_ONLY = (*E0_KEYS, *INFANT_KEYS, MEAN_AGE_KEY, "patron_migracion")
_MOST_IN_FULL = 12
"""With more groups, only the parameters and the moves that are in use have a row."""
_ONLY_IF_GIVEN: dict[str, tuple[str, Kind]] = {
    "poblacion": ("población", COUNT),
    "masculinidad": ("hombres por mujer", NUMBER),
    "hombres": ("hombres", COUNT),
    "mujeres": ("mujeres", COUNT),
    "modelo": ("modelo", TEXT),
    "archivo_poblacion": ("archivo de población", TEXT),
    "archivo_fecundidad": ("archivo de fecundidad", TEXT),
}
_POPULATION = {"hombres_por_edad": "hombres por edad", "mujeres_por_edad": "mujeres por edad"}


@dataclass
class _Owner:
    """The scenario itself, or the entry of one of its lists that these names identify."""

    scenario: Answers
    listed: str = ""
    names: Document | None = None

    def among(self, section: Answers) -> Answers | None:
        if not self.names:
            return section
        for position in range(len(section.items(self.listed))):
            entry = section.at(self.listed, position)
            if all(fold(str(entry.get(k))) == fold(str(v)) for k, v in self.names.items()):
                return entry
        return None

    @cached_property
    def base(self) -> Answers | None:
        return self.among(Answers(self.scenario.document))

    def base_value(self, *keys: str | int) -> Any:
        value = self.base.get(*keys) if self.base else None
        if value is None and self.listed == "grupos":
            return lookup(self.scenario.document, (SHARED, *keys))
        return value

    def find(self) -> Answers | None:
        return self.among(self.scenario)

    def make(self) -> Answers:
        if found := self.find():
            return found
        entry = self.scenario.at(self.listed, len(self.scenario.items(self.listed)))
        store(entry.document, entry.prefix, dict(self.names or {}))
        return entry

    def drop_if_empty(self) -> None:
        if self.names and (entry := self.find()):
            changed = (v for k, v in entry.get().items() if k not in self.names and k[0] != "_")
            if all(value in (None, {}) for value in changed):
                del self.scenario.items(self.listed)[int(entry.prefix[-1])]


class _Value(Change):
    def __init__(
        self, owner: _Owner, keys: KeyPath, label: str, kind: Kind = PATH, hint: str = ""
    ) -> None:
        self.owner, self.keys, self.label, self.kind = owner, keys, label, kind
        self.base_value = owner.base_value(*keys)
        self.base = kind.show(self.base_value) or "-"
        self.hint = f"{hint[0].upper()}{hint[1:]}." if hint else "En blanco, como la base."
        self.check: Callable[[Any], str | None] = lambda value: None

    def path(self) -> KeyPath | None:
        entry = self.owner.find()
        return entry.path(*self.keys) if entry else None

    def value(self) -> Any:
        entry = self.owner.find()
        return entry.get(*self.keys) if entry else None

    def put(self, value: object) -> None:
        entry = self.owner.make()
        if value is None:
            remove(entry.document, entry.path(*self.keys))
            self.owner.drop_if_empty()
        else:
            store(entry.document, entry.path(*self.keys), value)

    def text(self) -> str:
        return self.kind.show(self.value())

    def write(self, text: str) -> None:
        self.put(self.kind.read(text))

    def complaint(self) -> str | None:
        return self.kind.complaint(self.value()) or self.check(self.value())


def _has_figures(value: object) -> bool:
    return any(map(_has_figures, value)) if isinstance(value, list) else value is not None


class _Table(_Value):
    is_table = True

    def __init__(
        self, owner: _Owner, key: str, label: str, grid: Callable[[Answers], Step]
    ) -> None:
        super().__init__(owner, (key,), label, TEXT, "F5 abre la tabla para cambiarla")
        self.grid, self.base = grid, "tabla" if self.base_value else "-"
        self.put_aside: object = None

    def text(self) -> str:
        return _OWN_TABLE if isinstance(self.value(), list) else super().text()

    def write(self, text: str) -> None:
        # Kept so that undoing, or opening it again, brings the figures back.
        if isinstance(self.value(), list):
            self.put_aside = self.value()
        self.put(self.put_aside if text == _OWN_TABLE and self.put_aside else text or None)

    def complaint(self) -> str | None:
        is_text = isinstance(self.value(), str)
        return "es una tabla; ábrala con F5, o vacíe la celda con Supr." if is_text else None

    def steps(self) -> Sequence[Step]:
        return [self.grid(self.owner.make())]

    def open(self, form: Filling, problem: Problem | None) -> Flow[object]:
        is_new = not isinstance(self.value(), list)
        if is_new:
            self.put(self.put_aside or deepcopy(self.base_value))
        done = yield from super().open(form, problem)
        if not _has_figures(self.value()) or (is_new and self.value() == self.base_value):
            self.put(None)
        return done


def _indicator_rows(owner: _Owner, start: str) -> Iterator[Change]:
    sections = (a.get("indicadores") for a in (owner.base, owner.find()) if a)
    names = (
        name for named in sections if isinstance(named, dict) for name in named if name[0] != "_"
    )
    for name in dict.fromkeys(names):
        hint = "un valor, o fechas con sus valores"
        yield _Value(owner, ("indicadores", name), f"{start}{name}", PATH, hint)


def _population_grid(key: str, name: str, owner: _Owner, group: Answers) -> Step:
    open_age = groups.stored_open_age(group, groups.stored_open_age(owner.base or group))
    if not group.has("edad_abierta") and owner.base and owner.base.has("edad_abierta"):
        open_age = groups.stored_open_age(owner.base)
    return groups.population_grid(group, name, open_age, keys=[key])


def _base_table_grid(sex: str, group: Answers) -> Step:
    return present.base_table_grid(group, sex, present.base_open_age(group.get(f"mx_{sex}")))


def _value_rows(
    top: Answers, owner: _Owner, name: str, key: str, method: Method
) -> Iterator[Change]:
    label, kind = (_VALUES | _ONLY_IF_GIVEN)[key]
    changed = owner.find()
    stored = owner.base_value(key), changed and changed.get(key)
    if key == "archivo_mortalidad" and any(isinstance(value, dict) for value in stored):
        yield from (_Value(owner, (key, s), f"{name}: tabla de {s}", TEXT) for s in SEXES)
        return
    row = _Value(owner, (key,), f"{name}: {label}", kind, projection_group.example(top, key))
    if key in groups.QUESTIONS:
        may_pair = key == "mortalidad_infantil" and method.present  # the run checks it if alone
        row.check = partial(groups.complaint, method, INFANT_KEYS[0] if may_pair else key)
    yield row


def _group_rows(top: Answers, scenario: Answers, name: str) -> Iterator[Change]:
    owner = _Owner(scenario, "grupos", {"nombre": name})
    method, changed = groups.method_of(top, owner.base), owner.find()
    refused = [*groups.refusals(method), *(() if method.present else _PRESENT_ONLY)]
    in_full = len(top.items("grupos")) <= _MOST_IN_FULL

    def has_row(key: str, is_offered: bool) -> bool:
        in_base = owner.base_value(key) is not None and key not in refused
        return bool(changed and changed.has(key)) or in_base or (is_offered and key not in refused)

    for key in _VALUES | _ONLY_IF_GIVEN:
        if has_row(key, key in _VALUES and (in_full or key == "migracion_neta")):
            yield from _value_rows(top, owner, name, key, method)
    for key, table in projection_group.TABLES.items():
        if has_row(key, in_full):
            grid = partial(projection_group.period_grid, top, key=key)
            yield _Table(owner, key, f"{name}: {table.name}", grid)
    for sex in SEXES:
        if has_row(f"mx_{sex}", in_full and method.present):
            yield _Table(owner, f"mx_{sex}", f"{name}: mx de {sex}", partial(_base_table_grid, sex))
    for key, label in _POPULATION.items():
        row = _Table(owner, key, f"{name}: {label}", partial(_population_grid, key, name, owner))
        if row.text() or row.base_value:
            yield row
    yield from _indicator_rows(owner, f"{name}: ")


def _move_rows(top: Answers, scenario: Answers, names: Sequence[str]) -> Iterator[Change]:
    moves = [*top.items("movimientos"), *scenario.items("movimientos")]
    used = [(str(lookup(m, ("origen",))), str(lookup(m, ("destino",)))) for m in moves]
    possible = permutations(names, 2) if len(names) <= _MOST_IN_FULL else ()
    routes = {tuple(map(fold, route)): route for route in [*used, *possible]}
    for origin, destination in routes.values():
        owner = _Owner(scenario, "movimientos", {"origen": origin, "destino": destination})
        label = f"De {origin} a {destination}"
        yield _Value(
            owner, ("tasa",), f"{label}: tasa", PATH, projection_group.example(top, "tasa")
        )
        if owner.base or owner.find():
            grid = partial(projection_group.age_factors, top)
            yield _Table(owner, "por_edad", f"{label}: por edad", grid)


def _rows(top: Answers, scenario: Answers) -> list[Change]:
    def names(section: Answers) -> dict[str, str]:
        listed = (str(lookup(group, ("nombre",))) for group in section.items("grupos"))
        return {fold(name): name for name in listed}

    base = names(top)
    rows = list(_indicator_rows(_Owner(scenario), "Indicador "))
    for folded, name in (base | names(scenario) | base).items():
        # Changes to a group that the base no longer has are shown, so that they can be cleared.
        rows += [row for row in _group_rows(top, scenario, name) if folded in base or row.text()]
    rows += _move_rows(top, scenario, list(base.values()))
    return rows or list(_group_rows(top, scenario, "1"))


def changes(top: Answers, scenario: Answers) -> Step:
    return Changes(
        scenario.prefix,
        f"ESCENARIO {scenario.get('nombre') or ''}: escriba solo lo que cambia",
        "Un escenario dice solo lo que difiere de la base; lo demás lo toma de ella.\n\n"
        + projection_group.PATH_HELP,
        partial(_rows, top, scenario),
        keys=("indicadores", "grupos", "movimientos"),
        label="Cambios",
    )
