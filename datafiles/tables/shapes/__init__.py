"""Finds the data in a sheet, and the labels that stand over and beside them."""
