"""How each worked example is recomputed: by its routine, or by the model where none takes it."""

from datafiles.verification.recomputing import (
    base_population,
    basic_rates,
    causes,
    estimates,
    life_tables,
    migration_matrix,
    net_migration,
    reproduction,
    small_areas,
    standardisation,
    years_of_life,
)
from datafiles.verification.recomputing.found import Found, Run

__all__ = ["RECIPES", "Found", "Run"]

RECIPES = (
    life_tables.RECIPES
    | estimates.RECIPES
    | standardisation.RECIPES
    | years_of_life.RECIPES
    | reproduction.RECIPES
    | causes.RECIPES
    | net_migration.RECIPES
    | basic_rates.RECIPES
    | migration_matrix.RECIPES
    | small_areas.RECIPES
    | base_population.RECIPES
)
