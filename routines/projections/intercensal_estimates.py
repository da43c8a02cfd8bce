"""Each area's population at every mid-year between two censuses, interpolated along cohorts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from routines.chains.area_starts import Areas, areas_chain
from routines.chains.table_starts import TO_DERIVED
from routines.core.headlines import Headline
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.questions import About
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.routine import Routine
from routines.core.text import age_labels
from routines.models.ageing import WIDTH, Counts, aged, closed_at
from routines.models.boundary_changes import first_ten
from routines.models.census_pair import CensusPair, TwoCensuses, paired
from routines.models.quotients import quotient

MOST_LISTED = 40
"""With more areas, the listing has only their sum."""


class Input(TwoCensuses):
    pass


@dataclass(frozen=True, eq=False)
class Result:
    pair: CensusPair
    years: list[int]
    people: Counts
    """By area, year, sex and age."""

    @property
    def ages(self) -> list[int]:
        return list(range(0, WIDTH * self.people.shape[-1], WIDTH))


def between(first: Counts, second: Counts, since: float, until: float) -> Counts:
    """The population `since` years after the first census and `until` years before the second."""
    ages = WIDTH * np.arange(first.shape[-1])
    by_age = ages + WIDTH + until > ages[-1]
    before = np.where(by_age | (ages < since), first, aged(first, since))
    after = np.where(by_age, second, aged(second, -until))
    weight = since / (since + until)
    people = (1 - weight) * before + weight * after
    start, end = first.sum(axis=-1, keepdims=True), second.sum(axis=-1, keepdims=True)
    # A total has no geometric path to or from zero.
    total = np.where(
        start * end > 0, start ** (1 - weight) * end**weight, (1 - weight) * start + weight * end
    )
    # In a tiny area the cohorts may miss everybody.
    is_missed = people.sum(axis=-1, keepdims=True) == 0
    people = np.where(is_missed, (1 - weight) * first + weight * second, people)
    return people * quotient(total, people.sum(axis=-1, keepdims=True), 0)


def compute(data: Input) -> Result:
    pair = paired(data)
    open_age = WIDTH * (min(pair.first.shape[-1], pair.second.shape[-1]) - 1)
    first, second = closed_at(pair.first, open_age), closed_at(pair.second, open_age)
    years = list(range(math.ceil(data.anio_1 - 0.5), math.floor(data.anio_2 - 0.5) + 1))
    people = [
        between(first, second, year + 0.5 - data.anio_1, data.anio_2 - year - 0.5) for year in years
    ]
    return Result(pair, years, np.stack(people, axis=1))


def _year_column(years: list[int]) -> Column:
    return Column("anio", _("Año"), years, meaning=_("La estimación es a mitad de ese año."))


def _keys(result: Result, rows_each: int) -> list[Column]:
    areas, years = result.pair.areas, np.repeat(result.years, rows_each).tolist()
    meaning = _("El área; las que cambiaron de límites entre sí van unidas con +.")
    return [
        Column("area", _("Área"), [area for area in areas for _year in years], meaning=meaning),
        _year_column(years * len(areas)),
    ]


def _people_column(key: str, heading: str, counts: Counts) -> Column:
    return Column(key, heading, counts.ravel(), 0, meaning=_("Las personas a mitad del año."))


def _summary(data: Input, result: Result) -> Table:
    by_sex = result.people.sum(axis=(0, 3))
    start, end = result.pair.first.sum(), result.pair.second.sum()
    growth = 100 * math.log(end / start) / data.span if start * end else math.nan
    columns = [
        _year_column(result.years),
        *(_people_column(s, s.capitalize(), by_sex[:, n]) for n, s in enumerate(result.pair.sexes)),
        _people_column("total", _("Total"), by_sex.sum(axis=1)),
    ]
    figures = [
        Figure("areas", _("Áreas"), len(result.pair.areas), 0),
        Figure("censo_1", _("Población en el primer censo"), float(start), 0),
        Figure("censo_2", _("Población en el segundo censo"), float(end), 0),
        Figure("crecimiento", _("Crecimiento anual (%)"), growth, 2),
    ]
    return Table("conjunto", _("SUMA DE LAS ÁREAS ESTIMADAS"), columns, figures=figures)


def _by_area(result: Result) -> list[Table]:
    areas, years, _sexes, groups = result.people.shape
    labels = age_labels(result.ages, open_ended=True) * (areas * years)
    totals = _people_column("poblacion", _("Población"), result.people.sum(axis=(2, 3)))
    by_age = [
        *_keys(result, groups),
        Column("edad", _("Edad"), result.ages * (areas * years), labels=labels,
               meaning=_("El grupo de edad a mitad del año.")),
        *(
            _people_column(sex, sex.capitalize(), result.people[:, :, n])
            for n, sex in enumerate(result.pair.sexes)
        ),
    ]  # fmt: skip
    return [
        Table("totales", _("POBLACIÓN DE CADA ÁREA"), [*_keys(result, 1), totals],
              use="all" if areas <= MOST_LISTED else "export"),
        Table("poblacion", _("POBLACIÓN POR SEXO Y EDAD"), by_age,
              use="all" if areas == 1 else "export"),
    ]  # fmt: skip


def _conventions(result: Result) -> Iterator[str]:
    yield _(
        "Cada cohorte cambia en línea recta de un censo al otro. Los nacidos en el intervalo "
        "parten del grupo de su edad en el primer censo, y las edades mayores se interpolan por "
        "edad. Cada sexo se ajusta a su total, que crece a tasa constante."
    )
    yield _(
        "Los censos se toman como vienen: una diferencia de cobertura pasa por crecimiento, y un "
        "cambio brusco queda repartido en todo el intervalo."
    )
    yield from result.pair.conventions()
    if result.pair.areas[1:]:
        yield _("Las tablas «totales» y «poblacion», que se pueden exportar, traen cada área.")


def _warnings(pair: CensusPair) -> Iterator[str]:
    yield from pair.warnings
    is_lost = ((pair.first.sum(axis=-1) == 0) != (pair.second.sum(axis=-1) == 0)).any(axis=1)
    if is_lost.any():
        yield Message(
            "total-desde-cero",
            "En estas áreas, un sexo no tiene a nadie en uno de los censos, y su total se "
            "interpola en línea recta: {areas}. Revise si faltan datos.",
            areas=first_ten([pair.areas[n] for n in np.flatnonzero(is_lost)]),
        )


def _charts(result: Result) -> list[Chart]:
    people, names = result.people.sum(axis=0), [sex.capitalize() for sex in result.pair.sexes]
    dates, middle = np.add(result.years, 0.5), len(result.years) // 2
    totals = [Series(name, dates, people[:, n].sum(axis=-1)) for n, name in enumerate(names)]
    shares = 100 * quotient(people[middle], people[middle].sum(), 0)
    sides = [Series(name, result.ages, shares[n]) for n, name in enumerate(names)]
    title = _("Población a mitad de {}").format(result.years[middle])
    return [
        Chart(_("Población entre los censos"), _("Año"), _("Personas"), totals),
        Chart(
            title, _("Edad"), _("Porcentaje del total"), sides, "pyramid" if names[1:] else "plain"
        ),
    ]


def report(data: Input, result: Result) -> Report:
    return Report(
        _("ESTIMACIONES ENTRE DOS CENSOS"),
        data.titulo,
        [_summary(data, result), *_by_area(result)],
        conventions=list(_conventions(result)),
        warnings=list(_warnings(result.pair)),
        charts=lambda: _charts(result),
    )


def _last_year(data: Input, result: Result) -> Areas:
    year = result.years[-1]
    lines = [_("Población estimada a mitad de {}").format(year), _("Censos")]
    return Areas(result.pair.areas, result.pair.sexes, year, result.people[:, -1], lines)


ROUTINE = Routine(
    Input,
    compute,
    report, tables=['conjunto', 'poblacion', 'totales'],
    about=About(
        estimates=N_(
            "La población de cada área por sexo y edad a mitad de cada año entre dos censos."
        ),
        data=N_("La población por área, sexo y edad, en dos censos separados por 5 a 15 años."),
        assumptions=N_(
            "Los dos censos tienen la misma cobertura. Cada cohorte cambia a un ritmo parejo, y "
            "el total de cada sexo crece a tasa constante."
        ),
        reading=N_(
            "Sirve de denominador para las tasas de esos años. Las cohortes grandes o pequeñas "
            "avanzan por la pirámide. Donde siempre llega y se va gente de la misma edad, como en "
            "una ciudad universitaria, seguir las cohortes borra ese pico."
        ),
        reference=N_(
            "Interpolación lineal por cohortes; el ajuste a los totales es propio de este programa."
        ),
    ),
    headlines=[
        Headline("crecimiento", N_("Crecimiento"), N_("El % anual de la suma de las áreas."),
                 "conjunto", "crecimiento"),
        Headline("poblacion", N_("Población"), N_("La suma de las áreas en el último año."),
                 "conjunto", "total", 0),
    ],
    chains=[areas_chain(_last_year, N_("proyectar desde el último año")), TO_DERIVED],
)  # fmt: skip
