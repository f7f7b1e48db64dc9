"""The user's constraints and names, set as a picture shows them."""

import re
from collections.abc import Sequence

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.problem import Problem
from coneviz.problem.problem import named_rows

LONGEST = 36

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_GROUP = r"\s*\{([^{}]*)\}"
_RULES = (
    # How CVXPY prints its commonest atoms.
    (r"Pnorm(?:Approx)?\((.*), 2\)", r"‖\1‖"),
    (r"Sum\((.*), None, False\)", r"sum(\1)"),
    (r"Promote\(([^()]*), \([\d, ]*\)\)", r"\1"),
    (r"(?<=\d)\.(?=[\s\]])", ""),
    (r"\\(?:succeq|succcurlyeq)(?![a-z])|>>=", " ⪰ "),
    (r"\\(?:preceq|preccurlyeq)(?![a-z])|<<=", " ⪯ "),
    (r"\\succ(?![a-z])|>>", " ≻ "),
    (r"\\prec(?![a-z])|<<", " ≺ "),
    (r"\\le(?:q|qslant|qq)?(?![a-z])|<=|=<", " ≤ "),
    (r"\\ge(?:q|qslant|qq)?(?![a-z])|>=|=>", " ≥ "),
    (r"\\lt(?![a-z])|<", " < "),
    (r"\\gt(?![a-z])|>", " > "),
    (r"==", "="),
    (r"\\[lr]?Vert|\\\||\|\|", "‖"),
    (r"\\[lr]?vert", "|"),
    (
        r"(?:\^|\*\*)\s*(?:[{(](\d+)[})]|(\d+)(?![.\d]))",
        lambda m: (m[1] or m[2]).translate(_RAISED),
    ),
    (r"\s*(?:\\(?:cdot|times)|[*@])\s*", "·"),
    (rf"\\sqrt{_GROUP}", lambda m: f"√{_bracketed(m[1])}"),
    (rf"\\[dt]?frac{_GROUP}{_GROUP}", lambda m: f"{_bracketed(m[1])}/{_bracketed(m[2])}"),
    (r"\\[dt]?frac\s*(\d)\s*(\d)", r"\1/\2"),
    (r"\\[dt]?frac\s*\{(.*)\}\s*\{(.*)\}", r"(\1)/(\2)"),
    (r"\\sqrt", "√"),
    (r"\{", "("),
    (r"\}", ")"),
    (r"[\\$]", ""),
    (r"\[\s*\[(.*)\]\s*\]", lambda m: "[" + re.sub(r"\]\s*,?\s*\[", "; ", m[1]) + "]"),
    (r"\s*&\s*(?=[^\[\]]*\])", ", "),
    (r"&", ""),
    (r"\s*¶\s*", "; "),
    (r"(?<=\d)\.0(?!\d)", ""),
    (r"\+ -", "- "),
    (r"(?<![\d.][eE])-", "−"),
    (r"\s+", " "),
    (r"(?<=[\[(]) | (?=[\])])", ""),
)


def name_of(name: str) -> str:
    """x1 and x_1 as x₁. Longer words keep their digits."""
    lone = r"(?<![^\W\d])(?!(?<=[\d.])[eE]\d)([^\W\d_]|(?<=‖))_?(\d+)(?![\d.])"
    return re.sub(lone, lambda m: m[1] + m[2].translate(_LOWERED), name)


def unknown_names(problem: Problem, constant: str = "") -> tuple[str, ...]:
    """The user's name for each column of A, where there is one. That of s may be `constant`."""
    names = [name_of(f"x{index + 1}") for index in range(problem.n)]
    if (terms := problem.terms) is None:
        return tuple(names)
    s = constant or ("s₀" if "s" in terms.names else "s")
    rows = zip(terms.names, named_rows(terms, problem.n), strict=True)
    for name, row in *rows, (s, terms.scale):
        if row is not None and np.count_nonzero(row) == 1:
            column = int(np.flatnonzero(row)[0])
            names[column] = "" if row[column] == 1 else f"{1 / row[column]:.4g}·"
            names[column] += name_of(name)
    return tuple(names)


def readable(typed: str, longest: int = LONGEST) -> str:
    """A constraint with the signs of print, whether it was typed plainly or in LaTeX."""
    from coneviz.formats.spelling import Spelling  # Most pages never load the readers.

    text = Spelling(typed[: 20 * longest]).plain
    for pattern, replacement in _RULES:
        text = re.sub(pattern, replacement, text)
    text = name_of(text.strip())
    return text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…"


def inequality(row: Vector, names: Sequence[str]) -> str:
    """⟨row, (v, 1)⟩ > 0 as one would write it, such as x + 2y < 4."""
    sign = 1 if row[row != 0][0] > 0 else -1
    terms = [
        f"{'+' if value > 0 else '-'} {f'{abs(value):.4g}' if abs(value) != 1 else ''}{name}"
        for value, name in zip(sign * row, names, strict=False)
        if value
    ]
    relation = f"{'>' if sign > 0 else '<'} {-sign * row[len(names)] + 0:.6g}"
    return f"{' '.join(terms).removeprefix('+')} {relation}"


def _bracketed(text: str) -> str:
    return text.strip() if re.fullmatch(r"\s*[\w.]+\s*", text) else f"({text})"
