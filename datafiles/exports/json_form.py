"""One result is an object; results labelled by area or file are a list of them."""

import json
from collections.abc import Iterable
from typing import BinaryIO

from datafiles.exports.records import as_dict
from datafiles.running import Outcome


def write(outcomes: Iterable[Outcome], stream: BinaryIO) -> None:
    in_list = False
    for outcome in outcomes:
        if outcome.labels:
            stream.write(b",\n" if in_list else b"[\n")
            in_list = True
        indent = None if in_list else 1
        text = json.dumps(as_dict(outcome), ensure_ascii=False, allow_nan=False, indent=indent)
        stream.write(text.encode())
    stream.write(b"\n]\n" if in_list else b"\n")
