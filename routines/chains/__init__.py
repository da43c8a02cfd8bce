"""Results as the start of another routine's data."""
