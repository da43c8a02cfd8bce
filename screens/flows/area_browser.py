"""The browser of areas: their table, each one's listing, charts, warnings and exports."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from datafiles import file_names
from datafiles.exports import area_parts, area_summary, pictures, saving
from datafiles.running import Outcome, Progress
from routines.core.language import N_, _
from routines.core.problems import InputError, refusal
from routines.core.report import Chart
from screens.choosing import files
from screens.context import Context
from screens.flows.area_results import AreaResults, Kind, Source, held
from screens.flows.charts import show_charts
from screens.flows.exports import SPANISH_CSV_LABEL, export_flow
from screens.flows.trail import ResultKey
from screens.forms.form import Form
from screens.forms.wording import FormVoice, for_the_screen
from screens.widgets.area_table import OPEN, AreaTable, Rows, State
from screens.widgets.base import BACK, Flow
from screens.widgets.charts import KEYS_HELP, ChartScreen
from screens.widgets.menu import Menu, numbered
from screens.widgets.pager import Note
from screens.widgets.viewer import Viewer
from screens.widgets.working import wait_for, work

_TABLE_HELP = N_(
    "Cada fila es un área. Las flechas arriba y abajo eligen el área, y Enter abre su listado. "
    "Izquierda y derecha eligen la columna: O ordena por ella (otra vez, al revés) y G la grafica "
    "para las áreas que están a la vista. / busca por nombre o código, y Esc vuelve a mostrarlas "
    "todas."
)
_RUN_HELP = N_(
    "F deja solo las áreas con aviso o error, y A muestra los avisos por tipo. E exporta todas las "
    "áreas, también las que la búsqueda o el filtro ocultan. Con todas a la vista, Esc vuelve "
    "atrás con las respuestas como estaban."
)
_LISTING_HELP = N_(
    "Este es el listado de un área; al final están sus avisos. I abre el índice de tablas y / "
    "busca un texto. G muestra sus gráficos, y E exporta solo esta área. Esc vuelve a las áreas."
)
_CHART_HELP = N_(
    "Las áreas, de mayor a menor, o a lo largo del tiempo si hay varios años. Una raya es el "
    "intervalo del 95%: donde dos se superponen, el orden puede deberse al azar."
)
_KINDS_HELP = N_(
    "Cada tipo de aviso aparece una vez, con las áreas que lo tienen. Al elegir uno, la tabla "
    "muestra solo esas áreas. Los archivos exportados llevan los avisos de cada una."
)
_EXPORT_HELP = N_(
    "El informe es una página con el resumen, los gráficos, los avisos y las tablas, lista para "
    "imprimir. El resumen tiene una fila por área. Los demás llevan todas las tablas de cada área."
)
_EXPORTS = (
    (N_("libro de Excel (xlsx)"), "xlsx", "-resultados"),
    (N_("tabla CSV"), "csv", "-resultados"),
    (N_("JSON"), "json", "-resultados"),
    (N_("informe para leer o imprimir (HTML)"), saving.REPORT, "-informe"),
    (N_("listado"), "listado", "-resultados"),
    (SPANISH_CSV_LABEL, saving.SPANISH_CSV, "-resultados"),
    (N_("solo el resumen, en xlsx"), "xlsx", "-resumen"),
    (N_("solo el resumen, en CSV"), "csv", "-resumen"),
)


def _show_charts(
    form: Form, charts: Callable[[], Sequence[Chart]], help: str, titles: Sequence[str] = ()
) -> Flow[None]:
    help = f"{help}\n\n{KEYS_HELP}".strip()
    screen = yield from wait_for(_("GRAFICANDO"), lambda: ChartScreen(charts(), help))
    if not screen.charts:
        raise refusal("sin-grafico", "Aquí no hay puntos que graficar.")
    yield from show_charts(form, screen, titles)


def show_area(form: Form, outcome: Outcome, area: Sequence[str] = ()) -> Flow[None]:
    """One area's listing. What is saved from it bears the area's name."""
    name = file_names.safe_name("-".join([form.path.stem, *outcome.labels.values(), *area]))
    path = form.context.folder / f"{name}.{form.entry.data_extension}"
    named = Form(form.context, form.entry, path, form.document, form.source or form.path)
    viewer = Viewer(for_the_screen(form, outcome.report, can_modify=False), _(_LISTING_HELP))
    viewer.offer("gG", _("G gráfico"), "chart")
    viewer.offer("eE", _("E exportar"), "export")
    if area_parts.has_areas(outcome.report):
        viewer.offer("tT", _("T áreas"), "areas")
    while (answer := (yield viewer)) is not BACK:
        try:
            if answer == "export":
                yield from export_flow(named, outcome)
            elif answer == "areas":
                yield from browse_result(named, outcome)
            else:
                charts = partial(pictures.charts_of, outcome.report)
                yield from _show_charts(named, charts, "", outcome.report.titles)
        except InputError as error:
            form.context.error = FormVoice(form).error(error)


def _column_charts(table: AreaTable, of_chief: Callable[[], Sequence[Chart]]) -> Sequence[Chart]:
    """Of the column under the cursor or, if that has no figures, of the chief one."""
    rows = table.rows
    if not rows.figures:
        return []
    column = next((c for c in rows.figures if c is table.column), rows.figures[0])
    is_whole = len(table.visible) == len(rows.states)
    if is_whole and column is rows.figures[0] and (charts := of_chief()):
        return charts
    shown = [row for row in sorted(table.visible) if rows.states[row] != State.REFUSED]
    areas = [{name.key: str(name.values[row]) for name in rows.names} for row in shown]
    return [area_summary.chart_of(column._replace(values=[column.values[r] for r in shown]), areas)]


def _pick_kind(table: AreaTable, kinds: Sequence[Kind]) -> Flow[None]:
    options = numbered((kind, kind.text) for kind in kinds)
    kind = yield Menu(
        _("AVISOS POR TIPO"), options, _(_KINDS_HELP), heading=_("Para ver sus áreas")
    )
    if kind is not BACK:
        table.keep(kind.rows, _("con el aviso elegido"))


def browse_rows(
    form: Form,
    table: AreaTable,
    open_row: Callable[[int], Flow[None]],
    keys: Sequence[ResultKey] = (),
    charts: Callable[[], Sequence[Chart]] = list,
) -> Flow[None]:
    """Any table of areas, until Esc. `charts`, if any, stand for that of the whole first figure."""
    chart = partial(_show_charts, form, partial(_column_charts, table, charts), _(_CHART_HELP))
    for key in (ResultKey("G", _("graficar"), chart), *keys):
        key.offer(table)
    context = form.context
    where = context.title, context.about, context.file_name
    while (answer := (yield table)) is not BACK:
        try:
            yield from (open_row(table.row) if answer == OPEN else answer.flow())
        except InputError as error:
            context.error = FormVoice(form).error(error)
        context.title, context.about, context.file_name = where


def browse_result(form: Form, outcome: Outcome) -> Flow[None]:
    """One result whose tables have a column of areas. A row opens that area's part of it all."""
    table = area_parts.table_of_areas(outcome.report)
    names = area_parts.names_of(table)
    keys = [name.key for name in names]
    figures = [c for c in table.columns if c.heading is not None and c.key not in keys]
    rows = Rows(names, figures, [State.SOUND] * len(names[0].values))

    def open_row(row: int) -> Flow[None]:
        labels = {name.key: str(name.values[row]) for name in names}
        report = area_parts.part_of(outcome.report, labels)
        yield from show_area(form, replace(outcome, report=report), list(labels.values()))

    title = table.title or outcome.report.heading
    yield from browse_rows(form, AreaTable(rows, title, _(_TABLE_HELP)), open_row)


