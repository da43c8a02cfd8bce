"""The hand-written dialogs of the routines about mortality."""
