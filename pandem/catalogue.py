"""The routines. Menus, commands and file extensions all come from here."""

from datafiles.entries import STUDY, Catalogue, Entry, Flag

_RATIOS = Flag("relaciones", "graba las P(x)", "la proyección de la mortalidad")
_HISTORIES = Flag("historias", "graba todas las historias en CSV", "la simulación REPSIM-B")


def _catalogue() -> Catalogue:
    """Unlike a lambda, it can go with a job to another process."""
    return CATALOGUE


CATALOGUE: Catalogue = Catalogue(
    sections={
        "1": "Cálculos demográficos",
        "2": "Estimaciones indirectas",
        "3": "Proyecciones por grupo social",
        "5": "Métodos actuales",
        "6": "Medidas básicas",
        "8": "Registros y estudios",
    },
    entries=(
        Entry("11", "sexo-edad", "Población por sexo y edad",
              "AND", "ANL", "structure.age_sex"),
        Entry("12", "tabla-mortalidad", "Tablas de mortalidad",
              "TMD", "TML", "mortality.life_table"),
        Entry("13", "ajuste-fecundidad", "Ajuste e interpolación de la fecundidad",
              "AFD", "LST", "fertility.graduation"),
        Entry("21", "pf", "P/F",
              "FAD", "FAL", "fertility.pf"),
        Entry("22", "primeros-nacimientos", "P(1+)/F(1)",
              "FBD", "FBL", "fertility.first_births"),
        Entry("23", "mortalidad-infantil", "Mortalidad infantil y juvenil",
              "MOD", "MOL", "mortality.child_mortality"),
        Entry("24", "orfandad-materna", "Orfandad materna",
              "OMD", "OML", "mortality.maternal_orphanhood"),
        Entry("25", "orfandad-paterna", "Orfandad paterna",
              "OPD", "OPL", "mortality.paternal_orphanhood"),
        Entry("26", "viudez-femenina", "Viudez femenina",
              "VFD", "VFL", "mortality.widows", ("VED",)),
        Entry("27", "viudez-masculina", "Viudez masculina",
              "VMD", "VML", "mortality.widowers"),
        Entry("28", "distribucion-muertes", "Distribución de muertes por edad",
              "BRD", "BRL", "mortality.death_distribution"),
        Entry("31", "grupos-sociales", "MORFE2: fecundidad y mortalidad por grupo",
              "GSD", "LST", "projections.social_groups"),
        Entry("32", "proyeccion", "Proyección por componentes",
              "PGD", "LST", "projections.projection", sources=_catalogue),
        Entry("33", "proyeccion-mortalidad", "Proyección de la mortalidad",
              "PMD", "LST", "projections.mortality_projection", ("DAT",), flags=(_RATIOS,)),
        Entry("34", "repsim", "Simulación REPSIM-B",
              "RSD", "LST", "projections.repsim", flags=(_HISTORIES,)),
        Entry("51", "tabla-modelo", "Tablas modelo de mortalidad",
              "MTD", "LST", "mortality.model_table"),
        Entry("52", "dos-censos", "Cobertura de las defunciones con dos censos",
              "DCD", "LST", "mortality.two_censuses"),
        Entry("53", "gompertz", "Fecundidad: modelo relacional de Gompertz",
              "GRD", "LST", "fertility.gompertz"),
        Entry("54", "retroproyeccion", "Fecundidad por retroproyección de los niños",
              "RPD", "LST", "fertility.reverse_survival"),
        Entry("55", "suavizado", "Suavizado y desagregación de las edades",
              "SUD", "LST", "structure.smoothing"),
        Entry("61", "tasas", "Tasas brutas y por edad",
              "TAD", "LST", "structure.rates"),
        Entry("62", "estandarizacion", "Tasas estandarizadas",
              "ETD", "LST", "mortality.standardisation"),
        Entry("63", "reproduccion", "Fecundidad y reproducción",
              "RED", "LST", "fertility.reproduction"),
        Entry("64", "crecimiento", "Crecimiento de la población",
              "CRD", "LST", "structure.growth"),
        Entry("65", "causas", "Causas de muerte",
              "CAD", "LST", "mortality.causes"),
        Entry("66", "vida-saludable", "Esperanza de vida saludable",
              "SAD", "LST", "mortality.healthy_life"),
        Entry("67", "nupcialidad", "Edad al matrimonio y celibato",
              "NUD", "LST", "structure.nuptiality"),
    ),
    others=(STUDY,),
)  # fmt: skip
