"""What a projection is given: groups, their paths, moves between them, and scenarios."""

from collections.abc import Iterator, Mapping
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.area_tables import NamesTables, WholeTable
from routines.core.inputs import Name, Section, Whole, WholeYear, repeated_names
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import KeyPath, Problem, problem
from routines.core.text import fold, series, shown
from routines.models.coefficients import Floats
from routines.models.group_model import (
    FIVE_YEAR_AGES,
    MARITAL_KEYS,
    MOST_GROUPS,
    PRESENT_AGES,
    Beyond,
    GroupsInput,
)
from routines.projections.projection.convergence import USUAL_SPAN, Convergence
from routines.projections.projection.groups import (
    RATIO_KEYS,
    Group,
    Indicators,
    Move,
    Moves,
    Path,
    Pattern,
)

LONGEST_SPAN = 150
MOST_SCENARIOS = 12
BASE_NAME = "Base"
TOTAL_NAME = "Total"
_Paths = list[tuple[KeyPath, Path, Mapping[str, Path]]]
"""Each with where it is stated, and the indicators that it may use."""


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


class Input(NamesTables, GroupsInput):
    anio_inicial: WholeYear
    anio_final: Whole
    indicadores: Indicators | None = None
    grupos: Annotated[list[Group], Field(min_length=1, max_length=MOST_GROUPS)]
    movimientos: Moves | None = None
    escenarios: Annotated[list[Scenario], Field(max_length=MOST_SCENARIOS)] | None = None
    patron_migracion: Pattern | None = None
    """For `migracion_neta`. Left out: "laboral" under `metodo = "actual"`, else "residentes"."""
    anual: Annotated[bool, Field(strict=True)] = False
    """Adds every calendar year by single ages."""
    convergencia: Convergence | None = None
    control: WholeTable | None = None
    """The nation by year, age and sex, to which the groups are scaled."""

    def _parts(self) -> list[tuple[KeyPath, "Input | Scenario"]]:
        return [((), self), *((("escenarios", n), s) for n, s in enumerate(self.escenarios or ()))]

    def beyond_standard(self) -> Beyond:
        yield from super().beyond_standard()
        if self.convergencia:
            yield ("convergencia",), _("la convergencia")
        if self.anual:
            yield ("anual",), "los resultados anuales"
        if self.patron_migracion == "laboral":
            yield ("patron_migracion",), "el patrón laboral"
        bases = {fold(group.nombre): group for group in self.grupos}
        for where, part in self._parts():
            for n, stated in enumerate(part.grupos or ()):
                group = (
                    bases.get(fold(stated.nombre), stated).changed_by(stated) if where else stated
                )
                for key, what in self._group_beyond_standard(stated, group):
                    yield (*where, "grupos", n, *key), what
            for n, move in enumerate(part.movimientos or ()):
                at = (*where, "movimientos", n)
                if len(move.por_edad or ()) > 17:
                    what = Message("pide-metodo-actual", "más de 17 edades en {key:por_edad}")
                    yield (*at, "por_edad"), what
                if move.patron_migracion == "laboral":
                    yield (*at, "patron_migracion"), "el patrón laboral"

    def _group_beyond_standard(self, stated: Group, group: Group) -> Beyond:
        """In a scenario, `group` is the base's with what is stated laid over it."""
        yield from stated.beyond_standard()
        if stated.tgf and (group.tasas_fecundidad or not group.given(*MARITAL_KEYS)):
            yield ("tgf",), _("la TGF sin la nupcialidad")
        if (path := stated.esperanza_vida) and not path.coeficientes:
            e0 = path.at(np.clip(path.anios or [0], self.anio_inicial, self.years_end), {}).max()
            if self.past_the_tables(group, e0):
                yield ("esperanza_vida",), _("una esperanza de vida de {e0:g}").format(e0=e0)

    @property
    def years_end(self) -> int:
        """`anio_final`, within bounds even before the rules have seen it."""
        return min(max(self.anio_final, self.anio_inicial), self.anio_inicial + LONGEST_SPAN)

    @property
    def ages(self) -> list[int]:
        """The results' five-year groups. Any row of 17 survival ratios closes them all at 80+."""
        groups = (group for _where, part in self._parts() for group in part.grupos or ())
        rows = (row for g in groups for key in g.given(*RATIO_KEYS) for row in getattr(g, key))
        reaches_100 = self.is_present and all(len(row) == len(PRESENT_AGES) for row in rows)
        return PRESENT_AGES if reaches_100 else FIVE_YEAR_AGES

    def spreads_by_labour(self, group: Group) -> bool:
        pattern = group.patron_migracion or self.patron_migracion
        return self.is_present and pattern != "residentes"

    @property
    def years(self) -> list[int]:
        return list(range(self.anio_inicial, self.anio_final + 1, 5))

    @property
    def dates(self) -> Floats:
        """The start, and the middle of each period."""
        return np.append(self.anio_inicial, np.add(self.years[:-1], 2.5))

    def cases(self) -> list[Case]:
        """As they run: a group that converges has the path that follows from it."""
        cases, dates = self.stated_cases(), self.dates
        if (convergence := self.convergencia) is None:
            return cases
        return [
            c._replace(groups=[convergence.applied(g, dates, c.indicators) for g in c.groups])
            for c in cases
        ]

    def stated_cases(self) -> list[Case]:
        """The base comes first, under its own name, unless some scenario changes nothing."""
        listed = list(enumerate(self.escenarios or ()))
        if all(s.indicadores or s.grupos or s.movimientos for _n, s in listed) and not any(
            fold(s.nombre) == fold(BASE_NAME) for _n, s in listed
        ):
            listed.insert(0, (0, Scenario(nombre=BASE_NAME)))
        return [self._case(("escenarios", position), scenario) for position, scenario in listed]

    def _case(self, where: KeyPath, scenario: Scenario) -> Case:
        names = [fold(group.nombre) for group in self.grupos]
        groups, changes = list(self.grupos), {}
        for position, changed in enumerate(scenario.grupos or ()):
            in_base = names.index(fold(changed.nombre))
            groups[in_base] = groups[in_base].changed_by(changed)
            changes[in_base] = (*where, "grupos", position), changed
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
            yield problem(
                ("anio_final",),
                "anio-final-no-valido",
                "{last} no sirve; use {first} más un múltiplo de 5, hasta {longest_span} años.",
                last=self.anio_final,
                first=self.anio_inicial,
                longest_span=LONGEST_SPAN,
            )
            return
        for rules in (self._name_rules, self.method_rules, self._convergence_rules):
            if problems := dict.fromkeys(rules()):
                yield from problems
                return
        yield from dict.fromkeys(p for case in self.cases() for p in self._case_rules(case))

    def _convergence_rules(self) -> Iterator[Problem]:
        if (convergence := self.convergencia) is None:
            return
        if convergence.anio <= self.anio_inicial:
            yield problem(
                ("convergencia", "anio"),
                "convergencia-temprana",
                "{year:g} no sirve; use un año posterior a {first}, como {usual}.",
                year=convergence.anio,
                first=self.anio_inicial,
                usual=self.anio_inicial + USUAL_SPAN,
            )
        for case in self.stated_cases():
            known = case.indicators
            paths: _Paths = [(("convergencia", k), v, known) for k, v in convergence.paths.items()]
            paths += [(("indicadores", name), path, {}) for name, path in known.items()]
            yield from list(_unknown_indicators(paths)) or convergence.value_rules(
                self.dates, known
            )

    def _name_rules(self) -> Iterator[Problem]:
        names = [group.nombre for group in self.grupos]
        known = set(map(fold, names))
        yield from repeated_names("grupos", names)
        yield from repeated_names("escenarios", [s.nombre for s in self.escenarios or ()])
        for position, name in enumerate(names):
            if fold(name) == fold(TOTAL_NAME) and len(names) > 1:
                template = N_("«Total» es la suma; use otro nombre.")
                yield problem(("grupos", position, "nombre"), "nombre-reservado", template)
        for where, part in self._parts():
            used = [
                ((*where, "grupos", n, "nombre"), g.nombre) for n, g in enumerate(part.grupos or ())
            ]
            routes = set()
            for n, move in enumerate(part.movimientos or ()):
                at = (*where, "movimientos", n)
                used += [((*at, "origen"), move.origen), ((*at, "destino"), move.destino)]
                if move.route in routes:
                    template = N_("este origen y destino ya están; deje un solo movimiento.")
                    yield problem(at, "movimiento-repetido", template)
                routes.add(move.route)
            for path, name in used:
                if fold(name) not in known:
                    yield problem(
                        path,
                        "grupo-desconocido",
                        "no hay un grupo {name}; use {known}.",
                        name=shown(name),
                        known=series(names, "o"),
                    )

    def _case_rules(self, case: Case) -> Iterator[Problem]:
        paths: _Paths = []
        for position, group in enumerate(case.groups):
            for path, message in group.completeness_rules(len(self.years) - 1, self.is_present):
                yield Problem(case.place(position, str(path[0])), message)
            yield from self.family_rules(group)
            indicators = case.indicators_of(group)
            paths += [
                (case.place(position, k), v, indicators) for k, v in group if isinstance(v, Path)
            ]
            paths += [(("indicadores", name), path, {}) for name, path in indicators.items()]
        origins = {fold(group.nombre): case.indicators_of(group) for group in case.groups}
        paths += [((*at, "tasa"), move.tasa, origins[move.route[0]]) for at, move in case.moves]
        yield from _unknown_indicators(paths)


def _unknown_indicators(paths: _Paths) -> Iterator[Problem]:
    for where, changing, known in paths:
        template = (
            N_("no se puede usar el indicador {name}; use {known}.")
            if known
            else N_("no se puede usar el indicador {name}; defínalo en {key:indicadores}.")
        )
        for name in (name for name in changing.coeficientes or () if name not in known):
            values = {"name": shown(name), "known": series(known, "o")}
            yield problem(where, "indicador-desconocido", template, **values)
