"""What the listing of small areas says in words: its doubts, its errors and its conventions."""

from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.models.boundary_changes import first_ten
from routines.projections.small_areas.balancing import Flags
from routines.projections.small_areas.computation import Result, parent_name
from routines.projections.small_areas.inputs import Input

_TOTALS = {
    "logistica": N_("El peso de cada área en su área superior sigue una tendencia logística."),
    "crecimiento": N_("Cada área conserva su parte del crecimiento de su área superior."),
    "cohortes": N_("El total de cada área es la suma de sus cohortes."),
}


def _named(labels: Sequence[str], flags: Flags) -> str:
    return first_ten([labels[n] for n in np.flatnonzero(flags).tolist()])


def warnings(result: Result) -> Iterator[Message]:
    projected, nest = result.projected, result.censuses.nest
    parents = [parent_name(parent) for parent in result.parents]
    counted = nest.sums(result.censuses.second).sum(axis=(1, 2))
    control = nest.sums(projected.people[:, 0]).sum(axis=(1, 2))
    if (far := (control < counted / 2) | (control > 2 * counted)).any():
        yield Message(
            "control-lejano",
            "En {year}, {key:control} da menos de la mitad o más del doble que el segundo censo "
            "en {parents}. Revise que cubra el mismo territorio y que no esté en miles.",
            year=result.years[0],
            parents=_named(parents, far),
        )
    yield from result.matching.warnings()
    if projected.capped.any():
        yield Message(
            "cambio-acotado",
            "Hay áreas cuyo peso cambió más de un 3% anual entre los censos, y se proyectan con "
            "ese tope: {areas}. Si cambiaron sus límites, enlácelas en {key:cambios}.",
            areas=_named(result.areas, projected.capped),
        )
    if projected.fell_back.any():
        yield Message(
            "crecimiento-inaplicable",
            "En {parents}, repartir el crecimiento da totales negativos o no es posible, y se usa "
            "la tendencia logística en todos los años.",
            parents=_named(parents, projected.fell_back),
        )
    if projected.unfitted.any():
        yield Message(
            "ajuste-sin-converger",
            "El ajuste no converge en {places}: las áreas suman el control, pero sus totales se "
            "apartan de la tendencia. Revise si hay edades o sexos sin población en los censos.",
            places=first_ten(
                [f"{parents[n]} ({result.years[d]})" for n, d in np.argwhere(projected.unfitted)]
            ),
        )


def remarks(data: Input, result: Result) -> Iterator[Message]:
    yield Message(
        "error-de-areas-menores",
        "Estas cifras son aproximadas, y más en los lugares pequeños. En una prueba a 12 años con "
        "1124 distritos del Perú, con el control exacto y las opciones habituales, el error medio "
        "de los totales fue del 25%: un 30% con menos de 2000 habitantes y un 16% desde 20000. "
        "Por sexo y edad fue del 32%. Es solo algo mejor que mantener fijo el peso de cada área "
        "(30% y 40%). El error del control se suma a estos.",
    )
    if result.years[-1] - int(data.anio_2) > data.interval:
        yield Message(
            "horizonte-sin-probar",
            "El método solo se probó a un intervalo censal de distancia; espere errores mayores "
            "después de {year}.",
            year=int(data.anio_2) + data.interval,
        )
    if result.control_parts > 1:
        yield Message(
            "control-sumado",
            "Se sumaron las {count} áreas de {key:control}; para ajustar a cada una, indique "
            "{key:superior}.",
            count=result.control_parts,
        )


def conventions(data: Input, result: Result) -> Iterator[str]:
    yield _("Censos de {:g} y {:g}, tomados a {} años de distancia.").format(
        data.anio_1, data.anio_2, data.interval
    )
    yield _(_TOTALS[data.totales])
    yield _("De un intervalo al siguiente se conserva el {:g}% de cada diferencia.").format(
        100 * data.tendencia
    )
    if result.projected.ratios is not None:
        yield _(
            "El sexo y la edad salen de las razones de cambio de cohorte (Hamilton y Perry), con "
            "una contracción de {:g} personas."
        ).format(data.contraccion)
    if data.redondear:
        yield _("Las áreas, en personas enteras, suman exactamente el control redondeado.")
