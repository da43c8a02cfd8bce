"""The tables and charts of deaths by cause."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_, _
from routines.core.messages import Keys, Message, code_of
from routines.core.remedies import set_key
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import age_labels, fold, series, shown
from routines.models.coefficients import Floats
from routines.models.intervals import poisson_limits
from routines.models.life_tables import RADIX
from routines.models.standard_populations import (
    STANDARDS,
    added_up,
    mean_of,
    published,
    shared_limits,
)
from routines.mortality.causes.computation import Gap, Result, shares_of
from routines.mortality.causes.inputs import Input

PER = 100_000
_WIDEST_NAME, _MOST_CHARTED = 22, 6
_ILL_DEFINED = re.compile(r"mal definid|ill.defined|sintomas,? (y )?signos|sintomas,? sinais|r00")
_WORDS = {
    "defunciones": (N_("Defun-\nciones"), 0, N_("Las de todo el período, tras los repartos.")),
    "porcentaje": (N_("%"), 1, N_("La parte de la causa en todas las defunciones.")),
    "tasa": (N_("Tasa"), 1, N_("Las defunciones de un año por 100 000 habitantes.")),
    "tasa_inferior": (N_("Límite\ninferior"), 1, N_("El de la tasa, al 95 %, según Poisson.")),
    "tasa_superior": (N_("Límite\nsuperior"), 1, N_("El de la tasa, al 95 %, según Poisson.")),
    "tasa_estandarizada": (
        N_("Tasa es-\ntandariz."),
        1,
        N_("La tasa por 100 000 si la población tuviera las edades del estándar."),
    ),
    "probabilidad": (
        N_("Prob. de\nmorir"),
        4,
        N_("La probabilidad de que un recién nacido acabe muriendo de esa causa."),
    ),
    "e0_sin_causa": (
        N_("e(0) sin\nla causa"),
        2,
        N_("La esperanza de vida si la causa desapareciera y las demás no cambiaran."),
    ),
    "ganancia": (
        N_("Ganancia\n(años)"),
        2,
        N_("Lo que subiría e(0) sin la causa. Las ganancias no se pueden sumar."),
    ),
    "avpp": (
        N_("AVPP\npor año"),
        0,
        N_("Los años que faltaban hasta la edad límite a quienes mueren en un año."),
    ),
    "anios_perdidos": (
        N_("Años\nperdidos"),
        3,
        N_("Los que pierde un recién nacido antes de la edad límite, según Arriaga."),
    ),
}
_OF_RATES = 6
"""The first so many columns are listed as a table of their own, so that each fits the screen."""
_NOT_SUMMED = ("tasa_inferior", "tasa_superior", "e0_sin_causa", "ganancia")
_INDEPENDENT = Message(
    "causas-independientes",
    "La e(0) sin una causa supone que las causas son independientes: quienes se salvan de una "
    "corren el mismo riesgo que los demás de morir de las otras.",
)


def _short(names: Sequence[str]) -> list[str]:
    """For a listing. Exports keep names whole."""
    cut = [n if len(n) <= _WIDEST_NAME else f"{n[: _WIDEST_NAME - 3]}..." for n in names]
    return cut if len(set(cut)) == len(cut) else list(names)


def _cause_column(names: Sequence[str], labels: Sequence[str] | None = None) -> Column:
    return Column("causa", _("Causa"), names, labels=labels, meaning=_("La causa de muerte."))


def _by_cause(data: Input, result: Result) -> dict[str, Floats]:
    mortality, datos = result.mortality, data.datos
    found = dict.fromkeys(_WORDS, np.full(len(mortality.names), np.nan))
    if mortality.counts is not None:
        deaths, ages = mortality.counts.sum(axis=1), np.array(datos.edad)
        to_limit = np.maximum(data.edad_avpp - (ages[:-1] + ages[1:]) / 2, 0)
        found["defunciones"], found["porcentaje"] = deaths, 100 * deaths / deaths.sum()
        found["avpp"] = mortality.counts[:, :-1] @ to_limit / data.anios_registro
        if datos.poblacion:
            per_death = PER / mortality.exposure.sum()
            rates = (per_death * count for count in (deaths, *poisson_limits(deaths)))
            found |= zip(("tasa", "tasa_inferior", "tasa_superior"), rates, strict=True)
    if data.estandar == "promedio" and result.gap:
        standard = mean_of(datos.edad, mortality.exposure, result.gap.reference.exposure)
    else:
        standard = published(data.estandar)
    # Without the limits of `direct_rate`, which would take most of an area's time.
    limits = shared_limits(datos.edad, standard.ages)
    weights = added_up(standard.people, standard.ages, limits)
    direct = mortality.rates_on(datos.edad, limits) @ weights / weights.sum()
    return found | {
        "tasa_estandarizada": PER * direct,
        "probabilidad": result.dying.sum(axis=1),
        "e0_sin_causa": result.ex_without[:, 0],
        "ganancia": result.ex_without[:, 0] - mortality.table.e0,
        "anios_perdidos": result.years_lost,
    }


def _cause_tables(data: Input, result: Result) -> list[Table]:
    mortality, values = result.mortality, _by_cause(data, result)
    names = _cause_column(mortality.names, _short(mortality.names))
    columns = [
        Column(key, _(heading), values[key], decimals, meaning=_(meaning))
        for key, (heading, decimals, meaning) in _WORDS.items()
    ]
    totals = {key: float(values[key].sum()) for key in _WORDS if key not in _NOT_SUMMED}
    ill_defined = np.nan if mortality.counts is None else mortality.ill_defined
    e0 = Figure("e0", _("Esperanza de vida al nacer"), float(mortality.table.e0), 2)
    label = _("Mal definidas, antes del reparto (%)") if ill_defined >= 0 else None
    ill = Figure("porcentaje_mal_definidas", label, float(ill_defined), 1)

    def listed(title: str, some: Sequence[Column], figure: Figure) -> Table:
        total = Summary("", _("Total"), {c.key: totals[c.key] for c in some if c.key in totals})
        return Table("causas", title, [names, *some], [total], [figure], use="listing")

    total = Summary("total", _("Total"), totals)
    of_life = _("VIDA PERDIDA POR CAUSA (AVPP Y AÑOS PERDIDOS: ANTES DE LOS {age})")
    return [
        Table("causas", _("CAUSAS"), [names, *columns], [total], [e0, ill], use="export"),
        listed(_("DEFUNCIONES Y TASAS POR 100 000"), columns[:_OF_RATES], ill),
        listed(of_life.format(age=data.edad_avpp), columns[_OF_RATES:], e0),
    ]


def _age_table(result: Result) -> Table:
    names, ages = result.mortality.names, list(result.mortality.table.ages)
    labels = age_labels(ages, open_ended=True) * len(names)
    columns = [
        _cause_column(*([n for n in each for _age in ages] for each in (names, _short(names)))),
        age_column(ages * len(names), labels=labels),
        Column(
            "tasa",
            _("Tasa por\n100 000"),
            PER * result.rates.ravel(),
            2,
            meaning=_("Las defunciones anuales de la causa por 100 000 personas de esa edad."),
        ),
        Column(
            "dx",
            "d(x)",
            RADIX * result.dying.ravel(),
            0,
            meaning=_("De 100 000 nacidos, los que mueren de la causa a esa edad."),
        ),
        Column(
            "ex_sin_causa",
            _("e(x) sin\nla causa"),
            result.ex_without.ravel(),
            2,
            meaning=_("La esperanza de vida a esa edad si la causa desapareciera."),
        ),
    ]
    return Table("por_edad", _("CAUSAS POR EDAD"), columns)


def _gap_tables(names: list[str], gap: Gap) -> list[Table]:
    def part(values: Floats) -> Column:
        meaning = _("Los años que aporta a la e(0) de los datos menos la de la referencia.")
        return Column("aporte", _("Aporte\n(años)"), values, 3, meaning=meaning)

    labels = [label for label in age_labels(gap.ages, open_ended=True) for _name in names]
    difference = float(gap.parts.sum())
    columns = [
        age_column(np.repeat(gap.ages, len(names)).tolist(), labels=labels),
        _cause_column(names * len(gap.ages), _short(names) * len(gap.ages)),
        part(gap.parts.T.ravel()),
    ]
    return [
        Table(
            "arriaga",
            _("APORTE DE CADA CAUSA A LA DIFERENCIA DE e(0)"),
            [_cause_column(names), part(gap.parts.sum(axis=1))],
            [Summary("", _("Total"), {"aporte": difference})],
            use="listing",
        ),
        Table(
            "arriaga",
            _("APORTE DE CADA EDAD Y CAUSA A LA DIFERENCIA DE e(0)"),
            columns,
            [Summary("total", _("Total"), {"aporte": difference})],
            [
                Figure("diferencia", _("e(0) menos la de la referencia"), difference, 3),
                Figure(
                    "e0_referencia", _("e(0) de la referencia"), gap.reference.table.e0.item(), 2
                ),
            ],
        ),
    ]


def _remarks(data: Input, result: Result) -> Iterator[str]:
    mortality = result.mortality
    yield _INDEPENDENT
    yield from mortality.built.remarks
    if alone := [
        n for n, ex in zip(mortality.names, result.ex_without, strict=True) if ex[0] != ex[0]
    ]:
        template = N_("Sin {names} nadie moriría en el grupo abierto: no hay e(0) sin esa causa.")
        yield Message("causa-unica", template, names=series(map(shown, alone)))
    if data.edad_avpp not in mortality.table.ages:
        template = N_("No hay años perdidos: en la tabla de vida, ningún grupo empieza en {age}.")
        yield Message("sin-anios-perdidos", template, age=data.edad_avpp)
    if not data.datos.poblacion:
        template = N_("La tasa de todas las edades y su intervalo necesitan {name}.")
        if mortality.counts is None:
            template = N_("Las defunciones, las tasas brutas y los AVPP necesitan {name} y casos.")
        yield Message("faltan-recuentos", template, name=Keys("poblacion"))
    if data.side.whole() is None:
        template = N_("No hay un total de defunciones: se tomó la suma de las causas.")
        yield Message("total-supuesto", template)
    named = (name for name in mortality.names if _ILL_DEFINED.search(fold(name)))
    if not data.mal_definidas and (name := next(named, None)):
        template = N_("{name} se trató como una causa más; puede repartirse entre las otras.")
        remedy = set_key("mal_definidas", name)
        yield Message("mal-definidas-sin-repartir", template, remedy, name=shown(name))


def _conventions(data: Input, result: Result) -> Iterator[str]:
    yield from (*data.years_note(), *result.mortality.built.conventions)
    template = N_("Población estándar: {name}.")
    yield Message("estandar-usado", template, name=_(STANDARDS[data.estandar]))
    if data.mal_definidas:
        template = N_("A cada edad, {name} se repartió en proporción a las demás causas.")
        if data.sin_reparto:
            template = N_("A cada edad, {name} se repartió entre las demás causas, salvo {spared}.")
        spared = series(map(shown, data.sin_reparto or ()))
        yield Message("causa-repartida", template, name=shown(data.mal_definidas), spared=spared)
    if result.gap:
        yield Message(
            "base-de-arriaga",
            "Descomposición de Arriaga: la base es la referencia. Con la otra base, el reparto "
            "entre edades y causas cambia algo.",
        )


def _largest(names: list[str], values: Floats, sizes: Floats) -> list[tuple[str, Floats]]:
    """A chart holds few series, so the small causes go together."""
    order = np.argsort(-sizes, kind="stable").tolist()
    kept = order if len(order) <= _MOST_CHARTED else order[: _MOST_CHARTED - 1]
    found = [(_short(names)[n], values[n]) for n in kept]
    if others := order[len(kept) :]:
        found.append((_("Las otras {count}").format(count=len(others)), values[others].sum(axis=0)))
    return found


def _charts(result: Result) -> list[Chart]:
    names, ages = result.mortality.names, result.mortality.table.ages
    percents = np.where(result.rates.any(axis=0), 100 * shares_of(result.rates), np.nan)
    lines = [Series(n, ages, y) for n, y in _largest(names, percents, np.nansum(percents, axis=1))]
    title = _("Parte de cada causa en las defunciones de cada edad")
    charts = [Chart(title, _("Edad"), _("Porcentaje"), lines)]
    if gap := result.gap:
        by_cause = Series(
            _("Aporte"), range(len(names)), gap.parts.sum(axis=1), "bars", names=_short(names)
        )
        title = _("Aporte de cada causa a la diferencia de e(0)")
        charts.append(Chart(title, _("Causa"), _("Años"), [by_cause], "ranked"))
        largest = _largest(names, gap.parts, np.abs(gap.parts).sum(axis=1))
        title = _("Aporte de cada edad y causa a la diferencia de e(0)")
        charts.append(
            Chart(title, _("Edad"), _("Años"), [Series(n, gap.ages, y) for n, y in largest])
        )
    return charts


def report(data: Input, result: Result) -> Report:
    tables, warnings = _cause_tables(data, result), list(result.mortality.warnings)
    if gap := result.gap:
        tables += _gap_tables(result.mortality.names, gap)
        warnings += [
            Message(code_of(warning), "En la referencia: {warning}", warning=warning)
            for warning in gap.reference.warnings
        ]
    return Report(
        _("CAUSAS DE MUERTE"),
        data.titulo,
        [*tables, _age_table(result)],
        conventions=list(_conventions(data, result)),
        remarks=list(_remarks(data, result)),
        warnings=warnings,
        charts=lambda: _charts(result),
    )
