"""Deaths by cause as offices tabulate them: a column for each cause, or a column of causes."""

import re
from collections.abc import Collection
from typing import Any

from routines.core.derivations import (
    Breakdown,
    Derivation,
    Part,
    Tabulated,
    added,
    by_row,
    total_of,
)
from routines.core.layouts import ColumnValues, Layout, layout_of_datos
from routines.core.messages import code_of
from routines.core.text import fold
from routines.models.events import prorating_warning
from routines.mortality.causes.inputs import REFERENCE, Input

_HEADING = re.compile(r"caus[ae]|\b(cie|cid|icd|cim)(\b|\d)|capitulo|chapter")
_OF_UNKNOWN_AGE = ("edad-ignorada-fuera", "edad-ignorada-prorrateada")
"""The reader's notes, which do not know that each cause is prorated."""


def _by_cause(name: str, whole: str) -> Breakdown:
    return Breakdown(
        name,
        lambda label: label,
        (),
        is_named=lambda text: bool(_HEADING.search(fold(text))),
        whole=whole,
    )


BY_CAUSE = _by_cause("causa", "defunciones")
OF_REFERENCE = _by_cause("causa de referencia", f"defunciones{REFERENCE}")


def _gives(measures: set[str], categories: dict[str, set[str]]) -> Collection[str]:
    return [each.whole for each in (BY_CAUSE, OF_REFERENCE) if each.name in categories]


def _raised(cells: list[Any], unknown: float) -> list[Any]:
    factor = 1 + unknown / (total_of(cells) or 1)
    return [cell * factor if isinstance(cell, float) else cell for cell in cells]


def _causes_in(table: Tabulated, breakdown: Breakdown) -> dict[Part, list[Any]]:
    """Their total, if the table has one, becomes its column."""
    parts = {part: cells for part, cells in table.parts.items() if part.breakdown == breakdown.name}
    if (total := breakdown.total) in parts:
        table.columns[breakdown.whole] = parts.pop(total)
        table.unknown[breakdown.whole] = table.unknown.get(total.measure, 0)
    return parts


def _apply(table: Tabulated) -> None:
    causes, theirs = _causes_in(table, BY_CAUSE), _causes_in(table, OF_REFERENCE)
    unknown = {key: count for key, count in table.unknown.items() if count > 0}
    table.options["causas"] = {part.label: cells for part, cells in causes.items()}
    table.options.pop("defunciones_ignoradas", None)
    if total := unknown.pop("defunciones", 0):
        table.options["defunciones_ignoradas"] = total
    by_cause = {part.label: unknown.get(part.measure, 0.0) for part in causes}
    if total or any(by_cause.values()):
        table.options["causas_sin_edad"] = by_cause
    # The other columns have no key for their unknown ages, so they are prorated here.
    table.warnings[:] = [note for note in table.warnings if code_of(note) not in _OF_UNKNOWN_AGE]
    for key in [key for key in table.columns if key in unknown]:
        table.columns[key] = _raised(table.columns[key], unknown[key])
        table.warnings += prorating_warning(key, unknown[key])
    if theirs:
        raised = {p.label: _raised(cells, unknown.get(p.measure, 0)) for p, cells in theirs.items()}
        table.options[f"causas{REFERENCE}"] = raised
        if OF_REFERENCE.whole in unknown:
            _total_of_prorated(table, theirs, raised, unknown)
        else:
            amount = sum(unknown.get(part.measure, 0.0) for part in theirs)
            table.warnings += prorating_warning(OF_REFERENCE.whole, amount)


def _total_of_prorated(
    table: Tabulated, known: dict[Part, list[Any]], raised: ColumnValues, unknown: dict[str, float]
) -> None:
    """The reference's total, as the sum of its causes and its rest, each prorated by itself."""
    total = table.parts[OF_REFERENCE.total]
    rest = by_row(lambda whole, *parts: whole - sum(parts), total, *known.values())
    left = unknown[OF_REFERENCE.whole] - sum(unknown.get(part.measure, 0) for part in known)
    table.columns[OF_REFERENCE.whole] = added(_raised(rest, max(left, 0)), *raised.values())


def layout() -> Layout:
    return layout_of_datos(Input)._replace(
        template={"edad": [0, 1, *range(5, 86, 5)], "poblacion": [], "defunciones": []}
        | {"Tumores": [], "Circulatorias": [], "Externas": []},
        sources=(("poblacion", "defunciones"), ("mx", "defunciones")),
        headed_as={key + REFERENCE: key for key in ("poblacion", "mx")},
        derivation=Derivation(breakdowns=(BY_CAUSE, OF_REFERENCE), gives=_gives, apply=_apply),
    )
