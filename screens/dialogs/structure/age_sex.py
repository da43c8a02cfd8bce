from dataclasses import replace
from itertools import pairwise
from typing import Any

from routines.core.inputs import OLDEST_AGE
from routines.core.messages import Message
from routines.core.text import shown
from routines.structure.age_sex import ABOUT, SEX_HEADINGS
from screens.dialogs import common, open_group
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBERS, WHOLE

_NAMES = {"ambos": "total ambos sexos", "hombres": "Hombres", "mujeres": "Mujeres"}
_SEX_HELP = "Basta una columna. Con dos, el programa calcula la tercera."
_FIRST_AGES = range(OLDEST_AGE - 5)


def _regular_ages(width: str, first: int, last: int) -> list[int]:
    if width == "simples":
        return list(range(first, last + 1))
    infants = [1] if width == "infantiles" and first == 0 else []
    return [first, *infants, *range(first // 5 * 5 + 5, last + 1, 5)]


def _width_of(ages: list[int]) -> str:
    """A regular width only if it gives back these very ages, so that no row is lost."""
    if not ages:
        return "quinquenales"
    if ages[0] in _FIRST_AGES and ages[-1] <= OLDEST_AGE:
        for width in ("quinquenales", "infantiles", "simples"):
            if ages == _regular_ages(width, ages[0], ages[-1]):
                return width
    return "otros"


def _is_age(value: object) -> bool:
    return isinstance(value, int) and 0 <= value <= OLDEST_AGE


def _bounds_complaint(ages: Any) -> str | None:
    if not isinstance(ages, list) or len(ages) < 2:
        return Message("pocas-edades", "Escriba al menos dos edades, separadas con espacios.")
    for age in ages:
        if not _is_age(age):
            return Message(
                "edad-invalida",
                "{age} no sirve; use edades enteras de 0 a {oldest}, con espacios.",
                age=shown(age),
                oldest=OLDEST_AGE,
            )
    for before, age in pairwise(ages):
        if age <= before:
            return Message(
                "edades-desordenadas",
                "{age} viene después de {before}; ordénelas de menor a mayor, sin repetir.",
                age=age,
                before=before,
            )
    return None


def _age_steps(a: Answers, width: str) -> tuple[list[Step], list[int]]:
    """The questions that follow the kind of groups, and the ages to build the grid on."""
    stored, uneven = a.ages(), width == "otros"
    first = a.whole(f"{SHAPE}_inicial", (stored or [0])[0], _FIRST_AGES)
    every = range(first // 5 * 5 + 5, OLDEST_AGE + 1, 1 if width == "simples" else 5)
    ask_open_age, last = common.open_age(
        a, "Ingrese edad inicial de intervalo abierto final", every
    )
    ages = _regular_ages(width, first, last)
    if uneven:
        typed = a.recall(f"{SHAPE}_limites", stored or None)
        ages = sorted(set(filter(_is_age, stored if _bounds_complaint(typed) else typed))) or ages
    return [
        Ask(
            f"{SHAPE}_inicial",
            "Ingrese edad inicial",
            "0, si es la población entera.",
            WHOLE,
            valid=_FIRST_AGES,
            when=not uneven,
            label="Edad inicial",
        ),
        replace(ask_open_age, when=not uneven),
        Ask(
            f"{SHAPE}_limites",
            "Ingrese la edad inicial de cada grupo, separadas con espacios",
            "«0 1 5 15 65» son los grupos 0, 1-4, 5-14, 15-64 y 65 y más: el último es abierto.",
            NUMBERS,
            complaint=_bounds_complaint,
            when=uneven,
            label="Grupos",
        ),
    ], ages


def steps(a: Answers) -> list[Step]:
    stored = a.ages()
    given = {
        sex: a.recall(f"{SHAPE}_{sex}", a.has("datos", sex) if stored else sex != "ambos")
        for sex in SEX_HEADINGS
    }
    age_steps, ages = _age_steps(a, a.recall(f"{SHAPE}_edades", _width_of(stored)))
    nobody = (
        {False: "Hace falta al menos una columna."}
        if not (given["ambos"] or given["hombres"])
        else {}
    )
    columns = [GridColumn(sex, heading) for sex, heading in SEX_HEADINGS.items() if given[sex]]
    return [
        *(
            BriefChoice(
                f"{SHAPE}_{sex}",
                SEX_HEADINGS[sex],
                {True: f"Entrega {name}", False: f"No entrega {name}"},
                _SEX_HELP,
                heading="Si",
                refusals=nobody if sex == "mujeres" else {},
                label=SEX_HEADINGS[sex],
                brief=("sí", "no"),
            )
            for sex, name in _NAMES.items()
        ),
        BriefChoice(
            f"{SHAPE}_edades",
            "Edades",
            {
                "simples": "Entrega edades simples",
                "quinquenales": "Entrega edades quinquenales",
                "infantiles": "Entrega edades quinquenales, con 0 y 1-4 aparte",
                "otros": "Entrega otros grupos: decenales, desiguales...",
            },
            "Los índices de Myers y de Whipple necesitan edades simples.",
            heading="Si",
            label="Edades",
            brief=("simples", "de a 5", "0, 1-4, 5-9", "otras"),
        ),
        *age_steps,
        common.data_grid(
            columns or [GridColumn("mujeres", "Mujeres")],
            ages,
            "La población de cada edad, sin la de edad ignorada.",
            open_ended=True,
        ),
        open_group.add_up_step(),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
