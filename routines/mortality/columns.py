"""The columns that the mortality listings share."""

from routines.core.language import N_

DYING = {
    "q1": N_("La probabilidad de morir antes de cumplir un año."),
    "q5": N_("La probabilidad de morir antes de cumplir 5 años."),
    "q45_15": N_("La probabilidad de morir entre los 15 y los 60 años."),
    "q35_15": N_("La probabilidad de morir entre los 15 y los 50 años."),
}
ADULT = ("Mortalidad adulta", "45q15")
"""The subject and unit under which estimates of 45q15 share a chart."""
AT_BIRTH = N_("La esperanza de vida al nacer.")
COMPLETENESS = N_("Las defunciones registradas por cada cien ocurridas, según la población.")
DATE = N_("La fecha a la que corresponde la estimación.")