def _export(form: Form, source: Source, inputs: Sequence[Path]) -> Flow[None]:
    options = numbered((export, _(export[0])) for export in _EXPORTS)
    if (chosen := (yield Menu(_("EXPORTAR TODAS LAS ÁREAS"), options, _(_EXPORT_HELP)))) is BACK:
        return
    label, file_format, suffix = chosen

    def write(path: Path, progress: Progress) -> None:
        refused: list[tuple[str, InputError]] = []
        outcomes = source.every(progress, lambda area, error: refused.append((area, error)))
        outcomes = map(area_summary.alone, outcomes) if suffix == "-resumen" else outcomes
        saving.save(outcomes, path, file_format, saving.Origin(inputs, refused))

    endings = {"listado": form.entry.listing_extension, saving.SPANISH_CSV: "CSV"}
    ending, name = endings.get(file_format, file_format.upper()), form.path.stem + suffix
    yield from files.write_file(form.context, [ending], _(label), name, write, inputs=inputs)


def _prepared(
    source: Source, voice: FormVoice, title: str, progress: Progress
) -> tuple[AreaResults, AreaTable, list[Kind]]:
    results = AreaResults(source, progress)
    if len(results.refused) == len(results.labels):
        why = results.cause(0, voice) if results.refused else ""
        raise refusal("ninguna-area", "Ninguna área se pudo calcular. {why}", why=why)
    heading = f"{title}. {results.count()}" if title else results.count()
    help = f"{_(_TABLE_HELP)}\n\n{_(_RUN_HELP)}"
    return results, AreaTable(results.rows(voice), heading, help), results.kinds(voice)


def browse_source(
    form: Form,
    source: Source,
    title: str = "",
    keys: Sequence[ResultKey] = (),
    inputs: Sequence[Path] = (),
) -> Flow[None]:
    """Computes the areas and shows them. The form gives its words to messages and file names."""
    voice = FormVoice(form)
    prepared = yield from work(_("CALCULANDO LAS ÁREAS"), partial(_prepared, source, voice, title))
    if prepared is BACK:
        form.context.say(_("Se canceló el cálculo."))
        return
    results, table, kinds = prepared

    def open_row(row: int) -> Flow[None]:
        if row in results.refused:
            text = _("NO SE PUDO CALCULAR\n\n{cause}").format(cause=results.cause(row, voice))
            yield Note(text, _("Las demás áreas se calcularon sin esta."))
        else:
            yield from show_area(form, (yield from wait_for(_("CALCULANDO"), source.one, row)))

    def charts() -> list[Chart]:
        """The routine's own have the intervals too."""
        report = form.entry.routine.across_areas and results.summary.report()
        return report.charts() if report else []

    by_kind = [ResultKey("A", _("avisos"), partial(_pick_kind, table, kinds))] if kinds else []
    export = ResultKey("E", _("exportar"), partial(_export, form, source, inputs))
    yield from browse_rows(form, table, open_row, [*by_kind, export, *keys], charts)


def browse(
    context: Context,
    outcomes: Sequence[Outcome],
    failed: Sequence[tuple[str, InputError]],
    title: str,
    keys: Sequence[ResultKey] = (),
    inputs: Sequence[Path] = (),
) -> Flow[None]:
    """Results of one routine that are already computed. `inputs` are the files that were read."""
    if not outcomes:
        why = f"{failed[0][0]}: {failed[0][1]}" if failed else ""
        raise refusal("ninguna-area", "Ninguna área se pudo calcular. {why}", why=why)
    first = outcomes[0]
    path = context.folder / f"{file_names.safe_name(title)}.{first.entry.data_extension}"
    form = Form(context, first.entry, path, first.data.model_dump(exclude_none=True), None)
    yield from browse_source(form, held(outcomes, failed), title, keys, inputs)
