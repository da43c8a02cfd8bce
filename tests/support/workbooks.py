"""openpyxl, a writer and reader of workbooks that the product does not use.

Where it is not installed, only the tests that reach for it are skipped.
"""

import pytest


class _OnFirstUse:
    def __getattr__(self, name):
        if name.startswith("_"):  # pytest looks into everything that a test module holds
            raise AttributeError(name)
        return getattr(pytest.importorskip("openpyxl"), name)


openpyxl = _OnFirstUse()
