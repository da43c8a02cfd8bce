"""The tables and charts of a projection of small areas."""

from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.language import _
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import age_labels
from routines.models.quotients import quotient
from routines.projections.columns import age_column, people_column, year_column
from routines.projections.small_areas import notes
from routines.projections.small_areas.balancing import Floats
from routines.projections.small_areas.computation import Result
from routines.projections.small_areas.inputs import Input

MOST_LISTED = 60
"""Of more areas or parents than this, the listing shows the largest."""
MOST_DATES = 5
MOST_CHARTED = 6


def _labels(result: Result, rows: Sequence[int], times: int = 1) -> list[Column]:
    """Each of those areas with its parent, in so many rows."""
    parents = [result.parents[parent] for parent in result.censuses.nest.parent[rows]]
    areas = [result.areas[row] for row in rows]
    return [
        Column(
            "superior",
            _("Superior") if any(result.parents) else None,
            [parent for parent in parents for _row in range(times)],
            meaning=_("el área superior, cuyo control suman sus áreas."),
        ),
        Column(
            "area",
            _("Área"),
            [area for area in areas for _row in range(times)],
            meaning=_("el área menor, como figura en el segundo censo."),
        ),
    ]


def _largest(sizes: Floats, count: int) -> list[int]:
    """In their first order."""
    return sorted(np.argsort(-sizes, kind="stable")[:count].tolist())


def _through_time(result: Result, counted: Floats, totals: Floats) -> Iterator[Column]:
    """The census and a few of the dates, with the first and the last."""
    yield Column("censo", _("Segundo\ncenso"), counted, 0, meaning=_("la población censada."))
    spread = np.linspace(0, len(result.years) - 1, MOST_DATES).round().astype(int)
    for date in dict.fromkeys(spread.tolist()):
        year = str(result.years[date])
        yield Column(year, year, totals[:, date], 0, meaning=_("la población en ese año."))
    yield Column(
        "cambio",
        _("Cambio\n%"),
        100 * quotient(totals[:, -1] - counted, counted, np.nan),
        1,
        meaning=_("el cambio entre el segundo censo y el último año, en porcentaje."),
    )


def _summary(result: Result, counted: Floats, totals: Floats) -> Table:
    last = result.years[-1]
    figures = [
        Figure("areas", _("Áreas menores"), len(result.areas), 0),
        Figure("superiores", _("Áreas superiores"), len(result.parents), 0),
        Figure("censada", _("Población del segundo censo"), counted.sum(), 0),
        Figure("proyectada", _("Población en {}").format(last), totals[:, -1].sum(), 0),
        Figure("decrecen", _("Áreas que pierden población"), int((totals[:, -1] < counted).sum())),
    ]
    below = _(
        "Son cifras aproximadas: en una prueba con distritos del Perú, los totales erraron en "
        "promedio un 25% a 12 años, y más en los lugares pequeños."
    )
    return Table("resumen", _("RESUMEN"), figures=figures, below=[below], use="listing")


def _listed(result: Result, counted: Floats, totals: Floats) -> Iterator[Table]:
    nest = result.censuses.nest
    if nest.parents > 1:
        sizes = nest.sums(counted)
        rows = _largest(sizes, MOST_LISTED)
        names = [result.parents[row] for row in rows]
        label = Column("superior", _("Superior"), names, meaning=_("el área superior."))
        columns = [label, *_through_time(result, sizes[rows], nest.sums(totals)[rows])]
        below = _left_out(len(rows), nest.parents)
        yield Table("por_superior", _("ÁREAS SUPERIORES"), columns, below=below, use="listing")
    rows = _largest(counted, MOST_LISTED)
    columns = [*_labels(result, rows), *_through_time(result, counted[rows], totals[rows])]
    below = _left_out(len(rows), len(counted))
    if len(result.years) > MOST_DATES or result.projected.ratios is not None:
        below.append(_("El resultado completo, con todos sus años, sale al exportarlo."))
    yield Table("por_area", _("ÁREAS MENORES"), columns, below=below, use="listing")


def _left_out(listed: int, count: int) -> list[str]:
    text = _("Se listan las {} más pobladas; las tablas exportadas traen las {}.")
    return [text.format(listed, count)] if listed < count else []


def _ages(groups: int, times: int) -> Column:
    ages = list(range(0, 5 * groups, 5))
    labels = age_labels(ages, open_ended=True)
    return age_column(ages)._replace(values=ages * times, labels=labels * times)


def _exported(data: Input, result: Result) -> Iterator[Table]:
    people, ratios, years = result.projected.people, result.projected.ratios, list(result.years)
    every, groups = list(range(len(people))), people.shape[-1]
    people = people.astype(np.int64) if data.redondear else people
    columns = [
        *_labels(result, every, len(years)),
        year_column(years * len(every)),
        people_column("poblacion", _("Población"), people.sum(axis=(2, 3)).ravel()),
    ]
    yield Table("totales", _("Población total"), columns, use="export")
    if ratios is None:
        return
    sexes = list(enumerate((("hombres", _("Hombres")), ("mujeres", _("Mujeres")))))
    columns = [
        *_labels(result, every, len(years) * groups),
        year_column([year for year in years for _age in range(groups)] * len(every)),
        _ages(groups, len(every) * len(years)),
        *(people_column(*names, people[:, :, sex].ravel()) for sex, names in sexes),
    ]
    yield Table("poblacion", _("Población por sexo y edad"), columns, use="export")
    meaning = _(
        "las personas de esa edad por cada una de su cohorte un intervalo antes; en los niños, "
        "por cada mujer en edad de ser su madre."
    )
    columns = [
        *_labels(result, every, groups),
        _ages(groups, len(every)),
        *(Column(*names, ratios[:, sex].ravel(), 4, meaning=meaning) for sex, names in sexes),
    ]
    yield Table("razones", _("Razones de cambio de cohorte"), columns, use="export")


def _charts(data: Input, result: Result, totals: Floats) -> list[Chart]:
    first, second = result.censuses.totals()
    # A part of a divided area was not counted by itself in the first census.
    sets = result.censuses.sets.parent
    first = np.where(result.censuses.is_new | (np.bincount(sets)[sets] > 1), np.nan, first)
    ahead = np.array(result.years) > int(data.anio_2)
    dates = [int(data.anio_1), int(data.anio_2), *np.array(result.years)[ahead].tolist()]
    lines = [
        Series(result.areas[n], dates, np.array([first[n], second[n], *totals[n, ahead]]), "marked")
        for n in _largest(second, MOST_CHARTED)
    ]
    title = _("Las áreas más pobladas: censos y proyección")
    return [Chart(title, _("Año"), _("Población"), lines)]


def report(data: Input, result: Result) -> Report:
    counted = result.censuses.second.sum(axis=(1, 2))
    totals = result.projected.people.sum(axis=(2, 3))
    return Report(
        _("PROYECCIÓN DE ÁREAS MENORES"),
        data.titulo,
        [
            _summary(result, counted, totals),
            *_listed(result, counted, totals),
            *_exported(data, result),
        ],
        conventions=list(notes.conventions(data, result)),
        remarks=list(notes.remarks(data, result)),
        warnings=list(notes.warnings(result)),
        charts=lambda: _charts(data, result, totals),
    )
