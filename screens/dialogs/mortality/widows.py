from functools import partial

from routines.mortality.widows import ABOUT
from screens.dialogs.mortality import widowhood
from screens.forms.dialog import Dialog

DIALOG = Dialog(ABOUT.text(), partial(widowhood.steps, widowed="viudas"))
