"""A small population's life table, smoothed by TOPALS against a standard."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from routines.core.inputs import Ages, Count, Number, Section, Whole
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import InputError, Problem, problem
from routines.core.text import series, shown
from routines.models import topals, topals_standards
from routines.models.coefficients import Floats
from routines.models.life_tables import RADIX, LifeTable
from routines.models.model_tables import FAMILIES, AnyFamily
from routines.models.un_life_tables import from_rates, infant_years

FEW_DEATHS = 10
LARGE = 150_000
"""Person-years past which the bias of smoothing shows beside chance."""
VERY_LARGE = 500_000
FEWEST_IN_STANDARD = 20
"""Groups of a standard given as counts are pooled until they have more deaths than this."""
_NUDGE = 1e-5
_NUDGED = np.vstack([np.zeros(len(topals.AGES)), _NUDGE * topals.BASIS.T])


class Standard(Section):
    """Rates or counts by age, whose last group is open; or a model family and its level."""

    modelo: AnyFamily | None = None
    e0: Annotated[Number, Field(ge=20, le=100)] | None = None
    edad: Ages | None = None
    mx: list[Annotated[Number, Field(ge=0, le=10)]] | None = None
    poblacion: list[Count] | None = None
    defunciones: list[Count] | None = None
    areas: Annotated[Whole, Field(ge=2)] | None = None
    """How many were added up, where the counts are the sum of a table's areas."""

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("mx", "poblacion", "e0", required=self.edad is not None)
        yield from self.together("poblacion", "defunciones")
        for key in self.given("mx", "poblacion", "defunciones"):
            yield from self.together("edad", key)
            values = getattr(self, key)
            if self.edad and len(values) != len(self.edad):
                yield problem(
                    (key,),
                    "largo-distinto",
                    "tiene {count} valores y {key:edad} tiene {rows}; ponga un valor por fila.",
                    count=len(values),
                    rows=len(self.edad),
                )
            elif not any(values):
                yield problem(
                    (key,), "columna-en-cero", "todo es 0; dé un estándar con defunciones."
                )
        if self.edad and self.e0 is not None:
            yield problem(
                ("e0",),
                "estandar-doble",
                "es el nivel de una tabla modelo; quite {key:e0} o las edades.",
            )
        if self.edad and (len(self.edad) < 3 or self.edad[1] > topals.AGES[-1]):
            yield problem(
                ("edad",),
                "pocos-grupos",
                "son muy pocos grupos; dé tres o más, desde antes de los 99.",
            )
        for row, (before, age) in enumerate(pairwise(self.edad or ()), start=1):
            if age <= before:
                template = N_("{age} viene después de {before}; ordene las edades.")
                yield problem(
                    ("edad", row), "edades-desordenadas", template, age=age, before=before
                )


class Smoothed(NamedTuple):
    table: LifeTable
    ex_se: Floats
    conventions: list[str]
    warnings: list[str]


def topals_table(
    ages: Sequence[int],
    exposure: ArrayLike,
    deaths: ArrayLike,
    sex: str,
    standard: Standard | None = None,
    family: str = "oeste",
    *,
    table_ages: Sequence[int] | None = None,
    a0_rule: str = "andreev-kingkade",
) -> Smoothed:
    """From person-years and recorded deaths. The table has the data's ages, or `table_ages`."""
    lived, dead = np.asarray(exposure, dtype=float), np.asarray(deaths, dtype=float)
    if not (dead.any() and lived.any()):
        key = "poblacion" if dead.any() else "defunciones"
        template = N_("todo es 0; sume varios años o áreas vecinas.")
        raise InputError(problem(("datos", key), "columna-en-cero", template))
    if len(ages) < 2 or ages[0] >= topals.AGES[-1]:
        template = N_("TOPALS necesita edades menores de 99; quítelo.")
        raise InputError(problem(("suavizar",), "topals-sin-edades", template))
    standard, warnings = standard or Standard(), list[str]()
    family = standard.modelo or family
    if (stray := np.flatnonzero((lived == 0) & (dead > 0))).size:
        peopled, dead = np.flatnonzero(lived), dead.copy()
        for row in stray:
            dead[peopled[abs(peopled - row).argmin()]] += dead[row]
        dead[stray] = 0
        warnings.append(
            Message(
                "defunciones-sin-poblacion",
                "En la edad {ages} hay defunciones y no hay población; se pasaron al grupo con "
                "población más cercano.",
                ages=series(ages[row] for row in stray.tolist()),
            )
        )
    weights = topals_standards.closed_weights(tuple(ages))
    if not dead[: len(weights)].any():
        shape = topals_standards.of_model(family, sex, 75)
        oldest = [topals_standards.stationary_shares(shape, age) for age in ages[len(weights) :]]
        weights = np.vstack([weights, *oldest])
        template = N_("Solo hay defunciones en el último grupo, que por eso entró en el ajuste.")
        warnings.append(Message("solo-grupo-abierto", template))
    observed = lived, dead
    lived, dead = lived[: len(weights)], dead[: len(weights)]
    log_standard, named = _standard(standard, family, sex, lived @ weights, dead.sum())
    fit = topals.fit(weights, lived, dead, log_standard)
    warnings += _doubts(fit, float(lived.sum()), float(dead.sum()))
    conventions = [
        f"Tasas suavizadas por TOPALS, por edades simples hasta 99 y más. Estándar: {named}.",
        "El ajuste deja fuera el grupo abierto de los datos. TOPALS no corrige el subregistro.",
    ]
    table, errors = table_of(fit, table_ages or ages, sex, a0_rule)
    if lived.sum() > LARGE and observed[0].all() and observed[1][-1]:
        gap = _gap(fit, ages, *observed, sex, a0_rule)
        errors = np.hypot(errors, np.interp(table.ages, ages, gap))
        conventions.append(
            f"Con más de {LARGE} años-persona, el error de e(x) incluye también lo que el "
            "suavizado se aparta de la tabla sin suavizar."
        )
    return Smoothed(table, errors, conventions, warnings)


