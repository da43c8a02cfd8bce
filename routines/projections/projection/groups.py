"""A projection's groups, the paths of their parameters, and the moves between them."""

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from routines.core.inputs import AnyCase, Count, Name, Number, Proportion, Section, Year
from routines.core.language import N_
from routines.core.messages import Keys, Message
from routines.core.problems import Problem, problem
from routines.core.text import fold, shown
from routines.models.coefficients import Floats
from routines.models.group_model import (
    ANY_E0_KEYS,
    ANY_INFANT_KEYS,
    BASE_KEYS,
    E0_KEYS,
    FERTILITY_KEYS,
    INFANT_KEYS,
    MARITAL_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    MOST_GROUPS,
    NUPTIALITY_KEYS,
    POPULATION_KEYS,
    Beyond,
    GroupPopulation,
)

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
            yield problem(
                ("valores",),
                "largos-distintos",
                "tiene {values} valores para {years} años; iguálelos.",
                values=len(self.valores),
                years=len(self.anios),
            )
        for row, (before, year) in enumerate(pairwise(self.anios or ()), start=1):
            if year <= before:
                template = N_("{year:g} viene después de {before:g}; ordénelos.")
                yield problem(("anios", row), "fuera-de-orden", template, year=year, before=before)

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
_BY_AGE = Field(min_length=17, max_length=21)
"""From 0-4 to an open group: 17 values end at 80+, 18 at 85+, and so on to 21 at 100+."""
Pattern = Annotated[Literal["laboral", "residentes"], AnyCase]
"""How a total is spread: as the people times Rogers and Castro's rates, or as the people."""
_BY_PERIOD = BeforeValidator(_one_row_for_all)
Ratios = Annotated[list[Annotated[list[Proportion], _BY_AGE]], Field(min_length=1), _BY_PERIOD]
"""A row for each period, or one for all: 17 ratios close at 80+, and 21 at 100+."""
Rates = Annotated[
    list[Annotated[list[Proportion], Field(min_length=7, max_length=9)]],
    Field(min_length=1),
    _BY_PERIOD,
]
"""A row for each period, or one for all: 7 from 15-19, 8 from 10-14, or 9 from 10-14 to 50-54."""
Migrants = Annotated[list[Annotated[list[Bounded], _BY_AGE]], Field(min_length=1), _BY_PERIOD]

_READY_RATIOS = (*RATIO_KEYS, "archivo_mortalidad")
ALTERNATIVES = (
    (POPULATION_KEYS[:2], POPULATION_KEYS[2:4], (*POPULATION_KEYS[4:], "edad_abierta")),
    (("nivel_fecundidad",), ("tgf",)),
    (MARITAL_KEYS, ("tasas_fecundidad",), (MEAN_AGE_KEY,)),
    (("sobrevivencia_1",), ("esperanza_vida",), E0_KEYS, _READY_RATIOS),
    (("sobrevivencia_1",), ("mortalidad_infantil",), INFANT_KEYS, _READY_RATIOS),
    (BASE_KEYS, ("sobrevivencia_1", *_READY_RATIOS)),
)
"""Families of ways to say one thing; each way is a set of keys."""


_INFANTS_ALONE = (("mortalidad_infantil",), (*ANY_E0_KEYS, *BASE_KEYS))
"""One more family, where the infant mortality sets the whole table."""


def pairs_infants(keys: Collection[str]) -> bool:
    """Whether these keys ask for an infant mortality beside an e0."""
    has_e0 = any(key in keys for key in ANY_E0_KEYS)
    return any(key in keys for key in (ANY_INFANT_KEYS if has_e0 else INFANT_KEYS))


