"""Choosing files and reading tables: built on widgets, and used by forms and flows."""
