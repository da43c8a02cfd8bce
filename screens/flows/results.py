"""The results viewer, and what can be done from it."""

from collections.abc import Callable
from pathlib import Path

from datafiles.chains import CHAINS
from datafiles.exports import pictures, saving
from datafiles.running import Outcome, Progress
from routines.core.problems import InputError
from routines.core.report import Report
from screens.flows import files, outputs
from screens.forms.form import Form
from screens.forms.values import WHOLE_COUNT
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.question import Question
from screens.widgets.viewer import Viewer
from screens.widgets.working import wait_for

_HELP = (
    "Este es el listado. Al final están los avisos, las observaciones y las convenciones que se "
    "usaron; la tecla Fin lleva allí. G muestra los gráficos, E exporta o imprime, y M vuelve a "
    "los datos. Cualquier otra tecla sale."
)
_EXPORT_HELP = (
    "CSV, xlsx y JSON llevan los números con todos sus decimales, más las opciones y los avisos. "
    "El CSV usa coma y punto decimal; si su Excel está en español, prefiera xlsx."
)
Writer = Callable[[Path, Progress], object]


def _writers(outcome: Outcome) -> dict[str, tuple[list[str], Writer]]:
    """By label: the extensions, and what writes the file."""

    def export(form: str) -> Writer:
        return lambda path, progress: saving.save([outcome], path, form)

    writers = {
        "libro de Excel (xlsx)": (["XLSX"], export("xlsx")),
        "tabla CSV": (["CSV"], export("csv")),
        "JSON": (["JSON"], export("json")),
        "listado": ([outcome.entry.listing_extension], export("listado")),
        "gráficos en PNG": (["PNG"], picture_writer(outcome.report)),
        "gráficos en SVG": (["SVG"], picture_writer(outcome.report)),
    }
    if outcome.entry.name == "proyeccion-mortalidad":
        from datafiles.survival_ratios import EXTENSION, save_ratios

        writers["relaciones de sobrevivencia"] = [EXTENSION], lambda p, _: save_ratios(outcome, p)
    if outcome.entry.name == "repsim":
        from datafiles.histories import save_histories

        writers["todas las historias (CSV)"] = ["CSV"], lambda p, on: save_histories(outcome, p, on)
    return writers


def picture_writer(report: Report) -> Writer:
    return lambda path, _: pictures.save_picture(pictures.charts_of(report), report.titles, path)


def _export(form: Form, outcome: Outcome) -> Flow[None]:
    writers = _writers(outcome)
    options = numbered([*((label, label) for label in writers), (None, "listar en impresora")])
    label = yield Menu("EXPORTAR", options, _EXPORT_HELP, current=next(iter(writers)))
    if label is None:
        yield from outputs.to_printer(form, outcome)
    elif label is not BACK:
        extensions, write = writers[label]
        name = outputs.proposal(form) + ("-historias" if "historias" in label else "-resultados")
        name = name if extensions[0] in ("XLSX", "CSV") else outputs.proposal(form)
        yield from files.write_file(form.context, extensions, label, name, write)


def _history(form: Form, outcome: Outcome) -> Flow[None]:
    from routines.projections.repsim.reporting import history_table

    data, woman = outcome.data, 1
    names = list(data.decks())
    help = "Son las mismas mujeres de las que salen los resultados; el mes 1 es el de los 15 años."
    variant = (yield Menu("Variante", numbered(enumerate(names)), help)) if names[1:] else 0

    def complaint(text: str) -> str:
        number = WHOLE_COUNT.read(text)
        valid = isinstance(number, int) and 1 <= number <= data.mujeres
        return "" if valid else f"Escriba un número de 1 a {data.mujeres}."

    prompt = f"Número de la mujer (1 a {data.mujeres})"
    while variant is not BACK:
        if (text := (yield Question(prompt, help, str(woman), complaint=complaint))) is BACK:
            return
        woman = WHOLE_COUNT.read(text)
        table = yield from wait_for("CALCULANDO", history_table, data, woman, variant)
        yield Viewer(Report(outcome.report.heading, [names[variant]], [table]), help)
        woman = woman % data.mujeres + 1


def _viewer(outcome: Outcome) -> Viewer:
    viewer = Viewer(outcome.report, _HELP)
    viewer.offer("gG", "G gráfico", "chart")
    viewer.offer("eE", "E exportar", "export")
    viewer.offer("mM", "M modificar", "modify")
    if chain := CHAINS.get(outcome.entry.name):
        viewer.offer("cC", f"C {chain.label}", "chain")
    if outcome.entry.name == "repsim":
        viewer.offer("hH", "H historia de una mujer", "history")
    if warnings := outcome.report.warnings:
        more = f" (Hay {len(warnings) - 1} más, al final.)" if warnings[1:] else ""
        viewer.notice = f"Aviso: {warnings[0]}{more}"
    return viewer


def view(form: Form, outcome: Outcome) -> Flow[bool]:
    """True if the user wants to modify the data."""
    from screens.flows.chains import chain_flow
    from screens.flows.routine import enter

    viewer = _viewer(outcome)
    while (answer := (yield viewer)) not in (BACK, "modify"):
        try:
            if answer == "chart":
                from screens.flows.charts import chart_flow

                if refitted := (yield from chart_flow(form, outcome)):
                    outcome, viewer = refitted, _viewer(refitted)
            else:
                action = {"export": _export, "chain": chain_flow, "history": _history}[answer]
                yield from action(form, outcome)
        except InputError as error:
            form.context.error = str(error)
        enter(form.context, form.entry, form.path)
    return answer == "modify"
