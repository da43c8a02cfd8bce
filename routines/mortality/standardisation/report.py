"""The tables and charts of a standardisation."""

from math import nan

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import age_labels, shown
from routines.models.standard_populations import added_up
from routines.mortality.standardisation import notes
from routines.mortality.standardisation.computation import Estimate, Kitagawa, Result, quotient
from routines.mortality.standardisation.inputs import Input


def _with_interval(key: str, label: str, estimate: Estimate, scale: float = 1) -> list[Figure]:
    value, low, high = (figure * scale for figure in estimate)
    return [
        Figure(key, label, value, 3),
        Figure(f"{key}_inferior", _("  Intervalo del 95%, desde") if low == low else None, low, 3),
        Figure(f"{key}_superior", _("  Intervalo del 95%, hasta") if low == low else None, high, 3),
    ]


def _unit(data: Input) -> str:
    return _("Por {} personas").format(shown(float(data.multiplicador)))


def _scope_line(data: Input, result: Result) -> str:
    first, end = result.span
    if end is not None:
        return _("{} de {} a {} años, al año.").format(_unit(data), first, end - 1)
    if first:
        return _("{} de {} años y más, al año.").format(_unit(data), first)
    return _("{}, al año.").format(_unit(data))


def _crude_of_reference(result: Result) -> float:
    return result.reference.crude_rate if result.reference else nan


def _direct(data: Input, result: Result) -> Table:
    per, other = data.multiplicador, result.direct_of_reference
    of_reference = [
        Figure("tasa_bruta_referencia", _("Tasa bruta de la referencia"),
               _crude_of_reference(result) * per, 3),
        Figure("tasa_estandarizada_referencia", _("Tasa estandarizada de la referencia"),
               other * per, 3),
        Figure("razon_tasas", _("Razón de tasas estandarizadas"),
               quotient(result.direct.value, other), 3),
    ]  # fmt: skip
    figures = [
        Figure("tasa_bruta", _("Tasa bruta"), result.crude * per, 3),
        *_with_interval("tasa_estandarizada", _("Tasa estandarizada"), result.direct, per),
        *(figure if result.reference else figure._replace(label=None) for figure in of_reference),
    ]
    return Table("directa", _("MÉTODO DIRECTO"), figures=figures, above=[_scope_line(data, result)])


def _indirect(data: Input, result: Result) -> Table:
    rate = result.ratio.value * _crude_of_reference(result) * data.multiplicador
    figures = [
        Figure("observadas", _("Defunciones observadas"), result.observed, 1),
        Figure("esperadas", _("Esperadas con las tasas de la referencia"), result.expected, 1),
        *_with_interval("rme", _("Razón de mortalidad estandarizada (RME)"), result.ratio),
        Figure("tasa_indirecta", _("Tasa estandarizada indirecta"), rate, 3),
    ]
    title = _("MÉTODO INDIRECTO")
    return Table("indirecta", title, figures=figures, use="all" if result.reference else "export")


def _labels(ages: list[int], end: int | None) -> list[str]:
    if end is None:
        return age_labels(ages, open_ended=True)
    return age_labels([*ages, end], open_ended=True)[:-1]


def _kitagawa(data: Input, result: Result, parts: Kitagawa) -> Table:
    rates, structure = parts.of_rates * data.multiplicador, parts.of_structure * data.multiplicador
    totals = {"efecto_tasas": float(rates.sum()), "efecto_estructura": float(structure.sum())}
    columns = [
        age_column(parts.ages, labels=_labels(parts.ages, result.span.end)),
        Column("efecto_tasas", _("Efecto de\nlas tasas"), rates, 3,
               meaning=_("la parte de la diferencia que se debe a las tasas de esa edad.")),
        Column("efecto_estructura", _("Efecto de la\nestructura"), structure, 3,
               meaning=_("la parte que se debe al peso de esa edad en cada población.")),
    ]  # fmt: skip
    label = _("Tasa bruta menos la de la referencia")
    return Table(
        "kitagawa",
        _("DESCOMPOSICIÓN DE KITAGAWA"),
        columns,
        [Summary("total", _("Total"), totals)],
        [Figure("diferencia", label, sum(totals.values()), 3)],
    )


def _rates_chart(data: Input, result: Result) -> list[Chart]:
    per, direct = data.multiplicador, result.direct
    rows = [
        (_("Bruta"), Estimate(result.crude)),
        (_("Estandarizada"), direct),
        (_("Bruta, referencia"), Estimate(_crude_of_reference(result))),
        (_("Estandarizada, referencia"), Estimate(result.direct_of_reference)),
        (_("Indirecta"), Estimate(*(r * _crude_of_reference(result) for r in result.ratio))),
    ]
    if not (rows := [(name, rate) for name, rate in rows if rate.value == rate.value]):
        return []
    y, low, high = ([rate[n] * per for _name, rate in rows] for n in range(3))
    points = Series(_("Tasa"), range(len(rows)), y, "points", low, high, [row[0] for row in rows])
    return [Chart(_("Tasas brutas y estandarizadas"), _("Tasa"), _unit(data), [points], "ranked")]


def _effects_charts(data: Input, parts: Kitagawa) -> list[Chart]:
    """Apart, since bars would hide one another; and with 0-4 whole, as wide as the rest."""
    ages = [0, *parts.ages[2:]] if parts.ages[:3] == [0, 1, 5] else parts.ages
    charts = []
    for title, effect in (
        (_("Kitagawa: efecto de las tasas"), parts.of_rates),
        (_("Kitagawa: efecto de la estructura"), parts.of_structure),
    ):
        bars = Series(title, ages, added_up(effect, parts.ages, ages) * data.multiplicador, "bars")
        charts.append(Chart(title, _("Edad"), _unit(data), [bars], shares_scale="kitagawa"))
    return charts


def _charts(data: Input, result: Result) -> list[Chart]:
    effects = _effects_charts(data, result.kitagawa) if result.kitagawa else []
    return [*_rates_chart(data, result), *effects]


def report(data: Input, result: Result) -> Report:
    tables = [_direct(data, result), _indirect(data, result)]
    if result.kitagawa:
        tables.append(_kitagawa(data, result, result.kitagawa))
    return Report(
        _("TASAS ESTANDARIZADAS"),
        data.titulo,
        tables,
        list(notes.conventions(data, result)),
        list(notes.remarks(data, result)),
        list(notes.warnings(data, result)),
        lambda: _charts(data, result),
    )
