"""The routines about fertility."""
