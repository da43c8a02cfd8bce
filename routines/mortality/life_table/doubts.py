"""When a life table should not be believed."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby
from operator import truediv

from routines.core.language import N_
from routines.core.messages import Message, Remedy, Setting
from routines.core.open_age import KEY
from routines.core.problems import InputError
from routines.core.text import series, shown
from routines.models.by_age import AtAge, arithmetic_of
from routines.models.life_tables import LifeTable
from routines.mortality.life_table import sunken
from routines.mortality.life_table.built import Built, Notes
from routines.mortality.life_table.computation import compute
from routines.mortality.life_table.inputs import Input
from routines.mortality.life_table.observed import probabilities

VERY_HIGH_Q, OLDEST_DOUBTED = 0.95, 95
"""From that age on, sound tables reach such a q."""
CREDIBLE_E0 = (15, 92)
OLD_AGES = range(60, 101)
FALL = 0.95
"""An old-age rate under this share of an earlier one has fallen."""
FAR, FAR_IN_Q = 3.0, 0.005
"""A rate is far from a neighbour at this ratio, if it also moves q by this much."""
CHANCE = 1.25
"""2.5 standard deviations of the square root of a count."""
PROPOSED_OPEN_AGES = (85, 80, 75)
_SUM_FROM = N_(
    "Para evitarlo, sume desde los {age} años (ponga {setting}): da e({first}) = {left:.2f}, "
    "aunque no corrige las edades exageradas que cruzan los {age} años."
)
_SUM_OLD_AGES = Remedy("sumar-edades-altas", _SUM_FROM, _SUM_FROM, _SUM_FROM)

_Rate = tuple[int, float, float]
"""An age, and the lowest and highest rate that chance allows: the same when there are no counts."""


def doubts(data: Input, built: Built) -> Notes:
    rates = None if _is_steady(data) else _rates(data)
    falling = list(_falling(rates)) if rates else []
    unclosed = list(_incredible_closure(data, built))
    advice = {}
    if (falling or unclosed) and (mended := _sound_open_age(data)):
        age, table = mended
        advice = {KEY: age}
        remedy = _SUM_OLD_AGES(
            age=age, setting=Setting(KEY, age), first=table.ages[0], left=table.e0
        )
        doubt = (falling or unclosed)[0]
        (falling or unclosed)[0] = Message(doubt.code, doubt.template, remedy, **doubt.values)
    warnings = [
        *_extremes(data, built.table),
        *falling,
        *(_far(rates) if rates else ()),
        *_too_low(data, rates or []),
        *unclosed,
        *_incredible_level(built.table),
    ]
    return Notes(warnings, advice=advice)


def _is_steady(data: Input) -> bool:
    """Whether counts give rates that neither fall in old age nor drop far, even without allowing
    for chance. A glance that spares most areas their bounds."""
    columns = data.datos
    ages, people, deaths = columns.edad, columns.poblacion, columns.defunciones
    if not (people and deaths and all(people) and all(deaths)):
        return False
    rates = list(map(truediv, deaths, people))
    grown = rates[max(min(bisect_left(ages, 5), bisect_left(ages, 15) - 1), 0) :]
    old = rates[bisect_left(ages, OLD_AGES[0]) :]
    return (
        old == sorted(old) and all(grown) and max(map(truediv, grown, grown[1:]), default=0) < FAR
    )


def _sound_open_age(data: Input) -> tuple[int, LifeTable] | None:
    """The highest at which the counts' old ages raise no doubt, and the table that it gives."""
    if data.datos.poblacion is None or data.closure == "directo":  # a given L(x+) fits one age
        return None
    for age in PROPOSED_OPEN_AGES:
        if age >= data.datos.edad[-1] or (summed := data.opened_at(age)) is None:
            continue
        try:
            built = compute(summed)[0]
        except InputError:
            continue
        if not (any(_falling(_rates(summed))) or any(_incredible_closure(summed, built))):
            return age, built.table
    return None


def _extremes(data: Input, table: LifeTable) -> Iterator[Message]:
    dying = table.q.tolist()[:-1]
    is_usual = all(dying) and max(dying, default=0) < VERY_HIGH_Q
    closed = [] if is_usual else list(zip(table.ages, dying, strict=False))
    if none := [age for age, q in closed if q == 0]:
        yield Message(
            "edad-sin-defunciones",
            "No hay defunciones en la edad {ages}: allí q = 0. En poblaciones pequeñas conviene "
            "sumar varios años.",
            ages=series(none),
        )
    if extreme := [age for age, q in closed if q >= VERY_HIGH_Q and age < OLDEST_DOUBTED]:
        yield Message(
            "mortalidad-muy-alta",
            "Mortalidad muy alta en la edad {ages} (q de {q} o más): casi nadie sobrevive. Revise "
            "si las tasas están por mil, o abra antes el último grupo.",
            ages=series(extreme),
            q=VERY_HIGH_Q,
        )
    if data.datos.qx is not None and data.datos.qx[-1] != 1:
        yield Message(
            "q-del-grupo-abierto",
            "El último grupo es abierto: se usó q = 1 en vez de {q}.",
            q=shown(data.datos.qx[-1]),
        )


