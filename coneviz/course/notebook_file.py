"""What a notebook says of itself, read from its file without running it."""

import ast
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from coneviz.basics.errors import InputError


class Cell(NamedTuple):
    kind: str
    source: str


@dataclass(frozen=True)
class NotebookFile:
    path: Path
    cells: tuple[Cell, ...]
    metadata: Mapping[str, Any]

    def sources(self, kind: str) -> list[str]:
        """The text of each "code" or each "markdown" cell."""
        return [cell.source for cell in self.cells if cell.kind == kind]

    @cached_property
    def declared(self) -> dict[str, str]:
        """The `name`, `title` and `summary` that its call of `Lesson` spells out, if it has one."""
        for node in self.syntax("Lesson("):
            match node:
                case ast.Call(func=ast.Name(id="Lesson") | ast.Attribute(attr="Lesson")):
                    in_order = zip(["name", "title"], node.args, strict=False)
                    given: dict[str | None, ast.expr] = dict(in_order)
                    given |= {keyword.arg: keyword.value for keyword in node.keywords}
                    return {
                        key: value.value
                        for key, value in given.items()
                        if key and isinstance(value, ast.Constant) and isinstance(value.value, str)
                    }
        return {}

    @cached_property
    def imported(self) -> list[tuple[str, str]]:
        """The module and the name of all that it imports from `coneviz.lessons`."""
        return [
            (node.module, alias.name)
            for node in self.syntax("coneviz.lessons")
            if isinstance(node, ast.ImportFrom) and node.module
            if node.module.startswith("coneviz.lessons.")
            for alias in node.names
        ]

    def syntax(self, word: str) -> Iterator[ast.AST]:
        """Every node of the code cells in which `word` occurs. Magics are passed over."""
        for source in self.sources("code"):
            if word in source:
                with suppress(SyntaxError, ValueError, RecursionError):
                    yield from ast.walk(ast.parse(without_magics(source)))

    def name_of_cell(self, source: str) -> str:
        """How to point an author to the cell that holds `source`. All cells count, from 1."""
        places = [
            k for k, cell in enumerate(self.cells, 1) if cell.source.strip() == source.strip()
        ]
        return f"cell {' or '.join(map(str, places))}" if places else f"the cell “{source[:40]}…”"


def without_magics(source: str) -> str:
    """`source` less its lines such as `%matplotlib inline`, which only IPython understands."""
    return re.sub(r"^[%!].*", "", source, flags=re.MULTILINE)


def read_notebook(path: Path) -> NotebookFile:
    """The notebook at `path`. It is read again only if the file has changed."""
    try:
        status = path.stat()
        return _read(path, status.st_mtime_ns, status.st_size)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror or error}.") from None


@lru_cache(maxsize=256)
def _read(path: Path, _changed: int, _size: int) -> NotebookFile:
    with suppress(ValueError, RecursionError, KeyError, TypeError):
        content = json.loads(path.read_text(encoding="utf-8"))
        cells = tuple(Cell(cell["cell_type"], "".join(cell["source"])) for cell in content["cells"])
        if all(cell.kind in ("code", "markdown", "raw") for cell in cells):
            return NotebookFile(path, cells, dict(content["metadata"]))
    raise InputError(f"{path} is not a notebook. Mend it, or move it away.")
