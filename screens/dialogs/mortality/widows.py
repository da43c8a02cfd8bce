from functools import partial

from screens.dialogs.mortality import widowhood
from screens.forms.dialog import Dialog

_HELP = widowhood.about("Mujeres alguna vez unidas", "los hombres adultos")
DIALOG = Dialog(_HELP, partial(widowhood.steps, widowed="viudas"))
