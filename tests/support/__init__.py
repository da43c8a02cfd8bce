"""Helpers that several test folders share."""

import json
from pathlib import Path

import numpy as np
import pytest

import pandem
from datafiles import running, shipped
from datafiles.stored import documents
from pandem.catalogue import CATALOGUE
from pandem.cli import main
from routines.core.area_tables import table_keys

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted(path.name for path in shipped.FOLDER.iterdir() if path.is_file())
ONE_OF_EACH = sorted({name[-3:]: name for name in EXAMPLES}.values())
ODD_VALUES = [None, 0, -1, 1, 0.5, 1e-300, 1e15, 1e300, 10**30, "", "x", True, [], [0], {}, {"a": 1}]  # fmt: skip


def example(name, **changes):
    """A shipped example's content. A change to None removes the key; "__" goes into a section."""
    document, _ = documents.read(shipped.example(name))
    for key in table_keys(CATALOGUE.named(document["rutina"]).routine.input).keys() & document:
        document[key] = str(shipped.example(document[key]))
    for key, value in changes.items():
        *sections, last = (int(k) if k.isdigit() else k for k in key.split("__"))
        node = document
        for section in sections:
            node = node[section]
        if value is None:
            del node[last]
        else:
            node[last] = value
    return document


def with_odd_value(name, chance, value):
    """An example's routine, and its content with the value in some place, or in a whole column."""
    document = example(name, **({"mujeres": 3} if name.endswith("RSD") else {}))
    routine, node = document["rutina"], document
    while True:
        key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
        if not isinstance(node[key], dict | list) or chance.random() < 0.15:
            break
        node = node[key]
    for own in range(len(node)) if isinstance(node, list) and chance.random() < 0.4 else [key]:
        node[own] = value
    return routine, document


def compute(document):
    return pandem.compute(document["rutina"], document)


def outcome(document):
    return running.run(CATALOGUE.named(document["rutina"]), document, Path())


def column(result, table, key):
    return np.array([row[key] for row in result.table(table)], dtype=float)


def refusal(document):
    with pytest.raises(pandem.InputError) as caught:
        compute(document)
    return str(caught.value)


def command(capsys, *arguments):
    """Exit status, standard output and standard error of the `pandem` command."""
    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


def worked(name):
    """A shipped worked example, joined by any values of our own, which only the tests hold."""
    folders = ("datafiles/verification/worked", "tests/routines/worked")
    paths = [ROOT / folder / f"{name}.json" for folder in folders]
    case, *own = (json.loads(path.read_text("utf-8")) for path in paths if path.exists())
    for added in own:
        for part in ("inputs", "expected", "tolerance"):
            case[part] |= added.get(part, {})
    return case
