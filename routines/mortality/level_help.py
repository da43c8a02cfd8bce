"""The help on the columns that orphanhood and widowhood share."""

from routines.core.language import N_

LEVEL_AND_DATE = N_(
    "- N.CD: el nivel de Coale-Demeny con esa sobrevivencia; 0 y 99 quedan fuera de las tablas.\n"
    "- e(25): la esperanza de vida a los 25 años de ese nivel.\n"
    "- Año: la fecha a la que corresponde la estimación.\n"
    "- 45q15 (método actual): la probabilidad de morir entre los 15 y los 60 años; inf. y sup. "
    "son su intervalo de 95%, que cubre solo el azar."
)
