"""The routines about a population by age and sex."""
