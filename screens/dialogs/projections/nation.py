"""What ties a projection's groups to the nation: its population, and the paths they draw near."""

from routines.core.area_tables import RESULT_EXTENSIONS, TABLE_EXTENSIONS
from routines.projections.projection.convergence import CONVERGING_KEYS, USUAL_SPAN
from screens.dialogs.projections.named_files import AskFile
from screens.dialogs.projections.projection_group import PATH_HELP, example, years
from screens.forms.answers import Answers
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.values import NUMBER, PATH, TEXT

_CONVERGENCE_HELP = (
    "Cada grupo parte de su TGF y su e0 del año inicial, y se acerca a las del país hasta "
    "igualarlas. Un grupo con su propia trayectoria la conserva; uno sin datos toma la del país."
)
_NATIONAL = (
    ("Tasa global de fecundidad del país", "TGF del país"),
    ("Esperanza de vida de los hombres del país", "e0 h. del país"),
    ("Esperanza de vida de las mujeres del país", "e0 m. del país"),
)


def control_step() -> Step:
    return AskFile(
        "control",
        "Archivo con la población del país, por año, edad y sexo\nEn blanco, no hay control.",
        "Una tabla, u otra proyección, con todas las fechas de esta; si trae varias áreas, se "
        "suman. Al inicio y tras cada quinquenio, los grupos se ajustan para que sumen el país en "
        "cada sexo y edad.",
        TEXT,
        optional=True,
        files=TABLE_EXTENSIONS + RESULT_EXTENSIONS,
        extra=True,
        label="Control",
    )


def convergence_steps(top: Answers, is_present: bool) -> list[Step]:
    is_stored = top.has("convergencia")
    converges = top.recall("_converge", is_stored) and is_present
    return [
        Choice(
            "_converge",
            "Diferencias entre los grupos y el país",
            {False: "no convergen", True: "convergen al país"},
            _CONVERGENCE_HELP,
            when=is_present,
            extra=True,
            label="Convergencia",
        ),
        Ask(
            ("convergencia", "anio"),
            "Año en que desaparecen las diferencias con el país",
            f"{_CONVERGENCE_HELP}\n\nSe proponen {USUAL_SPAN} años, el plazo que mejor sirvió en "
            "los estados del Brasil entre 1991 y 2010.",
            NUMBER,
            default=years(top).start + USUAL_SPAN,
            when=converges,
            label="Convergen en",
        ),
        *(
            Ask(
                ("convergencia", key),
                f"{prompt}\n({example(top, key)})\nEn blanco, no converge.",
                f"{_CONVERGENCE_HELP}\n\n{PATH_HELP}",
                PATH,
                optional=True,
                when=converges,
                label=label,
            )
            for key, (prompt, label) in zip(CONVERGING_KEYS, _NATIONAL, strict=True)
        ),
    ]
