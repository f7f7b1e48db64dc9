"""Where CVXPY's cones are not quite the model, and the test of an answer in the model itself."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from coneviz.formats.substitution import TOLERANCE, least_size
from coneviz.problem import Place

_ROUNDING = 1e-13
"""CVXPY evaluates a constraint in floating point, and may be off by this share of its sides."""


def entry_names(variable: Any) -> list[str]:
    """Such as x[0,1], row by row. A complex variable has each with "Re " and then with "Im "."""
    names = [
        f"{variable.name()}[{','.join(map(str, index))}]" if index else variable.name()
        for index in np.ndindex(variable.shape)
    ]
    if variable.is_complex():
        return [f"{part} {name}" for part in ("Re", "Im") for name in names]
    return names


def approximation(constraint: Any, place: Place) -> str:
    """A sentence on an exponent that CVXPY has replaced by a simple fraction, if there is one."""
    errors = [getattr(node, "approx_error", 0.0) for node in _nodes(constraint)]
    if max(errors) <= 1e-15:
        return ""
    return (
        f"CVXPY only approximates {place}: it has rounded an exponent by {max(errors):.2g}, "
        "to a simple fraction. A larger max_denom makes that smaller."
    )


def factors_a_matrix(constraint: Any) -> bool:
    """Whether CVXPY's cones for it hold a matrix's root, which is rounded."""
    return any(type(node).__name__ == "QuadForm" for node in _nodes(constraint))


@dataclass(frozen=True)
class ModelCheck:
    """The `Check` of a model. It works on copies, so the user's variables keep their values."""

    variables: Sequence[Any]
    constraints: Sequence[tuple[Any, Place]]

    def __call__(self, answer: Mapping[str, Fraction]) -> str:
        cp, values = sys.modules["cvxpy"], {}
        for variable in self.variables:
            entries = np.array([float(answer[name]) for name in entry_names(variable)])
            if variable.is_complex():
                entries = entries[: variable.size] + 1j * entries[variable.size :]
            values[id(variable)] = cp.Constant(entries.reshape(variable.shape))
        least = least_size(float(max(map(abs, answer.values()))))
        for constraint, place in self.constraints:
            filled = constraint.tree_copy(values)
            with np.errstate(all="ignore"):
                # A residual has a sign, which differs between constraints and releases of CVXPY.
                miss = float(np.max(np.abs(filled.residual), initial=0.0))
                if miss == 0:
                    continue
                if all(side.is_affine() for side in constraint.args):  # It may act as an equality.
                    allowed = float(TOLERANCE) * sum(_size(side, least) for side in filled.args)
                else:
                    allowed = _ROUNDING * sum(_largest(side) for side in filled.args)
            if not miss <= allowed:
                amount = f", by {miss:.3g}" if np.isfinite(miss) else ""
                return (
                    f"it violates {place}, “{place.text}”{amount}. CVXPY's reduction of that "
                    "constraint to cones is not exact: scale it, or write it with other atoms"
                )
        return ""


def _nodes(expression: Any) -> Iterator[Any]:
    yield expression
    for argument in expression.args:
        yield from _nodes(argument)


def _size(expression: Any, least: float) -> float:
    """About the size of the largest term of an affine expression."""
    sizes = [_size(argument, least) for argument in expression.args]
    if type(expression).__name__ in ("MulExpression", "multiply"):
        return float(np.prod(sizes))
    return max(_largest(expression), least, *sizes)


def _largest(expression: Any) -> float:
    value = expression.value
    sizes = np.abs(value.toarray() if hasattr(value, "toarray") else value)
    return float(np.max(sizes, initial=0.0, where=np.isfinite(sizes)))
