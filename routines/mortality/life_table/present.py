"""The table by the UN's conventions."""

from collections.abc import Iterator, Sequence

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message, Setting
from routines.core.problems import InputError, problem
from routines.core.remedies import set_key
from routines.models import growing_open_group, kannisto, model_tables, single_years
from routines.models.by_age import AtAge, joined
from routines.models.coefficients import Floats
from routines.models.expectancy import regrouped, standard_errors
from routines.models.life_tables import LifeTable
from routines.models.un_life_tables import child_years, from_rates, infant_years
from routines.mortality.life_table.built import Built, Growing
from routines.mortality.life_table.inputs import SUM_OR_SMOOTH, Input
from routines.mortality.life_table.observed import DEFAULT_A0, Observed, counts, observed
from routines.mortality.life_table.original import open_group
from routines.mortality.life_table.smoothing import topals_table

FEW_PERSON_YEARS = 5_000
FEWEST_SURVIVORS = 1e-100
PRINTED_OPEN_AGE = 100
SAFE_EXTENSION_AGE = 90
SAFE_OPEN_AGE = 75
_OF_OPEN_RATE = ("tasa", "crecimiento")
"""The closures that start from l/m."""


def build(data: Input, family: str) -> Built:
    if data.suavizar:
        exposure, deaths = map(np.array, counts(data))
        ages = data.datos.edad
        fit = topals_table(
            ages,
            exposure,
            deaths,
            data.sexo,
            data.estandar,
            family,
            table_ages=range(ages[0], ages[-1] + 1) if data.edades_simples else None,
            a0_rule=data.a0 or DEFAULT_A0,
        )
        return Built(family, fit.table, None, None, fit.ex_se, fit.conventions, fit.warnings)
    found = observed(data, family)
    closure = data.closure
    table = _closed(data, closure, family, found)
    if not table.survivors[-1] > FEWEST_SURVIVORS:
        raise nobody_arrives()
    stationary, growing = table, None
    if closure == "crecimiento":
        table, growing = grown(table, found.rates[-1], data.datos.edad, data.datos.poblacion or [])
    warnings = [*found.warnings, *_warnings(data, closure, found)]
    conventions = _conventions(data, found)
    if data.edades_simples and len(table.ages) <= table.ages[-1] - table.ages[0]:
        years_taken = stationary.years_lived[-1] - table.years_lived[-1]
        table, more = _in_single_years(table, data.sexo)
        warnings += more
        if growing:
            growing = growing._replace(shift=years_taken / table.survivors)
        conventions.append("Edades simples interpoladas; conservan las l(x) de los grupos.")
    f0 = k1 = None
    if found.ages[:2] == [0, 1]:
        m0 = found.rates[0]
        f0 = infant_years(m0, data.sexo, data.a0 or DEFAULT_A0) if data.f0 is None else data.f0
        if table.ages[2:3] == [5]:
            k1 = child_years(m0, data.sexo) if data.k1 is None else data.k1
    errors = _errors(data, found, stationary if closure in _OF_OPEN_RATE else None, table.ages)
    return Built(family, table, f0, k1, errors, conventions, warnings, found.remarks, growing)


def nobody_arrives() -> InputError:
    template = N_("con estas tasas nadie llega al último grupo; revise si están por mil.")
    return InputError(problem(("datos",), "nadie-llega", template))


def grown(
    table: LifeTable, open_rate: AtAge, ages: Sequence[int], people: Sequence[AtAge]
) -> tuple[LifeTable, Growing]:
    """The table closed by growth instead of l/m. `people` are those at each of `ages`."""
    growth = growing_open_group.growth_rate(table, ages, people)
    left = growing_open_group.expectancy(open_rate, 0 if growth is None else growth)
    alive, lived = table.survivors.T, table.years_lived.T.copy()
    stationary, lived[-1] = table.years_lived.T[-1], alive[-1] * left
    shift = (stationary - lived[-1]) / alive
    return LifeTable(*table[:3], lived.T), Growing(open_rate, growth, shift.T)


def table_of(data: Input, ages: list[int], rates: list[AtAge]) -> LifeTable:
    rule = data.a0 or DEFAULT_A0
    return from_rates(ages, joined(rates), data.sexo, a0_rule=rule, a0=data.f0, a1=data.k1)


