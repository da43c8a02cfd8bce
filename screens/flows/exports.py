"""The viewer's export menu."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from datafiles.exports import pictures, saving
from datafiles.jobs.inputs import with_linked
from datafiles.running import Outcome, Progress
from routines.core.report import Report
from routines.core.routine import Output
from screens.choosing import files
from screens.flows import outputs
from screens.forms.form import Form
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered

_EXPORT_HELP = (
    "CSV, xlsx y JSON llevan los números con todos sus decimales, más las opciones y los avisos. "
    "La tabla CSV separa con comas y usa punto decimal. Si su Excel la abre en una sola columna, "
    "elija xlsx o el CSV con punto y coma. El informe es una página con las cifras principales, "
    "los gráficos y los avisos; se abre en un navegador o en Word."
)
SPANISH_CSV_LABEL = "CSV con punto y coma, y coma decimal"
Writer = Callable[[Path, Progress], object]


class _Export(NamedTuple):
    label: str
    extension: str
    write: Writer
    suffix: str = ""


def picture_writer(report: Report) -> Writer:
    return lambda path, _: pictures.save_picture(pictures.charts_of(report), report.titles, path)


def _exports(outcome: Outcome) -> list[_Export]:
    def saved_as(form: str) -> Writer:
        return lambda path, _: saving.save([outcome], path, form)

    def routine_writer(output: Output[Any, Any]) -> Writer:
        return lambda path, progress: saving.save_output(outcome, output, path, progress)

    return [
        _Export("libro de Excel (xlsx)", "XLSX", saved_as("xlsx"), "-resultados"),
        _Export("tabla CSV", "CSV", saved_as("csv"), "-resultados"),
        _Export("JSON", "JSON", saved_as("json")),
        _Export("listado", outcome.entry.listing_extension, saved_as("listado")),
        _Export("gráficos en PNG", "PNG", picture_writer(outcome.report)),
        _Export("gráficos en SVG", "SVG", picture_writer(outcome.report)),
        *(
            _Export(o.label, o.extension.upper(), routine_writer(o), o.suffix)
            for o in outcome.entry.routine.outputs
        ),
    ]


def export_flow(form: Form, outcome: Outcome) -> Flow[None]:
    exports = _exports(outcome)
    spanish = _Export(
        SPANISH_CSV_LABEL,
        "CSV",
        lambda path, _: saving.save([outcome], path, saving.SPANISH_CSV),
        "-resultados",
    )
    origin = saving.Origin(with_linked(outputs.inputs_of(form), form.context.catalogue))
    report = _Export(
        "informe para leer o imprimir (HTML)",
        "HTML",
        lambda path, _: saving.save([outcome], path, saving.REPORT, origin),
        "-informe",
    )
    usual = ((export, export.label) for export in exports)
    later = ((export, export.label) for export in (spanish, report))
    options = numbered([*usual, (None, "listar en impresora"), *later])
    chosen = yield Menu("EXPORTAR", options, _EXPORT_HELP, current=exports[0])
    if chosen is None:
        yield from outputs.to_printer(form, outcome)
    elif chosen is not BACK:
        name = outputs.proposal(form) + chosen.suffix
        yield from files.write_file(
            form.context,
            [chosen.extension],
            chosen.label,
            name,
            chosen.write,
            inputs=outputs.inputs_of(form),
        )
