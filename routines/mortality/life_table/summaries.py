"""The summary rows of many areas at once, for those whose data raise no doubt."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from routines.core.messages import code_of
from routines.core.problems import Document, InputError
from routines.core.report import Column, Report
from routines.core.routine import Summed
from routines.core.validation import validate
from routines.models.by_age import AtAge, arithmetic_of, joined
from routines.models.life_tables import RADIX
from routines.mortality.life_table import original
from routines.mortality.life_table.built import Built, Growing
from routines.mortality.life_table.computation import compute
from routines.mortality.life_table.figures import limits_of
from routines.mortality.life_table.inequality import ROUGH, roughness
from routines.mortality.life_table.inputs import Input
from routines.mortality.life_table.many import FEWEST_TOGETHER, Stack, present_tables
from routines.mortality.life_table.report import growth_conventions, report
from routines.mortality.life_table.screening import may_be_doubted

_COLUMNS = (
    ("e0", "e(0)", 2, "Esperanza de vida al nacer."),
    ("e0_inferior", "95%\ndesde", 2, "Límite inferior del intervalo del 95% de e(0)."),
    ("e0_superior", "95%\nhasta", 2, "Límite superior del intervalo del 95% de e(0)."),
    ("q1", "1q0", 4, "Probabilidad de morir antes de cumplir 1 año."),
    ("q5", "5q0", 4, "Probabilidad de morir antes de cumplir 5 años."),
    ("q45_15", "45q15", 4, "Probabilidad de morir entre los 15 y los 60 años."),
    ("e60", "e(60)", 2, "Esperanza de vida a los 60 años."),
)
_AFTER_VALUES = [
    (key, heading, Column(key, heading, [], decimals, meaning=meaning)[3:])
    for key, heading, decimals, meaning in _COLUMNS
]
"""The rest of each Column's fields, which are the same for every area."""
_OPTIONS = {
    *("formato", "rutina", "titulo", "datos", "metodo", "sexo", "modelo", "a0", "f0", "k1"),
    *("factor_correccion", "anios_defunciones"),
}
"""With any other, areas are computed one by one."""
_SOURCES = ({"edad", "mx"}, {"edad", "poblacion", "defunciones"})


def _figures(ages: Sequence[int], columns: Mapping[str, Any]) -> list[AtAge]:
    """In the order of `_COLUMNS`. Here age is the first axis."""

    def at(key: str, age: int) -> AtAge:
        return columns[key][ages.index(age)] if age in ages and key in columns else math.nan

    def dying(first: int, last: int) -> AtAge:
        alive = at("lx", first)
        return 1 - at("lx", last) / arithmetic_of(alive).where(alive != 0, alive, math.nan)

    at_birth = at("ex", 0), at("ex_inferior", 0), at("ex_superior", 0)
    return [*at_birth, dying(0, 1), dying(0, 5), dying(15, 60), at("ex", 60)]


def _as_columns(values: Sequence[float]) -> list[Column]:
    return [
        tuple.__new__(Column, (key, heading, [value], *rest))
        for (key, heading, rest), value in zip(_AFTER_VALUES, values, strict=True)
    ]


def row(report: Report) -> list[Column]:
    """With several model families, of the first."""
    table = next(table for table in report.tables if table.key == "tabla_mortalidad")
    columns = {column.key: column.values for column in table.columns}
    family = [Column(key, key.title(), [value]) for key, value in table.scope.items()]
    return family + _as_columns(list(map(float, _figures(list(columns["edad"]), columns))))


def summaries(documents: Sequence[Document]) -> list[Summed | None]:
    done: list[Summed | None] = [None] * len(documents)
    for places in _with_same_options(documents):
        try:
            with np.errstate(all="ignore"):
                for place, summed in _of_sound([documents[place] for place in places]):
                    done[places[place]] = summed
        except InputError:
            continue  # one by one, the area at fault is found and told
    return done


