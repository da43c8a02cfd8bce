"""The layers, the absence of circles, and general code that knows no routine by name."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter

import pytest

from pandem.catalogue import CATALOGUE
from tests.support import ROOT

LAYERS = ["pandem", "screens", "datafiles", "routines"]
SUBJECTS = [
    "core",
    "models",
    "chains",
    "structure",
    "mortality",
    "fertility",
    "migration",
    "projections",
]
MENUS = {entry.module_name.partition(".")[0] for entry in CATALOGUE.entries}
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text("utf-8"))
    for package in LAYERS
    for path in (ROOT / package).rglob("*.py")
}  # fmt: skip


def imported_by(module):
    """Wherever the import stands: at the top, inside a function or only for type checking."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in TREES else node.module for name in names)


def is_within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def imports(source, *targets):
    return [
        (module, name)
        for module in TREES
        if is_within(module, source)
        for name in imported_by(module)
        if is_within(name, *targets)
    ]


def of_menus(package):
    return [f"{package}.{menu}" for menu in MENUS]


def in_one_direction(package, folders):
    names = [f"{package}.{folder}" for folder in folders]
    return [(name, names[depth + 1 :]) for depth, name in enumerate(names[:-1])]


@pytest.mark.parametrize(
    ("source", "forbidden"),
    [
        *((package, LAYERS[:depth]) for depth, package in enumerate(LAYERS) if depth),
        ("routines", ["prompt_toolkit", "rich", "sys", "os", "pathlib"]),
        ("routines.core", ["routines.models", *of_menus("routines")]),
        ("routines.models", ["routines.core.report", *of_menus("routines")]),
        *in_one_direction("routines", SUBJECTS),
        *in_one_direction("datafiles.tables", ["words", "formats", "shapes", "series", "extract"]),
        (
            "screens.widgets",
            ["screens.choosing", "screens.forms", "screens.flows", "screens.dialogs"],
        ),
        ("screens.choosing", ["screens.forms", "screens.flows", "screens.dialogs"]),
        ("screens.forms", ["screens.flows", *of_menus("screens.dialogs"), *of_menus("routines")]),
        ("screens.flows", [*of_menus("screens.dialogs"), *of_menus("routines")]),
        ("datafiles.tables", of_menus("routines")),
        ("datafiles.exports", of_menus("routines")),
        ("pandem", of_menus("routines")),
    ],
)
def test_imports_run_one_way(source, forbidden):
    exported = ("pandem.api", "routines.mortality.life_table.many")  # as pandem.life_tables
    assert imports(source, "routines") and set(imports(source, *forbidden)) <= {exported}


def test_no_files_import_each_other_in_a_circle():
    graph = {module: set(imported_by(module)) & set(TREES) for module in TREES}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


def test_no_general_module_names_a_routine():
    also_keys = {"tasas", "nupcialidad", "causas", "crecimiento"}  # of columns, tables or options
    names = {entry.name for entry in CATALOGUE.entries} - also_keys
    # Decks are one routine's format, and verification is about particular examples.
    own = [
        "routines.chains",
        "pandem.catalogue",
        "datafiles.stored.decks",
        "datafiles.verification",
    ]
    own += [*of_menus("routines"), *of_menus("screens.dialogs")]
    assert not [
        (module, node.value)
        for module, tree in TREES.items()
        if not is_within(module, *own)
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and node.value in names
    ]


def test_errors_and_refusals_are_made_from_messages_not_from_bare_text():
    assert not [
        (module, node.lineno)
        for module, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("InputError", "Problem")
        if any(isinstance(argument, ast.JoinedStr | ast.Constant) for argument in node.args[-1:])
    ]


def test_the_first_menu_needs_nothing_heavy(tmp_path):
    script = (
        "import sys, pathlib; from pandem.cli import CATALOGUE; from screens.program import Session\n"
        "Session(CATALOGUE, pathlib.Path(sys.argv[1])).lines(80, 24)\n"
        "print(*{'numpy', 'pydantic', 'rich', 'screens'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], cwd=ROOT).split() == [
        b"screens"
    ]
