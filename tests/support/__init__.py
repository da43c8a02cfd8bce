"""Helpers that several test folders share."""

from pathlib import Path

import numpy as np
import pytest

import pandem
from datafiles import documents, running, shipped
from pandem.catalogue import CATALOGUE
from pandem.cli import main

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted(path.name for path in shipped.FOLDER.iterdir())


def example(name, **changes):
    """A shipped example's content. A change to None removes the key; "__" goes into a section."""
    document, _ = documents.read(shipped.example(name))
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
