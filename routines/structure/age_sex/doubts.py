"""What should be said of a population's ages, columns and options."""

import numpy as np

from routines.core.messages import Message
from routines.core.report import Table
from routines.core.text import series, shown
from routines.models.shares import common_whole
from routines.structure.age_sex.inputs import Data, Input

ROUGH_WHIPPLE = 125
"""From here the United Nations call age reporting rough."""
POOR_ACCURACY = 40
"""Above this their accuracy index calls the data highly inaccurate."""


def heaping(digits: Table | None) -> list[str]:
    found = digits.scalars() if digits else {}
    worst = max((value for key, value in found.items() if key.startswith("whipple")), default=0)
    if worst < ROUGH_WHIPPLE:
        return []
    return [
        Message(
            "preferencia-de-digitos",
            "Fuerte preferencia por los dígitos 0 y 5 (Whipple {worst:.0f}): suavice las edades "
            "antes de usarlas (5 5, suavizado).",
            worst=worst,
        )
    ]


def inaccuracy(others: Table | None) -> list[str]:
    score = others.scalars().get("onu", 0) if others else 0
    if score <= POOR_ACCURACY:
        return []
    return [
        Message(
            "edades-irregulares",
            "Edades muy irregulares (índice de las Naciones Unidas {score:.0f}): si se debe a la "
            "declaración, y no a la migración o al azar, suavícelas (5 5, suavizado).",
            score=score,
        )
    ]


def option_notes(data: Input) -> list[str]:
    single = Message(
        "clave-sin-efecto",
        "Esta rutina tiene un solo método: la clave {key:metodo} no cambia nada.",
    )
    return [*[single] * bool(data.metodo), *data.open_age_note()]


def missing_children(columns: Data) -> list[str]:
    if not (first := columns.edad[0]):
        return []
    return [
        Message(
            "edades-omitidas",
            "La población empieza en la edad {first}, no en 0: los totales, los porcentajes y las "
            "edades media y mediana son solo de la población de {first} y más. Si faltan filas, "
            "agréguelas.",
            first=first,
        )
    ]


def column_doubts(columns: Data, outcome: str) -> list[str]:
    """`outcome` says what the routine does when both sexes are not the sum of the two."""
    return _shares_of_each_sex(columns) or _unequal_totals(columns, outcome)


def _shares_of_each_sex(columns: Data) -> list[str]:
    men, women = columns.hombres, columns.mujeres
    if not (men and women and (whole := common_whole(men, women))):
        return []
    return [
        Message(
            "distribucion-por-sexo",
            "Las cifras de cada sexo suman {whole}: parecen su distribución por edad, y no "
            "personas. Así los sexos no se pueden comparar ni sumar, y no valen el índice de "
            "masculinidad ni lo que se calcula con ambos. Use el número de personas, o "
            "porcentajes del total de los dos sexos.",
            whole=whole,
        )
    ]


def _unequal_totals(columns: Data, outcome: str) -> list[str]:
    if not (columns.ambos and columns.hombres and columns.mujeres):
        return []
    gaps = np.array(columns.ambos) - np.array(columns.hombres) - np.array(columns.mujeres)
    rows = np.flatnonzero(np.abs(gaps) > 1e-6)
    if not rows.size:
        return []
    return [
        Message(
            "sexos-no-suman",
            "Ambos sexos no es la suma de hombres y mujeres en la edad {ages} (diferencia de "
            "hasta {gap}); {outcome}.",
            ages=series(columns.edad[row] for row in rows[:10]),
            gap=shown(float(np.abs(gaps).max())),
            outcome=outcome,
        )
    ]
