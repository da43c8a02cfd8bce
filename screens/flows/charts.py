"""Charts from the viewer, and the choice of options on a live one."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from datafiles import running
from datafiles.exports import pictures
from datafiles.running import Outcome
from routines.core.problems import InputError, refusal
from routines.core.report import Chart
from screens.choosing import files
from screens.flows import outputs
from screens.flows.storing import save
from screens.forms.dialog import ChartKey, LiveChart
from screens.forms.form import Form
from screens.forms.wording import FormVoice
from screens.widgets.base import BACK, Command, Flow
from screens.widgets.charts import KEYS_HELP, ChartScreen

_HELP = f"Cada serie lleva su propio signo, que se nombra al pie. {KEYS_HELP}"


class _LiveScreen(ChartScreen):
    def __init__(
        self, form: Form, live: LiveChart[Any], outcome: Outcome, charts: list[Chart]
    ) -> None:
        super().__init__(charts, f"{live.help}\n\n{_HELP}")
        self.form, self.live, self.outcome = form, live, outcome

    def _recompute(self, key: ChartKey[Any]) -> None:
        if not (changed := key.change(self.outcome.data)):
            return
        document = self.outcome.data.model_dump(exclude_none=True) | changed
        try:
            outcome = running.run(self.form.entry, document, self.form.path.parent)
            self.charts = _charts_of(outcome)
        except InputError as error:
            self.notice = FormVoice(self.form).error(error)
        else:
            self.outcome, self.position = outcome, min(self.position, len(self.charts) - 1)

    def own_commands(self) -> list[Command]:
        return [
            *(Command((k.key,), k.label, partial(self._recompute, k)) for k in self.live.keys),
            Command(("enter",), f"Enter {self.live.adopt_label}", lambda: self.finish("adopt")),
            *self.turning("Tab", ("tab", "g", "G", " "), ("s-tab",)),
        ]


def _charts_of(outcome: Outcome) -> list[Chart]:
    if charts := pictures.charts_of(outcome.report):
        return charts
    raise refusal("sin-grafico", "Este resultado no tiene puntos que graficar; revise sus avisos.")


def show_charts(form: Form, screen: ChartScreen, titles: Sequence[str]) -> Flow[object]:
    """Saves pictures when asked to, and returns any other answer."""

    def write(charts: Sequence[Chart], path: Path, _: object) -> None:
        pictures.save_picture(charts, titles, path)

    screen.offer("eE", "E grabar imagen", "save")
    if screen.charts[1:]:
        screen.offer("tT", "T grabar todos", "save all")
    screen.offer(["enter"], "", BACK)  # a live chart's own Enter comes first
    while (answer := (yield screen)) in ("save", "save all"):
        chosen, name = screen.charts, outputs.proposal(form)
        if answer == "save" and chosen[1:]:
            chosen, name = [chosen[screen.position]], f"{name}-{screen.position + 1}"
        writer = partial(write, chosen)
        yield from files.write_file(form.context, pictures.EXTENSIONS, "Imagen", name, writer)
    return answer


def chart_flow(form: Form, outcome: Outcome) -> Flow[Outcome | None]:
    """A new outcome if the user adopted what a live chart showed."""
    charts, live = _charts_of(outcome), form.dialog.live_chart
    fitting = _LiveScreen(form, live, outcome, charts) if live else None
    screen = fitting or ChartScreen(charts, _HELP)
    answer = yield from show_charts(form, screen, outcome.report.titles)
    if not fitting or answer is BACK:
        return None
    if (options := fitting.live.chosen(fitting.outcome.data)) != fitting.live.chosen(outcome.data):
        form.document = form.finished() | options
        form.touch()
        yield from save(form, form.finished())
    return fitting.outcome
