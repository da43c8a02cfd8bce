"""The listing and the charts."""

import numpy as np

from routines.core.age_column import age_column
from routines.core.report import Chart, Column, Dated, Figure, Report, Series, Table
from routines.core.text import age_labels, shown
from routines.models.intercensal_balance import adult_mortality
from routines.models.model_tables import EDITION, FAMILIES
from routines.mortality.balance_chart import balance_series
from routines.mortality.columns import ADULT
from routines.mortality.two_censuses import doubts
from routines.mortality.two_censuses.computation import METHODS, Result
from routines.mortality.two_censuses.inputs import Input

_MEANINGS = {
    "metodo": "El balance y el combinado admiten censos de distinta cobertura; el otro, no.",
    "edad_inicial": "La primera edad del ajuste.",
    "edad_final": "La última edad del ajuste.",
    "cobertura": "Las defunciones registradas por cada cien ocurridas, respecto de los censos.",
    "factor": "Por cuánto se multiplican las tasas registradas.",
    "q45_15": "La probabilidad de morir entre los 15 y los 60 años, con las tasas corregidas.",
    "esperanza_abierta": "La esperanza de vida al comienzo del grupo abierto.",
    "poblacion_1": "La población del primer censo.",
    "poblacion_2": "La población del segundo censo.",
    "defunciones": "Las defunciones registradas en un año medio entre los censos.",
    "migracion": "Inmigrantes menos emigrantes, en un año medio.",
    "r": "La tasa anual de crecimiento del grupo, descontada la migración.",
    "cumpleanios": "Las personas que cumplen x años en un año.",
    "d": "La tasa de mortalidad registrada de x años y más.",
    "y": "La misma tasa según los censos: entradas menos crecimiento, más migración.",
    "residuo": "Cuánto se aparta el punto de la recta.",
    "c_extintas": "La cobertura desde la edad x, por generaciones extintas.",
    "c_combinado": "Lo mismo, tras igualar la cobertura de los dos censos.",
    "mx": "Las defunciones registradas sobre la media geométrica de los censos.",
    **{f"mx_{k}": f"La tasa corregida: {name.lower()}." for k, name in METHODS.items()},
    **{f"cobertura_{k}": f"La cobertura con esas edades: {n.lower()}." for k, n in METHODS.items()},
}


def _column(key: str, heading: str | None, values: object, decimals: int | None = None) -> Column:
    return Column(key, heading, values, decimals, meaning=_MEANINGS[key])


def _summary(data: Input, result: Result) -> Table:
    fit, estimates = result.fit, result.fit.estimates.values()
    completeness = np.array([estimate.completeness for estimate in estimates])
    expectancies = [np.nan, fit.extinct.open_expectancy, fit.combined.open_expectancy]
    columns = [
        _column("metodo", "Método", list(METHODS))._replace(labels=list(METHODS.values())),
        _column("edad_inicial", "Desde", [estimate.ages[0] for estimate in estimates]),
        _column("edad_final", "Hasta", [estimate.ages[1] for estimate in estimates]),
        _column("cobertura", "Cobertura\n(%)", 100 * completeness, 1),
        _column("factor", "Factor", 1 / completeness, 4),
        _column("q45_15", "45q15", [estimate.adult_mortality for estimate in estimates], 4),
        _column("esperanza_abierta", f"e({result.ages[-1]})", expectancies, 2)._replace(blank=""),
    ]
    figures = [
        Figure(
            "q45_15_registrada", "45q15 sin corregir =", adult_mortality(result.censuses.rates), 4
        ),
        Figure("anio", "Fecha de las estimaciones =", _middle(data), 2),
    ]
    return Table("resumen", "COBERTURA DE LAS DEFUNCIONES", columns, figures=figures)


def _middle(data: Input) -> float:
    return (data.anio_1 + data.anio_2) / 2


def _line(result: Result) -> Table:
    line = result.fit.balance
    figures = [
        Figure("pendiente", "Pendiente =", line.slope, 4),
        Figure("intercepto", "Intercepto =", line.intercept, 5),
        Figure("k1_k2", "Cobertura del censo 1 sobre la del 2, k1/k2 =", line.relative_coverage, 4),
        Figure(
            "cobertura_mejor_censo",
            "Cobertura respecto del censo más completo (%) =",
            100 * line.against_better_census,
            1,
        ),
    ]
    below = ["Esta última no sirve para corregir tasas calculadas con los censos tal cual."]
    return Table("ajuste", "RECTA DEL BALANCE", figures=figures, below=below)


def _ranges(result: Result) -> Table:
    fits = result.by_range.values()
    columns = [
        _column("edad_inicial", "Desde", [first for first, _ in result.by_range]),
        _column("edad_final", "Hasta", [last for _, last in result.by_range]),
        *(
            _column(
                f"cobertura_{key}",
                name.replace(" ", "\n"),
                [100 * fit.estimates[key].completeness for fit in fits],
                1,
            )
            for key, name in METHODS.items()
        ),
    ]
    return Table("tramos", "COBERTURA (%) CON OTRAS EDADES", columns)


