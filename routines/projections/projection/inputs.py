"""What a projection is given: groups, their paths, moves between them, and scenarios."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from routines.core.inputs import (
    Count,
    Name,
    Number,
    Proportion,
    Section,
    Whole,
    WholeYear,
    Year,
    repeated_names,
)
from routines.core.problems import KeyPath, Problem
from routines.core.text import fold, series, shown
from routines.models.coefficients import Floats
from routines.models.group_model import (
    FERTILITY_KEYS,
    MORTALITY_KEYS,
    MOST_GROUPS,
    NUPTIALITY_KEYS,
    POPULATION_KEYS,
    GroupPopulation,
    GroupsInput,
)

LONGEST_SPAN = 150
MOST_SCENARIOS = 12
BASE_NAME = "Base"
TOTAL_NAME = "Total"
RATIO_KEYS = ("relaciones_hombres", "relaciones_mujeres")
MIGRATION_KEYS = ("migracion_hombres", "migracion_mujeres")

Bounded = Annotated[Number, Field(ge=-1e15, le=1e15)]


class Path(Section):
    """A value over time: constant, through dated values, or linear in the indicators."""

    anios: Annotated[list[Year], Field(min_length=1)] | None = None
    valores: list[Bounded] | None = None
    constante: Bounded | None = None
    coeficientes: dict[str, Bounded] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.together("anios", "valores")
        yield from self.one_of("anios", "constante")
        yield from self.one_of("anios", "coeficientes", required=False)
        if self.anios and self.valores is not None and len(self.anios) != len(self.valores):
            message = f"tiene {len(self.valores)} valores para {len(self.anios)} años; iguálelos."
            yield Problem(("valores",), message)
        for row, (before, year) in enumerate(pairwise(self.anios or ()), start=1):
            if year <= before:
                yield Problem(("anios", row), f"{year:g} viene después de {before:g}; ordénelos.")

    def at(self, years: Floats, indicators: Mapping[str, "Path"]) -> Floats:
        """Level before the first date and after the last."""
        if self.anios and self.valores:
            return np.interp(years, self.anios, self.valores)
        terms = (
            b * indicators[name].at(years, {}) for name, b in (self.coeficientes or {}).items()
        )
        return np.full(len(years), self.constante, dtype=float) + sum(terms)

    def turning_points(self, indicators: Mapping[str, "Path"]) -> list[float]:
        paths = [self, *(indicators[name] for name in self.coeficientes or ())]
        return [year for path in paths for year in path.anios or ()]


def _number_as_path(value: object) -> object:
    return value if isinstance(value, dict | Path) else {"constante": value}


def _one_row_for_all(value: Any) -> object:
    flat = isinstance(value, list) and value and not isinstance(value[0], list)
    return [value] if flat else value


Changing = Annotated[Path, BeforeValidator(_number_as_path)]
Indicators = dict[str, Changing]
_SEVENTEEN = Field(min_length=17, max_length=17)
_BY_PERIOD = BeforeValidator(_one_row_for_all)
Ratios = Annotated[list[Annotated[list[Proportion], _SEVENTEEN]], Field(min_length=1), _BY_PERIOD]
Rates = Annotated[
    list[Annotated[list[Proportion], Field(min_length=7, max_length=8)]],
    Field(min_length=1),
    _BY_PERIOD,
]
Migrants = Annotated[list[Annotated[list[Bounded], _SEVENTEEN]], Field(min_length=1), _BY_PERIOD]

ALTERNATIVES = (
    (POPULATION_KEYS[:2], POPULATION_KEYS[2:4], POPULATION_KEYS[4:]),
    (("nivel_fecundidad",), ("tgf",)),
    (FERTILITY_KEYS, ("tasas_fecundidad",)),
    (*((key,) for key in MORTALITY_KEYS), (*RATIO_KEYS, "archivo_mortalidad")),
)
"""Families of ways to say one thing; each way is a set of keys."""


def replaced_keys(given: set[str]) -> set[str]:
    """The keys that no longer hold once these are given."""
    return {
        key
        for family in ALTERNATIVES
        if any(given.intersection(way) for way in family)
        for way in family
        if not given.intersection(way)
        for key in way
    }


class Group(GroupPopulation):
    """In a scenario, only the name and what differs."""

    edad_inicio_union: Changing | None = None
    proporcion_ultima_casadas: Changing | None = None
    anios_mitad_casadas: Changing | None = None
    control_natal: Changing | None = None
    nivel_fecundidad: Changing | None = None
    tgf: Changing | None = None
    tasas_fecundidad: Rates | None = None
    mortalidad_infantil: Changing | None = None
    sobrevivencia_1: Changing | None = None
    esperanza_vida: Changing | None = None
    archivo_mortalidad: str | None = None
    """Where the ratios came from; `datafiles` has put them in place by now."""
    relaciones_hombres: Ratios | None = None
    relaciones_mujeres: Ratios | None = None
    migracion_neta: Changing | None = None
    migracion_hombres: Migrants | None = None
    migracion_mujeres: Migrants | None = None
    indicadores: Indicators | None = None

    def changed_by(self, other: "Group") -> "Group":
        changes: dict[str, Any] = {key: value for key, value in other if value is not None}
        dropped = dict.fromkeys(replaced_keys(set(changes)))
        indicators = (self.indicadores or {}) | (other.indicadores or {})
        return self.model_copy(
            update=dropped | changes | {"nombre": self.nombre, "indicadores": indicators}
        )

    def completeness_rules(self, periods: int) -> Iterator[Problem]:
        yield from self.population_rules()
        yield from self.one_of(*MORTALITY_KEYS, RATIO_KEYS[0])
        yield from self.together(*RATIO_KEYS)
        yield from self.one_of("nivel_fecundidad", "tgf", required=False)
        if self.tasas_fecundidad is None:
            for key in NUPTIALITY_KEYS:
                yield from self.one_of(key, "tasas_fecundidad")
        for key in self.given(*FERTILITY_KEYS) if self.tasas_fecundidad else ():
            yield from self.one_of("tasas_fecundidad", key)
        for key in self.given("tasas_fecundidad", *RATIO_KEYS, *MIGRATION_KEYS):
            if 1 < (rows := len(getattr(self, key))) < periods:
                yield Problem(
                    (key,),
                    f"tiene {rows} filas y hay {periods} quinquenios; dé una por quinquenio, o una "
                    "sola para todos.",
                )


class Move(Section):
    origen: Name
    destino: Name
    tasa: Changing = Field(default_factory=lambda: Path(constante=1))
    """The share that moves in five years, times `por_edad` where that is given."""
    por_edad: Annotated[list[Count], _SEVENTEEN] | None = None

    def rules(self) -> Iterator[Problem]:
        if "tasa" not in self.model_fields_set and self.por_edad is None:
            yield Problem(("tasa",), "falta el dato; indique tasa, por_edad o ambas.")
        if fold(self.origen) == fold(self.destino):
            yield Problem(("destino",), f"{shown(self.destino)} es también el origen; cámbielo.")

    @property
    def route(self) -> tuple[str, str]:
        return fold(self.origen), fold(self.destino)


Moves = Annotated[list[Move], Field(max_length=MOST_GROUPS * (MOST_GROUPS - 1))]


class Scenario(Section):
    nombre: Name
    indicadores: Indicators | None = None
    grupos: list[Group] | None = None
    movimientos: Moves | None = None


class Case(NamedTuple):
    """A scenario laid over the base. Each group and move comes with where the file states it."""

    name: str
    indicators: dict[str, Path]
    groups: list[Group]
    group_changes: dict[int, tuple[KeyPath, Group]]
    moves: list[tuple[KeyPath, Move]]

    def indicators_of(self, group: Group) -> dict[str, Path]:
        return self.indicators | (group.indicadores or {})

    def place(self, position: int, key: str) -> KeyPath:
        where, changes = self.group_changes.get(position, ((), None))
        return (*where, key) if getattr(changes, key, None) else ("grupos", position, key)


class Input(GroupsInput):
    anio_inicial: WholeYear
    anio_final: Whole
    indicadores: Indicators | None = None
    grupos: Annotated[list[Group], Field(min_length=1, max_length=MOST_GROUPS)]
    movimientos: Moves | None = None
    escenarios: Annotated[list[Scenario], Field(max_length=MOST_SCENARIOS)] | None = None

    @property
    def years(self) -> list[int]:
        return list(range(self.anio_inicial, self.anio_final + 1, 5))

    def cases(self) -> list[Case]:
        """The base comes first, under its own name, unless some scenario changes nothing."""
        listed = list(enumerate(self.escenarios or ()))
        if all(s.indicadores or s.grupos or s.movimientos for _, s in listed) and not any(
            fold(s.nombre) == fold(BASE_NAME) for _, s in listed
        ):
            listed.insert(0, (0, Scenario(nombre=BASE_NAME)))
        return [self._case(("escenarios", position), scenario) for position, scenario in listed]

    def _case(self, where: KeyPath, scenario: Scenario) -> Case:
        names = [fold(group.nombre) for group in self.grupos]
        groups, changes = list(self.grupos), {}
        for position, changed in enumerate(scenario.grupos or ()):
            own = names.index(fold(changed.nombre))
            groups[own] = groups[own].changed_by(changed)
            changes[own] = (*where, "grupos", position), changed
        moves: dict[tuple[str, str], tuple[KeyPath, Move]] = {}
        for prefix, listed in (((), self.movimientos), (where, scenario.movimientos)):
            for position, move in enumerate(listed or ()):
                if move.route in moves:
                    base = moves[move.route][1]
                    move = base.model_copy(
                        update={k: getattr(move, k) for k in move.model_fields_set}
                    )
                moves[move.route] = (*prefix, "movimientos", position), move
        indicators = (self.indicadores or {}) | (scenario.indicadores or {})
        return Case(scenario.nombre, indicators, groups, changes, list(moves.values()))

    def rules(self) -> Iterator[Problem]:
        span = self.anio_final - self.anio_inicial
        if span % 5 or not 0 < span <= LONGEST_SPAN:
            yield Problem(
                ("anio_final",),
                f"{self.anio_final} no sirve; use {self.anio_inicial} más un múltiplo de 5, hasta "
                f"{LONGEST_SPAN} años.",
            )
            return
        if problems := list(self._name_rules()):
            yield from problems
            return
        yield from dict.fromkeys(p for case in self.cases() for p in self._case_rules(case))

    def _name_rules(self) -> Iterator[Problem]:
        names = [group.nombre for group in self.grupos]
        known = set(map(fold, names))
        yield from repeated_names("grupos", names)
        yield from repeated_names("escenarios", [s.nombre for s in self.escenarios or ()])
        for position, name in enumerate(names):
            if fold(name) == fold(TOTAL_NAME) and len(names) > 1:
                yield Problem(
                    ("grupos", position, "nombre"), "«Total» es la suma; use otro nombre."
                )
        parts: list[tuple[KeyPath, Input | Scenario]] = [((), self)]
        parts += [(("escenarios", n), scenario) for n, scenario in enumerate(self.escenarios or ())]
        for where, part in parts:
            used = [
                ((*where, "grupos", n, "nombre"), g.nombre) for n, g in enumerate(part.grupos or ())
            ]
            routes = set()
            for n, move in enumerate(part.movimientos or ()):
                at = (*where, "movimientos", n)
                used += [((*at, "origen"), move.origen), ((*at, "destino"), move.destino)]
                if move.route in routes:
                    yield Problem(at, "este origen y destino ya están; deje un solo movimiento.")
                routes.add(move.route)
            for path, name in used:
                if fold(name) not in known:
                    yield Problem(path, f"no hay un grupo {shown(name)}; use {series(names, 'o')}.")

    def _case_rules(self, case: Case) -> Iterator[Problem]:
        paths: list[tuple[KeyPath, Path, Mapping[str, Path]]] = []
        for position, group in enumerate(case.groups):
            for problem in group.completeness_rules(len(self.years) - 1):
                yield Problem(case.place(position, str(problem.path[0])), problem.message)
            yield from self.family_rules(group)
            own = case.indicators_of(group)
            paths += [(case.place(position, k), v, own) for k, v in group if isinstance(v, Path)]
            paths += [(("indicadores", name), path, {}) for name, path in own.items()]
        origins = {fold(group.nombre): case.indicators_of(group) for group in case.groups}
        paths += [((*at, "tasa"), move.tasa, origins[move.route[0]]) for at, move in case.moves]
        for where, path, known in paths:
            for name in path.coeficientes or ():
                if name not in known:
                    mend = f"use {series(known, 'o')}" if known else "defínalo en [indicadores]"
                    yield Problem(where, f"no se puede usar el indicador {shown(name)}; {mend}.")
