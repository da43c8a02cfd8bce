"""The comparison in words: a summary of all examples."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from datafiles.verification.comparing import Cell, Check, Verdict

_HEADINGS = ("Idént.", "Últ.cif.", "Margen", "Errata", "No rec.", "Sin expl.")


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, 79, initial_indent="- ", subsequent_indent="  ")


def _where(cell: Cell) -> str:
    return ", ".join(filter(None, (cell.block, cell.row, cell.column)))


def _single_cells(check: Check, verdict: Verdict) -> Iterator[str]:
    for cell in (cell for cell in check.cells if cell.verdict is verdict):
        reason = cell.reason or f"SIN EXPLICAR: se obtiene {cell.computed}."
        yield from _wrapped(f"{check.file}, {_where(cell)}: dice {cell.printed}; {reason}")


def _shared_reasons(checks: Sequence[Check], verdict: Verdict) -> Iterator[str]:
    reasons = Counter(c.reason for check in checks for c in check.cells if c.verdict is verdict)
    for reason, count in reasons.items():
        yield from _wrapped(f"{count} {'celda' if count == 1 else 'celdas'}, {reason}")


def _explanations(checks: Sequence[Check], detailed: bool) -> Iterator[str]:
    def each(verdict: Verdict) -> list[str]:
        return [line for check in checks for line in _single_cells(check, verdict)]

    for title, lines in (
        ("MÁRGENES", list(_shared_reasons(checks, Verdict.MARGIN))),
        ("NO RECALCULABLES", list(_shared_reasons(checks, Verdict.NOT_RECOMPUTABLE))),
        ("ERRATAS", each(Verdict.ERRATUM) if detailed else []),
        ("SIN EXPLICAR", each(Verdict.UNEXPLAINED)),
    ):
        yield from ["", title, *lines] if lines else []


def totals(checks: Sequence[Check]) -> str:
    counts = ", ".join(f"{sum(c.having(v) for c in checks)} {v.value}" for v in Verdict)
    return f"Total: {sum(len(check.cells) for check in checks)} celdas; {counts}."


def summary(checks: Sequence[Check], *, detailed: bool = False) -> list[str]:
    lines = [f"{'Ejemplo':<30} {' '.join(_HEADINGS)}", "-" * 79]
    for check in checks:
        counts = (f"{check.having(v):>{len(h)}}" for v, h in zip(Verdict, _HEADINGS, strict=True))
        lines.append(f"{check.title:<30} {' '.join(counts)}")
    hint = [] if detailed else ["", "«pandem verificar --detalle» muestra cada errata y su cuenta."]
    return [*lines, *_explanations(checks, detailed), *hint, "", totals(checks)]
