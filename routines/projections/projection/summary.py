"""The page that opens a projection's listing. It is for reading, and is not exported."""

from collections.abc import Sequence

import numpy as np

from routines.core.language import _
from routines.core.report import Column, Table
from routines.projections.columns import (
    e0_column,
    explained,
    group_column,
    people_column,
    tfr_column,
    year_column,
)
from routines.projections.projection.views import View

_MOST_GROUPS = 12


def _by_date(total: View, years: list[int]) -> Table:
    dates = sorted({0, len(years) // 2, len(years) - 1})
    size, by_age = total.size[dates], total.population[dates].sum(axis=1)
    shares = 100 * np.add.reduceat(by_age, [0, 3, 13], axis=1) / size[:, None]
    spans = {"0_14": "0-14", "15_64": "15-64", "65_mas": _("65 y más")}
    meaning = _("el porcentaje de la población que tiene esas edades.")
    columns = [
        year_column([years[date] for date in dates]),
        people_column("poblacion", _("Población"), size),
        *(
            Column(f"porcentaje_{key}", f"% {label}", share, 1, meaning=meaning)
            for (key, label), share in zip(spans.items(), shares.T, strict=True)
        ),
    ]
    title = _("RESUMEN: {group}, escenario {scenario}")
    title = title.format(group=total.group, scenario=total.scenario)
    return Table("resumen_fechas", title, columns, use="listing")


def _ends(key: str, title: str, names: Column, views: Sequence[View], years: list[int]) -> Table:
    first, last = np.array([view.size[[0, -1]] for view in views]).T
    e0 = np.array([view.e0[-1] for view in views])
    growth = 1000 * np.log(last / first) / (years[-1] - years[0])
    columns = explained(
        names,
        people_column("inicial", _("Población\nen {year}").format(year=years[0]), first),
        people_column("final", _("Población\nen {year}").format(year=years[-1]), last),
        Column("crecimiento", _("Crec.\npor mil"), growth, 1),
        tfr_column([view.total_fertility[-1] for view in views], 2)._replace(
            heading=_("TGF\nfinal")
        ),
        e0_column("e0_hombres", _("e0 final\nhombres"), e0[:, 0], 1),
        e0_column("e0_mujeres", _("e0 final\nmujeres"), e0[:, 1], 1),
        crecimiento=_("el crecimiento anual medio de toda la proyección, por mil."),
    )
    return Table(key, title, columns, use="listing")


def _by_group(views: list[View], years: list[int]) -> Table:
    groups = views[1:] or views
    largest = sorted(range(len(groups)), key=lambda n: -groups[n].size[0])[:_MOST_GROUPS]
    listed = [groups[n] for n in sorted(largest)]
    names = group_column(_("Grupo"), [view.group for view in listed])
    title = _("RESUMEN POR GRUPO: escenario {scenario}").format(scenario=views[0].scenario)
    table = _ends("resumen_grupos", title, names, listed, years)
    if len(listed) < len(groups):
        note = _("Son los {listed} grupos más grandes; los {count} vienen después.")
        table.below = [note.format(listed=len(listed), count=len(groups))]
    return table


def summary_tables(scenarios: list[list[View]], years: list[int]) -> list[Table]:
    totals = [views[0] for views in scenarios]
    tables = [_by_date(totals[0], years), _by_group(scenarios[0], years)]
    if len(totals) > 1:
        names = [view.scenario for view in totals]
        column = Column("escenario", _("Escenario"), names, meaning=_("el nombre del escenario."))
        tables.append(
            _ends("resumen_escenarios", _("RESUMEN POR ESCENARIO"), column, totals, years)
        )
    return tables
