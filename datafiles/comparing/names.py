"""What to call a table or a column away from its place in a listing."""

from routines.core.report import Column, Table
from routines.core.spelling import spelled


def as_heading(key: str) -> str:
    return spelled(key).replace(" ", "\n")


def full_heading(table: Table, column: Column) -> str | None:
    """A heading such as "%" leans on that of the column whose key its own key extends."""
    heading = column.heading
    if heading is None:
        return None
    is_repeated = sum(other.heading == heading for other in table.columns) > 1
    owners = (c.heading for c in table.columns if column.key.startswith(f"{c.key}_"))
    owner = next(filter(None, owners), "")
    if owner and heading.startswith("\n"):  # the line above spans both columns
        return owner.split("\n")[0] + heading
    if not is_repeated:
        return heading
    return f"{owner}\n{heading}" if owner else as_heading(column.key)
