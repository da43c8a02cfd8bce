"""Signs, in the user's data, that the fertility found by reverse survival is wrong."""

from collections.abc import Iterator

import numpy as np

from routines.core.messages import Message
from routines.core.text import age_labels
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
    groups = age_labels(BOUNDS[2:10], open_ended=False)
    women = five_year_groups(census, np.array(census.mujeres))[2:10]
    males = census.hombres or np.subtract(census.ambos or 0, census.mujeres)
    men = five_year_groups(census, np.array(males))[2:10]
    if not (men.all() and women.all()):  # The method needs no adult men, so they may be left out.
        return None
    adults = np.array([men[2:].sum(), women[2:].sum()])
    ratio = adults[0] / adults[1]
    if np.log(ratio) > max(np.log(MOST_MEN_PER_WOMAN), _CHANCE * np.sqrt((1 / adults).sum())):
        return Message(
            "muchos-hombres",
            "De 20 a 49 años hay {ratio:.0f} hombres por 100 mujeres.",
            ratio=100 * ratio,
        )
    ratios, variances = men / women, 1 / men + 1 / women
    steps = np.abs(np.diff(np.log(ratios)))
    steps[steps <= _CHANCE * np.sqrt(variances[:-1] + variances[1:])] = 0
    if steps[n := int(steps.argmax())] <= np.log(LARGEST_SEX_RATIO_STEP):
        return None
    return Message(
        "masculinidad-irregular",
        "Los hombres por 100 mujeres pasan de {before:.0f} en {group} años a {after:.0f} en "
        "{next_group}.",
        before=100 * ratios[n],
        after=100 * ratios[n + 1],
        group=groups[n],
        next_group=groups[n + 1],
    )


def _of_the_sexes(census: Data) -> Iterator[str]:
    if census.hombres and (whole := common_whole(census.hombres, census.mujeres)):
        yield (
            Message(
                "distribucion-por-sexo",
                "Las cifras de cada sexo suman {whole}: parecen su distribución por edad, y no "
                "personas. Así los niños varones no se pueden comparar con las mujeres, y la TGF "
                "sale sesgada. Use el número de personas, o porcentajes del total de los dos "
                "sexos.",
                whole=whole,
            )
        )
    elif sign := _uneven_sexes(census):
        yield (
            Message(
                "senales-de-migracion",
                "{sign} Eso suele indicar mucha migración, o errores del censo. Si las mujeres "
                "llegaron o se fueron sin sus hijos, la TGF puede errar en más de 10%, sobre todo "
                "la más antigua; compárela con el registro de nacimientos.",
                sign=sign,
            )
        )


def _of_the_models(data: Input, result: Result) -> Iterator[str]:
    """Where the models that stand in for missing inputs are likely to mislead."""
    levels = data.by_period("e0")
    if levels and not data.q45_15 and (change := np.ptp(levels)) > LARGEST_E0_CHANGE:
        yield (
            Message(
                "e0-inestable",
                "La e(0) cambia {change:.1f} años entre los quinquenios, como tras una epidemia o "
                "una guerra. Las tablas modelo no siguen esa mortalidad, y la TGF puede errar en "
                "más de 10%; en vez de {key:e0}, indique {key:q5} y {key:q45_15}, con sus valores "
                "anteriores.",
                change=change,
            )
        )
    if data.patron or data.edad_media:
        return
    ages = USUAL_MEAN_AGE - 2, USUAL_MEAN_AGE + 2
    early, late = (period_means(result.women @ gompertz.pattern(age)) for age in ages)
    if (effect := np.maximum(early / late, late / early).max()) > LARGEST_PATTERN_EFFECT:
        yield (
            Message(
                "patron-influyente",
                "Con estas edades de las mujeres, la TGF cambia hasta {effect:.0%} según que la "
                "edad media de la fecundidad sea de {low} o de {high} años. Se supuso {usual}; "
                "indique {key:edad_media} o el patrón.",
                effect=effect - 1,
                low=ages[0],
                high=ages[1],
                usual=USUAL_MEAN_AGE,
            )
        )


def warnings(data: Input, result: Result) -> Iterator[str]:
    census, totals = data.datos, result.total_fertility
    yield from _of_the_sexes(census)
    yield from _of_the_models(data, result)
    if census.has_single_years and totals[:2].mean() < (1 - STEEPEST_FALL) * totals[2:5].mean():
        yield (
            Message(
                "ninos-omitidos",
                "La fecundidad de los dos últimos años ({recent:.2f}) es muy inferior a la de los "
                "tres anteriores ({earlier:.2f}). Puede ser omisión de los niños pequeños; "
                "compárela con el registro de nacimientos.",
                recent=totals[:2].mean(),
                earlier=totals[2:5].mean(),
            )
        )
    low, high = CREDIBLE_TOTALS
    if odd := [total for total in period_means(totals) if not low <= total <= high]:
        yield Message(
            "tgf-increible",
            "Una TGF de {total:.2f} no es creíble; revise la población y la mortalidad.",
            total=odd[0],
        )
    if result.children.sum() < FEWEST_CHILDREN:
        yield (
            Message(
                "pocos-ninos",
                "Hay solo {count:.0f} menores de 15 años: si las cifras no están en miles, el "
                "azar mueve la TGF de cada año en 10% o más.",
                count=result.children.sum(),
            )
        )
    if census.ambos and census.hombres:
        summed = np.add(census.hombres, census.mujeres)[: census.edad.index(15)].sum()
        if abs(summed - result.children.sum()) > 0.005 * summed:
            yield (
                Message(
                    "sexos-no-suman",
                    "Bajo los 15 años, hombres y mujeres suman {summed:.0f} y ambos da "
                    "{both:.0f}; se usó ambos. Revise las columnas.",
                    summed=summed,
                    both=result.children.sum(),
                )
            )
