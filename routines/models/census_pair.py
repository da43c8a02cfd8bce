"""Two censuses of the same areas: their keys, and their counts on common boundaries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from routines.core.area_tables import AreasTable, Census, ChangesTable, Holds, NamesTables
from routines.core.dates import Date
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import InputError, Problem, problem
from routines.core.questions import Asked
from routines.core.text import series, shown
from routines.models.ageing import Counts
from routines.models.boundary_changes import first_ten, match_areas

INTERVALS = range(5, 16)
LOWEST_OPEN_AGE = 65

_CensusTable = Annotated[AreasTable, Holds("areas", takes_one_sex=True)]


class TwoCensuses(NamesTables):
    MAIN_TABLE = "censo_2"

    censo_2: Annotated[
        _CensusTable,
        Asked(
            N_("Tabla del segundo censo"),
            N_("La población de cada área por sexo y edad. Puede traer los dos censos, por año."),
        ),
    ]
    censo_1: Annotated[
        _CensusTable | None,
        Asked(
            N_("Tabla del primer censo"),
            N_("La población de cada área por sexo y edad en el censo anterior."),
            blank=N_("la misma tabla"),
        ),
    ] = None
    anio_1: Date
    anio_2: Date
    cambios: ChangesTable | None = None

    @property
    def span(self) -> float:
        return self.anio_2 - self.anio_1

    @property
    def interval(self) -> int:
        return round(self.span)

    def rules(self) -> Iterator[Problem]:
        if self.interval not in INTERVALS:
            yield problem(
                ("anio_2",),
                "intervalo-censal",
                "{second} no está de 5 a 15 años después de {key:anio_1} ({first}); corrija las "
                "fechas, o use otro par de censos.",
                first=f"{self.anio_1:g}",
                second=f"{self.anio_2:g}",
            )


@dataclass(frozen=True, eq=False)
class CensusPair:
    """Linked areas are one. Counts are by area, sex and age, each census with its own open age."""

    areas: list[str]
    sexes: Sequence[str]
    first: Counts
    second: Counts
    whole_first: Counts
    whole_second: Counts
    """By sex and age, with the new and the vanished areas."""
    is_lone: bool
    """Whether a single area is all that was read."""
    joined: list[str]
    warnings: list[Message]

    def conventions(self) -> list[str]:
        if not self.joined:
            return []
        text = _("Las áreas que cambiaron de límites entre sí se tratan como una sola: {}.")
        return [text.format(first_ten(self.joined))]


def _unusable(first: Census, second: Census, first_key: str) -> Iterator[Problem]:
    for key, census in {first_key: first, "censo_2": second}.items():
        if census.open_age < LOWEST_OPEN_AGE:
            text = "el grupo abierto empieza en {age}; use {lowest} o más."
            yield problem(
                (key,), "grupo-abierto-bajo", text, age=census.open_age, lowest=LOWEST_OPEN_AGE
            )
    if tuple(first.sexes) != tuple(second.sexes):
        yield problem(
            (first_key,),
            "sexos-distintos",
            "trae {first}, y el segundo censo trae {second}; use los mismos sexos en los dos.",
            first=series(first.sexes),
            second=series(second.sexes),
        )


def paired(data: TwoCensuses) -> CensusPair:
    first, second = data.censuses(data.anio_1, data.anio_2)
    first_key = "censo_1" if data.censo_1 else "censo_2"
    if problems := list(_unusable(first, second, first_key)):
        raise InputError(problems)
    matching = match_areas(first.areas, second.areas, first.totals, second.totals, data.changes())
    if not matching.sets:
        raise InputError(
            problem(
                (first_key,),
                "sin-areas-comunes",
                "ningún área tiene población en los dos censos: el primero empieza por {first} y "
                "el segundo por {second}. Use los mismos nombres, o enlácelos en {key:cambios}.",
                first=shown(first.areas[0]),
                second=shown(second.areas[0]),
            )
        )
    names = [name or _("Población") for name in matching.names()]
    return CensusPair(
        names,
        second.sexes,
        matching.first_by_set(first.counts),
        matching.second_by_set(second.counts),
        first.counts.sum(axis=0),
        second.counts.sum(axis=0),
        len(names) == 1 and not (matching.new or matching.vanished),
        [name for name, found in zip(names, matching.sets, strict=True) if found.second[1:]],
        matching.warnings(),
    )
