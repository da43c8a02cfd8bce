"""Menu 3: projections by social group."""
