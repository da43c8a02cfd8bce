"""Where a formula failed, and where smoothing may do harm."""

import numpy as np

from routines.core.messages import Message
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
    lines: list[str] = []
    for sex in result.sexes:
        who = SEX_HEADINGS[sex].lower()
        for method, by_sex in result.versions.items():
            version, name = by_sex[sex], SMOOTHERS.get(method, "Población declarada")
            if version.failed.any():
                lines.append(
                    Message(
                        "formula-fallida",
                        "{name}, {who}: la fórmula da un valor negativo o indefinido; {groups} "
                        "quedan como se declararon. Si son las últimas edades, empiece antes el "
                        "grupo abierto ({key:edad_abierta}).",
                        name=name,
                        who=who,
                        groups=_named(result, version.failed),
                    )
                )
            if version.replaced[: OLD_AGE // 5].any():
                lines.append(
                    Message(
                        "edades-negativas",
                        "{name}, {who}: {splitter} da edades negativas en {groups}; allí se usó "
                        "la curva monótona.",
                        name=name,
                        who=who,
                        splitter=SPLITTERS[data.desagregar],
                        groups=_named(result, version.replaced),
                    )
                )
    return lines


def _old_age_remarks(data: Input, result: Result) -> list[str]:
    lines: list[str] = []
    if data.smoothers and result.ages[-1] > OLD_AGE:
        lines.append(
            Message(
                "vejez-sin-suavizar",
                "Los grupos desde los {old_age} años quedan como se declararon: las fórmulas "
                "siguen mal la caída de la población en la vejez.",
                old_age=OLD_AGE,
            )
        )
    replaced = np.logical_or.reduce(
        [version.replaced for by_sex in result.versions.values() for version in by_sex.values()]
    ) & (np.array(result.ages) >= OLD_AGE)
    if replaced.any():
        lines.append(
            Message(
                "curva-monotona-en-la-vejez",
                "En {groups} se usó la curva monótona donde {splitter} da edades negativas, como "
                "es usual en la vejez.",
                groups=_named(result, replaced),
                splitter=SPLITTERS[data.desagregar],
            )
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
        Message(
            "cambio-grande",
            "Con {names}, algún grupo cambia en más de {large_move:.0%} ({where}). Si la "
            "irregularidad es real (migración, áreas pequeñas), suavizar la borra.",
            names=series(names),
            large_move=LARGE_MOVE,
            where=where,
        )
    ]


def remarks(data: Input, result: Result) -> list[str]:
    lines: list[str] = []
    try:
        score = accuracy(result, REPORTED).joint_score
        if len(result.sexes) == 1:
            lines.append(
                Message(
                    "falta-sexo",
                    "El índice de las Naciones Unidas pide hombres y mujeres; se da solo el "
                    "puntaje de los cocientes de edad.",
                )
            )
        elif score < ACCURATE and data.smoothers:
            lines.append(
                Message(
                    "datos-ya-buenos",
                    "Los datos declarados ya son buenos (índice {score:.1f}, bajo {accurate}): "
                    "suavizarlos puede borrar diferencias reales entre cohortes.",
                    score=score,
                    accurate=ACCURATE,
                )
            )
    except Unsupported as lack:
        lines.append(
            Message(
                "indicador-omitido",
                "No se calcula el índice de exactitud de los datos declarados: {reason}.",
                reason=lack.reason,
            )
        )
    return [*lines, *_large_moves(result), *_old_age_remarks(data, result)]
