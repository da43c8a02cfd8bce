"""An earlier census, added to P/F on the answer sheet."""

from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from tests.screens.dialogs.keystrokes import choose
from tests.support import example
from tests.support.terminal import F2, running


def test_an_earlier_census_asks_for_its_date_and_columns_and_moves_the_factor(tmp_path):
    document = example("PF.FAD", metodo="actual", anio=2020.5)
    documents.save(tmp_path / "A.FAD", CATALOGUE.named("pf"), document)
    columns = [document["datos"][key] for key in ("mujeres", "hijos_tenidos", "nacimientos")]
    rows = [
        "\t".join([f"{age}-{age + 4}", *map(str, row)])
        for age, *row in zip(document["datos"]["edad"], *columns, strict=True)
    ]
    heading = "Edad\tMujeres anterior\tHijos tenidos anterior\tNacimientos anterior"
    with running(tmp_path, tmp_path / "A.FAD") as terminal:
        choose(terminal.keys("3", "9", "m"), "Más opciones", "Censo anterior").keys("2")
        terminal.shows("Fecha del censo anterior", "25-39").type("2010.5")
        terminal.paste("\n".join([heading, *rows]))
        terminal.keys(F2)
        choose(terminal, "seguir sin grabar").keys("9").shows("(Promedio de 3 a 5)")
