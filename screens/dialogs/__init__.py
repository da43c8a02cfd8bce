"""The dialogs that cannot be made from an Input, named as in `routines`. Each has `DIALOG`."""
