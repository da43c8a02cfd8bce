"""The dialogs of menu 2."""
