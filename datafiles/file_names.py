"""Names that the system would refuse, or take for something other than a file."""

import os
import re
from pathlib import Path, PureWindowsPath

from routines.core.language import _
from routines.core.text import shown

ON_WINDOWS = os.name == "nt"
_ILLEGAL = re.compile(r'[<>:"|?*\x00-\x1f]')
_DEVICE = re.compile(r"con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]", re.IGNORECASE)
_MEANT_AS_DEVICE = re.compile(r"(nul|con|prn|lpt[1-9]):?", re.IGNORECASE)


def is_device_name(name: str) -> bool:
    """Windows keeps these names for devices, under any extension."""
    return bool(_DEVICE.fullmatch(name.partition(".")[0].strip()))


def fault_in(path: Path | str) -> str:
    """Why this system cannot use the name, and the mend; empty if it can."""
    text = str(path)
    if "\0" in text:
        return _("el nombre lleva un carácter nulo; quítelo")
    if not ON_WINDOWS or _MEANT_AS_DEVICE.fullmatch(text):
        return ""
    if '"' in text:  # "C:\a b\" reaches a program as C:\a b"
        return _('la ruta lleva comillas; si la escribió terminada en \\", quite esa última barra')
    whole = PureWindowsPath(text)
    for part in whole.parts[bool(whole.anchor) :]:
        if found := _ILLEGAL.search(part):
            return _("Windows no admite {} en un nombre; quítelo").format(shown(found[0]))
        if is_device_name(part):
            return _("Windows reserva el nombre {}; use otro").format(shown(part.partition(".")[0]))
    return ""


def safe_name(text: str) -> str:
    """A file name that any system takes, from a person's name."""
    name = "".join(c if c.isalnum() or c in "-_" else "_" for c in text.strip()).strip("_")
    return f"{name}_" if is_device_name(name) or not name else name[:60]
