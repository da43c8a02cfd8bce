"""The mean age at first union and permanent celibacy, from the proportions single (menu 6.7)."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

import numpy as np

from routines.core.age_column import age_column
from routines.core.headlines import Headline
from routines.core.inputs import FIVE_YEARS, AgeColumns, Count
from routines.core.language import N_, _
from routines.core.layouts import Layout, layout_of_datos
from routines.core.messages import Message
from routines.core.problems import InputError, Problem, problem
from routines.core.questions import About, Asked
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.routine import Routine
from routines.core.text import age_labels, series
from routines.models.coefficients import Floats
from routines.models.events import WithEvents, empty_groups_warning, rates_of
from routines.models.marital_tables import SINGLES
from routines.models.mean_ages import mean_years_single

GROUPS = range(15, 55, 5)
LARGEST_RISE = 0.05
MANY_NEVER_MARRY = 0.5


class Data(AgeColumns):
    GROUPINGS = FIVE_YEARS
    ANY_GROUPS = True
    FIRST_AGE = None
    IS_OPEN = False
    USUAL_AGES = (GROUPS[0], GROUPS[-1])
    SOURCES = (("poblacion",), ("no_solteros",))
    AT_MOST = (("solteros", "poblacion"), ("no_solteros", "poblacion"))
    DERIVATION = SINGLES

    poblacion: Annotated[
        list[Count] | None,
        Asked(help=N_("Todas las personas de esa edad."), counts=True, known_as=["total"]),
    ] = None
    solteros: Annotated[
        list[Count],
        Asked(
            N_("Solteros"),
            N_("Quienes nunca se casaron ni vivieron en unión."),
            counts=True,
            known_as=["soltero", "soltera", "solteras", "solteiras", "single", "never married"],
        ),
    ]
    no_solteros: Annotated[
        list[Count] | None,
        Asked(
            N_("No solteros"),
            N_("Los alguna vez unidos. Sirven en lugar de la población."),
            counts=True,
            known_as=["no solteras", "alguna vez unidos", "alguna vez unidas", "ever married"],
        ),
    ] = None

    def rules(self) -> Iterator[Problem]:
        ages = self.edad
        # A last group is as wide as the one before.
        bounds = {*ages, 2 * ages[-1] - ages[-2]} if ages[1:] else set(ages)
        if cut := [age for age in GROUPS if age not in ages or age + 5 not in bounds]:
            yield problem(
                ("edad",),
                "faltan-edades",
                "no se puede formar el grupo {age}-{last}; hacen falta los grupos quinquenales de "
                "15-19 a 50-54.",
                age=(age := next((age for age in cut if age not in ages), cut[0])),
                last=age + 4,
            )
        if self.poblacion and self.no_solteros:
            yield from self.one_of("poblacion", "no_solteros")

    def by_group(self, counts: list[float]) -> Floats:
        starts = np.array(self.edad) // 5 * 5
        return np.array([np.sum(counts, where=starts == age) for age in GROUPS])


class Input(WithEvents):
    NOT_ASKED = ("anios_registro",)

    datos: Data


class Result(NamedTuple):
    people: Floats
    single: Floats
    """The proportion in each of GROUPS."""
    never: float
    mean_age: float


def compute(data: Input) -> Result:
    columns = data.datos
    singles = columns.by_group(columns.solteros)
    if columns.poblacion is None:
        people = singles + columns.by_group(columns.no_solteros or [])
    else:
        people = columns.by_group(columns.poblacion)
    if not (people - singles)[-2:].any():
        template = N_(
            "de 45 a 54 años no hay nadie alguna vez unido, y así no hay edad media; revise las "
            "columnas."
        )
        raise InputError(problem(("datos", "solteros"), "nadie-se-une", template))
    single = rates_of(singles, people)
    return Result(people, single, float(single[-2:].mean()), mean_years_single(single))


def _warnings(result: Result) -> Iterator[str]:
    yield from empty_groups_warning(GROUPS, result.people.tolist())
    rises = np.diff(result.single).round(12) > LARGEST_RISE
    if rising := [age for age, rose in zip(GROUPS[1:], rises, strict=True) if rose]:
        yield Message(
            "solteria-sube",
            "La soltería sube más de 5 puntos en la edad {ages}, y en una cohorte solo puede "
            "bajar. Revise los datos; si son correctos, la nupcialidad cambió o hubo migración, y "
            "el SMAM no describe a ninguna cohorte.",
            ages=series(rising),
        )
    if not GROUPS[0] <= result.mean_age <= GROUPS[-1]:
        yield Message(
            "smam-increible",
            "El SMAM da {age:.2f} años, fuera de las edades de 15 a 50 con que se calcula; revise "
            "las columnas.",
            age=result.mean_age,
        )
    elif result.never > MANY_NEVER_MARRY:
        yield Message(
            "celibato-alto",
            "El {share:.0%} sigue soltero a los 50 años. Revise si se cuenta como solteros a "
            "quienes viven o vivieron en unión libre.",
            share=result.never,
        )


def report(data: Input, result: Result) -> Report:
    ages, percents = list(GROUPS), 100 * result.single
    labels = age_labels(ages, open_ended=False)
    meaning = _("quienes nunca se unieron, por cada 100 personas de esa edad.")
    columns = [
        age_column(ages, labels=labels),
        Column("porcentaje", _("% de\nsolteros"), percents, 2, meaning=meaning),
    ]
    figures = [
        Figure("smam", _("Edad media a la primera unión (SMAM):"), result.mean_age, 2),
        Figure("celibato", _("Celibato definitivo (% a los 50 años):"), 100 * result.never, 2),
    ]
    conventions = [_("SMAM por el método de Hajnal: todos son solteros a los 15 años.")]
    if data.datos.edad[0] < GROUPS.start or data.datos.edad[-1] >= GROUPS.stop:
        conventions.append(_("Solo se usaron las edades de 15 a 54 años."))
    line = Series(_("Solteros"), np.array(ages) + 2.5, percents, "marked")
    return Report(
        _("EDAD AL MATRIMONIO Y CELIBATO"),
        data.titulo,
        [Table("resumen", figures=figures), Table("solteria", _("SOLTERÍA POR EDAD"), columns)],
        conventions=conventions,
        warnings=list(_warnings(result)),
        charts=lambda: [
            Chart(_("Soltería por edad"), _("Edad"), _("% de solteros"), [line], y_span=(0, 100))
        ],
    )


def _table() -> Layout:
    layout = layout_of_datos(Input)
    return layout._replace(closed_ages=GROUPS, last_is_open=True)


_SMAM = N_("SMAM"), N_("la edad media a la primera unión de quienes se unen antes de los 50.")
_NEVER = N_("Celibato"), N_("el porcentaje que sigue soltero a los 50 años.")
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["resumen", "solteria"],
    table=_table,
    headlines=[
        Headline("smam", *_SMAM, "resumen", "smam"),
        Headline("celibato", *_NEVER, "resumen", "celibato"),
    ],
    about=About(
        N_("La edad media a la primera unión (SMAM) y el celibato definitivo, con un solo censo."),
        N_(
            "Los solteros de un sexo, de 15-19 a 50-54 años, con la población o con los no "
            "solteros. Sirve una tabla por estado conyugal. Soltero es quien nunca vivió en unión."
        ),
        N_(
            "La nupcialidad no cambió, y ni la mortalidad ni la migración dependen del estado "
            "conyugal. Nadie se une antes de los 15 años, y los separados no se declaran solteros."
        ),
        N_(
            "- SMAM: los años que viven solteros, en promedio, quienes se unen antes de los 50.\n"
            "- Celibato: el promedio de los porcentajes de solteros de 45-49 y 50-54 años.\n"
            "- El porcentaje de solteros debe bajar con la edad."
        ),
        N_("Hajnal (1953), Age at marriage and proportions marrying; Manual X, anexo I."),
    ),
)
