"""The example files and the workshops' tables that come with the program."""

from pathlib import Path

from datafiles import disk

FOLDER = Path(__file__).parent / "examples"
NAMED_TABLES = "tablas"
"""The tables that examples name have a folder of their own, so every example is a data file."""
WORKSHOPS = Path(__file__).parent / "workshops"


def example(name: str) -> Path:
    return FOLDER / name


def is_changed(copy: Path, content: bytes) -> bool:
    """Whether writing the example there would lose something of the user's."""
    return disk.exists(copy) and disk.read_bytes(copy, 100 * disk.MEGABYTE) != content


def copy_examples(folder: Path) -> tuple[list[Path], list[Path]]:
    """The examples now in the folder, and the changed copies that were left as they are."""
    examples = _copy(FOLDER, folder)
    _copy(FOLDER / NAMED_TABLES, folder / NAMED_TABLES)
    return examples


def copy_workshops(folder: Path) -> tuple[list[Path], list[Path]]:
    """The same for the workshops' tables. A folder of their own keeps `procesar *` off them."""
    return _copy(WORKSHOPS, folder)


def _copy(origin: Path, folder: Path) -> tuple[list[Path], list[Path]]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise disk.disk_error("crear la carpeta", folder, error) from None
    copied, kept = [], []
    for source in sorted(filter(Path.is_file, origin.iterdir())):
        target, content = disk.in_any_case(folder / source.name), source.read_bytes()
        if is_changed(target, content):
            kept.append(target)
            continue
        if not disk.exists(target):
            with disk.replacing(target) as file:
                file.write(content)
        copied.append(target)
    return copied, kept
