"""Models that several routines share, and their published coefficients."""
