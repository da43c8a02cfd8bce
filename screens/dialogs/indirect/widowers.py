from functools import partial

from screens.dialogs.indirect import widowhood

HELP = widowhood.about("Hombres alguna vez unidos", "las mujeres adultas")
steps = partial(widowhood.steps, widowed="viudos")
