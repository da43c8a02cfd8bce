"""MORFE2's listing and charts."""

from collections.abc import Iterator

import numpy as np

from routines.core.language import N_, _
from routines.core.methods import ADVICE
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import age_labels
from routines.models import group_model, group_schedules, old_age_check
from routines.models.coefficients import Floats
from routines.models.group_model import SEXES
from routines.models.group_schedules import FERTILE_AGES
from routines.models.life_tables import ABRIDGED_AGES, LifeTable
from routines.models.nuptiality import FERTILE_GROUPS, SINGLE_AGES
from routines.mortality.life_table.report import survival_charts
from routines.projections import base_rates
from routines.projections.columns import (
    age_column,
    e0_column,
    explained,
    group_column,
    people_column,
    tfr_column,
)
from routines.projections.social_groups.computation import Built
from routines.projections.social_groups.inputs import Input

AGE_LABELS = ["0-1", "1-4", *age_labels(ABRIDGED_AGES, open_ended=True)[2:-2], "75-80", "80 Y +"]
"""As the original printed them."""
GROUP_ENDS = np.arange(2, 38, 5)
"""Where ages 14, 19, ..., 49 are among SINGLE_AGES."""
_OF_EACH_GROUP = {
    "poblacion": N_("la población de ese grupo social."),
    "relaciones": N_("las relaciones de sobrevivencia de ese grupo social."),
    "tasas": N_("las tasas de fecundidad de ese grupo social."),
}


def _printed_rates(data: Input, built: Built) -> Floats:
    """The original's 10-14 is the mean of ages 12 to 14."""
    return built.rates * np.append(5 / 3, np.ones(7)) if data.metodo == "1985" else built.rates


def _ages(built: Built, heading: str) -> Column:
    ages = built.tables[0].ages
    column = age_column(ages, heading)
    return column._replace(labels=AGE_LABELS) if ages == ABRIDGED_AGES else column


def _fertile_ages(built: Built, heading: str) -> Column:
    return age_column(FERTILE_AGES[: len(built.rates)], heading, open_ended=False)


def _mean_rates(rates: Floats, cumulated: Floats) -> list[Column]:
    return explained(
        Column("tasa", "FECUNDIDAD\nMEDIA", rates, 4),
        Column("acumulada", "FECUNDIDAD\nACUMULADA", cumulated, 4),
        tasa=_("la tasa de fecundidad de todas las mujeres de esa edad."),
        acumulada=_("los hijos por mujer hasta esa edad."),
    )


def _pattern_table(built: Built, name: str) -> Table:
    columns = [_fertile_ages(built, "EDAD"), *_mean_rates(built.rates, 5 * built.rates.cumsum())]
    title = f"TASAS ESPECÍFICAS DE FECUNDIDAD, {name}"
    return Table("fecundidad", title, columns, scope={"grupo": built.group.nombre})


