"""Settles the dimension of sex for the measures whose sex is not the user's to choose."""

from collections.abc import Sequence

import numpy as np

from datafiles.tables.series.axes import Axis, Series
from datafiles.tables.shapes.grid import NUMBER
from datafiles.tables.words.label_words import SEX
from datafiles.tables.words.naming import Vocabulary
from routines.core.derivations import EACH_SEX, part_named
from routines.core.measures import measure_of
from routines.core.messages import Keys, Message
from routines.core.problems import refusal
from routines.core.remedies import join_table
from routines.core.text import shown

_WOMEN = "mujeres"


def settled(
    every: list[Series], axes: Sequence[Axis], vocabulary: Vocabulary, notes: list[str]
) -> list[Series]:
    """Women then go with children of any sex, and a breakdown has each sex as a measure apart."""
    position = next((n for n, axis in enumerate(axes) if axis.kind == SEX), None)
    if position is None or not (vocabulary.women or vocabulary.layout.derivation.breakdowns):
        return every
    by_measure: dict[str, dict[str, list[Series]]] = {}
    for series in every:
        sex = axes[position].sex_of(series.key[position])
        by_measure.setdefault(series.measure, {}).setdefault(sex, []).append(series)
    with_women = {
        id(series.source.block.grid) for series in every if vocabulary.sex_counted(series.measure)
    }
    found: list[Series] = []
    for measure, by_sex in by_measure.items():
        counted = vocabulary.sex_counted(measure)
        if counted == EACH_SEX:
            found += _freed(_each_apart(measure, by_sex), position)
        elif counted:
            found += _freed(_of_one_sex(measure, by_sex, counted), position)
        elif measure_of(measure).by_mother and _is_the_mothers(by_sex):
            found += _freed(by_sex[_WOMEN], position)
            is_births = measure_of(measure).is_yearly and len(by_sex) == 1
            if is_births and id(by_sex[_WOMEN][0].source.block.grid) not in with_women:
                text = (
                    "La tabla de {name} dice {label}, y se entendió que son las madres. Si son "
                    "solo las niñas, la fecundidad sale a la mitad: use una tabla de ambos sexos."
                )
                label = shown(by_sex[_WOMEN][0].key[position])
                notes.append(Message("sexo-de-madres", text, name=Keys(measure), label=label))
        else:
            found += [series for of_sex in by_sex.values() for series in of_sex]
    return found


def _freed(every: Sequence[Series], position: int) -> list[Series]:
    return [series.freed(position) for series in every]


def _each_apart(measure: str, by_sex: dict[str, list[Series]]) -> list[Series]:
    part = part_named(measure)
    assert part
    sexes = [sex for sex in by_sex if sex in ("hombres", _WOMEN)] or ["ambos"]
    return [
        series._replace(measure=part._replace(sex=sex).measure)
        for sex in sexes
        for series in by_sex.get(sex, ())
    ]


def _of_one_sex(measure: str, by_sex: dict[str, list[Series]], sex: str) -> list[Series]:
    """A column that is headed as women holds them on the rows of all their children too."""
    source = next(iter(by_sex.values()))[0].source
    is_labelled = any(dimension.kind == SEX for dimension in source.block.dimensions)
    if not source.of_any_sex:
        return by_sex.get("ambos") or by_sex.get(sex) or []
    if sex in by_sex:
        return by_sex[sex]
    if "ambos" in by_sex and not (is_labelled or SEX in source.values or len(by_sex) > 1):
        return by_sex["ambos"]  # nothing in its table speaks of sex
    text = "la tabla trae la población de ambos sexos o la de hombres, y no la de {name}."
    raise refusal("faltan-mujeres", text, join_table(measure), name=Keys(measure))


def _is_the_mothers(by_sex: dict[str, list[Series]]) -> bool:
    """Children on the rows of women alone were not split by their own sex."""
    if _WOMEN not in by_sex or SEX in by_sex[_WOMEN][0].source.values:
        return False
    if "hombres" not in by_sex:
        return "ambos" not in by_sex
    return not any(map(_has_figures, by_sex["hombres"])) and any(map(_has_figures, by_sex[_WOMEN]))


def _has_figures(series: Series) -> bool:
    grid, codes = series.source.block.grid, series.codes
    return bool(np.any((grid.kinds[codes] == NUMBER) & (grid.values[codes] != 0)))
