"""A group's fertility, life tables and starting ages under `metodo = "actual"`."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.text import series, shown
from routines.models import gompertz, mortality_shift, paired_mortality, stable
from routines.models.coefficients import Floats
from routines.models.group_model import (
    BASE_KEYS,
    E0_KEYS,
    INFANT_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    NUPTIALITY_KEYS,
    SEXES,
    GroupPopulation,
    Method,
    Parameters,
    no_marriages,
)
from routines.models.life_tables import RADIX, LifeTable, both_sexes
from routines.models.model_tables import AGES
from routines.models.mortality_shift import Shift
from routines.models.nuptiality import Schedule
from routines.models.roots import bisect
from routines.models.shares import common_whole

FERTILE_AGES = list(range(10, 55, 5))
USUAL_MEAN_AGE = 27.0
HIGHEST_CREDIBLE_TOTAL = 12
CREDIBLE_E0 = (20, 100)
_E0_PRECISION = 0.001
_E0_TOO_HIGH = N_(
    "ninguna tabla tiene a la vez una mortalidad infantil de {q0:.6g} y una e0 de {e0:.2f} "
    "({sex}): con esa mortalidad infantil, la e0 no pasa de {reach:.1f}; cambie una de las dos."
)
_E0_TOO_LOW = N_(
    "ninguna tabla tiene a la vez una mortalidad infantil de {q0:.6g} y una e0 de {e0:.2f} "
    "({sex}): con esa mortalidad infantil, la e0 no baja de {reach:.1f}; cambie una de las dos."
)


class UnreachableError(Exception):
    """A parameter that cannot be met: its key, its row among the parameters, and why."""

    def __init__(self, key: str, row: int, message: str) -> None:
        super().__init__(message)
        self.key, self.row, self.message = key, row, message


class Fertility(NamedTuple):
    rates: Floats
    """At FERTILE_AGES, a row for each row of the parameters."""
    level: float = 0
    """Coale and Trussell's highest M, where their model gave the pattern."""
    schedule: Schedule | None = None


def nine_rates(rates: Sequence[float]) -> list[float]:
    """From 7 that start at 15-19, or 8 or 9 that start at 10-14."""
    return [*[0.0] * (len(rates) == 7), *rates, 0.0][:9]


def _gompertz(mean_age: float) -> Floats:
    """A mix of the two nearest tenths of a year keeps the mean, and spares a search for each."""
    below, above = np.floor(10 * round(mean_age, 9)), np.ceil(10 * round(mean_age, 9))
    low, high = gompertz.pattern(below / 10), gompertz.pattern(above / 10)
    return np.append(low + (10 * mean_age - below) * (high - low), 0)


def fertility(method: Method, given: Parameters, pattern: Floats | None) -> Fertility:
    if pattern is None and NUPTIALITY_KEYS[0] in given:
        schedule, level = method.fertility(given)
        for row in np.flatnonzero(np.isnan(level)).tolist():
            raise UnreachableError("tgf", row, no_marriages(float(given["tgf"][row])))
        rates = np.pad(schedule.five_year_rates, ((0, 0), (0, 1)))
        return Fertility(rates, float(level.max()), schedule)
    if pattern is None:
        means = given.get(MEAN_AGE_KEY, np.array([USUAL_MEAN_AGE]))
        pattern = np.array([_gompertz(mean) for mean in means.tolist()])
    if "tgf" not in given:
        return Fertility(pattern)
    wanted, totals = given["tgf"], 5 * pattern.sum(axis=1)
    for row in np.flatnonzero((totals < 1e-9) & (wanted > 0)).tolist():
        message = Message(
            "tgf-inalcanzable",
            "{total} no se alcanza con {key:tasas_fecundidad} en cero; délas.",
            total=shown(float(wanted[row])),
        )
        raise UnreachableError("tgf", row, message)
    return Fertility(pattern * (wanted / np.maximum(totals, 1e-9))[:, None])


@lru_cache(maxsize=2048)
def _shift(base: tuple[float, ...], family: str, sex: str) -> tuple[Shift, LifeTable | None]:
    if not base:
        return Shift(None, family, sex), None
    rates = mortality_shift.extended(AGES[: len(base)], base, family, sex)
    table = mortality_shift.tables_of(rates, sex)
    if not CREDIBLE_E0[0] - 0.01 <= table.e0 <= CREDIBLE_E0[1] + 0.01:
        message = Message(
            "e0-increible",
            "estas tasas dan una esperanza de vida de {e0:.1f} años, fuera de 20 a 100; dé "
            "las muertes por persona y año de las edades 0, 1-4, 5-9...",
            e0=float(table.e0),
        )
        raise UnreachableError(f"mx_{sex}", 0, message)
    return Shift(rates, family, sex), table