def _by_age(data: Input, result: Result) -> list[Table]:
    censuses, fit, line = result.censuses, result.fit, result.fit.balance
    labels = age_labels(result.ages, open_ended=True)
    groups = age_column(result.ages, "Grupos\nde edad", labels)
    counts = [
        groups,
        _column("poblacion_1", "Censo 1", censuses.first, 0),
        _column("poblacion_2", "Censo 2", censuses.second, 0),
        _column("defunciones", "Defunciones\npor año", censuses.deaths, 0),
        _column(
            "migracion",
            "Migración\npor año" if data.datos.migracion else None,
            censuses.migrants,
            0,
        ),
        _column("r", "r", censuses.growth, 4),
    ]
    residuals = line.residual_rates - line.intercept - line.slope * line.death_rates
    points = [
        age_column(result.ages[1:-1], "Edad x"),
        _column("cumpleanios", "B(x)", censuses.birthdays[1:-1], 0),
        _column("d", "d(x+)", line.death_rates[1:-1], 5),
        _column("y", "y(x+)", line.residual_rates[1:-1], 5),
        _column("residuo", "Residuo", residuals[1:-1], 5),
        _column("c_extintas", "c(x) (%)\nextintas", 100 * fit.extinct.by_age[1:-1], 1),
        _column("c_combinado", "c(x) (%)\ncombinado", 100 * fit.combined.by_age[1:-1], 1),
    ]
    rates = [
        groups,
        _column("mx", "Registrada", censuses.rates, 5),
        *(
            _column(f"mx_{key}", name.replace(" ", "\n"), fit.estimates[key].rates, 5)
            for key, name in METHODS.items()
        ),
    ]
    return [
        Table("puntos", "PUNTOS", points),
        Table("tasas", "TASAS DE MORTALIDAD, REGISTRADAS Y CORREGIDAS", rates),
        Table("censos", "DATOS", counts),
    ]


def _conventions(data: Input, result: Result) -> list[str]:
    source = (
        "la dio el usuario"
        if data.esperanza_abierta is not None
        else f"es la del modelo {FAMILIES[data.modelo]} (sexo: {data.sexo}) con la 45q15 corregida,"
        f" en las {EDITION}"
    )
    found = [
        f"Método actual. Censos de {shown(data.anio_1)} y {shown(data.anio_2)}; la población "
        "media es su media geométrica.",
        "Balance (Hill): la pendiente es el cociente de las desviaciones típicas de y y de d.",
        "Generaciones extintas (Bennett y Horiuchi): la cobertura es el promedio de c(x). El "
        "combinado divide antes el primer censo por k1/k2.",
        f"e({result.ages[-1]}) {source}.",
        *data.open_age_note(),
    ]
    if data.anios_defunciones != 1:
        found.append(f"Defunciones: promedio anual de {shown(data.anios_defunciones)} años.")
    if data.datos.edad != result.ages:
        found.append("Las edades se reunieron en grupos quinquenales.")
    return found


def _percent(completeness: float) -> str:
    return f"{100 * completeness:.1f}%" if np.isfinite(completeness) else "sin valor"


def _charts(result: Result) -> list[Chart]:
    fit, line, ages = result.fit, result.fit.balance, np.array(result.ages)
    first, last = fit.estimates["balance"].ages
    points = line.death_rates, line.residual_rates
    balance = Chart(
        f"Balance, edades {first} a {last}: cobertura {_percent(line.completeness)}",
        "d(x+)",
        "y(x+)",
        balance_series(result.ages, *points, (first, last), line.intercept, line.slope),
    )
    first, last = fit.estimates["extintas"].ages
    generations = Chart(
        f"Edades {first} a {last}: extintas {_percent(fit.extinct.completeness)}, "
        f"combinado {_percent(fit.combined.completeness)}",
        "Edad",
        "Cobertura c(x) (%)",
        [
            Series(METHODS["extintas"], ages, 100 * fit.extinct.by_age, "marked"),
            Series(METHODS["combinado"], ages, 100 * fit.combined.by_age, "marked"),
            Series("Promedio del combinado", [first, last], [100 * fit.combined.completeness] * 2),
        ],
    )
    return [balance, generations]


def report(data: Input, result: Result) -> Report:
    return Report(
        "COBERTURA DE LAS DEFUNCIONES CON DOS CENSOS",
        data.titulo,
        [_summary(data, result), _ranges(result), _line(result), *_by_age(data, result)],
        _conventions(data, result),
        list(doubts.remarks(data)),
        list(doubts.warnings(data, result)),
        charts=lambda: _charts(result),
        dated=lambda: [
            Dated(*ADULT, METHODS[key], [_middle(data)], [estimate.adult_mortality])
            for key, estimate in result.fit.estimates.items()
        ],
    )
