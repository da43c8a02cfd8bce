"""The structure, and the indicators that the data support."""

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Column, Figure, Report, Summary, Table
from routines.core.text import age_labels
from routines.models import age_indices
from routines.models.age_indices import Population, Unsupported
from routines.structure.age_sex import doubts
from routines.structure.age_sex.charts import charts
from routines.structure.age_sex.computation import Result
from routines.structure.age_sex.inputs import SEX_HEADINGS, Data, Input

BROAD_AGES = [0, 15, 65]
CHILD_WOMAN_RATIOS = ((0, 15), (5, 20), (10, 25))
"""First age of the children's five-year group and of the women's thirty years."""
_ALL, _YOUNG, _ACTIVE = (0,), (0, 15), (15, 65)
_AGEING = (
    ("porcentaje_60", N_("Porcentaje de 60 años y más:"), (60,), _ALL, 100),
    ("porcentaje_80", N_("Porcentaje de 80 años y más:"), (80,), _ALL, 100),
    ("envejecimiento", N_("Envejecimiento (65 y más por 100 menores de 15):"), (65,), _YOUNG, 100),
    (
        "envejecimiento_60",
        N_("Envejecimiento (60 y más por 100 menores de 15):"),
        (60,),
        _YOUNG,
        100,
    ),
    ("dependencia_juvenil", N_("Dependencia juvenil:"), _YOUNG, _ACTIVE, 1),
    ("dependencia_vejez", N_("Dependencia de la vejez:"), (65,), _ACTIVE, 1),
    (
        "apoyo_potencial",
        N_("Apoyo potencial (15 a 64 por persona de 65 y más):"),
        _ACTIVE,
        (65,),
        1,
    ),
)
"""Each one's key and label, the ages above and below the line, and what it is per."""


class _Omissions(list[str]):
    """Collects why indicators were left out."""

    def skip(self, name: str, why: Unsupported | str) -> None:
        reason = why.reason if isinstance(why, Unsupported) else why
        line = Message(
            "indicador-omitido", "No se calcula {name}: {reason}.", name=name, reason=reason
        )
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
            *doubts.option_notes(data),
        ],
        remarks=[*(doubts.heaping(digits) or doubts.inaccuracy(others)), *omitted],
        warnings=[
            *doubts.missing_children(data.datos),
            *doubts.column_doubts(data.datos, _("cada columna se usó como se dio")),
        ],
        charts=lambda: charts(data.datos.edad, result, digits),
    )


def _distribution(people: dict[str, Population], ages: list[int]) -> list[Column]:
    columns = [age_column(ages, "", age_labels(ages, open_ended=True, joiner=" a "))]
    grouped = {sex: population.grouped(ages) for sex, population in people.items()}
    for sex, counts in grouped.items():
        columns += [
            Column(
                sex, f"{SEX_HEADINGS[sex]}\nPoblación", counts, meaning=_("el número de personas.")
            ),
            Column(
                f"{sex}_porcentaje",
                "\n%",
                100 * counts / counts.sum(),
                2,
                meaning=_("el porcentaje del total de la columna anterior."),
            ),
        ]
    if "hombres" in people and "mujeres" in people:
        ratios = 100 * grouped["hombres"] / grouped["mujeres"]
        columns.append(
            Column(
                "masculinidad",
                "Ind.\nMasc.",
                ratios,
                2,
                meaning=_("los hombres por cada 100 mujeres."),
            )
        )
    return columns


