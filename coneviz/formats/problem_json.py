"""coneviz's own problem file: JSON that holds a problem whole, to the last bit."""

import json
import math
import re
from typing import Any

import numpy as np

from coneviz.basics.arrays import Matrix, finite_array, whole_number
from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_NESTING, check_size
from coneviz.cones import Cone, Orthant, Semidefinite
from coneviz.cones.cone import cone_class
from coneviz.cones.stored import StoredCone, stored_form, with_defaults_noted
from coneviz.formats.affine import product_of
from coneviz.formats.lines import LineError, listed, on_line, quoted
from coneviz.formats.sparse_json import read_sparse, sparse_form
from coneviz.problem import Block, Origin, Problem, Terms, require_problem

VERSION = 3
"""Version 2 is the same without a cone's "parameters", and is written when there are none.
Version 1 also lacks "origin" and sparse matrices."""

_EXAMPLE = '{"version": 1, "blocks": [{"cone": "orthant", "A": [[1, 0], [0, 1]]}]}'
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}\n]')
_BUILT_IN = {"orthant": "orthant", "secondorder": "second_order", "semidefinite": "semidefinite"}


def write_json(problem: Problem) -> str:
    """The text of a problem file, with one row of A, or one matrix, on each line."""
    forms = [stored_form(block.cone) for block in require_problem(problem).blocks]
    is_newest = any(form.parameters is not None for form in forms)
    head: dict[str, object] = {"version": VERSION if is_newest else 2}
    if problem.name:
        head["name"] = problem.name
    if problem.notes:
        head["notes"] = problem.notes
    if problem.terms is not None:
        head["terms"] = {
            key: (sparse_form(value) or value.tolist()) if isinstance(value, np.ndarray) else value
            for key, value in vars(problem.terms).items()
            if value is not None
        }
    if problem.origin != Origin():
        head["origin"] = problem.origin.as_json()
    fields = "".join(f'  "{key}": {_text_of(value)},\n' for key, value in head.items())
    blocks = ",\n".join(map(_block_text, problem.blocks, forms))
    return f'{{\n{fields}  "blocks": [\n{blocks}\n  ]\n}}\n'


