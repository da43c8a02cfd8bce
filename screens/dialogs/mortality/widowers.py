from functools import partial

from screens.dialogs.mortality import widowhood
from screens.forms.dialog import Dialog

_HELP = widowhood.about("Hombres alguna vez unidos", "las mujeres adultas")
DIALOG = Dialog(_HELP, partial(widowhood.steps, widowed="viudos"))
