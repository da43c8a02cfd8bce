"""How each worked example is recomputed: by its routine, or by the model where none takes it."""

from datafiles.verification.recomputing import estimates, life_tables
from datafiles.verification.recomputing.found import Found, Run

__all__ = ["RECIPES", "Found", "Run"]

RECIPES = life_tables.RECIPES | estimates.RECIPES
