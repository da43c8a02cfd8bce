"""The structure, the indicators that the data support, and the pyramid."""

import numpy as np

from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import age_labels, series, shown
from routines.models import age_indices
from routines.models.age_indices import Population, Unsupported
from routines.models.shares import common_whole
from routines.structure.age_sex.computation import Result, five_year_bounds
from routines.structure.age_sex.inputs import SEX_HEADINGS, Data, Input

BROAD_AGES = [0, 15, 65]
CHILD_WOMAN_RATIOS = ((0, 15), (5, 20), (10, 25))
"""First age of the children's five-year group and of the women's thirty years."""
ROUGH_WHIPPLE = 125
"""From here the United Nations call age reporting rough."""
POOR_ACCURACY = 40
"""Above this their accuracy index calls the data highly inaccurate."""


class _Omissions(list[str]):
    """Collects why indicators were left out."""

    def skip(self, name: str, reason: object) -> None:
        line = f"No se calcula {name}: {reason}."
        if line not in self:
            self.append(line)


def report(data: Input, result: Result) -> Report:
    people = result.populations
    omitted = _Omissions()
    tables = [_structure(result, omitted)]
    if broad := _broad_groups(people, omitted):
        tables.append(broad)
    digits = _digit_preference(people, omitted)
    others = _other_indicators(people, omitted)
    tables += [table for table in (digits, others) if table]
    return Report(
        "ANÁLISIS DE POBLACIÓN POR SEXO Y EDAD",
        data.titulo,
        tables,
        conventions=[
            *_conventions(data.datos, result, tables[0], digits, others),
            *option_notes(data),
        ],
        remarks=[*(_heaping_remarks(digits) or _accuracy_remarks(others)), *omitted],
        warnings=[
            *_missing_children(data.datos),
            *column_doubts(data.datos, "cada columna se usó como se dio"),
        ],
        charts=lambda: [*_charts(result, digits), *_single_ages(data.datos.edad, result)],
    )


def _distribution(people: dict[str, Population], ages: list[int]) -> list[Column]:
    columns = [Column("edad", "", ages, labels=age_labels(ages, open_ended=True, joiner=" a "))]
    grouped = {sex: population.grouped(ages) for sex, population in people.items()}
    for sex, counts in grouped.items():
        columns += [
            Column(sex, f"{SEX_HEADINGS[sex]}\nPoblación", counts),
            Column(f"{sex}_porcentaje", "\n%", 100 * counts / counts.sum(), 2),
        ]
    if "hombres" in people and "mujeres" in people:
        ratios = 100 * grouped["hombres"] / grouped["mujeres"]
        columns.append(Column("masculinidad", "Ind.\nMasc.", ratios, 2))
    return columns


def _structure(result: Result, omitted: _Omissions) -> Table:
    people = result.populations
    totals = {sex: population.total for sex, population in people.items()}
    totals |= {f"{sex}_porcentaje": 100.0 for sex in people}
    if "hombres" in people and "mujeres" in people:
        totals["masculinidad"] = 100 * totals["hombres"] / totals["mujeres"]
    else:
        omitted.skip("el índice de masculinidad", "hacen falta hombres y mujeres")
    medians = {}
    for sex, population in people.items():
        try:
            medians[sex] = age_indices.median_age(population)
        except Unsupported as reason:
            omitted.skip(f"la edad mediana ({sex})", reason)
    summaries = [Summary("total", "Total", totals, on_top=True)]
    try:
        means = {sex: age_indices.mean_age(population) for sex, population in people.items()}
        summaries.append(Summary("edad_media", "Edad Media:", means, 3))
    except Unsupported as reason:
        omitted.skip("la edad media", reason)
    if medians:
        summaries.append(Summary("edad_mediana", "Edad Mediana:", medians, 3))
    columns = _distribution(people, result.group_ages)
    return Table("estructura", "ESTRUCTURA POR SEXO Y EDADES", columns, summaries)


def _broad_groups(people: dict[str, Population], omitted: _Omissions) -> Table | None:
    try:
        columns = _distribution(people, BROAD_AGES)
    except Unsupported as reason:
        omitted.skip("la población por grandes grupos", reason)
        return None
    return Table("grandes_grupos", "GRANDES GRUPOS DE EDADES", columns)


