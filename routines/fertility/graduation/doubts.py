"""When the rates should not be believed, whichever method graduates them."""

from routines.core.messages import Message
from routines.fertility.graduation.inputs import Input

CREDIBLE_TOTALS = (0.4, 10)


def doubts(data: Input) -> list[str]:
    total = data.datos.width * sum(data.rates) / data.scale
    if CREDIBLE_TOTALS[0] <= total <= CREDIBLE_TOTALS[1]:
        return []
    if data.datos.tasas and data.per_thousand and max(data.rates) <= 1:
        return [
            Message(
                "tgf-increible",
                "Las tasas dan {total:.3g} hijos por mujer, lo que no es creíble; revise la "
                "unidad: dice «por mil», y las tasas parecen por mujer.",
                total=total,
            )
        ]
    return [
        Message(
            "tgf-increible",
            "Las tasas dan {total:.3g} hijos por mujer, lo que no es creíble; revise la unidad y "
            "que los datos sean de un año.",
            total=total,
        )
    ]
