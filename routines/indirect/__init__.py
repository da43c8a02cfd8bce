"""Menu 2: indirect estimates."""
