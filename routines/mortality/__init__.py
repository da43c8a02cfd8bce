"""The routines about mortality."""
