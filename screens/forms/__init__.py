"""A data file being filled in, and the kinds of step that fill it."""
