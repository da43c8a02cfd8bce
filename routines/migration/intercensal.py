"""Each area's net migration by age and sex, from the survival of cohorts between two censuses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from routines.chains.area_starts import Areas, migration_chain
from routines.core.area_tables import SEXES
from routines.core.headlines import Headline
from routines.core.inputs import Number
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import InputError, Problem, problem
from routines.core.questions import About, Asked
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.routine import Routine
from routines.core.text import age_labels
from routines.models import net_migration
from routines.models.ageing import WIDTH, Counts, child_groups
from routines.models.boundary_changes import first_ten
from routines.models.census_pair import CensusPair, TwoCensuses, paired
from routines.models.quotients import quotient

MOST_LISTED = 40
"""With more areas, the listing keeps to a line for each."""
_MOST_CHARTED = 6
_Ratios = Annotated[list[Annotated[Number, Field(gt=0, le=3)]], Field(min_length=1)] | None
_RATIOS_HELP = N_(
    "La proporción que sobrevive de un censo al otro, según una tabla de vida: una por grupo de "
    "edad en el segundo censo, sin los grupos con nacidos en el intervalo. Con diez años, la "
    "primera es la de 10-14, y la última es la del grupo abierto."
)
_OF_THE_CENSUSES = N_("las de los censos")


class Input(TwoCensuses):
    relaciones_hombres: Annotated[
        _Ratios, Asked(N_("Sobrevivencia, hombres"), _RATIOS_HELP, blank=_OF_THE_CENSUSES)
    ] = None
    relaciones_mujeres: Annotated[
        _Ratios, Asked(N_("Sobrevivencia, mujeres"), _RATIOS_HELP, blank=_OF_THE_CENSUSES)
    ] = None

    def ratios_of(self, sex: str) -> list[float] | None:
        return getattr(self, f"relaciones_{sex}", None)


@dataclass(frozen=True, eq=False)
class Result:
    pair: CensusPair
    ratios: Counts
    """By sex and age; NaN for children."""
    estimates: Counts
    """Forward, reverse and mean, each by area, sex and age."""

    @property
    def ages(self) -> list[int]:
        return list(range(0, WIDTH * self.ratios.shape[-1], WIDTH))

    @property
    def mean(self) -> Counts:
        mean: Counts = self.estimates[-1]
        return mean

    @property
    def net(self) -> Counts:
        net: Counts = np.nansum(self.mean, axis=(1, 2))
        return net


def _ratio_problems(data: Input, pair: CensusPair, groups: int) -> Iterator[Problem]:
    children = child_groups(data.interval)
    for sex in SEXES:
        where, given = (f"relaciones_{sex}",), data.ratios_of(sex)
        if sex not in pair.sexes:
            if given:
                text = "las tablas no traen {sex} por separado; quite este dato."
                yield problem(where, "relaciones-sin-sexo", text, sex=sex)
        elif given is None:
            if pair.is_lone:
                yield problem(
                    where,
                    "faltan-relaciones",
                    "falta el dato: con una sola área, su sobrevivencia no se distingue de su "
                    "migración. Dé las relaciones de una tabla de vida, o lea todas las áreas.",
                )
        elif len(given) != groups - children:
            yield problem(
                where,
                "numero-de-relaciones",
                "tiene {count} valores; ponga {wanted}, uno por grupo de edad en el segundo censo, "
                "de {first}-{end} a {last} y más.",
                count=len(given),
                wanted=groups - children,
                first=WIDTH * children,
                end=WIDTH * children + 4,
                last=WIDTH * (groups - 1),
            )


def compute(data: Input) -> Result:
    pair, years = paired(data), data.interval
    before, after = net_migration.on_same_cohorts(pair.first, pair.second, years)
    if problems := list(_ratio_problems(data, pair, after.shape[-1])):
        raise InputError(problems)
    cohorts, alive = net_migration.on_same_cohorts(pair.whole_first, pair.whole_second, years)
    ratios, children = quotient(alive, cohorts, np.nan), child_groups(years)
    ratios[:, :children] = np.nan
    for row, sex in enumerate(pair.sexes):
        if given := data.ratios_of(sex):
            ratios[row, children:] = given
    women = pair.sexes.index("mujeres") if "mujeres" in pair.sexes else None
    return Result(pair, ratios, net_migration.estimates(before, after, ratios, years, women))


def _per_period(data: Input, result: Result) -> Counts:
    return net_migration.per_five_years(np.nan_to_num(result.mean), data.interval, data.span)


def _rates(data: Input, result: Result) -> Counts:
    people = (result.pair.first.sum(axis=(1, 2)) + result.pair.second.sum(axis=(1, 2))) / 2
    return 1000 * quotient(result.net, people * data.span, np.nan)


def _area_column(names: list[str], rows_each: int = 1) -> Column:
    repeated = [name for name in names for _row in range(rows_each)]
    meaning = _("El área; las que cambiaron de límites entre sí van unidas con +.")
    return Column("area", _("Área"), repeated, meaning=meaning)


def _summary(data: Input, result: Result) -> Table:
    pair, net = result.pair, result.net
    columns = [
        _area_column(pair.areas),
        Column("poblacion_1", _("Primer\ncenso"), pair.first.sum(axis=(1, 2)), 0,
               meaning=_("La población del área en el primer censo.")),
        Column("poblacion_2", _("Segundo\ncenso"), pair.second.sum(axis=(1, 2)), 0,
               meaning=_("La población del área en el segundo censo.")),
        Column("neta", _("Migración\nneta"), net, 0,
               meaning=_("Los que llegaron menos los que se fueron: la suma del promedio.")),
        Column("tasa", _("Tasa\npor mil"), _rates(data, result), 2,
               meaning=_("La migración neta anual por mil habitantes de la media de los censos.")),
    ]  # fmt: skip
    figures = [
        Figure("areas", _("Áreas"), len(net), 0),
        Figure("ganancia", _("Saldo de las áreas que ganan"), float(net[net > 0].sum()), 0),
        Figure("perdida", _("Saldo de las áreas que pierden"), float(net[net < 0].sum()), 0),
    ]
    return Table("resumen", _("MIGRACIÓN NETA DEL PERÍODO"), columns, figures=figures)


def _age_column(result: Result, times: int, meaning: str) -> Column:
    labels = age_labels(result.ages, open_ended=True)
    return Column("edad", _("Edad"), result.ages * times, labels=labels * times, meaning=meaning)


def _by_age(result: Result) -> Table:
    areas, sexes, groups = result.mean.shape
    forward, reverse, mean = result.estimates.reshape(3, -1)
    columns = [
        _area_column(result.pair.areas, sexes * groups),
        Column("sexo", _("Sexo"), np.repeat(result.pair.sexes, groups).tolist() * areas,
               meaning=_("El sexo de los migrantes.")),
        _age_column(result, areas * sexes, _("El grupo de edad en el segundo censo.")),
        Column("relacion", _("Sobre-\nvivencia"), np.tile(result.ratios.ravel(), areas), 4,
               meaning=_("Los de la cohorte en el segundo censo por cada uno del primero.")),
        Column("prospectiva", _("Prospec-\ntiva"), forward, 0,
               meaning=_("Los censados menos los esperados: omite a los migrantes que murieron.")),
        Column("retrospectiva", _("Retros-\npectiva"), reverse, 0,
               meaning=_("La prospectiva entre la relación: incluye a los que murieron.")),
        Column("promedio", _("Promedio"), mean, 0,
               meaning=_("La media de las dos estimaciones, que es la que conviene usar.")),
    ]  # fmt: skip
    title = _("MIGRACIÓN NETA POR SEXO Y EDAD EN EL SEGUNDO CENSO")
    return Table("migracion", title, columns, use="all" if areas <= MOST_LISTED else "export")


def _for_projection(data: Input, result: Result) -> Table:
    migrants, areas = _per_period(data, result), result.pair.areas
    meaning = _("La migración neta de un quinquenio, como pasa a una proyección.")
    columns = [
        _area_column(areas, len(result.ages)),
        _age_column(result, len(areas), _("El grupo de edad al final del quinquenio.")),
        *(
            Column(f"migracion_{sex}", sex.capitalize(), migrants[:, n].ravel(), 0, meaning=meaning)
            for n, sex in enumerate(SEXES)
        ),
    ]
    return Table("quinquenal", _("MIGRACIÓN NETA POR QUINQUENIO"), columns, use="export")


def _conventions(data: Input, result: Result) -> Iterator[str]:
    pair, years = result.pair, data.interval
    yield _(
        "Entre los censos pasan {span:.2f} años, y las cohortes envejecen {years}. Cada grupo se "
        "reparte por igual entre sus cinco edades."
    ).format(span=data.span, years=years)
    for sex in filter(data.ratios_of, pair.sexes):
        yield _(
            "Las relaciones de sobrevivencia de {sex} son las indicadas. El saldo incluye la "
            "migración internacional, y también los cambios de límites o de cobertura censal."
        ).format(sex=sex)
    if not all(map(data.ratios_of, pair.sexes)):
        yield _(
            "Las relaciones censales son las del conjunto de las áreas leídas, y pueden pasar de "
            "1. No captan la migración internacional ni la de áreas no leídas, y toman por "
            "migración los cambios de límites o de cobertura y las diferencias de mortalidad."
        )
    if "mujeres" in pair.sexes:
        yield _(
            "Los menores de {age} años migran en proporción a sus madres, las mujeres de 15 a 44 "
            "años más que ellos."
        ).format(age=WIDTH * child_groups(years))
    yield from pair.conventions()
    if tuple(pair.sexes) == SEXES:
        yield _(
            "A una proyección pasa el promedio por 5/{span:.2f}, con las edades {shift:g} años más "
            "jóvenes: se supone un flujo parejo, que se repite con el mismo número de personas en "
            "cada quinquenio."
        ).format(span=data.span, shift=(years - WIDTH) / 2)
    if len(pair.areas) > MOST_LISTED:
        yield _("El detalle por sexo y edad está en la tabla «migracion», que se puede exportar.")


def _warnings(data: Input, result: Result) -> Iterator[str]:
    yield from result.pair.warnings
    children = child_groups(data.interval)
    if "mujeres" not in result.pair.sexes:
        yield Message(
            "sin-mujeres",
            "Las tablas no traen mujeres, y sin ellas no se estima la migración de los menores de "
            "{age} años: faltan en la migración neta y en la tasa.",
            age=WIDTH * children,
        )
    labels = age_labels(result.ages, open_ended=True)[children:]
    if empty := [
        f"{result.pair.sexes[sex]} {labels[age]}"
        for sex, age in np.argwhere(np.isnan(result.ratios[:, children:]))
    ]:
        yield Message(
            "cohorte-vacia",
            "El primer censo no tiene a nadie de estas cohortes, que quedan sin estimar: {groups}.",
            groups=first_ten(empty),
        )


def _charts(data: Input, result: Result) -> list[Chart]:
    pair, rates = result.pair, _rates(data, result)
    middles = np.add(result.ages, WIDTH / 2)
    charts = [
        Chart(
            _("Migración neta por edad: {}").format(pair.areas[area]),
            _("Edad en el segundo censo"),
            _("Personas"),
            [
                Series(sex.capitalize(), middles, migrants, "marked")
                for sex, migrants in zip(pair.sexes, result.mean[area], strict=True)
            ],
        )
        for area in np.argsort(-abs(result.net), kind="stable")[:_MOST_CHARTED]
    ]
    if pair.areas[1:]:
        ranking = Series(_("Tasa"), np.arange(len(rates)), rates, "points", names=pair.areas)
        title = _("Tasa anual de migración neta")
        charts.insert(0, Chart(title, _("Área"), _("Por mil"), [ranking], "ranked"))
    return charts


def report(data: Input, result: Result) -> Report:
    tables = [_summary(data, result), _by_age(result)]
    if tuple(result.pair.sexes) == SEXES:
        tables.append(_for_projection(data, result))
    return Report(
        _("MIGRACIÓN NETA ENTRE DOS CENSOS"),
        data.titulo,
        tables,
        conventions=list(_conventions(data, result)),
        warnings=list(_warnings(data, result)),
        charts=lambda: _charts(data, result),
    )


def _areas(data: Input, result: Result) -> Areas:
    pair, year = result.pair, int(data.anio_2)
    title = _("Migración neta de {}-{}, llevada a 5 años y repetida cada quinquenio")
    lines = [title.format(int(data.anio_1), year), _("Parte del segundo censo")]
    return Areas(pair.areas, pair.sexes, year, pair.second, lines, _per_period(data, result))


ROUTINE = Routine(
    Input,
    compute,
    report, tables=['migracion', 'quinquenal', 'resumen'],
    about=About(
        estimates=N_("La migración neta de cada área entre dos censos, por sexo y edad."),
        data=N_(
            "La población de todas las áreas del país por sexo y edad, en dos censos separados "
            "por 5 a 15 años. Para una sola área, además, sus relaciones de sobrevivencia."
        ),
        assumptions=N_(
            "Todas las áreas tienen la mortalidad y los errores censales del conjunto, que no "
            "gana ni pierde migrantes. Los límites no cambian, salvo entre las áreas enlazadas. "
            "Los niños migran con sus madres."
        ),
        reading=N_(
            "Un saldo positivo es una ganancia, y suele concentrarse entre los 15 y los 34 años. "
            "Use el promedio. En las edades avanzadas pesan más los errores que la migración, y "
            "un saldo pequeño puede ocultar flujos grandes en los dos sentidos."
        ),
        reference=N_(
            "Naciones Unidas (1992), Preparing Migration Data for Subnational Population "
            "Projections."
        ),
    ),
    headlines=[
        Headline("ganancia", N_("Ganancia"), N_("El saldo de las áreas que ganan población."),
                 "resumen", "ganancia", 0),
        Headline("perdida", N_("Pérdida"), N_("El saldo de las áreas que pierden población."),
                 "resumen", "perdida", 0),
    ],
    chains=[migration_chain(_areas, N_("proyectar con esta migración"))],
)  # fmt: skip
