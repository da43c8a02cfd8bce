"""Deaths by cause: rates, years lost, life without each cause, and its part in a gap in e0."""

from routines.core.headlines import Headline
from routines.core.language import N_
from routines.core.problems import Document, refusal
from routines.core.questions import About
from routines.core.routine import AgainstBase, Routine
from routines.mortality.causes.computation import cause_names, compute, counted
from routines.mortality.causes.inputs import REFERENCE, Input
from routines.mortality.causes.report import report
from routines.mortality.causes.table import layout


def _against(data: Input, base: Input) -> Document:
    """A reference has no years or unknown ages of its own, so the base's go into its figures."""
    if base.datos.edad != data.datos.edad:
        raise refusal("edades-dispares", "sus grupos de edad son otros; use los mismos en todos.")
    document = data.model_dump(exclude_none=True)
    datos = {key: v for key, v in document["datos"].items() if not key.endswith(REFERENCE)}
    names = cause_names(base)
    figures = counted(base, base.side, names)
    if people := base.datos.poblacion:
        years = base.anios_registro / data.anios_registro
        datos["poblacion_referencia"] = [count * years for count in people]
    else:
        datos["mx_referencia"] = base.datos.mx
    causes = dict(zip(names, figures.tolist(), strict=True))
    return document | {"datos": datos, "causas_referencia": causes}


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["arriaga", "causas", "por_edad"],
    about=About(
        estimates=N_(
            "De cada causa de muerte: su tasa, la probabilidad de morir de ella, los años de vida "
            "que quita y la esperanza de vida si no existiera. Con una población de referencia, "
            "cuánto aporta cada edad y causa a la diferencia de e(0)."
        ),
        data=N_(
            "La población, o las tasas m(x), y las defunciones por edad de cada causa. Si hay un "
            "total de defunciones, lo que las causas no cubren es la causa «resto»."
        ),
        assumptions=N_(
            "El registro es completo, cada defunción tiene una sola causa y las causas son "
            "independientes. Las mal definidas se parecen a las demás de su edad."
        ),
        reading=N_(
            "La tasa estandarizada sirve para comparar poblaciones. Los años perdidos y los AVPP "
            "destacan las muertes tempranas, y se pueden sumar; las ganancias, no. Un aporte "
            "negativo es una causa que resta vida frente a la referencia."
        ),
        reference=N_(
            "Preston, Heuveline y Guillot (2001), Demography, capítulo 4; Arriaga (1984 y 1996)."
        ),
    ),
    table=layout,
    headlines=[
        Headline("e0", N_("e(0)"), N_("La esperanza de vida al nacer."), "causas", "e0"),
        Headline(
            "tasa_estandarizada",
            N_("Tasa estand."),
            N_("La tasa estandarizada de todas las causas, por 100 000."),
            "causas",
            "total_tasa_estandarizada",
            1,
        ),
        Headline(
            "anios_perdidos",
            N_("Años perdidos"),
            N_("Los años que pierde un recién nacido antes de la edad límite."),
            "causas",
            "total_anios_perdidos",
        ),
    ],
    against_base=AgainstBase(_against, ["arriaga"]),
)