def _targets(family: str, given: Parameters, gap: float | None) -> list[tuple[str, Floats]]:
    """For each sex, the key that sets its e0, and that e0. Empty if the base is to hold."""
    if E0_KEYS[0] in given:
        return [(key, given[key]) for key in E0_KEYS]
    for key in ("esperanza_vida", "mortalidad_infantil", "sobrevivencia_1"):
        if (values := given.get(key)) is None:
            continue
        if key != "esperanza_vida":
            infant = (values if key == "mortalidad_infantil" else 1 - values).tolist()
            found = {q: paired_mortality.e0_with_infant_mortality(family, q) for q in set(infant)}
            values = np.array([found[q] for q in infant])
        return [(key, e0) for e0 in paired_mortality.by_sex(values, gap).T]
    return []


def _with_infants(
    shifts: Sequence[Shift], usual: Sequence[LifeTable], given: Parameters, keys: Sequence[str]
) -> list[LifeTable]:
    """The same e0 with the given 1q0. One for both sexes keeps the usual tables' ratio of sexes."""
    if INFANT_KEYS[0] in keys:
        targets = [(key, given[key]) for key in INFANT_KEYS]
    else:
        scale = given[keys[0]] / both_sexes(*(table.q[:, 0] for table in usual))
        targets = [(keys[0], scale * table.q[:, 0]) for table in usual]
    tables = []
    for shift, table, (key, q0) in zip(shifts, usual, targets, strict=True):
        found = shift.with_infant_mortality(table.e0, q0)
        for row in np.flatnonzero(~(np.abs(found.e0 - table.e0) < _E0_PRECISION)).tolist():
            template = _E0_TOO_HIGH if found.e0[row] < table.e0[row] else _E0_TOO_LOW
            message = Message(
                "e0-y-q0-incompatibles",
                template,
                q0=given[key][row],
                e0=table.e0[row],
                sex=shift.sex,
                reach=found.e0[row],
            )
            raise UnreachableError(key, row, message)
        tables.append(found)
    return tables


def life_tables(group: GroupPopulation, family: str, given: Parameters, rows: int) -> LifeTable:
    """To 130 and over. Axes: the parameters' row, sex, age."""
    bases = [tuple(getattr(group, key) or ()) for key in BASE_KEYS]
    shifts, base_tables = zip(*map(_shift, bases, [family] * 2, SEXES), strict=True)
    gap = None if base_tables[0] is None else float(base_tables[1].e0 - base_tables[0].e0)
    tables = []
    for shift, (key, e0) in zip(shifts, _targets(family, given, gap), strict=False):
        for row, value in enumerate(e0.tolist()):
            if not shift.reaches(value):
                raise UnreachableError(
                    key,
                    row,
                    Message(
                        "e0-fuera-del-modelo",
                        "e0 = {e0:.2f} ({sex}) {reason}",
                        e0=value,
                        sex=shift.sex,
                        reason=shift.refusal,
                    ),
                )
        tables.append(shift.tables(shift.positions(e0)))
    if group.infant_keys:
        tables = _with_infants(shifts, tables, given, group.infant_keys)
    male, female = tables or base_tables
    columns = (np.stack(pair, axis=-2) for pair in zip(male[1:], female[1:], strict=True))
    return LifeTable(AGES, *(np.broadcast_to(c, (rows, 2, len(AGES))) for c in columns))


def part(tables: LifeTable, *index: int | slice) -> LifeTable:
    """The tables at that index of the leading axes."""
    return LifeTable(
        tables.ages, tables.q[index], tables.survivors[index], tables.years_lived[index]
    )


def refitted(counts: Floats, weights: Floats) -> Floats:
    """To as many age groups as `weights`: the oldest added up, or the open one spread by them."""
    have, wanted = counts.shape[-1], weights.shape[-1]
    if have >= wanted:
        return np.add.reduceat(counts, range(wanted), axis=-1)
    old = weights[..., have - 1 :].copy()
    old[..., 0] += old.sum(axis=-1) == 0
    spread = counts[..., -1:] * (old / old.sum(axis=-1, keepdims=True))
    return np.concatenate([counts[..., :-1], spread], axis=-1)


def reproduction(rates: Floats, female_lived: Floats, boys_per_girl: float) -> tuple[float, float]:
    """The net reproduction rate and Lotka's r, which is NaN if not within ±50% a year."""
    daughters = rates * female_lived[2:11] / RADIX / (1 + boys_per_girl)
    middles = np.add(FERTILE_AGES, 2.5)

    def shortfall(rate: Floats) -> Floats:
        return np.asarray(1 - daughters @ np.exp(-rate * middles))

    rate = bisect(shortfall, 0.0, -0.5, 0.5)
    return float(daughters.sum()), float(rate) if abs(shortfall(rate)) < 1e-6 else np.nan


