"""One module for each routine, named as in `routines`.

Each has HELP and `steps(answers)`, and may have `prepare(document, folder)`.
"""
