"""Where a formula failed, and where smoothing may do harm."""

import numpy as np

from routines.core.text import age_labels, series
from routines.models.age_indices import Accuracy, Population, Unsupported, un_accuracy
from routines.models.age_smoothing import OLD_AGE
from routines.models.coefficients import Flags
from routines.structure.age_sex import SEX_HEADINGS
from routines.structure.smoothing.computation import REPORTED, Result
from routines.structure.smoothing.inputs import SMOOTHERS, SPLITTERS, Input

ACCURATE = 20
"""Under this the United Nations call the data accurate."""
LARGE_MOVE = 0.25


def accuracy(result: Result, method: str) -> Accuracy:
    """With one sex, only its age ratios mean anything. Raises Unsupported."""
    people = [
        Population(np.array(result.ages), result.versions[method][sex].groups)
        for sex in result.sexes
    ]
    return un_accuracy(people[0], people[-1])


def _named(result: Result, flags: Flags) -> str:
    labels = age_labels(result.ages, open_ended=True)
    return series(labels[row] for row in np.flatnonzero(flags))


def warnings(data: Input, result: Result) -> list[str]:
    lines = []
    for sex in result.sexes:
        who = SEX_HEADINGS[sex].lower()
        for method, by_sex in result.versions.items():
            version, name = by_sex[sex], SMOOTHERS.get(method, "Población declarada")
            if version.failed.any():
                lines.append(
                    f"{name}, {who}: la fórmula da un valor negativo o indefinido; "
                    f"{_named(result, version.failed)} quedan como se declararon. Si son las "
                    "últimas edades, empiece antes el grupo abierto (edad_abierta)."
                )
            if version.replaced[: OLD_AGE // 5].any():
                lines.append(
                    f"{name}, {who}: {SPLITTERS[data.desagregar]} da edades negativas en "
                    f"{_named(result, version.replaced)}; allí se usó la curva monótona."
                )
    return lines


def _old_age_remarks(data: Input, result: Result) -> list[str]:
    lines = []
    if data.smoothers and result.ages[-1] > OLD_AGE:
        lines.append(
            f"Los grupos desde los {OLD_AGE} años quedan como se declararon: las fórmulas siguen "
            "mal la caída de la población en la vejez."
        )
    replaced = np.logical_or.reduce(
        [version.replaced for by_sex in result.versions.values() for version in by_sex.values()]
    ) & (np.array(result.ages) >= OLD_AGE)
    if replaced.any():
        lines.append(
            f"En {_named(result, replaced)} se usó la curva monótona donde "
            f"{SPLITTERS[data.desagregar]} da edades negativas, como es usual en la vejez."
        )
    return lines


def _large_moves(result: Result) -> list[str]:
    moved = {method: np.zeros(len(result.ages), dtype=bool) for method in result.versions}
    for sex in result.sexes:
        reported = result.versions[REPORTED][sex].groups
        for method, by_sex in result.versions.items():
            moved[method] |= abs(by_sex[sex].groups - reported) > LARGE_MOVE * reported
    if not (names := [SMOOTHERS[method] for method, flags in moved.items() if flags.any()]):
        return []
    where = _named(result, np.logical_or.reduce(list(moved.values())))
    return [
        f"Con {series(names)}, algún grupo cambia en más de {LARGE_MOVE:.0%} ({where}). Si la "
        "irregularidad es real (migración, áreas pequeñas), suavizar la borra."
    ]


def remarks(data: Input, result: Result) -> list[str]:
    lines = []
    try:
        score = accuracy(result, REPORTED).joint_score
        if len(result.sexes) == 1:
            lines.append(
                "El índice de las Naciones Unidas pide hombres y mujeres; se da solo el puntaje "
                "de los cocientes de edad."
            )
        elif score < ACCURATE and data.smoothers:
            lines.append(
                f"Los datos declarados ya son buenos (índice {score:.1f}, bajo {ACCURATE}): "
                "suavizarlos puede borrar diferencias reales entre cohortes."
            )
    except Unsupported as reason:
        lines.append(f"No se calcula el índice de exactitud de los datos declarados: {reason}.")
    return [*lines, *_large_moves(result), *_old_age_remarks(data, result)]
