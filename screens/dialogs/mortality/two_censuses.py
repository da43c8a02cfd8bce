from routines.core.problems import Document
from routines.mortality.two_censuses import ABOUT
from routines.mortality.two_censuses.inputs import (
    BALANCE_AGES,
    LOWEST_OPEN_AGE,
    SHORTEST_RANGE,
    Input,
)
from screens.dialogs import fitted_ages, open_group
from screens.forms.answers import Answers
from screens.forms.declared import declared_steps
from screens.forms.dialog import Dialog, LiveChart
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Step

_FIT_HELP = (
    "Si no las cambia, el balance usa de 5 a 65 años y los otros métodos de 15 a 55. Las que elija "
    "valen para los tres. Con mucha migración, empiece en 30 o más."
)
_CHART_HELP = (
    "Deje en el ajuste las edades que caen sobre la recta del balance, o en las que c(x) es "
    "pareja. Las que elija valen para los tres métodos. Enter las pasa al listado y ofrece "
    "grabarlas en el archivo de datos."
)


def steps(a: Answers) -> list[Step]:
    """As declared, but for the answers that depend on where the open group starts."""
    grid = next(step for step in declared_steps(Input, a) if isinstance(step, ColumnGrid))
    last = max(grid.ages or [LOWEST_OPEN_AGE])
    open_age = max(LOWEST_OPEN_AGE, open_group.age_in_use(a, last) // 5 * 5)
    open_group.tie(a, "esperanza_abierta", open_age)
    valid = range(5, open_age - SHORTEST_RANGE, 5), range(5 + SHORTEST_RANGE, open_age, 5)
    fitted = fitted_ages.steps(a, _FIT_HELP, BALANCE_AGES, valid)
    return declared_steps(Input, a, instead={fitted_ages.KEY: fitted})


def _chosen(data: Input) -> Document:
    return {fitted_ages.KEY: data.ajuste_edades}


def _shifted(first_by: int, last_by: int, data: Input) -> Document:
    first, last = data.ages_or(BALANCE_AGES)
    ages = [first + first_by, last + last_by]
    return {fitted_ages.KEY: ages} if data.can_fit(*ages) else {}


_FIT = LiveChart(fitted_ages.chart_keys(_shifted), _chosen, "usar estas edades", _CHART_HELP)

DIALOG = Dialog(ABOUT.text(), steps, live_chart=_FIT)
