"""Warning a lecturer of the packages that a notebook imports, and that the browser lacks."""

import ast
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from importlib.util import decode_source
from pathlib import Path

from coneviz.course.notebook_file import NotebookFile, without_magics

_ALWAYS_THERE = {*sys.stdlib_module_names, "coneviz", "IPython"}


def warnings_for(
    notebook: NotebookFile, used: Collection[str], packages: Collection[str]
) -> Iterator[str]:
    """`used` has the files of its folder that it uses, and `packages` those of the browser."""
    own: dict[str, list[str]] = {}
    for name in (name for name in used if name.endswith(".py")):
        with suppress(SyntaxError, ValueError):
            source = decode_source((notebook.path.parent / name).read_bytes())
            # A notebook may have put any folder on its path.
            for part in Path(name).with_suffix("").parts:
                own.setdefault(part, []).append(source)
    for number, (kind, source) in enumerate(notebook.cells, 1):
        needed = _imported(without_magics(source), own) if kind == "code" else set()
        if lacking := sorted(needed - {*_ALWAYS_THERE, *packages}):
            yield (
                f"Warning: cell {number} of {notebook.path.name} imports {' and '.join(lacking)}, "
                "which the browser's Python lacks. What depends on that stays as it was recorded."
            )


def _imported(source: str, own: Mapping[str, list[str]]) -> set[str]:
    """The packages that `source` imports, itself or through the `own` modules."""
    names: set[str] = set()
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                names |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                names.add(node.module.partition(".")[0])
    rest = {name: sources for name, sources in own.items() if name not in names}
    for text in [text for name in names for text in own.get(name, ())]:
        names |= _imported(text, rest)
    return names - set(own)