def _digit_preference(people: dict[str, Population], omitted: _Omissions) -> Table | None:
    columns = [Column("digito", "MYERS:\nDÍGITO", list(range(10)))]
    myers, whipple = {}, {}
    for sex, population in people.items():
        try:
            shares = age_indices.myers_shares(population)
            columns += [
                Column(sex, f"{SEX_HEADINGS[sex]}\nD. Rel", shares, 2),
                Column(f"{sex}_desvio", "\nDesv 10", shares - 10, 2),
            ]
            myers[sex] = float(np.abs(shares - 10).sum())
        except Unsupported as reason:
            omitted.skip("el índice de Myers", reason)
        try:
            whipple[sex] = age_indices.whipple(population)
        except Unsupported as reason:
            omitted.skip("el índice de Whipple", reason)
    title = "PREFERENCIA DE DÍGITOS"
    if myers:
        summaries = [
            Summary("myers", "Myers(Resumen):", myers),
            Summary("whipple", "WHIPPLE:", whipple),
        ]
        return Table("digitos", title, columns, summaries, page_heading=())
    figures = [Figure(f"whipple_{s}", f"WHIPPLE ({s}):", value, 2) for s, value in whipple.items()]
    return Table("digitos", title, figures=figures) if figures else None


def _other_indicators(people: dict[str, Population], omitted: _Omissions) -> Table | None:
    def of(sex: str) -> Population:
        if sex not in people:
            raise Unsupported(
                "falta-sexo", "hace falta la población de {sex}", sex=SEX_HEADINGS[sex].lower()
            )
        return people[sex]

    figures = []
    try:
        value = age_indices.dependency_ratio(of("ambos"))
        figures.append(Figure("dependencia", "Relación de dependencia:", value, 3))
    except Unsupported as reason:
        omitted.skip("la relación de dependencia", reason)
    try:
        of("mujeres").require(0, 50)
        value = 100 * of("mujeres").between(15, 50) / of("mujeres").total
        figures.append(Figure("mujeres_15_49", "Porcentaje de mujeres de 15 a 49 años:", value, 3))
    except Unsupported as reason:
        omitted.skip("el porcentaje de mujeres de 15 a 49 años", reason)
    lacking = {}
    for child, woman in CHILD_WOMAN_RATIOS:
        name = f"RNM {child}-{child + 4}/{woman}-{woman + 29}"
        try:
            value = age_indices.child_woman_ratio(of("ambos"), child, of("mujeres"), woman)
            label = f"Relación Niños/Mujeres: {name}"
            figures.append(Figure(f"rnm_{child}_{child + 4}", label, value, 3))
        except Unsupported as reason:
            lacking[name] = str(reason)
    for name, why in lacking.items():
        which = "" if len(lacking) == len(CHILD_WOMAN_RATIOS) else f" {name}"
        omitted.skip(f"la relación niños-mujeres{which}", why)
    try:
        score = age_indices.un_accuracy(of("hombres"), of("mujeres"))
        ages = f"5 a {score.last_age} años"
        figures += [
            Figure(
                "onu", f"Índice de exactitud de las Naciones Unidas ({ages}):", score.joint_score, 2
            ),
            Figure("onu_sexo", "  puntaje de los índices de masculinidad:", score.sex_ratios, 2),
            Figure("onu_hombres", "  puntaje de los cocientes de edad, hombres:", score.men, 2),
            Figure("onu_mujeres", "  puntaje de los cocientes de edad, mujeres:", score.women, 2),
        ]
    except Unsupported as reason:
        omitted.skip("el índice de exactitud de las Naciones Unidas", reason)
    return Table("indicadores", "OTROS INDICADORES", figures=figures) if figures else None


def _conventions(
    columns: Data, result: Result, structure: Table, digits: Table | None, others: Table | None
) -> list[str]:
    open_age = columns.edad[-1]
    lines = []
    if any(summary.key == "edad_media" for summary in structure.summaries):
        lines.append(
            f"Edad media: el grupo de {open_age} y más cuenta con "
            f"{age_indices.open_group_mean(open_age):g} años."
        )
    if derived := [sex for sex in result.populations if getattr(columns, sex) is None]:
        lines.append(f"La columna de {SEX_HEADINGS[derived[0]].lower()} sale de las otras dos.")
    if digits:
        lines.append("Myers: edades 10 a 79, de 0 a 180. Whipple: edades 23 a 62, de 100 a 500.")
    if others:
        lines.append("Dependencia por persona de 15 a 64 años; RNM por 100 mujeres.")
    return lines


