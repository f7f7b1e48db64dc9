"""A problem as typed constraints, and a typed text with some of its parts changed.

Each text is read back before it is given out, so it never says anything else than was meant.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import groupby

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.basics.errors import InputError
from coneviz.cones import SecondOrder, Semidefinite
from coneviz.formats import words
from coneviz.formats.algebra import ONE
from coneviz.formats.constraints import read_constraints
from coneviz.formats.tidying import linear
from coneviz.lessons.playground import parts
from coneviz.problem import Place, Problem
from coneviz.problem.problem import answer_terms, named_rows

MOST_ENTRIES = 2000
_LINE_LENGTH = 48

Changes = Mapping[int, Problem | None]
"""New parts by their index. None removes one, and the index after the last adds one."""


def written(problem: Problem) -> str | None:
    """The problem as constraints, if it can be typed. A long norm or matrix takes several lines."""
    if problem.A.size > MOST_ENTRIES or not _has_only_variables(problem):
        return None
    pieces = parts.split(problem)
    lines = [_constraint(part, problem) for part in pieces]
    lines = [line.replace(", ", ",\n  ") if len(line) > _LINE_LENGTH else line for line in lines]
    if (objective := problem.origin.objective) and objective.coefficients:
        row = np.array([*objective.coefficients, objective.constant])
        lines.insert(0, f"{objective.sense} {_sum(row, answer_terms(problem).names)}")
    text = "\n".join(lines)
    return text if _says(text, pieces, problem) else None


def rewritten(text: str, problem: Problem, changes: Changes) -> str:
    """`text`, which `problem` was read from, with the changes made and the rest left as typed."""
    old = list(zip(parts.places(problem), parts.split(problem), strict=True))
    slots = [*old, (None, None)]
    kept = [
        (place, new)
        for index, (place, part) in enumerate(slots)
        if (new := changes.get(index, part)) is not None
    ]
    pieces, touched = [part for _, part in kept], {slots[index][0] for index in changes}
    # A variable that no constraint needs any more is kept as a term 0y.
    rows = np.vstack([part.A for part in pieces])
    names = answer_terms(problem).names
    idle = [name for name, column in zip(names, rows.T, strict=False) if not column.any()]
    if idle and not touched & {place for place, _ in kept}:
        touched.add(kept[0][0])
    for stale in touched, {place for place, _ in slots}:
        statements = list(_statements(kept, stale, problem, idle))
        lines = {place.number for place in stale if place}
        drafts = [_in_place(text, statements, lines, problem), _afresh(text, statements, problem)]
        for draft in drafts[1:] if "\\begin" in text else drafts:
            if _says(draft, pieces, problem):
                return draft
    raise InputError("That leaves a constraint without a variable, or one that cannot be typed.")


def _statements(
    kept: Sequence[tuple[Place | None, Problem]],
    stale: set[Place | None],
    problem: Problem,
    idle: Sequence[str],
) -> Iterator[tuple[int, str]]:
    """The line and the text of each constraint. A new one has the line 0."""
    for place, group in groupby(kept, key=lambda each: each[0]):
        if place is None or place in stale:
            texts = [_constraint(part, problem, idle) for _, part in group]
        else:
            texts = [place.text]
        label = problem.origin.stated([place])[0].label if place else ""
        for text in texts:
            if label:
                text = f"{label}: {text}" if label.isidentifier() else f"{text} ({label})"
            yield place.number if place else 0, text


def _in_place(
    text: str, statements: Sequence[tuple[int, str]], stale: set[int], problem: Problem
) -> str:
    """Only the lines whose numbers are `stale` are written anew, and they keep their remarks."""
    lines, objective = [], problem.origin.objective
    for number, line in enumerate(text.rstrip("\n").split("\n"), 1):
        if number in stale:
            typed, mark, remark = line.partition("#")
            own = [statement for at, statement in statements if at == number]
            if objective and words.SENSE.search(typed) and objective.text in typed:
                own.insert(0, f"{objective.sense} {objective.text}")
            if not (line := f"{'; '.join(own)}  {mark}{remark}".strip()):
                continue
        lines.append(line)
    return "\n".join([*lines, *(statement for at, statement in statements if at == 0)])


def _afresh(text: str, statements: Sequence[tuple[int, str]], problem: Problem) -> str:
    """For a text whose constraints span lines, as LaTeX's do. The remarks move to the top."""
    lines = [line[line.index("#") :] for line in text.split("\n") if "#" in line]
    if objective := problem.origin.objective:
        lines.append(f"{objective.sense} {objective.text}")
    return "\n".join([*lines, *(statement for _, statement in statements)])


def _variable_rows(problem: Problem) -> Matrix:
    """The matrix that takes x to the variables, and to s if there are constants."""
    terms = answer_terms(problem)
    rows = named_rows(terms, problem.n)
    return rows if terms.scale is None else np.vstack([rows, terms.scale])


def _has_only_variables(problem: Problem) -> bool:
    """Whether no unknown was added but s, and none was eliminated."""
    rows = _variable_rows(problem)
    return bool(len(rows) == problem.n == np.linalg.matrix_rank(rows))


def _coefficients(part: Problem, problem: Problem) -> Matrix:
    """The part's rows with one column for each variable, and a last one for the constant."""
    rows = part.A @ np.linalg.inv(_variable_rows(problem))
    return np.pad(rows, ((0, 0), (0, int(answer_terms(problem).scale is None))))


def _constraint(part: Problem, problem: Problem, idle: Sequence[str] = ()) -> str:
    names, rows = answer_terms(problem).names, _coefficients(part, problem)
    if isinstance(part.cone, Semidefinite):
        matrix = np.moveaxis(part.cone.unpack(rows.T), 0, -1)
        lines = (", ".join(_sum(entry, names, idle) for entry in line) for line in matrix)
        return f"[[{'], ['.join(lines)}]] >> 0"
    if isinstance(part.cone, SecondOrder):
        entries = ", ".join(_sum(row, names) for row in rows[:-1])
        return f"norm({entries}) < {_sum(rows[-1], names, idle)}"
    sign = np.sign(next(filter(None, rows[0])))
    left, right = np.append(sign * rows[0, :-1], 0), [-sign * rows[0, -1]]
    return f"{_sum(left, names, idle)} {'>' if sign > 0 else '<'} {_sum(np.array(right), ())}"


def _sum(row: Vector, names: Sequence[str], idle: Sequence[str] = ()) -> str:
    """Such as 2x - y + 1, in the signs of a keyboard."""
    entries = zip((*names, ONE), row, strict=True)
    form = {name: Fraction(f"{value:.15g}") for name, value in entries if value or name in idle}
    return linear(form).replace("−", "-").replace("·", "*")


def _says(text: str, pieces: Sequence[Problem], problem: Problem) -> bool:
    """Whether `text` is read as these parts, in the variables of `problem`."""
    with suppress(InputError):
        found = read_constraints(text)
        names, wanted = answer_terms(found).names, answer_terms(problem).names
        got = parts.split(found)
        if sorted(names) != sorted(wanted) or len(got) != len(pieces):
            return False
        if not _has_only_variables(found):
            return False
        order = [*map(names.index, wanted), -1]
        return bool(found.origin.objective) == bool(problem.origin.objective) and all(
            one.cone == other.cone
            and np.allclose(
                _coefficients(one, found)[:, order], _coefficients(other, problem), 1e-13, 0
            )
            for one, other in zip(got, pieces, strict=True)
        )
    return False