def replaced_keys(given: set[str], inherited: Collection[str] = ()) -> set[str]:
    """The keys that no longer hold once these are given. Rates without `tgf` set the level too.

    An e0 and an infant mortality replace each other, unless either side gives them as a pair.
    """
    is_paired = pairs_infants(given) or pairs_infants(inherited)
    level = {"tgf"} - given if "tasas_fecundidad" in given else set()
    return level | {
        key
        for family in (ALTERNATIVES if is_paired else (*ALTERNATIVES, _INFANTS_ALONE))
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
    """With `tgf`, only a pattern."""
    edad_media_fecundidad: Changing | None = None
    """With `tgf`, instead of rates or nuptiality; 27 if none of the three is given."""
    mortalidad_infantil: Changing | None = None
    sobrevivencia_1: Changing | None = None
    esperanza_vida: Changing | None = None
    esperanza_vida_hombres: Changing | None = None
    esperanza_vida_mujeres: Changing | None = None
    archivo_poblacion: str | None = None
    archivo_fecundidad: str | None = None
    """These two are replaced by what their files give, before a run."""
    archivo_mortalidad: str | None = None
    """Where the ratios came from; `datafiles` has put them in place by now."""
    relaciones_hombres: Ratios | None = None
    relaciones_mujeres: Ratios | None = None
    migracion_neta: Changing | None = None
    patron_migracion: Pattern | None = None
    """For `migracion_neta`, instead of the file's."""
    migracion_hombres: Migrants | None = None
    migracion_mujeres: Migrants | None = None
    indicadores: Indicators | None = None
    mortalidad_infantil_hombres: Changing | None = None
    mortalidad_infantil_mujeres: Changing | None = None
    """Only beside an e0, where `mortalidad_infantil` may also stand for both sexes."""

    @property
    def infant_keys(self) -> list[str]:
        return self.given(*ANY_INFANT_KEYS) if self.given(*ANY_E0_KEYS) else []

    def changed_by(self, other: "Group") -> "Group":
        changes: dict[str, Any] = {key: value for key, value in other if value is not None}
        dropped = dict.fromkeys(
            replaced_keys(set(changes), self.given(*ANY_E0_KEYS, *ANY_INFANT_KEYS))
        )
        indicators = (self.indicadores or {}) | (other.indicadores or {})
        return self.model_copy(
            update=dropped | changes | {"nombre": self.nombre, "indicadores": indicators}
        )

    def beyond_standard(self) -> Beyond:
        yield from super().beyond_standard()
        for key in self.infant_keys or self.given(*INFANT_KEYS):
            template = N_("{name} junto a la esperanza de vida")
            yield (key,), Message("pide-metodo-actual", template, name=Keys(key))
        for key in self.given("tasas_fecundidad", *RATIO_KEYS, *MIGRATION_KEYS):
            most = 8 if key == "tasas_fecundidad" else 17
            if (count := max(map(len, getattr(self, key)))) > most:
                template = N_("{count} edades en {name}")
                yield (key,), Message("pide-metodo-actual", template, count=count, name=Keys(key))
        if self.patron_migracion == "laboral":
            yield ("patron_migracion",), "el patrón laboral"

    def _standard_rules(self) -> Iterator[Problem]:
        yield from self.one_of(*MORTALITY_KEYS, RATIO_KEYS[0])
        yield from self.one_of("nivel_fecundidad", "tgf", required=False)
        if self.tasas_fecundidad is None:
            for key in NUPTIALITY_KEYS:
                yield from self.one_of(key, "tasas_fecundidad")
        for key in self.given(*FERTILITY_KEYS) if self.tasas_fecundidad else ():
            yield from self.one_of("tasas_fecundidad", key)

    def _infant_rules(self) -> Iterator[Problem]:
        yield from self.together(*INFANT_KEYS)
        yield from self.one_of("mortalidad_infantil", INFANT_KEYS[0], required=False)
        for key in () if self.infant_keys else self.given(*INFANT_KEYS)[:1]:
            template = N_("solo sirve junto a la esperanza de vida; indíquela, o quite este dato.")
            yield problem((key,), "falta-esperanza", template)

    def completeness_rules(self, periods: int, present: bool = False) -> Iterator[Problem]:
        yield from self.population_rules()
        yield from self._infant_rules()
        yield from self.present_rules(RATIO_KEYS[0]) if present else self._standard_rules()
        yield from self.together(*RATIO_KEYS)
        for key in self.given(*RATIO_KEYS):
            for count in sorted(set(map(len, getattr(self, key))) - {17, 21}):
                yield problem(
                    (key,),
                    "numero-de-relaciones",
                    "tiene {count} relaciones; ponga 17 (hasta 80 y más) o 21 (100 y más).",
                    count=count,
                )
        for key in self.given("tasas_fecundidad", *RATIO_KEYS, *MIGRATION_KEYS):
            if 1 < (rows := len(getattr(self, key))) < periods:
                yield problem(
                    (key,),
                    "filas-por-quinquenio",
                    "tiene {rows} filas y hay {periods} quinquenios; dé una por quinquenio, o una "
                    "sola para todos.",
                    rows=rows,
                    periods=periods,
                )


class Move(Section):
    origen: Name
    destino: Name
    tasa: Changing = Field(default_factory=lambda: Path(constante=1))
    """The share that moves in five years, times `por_edad` where that is given."""
    por_edad: Annotated[list[Count], _BY_AGE] | None = None
    """The last factor holds for every older group."""
    patron_migracion: Pattern | None = None
    """With "laboral", `tasa` is the share of the whole group, and the young move most."""

    def rules(self) -> Iterator[Problem]:
        if "tasa" not in self.model_fields_set and self.por_edad is None:
            template = N_("falta el dato; indique {key:tasa}, {key:por_edad} o ambas.")
            yield problem(("tasa",), "falta-dato", template)
        if self.patron_migracion == "laboral":
            yield from self.one_of("por_edad", "patron_migracion")
        if fold(self.origen) == fold(self.destino):
            yield problem(
                ("destino",),
                "destino-igual-a-origen",
                "{name} es también el origen; cámbielo.",
                name=shown(self.destino),
            )

    @property
    def route(self) -> tuple[str, str]:
        return fold(self.origen), fold(self.destino)


Moves = Annotated[list[Move], Field(max_length=MOST_GROUPS * (MOST_GROUPS - 1))]
