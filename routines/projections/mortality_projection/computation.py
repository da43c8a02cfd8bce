"""Finds the blend of the initial and the limit table that gives each e0."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import InputError, Problem, problem
from routines.core.text import shown
from routines.models import coale_demeny
from routines.models.coefficients import Floats, coefficients
from routines.models.life_tables import LifeTable, abridged, coale_demeny_e80, survivors_from
from routines.models.roots import bisect
from routines.projections.mortality_projection.inputs import (
    CLOSED_GROUPS,
    E0_PRECISION,
    MISSING_TABLES,
    USE_UN,
    GivenTable,
    Input,
    Segment,
)
from routines.projections.mortality_projection.shifting import Shifted, shift_along

E0_AGREEMENT = 0.05
"""Years by which a table's stated e0 may differ from that of its q before we warn."""
PANDEM_LIMIT = {"e80": 7.795, "f0": 0.10, "k1": 1.865}


class Endpoint(NamedTuple):
    name: str
    values: Floats
    """The 17 q, then f0, K and e(80): all that is interpolated."""
    extrapolated: bool = False

    @property
    def e0(self) -> float:
        return float(_table(self.values).e0)


class Solved(NamedTuple):
    segment: Segment
    initial: Endpoint
    limit: Endpoint
    weights: Floats
    """Of the limit table, in each period."""
    values: Floats

    def table(self, period: int) -> LifeTable:
        return _table(self.values[period])

    def factors(self, period: int) -> tuple[float, float]:
        """f(0) and K."""
        f0, k1, _ = self.values[period, CLOSED_GROUPS:]
        return f0, k1

    @property
    def initial_e0(self) -> float:
        return self.initial.e0


Projected = Solved | Shifted


def _table(values: Floats) -> LifeTable:
    f0, k1, e80 = np.moveaxis(values[..., CLOSED_GROUPS:], -1, 0)
    return abridged(values[..., :CLOSED_GROUPS], f0, k1, e80)


def _endpoint(
    name: str, q: Sequence[float] | Floats, family: str, sex: str, **given: float | None
) -> Endpoint:
    f0, k1 = coale_demeny.separation_factors(family, sex, q[0])
    usual = {"f0": f0, "k1": k1, "e80": coale_demeny_e80(survivors_from(np.asarray(q))[-1])}
    rest = [usual[key] if given.get(key) is None else given[key] for key in usual]
    return Endpoint(name, np.array([*q, *rest], dtype=float))


def _given(table: GivenTable, sex: str) -> Endpoint:
    name = f"la del archivo {table.archivo}" if table.archivo else "la del usuario"
    return _endpoint(name, table.qx or (), "oeste", sex, f0=table.f0, k1=table.k1, e80=table.e80)


def _model_limit(family: str, sex: str, e0: float) -> Endpoint:
    scale = coale_demeny.Scale(family, sex, "e0")
    low, high = scale.limits()
    if not low <= e0 <= high:
        raise InputError(
            problem(
                ("limite", "e0"),
                "e0-fuera-del-modelo",
                "{e0} está fuera del modelo; use entre {low:.1f} y {high:.1f}.",
                USE_UN,
                e0=shown(e0),
                low=low + 0.05,
                high=high - 0.05,
            )
        )
    index = scale.female_index(e0)
    male, female = coale_demeny.paired_tables(family, index)
    beyond = bool(coale_demeny.is_extrapolated(family, index))
    note = ", extrapolada más allá del nivel 25" if beyond else ""
    q = (male if sex == "hombres" else female).q[:-1]
    return _endpoint(f"Coale-Demeny {family.title()}{note}", q, family, sex)._replace(
        extrapolated=beyond
    )