def read_json(text: str) -> Problem:
    """The problem in the text of a problem file."""
    lines = _block_lines(text)
    try:
        document = json.loads(text, parse_int=float, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise LineError(
            error.lineno,
            f"The JSON goes wrong at column {error.colno} ({error.msg}). "
            "Check the commas, double quotes and brackets there.",
        ) from None
    if not isinstance(document, dict):
        raise InputError(f"A problem file is one JSON object, such as {_EXAMPLE}.")
    version = document.pop("version", 1)
    if version not in (1, 2, VERSION, "1", "2", str(VERSION)):
        raise InputError(
            f"The file has version {quoted(_whole(version))}, and this coneviz reads versions "
            f"up to {VERSION}. Update coneviz, or correct the version."
        )
    entries = document.pop("blocks", None)
    if not isinstance(entries, list) or not entries:
        raise InputError(f'The file needs "blocks", a list of one or more, as in {_EXAMPLE}.')
    _restore_parameters(entries, text)
    A, read = _stacked(entries, lines if len(lines) == len(entries) else [1] * len(entries))
    cone = product_of([cone for _, cone in read])
    (name,) = _texts([document.pop("name", None) or ""], "name")
    notes = with_defaults_noted(_texts(document.pop("notes", None) or [], "notes"), read)
    terms = _terms(document.pop("terms", None))
    stored = document.pop("origin", None) if int(version) > 1 else None
    origin = None if stored is None else _origin(stored, A, terms)
    if unknown := sorted({*document, *(key for entry in entries for key in entry)}):
        notes.append(f"Unknown keys are ignored: {listed([quoted(key) for key in unknown])}.")
    return Problem(A, cone, name=name, notes=notes, terms=terms, origin=origin)


def _text_of(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _block_text(block: Block, form: StoredCone) -> str:
    """Matrices are written as such, unless dividing by √2 would lose a bit."""
    cone, key, items = block.cone, "A", block.A
    size = "" if cone.name in _BUILT_IN.values() else f'"size": {cone.size}, '
    if form.parameters is not None:
        size += f'"parameters": {_text_of(form.parameters)}, '
    if sparse := sparse_form(block.A):
        return f'    {{"cone": {_text_of(cone.name)}, {size}"A": {_text_of(sparse)}}}'
    if isinstance(cone, Semidefinite):
        matrices = cone.unpack(block.A.T)
        if np.array_equal([cone.pack(matrix) for matrix in matrices], block.A.T):
            key, items = "matrices", matrices
    rows = ",\n".join(f"      {_text_of(item.tolist())}" for item in items)
    return f'    {{"cone": {_text_of(cone.name)}, {size}"{key}": [\n{rows}\n    ]}}'


def _block_lines(text: str) -> list[int]:
    """The line on which each block begins. Nesting past the limit is refused on the way."""
    lines, line = [], 1
    opened: list[str] = []
    for match in _STRING_OR_BRACKET.finditer(text):
        sign = match[0]
        if sign == "\n":
            line += 1
        elif sign in ("[", "{"):
            opened.append(sign)
            if opened == ["{", "[", "{"]:
                lines.append(line)
            if len(opened) > MAX_NESTING:
                raise LineError(
                    line, f"Brackets are nested past the limit of {MAX_NESTING}. Remove some."
                )
        elif sign in ("]", "}") and opened:
            opened.pop()
    return lines


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object with its keys in lower case."""
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key.strip().lower() in members:
            raise InputError(f"The key {quoted(key)} stands twice in one object. Keep one.")
        members[key.strip().lower()] = value
    return members


def _restore_parameters(entries: list[Any], text: str) -> None:
    """Read them as they were written: elsewhere keys are lower case, and numbers are floats."""
    if not any(isinstance(entry, dict) and "parameters" in entry for entry in entries):
        return
    try:
        exact = _object(list(json.loads(text).items()))["blocks"]
    except ValueError:
        raise InputError("A whole number in the file is too long to read. Shorten it.") from None
    for entry, written in zip(entries, exact, strict=True):
        if isinstance(entry, dict) and "parameters" in entry:
            entry["parameters"] = _object(list(written.items()))["parameters"]


def _stacked(entries: list[Any], lines: list[int]) -> tuple[Matrix, list[tuple[StoredCone, Cone]]]:
    check_size(blocks=len(entries))
    parts: list[Matrix] = []
    read, rows = [], 0
    for index, (entry, line) in enumerate(zip(entries, lines, strict=True)):
        try:
            A, form = _block(entry)
            cone = form.rebuilt()
            rows += len(A)
            check_size(unknowns=A.shape[1], rows=rows)
            if parts and A.shape[1] != parts[0].shape[1]:
                raise InputError(
                    f"It has {A.shape[1]} unknowns, but block 0 has {parts[0].shape[1]}. Give "
                    "every block one column, or one matrix, for each unknown."
                )
        except InputError as error:
            raise LineError(line, f"Block {index}: {error}") from None
        with on_line(line):
            Problem(A, cone)
        parts.append(A)
        read.append((form, cone))
    return np.vstack(parts), read


def _block(entry: object) -> tuple[Matrix, StoredCone]:
    """A block's rows and cone. The keys that were used are taken out of `entry`."""
    if not isinstance(entry, dict) or not isinstance(entry.get("cone"), str):
        raise InputError('A block is an object with a "cone", and with "A" or "matrices".')
    written: str = entry.pop("cone")
    name = _BUILT_IN.get(re.sub(r"[-_\s]", "", written.lower()), written)
    kind = cone_class(name)
    if kind is Semidefinite and "matrices" in entry:
        problem = Problem.from_matrices(_numbers(entry.pop("matrices"), '"matrices"', 3))
        return problem.A, StoredCone(name, problem.cone.size)
    if "a" not in entry:
        wanted = (
            '"matrices", one for each unknown' if kind is Semidefinite else '"A", a list of rows'
        )
        raise InputError(f"It needs {wanted}.")
    A = _numbers(entry.pop("a"), '"A"', 2)
    size = math.isqrt(2 * len(A)) if kind is Semidefinite else len(A)
    if kind is not Orthant and "size" in entry:
        size = whole_number(_whole(entry.pop("size")), '"size"', least=1)
        check_size(rows=size)
    parameters = None if name in _BUILT_IN.values() else entry.pop("parameters", None)
    if parameters is not None and not isinstance(parameters, dict):
        raise InputError('"parameters" must be an object, such as {"size": 3, "p": 4}.')
    return A, StoredCone(name, size, parameters)


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _numbers(values: Any, name: str, dimensions: int) -> Matrix:
    """`values` as an array. NumPy would take true for 1, and pad a long text into every entry."""
    if isinstance(values, dict) and dimensions == 2:
        return read_sparse(values, name)
    level = [values]
    for _ in range(dimensions):
        level = [item for row in level for item in (row if isinstance(row, list) else [row])]
    for item in level:
        if not isinstance(item, float):
            raise InputError(f"{name} holds {quoted(_text_of(item))} where a number belongs.")
    return finite_array(values, name, dimensions)


def _texts(values: object, key: str) -> list[str]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        wanted = "a list of texts" if key.endswith("s") else "text"
        raise InputError(f'"{key}" must be {wanted}, in double quotes.')
    # JSON can spell half of a surrogate pair, which no encoding can write.
    return [value.encode(errors="replace").decode() for value in values]


def _origin(entry: object, A: Matrix, terms: Terms | None) -> Origin:
    origin = Origin.from_json(entry, len(A))
    named = len(terms.names) if terms else A.shape[1]
    if origin.objective and len(origin.objective.coefficients) not in (0, named):
        raise InputError(f'The objective in "origin" needs {named} coefficients, one a variable.')
    return origin


def _terms(entry: object) -> Terms | None:
    if entry is None:
        return None
    if not isinstance(entry, dict) or entry.keys() - {"names", "matrix", "scale", "caption"}:
        raise InputError('"terms" is an object with "names", "matrix", "scale" and "caption".')
    matrix, scale = entry.get("matrix"), entry.get("scale")
    return Terms(
        tuple(_texts(entry.get("names"), "names")),
        matrix=None if matrix is None else _numbers(matrix, '"matrix"', 2),
        scale=None if scale is None else _numbers(scale, '"scale"', 1),
        caption=_texts([entry.get("caption", "")], "caption")[0],
    )
