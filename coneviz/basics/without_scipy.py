"""The few routines of SciPy that coneviz needs, in NumPy, for a browser, which has no SciPy."""

import math

import numpy as np
from numpy.typing import NDArray

from coneviz.basics.arrays import EPSILON, Matrix, Vector, norm

_BLOCK = 24
"""Up to this size, a dense routine is quicker than a loop that knows of the zeros."""


def dsyevr(X: Matrix) -> tuple[Vector, Matrix]:
    """Eigenvalues and eigenvectors. For X = 0 the last axis comes first, as it does in LAPACK's.

    Every run starts at x = 0, so that tie decides its first cut.
    """
    values, vectors = np.linalg.eigh(X[::-1, ::-1])
    return values, vectors[::-1]


def solve_triangular(R: Matrix, b: Vector) -> Vector:
    """Back substitution in the first len(b) rows and columns of an upper triangular R."""
    x = b.copy()
    for end in range(len(b), 0, -_BLOCK):
        start = max(end - _BLOCK, 0)
        x[start:end] = np.linalg.solve(R[start:end, start:end], x[start:end])
        if start:
            x[:start] -= R[:start, start:end].dot(x[start:end])
    return x


def qr_delete(Q: Matrix, R: Matrix, place: int) -> None:
    """Make all but the last column of Q, and R, the factors of QR without one column. In place."""
    R[:, place:-1] = R[:, place + 1 :]
    for i in range(place, len(R) - 1):  # Givens rotations clear what is now below the diagonal.
        a, b = R.item(i, i), R.item(i + 1, i)
        length = math.hypot(a, b)
        rotation = np.array([[a / length, b / length], [-b / length, a / length]])
        R[i : i + 2, i:] = rotation.dot(R[i : i + 2, i:])
        Q[:, i : i + 2] = Q[:, i : i + 2].dot(rotation.T)
        R[i + 1, i] = 0.0


def nnls(A: Matrix, b: Vector, maxiter: int) -> Vector:
    """The x ≥ 0 that minimises ‖Ax − b‖, by Lawson and Hanson's method.

    The columns in use are kept as QR, which changes by one column at a time.
    """
    rows, count = A.shape
    most = min(rows, count)
    Q, R = np.zeros((rows, most), order="F"), np.zeros((most, most))
    used: list[int] = []
    x, slopes, noise = np.zeros(0), b.dot(A), 2 * EPSILON * norm(b)
    for _ in range(maxiter):
        k, best = len(used), int(slopes.argmax())
        if k == most or not slopes[best] > 0:
            solution = np.zeros(count)
            solution[used] = x
            return solution
        slopes[best] = 0.0
        parts, rest = _split(A[:, best], Q[:, :k])
        length = norm(rest)
        if length <= 4 * EPSILON * norm(parts):
            continue
        Q[:, k], R[:k, k], R[k, k] = rest / length, parts, length
        shadow = b.dot(Q[:, : k + 1])
        if not shadow[k] > noise:  # Its slope was rounding error.
            continue
        used.append(best)
        x, goal = np.concatenate([x, (0.0,)]), solve_triangular(R, shadow)
        while len(falling := (goal <= 0).nonzero()[0]):
            shares = x[falling] / np.maximum(x[falling] - goal[falling], 1e-300)
            first, k = falling[shares.argmin()], len(used)
            x = np.delete(np.maximum(x + shares.min() * (goal - x), 0.0), first)
            qr_delete(Q[:, :k], R[:k, :k], first)
            del used[first]
            goal = solve_triangular(R, b.dot(Q[:, : k - 1]))
        x, miss = goal, _split(b, Q[:, : len(used)])[1]
        slopes = miss.dot(A) * (norm(miss) > noise)
        slopes[used] = 0.0
    raise RuntimeError("The least-squares fit did not settle.")


def _split(v: Vector, Q: Matrix) -> tuple[Vector, Vector]:
    """v as Q·parts + rest. Gram–Schmidt, twice over, makes the rest orthogonal to rounding."""
    parts = v.dot(Q)
    rest = v - Q.dot(parts)
    again = rest.dot(Q)
    return parts + again, rest - Q.dot(again)


_Triangle = tuple[int, int, int]


def convex_hull(points: Matrix) -> tuple[NDArray[np.int32], Matrix] | None:
    """In space, the hull's triangles and their planes ⟨normal, p⟩ + offset = 0. None if it is flat.

    The hull grows by the point furthest above a face. Which faces that point sees is decided in
    whole numbers, so rounding cannot tear the surface.
    """
    exponent = math.frexp(np.abs(points).max())[1]
    grid = np.rint(np.ldexp(points, 53 - exponent))
    whole, sizes = grid.astype(np.int64).tolist(), (grid * grid).sum(axis=1)
    noise = 16.0
    planes: dict[_Triangle, tuple[int, int, int, int]] = {}
    left_of: dict[tuple[int, int], _Triangle] = {}
    waiting: list[_Triangle] = []

    def furthest(heights: Vector) -> int:
        """Of points that tie, the one furthest from 0 is a corner."""
        return int((sizes * (heights >= heights.max() - noise / 2)).argmax())

    def add(a: int, b: int, c: int) -> None:
        (x, y, z), (bx, by, bz), (cx, cy, cz) = whole[a], whole[b], whole[c]
        bx, by, bz, cx, cy, cz = bx - x, by - y, bz - z, cx - x, cy - y, cz - z
        u, v, w = by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx
        left_of[a, b] = left_of[b, c] = left_of[c, a] = face = a, b, c
        planes[face] = u, v, w, u * x + v * y + w * z
        waiting.append(face)

    first = int(sizes.argmax())
    second = int(np.linalg.norm(grid - grid[first], axis=1).argmax())
    line = grid[second] - grid[first]
    away = np.linalg.norm(np.cross(grid - grid[first], line), axis=1)
    if not away.max() > noise * norm(line):
        return None
    third = furthest(away / norm(line))
    add(first, second, third)
    add(first, third, second)
    while waiting:
        if (face := waiting.pop()) not in planes:
            continue
        u, v, w, offset = planes[face]
        length = math.hypot(u, v, w)
        heights = grid.dot((u / length, v / length, w / length))
        if heights.item(heights.argmax()) <= offset / length + noise:
            continue
        top = furthest(heights)
        x, y, z = whole[top]
        seen, horizon = [face], []
        del planes[face]
        for a, b, c in seen:
            for edge in (b, a), (c, b), (a, c):
                if (beyond := left_of[edge]) in planes:
                    u, v, w, offset = planes[beyond]
                    if u * x + v * y + w * z > offset:
                        seen.append(beyond)
                        del planes[beyond]
                    else:
                        horizon.append(edge)
        for b, a in horizon:
            add(a, b, top)
    if len(planes) < 4:
        return None
    equations = np.array(list(planes.values()), dtype=float)
    equations /= np.linalg.norm(equations[:, :3], axis=1)[:, None]
    equations[:, 3] = -np.ldexp(equations[:, 3], exponent - 53)
    return np.array(list(planes), dtype=np.int32), equations
