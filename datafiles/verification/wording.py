"""The comparison in words: a summary of all examples."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from datafiles.verification.comparing import Cell, Check, Verdict

_HEADINGS = ("Idént.", "Últ.cif.", "Margen", "Errata", "No rec.", "Sin expl.")
ORIGINS = {"published": "publicado", "program": "otro programa"}
_KINDS = {
    "result": "resultados impresos en las fuentes originales.",
    "input": "comprobaciones de datos, que no prueban resultados: la aritmética de las tarjetas "
    "de REPSIM-B, las e0 que TABLAS recibe como meta y los coeficientes que MORFE2 cita. Los "
    "manuales de REPSIM-B y TABLAS no imprimen ninguna salida.",
    "published": "cifras publicadas, para los métodos actuales.",
    "program": "cifras de la salida de otros programas, para los métodos actuales.",
}


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, 79, initial_indent="- ", subsequent_indent="  ")


def _where(cell: Cell) -> str:
    return ", ".join(filter(None, (cell.block, cell.row, cell.column)))


def _single_cells(check: Check, verdict: Verdict) -> Iterator[str]:
    for cell in (cell for cell in check.cells if cell.verdict is verdict):
        reason = cell.reason or f"SIN EXPLICAR: se obtiene {cell.computed}."
        name = check.file or check.title
        yield from _wrapped(f"{name}, {_where(cell)}: dice {cell.printed}; {reason}")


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
    ):
        yield from ["", title, *lines] if lines else []


def _unexplained(checks: Sequence[Check]) -> list[str]:
    lines = [line for check in checks for line in _single_cells(check, Verdict.UNEXPLAINED)]
    return ["", "SIN EXPLICAR", *lines] if lines else []


def totals(checks: Sequence[Check]) -> str:
    counts = ", ".join(f"{sum(c.having(v) for c in checks)} {v.value}" for v in Verdict)
    return f"Total: {sum(len(check.cells) for check in checks)} celdas; {counts}."


def _printed_table(checks: Sequence[Check]) -> Iterator[str]:
    yield from [f"{'Ejemplo':<30} {' '.join(_HEADINGS)}", "-" * 79]
    for check in checks:
        counts = (f"{check.having(v):>{len(h)}}" for v, h in zip(Verdict, _HEADINGS, strict=True))
        yield f"{check.title:<30} {' '.join(counts)}"


def _worked_table(checks: Sequence[Check], detailed: bool) -> Iterator[str]:
    yield from ["", "MÉTODOS ACTUALES", f"{'Ejemplo':<30} Celdas En tolerancia Sin expl.  Origen"]
    yield "-" * 79
    for check in checks:
        size, outside = len(check.cells), check.unexplained
        yield (
            f"{check.title:<30} {size:>6} {size - outside:>13} {outside:>9}  "
            f"{ORIGINS[check.origin]}"
        )
    if detailed:
        yield from ["", "FUENTES"]
        for check in checks:
            yield from _wrapped(f"{check.title}. {check.source}")


def _kinds(checks: Sequence[Check]) -> Iterator[str]:
    """How much of the total is a method's result, and how much says less."""
    cells = [(check.origin, cell) for check in checks for cell in check.cells]
    compared = Counter(
        origin or ("input" if cell.checks_input else "result")
        for origin, cell in cells
        if cell.verdict is not Verdict.NOT_RECOMPUTABLE
    )
    yield from ["", "QUÉ SE COMPARÓ"]
    for kind, words in _KINDS.items():
        yield from _wrapped(f"{compared[kind]} {words}")


def summary(checks: Sequence[Check], *, detailed: bool = False) -> list[str]:
    printed = [check for check in checks if not check.origin]
    hint = "«pandem verificar --detalle» muestra cada errata, su cuenta y las fuentes."
    return [
        *_printed_table(printed),
        *_explanations(printed, detailed),
        *_worked_table([check for check in checks if check.origin], detailed),
        *_unexplained(checks),
        *_kinds(checks),
        *([] if detailed else ["", hint]),
        "",
        totals(checks),
    ]