def _limit(segment: Segment) -> Endpoint:
    limit, sex = segment.limit, segment.sexo
    if limit.qx:
        return _given(limit, sex)
    if limit.tipo == "coale-demeny" and limit.e0:
        return _model_limit(limit.modelo or "oeste", sex, limit.e0)
    if sex == "mujeres":
        q = coale_demeny.death_probabilities(
            "oeste", sex, coale_demeny.level_indices("oeste", sex)[-1]
        )
        return _endpoint("Coale-Demeny Oeste, nivel 25", q, "oeste", sex)
    printed = coefficients("limit_table_male_pandem")[:, 1]
    q = np.array([printed[0], 1 - np.prod(1 - printed[1:5]), *printed[5:20]])
    return _endpoint("la masculina del manual de PANDEM", q, "oeste", sex, **PANDEM_LIMIT)


def _bounds(endpoint: Endpoint, stated: float | None) -> list[float]:
    """A stated e0 that agrees with its q counts as the table's, so a path may start on it."""
    agrees = stated is not None and abs(stated - endpoint.e0) <= E0_AGREEMENT
    return [endpoint.e0, stated] if agrees and stated else [endpoint.e0]


def below_initial(solved: Solved) -> list[int]:
    """The periods whose e0 is under the initial table's."""
    low = min(_bounds(solved.initial, solved.segment.inicial.e0)) - E0_PRECISION
    return [period for period, e0 in enumerate(solved.segment.esperanzas) if e0 < low]


def _above_limit(segment: Segment, limit: Endpoint) -> Iterator[Problem]:
    high = max(_bounds(limit, segment.limit.e0)) + E0_PRECISION
    substitute = segment.limit.tipo in MISSING_TABLES and not segment.limit.qx
    template = (
        N_("es mayor que la de la tabla límite ({e0:.2f}), que es una sustituta.")
        if substitute
        else N_("es mayor que la de la tabla límite ({e0:.2f}); bájela, o use otra tabla límite.")
    )
    for period, e0 in enumerate(segment.esperanzas):
        if e0 > high:
            yield segment.e0_problem(
                period, Message("e0-sobre-limite", template, USE_UN, e0=limit.e0)
            )


def solve(segment: Segment) -> Solved:
    initial, limit = _given(segment.inicial, segment.sexo), _limit(segment)
    if problems := list(_above_limit(segment, limit)):
        raise InputError(problems)

    def blend(weights: Floats) -> Floats:
        values = initial.values + weights[:, None] * (limit.values - initial.values)
        if segment.mortalidad_infantil is not None:
            values[:, 0] = segment.mortalidad_infantil
        return values

    # A fixed 1q0, or an e0 that falls, can need a weight outside 0-1: as far as q stays valid.
    start, change = (v[:CLOSED_GROUPS] for v in (initial.values, limit.values - initial.values))
    free = (change != 0) & (np.arange(CLOSED_GROUPS) >= (segment.mortalidad_infantil is not None))
    walls = np.concatenate([-start[free] / change[free], (1 - start[free]) / change[free]])
    low, high = walls[walls <= 0].max(initial=-1), walls[walls >= 1].min(initial=2)
    weights = bisect(lambda w: _table(blend(w)).e0, segment.esperanzas, low, high)
    values = blend(weights)
    for period in np.flatnonzero(~(np.abs(_table(values).e0 - segment.esperanzas) <= E0_PRECISION)):
        if segment.mortalidad_infantil is not None:
            raise InputError(segment.infant_problem(int(period), values[period, 0]))
        message = Message(
            "e0-inalcanzable",
            "es menor que la de la tabla inicial ({e0:.2f}), y no se alcanza con esta tabla "
            "límite; súbala.",
            USE_UN,
            e0=initial.e0,
        )
        raise InputError(segment.e0_problem(int(period), message))
    return Solved(segment, initial, limit, weights, values)


def compute(data: Input) -> list[Projected]:
    solved: list[Projected] = []
    problems = []
    for position, segment in enumerate(data.tramos):
        try:
            solved.append(shift_along(segment) if segment.limit.tipo == "onu" else solve(segment))
        except InputError as error:
            problems += [fault.under("tramos", position) for fault in error.problems]
    if problems:
        raise InputError(problems)
    return solved