def _heaping_remarks(digits: Table | None) -> list[str]:
    found = digits.scalars() if digits else {}
    worst = max((value for key, value in found.items() if key.startswith("whipple")), default=0)
    if worst < ROUGH_WHIPPLE:
        return []
    return [
        f"Fuerte preferencia por los dígitos 0 y 5 (Whipple {worst:.0f}): suavice las edades "
        "antes de usarlas (5 5, suavizado)."
    ]


def _accuracy_remarks(others: Table | None) -> list[str]:
    score = others.scalars().get("onu", 0) if others else 0
    if score <= POOR_ACCURACY:
        return []
    return [
        f"Edades muy irregulares (índice de las Naciones Unidas {score:.0f}): si se debe a la "
        "declaración, y no a la migración o al azar, suavícelas (5 5, suavizado)."
    ]


def option_notes(data: Input) -> list[str]:
    single = "Esta rutina tiene un solo método: la clave metodo no cambia nada."
    return [*[single] * bool(data.metodo), *data.open_age_note()]


def _missing_children(columns: Data) -> list[str]:
    if not (first := columns.edad[0]):
        return []
    return [
        f"La población empieza en la edad {first}, no en 0: los totales, los porcentajes y las "
        f"edades media y mediana son solo de la población de {first} y más. Si faltan filas, "
        "agréguelas."
    ]


def column_doubts(columns: Data, outcome: str) -> list[str]:
    """`outcome` says what the routine does when both sexes are not the sum of the two."""
    return _shares_of_each_sex(columns) or _unequal_totals(columns, outcome)


def _shares_of_each_sex(columns: Data) -> list[str]:
    men, women = columns.hombres, columns.mujeres
    if not (men and women and (whole := common_whole(men, women))):
        return []
    return [
        f"Las cifras de cada sexo suman {whole}: parecen su distribución por edad, y no personas. "
        "Así los sexos no se pueden comparar ni sumar, y no valen el índice de masculinidad ni lo "
        "que se calcula con ambos. Use el número de personas, o porcentajes del total de los dos "
        "sexos."
    ]


def _unequal_totals(columns: Data, outcome: str) -> list[str]:
    if not (columns.ambos and columns.hombres and columns.mujeres):
        return []
    gaps = np.array(columns.ambos) - np.array(columns.hombres) - np.array(columns.mujeres)
    rows = np.flatnonzero(np.abs(gaps) > 1e-6)
    if not rows.size:
        return []
    return [
        f"Ambos sexos no es la suma de hombres y mujeres en la edad "
        f"{series(columns.edad[row] for row in rows[:10])} (diferencia de hasta "
        f"{shown(float(np.abs(gaps).max()))}); {outcome}."
    ]


def _pyramid(result: Result) -> Chart:
    """Always in five-year bars: a wider group in one bar would look like a bulge."""
    people, groups = result.populations, result.group_ages
    ages = five_year_bounds(groups[0], groups[-1])
    sexes = [sex for sex in people if sex != "ambos"] or ["ambos"]
    total = sum(people[sex].total for sex in sexes)
    sides = [
        Series(SEX_HEADINGS[sex], ages, 100 * people[sex].spread(ages) / total) for sex in sexes
    ]
    title = "Pirámide de población" + (
        "" if ages == groups else " (grupos repartidos en quinquenios)"
    )
    return Chart(title, "Edad", "Porcentaje del total", sides, "pyramid")


def _single_ages(bounds: list[int], result: Result) -> list[Chart]:
    """The pyramid that shows heaping, as far as the data go in single years."""
    count = next((n for n, age in enumerate(bounds) if age + 1 not in bounds), 0)
    if count < 10:
        return []
    people, ages = result.populations, bounds[:count]
    sexes = [sex for sex in people if sex != "ambos"] or ["ambos"]
    total = sum(people[sex].total for sex in sexes)
    sides = [
        Series(SEX_HEADINGS[sex], ages, 100 * people[sex].spread(bounds)[:count] / total)
        for sex in sexes
    ]
    title = f"Población por edades simples, de {ages[0]} a {ages[-1]} años"
    return [Chart(title, "Edad", "Porcentaje del total", sides, "pyramid")]


def _charts(result: Result, digits: Table | None) -> list[Chart]:
    charts = [_pyramid(result)]
    if digits and digits.columns:
        name, deviations = SEX_HEADINGS[digits.columns[1].key], digits.columns[2].values
        bars = Series(name, list(range(10)), deviations, "bars")
        charts.append(Chart("Preferencia de dígitos (Myers)", "Dígito", "Desvío de 10%", [bars]))
    return charts
