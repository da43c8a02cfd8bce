"""Menu 5: methods that came after 1985."""
