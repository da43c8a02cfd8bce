"""The listing and charts of model tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import age_labels, series, shown
from routines.models.model_tables import EDITION, FAMILIES, INDICES, index_of
from routines.mortality.columns import AT_BIRTH, DYING
from routines.mortality.life_table.report import life_table_report, survival_charts
from routines.mortality.model_table.computation import OPEN_AGE, Result
from routines.mortality.model_table.fitting import Fit, Observed
from routines.mortality.model_table.inputs import MODELS, Input

UNUSUAL_K = 4
POOR_FIT = 4
"""Years of e0."""
_NEAR_TIE = 1.1
_HIGHEST_SEEN_E0 = 90
_INDEX_MEANINGS = {"e0": AT_BIRTH, **DYING}
_SHORT_NAMES = {
    "latinoamericano": "Latino",
    "chileno": "Chile",
    "surasiatico": "S.Asia",
    "lejano-oriente": "L.Ori.",
    "general": "Gral.",
}


def _names(keys: Sequence[str]) -> Column:
    labels = [MODELS[key] for key in keys]
    return Column("modelo", "Modelo", keys, labels=labels, meaning="La familia de tablas modelo.")


def _indices(result: Result) -> Table:
    columns = [_names([model.name for model in result.models])]
    for key, symbol in INDICES.items():
        values = [index_of(model.abridged, key) for model in result.models]
        decimals = 2 if key == "e0" else 5
        columns.append(Column(key, symbol, values, decimals, meaning=_(_INDEX_MEANINGS[key])))
    figures = [] if result.k is None else [Figure("k", "k =", result.k, 3)]
    return Table("indices", "ÍNDICES DE LA TABLA MODELO", columns, figures=figures)


def _ranking(fits: Sequence[Fit]) -> Table:
    def spread(key: str, ages: str, values: list[float]) -> Column:
        meaning = (
            f"Cuántos años se apartan de su mediana, en promedio, las e(0) implícitas ({ages}). "
            "Cuanto menor, mejor el ajuste."
        )
        return Column(key, f"Desvío,\n{ages}", values, 2, meaning=meaning)

    middle = "La mediana de las e(0) implícitas en los grupos de edad."
    columns = [
        _names([fit.family for fit in fits]),
        Column("e0_mediana", "e(0)\nmediana", [fit.median for fit in fits], 2, meaning=middle),
        spread("desvio_menores", "0 a 9 años", [fit.child_spread for fit in fits]),
        spread("desvio_mayores", "10 y más", [fit.adult_spread for fit in fits]),
        spread("desvio", "toda edad", [fit.spread for fit in fits]),
    ]
    figures = [Figure("mejor_modelo", None, fits[0].family)]
    return Table("ajuste", "FAMILIAS, DE MEJOR A PEOR AJUSTE", columns, figures=figures)


def _groups(given: Observed) -> list[str]:
    return age_labels(given.bounds, open_ended=False)[:-1]


def _implied(given: Observed, fits: Sequence[Fit]) -> Table:
    columns = [age_column(given.bounds[:-1], labels=_groups(given)), Column("qx", None, given.q)]
    by_family = {fit.family: fit for fit in fits}
    for family, name in FAMILIES.items():
        fit = by_family[family]
        pairs = zip(fit.implied_e0, fit.is_clamped, strict=True)
        columns.append(
            Column(
                f"e0_{family.replace('-', '_')}",
                _SHORT_NAMES.get(family, name),
                fit.implied_e0,
                1,
                [("<20" if e0 < 60 else ">100") if out else None for e0, out in pairs],
                meaning=f"La e(0) de la tabla del modelo {name} que tiene la q de ese grupo.",
            )
        )
    return Table("e0_implicita", "e(0) IMPLÍCITA EN CADA GRUPO DE EDAD", columns)


def _conventions(data: Input, result: Result) -> Iterator[str]:
    if result.k is not None:
        yield f"Modelo log-cuadrático de Wilmoth y otros (2012); sexo: {data.sexo}."
        given = "k = 0" if data.q45_15 is None else f"45q15 = {shown(data.q45_15)}"
        yield f"Entrada: 5q0 = {shown(data.q5)} y {given}."
    else:
        yield f"Fuente: {EDITION}; sexo: {data.sexo}."
        if result.fits:
            yield "La tabla modelo tiene la e(0) mediana; el grupo abierto dado no interviene."
        else:
            index, value = data.entry
            yield f"Entrada: {INDICES[index]} = {shown(value)}; se interpola ln m(x,n)."
        if data.sexo == "ambos":
            yield "Ambos sexos: las tablas de igual e(0) de cada uno, con 105 niños por 100 niñas."
    yield f"El grupo {OPEN_AGE} y más resume las edades siguientes del modelo."
    if data.edades_simples:
        yield (
            "Las edades simples conservan las l(x) de la tabla abreviada, de la que salen los "
            "índices; su e(0) puede diferir en centésimas."
        )


def _warnings(result: Result) -> Iterator[str]:
    yield from result.warnings
    if result.k is not None and abs(result.k) > UNUSUAL_K:
        yield Message(
            "k-inusual",
            "k = {k:.1f}: fuera de ±{usual}, esa mortalidad adulta casi nunca se ve con esa "
            "mortalidad de la niñez. Revise 5q0 y 45q15.",
            k=result.k,
            usual=UNUSUAL_K,
        )
    if high := [m.name for m in result.models if round(float(m.abridged.e0), 2) > _HIGHEST_SEEN_E0]:
        yield Message(
            "e0-no-alcanzada",
            "La e(0) pasa de {highest} años en {models}: ningún país la ha alcanzado, y esas "
            "tablas son una extrapolación.",
            highest=_HIGHEST_SEEN_E0,
            models=series(MODELS[name] for name in high),
        )
    if result.observed is None:
        return
    best, groups = result.fits[0], np.array(_groups(result.observed))
    if best.spread > POOR_FIT:
        yield Message(
            "mal-ajuste",
            "Ninguna familia ajusta bien: aun en la mejor, las e(0) implícitas se apartan "
            "{spread:.1f} años de su mediana. Revise los datos, o use su propia tabla.",
            spread=best.spread,
        )
    if best.is_clamped.any():
        yield Message(
            "fuera-del-modelo",
            "En {groups} la q queda fuera del modelo {model}: se tomó e(0) = 20 o 100, y el ajuste "
            "parece mejor de lo que es. Revise que las cifras vayan por persona, no por mil.",
            groups=series(groups[best.is_clamped]),
            model=MODELS[best.family],
        )
    if (skipped := ~(result.observed.q > 0)).any():
        template = N_("No entran en el ajuste, por no tener defunciones: {groups}.")
        yield Message("edad-sin-defunciones", template, groups=series(groups[skipped]))


def _remarks(fits: Sequence[Fit]) -> Iterator[str]:
    if fits:
        best = MODELS[fits[0].family]
        yield Message("mejor-familia", "La familia que mejor ajusta es {model}.", model=best)
        if near := [MODELS[f.family] for f in fits[1:] if f.spread < _NEAR_TIE * fits[0].spread]:
            yield Message("casi-empate", "Con un ajuste casi igual: {models}.", models=series(near))


def _charts(result: Result) -> list[Chart]:
    charts = survival_charts({MODELS[model.name]: model.listed for model in result.models})
    if result.observed is None:
        return charts
    ages = result.observed.bounds[:-1]
    lines = [Series(MODELS[f.family], ages, f.implied_e0, "marked") for f in result.fits[:3]]
    title = "Las tres mejores familias: más plana, mejor"
    return [Chart(title, "Edad", "e(0) implícita", lines), *charts]


def report(data: Input, result: Result) -> Report:
    tables = []
    if result.observed is not None:
        tables += [_ranking(result.fits), _implied(result.observed, result.fits)]
    tables.append(_indices(result))
    for model in result.models:
        table = life_table_report(model.listed, [])
        table.title = f"Modelo {MODELS[model.name]}"
        if data.modelo == "todos":
            table.scope = {"modelo": model.name}
        tables.append(table)
    return Report(
        "TABLAS MODELO DE MORTALIDAD",
        data.titulo,
        tables,
        conventions=list(_conventions(data, result)),
        remarks=list(_remarks(result.fits)),
        warnings=list(_warnings(result)),
        charts=lambda: _charts(result),
    )
