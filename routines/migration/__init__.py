"""Migration between areas."""
