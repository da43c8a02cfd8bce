"""The listing, the doubts and the charts of healthy life expectancy."""

from collections.abc import Iterator

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import shown
from routines.models.events import prorating_warning
from routines.models.expectancy import Z_95
from routines.models.life_tables import RADIX
from routines.mortality.healthy_life.computation import Result
from routines.mortality.healthy_life.inputs import Data, Input
from routines.mortality.life_table.doubts import FAR, credible_left

_COLUMNS = (
    ("ex", "e(x)", 2, N_("la esperanza de vida a la edad x.")),
    (
        "ex_saludable",
        N_("e(x)\nsaludable"),
        2,
        N_("los años de e(x) que se viven con buena salud."),
    ),
    ("porcentaje_saludable", N_("%\nsaludable"), 1, N_("esos años, por cada 100 de e(x).")),
    ("ex_saludable_ee", N_("Error\nestándar"), 3, N_("el error de muestreo de e(x) saludable.")),
    ("ex_saludable_inferior", N_("95%\ndesde"), 2, N_("e(x) saludable menos 1.96 errores.")),
    ("ex_saludable_superior", N_("95%\nhasta"), 2, N_("e(x) saludable más 1.96 errores.")),
)
_ONLY_SAMPLING = Message(
    "solo-muestreo",
    "El intervalo cubre solo el azar de la encuesta, como muestreo aleatorio simple: no su diseño "
    "ni el error de la mortalidad.",
)
_NO_INTERVAL = Message(
    "sin-encuestados", "Para calcular el intervalo hace falta {key:encuestados}."
)


def _doubts(columns: Data, result: Result) -> Iterator[str]:
    *others, highest = sorted(columns.prevalencia)
    if len(others) > 2 and 0 < others[-1] <= 1 < highest and highest > FAR * others[-1]:
        yield Message(
            "prevalencia-aislada",
            "Solo la prevalencia de la edad {age} pasa de 1 ({value}), y por ella todas se tomaron "
            "como porcentajes; revise si es un error de digitación.",
            age=columns.edad[columns.prevalencia.index(highest)],
            value=shown(highest),
        )
    age, left = columns.edad[-1], result.expectancy[-1]
    shortest, longest = credible_left(age, None)
    # Before 80 everyone has over five years left: less is the L of a closed group.
    if columns.lx and (left > longest or left < (5 if age < 80 else shortest)):
        yield Message(
            "cierre-increible",
            "El último grupo es abierto y da e({age}) = {left:.2f} años, que no es creíble; su "
            "{key:nlx} debe ser T({age}), con la raíz de {key:lx}.",
            age=age,
            left=left,
        )


def _charts(result: Result) -> list[Chart]:
    ages, survivors = result.mortality.ages, result.mortality.survivors
    alive, margin = RADIX * survivors / survivors[0], Z_95 * result.error
    bounds = (result.healthy - margin, result.healthy + margin) if margin[0] >= 0 else ()
    living = [
        Series(_("Todos"), ages, alive),
        Series(_("Con buena salud"), ages, alive * (1 - result.prevalence)),
    ]
    left = [
        Series(_("Total"), ages, result.expectancy),
        Series(_("Con buena salud"), ages, result.healthy, "line", *bounds),
    ]
    return [
        Chart(
            _("Sobrevivientes, todos y con buena salud"),
            _("Edad"),
            "l(x)",
            living,
            y_span=(0, RADIX),
        ),
        Chart(_("Esperanza de vida, total y saludable"), _("Edad"), _("Años"), left),
    ]


def report(data: Input, result: Result) -> Report:
    mortality, healthy, margin = result.mortality, result.healthy, Z_95 * result.error
    share = 100 * healthy / np.where(result.expectancy > 0, result.expectancy, np.nan)
    values = result.expectancy, healthy, share, result.error, healthy - margin, healthy + margin
    has_survey = data.datos.encuestados is not None
    columns = [age_column(list(mortality.ages))]
    for position, (key, heading, decimals, meaning) in enumerate(_COLUMNS):
        listed = _(heading) if has_survey or position < 3 else None
        columns.append(Column(key, listed, values[position], decimals, meaning=_(meaning)))
    at_first_age = [Figure(f"inicial_{c.key}", None, c.values[0]) for c in columns[:4]]
    method = _("Método de Sullivan; las prevalencias se leyeron como proporciones.")
    if data.datos.in_percent:
        method = _("Método de Sullivan; las prevalencias se leyeron como porcentajes.")
    years = data.years_note() if data.datos.defunciones else []
    return Report(
        _("ESPERANZA DE VIDA SALUDABLE"),
        data.titulo,
        [Table("sullivan", columns=columns, figures=at_first_age)],
        conventions=[method, *years, *mortality.conventions],
        remarks=[_ONLY_SAMPLING if has_survey else _NO_INTERVAL, *mortality.remarks],
        warnings=[
            *prorating_warning("poblacion", data.poblacion_ignorada),
            *prorating_warning("defunciones", data.defunciones_ignoradas),
            *mortality.warnings,
            *_doubts(data.datos, result),
        ],
        charts=lambda: _charts(result),
    )
