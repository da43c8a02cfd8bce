"""Several results as one Report: side by side, overlaid and against time."""