def _fertility_tables(data: Input, built: Built, name: str) -> list[Table]:
    group, schedule, original = built.group, built.schedule, data.metodo == "1985"
    if schedule is None:
        return [_pattern_table(built, name)]
    married, fertility, m = (
        schedule.ever_married[0],
        schedule.fertility[0],
        group.control_natal or 0,
    )
    users, others = married * m, married * (1 - m)
    control = (
        f"PORCENTAJE DE MUJERES QUE CONTROLA {100 * m:g}"
        if original
        else f"GRADO DE CONTROL m= {group.control_natal:g}   NIVEL M= {built.level:.4f}"
    )
    above = [
        f"TASAS ESPECÍFICAS DE FECUNDIDAD, {name}",
        f"PROPORCIÓN ÚLTIMA DE CASADAS= {group.proporcion_ultima_casadas:g}",
        f"EL 50% DE LA COHORTE SE CASA AL CABO DE {group.anios_mitad_casadas:g} AÑOS",
        control,
        f"EDAD DE INGRESO AL MATRIMONIO= {group.edad_inicio_union:g}",
    ]
    single = explained(
        age_column(SINGLE_AGES.tolist(), "EDAD")._replace(labels=None),
        Column(
            "primeros_matrimonios", "1ROS.MATRI-\nMONIOS\nG", 1000 * schedule.first_marriages[0], 1
        ),
        Column("casadas", "ALGUNA VEZ\nCASADA\nGA", 1000 * married, 1),
        Column("usuarias", "USUARIA\nGAU", 1000 * users, 1),
        Column("no_usuarias", "NO-USUA\nGAN", 1000 * others, 1),
        Column("natural", "FECUNDIDAD\nNATURAL\nNA", schedule.natural, 4),
        Column("tasa", "FECUNDIDAD\nNA*GA" if original else "FECUNDIDAD\nf(a)", fertility, 4),
        primeros_matrimonios=_("los primeros matrimonios a esa edad, por mil mujeres."),
        casadas=_("las mujeres alguna vez casadas, por mil."),
        usuarias=_("las casadas que usan anticonceptivos, por mil mujeres."),
        no_usuarias=_("las casadas que no los usan, por mil mujeres."),
        natural=_("la fecundidad de las casadas sin anticoncepción."),
        tasa=_("la tasa de fecundidad de todas las mujeres de esa edad."),
    )
    grouped = explained(
        age_column(FERTILE_GROUPS, "EDAD")._replace(labels=[str(a + 4) for a in FERTILE_GROUPS]),
        *_mean_rates(_printed_rates(data, built)[:8], fertility.cumsum()[GROUP_ENDS]),
        Column("usuarias", "ACUMULADO\nUSUARIA", users[GROUP_ENDS], 4),
        Column("no_usuarias", "ACUMULADO\nNO-USU", others[GROUP_ENDS], 4),
        Column("casadas", "ACUMULADO\nCASADA", married[GROUP_ENDS], 4),
        usuarias=_("la proporción de mujeres casadas y usuarias a esa edad."),
        no_usuarias=_("la proporción de mujeres casadas y no usuarias a esa edad."),
        casadas=_("la proporción de mujeres alguna vez casadas a esa edad."),
    )
    if not original:
        single, grouped = ([c for c in t if "usuarias" not in c.key] for t in (single, grouped))
    scope, title = {"grupo": group.nombre}, "MODELO DE NUPCIO-FECUNDIDAD DE COALE-TRUSSELL"
    return [
        Table("nupcialidad", title, single, scope=scope, above=above, page_heading=()),
        Table("fecundidad", above[0], grouped, scope=scope),
    ]


def _ratios(table: LifeTable) -> Floats:
    return np.append(table.survival_ratios, 0)


def _survival_tables(built: Built, name: str) -> Iterator[Table]:
    for sex in (1, 0):
        table = built.tables[sex]
        columns = explained(
            _ages(built, "EDAD"),
            Column("qx", "Q(X)", table.q, 5),
            Column("nLx", "L(X)", table.years_lived, 1),
            Column("Px", "P(X)", _ratios(table), 5),
            Column("estructura", "EEDAD", 100 * built.structure[sex], 1),
            Column("poblacion", None, built.population[sex]),
            qx=_("la probabilidad de morir dentro del grupo, de quienes llegan a él."),
            nLx=_("los años vividos dentro del grupo: la población estacionaria."),
            Px=_("la relación de sobrevivencia de un grupo de edad al siguiente."),
            estructura=_("el porcentaje de la población en esa edad."),
        )
        yield Table(
            "sobrevivencia",
            f"RELAC. SUPERVIVENCIA POR EDAD, {name}",
            columns,
            figures=[Figure("e0", "ESPERANZA DE VIDA AL NACER=", float(table.e0), 2)],
            scope={"grupo": built.group.nombre, "sexo": SEXES[sex]},
            above=[SEXES[sex].upper()],
        )


def _side_by_side(data: Input, result: list[Built], unit: str) -> Iterator[Table]:
    def table(key: str, title: str, first: Column, values: list[Floats], decimals: int) -> Table:
        meaning = _(_OF_EACH_GROUP[key.split("_")[0]])
        pairs = zip((built.group.nombre for built in result), values, strict=True)
        columns = [Column(f"grupo_{name}", name, v, decimals, meaning=meaning) for name, v in pairs]
        return Table(key, f"{title}, POR {unit}", [first, *columns], use="listing")

    ages = _ages(result[0], "")
    for sex, adjective in ((1, "FEMENINA"), (0, "MASCULINA")):
        counts = [built.population[sex] for built in result]
        made = table(f"poblacion_{SEXES[sex]}", f"POBLACIÓN {adjective} POR EDAD", ages, counts, 1)
        made.summaries = [
            Summary("total", "TOTAL", {c.key: c.values.sum() for c in made.columns[1:]})
        ]
        yield made
    for sex, adjective in ((1, "FEMENINA"), (0, "MASCULINA")):
        ratios = [_ratios(built.tables[sex]) for built in result]
        title = f"RELAC. SUPERVIV. {adjective} POR EDAD"
        yield table(f"relaciones_{SEXES[sex]}", title, ages, ratios, 5)
    fertile = _fertile_ages(result[0], "")
    rates = [_printed_rates(data, built) for built in result]
    yield table("tasas", "TASAS ESPECÍFICAS DE FECUNDIDAD", fertile, rates, 5)


