"""The report's sections, in order."""

from collections.abc import Iterable
from html import escape
from typing import BinaryIO

from datafiles.exports import listing
from datafiles.exports.html_report.origin import Origin
from datafiles.running import Outcome


def write(outcomes: Iterable[Outcome], stream: BinaryIO, origin: Origin) -> None:
    stream.write(b'<!DOCTYPE html><html lang="es"><meta charset="utf-8">')
    for outcome in outcomes:
        stream.write(f"<pre>{escape(listing.text(outcome.report))}</pre>".encode())
