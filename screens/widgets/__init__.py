"""The kinds of screen. Each draws itself and takes keys; none knows a routine."""
