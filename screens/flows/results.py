"""The results viewer, and what can be done from it."""

from pathlib import Path

from datafiles.exports.area_parts import has_areas
from datafiles.running import Outcome
from routines.core.language import _
from routines.core.problems import InputError, refusal
from screens.flows.area_browser import browse_result
from screens.flows.chains import NewFile, chain_flow
from screens.flows.charts import chart_flow
from screens.flows.exports import export_flow
from screens.flows.opening import enter
from screens.flows.revising import advice_label, follow_advice, revise
from screens.flows.study_steps import done_of, save_in_study
from screens.flows.trail import Link, chain_label
from screens.forms.dialog import ViewerKey
from screens.forms.form import Form
from screens.forms.wording import FormVoice, for_the_screen
from screens.widgets.base import BACK, Flow
from screens.widgets.viewer import Viewer

_HELP = (
    "Este es el listado. Al final están los avisos, las observaciones y las convenciones que se "
    "usaron; la tecla Fin lleva allí. Espacio avanza una página, I abre el índice de tablas, / "
    "busca un texto y N, el siguiente.\n\nM abre las respuestas: cambie una, y el resultado vuelve "
    "calculado de nuevo. D lo compara con el anterior o con otro archivo. Si un aviso recomienda "
    "otra opción, A calcula con ella. G muestra los gráficos, y E exporta o imprime. Donde se "
    "ofrece, C lleva el resultado a otra rutina. S guarda este cálculo en un estudio, junto con "
    "los que llevaron a él, para repetirlo después. Si hay varias áreas, T las muestra en una "
    "tabla, y abre el listado y los gráficos de cualquiera.\n\nEsc, Enter, Q o 0 salen."
)


def _viewer(form: Form, outcome: Outcome) -> Viewer:
    viewer = Viewer(for_the_screen(form, outcome.report), _HELP)
    viewer.offer("gG", "G gráfico", "chart")
    viewer.offer("eE", "E exportar", "export")
    viewer.offer("mM", "M modificar", "modify")
    viewer.offer("dD", "D comparar", "compare")
    if advice := outcome.report.advice:
        viewer.offer("aA", f"A {advice_label(advice)}", "advice")
    if form.entry.routine.chains:
        viewer.offer("cC", f"C {chain_label(form.entry.routine)}", "chain")
    if has_areas(outcome.report):
        viewer.offer("tT", _("T áreas"), "areas")
    viewer.offer("sS", _("S estudio"), "study")
    for key in form.dialog.viewer_keys:
        letter = key.letter.upper()
        viewer.offer([letter.lower(), letter], f"{letter} {key.label}", key)
    return viewer


class Viewing:
    """A result on screen. It can be shown again, just as it was left."""

    def __init__(
        self, form: Form, outcome: Outcome, listing: Path | None = None, link: Link | None = None
    ) -> None:
        self.form, self.outcome, self.viewer = form, outcome, _viewer(form, outcome)
        self.previous: Outcome | None = None
        self._link = link
        self._listing = listing
        """Where the first result was written."""

    def _adopt(self, outcome: Outcome | None) -> None:
        if outcome is None or outcome is self.outcome:
            return
        self.previous, self.outcome = self.outcome, outcome
        self.viewer = _viewer(self.form, outcome)
        if self._listing:
            self.form.context.say(f"{self._listing.name} tiene el cálculo anterior; E graba este.")
            self._listing = None

    def _act(self, answer: object) -> Flow[Form | NewFile | None]:
        form, outcome = self.form, self.outcome
        if isinstance(answer, ViewerKey):
            yield from answer.flow(outcome.data, outcome.report)
        elif answer == "modify":
            self._adopt((yield from revise(form)))
        elif answer == "advice":
            self._adopt((yield from follow_advice(form, outcome.report.advice)))
        elif answer == "chart":
            self._adopt((yield from chart_flow(form, outcome)))
        elif answer == "compare":
            from screens.flows.compare import compare_flow  # it draws charts too

            yield from compare_flow(form, outcome, self.previous)
        elif answer == "areas":
            yield from browse_result(form, outcome)
        elif answer == "export":
            yield from export_flow(form, outcome)
        elif answer == "chain":
            return (yield from chain_flow(form, outcome, done_of(form, outcome, self._link)))
        elif answer == "study":
            if (done := done_of(form, outcome, self._link)) is None:
                raise refusal(
                    "sin-grabar", "Un estudio lee los datos de su archivo; grábelos antes."
                )
            yield from save_in_study(form.context, done)
            if self._link and done.source is not self._link:
                text = _("Como hay datos propios, el paso lee {file} y no sigue al anterior.")
                form.context.say(text.format(file=form.path.name))
        return None

    def show(self) -> Flow[Form | NewFile | None]:
        """What a chain wants filled; None when the user leaves."""
        form = self.form
        while (answer := (yield self.viewer)) is not BACK:
            try:
                if following := (yield from self._act(answer)):
                    return following
            except InputError as error:
                form.context.error = FormVoice(form).error(error)
            enter(form.context, form.entry, form.path)
        return None
