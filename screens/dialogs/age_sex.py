from routines.age_sex import SEX_HEADINGS
from routines.inputs import OLDEST_AGE
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.steps import Ask, Choice, Step
from screens.forms.values import WHOLE
from screens.widgets.grid import GridColumn

HELP = common.about(
    "La estructura de una población por sexo y edad, y la calidad con que se declaró la edad.",
    "Hombres, mujeres o ambos sexos, por edades simples o grupos quinquenales.",
    "Los índices suponen que, sin errores, la población cambia poco de una edad a la vecina.",
    "- %: la parte del total en cada grupo. Ind. Masc.: hombres por 100 mujeres.\n"
    "- Myers: D. Rel es el porcentaje en cada dígito final, y Desv 10, su distancia de 10. El "
    "resumen va de 0 (sin preferencia) a 180.\n"
    "- Whipple: 100 sin preferencia por 0 y 5; desde 125 los datos son deficientes.\n"
    "- Índice de las Naciones Unidas: bueno bajo 20, deficiente sobre 40.\n"
    "- Dependencia: menores de 15 y mayores de 64 por persona de 15 a 64.\n"
    "- RNM: niños por 100 mujeres en edad de ser sus madres.",
    "Chackiel y Macció (1978), Evaluación y corrección de datos demográficos, capítulo VI.",
)
_NAMES = {"ambos": "total ambos sexos", "hombres": "Hombres", "mujeres": "Mujeres"}
_SEX_HELP = "Basta una columna. Con dos, el programa calcula la tercera."


def steps(a: Answers) -> list[Step]:
    stored = a.ages()
    given = {
        sex: a.recall(f"{SHAPE}_{sex}", a.has("datos", sex) if stored else sex != "ambos")
        for sex in SEX_HEADINGS
    }
    width = "simples" if stored[2:] and stored[2] - stored[0] == 2 else "quinquenales"
    width = a.recall(f"{SHAPE}_edades", "infantiles" if stored[:3] == [0, 1, 5] else width)
    first = a.whole(f"{SHAPE}_inicial", (stored or [0])[0], range(OLDEST_AGE - 5))
    second_group = first // 5 * 5 + 5
    every = range(second_group, OLDEST_AGE + 1, 1 if width == "simples" else 5)
    ask_open_age, last = common.open_age(
        a, "Ingrese edad inicial de intervalo abierto final", every
    )
    ages = [first, *[1] * (width == "infantiles" and first == 0), *range(second_group, last + 1, 5)]
    nobody = (
        {False: "Hace falta al menos una columna."}
        if not (given["ambos"] or given["hombres"])
        else {}
    )
    columns = [GridColumn(sex, heading) for sex, heading in SEX_HEADINGS.items() if given[sex]]
    return [
        *(
            Choice(
                f"{SHAPE}_{sex}",
                SEX_HEADINGS[sex],
                {True: f"Entrega {name}", False: f"No entrega {name}"},
                _SEX_HELP,
                heading="Si",
                refusals=nobody if sex == "mujeres" else {},
            )
            for sex, name in _NAMES.items()
        ),
        Choice(
            f"{SHAPE}_edades",
            "Edades",
            {
                "simples": "Entrega edades simples",
                "quinquenales": "Entrega edades quinquenales",
                "infantiles": "Entrega edades quinquenales, con 0 y 1-4 aparte",
            },
            "Los índices de Myers y de Whipple necesitan edades simples.",
            heading="Si",
        ),
        Ask(
            f"{SHAPE}_inicial",
            "Ingrese edad inicial",
            "0, si es la población entera.",
            WHOLE,
            valid=range(OLDEST_AGE - 5),
        ),
        ask_open_age,
        common.data_grid(
            columns or [GridColumn("mujeres", "Mujeres")],
            range(first, last + 1) if width == "simples" else ages,
            "La población de cada edad, sin la de edad ignorada.",
            open_ended=True,
        ),
        *common.titles(),
    ]