def _summary(result: list[Built]) -> Table:
    columns = explained(
        group_column("GRUPO", [built.group.nombre for built in result]),
        people_column("poblacion", "POBLACIÓN", [built.group.totals().sum() for built in result]),
        tfr_column([built.total_fertility for built in result], 4),
        Column("tnr", "TNR", [built.net_reproduction for built in result], 4),
        Column("r", "CRECIMIENTO\nINTRÍNSECO r", [built.growth_rate for built in result], 5),
        e0_column("e0_hombres", "e0\nHOMBRES", [float(built.tables[0].e0) for built in result]),
        e0_column("e0_mujeres", "e0\nMUJERES", [float(built.tables[1].e0) for built in result]),
        tnr=_("la tasa neta de reproducción: hijas por mujer, contando la mortalidad."),
        r=_("la tasa anual de crecimiento de la población estable."),
    )
    return Table("resumen", "RESUMEN", columns)


def _conventions(data: Input) -> list[str]:
    original = data.metodo == "1985"
    conventions = [
        *data.method_note(),
        data.method_in_words(),
        "Estructura por edad: "
        + ("estacionaria" if original else "estable, con la r del grupo")
        + ", salvo donde se dio la población por edad.",
        "P(X): la fila 0-1 va de los nacimientos a 0-4; la fila 1-4, de 0-4 a 5-9. G y GA por mil.",
    ]
    if original:
        conventions.append(
            "La tasa de 10-14 promedia las edades 12 a 14; la del quinquenio es 3/5."
        )
    if any(group.hombres_por_edad and not group.splits_infants for group in data.grupos):
        conventions.append("La población de 0-4 se repartió entre 0 y 1-4 según L(X).")
    return conventions


def report(data: Input, result: list[Built]) -> Report:
    unit = "ÁREA" if data.tipo == "urbano-rural" else "GRUPO SOCIAL"
    named = [(built, f"{unit} {built.group.nombre}") for built in result]
    tables = [table for built, name in named for table in _fertility_tables(data, built, name)]
    tables += [table for built, name in named for table in _survival_tables(built, name)]
    warnings = group_model.level_warnings(
        b.group.nombre for b in result if b.level > group_model.HIGHEST_CREDIBLE_LEVEL
    )
    remarks = group_model.extrapolation_remarks(b.group.nombre for b in result if b.extrapolated)
    outdated = []
    if data.is_present:
        remarks += group_schedules.remarks(data.grupos, group_model.PRESENT_AGES[-1])
        warnings += group_schedules.warnings(data.grupos) + base_rates.warnings(data.grupos)
    else:
        women = [(b.group.nombre, data.method_of(b.group).family, b.tables[1]) for b in result]
        outdated = old_age_check.warnings(women)
    if data.metodo == "1985":  # Whoever asks for the replica wants its tables.
        remarks, outdated = remarks + outdated, []
    method = "ESTÁNDAR" if data.metodo == "estandar" else data.metodo.upper()
    return Report(
        f"MORFE2: FECUNDIDAD Y MORTALIDAD POR {unit}, MÉTODO {method}",
        [*data.titulo, *([f"Operador: {data.operador}"] if data.operador else [])],
        [*tables, *_side_by_side(data, result, unit), _summary(result)],
        _conventions(data),
        remarks,
        warnings + outdated,
        advice=ADVICE if outdated else {},
        charts=lambda: _charts(result),
    )


def _charts(result: list[Built]) -> list[Chart]:
    rates = [
        Series(b.group.nombre, SINGLE_AGES, b.schedule.fertility[0])
        if b.schedule
        else Series(b.group.nombre, np.add(FERTILE_AGES, 2.5), b.rates)
        for b in result
    ]
    return [
        Chart("Fecundidad por grupo", "Edad", "Hijos por mujer al año", rates),
        survival_charts({b.group.nombre: b.tables[1] for b in result}, ", mujeres")[0],
    ]
