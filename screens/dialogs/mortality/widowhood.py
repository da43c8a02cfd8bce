"""What the dialogs of women's and men's widowhood share."""

from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.steps import Step
from screens.widgets.grid import GridColumn


def about(respondents: str, spouses: str) -> str:
    return common.about(
        f"La sobrevivencia de {spouses} desde los 20 años.",
        f"{respondents} por edad, según viva o no su primer cónyuge; y la edad media a la primera "
        "unión (SMAM) de cada sexo: SMAM(F) es la de las mujeres y SMAM(M), la de los hombres.",
        "La mortalidad de los cónyuges es la de toda la población, no depende de la de quien "
        "responde, y cambió de forma pareja. Se informa sobre el primer cónyuge, aunque haya "
        "habido otros.",
        "- NV: la proporción cuyo primer cónyuge vive.\n"
        f"- L(N)/L(20): la probabilidad de vivir de los 20 a los N años.\n{common.LEVEL_AND_DATE}",
        f"{common.MANUAL_X}, págs. 110-117.",
    )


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
