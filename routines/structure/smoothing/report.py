"""The smoothers side by side, with their accuracy indices, and the single years."""

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_, _
from routines.core.report import Chart, Column, Report, Series, Summary, Table
from routines.core.text import age_labels
from routines.models.age_indices import Unsupported
from routines.structure.age_sex import SEX_HEADINGS
from routines.structure.age_sex.doubts import column_doubts, option_notes
from routines.structure.smoothing import doubts
from routines.structure.smoothing.computation import REPORTED, Result, Version
from routines.structure.smoothing.inputs import SMOOTHERS, SPLITTERS, Input

NAMES = {REPORTED: "Declarada", **SMOOTHERS}
_HEADINGS = NAMES | {
    "carrier-farrag": "Carrier-\nFarrag",
    "karup-king-newton": "Karup-King\nNewton",
    "onu": "Naciones\nUnidas",
}
_MEANINGS = {
    REPORTED: N_("La población sin suavizar."),
    "carrier-farrag": N_("Reparte cada decenio según la razón entre sus dos vecinos."),
    "karup-king-newton": N_("Reparte cada decenio según la diferencia entre sus dos vecinos."),
    "arriaga": N_("Reparte cada decenio con una parábola; alcanza también al primero y al último."),
    "onu": N_("Promedio ponderado de cinco grupos quinquenales; cambia algo el total."),
    "fuerte": N_("Promedia los decenios de 10 a 69 años, y luego los reparte como Arriaga."),
}


def report(data: Input, result: Result) -> Report:
    sexes = list(result.versions[REPORTED])
    tables = [_accuracy(result), *(_groups(result, sex) for sex in sexes)]
    if data.desagregar != "no":
        tables += [_singles(result, sex) for sex in sexes]
    return Report(
        "SUAVIZADO Y DESAGREGACIÓN DE LAS EDADES",
        data.titulo,
        tables,
        conventions=_conventions(data, result),
        remarks=doubts.remarks(data, result),
        warnings=[
            *doubts.warnings(data, result),
            *column_doubts(data.datos, _("ambos sexos se rehízo como esa suma")),
        ],
        charts=lambda: _charts(data, result),
    )


def _key(method: str) -> str:
    return method.replace("-", "_")


def _decimals(result: Result) -> int:
    """Small areas, thousands and percentages need decimals."""
    return 0 if result.given[result.sexes[0]].total >= 10_000 else 2


def _accuracy(result: Result) -> Table:
    scores = np.full((len(result.versions), 4), np.nan)
    for row, method in enumerate(result.versions):
        try:
            found = doubts.accuracy(result, method)
        except Unsupported:
            continue
        scores[row] = found.joint_score, found.sex_ratios, found.men, found.women
    methods = list(result.versions)
    names = [NAMES[method] for method in methods]
    columns = [Column("metodo", "Método", methods, labels=names, meaning=_("El suavizado."))]
    if len(result.sexes) == 2:
        joint = _("Índice de exactitud de las Naciones Unidas: bueno bajo 20, deficiente sobre 40.")
        ratios = _("Cambio medio del índice de masculinidad entre grupos vecinos; pesa el triple.")
        columns += [
            Column("onu", "Índice\nONU", scores[:, 0], 2, meaning=joint),
            Column("onu_sexo", "Puntaje\nmasculinidad", scores[:, 1], 2, meaning=ratios),
        ]
    ages = _("Desvío medio, en %, de cada grupo respecto del promedio de sus dos vecinos.")
    columns += [
        Column(f"onu_{sex}", f"Puntaje\n{sex}", scores[:, place], 2, meaning=ages)
        for place, sex in enumerate(result.sexes, start=2)
    ]
    totals = np.array(
        [sum(by_sex[s].groups.sum() for s in result.sexes) for by_sex in result.versions.values()]
    )
    change = np.where(np.isclose(totals, totals[0], rtol=1e-12, atol=0), 0, totals - totals[0])
    meaning = _("El total suavizado menos el declarado.")
    columns.append(
        Column("diferencia", "Cambio\ndel total", change, _decimals(result), meaning=meaning)
    )
    return Table("exactitud", "EXACTITUD DE CADA SUAVIZADO", columns)


