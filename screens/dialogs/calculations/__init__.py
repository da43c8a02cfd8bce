"""The dialogs of menu 1."""
