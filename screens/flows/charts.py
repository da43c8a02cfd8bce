"""Charts from the viewer, and the choice of the ages of the growth balance fit."""

from functools import partial

from datafiles import running
from datafiles.exports import pictures
from datafiles.running import Outcome
from routines.core.problems import InputError
from routines.core.report import Chart
from screens.flows import files, outputs
from screens.flows.results import picture_writer
from screens.flows.routine import save
from screens.forms.form import Form
from screens.widgets.base import BACK, Command, Flow
from screens.widgets.charts import ChartScreen

_HELP = (
    "Cada serie lleva su propio signo, que se nombra al pie. E graba todos los gráficos de este "
    "resultado en una imagen PNG; si escribe un nombre terminado en .svg, en SVG."
)
_FIT_HELP = (
    "Cada punto es una edad: las más jóvenes quedan abajo a la izquierda. Deje en el ajuste las "
    "que caen sobre una recta; las edades avanzadas suelen apartarse. Enter pasa esas edades al "
    "listado y ofrece grabarlas en el archivo de datos."
)


class _FitScreen(ChartScreen):
    def __init__(self, form: Form, outcome: Outcome, charts: list[Chart]) -> None:
        super().__init__(charts, f"{_FIT_HELP}\n\n{_HELP}")
        self.form, self.outcome = form, outcome

    def _shift(self, first_by: int, last_by: int) -> None:
        data = self.outcome.data
        first, last = data.fitted_ages[0] + first_by, data.fitted_ages[1] + last_by
        if 5 <= first < last <= data.datos.edad[-1]:
            document = data.model_dump(exclude_none=True) | {"ajuste_edades": [first, last]}
            self.outcome = running.run(self.form.entry, document, self.form.path.parent)
            self.charts = pictures.charts_of(self.outcome.report)

    def own_commands(self) -> list[Command]:
        return [
            Command(("right",), "Izq./Der.: última edad", partial(self._shift, 0, 5)),
            Command(("left",), "", partial(self._shift, 0, -5)),
            Command(("up",), "Arriba/Abajo: primera edad", partial(self._shift, 5, 0)),
            Command(("down",), "", partial(self._shift, -5, 0)),
            Command(("enter",), "Enter usar estas edades", lambda: self.finish("adopt")),
        ]


def chart_flow(form: Form, outcome: Outcome) -> Flow[Outcome | None]:
    """A new outcome if the user chose other ages for the fit."""
    charts = pictures.charts_of(outcome.report)
    if not charts:
        raise InputError("Este resultado no tiene puntos que graficar; revise sus avisos.")
    has_fit = form.entry.name == "distribucion-muertes"
    fitting = _FitScreen(form, outcome, charts) if has_fit else None
    screen = fitting or ChartScreen(charts, _HELP)
    screen.offer("eE", "E grabar imagen", "save")
    if not fitting:
        screen.offer(["enter"], "", BACK)
    while (answer := (yield screen)) == "save":
        write = picture_writer((fitting.outcome if fitting else outcome).report)
        name = outputs.proposal(form)
        yield from files.write_file(form.context, pictures.EXTENSIONS, "Imagen", name, write)
    if not fitting or answer is BACK:
        return None
    if (ages := fitting.outcome.data.fitted_ages) != outcome.data.fitted_ages:
        form.document = form.finished() | {"ajuste_edades": list(ages)}
        form.touch()
        yield from save(form, form.finished())
    return fitting.outcome
