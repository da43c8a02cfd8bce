import pytest
from hypothesis import HealthCheck, settings

import pandem
from datafiles import running
from datafiles.exports import printer

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_machine(tmp_path_factory, monkeypatch):
    """No test reaches the user's home folder or printer."""
    home = str(tmp_path_factory.mktemp("home"))
    monkeypatch.setenv("HOME", home)
    monkeypatch.setenv("USERPROFILE", home)
    monkeypatch.setenv("XDG_CONFIG_HOME", home)
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", home)
    monkeypatch.setattr(printer, "_program", lambda: None)


@pytest.fixture(autouse=True)
def only_declared_tables(monkeypatch):
    """A study refuses a table that its routine does not declare, so no test may meet one."""
    reported = running.Calculation.reported

    def checked(run):
        outcome = reported(run)
        exported = {table.key for table in outcome.report.tables if table.use in ("all", "export")}
        assert exported <= set(run.routine.tables or exported), run.entry.name
        return outcome

    monkeypatch.setattr(running.Calculation, "reported", checked)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with the shipped examples in it."""
    path = tmp_path / "año 1985"
    pandem.copy_examples(path)
    monkeypatch.chdir(path)
    return path
