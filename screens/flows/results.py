"""The results viewer, and what can be done from it."""

from datafiles.running import Outcome
from routines.core.problems import InputError
from screens.flows.chains import NewFile, chain_flow
from screens.flows.exports import export_flow
from screens.flows.opening import enter
from screens.forms.dialog import ViewerKey
from screens.forms.form import Form
from screens.widgets.base import BACK, Flow
from screens.widgets.viewer import Viewer

_HELP = (
    "Este es el listado. Al final están los avisos, las observaciones y las convenciones que se "
    "usaron; la tecla Fin lleva allí. G muestra los gráficos, E exporta o imprime, y M vuelve a "
    "los datos. Cualquier otra tecla sale."
)


def _viewer(form: Form, outcome: Outcome) -> Viewer:
    viewer = Viewer(outcome.report, _HELP)
    viewer.offer("gG", "G gráfico", "chart")
    viewer.offer("eE", "E exportar", "export")
    viewer.offer("mM", "M modificar", "modify")
    if chains := form.entry.routine.chains:
        label = "seguir en otra rutina" if chains[1:] else chains[0].label
        viewer.offer("cC", f"C {label}", "chain")
    for key in form.dialog.viewer_keys:
        letter = key.letter.upper()
        viewer.offer([letter.lower(), letter], f"{letter} {key.label}", key)
    if warnings := outcome.report.warnings:
        more = f" (Hay {len(warnings) - 1} más, al final.)" if warnings[1:] else ""
        viewer.notice = f"Aviso: {warnings[0]}{more}"
    return viewer


class Viewing:
    """A result on screen. It can be shown again, just as it was left."""

    def __init__(self, form: Form, outcome: Outcome) -> None:
        self.form, self.outcome, self.viewer = form, outcome, _viewer(form, outcome)

    def _charts(self) -> Flow[None]:
        from screens.flows.charts import chart_flow  # plotext is slow to load

        if adopted := (yield from chart_flow(self.form, self.outcome)):
            self.outcome, self.viewer = adopted, _viewer(self.form, adopted)

    def show(self) -> Flow[bool | Form | NewFile]:
        """What a chain wants filled; or else, whether the user wants to modify the data."""
        form = self.form
        while (answer := (yield self.viewer)) not in (BACK, "modify"):
            try:
                if isinstance(answer, ViewerKey):
                    yield from answer.flow(self.outcome.data, self.outcome.report)
                elif answer == "chart":
                    yield from self._charts()
                elif answer == "export":
                    yield from export_flow(form, self.outcome)
                elif following := (yield from chain_flow(form, self.outcome)):
                    return following
            except InputError as error:
                form.context.error = str(error)
            enter(form.context, form.entry, form.path)
        return bool(answer == "modify")
