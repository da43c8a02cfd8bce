"""The dialogs of menu 5."""