def _by_age(ages: list[int]) -> Column:
    return age_column(ages, "Edad", age_labels(ages, open_ended=True))


def _of_sex(result: Result, sex: str) -> dict[str, Version]:
    return {method: by_sex[sex] for method, by_sex in result.versions.items()}


def _groups(result: Result, sex: str) -> Table:
    decimals, versions = _decimals(result), _of_sex(result, sex)
    columns = [_by_age(result.ages)]
    for method, version in versions.items():
        marked = [
            f"*{count:.{decimals}f}" if kept else None
            for count, kept in zip(version.groups, version.kept, strict=True)
        ]
        key, heading, meaning = _key(method), _HEADINGS[method], _(_MEANINGS[method])
        columns.append(Column(key, heading, version.groups, decimals, marked, meaning=meaning))
    columns += [
        Column(f"{_key(method)}_sin_suavizar", None, version.kept.astype(int))
        for method, version in versions.items()
        if method != REPORTED
    ]
    totals = {_key(method): float(version.groups.sum()) for method, version in versions.items()}
    return Table(
        "grupos",
        f"GRUPOS QUINQUENALES: {SEX_HEADINGS[sex].upper()}",
        columns,
        [Summary("total", "Total", totals)],
        scope={"sexo": sex},
        below=["* Queda como se declaró."] if len(versions) > 1 else [],
    )


def _singles(result: Result, sex: str) -> Table:
    columns = [_by_age(list(range(result.ages[-1] + 1)))]
    for method, version in _of_sex(result, sex).items():
        heading = "Sin\nsuavizar" if method == REPORTED else _HEADINGS[method]
        key = "sin_suavizar" if method == REPORTED else _key(method)
        meaning = f"{_MEANINGS[method]} Aquí, sus grupos quinquenales repartidos por edad."
        columns.append(Column(key, heading, version.singles, _decimals(result), meaning=meaning))
    title = f"EDADES SIMPLES: {SEX_HEADINGS[sex].upper()}"
    return Table("edades_simples", title, columns, scope={"sexo": sex})


def _conventions(data: Input, result: Result) -> list[str]:
    lines = option_notes(data)
    if data.smoothers:
        lines.append("Un índice menor indica una población más lisa, no más verdadera.")
    if len(result.sexes) == 2:
        lines.append("Cada sexo se trata por separado; ambos sexos es su suma.")
    if data.datos.edad != result.ages:
        lines.append(
            f"Los datos se sumaron en grupos quinquenales, hasta {result.ages[-1]} y más; su "
            "detalle dentro de cada grupo no se usa."
        )
    if data.desagregar != "no":
        lines.append(
            f"Edades simples por {SPLITTERS[data.desagregar]}: conservan cada grupo quinquenal. "
            "Bajo los 5 años son solo aproximadas."
        )
    return lines


def _charts(data: Input, result: Result) -> list[Chart]:
    """Without the open group, which would look like a bulge."""
    middles, years = [age + 2.5 for age in result.ages[:-1]], list(range(result.ages[-1]))
    grouped, single = [], []
    for sex in result.sexes:
        versions, who = _of_sex(result, sex), SEX_HEADINGS[sex].lower()
        lines = [
            Series(NAMES[m], middles, v.groups[:-1], "points" if m == REPORTED else "line")
            for m, v in versions.items()
        ]
        grouped.append(Chart(f"Grupos quinquenales: {who}", "Edad", "Población", lines))
        if data.desagregar == "no":
            continue
        reported = result.given[sex].spread([*years, result.ages[-1]])[:-1]
        is_single = set(years) <= set(data.datos.edad)
        lines = [
            Series("Declarada" if is_single else "Declarada, por año", years, reported, "points"),
            *(
                Series(SMOOTHERS.get(method, "Desagregada"), years, versions[method].singles[:-1])
                for method in data.smoothers or [REPORTED]
            ),
        ]
        single.append(Chart(f"Edades simples: {who}", "Edad", "Población", lines))
    return [*grouped, *single]