def stable_shares(tables: LifeTable, rate: float) -> Floats:
    return stable.stable_structure(tables, np.full(tables.q.shape[:-1], rate))


def labour_rates(ages: Sequence[int]) -> Floats:
    """Rogers and Castro's standard rate of migration, at the middle of each five-year group."""
    x = np.add(ages, 2.5)
    peak = 0.06 * np.exp(-0.1 * (x - 20) - np.exp(-0.4 * (x - 20)))
    return np.asarray(0.02 * np.exp(-0.1 * x) + peak + 0.003)


def listed(names: Iterable[str]) -> str:
    """The first few, when there may be hundreds."""
    every = [shown(name) for name in dict.fromkeys(names)]
    return series(every if len(every) <= 6 else [*every[:5], f"otros {len(every) - 5}"])


def _about(groups: Sequence[GroupPopulation], code: str, template: str, **values: int) -> list[str]:
    names = listed(group.nombre for group in groups)
    return [Message(code, template, names=names, **values)] if groups else []


def remarks(groups: Sequence[GroupPopulation], last_age: int) -> list[str]:
    """What was assumed for want of data."""
    modelled = [g for g in groups if not g.mx_hombres and not getattr(g, "relaciones_hombres", 0)]
    return [
        *_about(
            modelled,
            "sin-tabla-base",
            "Sin tabla base ({key:mx_hombres}, {key:mx_mujeres}) en {names}: a 30 años, la "
            "población de 80 y más suele errar un 6%, y en uno de cada diez países un 20%; el "
            "total, menos del 1%.",
        ),
        *_about(
            [g for g in groups if g.given(*MORTALITY_KEYS) and not g.given(*E0_KEYS)],
            "mortalidad-de-ambos-sexos",
            "En {names} la mortalidad es de ambos sexos: la diferencia de e0 entre ellos es la de "
            "la tabla base o, si no hay, la del modelo Oeste (de 2 a 4 años).",
        ),
        *_about(
            [g for g in groups if g.infant_keys],
            "e0-y-q0",
            "En {names} se cumplen la e0 y la mortalidad infantil: la tasa de 1-4 años acompaña a "
            "la de los menores de un año, y las demás edades se ajustan hasta dar la e0.",
        ),
        *_about(
            [g for g in groups if g.hombres_por_edad and g.open_age < last_age],
            "grupo-abierto-repartido",
            "El grupo abierto de {names} se repartió hasta {age} y más según L(x).",
            age=last_age,
        ),
    ]


def share_warnings(groups: Sequence[GroupPopulation]) -> list[str]:
    """Under any method: distributions by age that were given in place of people."""
    names: dict[int, list[str]] = {}
    for group in groups:
        men, women = group.hombres_por_edad, group.mujeres_por_edad
        if men and women and (whole := common_whole(men, women)):
            names.setdefault(whole, []).append(group.nombre)
    return [
        Message(
            "distribucion-por-sexo",
            "En {groups} las cifras de cada sexo suman {whole}: parecen su distribución por edad, "
            "y no personas. Así se proyectan tantos hombres como mujeres, y los totales no son "
            "los de la población. Use el número de personas.",
            groups=listed(named),
            whole=whole,
        )
        for whole, named in names.items()
    ]


def warnings(groups: Sequence[GroupPopulation]) -> list[str]:
    """Input that is valid, but probably not what was meant."""

    def unsplit(group: GroupPopulation) -> bool:
        first, second = (group.mujeres_por_edad or (0, 0))[:2]
        return group.splits_infants and not group.edad_abierta and first > 0.6 * second

    def total(group: GroupPopulation) -> float:
        rates = getattr(group, "tasas_fecundidad", None) or [0.0]
        return 5 * float(np.max([np.sum(r) for r in rates] if np.ndim(rates[0]) else sum(rates)))

    return _about(
        [g for g in groups if unsplit(g)],
        "primeras-edades-dudosas",
        "En {names} las dos primeras cifras por edad se leyeron como 0 y 1-4 años, pero parecen "
        "0-4 y 5-9; si es así, indique {key:edad_abierta}.",
    ) + _about(
        [g for g in groups if not g.given("tgf") and total(g) > HIGHEST_CREDIBLE_TOTAL],
        "tgf-increible",
        "Las {key:tasas_fecundidad} de {names} dan más de {most} hijos por mujer; deben ser "
        "anuales y por mujer.",
        most=HIGHEST_CREDIBLE_TOTAL,
    )
