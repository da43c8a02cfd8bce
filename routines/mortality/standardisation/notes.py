"""What a standardisation's listing warns of, lacks and assumes."""

from collections.abc import Iterator
from math import isnan

from routines.core.language import N_, _
from routines.core.messages import Keys, Message
from routines.core.text import series, shown
from routines.models.events import empty_groups_warning, prorating_warning
from routines.models.standard_populations import STANDARDS
from routines.mortality.standardisation.computation import Result
from routines.mortality.standardisation.inputs import Input

_FEWEST_EVENTS = 20
_LOWEST_OPEN_AGE = 60
_HIGHEST_RATE = 1.5
_OWN_MEAN = Message(
    "estandar-distinto",
    "Con el estándar «promedio», cada resultado tiene un estándar distinto: compare sus razones "
    "de tasas, y no sus tasas estandarizadas.",
)
_NEEDS_REFERENCE = Message(
    "falta-referencia",
    "El método indirecto y la descomposición de Kitagawa necesitan una referencia: "
    "{key:poblacion_referencia}, con {key:defunciones_referencia} o {key:mx_referencia}.",
)
_INTERVALS = Message(
    "intervalos-estandarizacion",
    "Los intervalos del 95% son el de Fay y Feuer para la tasa estandarizada y el exacto de "
    "Poisson para la RME. Cubren el azar, no el subregistro ni el error de la referencia.",
)


def _is_mean(data: Input) -> bool:
    return data.estandar == "promedio" and not data.datos.poblacion_estandar


def _doubts_of_rates(data: Input, result: Result) -> Iterator[str]:
    for key in data.datos.given("mx", "mx_referencia"):
        if (highest := max(getattr(data.datos, key))) > _HIGHEST_RATE:
            text = N_("{name} llega a {rate}, y se lee por persona: si es por mil, divídala.")
            yield Message.about_key("tasa-por-mil", text, key, rate=shown(highest))
    if result.crude > 1 and not data.datos.mx:
        yield Message(
            "mas-hechos-que-personas",
            "Hay más de un hecho por persona y año: revise que la población no esté en miles, ni "
            "las columnas cambiadas.",
        )
    if data.datos.defunciones and result.observed < _FEWEST_EVENTS - 1e-9:
        yield Message(
            "pocos-hechos",
            "Con menos de 20 hechos (hay {count}), la tasa directa es inestable: prefiera la "
            "estandarización indirecta.",
            count=shown(round(result.observed, 1)),
        )


def _doubts_of_total(data: Input) -> Iterator[str]:
    if (total := data.defunciones_total) is None:
        return
    if data.datos.defunciones:
        if total > (known := sum(data.datos.defunciones) + data.defunciones_ignoradas) + 0.5:
            yield Message(
                "total-sin-usar",
                "{key:defunciones_total} es {total}, pero se usaron las {known} que hay por edad. "
                "Si las demás son de edad ignorada, póngalas en {key:defunciones_ignoradas}.",
                total=shown(total),
                known=shown(known),
            )
    elif data.edades:
        yield Message(
            "total-de-las-edades",
            "Se supuso que {key:defunciones_total} cuenta solo las de las edades elegidas.",
        )


def warnings(data: Input, result: Result) -> Iterator[str]:
    population, reference = result.population, result.reference
    yield from prorating_warning("poblacion", data.poblacion_ignorada)
    yield from prorating_warning("defunciones", data.defunciones_ignoradas)
    if population.exposure is not None and data.datos.defunciones:
        yield from empty_groups_warning(population.ages, population.exposure.tolist())
    if reference and reference.exposure is not None and not reference.exposure.all():
        empty = [age for age, n in zip(reference.ages, reference.exposure, strict=True) if not n]
        text = N_("La referencia no tiene población en la edad {ages}: allí su tasa no es fiable.")
        yield Message("referencia-sin-poblacion", text, ages=series(empty))
    if result.span.end is None and result.limits[-1] < _LOWEST_OPEN_AGE:
        yield Message(
            "grupo-abierto-joven",
            "El último grupo se tomó como «{age} y más», y pesa como todas esas edades. Si es "
            "cerrado, agregue una fila de ceros tras él y elija las {key:edades}.",
            age=result.limits[-1],
        )
    if data.referencia and _is_mean(data):
        yield _OWN_MEAN
    yield from _doubts_of_rates(data, result)
    yield from _doubts_of_total(data)


def _needs(result_name: str, keys: Keys) -> Message:
    return Message("faltan-datos-para", "Para {what} falta {keys}.", what=result_name, keys=keys)


def remarks(data: Input, result: Result) -> Iterator[str]:
    """What each missing result needs."""
    population, reference = result.population, result.reference
    if population.exposure is None:
        what = _("la tasa bruta, los intervalos, el método indirecto y unir grupos de edad")
        yield _needs(what, Keys("poblacion"))
    if population.rates is None:
        what = _("la tasa directa y la descomposición de Kitagawa")
        yield _needs(what, Keys(["defunciones", "mx"], "o"))
    if isnan(result.observed) and population.exposure is not None:
        yield _needs(_("la RME"), Keys("defunciones_total"))
    if _is_mean(data) and (reference is None or reference.exposure is None):
        yield _needs(_("el estándar «promedio»"), Keys("poblacion_referencia"))
    if reference is None:
        yield _NEEDS_REFERENCE
    elif reference.rates is None:
        what = _("el método indirecto y la descomposición de Kitagawa")
        yield _needs(what, Keys(["defunciones_referencia", "mx_referencia"], "o"))
    elif reference.exposure is None:
        what = _("la tasa indirecta, la descomposición de Kitagawa y unir grupos de la referencia")
        yield _needs(what, Keys("poblacion_referencia"))


def conventions(data: Input, result: Result) -> Iterator[str]:
    name = _("el de la tabla") if data.datos.poblacion_estandar else _(STANDARDS[data.estandar])
    yield Message("estandar-usado", "Estándar: {name}.", name=name)
    if result.limits != result.population.ages:
        yield Message(
            "grupos-del-estandar",
            "Para la tasa directa, los datos se sumaron en los {count} grupos de edad que "
            "comparten con el estándar.",
            count=len(result.limits),
        )
    if data.referencia and data.referencia.areas:
        text = N_("La referencia es la suma de las {count} áreas.")
        yield Message("referencia-suma", text, count=data.referencia.areas)
    yield from data.years_note()
    if not (isnan(result.direct.high) and isnan(result.ratio.high)):
        yield _INTERVALS
