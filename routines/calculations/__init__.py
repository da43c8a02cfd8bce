"""Menu 1: demographic calculations."""
