"""§6.2: projection onto F = {x : ‖Mx‖ ≤ ⟨g, x⟩}, where A is M with the row g below it.

In the right orthonormal basis F is an elliptic cone {(u, h) : ‖a∘u‖ ≤ h}, and the projection
comes down to one equation in one unknown. That basis diagonalises MᵀM − ggᵀ, but forming the
matrix would square the condition number and lose every cone thinner than 10⁻⁸.
"""

import math
from typing import NamedTuple

import numpy as np

from coneviz.basics.arrays import EPSILON, Matrix, Vector, near_one, norm, unit


class PrincipalAxes(NamedTuple):
    """F = {x : ‖a∘u‖ ≤ h}, where (u, h) = basis·x. Its width is 1/√(1 + max a²).

    The rows of `basis` are orthonormal and the last is F's centre. F runs on without end in the
    directions that they leave out. λ = lift·(c, c_h) has Aᵀλ parallel to basisᵀ(a∘c, c_h),
    and is in K* when ‖c‖ ≤ c_h.
    """

    basis: Matrix
    a: Vector
    lift: Matrix


def principal_axes(A: Matrix) -> PrincipalAxes | None:
    """The elliptic form of a second-order block, or None if no Ax is clearly inside the cone."""
    A = near_one(A)
    M, g = A[:-1], A[-1]
    axis = _axis(M, g)
    if axis is None:
        return None
    head, bound = M @ axis, float(g @ axis)
    if not bound - norm(head) > 2 * EPSILON * norm(np.abs(A).dot(np.abs(axis))):
        return None
    # A Lorentz boost maps the second-order cone onto itself. This one takes A·axis to (0, height).
    height = math.sqrt((bound - norm(head)) * (bound + norm(head)))
    velocity, gamma = head / height, bound / height
    across = _across(axis)
    boosted = _boosted(A.dot(across.T), velocity, gamma)
    left, stretches, right = np.linalg.svd(boosted[:-1], full_matrices=False)
    rank = np.count_nonzero(stretches > 4 * EPSILON * stretches[:1])
    sides, a = right[:rank].dot(across), stretches[:rank] / height
    lift = np.zeros((len(A), rank + 1))
    lift[:-1, :-1], lift[-1, -1] = left[:, :rank], 1.0
    lift = _boosted(lift / height, velocity, gamma)
    # In a thin cone, rounding in the axis leaves Aᵀ(last column) far from the axis. Take that out.
    lift[:, -1] -= lift[:, :-1].dot(sides.dot(lift[:, -1].dot(A)) / a)
    return PrincipalAxes(np.concatenate([sides, axis[None]]), a, lift)


def _boosted(columns: Matrix, velocity: Vector, gamma: float) -> Matrix:
    """[[I + vvᵀ/(1 + γ), −v], [−vᵀ, γ]] times `columns`, without forming that m × m matrix."""
    along, bound = velocity.dot(columns[:-1]), columns[-1]
    boosted = columns.copy()
    boosted[:-1] += velocity[:, None] * (along / (1 + gamma) - bound)
    boosted[-1] = gamma * bound - along
    return boosted


def _across(axis: Vector) -> Matrix:
    """Orthonormal rows at right angles to a unit vector, from a Householder reflection."""
    normal = axis.copy()
    normal[0] += math.copysign(1.0, axis[0])
    rows: Matrix = np.eye(len(axis))[1:] - normal[1:, None] * (normal / abs(normal[0]))
    return rows


def _axis(M: Matrix, g: Vector) -> Vector | None:
    """The unit eigenvector of MᵀM − ggᵀ for its negative eigenvalue −ν, if it has one.

    It is parallel to (MᵀM + νI)⁻¹g, and ν solves Σ gᵢ²/(sᵢ² + ν) = 1 in M's singular basis.
    """
    _, singular, right = np.linalg.svd(M, full_matrices=len(M) < len(g))
    squares = np.zeros(len(g))
    squares[: len(singular)] = singular**2
    along = right.dot(g)
    pairs = list(zip((along**2).tolist(), squares.tolist(), strict=True))
    nu = 1e-36  # Below this, rounding decides whether there is an interior.
    if sum(g2 / (s2 + nu) for g2, s2 in pairs) <= 1 + 8 * EPSILON:
        return None
    for _ in range(200):  # 1/Σ is concave in ν, so Newton's method climbs straight to the root.
        total = slope = 0.0
        for g2, s2 in pairs:
            total += g2 / (s2 + nu)
            slope += g2 / (s2 + nu) ** 2
        step = total * (total - 1) / slope
        nu += max(step, 0.0)
        if total - 1 <= 4 * EPSILON:
            break
    return unit((along / (squares + nu)) @ right)


