"""The hand-written dialogs of the routines about a population by age and sex."""
