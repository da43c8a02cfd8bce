"""One simulated woman's history, from the viewer."""

from routines.core.report import Report
from routines.projections.repsim.inputs import Input
from routines.projections.repsim.report import history_table
from screens.widgets.base import BACK, Flow
from screens.widgets.menu import Menu, numbered
from screens.widgets.question import Question
from screens.widgets.values import WHOLE_COUNT
from screens.widgets.viewer import Viewer
from screens.widgets.working import wait_for


def history_flow(data: Input, report: Report) -> Flow[None]:
    woman = 1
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
        yield Viewer(Report(report.heading, [names[variant]], [table]), help)
        woman = woman % data.mujeres + 1
