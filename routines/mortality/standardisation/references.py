"""References that come from other results: the sum of a table's areas, or result A."""

from collections.abc import Sequence

from routines.core.language import N_
from routines.core.layouts import AGE, ColumnValues
from routines.core.messages import Keys, Message
from routines.core.problems import Document, InputError
from routines.core.routine import Addition, Compared
from routines.core.validation import validate
from routines.models.events import rates_of
from routines.models.unknown_age import prorate
from routines.mortality.standardisation.computation import Result
from routines.mortality.standardisation.inputs import REFERENCE_KEYS, Input, Reference
from routines.mortality.standardisation.populations import observed, span_of


def differing_bases(runs: Sequence[Compared[Input, Result]]) -> Addition:
    """Different populations' rates compare only on one standard, ages and multiplier."""
    first, *others = (run.data for run in runs)
    if all(_figures(data) == _figures(first) for data in others):
        return Addition()
    keys = [key for data in others for key, _value in _basis(data).items() - _basis(first).items()]
    if not keys:
        return Addition()
    text = N_("Los resultados difieren en {keys}: sus tasas estandarizadas no son comparables.")
    return Addition(warnings=[Message("bases-distintas", text, keys=Keys(sorted(set(keys))))])


def _figures(data: Input) -> tuple[object, ...]:
    return data.datos.poblacion, data.datos.defunciones, data.datos.mx


def _basis(data: Input) -> dict[str, object]:
    column = data.datos.poblacion_estandar
    return {
        "estandar": tuple(round(n / sum(column), 6) for n in column) if column else data.estandar,
        "edades": span_of(data),
        "multiplicador": data.multiplicador,
    }


def wants_sum(options: Document) -> bool:
    return not any("referencia" in key for key in options)


def _number(options: Document, key: str, default: float) -> float:
    """A bad value is refused when its area's turn comes."""
    value = options.get(key)
    return value if isinstance(value, int | float) and 0 < value <= 1e15 else default


def yearly_counts(columns: ColumnValues, options: Document) -> ColumnValues:
    """Nothing from an area whose table brings a reference already."""
    if "poblacion" not in columns or not columns.keys().isdisjoint(REFERENCE_KEYS):
        return {}
    people = prorate(columns["poblacion"], _number(options, "poblacion_ignorada", 0))
    if "defunciones" in columns:
        events = prorate(columns["defunciones"], _number(options, "defunciones_ignoradas", 0))
        yearly = events / _number(options, "anios_registro", 1)
    elif "mx" in columns:
        yearly = people * columns["mx"]
    else:
        return {}
    return {AGE: columns[AGE], "poblacion": people.tolist(), "defunciones": yearly.tolist()}


def sum_as_reference(columns: ColumnValues, count: int, _options: Document) -> Document:
    people = columns["poblacion"]
    rates = rates_of(columns["defunciones"], people).tolist()
    given = {AGE: columns[AGE], "poblacion": people, "mx": rates, "areas": count}
    try:  # checked once, not for each area
        return {"referencia": validate(Reference, given)}
    except InputError:
        return {}  # each area's listing then says that it has no reference


def with_base_as_reference(data: Input, base: Input) -> Document | None:
    """None if result A has no rates by age."""
    ages, exposure, rates = observed(base)
    if rates is None:
        return None
    people = None if exposure is None else (exposure / base.anios_registro).tolist()
    document = data.model_dump(exclude={"datos": set(REFERENCE_KEYS)})
    return document | {"referencia": {AGE: ages, "poblacion": people, "mx": rates.tolist()}}