def _with_same_options(documents: Sequence[Document]) -> list[list[int]]:
    groups: list[tuple[object, list[int]]] = []
    for place, document in enumerate(documents):
        columns = document.get("datos")
        if not (isinstance(columns, dict) and columns.keys() in _SOURCES):
            continue
        shared = document | {"datos": (columns["edad"], len(columns))}
        for known, places in groups[-4:]:  # sexes may alternate, but more kinds do not pay
            if known == shared:
                places.append(place)
                break
        else:
            if _OPTIONS.issuperset(document):
                groups.append((shared, [place]))
    return [places for _, places in groups if len(places) >= FEWEST_TOGETHER]


def _stacked(documents: Sequence[Document]) -> Stack:
    """An area with a cell that is not a number gets NaN, which is not valid."""
    first = documents[0]["datos"]
    unread, columns = [math.nan] * len(first["edad"]), {}
    for key in first.keys() - {"edad"}:
        rows = [document["datos"][key] for document in documents]
        columns[key] = np.array(
            [
                r if len(r) == len(unread) and {float}.issuperset(map(type, r)) else unread
                for r in rows
            ],
            order="F",
        )
    return Stack(first["edad"], **columns)


def _of_sound(documents: Sequence[Document]) -> Iterator[tuple[int, Summed]]:
    stack = _stacked(documents)
    has_no_zeros = np.all([values.all(1) for values in stack.columns.values()], axis=0)
    places = np.flatnonzero(stack.is_valid() & has_no_zeros)
    if len(places) < FEWEST_TOGETHER:
        return
    data, stack = validate(Input, documents[places[0]]), stack.of(places)
    if data.modelo == "todos":
        return
    if data.is_present:
        built = present_tables(data, stack, stack.ages)
    else:
        built = original.from_rates(data, data.modelo, original.rates_of(data, **stack.columns))
    sound = np.flatnonzero(~may_be_doubted(data, stack, built)).tolist()
    if not sound:
        return
    # One of them, done in full, gives the wording, and any warning that their ages bring to all.
    data = validate(Input, documents[places[sound[0]]])
    model = report(data, compute(data))
    if model.warnings or any(code_of(remark) != ROUGH for remark in model.remarks):
        return
    figures, conventions = _figures_of_all(built), _conventions_of(built, model)
    ages, reaching = built.table.ages, (built.table.survivors[:, -1] / RADIX).tolist()
    has_inequality = data.is_present and ages[0] == 0
    for position, place in zip(sound, places[sound].tolist(), strict=True):
        datos = _changed(data.datos, documents[place]["datos"])
        brief = Report(model.heading, model.titles, [], conventions=conventions(position))
        if has_inequality:
            brief.remarks = roughness(ages[-1], reaching[position])
        yield place, Summed(_changed(data, {"datos": datos}), brief, _as_columns(figures[position]))


def _changed(section: Any, values: Document) -> Any:
    """A copy without checks. Unlike `model_copy`, it shares what it does not change, at a third
    of the cost."""
    copy = object.__new__(type(section))
    copy.__setstate__(section.__getstate__() | {"__dict__": section.__dict__ | values})
    return copy


def _figures_of_all(built: Built) -> list[list[float]]:
    table = built.table
    left = table.years_left / table.survivors
    columns = {"lx": table.survivors.T, "ex": left.T}
    if built.ex_se is not None:
        low, high = limits_of(left, built.ex_margin)
        columns |= {"ex_inferior": low.T, "ex_superior": high.T}
    _, *figures = np.broadcast_arrays(left[:, 0], *_figures(table.ages, columns))
    return list(joined(figures).tolist())


def _conventions_of(built: Built, model: Report) -> Callable[[int], list[str]]:
    """The model's, with each area's own growth."""
    if not built.growing:
        return lambda position: list(model.conventions)
    age, (rates, growths, shift) = built.table.ages[-1], built.growing
    rates = rates.tolist()
    growths = [None] * len(rates) if growths is None else growths.tolist()

    def conventions(position: int) -> list[str]:
        lines = growth_conventions(age, Growing(rates[position], growths[position], shift))
        return [*model.conventions[: -len(lines)], *lines]

    return conventions
