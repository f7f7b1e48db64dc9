"""Each part of coneviz imports only from the parts listed above it in docs/architecture.md."""

import ast
import re


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module == "coneviz":
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("coneviz."):
            yield node.module.split(".")[1]


def test_imports_point_upwards(project_root):
    manual = (project_root / "docs" / "architecture.md").read_text(encoding="utf-8")
    cells = re.findall(r"^\| (`[^|]+) \|", manual, flags=re.MULTILINE)
    order = re.findall(r"`(\w+)/?`", " ".join(cells))
    package, wrong = project_root / "coneviz", []
    for path in set(package.rglob("*.py")) - set(package.glob("__*__.py")):
        part = path.relative_to(package).parts[0].removesuffix(".py")
        allowed = order[: order.index(part) + 1]
        wrong += [
            (path.name, part, other) for other in imported_parts(path) if other not in allowed
        ]
    assert wrong == []