def _doubts(fit: topals.Fit, exposure: float, deaths: float) -> Iterator[Message]:
    if not fit.has_converged:
        template = N_("TOPALS no convergió en {steps} pasos; revise los datos.")
        yield Message("topals-no-converge", template, steps=topals.MOST_STEPS)
    if deaths < FEW_DEATHS:
        yield Message(
            "pocas-defunciones",
            "El ajuste descansa en menos de {fewest} defunciones: la forma es la del estándar y el "
            "nivel es muy incierto. Conviene sumar varios años.",
            fewest=FEW_DEATHS,
        )
    if exposure > VERY_LARGE:
        yield Message(
            "topals-poblacion-grande",
            "Con más de {most} años-persona, el intervalo de TOPALS queda demasiado estrecho: pesa "
            "más agrupar las edades que el azar. Use la tabla sin suavizar.",
            most=VERY_LARGE,
        )


def _gap(
    fit: topals.Fit, ages: Sequence[int], exposure: Floats, deaths: Floats, sex: str, a0_rule: str
) -> Floats:
    """In e(x), from the unsmoothed table, which a large population gives without bias."""
    smooth = table_of(fit, ages, sex, a0_rule)[0]
    direct = from_rates(ages, deaths / exposure, sex, a0_rule=a0_rule)
    return smooth.years_left / smooth.survivors - direct.years_left / direct.survivors


def _standard(
    standard: Standard, family: str, sex: str, exposure_by_year: Floats, deaths: float
) -> tuple[Floats, str]:
    """Its ln m, and its name."""
    if standard.edad is None:
        e0 = standard.e0 or topals_standards.nearest_level(family, sex, exposure_by_year, deaths)
        named = f"tabla modelo extendida {FAMILIES[family]} (sexo: {sex}) con e(0) = {shown(e0)}"
        return topals_standards.of_model(family, sex, e0), named
    ages = tuple(standard.edad)
    if standard.mx:
        rates = tuple(standard.mx)
        return _of_data(ages, (1,) * len(ages), rates, family, sex, 0), _("las tasas dadas")
    counts = tuple(standard.poblacion or ()), tuple(standard.defunciones or ())
    named = "la población y las defunciones dadas"
    if standard.areas:
        named = f"la suma de {standard.areas} áreas de la tabla, sin sus totales (sexo: {sex})"
    return _of_data(ages, *counts, family, sex, FEWEST_IN_STANDARD), named


@lru_cache(maxsize=16)
def _of_data(
    ages: tuple[int, ...],
    exposure: tuple[float, ...],
    deaths: tuple[float, ...],
    family: str,
    sex: str,
    fewest: float,
) -> Floats:
    weights = topals_standards.closed_weights(ages)
    lived, dead = np.array(exposure), np.array(deaths)
    by_year, total = lived[: len(weights)] @ weights, dead[: len(weights)].sum()
    level = topals_standards.nearest_level(family, sex, by_year, total) if total else 75
    model = topals_standards.of_model(family, sex, level)
    return topals_standards.of_groups(ages, lived, dead, model, fewest)


def table_of(
    fit: topals.Fit, ages: Sequence[int], sex: str, a0_rule: str = "andreev-kingkade"
) -> tuple[LifeTable, Floats]:
    """At those ages, with the standard errors of e(x). The rate of age 99 holds from there on."""
    first, last = ages[0], max(ages[-1], int(topals.AGES[-1]))
    # The first row is the fit; each other has one coefficient nudged, for the gradient.
    rates = np.exp(fit.log_rates + _NUDGED).take(np.arange(first, last + 1), axis=1, mode="clip")
    unlived = np.full_like(rates, 0.5)
    if first == 0:
        unlived[:, 0] = [1 - infant_years(m0, sex, a0_rule) for m0 in rates[:, 0].tolist()]
    q = np.minimum(rates / (1 + unlived * rates), 0.999)
    q[:, -1] = 1
    alive = np.full_like(rates, RADIX)
    alive[:, 1:] *= (1 - q[:, :-1]).cumprod(axis=1)
    lived = alive * q / rates
    rows = np.subtract(ages, first)
    alive, lived = alive[:, rows], np.add.reduceat(lived, rows, axis=1)
    expectancies = lived[:, ::-1].cumsum(axis=1)[:, ::-1] / alive
    gradient = (expectancies[1:] - expectancies[0]) / _NUDGE
    errors = np.sqrt((gradient * (fit.covariance @ gradient)).sum(axis=0))
    dying = np.append(1 - alive[0, 1:] / alive[0, :-1], 1)
    return LifeTable(list(ages), dying, alive[0], lived[0]), errors
