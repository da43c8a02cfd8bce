"""The report's opening: each part's headline figures and charts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Real
from statistics import median
from typing import Any

import numpy as np

from datafiles.exports import area_summary, listing, pictures
from datafiles.exports.html_report import charts
from datafiles.exports.html_report.page import Page, number, sentence
from datafiles.exports.html_report.parts import Part, gathered
from routines.core.language import _
from routines.core.report import Column, Report, Table

MOST_ROWS = 400
_AT_EACH_END = 25
_FEW, _MANY = 12, 30
_MOST_CHARTS, _MOST_CHARTS_OF_A_PART = 40, 6


def _numbers(values: Iterable[Any]) -> list[Any]:
    return [v for v in values if isinstance(v, Real) and np.isfinite(float(v))]


def _has_value(column: Column) -> bool:
    return bool(_numbers(column.values)) or any(v and isinstance(v, str) for v in column.values)


def _name(column: Column) -> str:
    return " ".join((column.heading or column.key).split())


def _figures(page: Page, row: Sequence[Column]) -> None:
    lines = [
        (
            page.prose(_name(column)),
            listing.figure_text(column.values[0], column.decimals, number),
            page.prose(sentence(column.meaning)),
        )
        for column in row
        if column.heading is not None and _has_value(column)
    ]
    if lines:
        with page.on_one_page():
            page.grid((), lines, ["meaning", "figure", "meaning"])


def _spread(columns: Sequence[Column]) -> Table:
    labels = [_("Mínimo"), _("Mediana"), _("Máximo")]
    spreads = [
        column._replace(values=[min(values), median(values), max(values)], labels=None)
        for column in columns
        if (values := _numbers(column.values))
    ]
    title = _("Distribución entre las áreas, sin ponderar por su población")
    return Table("", title, [Column("", "", labels), *spreads])


def _ends(table: Table) -> Table:
    """The rows that are highest and lowest in the chief figure."""
    names, *figures = table.columns
    chief = next((column for column in figures if _numbers(column.values)), None)
    rows: Sequence[int] = range(2 * _AT_EACH_END)
    places = []
    title = _("Las primeras {count} áreas").format(count=len(rows))
    if chief:
        ranked = [row for row, value in enumerate(chief.values) if _numbers([value])]
        ranked.sort(key=lambda row: -chief.values[row])
        rows = list(dict.fromkeys(ranked[:_AT_EACH_END] + ranked[-_AT_EACH_END:]))
        places = [Column("puesto", _("Puesto"), [ranked.index(row) + 1 for row in rows])]
        title = _("Las {count} áreas de mayor y las {count} de menor {figure}").format(
            count=_AT_EACH_END, figure=_name(chief)
        )
    left_out = _(
        "Se omiten las otras {count} áreas. Para tenerlas todas, grabe el resultado en xlsx o CSV."
    ).format(count=number(len(names.values) - len(rows)))
    columns = [
        column._replace(
            values=[column.values[row] for row in rows],
            labels=column.labels and [column.labels[row] for row in rows],
        )
        for column in table.columns
    ]
    return replace(table, title=title, columns=[*columns, *places], below=[left_out, *table.below])


def _summary(page: Page, part: Part, table: Table) -> None:
    names, *others = table.columns
    figures = [c for c in others if c.heading is not None and _has_value(c)]
    warned = {name for name, _warnings in part.warnings}
    marked = [f"{name} *" if name in warned else name for name in names.values]
    are_areas = part.first.is_area
    names = names._replace(heading=_("Área") if are_areas else _("Resultado"), labels=marked)
    below = [_("* Tiene avisos.")] * bool(warned)
    below.append(" ".join(f"{_name(c)}: {c.meaning}" for c in figures if c.meaning))
    title = _("Resumen por área") if are_areas else _("Resumen de los resultados")
    table = Table(table.key, title, [names, *figures], below=below)
    if len(marked) > _MANY and are_areas and figures:
        page.table(_spread(figures))
    page.table(table if len(marked) <= MOST_ROWS else _ends(table))


class Opening:
    def __init__(self, page: Page) -> None:
        self._page = page
        self._charts_left = _MOST_CHARTS
        self._can_draw = True

    def add(self, part: Part) -> None:
        page = self._page
        if part.compared:
            runs = (replace(r.outcome, labels={"": f"{r.letter}: {r.name}"}) for r in part.compared)
            for group in gathered(replace(run, is_area=False) for run in runs):
                if summary := group.summary.report():
                    _summary(page, group, summary.tables[0])
            self._charts(part.first.report)
        elif part.count == 1:
            _figures(page, area_summary.row_of(part.first))
            self._charts(part.first.report)
        elif summary := part.summary.report():
            # A long table would push the chart pages away from the start.
            if part.count > _FEW:
                self._charts(summary)
            _summary(page, part, summary.tables[0])
            page.notes(summary.conventions)
            if part.count <= _FEW:
                self._charts(summary)
        else:
            page.paragraph(_("Este cálculo no tiene cifras de resumen; vea sus cuadros."))

    def _charts(self, report: Report) -> None:
        if not self._can_draw:
            return
        found = pictures.charts_of(report)
        drawn = found[: min(_MOST_CHARTS_OF_A_PART, self._charts_left)]
        try:
            titled = (chart._replace(title=self._page.prose(chart.title)) for chart in drawn)
            self._page.html += list(map(charts.picture, titled))
        except ImportError:
            self._can_draw = False
            how = _(
                "Este informe no lleva gráficos porque falta matplotlib. Para tenerlos, instale "
                'PANDEM con el extra «graficos» (pip install ".[graficos]") y grábelo de nuevo.'
            )
            self._page.paragraph(how, "note")
            return
        self._charts_left -= len(drawn)
        if len(drawn) < len(found):
            text = _("Se muestran {0} de {1} gráficos. Para verlos todos, grábelos en PNG o SVG.")
            self._page.paragraph(text.format(len(drawn), len(found)), "note")
