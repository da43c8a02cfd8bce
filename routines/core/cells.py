"""Text as a cell of a CSV file."""

from functools import lru_cache

from routines.core.text import printable


@lru_cache(maxsize=1024)
def text_cell(text: str) -> str:
    """Quoted if need be, and never something that a spreadsheet would run as a formula."""
    text = printable(text)
    if text.lstrip().startswith(("=", "+", "-", "@")):
        text = "'" + text
    return (
        '"' + text.replace('"', '""') + '"' if "," in text or ";" in text or '"' in text else text
    )
