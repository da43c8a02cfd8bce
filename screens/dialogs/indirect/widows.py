from functools import partial

from screens.dialogs.indirect import widowhood

HELP = widowhood.about("Mujeres alguna vez unidas", "los hombres adultos")
steps = partial(widowhood.steps, widowed="viudas")
