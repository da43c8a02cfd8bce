"""One module for each routine, named as in `routines`. Each has `DIALOG = Dialog(...)`."""
