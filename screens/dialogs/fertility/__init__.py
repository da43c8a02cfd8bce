"""The hand-written dialogs of the routines about fertility."""