def _rates(data: Input) -> list[_Rate]:
    columns, ages = data.datos, data.datos.edad
    if columns.poblacion is not None and columns.defunciones is not None:
        years, rates = data.anios_defunciones or 1, []
        for age, people, deaths in zip(ages, columns.poblacion, columns.defunciones, strict=True):
            if people:
                root, exposure = deaths**0.5, people * years
                low = (root - CHANCE) ** 2 / exposure if root > CHANCE else 0
                rates.append((age, low, (root + CHANCE) ** 2 / exposure))
        return rates
    given = columns.mx or [
        -math.log1p(-q) / (ages[i + 1] - ages[i]) if q < 1 else 0
        for i, q in enumerate(probabilities(data))
    ]
    # A zero comes from a small count, and says nothing of the rate.
    return [(age, m, m or math.inf) for age, m in zip(ages, given, strict=False)]


def _falling(rates: list[_Rate]) -> Iterator[Message]:
    old = [(age, low, high) for age, low, high in rates if age in OLD_AGES]
    if len(old) > 1 and old[1][0] - old[0][0] == 1:  # single years wobble
        groups = [zip(*five, strict=True) for _, five in groupby(old, lambda rate: rate[0] // 5)]
        old = [
            (ages[0], sum(lows) / len(ages), sum(highs) / len(ages)) for ages, lows, highs in groups
        ]
    highest, peak, fallen = 0.0, 0, list[int]()
    for age, low, high in old:
        if high < FALL * highest:
            fallen.append(age)
        if low > highest:
            highest, peak = low, peak if fallen else age
    if fallen:
        yield Message(
            "mortalidad-baja-en-vejez",
            "La mortalidad baja después de los {peak} años (en la edad {ages}), y en la vejez debe "
            "subir. Suele deberse a edades exageradas o a defunciones omitidas, que alargan e(x); "
            "revise los datos, o abra antes el último grupo.",
            peak=peak,
            ages=series(fallen),
        )


def _far(rates: list[_Rate]) -> Iterator[Message]:
    far = []
    trios = zip(rates, rates[1:], rates[2:], strict=False)
    for (_, low_before, high_before), (age, low, high), (end, low_after, high_after) in trios:
        if low > FAR * high_before and low > FAR * high_after and age >= 5:
            gap = low - max(high_before, high_after)
        elif FAR * high < low_before and FAR * high < low_after and age >= 15:
            gap = min(low_before, low_after) - high
        else:
            continue
        if gap * (end - age) > FAR_IN_Q:
            far.append(age)
    if far:
        yield Message(
            "tasa-aislada",
            "La mortalidad en la edad {ages} es más del triple, o menos de un tercio, que en las "
            "dos edades vecinas; revise si hay un error de digitación.",
            ages=series(far),
        )


def _too_low(data: Input, rates: list[_Rate]) -> Iterator[Message]:
    columns = data.datos
    if columns.poblacion is not None and columns.defunciones is not None:
        runs = sunken.of_counts(columns.edad, columns.defunciones, columns.poblacion)
    else:
        runs = sunken.of_rates([age for age, _, _ in rates], [m for _, m, _ in rates])
    if runs:
        yield Message(
            "tasas-hundidas",
            "Las tasas {spans} son demasiado bajas: no llegan a un quinto de las que tienen las "
            "edades de uno y otro lado. Revise si faltan defunciones, o si se anotaron en otras "
            "edades.",
            spans=series(f"de {first} a {end - 1} años" for first, end in runs),
        )


def _incredible_closure(data: Input, built: Built) -> Iterator[Message]:
    table, open_age = built.table, built.table.ages[-1]
    if not table.survivors[-1]:
        return
    left = float(table.years_lived[-1] / table.survivors[-1])
    template = N_(
        "El cierre da e({age}) = {left:.2f} años, que no es creíble; revise el grupo abierto (la "
        "raíz de la tabla es 100000)."
    )
    if built.growing:  # which could halve a wrong figure into a credible one
        left = 1 / built.growing.open_rate
        template = N_(
            "La tasa del grupo abierto da e({age}) = {left:.2f} años, que no es creíble; revise el "
            "grupo abierto (la raíz de la tabla es 100000)."
        )
    deaths = data.datos.defunciones
    shortest, longest = credible_left(open_age, None if deaths is None else deaths[-1])
    if not shortest <= left <= longest:
        yield Message("cierre-increible", template, age=open_age, left=left)


def credible_left(open_age: int, deaths: AtAge | None) -> tuple[float, AtAge]:
    """The bounds of the open group's e(x); fewer deaths leave more to chance."""
    longest = max(98 - open_age, (115 - open_age) / 2.5, 5)
    if deaths is not None:
        each = arithmetic_of(deaths)
        by_chance = 1 + 2 * CHANCE / each.larger(deaths, 1) ** 0.5
        longest = each.smaller(longest * by_chance, max(115 - open_age, 10))
    return 0.5, longest


def credible_e0(first: int) -> tuple[float, float]:
    """The bounds of e(x) at a table's first age."""
    if first >= 60:
        return -math.inf, math.inf
    return CREDIBLE_E0[0] - first, CREDIBLE_E0[1] + first / 20 - first


def _incredible_level(table: LifeTable) -> Iterator[Message]:
    first, left = table.ages[0], float(table.e0)
    lowest, highest = credible_e0(first)
    if first < 60 and not lowest <= left <= highest:
        yield Message(
            "esperanza-increible",
            "e({age}) = {left:.2f} años no es creíble: ninguna población la tiene. Revise la "
            "unidad de los datos, y si las defunciones están completas o son muy pocas.",
            age=first,
            left=left,
        )
