"""Signs, in the user's own data, that the fertility found by reverse survival is wrong."""

from collections.abc import Iterator

import numpy as np

from routines.fertility.reverse_survival.computation import Result, five_year_groups
from routines.fertility.reverse_survival.inputs import BOUNDS, USUAL_MEAN_AGE, Data, Input
from routines.models import gompertz
from routines.models.reverse_survival import period_means
from routines.models.shares import common_whole

CREDIBLE_TOTALS = (0.5, 10)
STEEPEST_FALL = 0.15
"""From the children aged 2 to 4 to those under 2."""
FEWEST_CHILDREN = 1500
"""A hundred a year, whose standard error is 10%."""
MOST_MEN_PER_WOMAN = 1.2
"""At ages 20 to 49."""
LARGEST_SEX_RATIO_STEP = 1.25
"""Between neighbouring groups, from 10 to 49."""
LARGEST_E0_CHANGE = 10
LARGEST_PATTERN_EFFECT = 1.25
"""Of moving the mean age of fertility from two years under the usual one to two years over."""
_CHANCE = 3
"""Standard errors."""


def _uneven_sexes(census: Data) -> str | None:
    """What migration has left in the sex ratios, if it is more than chance would."""
    ages = BOUNDS[2:10]
    women = five_year_groups(census, np.array(census.mujeres))[2:10]
    males = census.hombres or np.subtract(census.ambos or 0, census.mujeres)
    men = five_year_groups(census, np.array(males))[2:10]
    if not (men.all() and women.all()):  # The method needs no adult men, so they may be left out.
        return None
    adults = np.array([men[2:].sum(), women[2:].sum()])
    ratio = adults[0] / adults[1]
    if np.log(ratio) > max(np.log(MOST_MEN_PER_WOMAN), _CHANCE * np.sqrt((1 / adults).sum())):
        return f"De 20 a 49 años hay {100 * ratio:.0f} hombres por 100 mujeres."
    ratios, variances = men / women, 1 / men + 1 / women
    steps = np.abs(np.diff(np.log(ratios)))
    steps[steps <= _CHANCE * np.sqrt(variances[:-1] + variances[1:])] = 0
    if steps[n := int(steps.argmax())] <= np.log(LARGEST_SEX_RATIO_STEP):
        return None
    return (
        f"Los hombres por 100 mujeres pasan de {100 * ratios[n]:.0f} en {ages[n]}-{ages[n] + 4} "
        f"años a {100 * ratios[n + 1]:.0f} en {ages[n + 1]}-{ages[n + 1] + 4}."
    )


def _of_the_sexes(census: Data) -> Iterator[str]:
    if census.hombres and (whole := common_whole(census.hombres, census.mujeres)):
        yield (
            f"Las cifras de cada sexo suman {whole}: parecen su distribución por edad, y no "
            "personas. Así los niños varones no se pueden comparar con las mujeres, y la TGF sale "
            "sesgada. Use el número de personas, o porcentajes del total de los dos sexos."
        )
    elif sign := _uneven_sexes(census):
        yield (
            f"{sign} Eso suele indicar mucha migración, o errores del censo. Si las mujeres "
            "llegaron o se fueron sin sus hijos, la TGF puede errar en más de 10%, sobre todo la "
            "más antigua; compárela con el registro de nacimientos."
        )


def _of_the_models(data: Input, result: Result) -> Iterator[str]:
    """Where the models that stand in for missing inputs are likely to mislead."""
    levels = data.by_period("e0")
    if levels and not data.q45_15 and (change := np.ptp(levels)) > LARGEST_E0_CHANGE:
        yield (
            f"La e(0) cambia {change:.1f} años entre los quinquenios, como tras una epidemia o una "
            "guerra. Las tablas modelo no siguen esa mortalidad, y la TGF puede errar en más de "
            "10%; en vez de e0, indique q5 y q45_15, con sus valores anteriores."
        )
    if data.patron or data.edad_media:
        return
    ages = USUAL_MEAN_AGE - 2, USUAL_MEAN_AGE + 2
    early, late = (period_means(result.women @ gompertz.pattern(age)) for age in ages)
    if (effect := np.maximum(early / late, late / early).max()) > LARGEST_PATTERN_EFFECT:
        yield (
            f"Con estas edades de las mujeres, la TGF cambia hasta {effect - 1:.0%} según que la "
            f"edad media de la fecundidad sea de {ages[0]} o de {ages[1]} años. Se supuso "
            f"{USUAL_MEAN_AGE}; indique edad_media o el patrón."
        )


def warnings(data: Input, result: Result) -> Iterator[str]:
    census, totals = data.datos, result.total_fertility
    yield from _of_the_sexes(census)
    yield from _of_the_models(data, result)
    if census.has_single_years and totals[:2].mean() < (1 - STEEPEST_FALL) * totals[2:5].mean():
        yield (
            f"La fecundidad de los dos últimos años ({totals[:2].mean():.2f}) es muy inferior a la "
            f"de los tres anteriores ({totals[2:5].mean():.2f}). Puede ser omisión de los niños "
            "pequeños; compárela con el registro de nacimientos."
        )
    low, high = CREDIBLE_TOTALS
    if odd := [total for total in period_means(totals) if not low <= total <= high]:
        yield f"Una TGF de {odd[0]:.2f} no es creíble; revise la población y la mortalidad."
    if result.children.sum() < FEWEST_CHILDREN:
        yield (
            f"Hay solo {result.children.sum():.0f} menores de 15 años: si las cifras no están en "
            "miles, el azar mueve la TGF de cada año en 10% o más."
        )
    if census.ambos and census.hombres:
        summed = np.add(census.hombres, census.mujeres)[: census.edad.index(15)].sum()
        if abs(summed - result.children.sum()) > 0.005 * summed:
            yield (
                f"Bajo los 15 años, hombres y mujeres suman {summed:.0f} y ambos da "
                f"{result.children.sum():.0f}; se usó ambos. Revise las columnas."
            )
