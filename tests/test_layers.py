"""Each part of coneviz imports only from the parts listed above it in docs/architecture.md."""

import ast
import re
from graphlib import TopologicalSorter

import pytest

BY_NAME = ("trace/method.py", "methods")
"""The one import that points down: a trace names its method, whose entry is written against it."""


def parts_listed(project_root, heading):
    manual = (project_root / "docs" / "architecture.md").read_text(encoding="utf-8")
    table = manual.split(f"| {heading} | Job |\n")[1].split("\n\n")[0]
    return re.findall(r"`(\w+)/`", " ".join(re.findall(r"^\| (`[^|]+) \|", table, flags=re.M)))


def imported_parts(text, package):
    """`package` is the dotted name of the folder that holds the text."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            folders = package.split(".")
            start = folders[: len(folders) + 1 - node.level] if node.level else []
            names = [".".join(filter(None, [*start, node.module, a.name])) for a in node.names]
        else:
            continue
        yield from (
            [*name.split("."), name][1] for name in names if name.split(".")[0] == "coneviz"
        )


@pytest.mark.parametrize(
    "line",
    [
        "import coneviz.widgets.player",
        "import numpy, coneviz.widgets as w",
        "from coneviz import widgets",
        "from coneviz.widgets.player import Player",
        "def late():\n    from ..widgets import player",
        "from .. import widgets",
    ],
)
def test_every_form_of_import_is_seen(line):
    assert list(imported_parts(line, "coneviz.trace")) == ["widgets"]


def test_python_imports_point_upwards(project_root):
    order = parts_listed(project_root, "In `coneviz/`")
    package, wrong = project_root / "coneviz", []
    for path in set(package.rglob("*.py")) - set(package.glob("__*__.py")):
        file = path.relative_to(package)
        allowed = order[: order.index(file.parts[0]) + 1]
        found = imported_parts(
            path.read_text(encoding="utf-8"), ".".join(["coneviz", *file.parts[:-1]])
        )
        wrong += [(file.as_posix(), other) for other in found if other not in allowed]
    assert wrong == [BY_NAME]


@pytest.fixture(scope="module")
def script_imports(project_root):
    """For each TypeScript file, those that it imports from. Imports of types count too."""
    folder, found = (project_root / "coneviz" / "frontend").resolve(), {}
    for path in folder.glob("*/**/*.ts"):
        names = re.findall(r'\b(?:from|import)\s*\(?"(\.[^"]*)"', path.read_text(encoding="utf-8"))
        targets = [(path.parent / name).resolve() for name in names]
        scripts = [
            t / "index.ts" if t.is_dir() else t.with_suffix(t.suffix or ".ts") for t in targets
        ]
        assert all(script.is_file() for script in scripts), path
        inside = [script.relative_to(folder) for script in scripts if script.is_relative_to(folder)]
        found[path.relative_to(folder)] = inside
    assert sum(map(len, found.values())) > len(found)
    return found


def test_typescript_imports_point_upwards(project_root, script_imports):
    rank = parts_listed(project_root, "In `frontend/`").index
    pairs = [(file, other) for file, others in script_imports.items() for other in others]
    assert [(a, b) for a, b in pairs if rank(b.parts[0]) > rank(a.parts[0])] == []


def test_typescript_has_no_import_circle(script_imports):
    """The sorter raises an error that names the files of a circle."""
    assert set(TopologicalSorter(script_imports).static_order()) >= set(script_imports)
