"""The dialogs of menu 3."""
