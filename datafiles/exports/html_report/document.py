"""The report's sections, in order."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from importlib import metadata
from pathlib import Path
from typing import Any, BinaryIO

from datafiles.exports import folding
from datafiles.exports.html_report.headlines import Opening
from datafiles.exports.html_report.origin import Origin
from datafiles.exports.html_report.page import Page, number, safe
from datafiles.exports.html_report.parts import MOST_DETAILED, Part, gathered
from datafiles.exports.html_report.style import STYLE
from datafiles.running import Outcome
from routines.core.language import _, ngettext
from routines.core.problems import InputError
from routines.core.report import Report, Table
from routines.core.text import series, shown

MOST_CELLS = 100_000
MOST_REFUSED = 100
_MOST_KINDS = 40
_MOST_NAMED = 12
_MOST_INPUTS = 200


def write(outcomes: Iterable[Outcome], stream: BinaryIO, origin: Origin) -> None:
    parts = gathered(outcomes)
    names = [*origin.titles, *(path.name for path in origin.inputs)]
    page = Page([*names, *(name for part in parts for name in (part.step, *part.names))])
    title, *subtitles = _titles(parts, origin)
    page.heading(1, title)
    for line in subtitles:
        page.paragraph(line, "subtitle")
    _alert(page, parts, len(origin.refused))
    page.heading(2, _("Resultados principales"))
    opening = Opening(page)
    for part in parts:
        _part_heading(page, part, parts)
        if part.count == 1 and (part.step or len(parts) > 1):
            name, outcome = part.detailed[0]
            for line in filter(None, dict.fromkeys([name, *outcome.report.titles])):
                page.paragraph(line, "lead")
        opening.add(part)
    _warnings(page, parts)
    _refused(page, origin.refused)
    _tables(page, parts)
    _methods(page, parts)
    _inputs(page, origin.inputs)
    head = (
        '<meta http-equiv="Content-Type" content="text/html; charset=utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{safe(title)}</title>\n<style>{STYLE}</style>"
    )
    body = "\n".join(page.html)
    html = f'<!DOCTYPE html>\n<html lang="es">\n<head>\n{head}\n</head>\n<body>\n{body}\n</body>\n'
    stream.write(f"{html}</html>\n".encode())


def _titles(parts: Sequence[Part], origin: Origin) -> list[str]:
    if given := [line for line in origin.titles if line.strip()]:
        return given
    if len(parts) != 1 or parts[0].step:
        return [_("Informe de resultados")]
    part = parts[0]
    title = _("Informe: {}").format(part.title)
    if part.count == 1:
        lines = [line for line in part.first.report.titles if line.strip()]
        return [title, *(lines or filter(None, [part.detailed[0][0]]))]
    if not part.first.is_area:
        return [title]
    extent = _("{count} áreas, por {dimensions}")
    return [
        title,
        extent.format(count=number(part.count), dimensions=series(part.first.labels)),
    ]


def _part_heading(page: Page, part: Part, parts: Sequence[Part]) -> None:
    if part.step or len(parts) > 1:
        page.heading(3, part.title)


def _alert(page: Page, parts: Sequence[Part], refused: int) -> None:
    """Whoever reads only the first page must know that there is more to it."""
    warned, count = sum(len(p.warnings) for p in parts), sum(p.count for p in parts)
    lines = []
    if warned and count == 1:
        lines.append(_("Este resultado tiene avisos; léalos antes de usar sus cifras."))
    elif warned:
        text = _("Hay avisos en {0} de los {1} resultados; léalos antes de usar sus cifras.")
        lines.append(text.format(number(warned), number(count)))
    if refused:
        text = ngettext(
            "Falta {} resultado, que no se pudo calcular.",
            "Faltan {} resultados, que no se pudieron calcular.",
            refused,
        )
        lines.append(text.format(number(refused)))
    if lines:
        page.paragraph(" ".join(lines), "alert")


def _kind(kind: folding.Folded) -> tuple[str, str]:
    """Who got a kind of warning, and its words."""
    names, message = list(kind.areas[:_MOST_NAMED]), kind.message
    if len(kind.areas) == 1:
        return f"{names[0]}:", message
    if rest := len(kind.areas) - len(names):
        names.append(_("{} más").format(number(rest)))
    where = _("{0} áreas ({1}).").format(number(len(kind.areas)), series(names))
    if kind.is_alike:
        return where, message
    return where, _("Por ejemplo, en {0}: {1}").format(shown(kind.areas[0]), kind.message)


def _warnings(page: Page, parts: Sequence[Part]) -> None:
    page.heading(2, _("Avisos"))
    if not any(part.warnings for part in parts):
        page.paragraph(_("El cálculo no dio ningún aviso."))
    for part in filter(lambda part: part.warnings or part.remarks, parts):
        _part_heading(page, part, parts)
        if part.count == 1:
            page.bullets(("", text) for text in part.first.report.warnings)
        else:
            kinds = folding.folded(part.warnings)
            page.bullets(map(_kind, kinds[:_MOST_KINDS]))
            if kinds[_MOST_KINDS:]:
                text = _("Se muestran {0} de {1} clases de avisos; el xlsx los lleva todos.")
                page.paragraph(text.format(_MOST_KINDS, number(len(kinds))), "note")
        _list(page, _("Observaciones"), part.remarks)


def _list(page: Page, title: str, texts: Sequence[str]) -> None:
    if texts:
        page.paragraph(title, "caption")
        page.bullets(("", text) for text in texts)


def _reason(error: InputError) -> str:
    """Its first problem: an area with no people has one for each age."""
    first, rest = InputError(error.problems[:1], error.document), len(error.problems) - 1
    text = ngettext("{0} Tiene {1} problema más.", "{0} Tiene {1} problemas más.", rest)
    return text.format(first, rest) if rest else str(first)


def _refused(page: Page, refused: Sequence[tuple[str, InputError]]) -> None:
    if not refused:
        return
    page.heading(2, _("Resultados que no se pudieron calcular"))
    page.bullets((f"{name}:", _reason(error)) for name, error in refused[:MOST_REFUSED])
    if refused[MOST_REFUSED:]:
        text = _("Se muestran {0} de {1}; el programa los nombra todos al calcular.")
        page.paragraph(text.format(MOST_REFUSED, number(len(refused))), "note")


def _listed(report: Report) -> list[Table]:
    return [table for table in report.tables if table.use != "export"]


def _tables(page: Page, parts: Sequence[Part]) -> None:
    # A run cut down to its summary has none.
    if not (having := [part for part in parts if _listed(part.first.report)]):
        return
    page.heading(2, _("Cuadros"))
    for part in having:
        _part_heading(page, part, parts)
        room, left_out = MOST_CELLS // len(having), 0
        for name, outcome in part.detailed:
            fitting = []
            for table in _listed(outcome.report):
                room -= sum(len(c.values) for c in table.columns if c.heading is not None)
                fitting += [table] if room >= 0 else []
                left_out += room < 0
            if fitting:
                _result(page, part, name, outcome.report, fitting)
        if not part.detailed:
            text = _(
                "Se omiten los cuadros y las notas de cada uno de los {count} resultados, porque "
                "son más de {most}. Para tenerlos, grabe el listado o el xlsx, o haga un informe "
                "con menos áreas."
            )
            page.paragraph(text.format(count=number(part.count), most=MOST_DETAILED))
        elif left_out:
            text = ngettext(
                "Por su tamaño, se omite {} cuadro más. Para tenerlo, grabe el listado o el xlsx.",
                "Por su tamaño, se omiten {} cuadros más. Para tenerlos, grabe el listado o el "
                "xlsx.",
                left_out,
            )
            page.paragraph(text.format(number(left_out)))


def _result(page: Page, part: Part, name: str, report: Report, tables: Sequence[Table]) -> None:
    if part.count > 1:
        page.heading(4, name)
        if not part.first.is_area:
            page.notes(report.titles, "lead")
        page.notes((_("Aviso: {}").format(text) for text in report.warnings), "alert")
    last_heading = list(report.titles)
    for table in tables:
        if table.page_heading and list(table.page_heading) != last_heading:
            last_heading = list(table.page_heading)
            lines = [line for line in last_heading if line and line not in report.titles]
            if lines:
                page.heading(4, page.prose(" · ".join(lines)))
        is_untitled = table is tables[0] and table.columns and not table.title
        page.table(replace(table, title=report.heading) if is_untitled else table)
    shared = {*part.remarks, *part.conventions}
    page.notes([" ".join(t for t in (*report.remarks, *report.conventions) if t not in shared)])


def _option(key: str, value: Any) -> str:
    if value is None:
        return _("{key}, según el caso").format(key=key)
    values = map(shown, value) if isinstance(value, list | tuple) else [shown(value)]
    return f"{key} = {', '.join(values)}"


def _methods(page: Page, parts: Sequence[Part]) -> None:
    page.heading(2, _("Métodos"))
    for part in parts:
        _part_heading(page, part, parts)
        entries = {run.outcome.entry.name: run.outcome.entry for run in part.compared}
        for entry in entries.values() or [part.entry]:
            if part.compared:
                page.heading(4, entry.title)
            if about := entry.routine.about:
                page.paragraph(page.prose(_(about.estimates)), label=_("Qué estima."))
                page.paragraph(page.prose(_(about.assumptions)), label=_("Supuestos."))
                page.paragraph(_(about.reference), label=_("Referencia."))
        if part.options:
            options = "; ".join(_option(key, value) for key, value in part.options.items())
            page.paragraph(f"{options}.", label=_("Opciones elegidas."))
        _list(page, _("Convenciones"), part.conventions)


def _input(path: Path, name: str) -> tuple[str, str, str]:
    try:
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
            return name, number(file.tell()), digest
    except OSError:
        return name, "", _("No se pudo leer.")


def _inputs(page: Page, paths: Sequence[Path]) -> None:
    """Folders are named only to tell two files apart: the reader has no use for the author's."""
    paths = list(dict.fromkeys(paths))
    uses = Counter(path.name for path in paths)
    rows = [
        _input(path, "/".join(path.parts[-2:]) if uses[path.name] > 1 else path.name)
        for path in paths[:_MOST_INPUTS]
    ]
    with page.on_one_page(len(rows)):
        page.heading(2, _("Datos y programa"))
        if rows:
            page.grid([[_("Archivo")], [_("Bytes")], ["SHA-256"]], rows, ["long", "", "sum"])
            page.notes([_("La suma SHA-256 permite comprobar que un archivo es el mismo.")])
        if paths[_MOST_INPUTS:]:
            page.notes([_("Se muestran {0} de {1} archivos.").format(len(rows), len(paths))])
        made = _("Informe hecho con PANDEM {version} el {day:%d/%m/%Y}.")
        page.paragraph(made.format(version=_version(), day=date.today()))


def _version() -> str:
    try:
        return metadata.version("pandem-demografia")
    except metadata.PackageNotFoundError:  # run from its source, without being installed
        return _("(sin instalar)")
