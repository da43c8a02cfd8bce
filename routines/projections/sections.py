"""The listed sections of a document that is not yet checked."""

from collections.abc import Iterator

from routines.core.problems import Document, KeyPath, lookup


def sections(document: object, *path: str | int) -> Iterator[tuple[KeyPath, Document]]:
    listed = lookup(document, path)
    for position, section in enumerate(listed if isinstance(listed, list) else ()):
        if isinstance(section, dict):
            yield (*path, position), section
