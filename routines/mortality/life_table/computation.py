"""One table for each family, by the method that the data ask for."""

from routines.models import coale_demeny, model_tables
from routines.mortality.life_table import original, present
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.inputs import Input


def compute(data: Input) -> list[Built]:
    if not data.is_present:
        return [original.build(data, family) for family in coale_demeny.families_of(data.modelo)]
    families = model_tables.FAMILIES if data.modelo == "todos" else [data.modelo]
    return [present.build(data, family) for family in families]
