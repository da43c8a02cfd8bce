"""Questions that several routines ask alike."""

from collections.abc import Mapping, Sequence

from routines.core.inputs import OLDEST_AGE
from routines.core.questions import SHARED
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.declared import titles as titles
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, WHOLE

FERTILE = range(15, 50, 5)
SEXES = {"hombres": "hombres", "mujeres": "mujeres", "ambos": "ambos sexos"}
FAMILIES = {"norte": "Norte", "sur": "Sur", "este": "Este", "oeste": "Oeste"}
UN_FAMILIES = {key: name for key, name in SHARED["modelo"].choices.items() if key not in FAMILIES}
FAMILY_HELP = SHARED["modelo"].help
ADULT_METHOD_HELP = (
    "El actual convierte cada estimación en 45q15, con su intervalo de 95%, sobre las tablas "
    "modelo extendidas, y admite las cinco familias de las Naciones Unidas."
)
ORPHANHOOD_METHOD_HELP = (
    f"{ADULT_METHOD_HELP} Usa las regresiones de Timæus (1992), con informantes desde los 5 años."
)


def data_grid(
    columns: Sequence[GridColumn],
    ages: Sequence[int],
    help: str,
    *,
    open_ended: bool = False,
    blank_rows: bool = False,
) -> ColumnGrid:
    hint = " (deje vacías las primeras o últimas filas que no tenga)" if blank_rows else ""
    return ColumnGrid(
        "datos",
        f"Datos básicos{hint}",
        columns,
        help,
        ages=ages,
        open_ended=open_ended,
        blank_rows=blank_rows,
        alone=True,
        label="Datos",
    )


def open_age(a: Answers, prompt: str, valid: range) -> tuple[Step, int]:
    """The question, and the age to build the grid on."""
    key, usual = f"{SHAPE}_abierto", min(max(80, valid[0]), OLDEST_AGE)
    age = a.whole(key, (a.ages() or [usual])[-1], valid)
    help = "La edad en que empieza el último grupo: 80, si es «80 y más»."
    return Ask(key, prompt, help, WHOLE, valid=valid, label="Grupo abierto"), age


def unknown_ages(when: bool = True) -> list[Step]:
    help = "Se reparten entre los grupos de edad, en proporción a cada uno. En blanco: ninguna."
    return [
        Ask(
            key,
            f"{what} de edad ignorada (en blanco si no hay)",
            help,
            COUNT,
            optional=True,
            when=when,
            extra=True,
            label=f"{what} sin edad",
        )
        for key, what in (
            ("poblacion_ignorada", "Población"),
            ("defunciones_ignoradas", "Defunciones"),
        )
    ]


def is_present_survey(a: Answers) -> bool:
    beyond_1985 = a.choice("modelo", "") in UN_FAMILIES or min(a.ages(), default=15) < 15
    beyond_1985 = beyond_1985 or a.has("estimador")
    return a.choice("metodo", "actual" if beyond_1985 else "1985") == "actual"


def family(a: Answers) -> Step:
    """The manual's five options; the present-day method adds the UN's families after them."""
    options = {**FAMILIES, "todos": "Todos", **UN_FAMILIES}
    help = (
        f"{FAMILY_HELP} «Todos» da una tabla por familia, para compararlas. Con el método actual "
        "(en la hoja de respuestas) se ofrecen también las cinco de las Naciones Unidas."
    )
    present = is_present_survey(a)
    return Choice(
        "modelo",
        "¿Qué modelo utiliza?" if present else "¿Qué modelo de Coale-Demeny utiliza?",
        options,
        help,
        default="oeste",
        refusals={}
        if present
        else dict.fromkeys(UN_FAMILIES, "Esa familia pide el método actual."),
        waits=True,
        label="Modelo",
    )


def method(help: str, present: bool = False) -> Step:
    """`help` says what the present-day method changes; `present`, that it runs unasked."""
    return Choice(
        "metodo",
        "Método de cálculo",
        {"1985": "el original", "actual": "el actual"},
        help,
        default="actual" if present else "1985",
        label="Método",
        extra=True,
    )


def survey_method(a: Answers, help: str) -> Step:
    return method(help, is_present_survey(a))


def sex(
    help: str, prompt: str = "Sexo", heading: str = "Para", options: Mapping[str, str] = SEXES
) -> Step:
    """The manual words and numbers the options in more than one way."""
    return Choice("sexo", prompt, options, help, default="ambos", heading=heading, label="Sexo")


def study_year() -> Step:
    asked = SHARED["anio"]
    return Ask("anio", asked.prompt, asked.help, label=asked.label)


def births_source() -> Step:
    return BriefChoice(
        "nacimientos_segun",
        "Origen de los nacimientos",
        {
            "censo": "ingresar nacimientos según censo",
            "registro": "ingresar nacimientos según registro",
        },
        "En un censo o encuesta, la madre declara su edad de hoy, y al dar a luz tenía en promedio "
        "medio año menos: las tasas se desplazan. El registro anota la edad en el parto.",
        default="censo",
        label="Nacimientos",
        brief=("censo", "registro"),
    )


def births_heading(a: Answers, what: str) -> str:
    return f"{what}\nsegún {a.choice('nacimientos_segun', 'censo')}"


def marriage_ages(a: Answers, when: bool = True) -> tuple[Step, list[Step]]:
    """The choice between giving and computing SMAM, and the steps that follow from it."""
    computed = a.recall("_smam", a.has("solteria"))
    help = (
        "SMAM es la edad media a la primera unión, por el método de Hajnal. SMAM(M) es la de los "
        "hombres (sexo masculino), y SMAM(F), la de las mujeres (femenino). El programa la calcula "
        "con la población soltera y no soltera de 15 a 54 años, de cada sexo."
    )
    options = {False: "entrar directamente los SMAM", True: "calcular por programa"}
    columns = [
        GridColumn(key, key.replace("_", " ").capitalize())
        for key in ("solteras", "no_solteras", "solteros", "no_solteros")
    ]
    return BriefChoice(
        "_smam",
        "Edad media a la primera unión",
        options,
        help,
        when=when,
        label="SMAM",
        brief=("dados", "calculados"),
    ), [
        Ask("smam_mujeres", "Entregue SMAM(F)", help, when=when and not computed, label="SMAM(F)"),
        Ask("smam_hombres", "Entregue SMAM(M)", help, when=when and not computed, label="SMAM(M)"),
        ColumnGrid(
            "solteria",
            "Estado civil, para los SMAM",
            columns,
            help,
            ages=range(15, 55, 5),
            alone=True,
            when=when and computed,
            label="Estado civil",
        ),
    ]


def orphans_grid(a: Answers, needs_births: bool) -> Step:
    stored = a.recall(f"{SHAPE}_nacimientos", a.has("datos", "nacimientos"))
    columns = [
        GridColumn("no_huerfanos", "Hijos no\nhuérfanos"),
        GridColumn("huerfanos", "Hijos\nhuérfanos"),
    ]
    if needs_births or stored:
        heading = "Nacimientos por\nedad de la madre"
        columns.append(GridColumn("nacimientos", heading, optional=not needs_births))
    help = "Personas por su propia edad, sin las que no saben o no responden."
    # Stored rows under 15 stay in sight even when the method will refuse them.
    young = min(a.ages(), default=15) < 15
    if young or is_present_survey(a):
        return data_grid(columns, range(5, 50, 5), help, blank_rows=True)
    return data_grid(columns, FERTILE, help, blank_rows=not needs_births)