def _closed(data: Input, closure: str | None, family: str, found: Observed) -> LifeTable:
    ages, closed = found.ages, found.rates[:-1]
    if closure in _OF_OPEN_RATE:
        return table_of(data, ages, found.rates)
    if closure == "kannisto":
        table = table_of(data, *kannisto.extend(ages, closed))
        last = next(age for age in table.ages if age >= max(PRINTED_OPEN_AGE, ages[-1]))
        return regrouped(table, [age for age in table.ages if age <= last])
    if closure == "modelo":
        if len(closed) < 2 or min(closed[-2:]) <= 0:
            template = N_(
                "el modelo pide defunciones en los dos grupos anteriores a {age}; abra antes el "
                "último grupo, o elija otro cierre."
            )
            raise InputError(problem(("cierre",), "modelo-sin-defunciones", template, age=ages[-1]))
        left = model_tables.open_expectancy(family, data.sexo, ages, np.array(closed))
        return table_of(data, ages, [*closed, 1 / left])
    if ages[-1] != data.datos.edad[-1]:
        raise InputError(
            problem(
                ("cierre",),
                "abierto-sin-defunciones",
                "no hay defunciones desde los {age} años. {mend} También sirve el cierre l/m.",
                set_key("cierre", "tasa"),
                age=data.datos.edad[-1],
                mend=data.datos.mend_of_zeros,
            )
        )
    table = table_of(data, ages, [*closed, 1])
    table.years_lived[-1] = open_group(data, float(table.survivors[-1]), None)
    return table


def _in_single_years(table: LifeTable, sex: str) -> tuple[LifeTable, list[str]]:
    abridged = [0, 1, *range(5, table.ages[-1], 5), table.ages[-1]]
    if len(abridged) < 5 or not set(abridged) <= set(table.ages):
        raise InputError(
            problem(
                ("edades_simples",),
                "grupos-sin-interpolar",
                "hacen falta los grupos 0, 1, 5, 10... con población en todos; quite la opción o, "
                "con población y defunciones, use {topals}.",
                topals=Setting("suavizar", "topals"),
            )
        )
    expanded, warnings = single_years.expand(regrouped(table, abridged), sex)
    oldest_joined = max(set(table.ages) - set(abridged), default=0)
    if oldest_joined:
        template = N_("Las edades 1 a 4 se unieron y se volvieron a interpolar.")
        if oldest_joined > 5:
            template = N_(
                "Las edades simples de los datos se unieron en grupos quinquenales y se volvieron "
                "a interpolar."
            )
        warnings.append(Message("edades-reinterpoladas", template))
    return expanded, warnings


def _errors(
    data: Input, found: Observed, as_observed: LifeTable | None, ages: Sequence[int]
) -> Floats | None:
    """Of the table as observed, before any other closing or interpolation."""
    if found.deaths is None:
        return None
    table = as_observed or table_of(data, found.ages, found.rates)
    errors = standard_errors(table, found.deaths)
    if ages == found.ages:
        return errors
    by_age = dict(zip(found.ages, errors.tolist(), strict=True))
    return np.array([by_age.get(age, np.nan) for age in ages])


def _warnings(data: Input, closure: str | None, found: Observed) -> Iterator[Message]:
    open_age = found.ages[-1]
    if data.datos.poblacion is not None:
        years = sum(data.datos.poblacion) * (data.anios_defunciones or 1)
        if years < FEW_PERSON_YEARS:
            yield Message(
                "pocos-anios-persona",
                "Solo hay {years} años-persona: con menos de {fewest}, ni e(x) ni su intervalo son "
                "de fiar.",
                SUM_OR_SMOOTH,
                years=round(years),
                fewest=FEW_PERSON_YEARS,
            )
    if closure == "kannisto" and open_age < SAFE_EXTENSION_AGE:
        yield Message(
            "kannisto-temprano",
            "Los datos se abren en {age}: antes de los {safe} años, la curva de Kannisto puede "
            "errar e(0) en más de un año.",
            age=open_age,
            safe=SAFE_EXTENSION_AGE,
        )
    if closure == "modelo" and open_age < SAFE_OPEN_AGE:
        yield Message(
            "modelo-temprano",
            "Los datos se abren en {age}: toda la mortalidad posterior sale del modelo, y e(x) "
            "puede errar en años. Compruebe que no falten filas.",
            age=open_age,
        )
    if closure in _OF_OPEN_RATE and found.deaths and open_age < SAFE_OPEN_AGE:
        yield Message(
            "grupo-abierto-temprano",
            "El grupo abierto empieza en {age}: antes de los {safe} años, su tasa dice poco de "
            "cuánto se vive en él, y e(x) puede errar en más de medio año. Si puede, use datos que "
            "lleguen a 80 y más.",
            age=open_age,
            safe=SAFE_OPEN_AGE,
        )


def _conventions(data: Input, found: Observed) -> list[str]:
    lines = ["q = n*m / (1 + (n-a)*m), con a según Greville en los grupos desde los 15 años."]
    if found.ages[:2] == [0, 1]:
        source = "dado" if data.f0 is not None else f"según {(data.a0 or DEFAULT_A0).title()}"
        lines.append(f"f(0) {source} (sexo: {data.sexo}).")
    if data.menores:
        lines.append("Menores de 5: las q dadas, que se toman como exactas.")
    elif found.ages[:2] == [0, 1] and data.datos.edad[1] == 5:
        lines.append(f"El grupo 0-4 se dividió en 0 y 1-4 según el modelo {data.modelo}.")
    if found.ages[0]:
        lines.append(f"La raíz de la tabla está en la edad {found.ages[0]}.")
    return lines