def project(axes: PrincipalAxes, x: Vector) -> tuple[Vector, Vector]:
    """The point y of F nearest to x, and a λ ∈ K* with Aᵀλ parallel to y − x."""
    coordinates = axes.basis.dot(x)
    *u, h = coordinates.tolist()
    a = axes.a.tolist()
    if math.hypot(*[ai * ui for ai, ui in zip(a, u, strict=True)]) <= h:
        return x, np.zeros(len(axes.lift))
    polar = [-ui / ai for ai, ui in zip(a, u, strict=True)]
    if math.hypot(*polar) <= -h:  # The apex is nearest.
        nearest, weights = [0.0] * len(coordinates), [*polar, -h]
    else:
        mu = _multiplier(a, u, h)
        nearest = [ui / (1 + mu * ai * ai) for ai, ui in zip(a, u, strict=True)]
        weights = [-ai * yi for ai, yi in zip(a, nearest, strict=True)]
        nearest.append(math.hypot(*weights))
        weights.append(nearest[-1])
    y = np.dot(nearest, axes.basis)
    if len(coordinates) < len(x):
        y += x - coordinates.dot(axes.basis)
    return y, _into_cone(axes.lift.dot(weights))


def _multiplier(a: list[float], u: list[float], h: float) -> float:
    """The root μ > 0 of 1 − μ − h/N(μ), with N(μ) = ‖a∘u / (1 + μa²)‖: Newton, with bisection."""
    terms = [((ai * ui) ** 2, ai * ai) for ai, ui in zip(a, u, strict=True)]
    low, high, mu = (0.0, 1.0, 0.0) if h > 0 else (1.0, 1e60, 1.0)
    for _ in range(200):
        square = decline = 0.0
        for weight, a2 in terms:
            shrink = 1 / (1 + mu * a2)
            term = weight * shrink * shrink
            square += term
            decline += term * a2 * shrink
        ratio = h / math.sqrt(square)
        value, slope = 1 - mu - ratio, -1 - ratio * decline / square
        if abs(value) <= 1e-14 * (1 + mu):
            break
        low, high = (mu, high) if value > 0 else (low, mu)
        newton = mu - value / slope if slope < 0 else math.inf
        mu = newton if low < newton < high else math.sqrt(low * high) or high / 2
        if high - low <= 1e-14 * high:
            break
    return mu


def project_without_interior(A: Matrix, x: Vector) -> tuple[Vector, Vector]:
    """As `project`, where F is the null space of M, with at most one ray added.

    Then g = Mᵀw with ‖w‖ ≤ 1, and Aᵀ(−w, 1) = 0, so any multiple of (−w, 1) may be added to λ
    to bring it into K*. With ‖w‖ = 1 that succeeds only in the limit (Example 2.1).
    """
    M, g = A[:-1], A[-1]
    inverse = np.linalg.pinv(M, rcond=1e-14)
    w = g @ inverse
    y = x - inverse @ (M @ x)
    if norm(w) > 1 - 1e-14:
        ray = unit(inverse @ w)
        y = y + max(float(ray @ x), 0.0) * ray
    head = (y - x) @ inverse
    amount = norm(head) / max(1 - norm(w), 1e-6)
    return y, _into_cone(np.append(head - amount * w, amount))


def _into_cone(multiplier: Vector) -> Vector:
    """Raise the bound, if rounding has left it below the norm of the rest."""
    *head, bound = multiplier.tolist()
    multiplier[-1] = max(bound, math.hypot(*head))
    return multiplier
