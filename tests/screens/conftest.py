import pytest

from tests.support.terminal import running


@pytest.fixture
def terminal(folder):
    with running(folder) as started:
        yield started
