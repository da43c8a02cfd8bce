"""What every chain's start needs, whoever follows it."""

from collections.abc import Sequence

from routines.core.problems import Document


def titled(start: Document, titles: Sequence[str]) -> Document:
    """A start with a title of its own ends it with the source's, which would mislead alone."""
    if "titulo" not in start:
        return start | {"titulo": list(titles)}
    first, lead = start["titulo"]
    source = ", ".join(filter(None, titles))
    return start | {"titulo": [first, f"{lead}: {source}"] if source else [first]}