def _structure(result: Result, omitted: _Omissions) -> Table:
    people = result.populations
    totals = {sex: population.total for sex, population in people.items()}
    totals |= {f"{sex}_porcentaje": 100.0 for sex in people}
    if "hombres" in people and "mujeres" in people:
        totals["masculinidad"] = 100 * totals["hombres"] / totals["mujeres"]
    else:
        omitted.skip(_("el índice de masculinidad"), _("hacen falta hombres y mujeres"))
    medians = {}
    for sex, population in people.items():
        try:
            medians[sex] = age_indices.median_age(population)
        except Unsupported as reason:
            omitted.skip(_("la edad mediana ({sex})").format(sex=sex), reason)
    summaries = [Summary("total", "Total", totals, on_top=True)]
    try:
        means = {sex: age_indices.mean_age(population) for sex, population in people.items()}
        summaries.append(Summary("edad_media", "Edad Media:", means, 3))
    except Unsupported as reason:
        omitted.skip(_("la edad media"), reason)
    if medians:
        summaries.append(Summary("edad_mediana", "Edad Mediana:", medians, 3))
    columns = _distribution(people, result.group_ages)
    return Table("estructura", "ESTRUCTURA POR SEXO Y EDADES", columns, summaries)


def _broad_groups(people: dict[str, Population], omitted: _Omissions) -> Table | None:
    try:
        columns = _distribution(people, BROAD_AGES)
    except Unsupported as reason:
        omitted.skip(_("la población por grandes grupos"), reason)
        return None
    return Table("grandes_grupos", "GRANDES GRUPOS DE EDADES", columns)


def _digit_preference(people: dict[str, Population], omitted: _Omissions) -> Table | None:
    columns = [
        Column(
            "digito",
            "MYERS:\nDÍGITO",
            list(range(10)),
            meaning=_("el dígito en que termina la edad."),
        )
    ]
    myers, whipple = {}, {}
    for sex, population in people.items():
        try:
            shares = age_indices.myers_shares(population)
            columns += [
                Column(
                    sex,
                    f"{SEX_HEADINGS[sex]}\nD. Rel",
                    shares,
                    2,
                    meaning=_("el porcentaje de la población combinada de Myers en ese dígito."),
                ),
                Column(
                    f"{sex}_desvio",
                    "\nDesv 10",
                    shares - 10,
                    2,
                    meaning=_("el porcentaje menos 10: positivo si el dígito atrae."),
                ),
            ]
            myers[sex] = float(np.abs(shares - 10).sum())
        except Unsupported as reason:
            omitted.skip(_("el índice de Myers"), reason)
        try:
            whipple[sex] = age_indices.whipple(population)
        except Unsupported as reason:
            omitted.skip(_("el índice de Whipple"), reason)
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
        omitted.skip(_("la relación de dependencia"), reason)
    try:
        of("mujeres").require(0, 50)
        value = 100 * of("mujeres").between(15, 50) / of("mujeres").total
        figures.append(Figure("mujeres_15_49", "Porcentaje de mujeres de 15 a 49 años:", value, 3))
    except Unsupported as reason:
        omitted.skip(_("el porcentaje de mujeres de 15 a 49 años"), reason)
    lacking = {}
    for child, woman in CHILD_WOMAN_RATIOS:
        name = f"RNM {child}-{child + 4}/{woman}-{woman + 29}"
        try:
            value = age_indices.child_woman_ratio(of("ambos"), child, of("mujeres"), woman)
            label = f"Relación Niños/Mujeres: {name}"
            figures.append(Figure(f"rnm_{child}_{child + 4}", label, value, 3))
        except Unsupported as reason:
            lacking[name] = reason.reason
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
        omitted.skip(_("el índice de exactitud de las Naciones Unidas"), reason)
    figures += _ageing(people.get("ambos"), omitted)
    return Table("indicadores", "OTROS INDICADORES", figures=figures) if figures else None


def _ageing(everyone: Population | None, omitted: _Omissions) -> list[Figure]:
    if everyone is None:
        omitted.skip(_("el envejecimiento"), _("hace falta la población de ambos sexos"))
        return []
    figures, reasons = [], []
    for key, label, part, whole, per in _AGEING:
        try:
            value = per * age_indices.ratio_of_ages(everyone, part, whole)
            figures.append(Figure(key, _(label), value, 3))
        except Unsupported as reason:
            reasons.append(reason)
    if reasons:
        name = _("parte de los índices de envejecimiento") if figures else _("el envejecimiento")
        omitted.skip(name, reasons[0])
    return figures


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
