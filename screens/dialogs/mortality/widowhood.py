"""What the dialogs of women's and men's widowhood share."""

from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.steps import Step
from screens.widgets.grid import GridColumn


def steps(a: Answers, widowed: str) -> list[Step]:
    choice, marriage_ages = common.marriage_ages(a)
    columns = [
        GridColumn(f"no_{widowed}", f"No\n{widowed.title()}"),
        GridColumn(widowed, widowed.title()),
    ]
    help = "Solo quienes estuvieron alguna vez en unión. La viudez es la del primer cónyuge."
    return [
        choice,
        common.data_grid(columns, range(15, 60, 5), help, blank_rows=True),
        *marriage_ages,
        common.study_year(),
        common.family(a),
        *common.titles(),
        common.survey_method(a, common.ADULT_METHOD_HELP),
    ]
