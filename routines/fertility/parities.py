"""Mean parities where some women's is unknown, for P/F and the relational Gompertz model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.messages import Keys, Message
from routines.core.problems import Problem, problem
from routines.core.report import Column, Figure, Table, Values
from routines.core.text import series, shown
from routines.models import el_badry
from routines.models.coefficients import Floats
from routines.models.parity_ratios import FERTILE_AGES, FERTILE_LABELS

AGE_COLUMN = age_column(FERTILE_AGES, "EDAD", FERTILE_LABELS)
KEYS = ("sin_hijos", "paridez_ignorada")
Counts = Sequence[float]


class Parities(NamedTuple):
    means: Floats
    correction: el_badry.Correction | None = None
    """El-Badry's, if it was applied."""
    conventions: Sequence[str] = ()
    warnings: Sequence[str] = ()


def problems(
    women: Counts, childless: Counts | None, unknown: Counts | None, suffix: str = ""
) -> Iterator[Problem]:
    """`suffix` ends the keys of the census that they belong to."""
    women_key, childless_key, unknown_key = (key + suffix for key in ("mujeres", *KEYS))
    if unknown is None:
        if childless is not None:
            yield problem(
                (unknown_key,),
                "falta-acompanante",
                "falta la columna, que debe acompañar a {other}.",
                other=Keys(childless_key),
            )
        return
    for row, (every, without) in enumerate(zip(women, unknown, strict=True)):
        if without >= every:
            yield problem(
                (unknown_key, row),
                "parte-mayor-que-el-total",
                "{value} no es menos que {whole} ({total}), que debe incluirlas; corrija una de "
                "las dos cifras.",
                value=shown(without),
                whole=Keys(women_key),
                total=shown(every),
            )
        elif childless and childless[row] + without > every:
            yield problem(
                (childless_key, row),
                "parte-mayor-que-el-total",
                "{value} más {other} ({more}) supera a {whole} ({total}), que debe incluirlas; "
                "corrija una de las cifras.",
                value=shown(childless[row]),
                other=Keys(unknown_key),
                more=shown(without),
                whole=Keys(women_key),
                total=shown(every),
            )


def _not_applied(found: el_badry.Correction | None) -> str:
    if found:
        return Message(
            "el-badry-no-aplicado",
            "No se aplicó la corrección de El-Badry, que dio un intercepto imposible "
            "({intercept:.4f}). Si las mujeres de paridez ignorada son en realidad mujeres sin "
            "hijos, la paridez queda sobrestimada.",
            intercept=found.intercept,
        )
    return Message(
        "el-badry-no-aplicado",
        "No se aplicó la corrección de El-Badry, que pide una columna de mujeres sin hijos que "
        "varíe con la edad. Si las mujeres de paridez ignorada son en realidad mujeres sin hijos, "
        "la paridez queda sobrestimada.",
    )


def mean_parities(
    women: Counts,
    children: Counts,
    childless: Counts | None,
    unknown: Counts | None,
    fitted_ages: Sequence[int] | None,
) -> Parities:
    """Children per woman of known parity, with El-Badry's correction where it applies."""
    every, born = np.array(women), np.array(children)
    if unknown is None:
        return Parities(born / every)
    missing = np.array(unknown)
    plain = born / (every - missing)
    left_out = "La paridez media deja fuera a las mujeres de paridez ignorada."
    if (missing / every).max() < el_badry.NEGLIGIBLE_UNKNOWN:
        advice = "Son menos del 2% en toda edad: no conviene la corrección de El-Badry."
        return Parities(plain, None, [left_out, advice])
    rows = [FERTILE_AGES.index(age) for age in fitted_ages or FERTILE_AGES]
    found = el_badry.correction(every, np.array(childless), missing, rows) if childless else None
    if found is None or not 0 <= found.intercept < 1:
        return Parities(plain, None, [left_out], [_not_applied(found)])
    warnings: list[str] = []
    if over := [FERTILE_LABELS[row] for row in np.flatnonzero(found.unknown > missing)]:
        warnings.append(
            Message(
                "el-badry-intercepto-alto",
                "El intercepto de El-Badry ({intercept:.4f}) supera la proporción de paridez "
                "ignorada en {groups}; revise los datos o elija otros grupos para la recta.",
                intercept=found.intercept,
                groups=series(over),
            )
        )
    groups = series(FERTILE_LABELS[row] for row in sorted(rows)) if fitted_ages else "15 a 49 años"
    convention = f"Paridez corregida por El-Badry, con la recta de {groups}."
    return Parities(born / (every - found.unknown), found, [convention], warnings)


def column(means: Values) -> Column:
    """The mean parities, as every listing shows them."""
    meaning = _("el promedio de hijos nacidos vivos por mujer.")
    return Column("paridez", "PARIDEZ\nP(i)", means, 4, meaning=meaning)


def tables(parities: Parities, suffix: str = "", of_census: str = "") -> list[Table]:
    if (found := parities.correction) is None:
        return []
    # A negative count comes with the warning about the intercept.
    childless = np.where(found.childless >= 0, found.childless, np.nan)
    columns = [
        AGE_COLUMN,
        Column(
            "sin_hijos",
            "SIN HIJOS\nCORREGIDAS",
            childless,
            0,
            meaning=_("Las mujeres sin hijos, más las que se anotaron como de paridez ignorada."),
        ),
        Column(
            "paridez_ignorada",
            "IGNORADAS\nCORREGIDAS",
            found.unknown,
            0,
            meaning=_("Las mujeres cuya paridez de verdad se ignora."),
        ),
        column(parities.means),
    ]
    figures = [
        Figure("intercepto", "Proporción de verdad ignorada", found.intercept, 5),
        Figure("pendiente", "Pendiente de la recta", found.slope, 5),
    ]
    return [
        Table(f"el_badry{suffix}", f"Corrección de El-Badry{of_census}", columns, figures=figures)
    ]
