"""The solutions of lab 1, as its page shows them. They run among the notebook's names."""

# mypy: ignore-errors
# ruff: noqa: F821


def perceptron(system):
    x = np.zeros(system.n)
    while True:
        d = system.cut(x)
        if d is None:
            return x
        x = x + d


def orthant_cut(A, x):
    y = A @ x
    is_inside = y.min() > 0
    if is_inside:
        return None
    row = A[y.argmin()]
    return row / norm(row)


def second_order_cut(A, x):
    y = A @ x
    u, h = y[:-1], y[-1]
    is_inside = norm(u) < h
    if is_inside:
        return None
    if norm(u) == 0:  # As at x = 0. Then any direction will do for u.
        u = np.ones(len(u))
    lam = np.append(-u / norm(u), 1)
    d = A.T @ lam
    return d / norm(d)


def semidefinite_cut(A, x):
    y = A @ x
    Y = np.array([[y[0], y[1] / np.sqrt(2)], [y[1] / np.sqrt(2), y[2]]])
    values, vectors = np.linalg.eigh(Y)
    if values[0] > 0:
        return None
    v = vectors[:, 0]
    lam = np.array([v[0] ** 2, np.sqrt(2) * v[0] * v[1], v[1] ** 2])
    d = A.T @ lam
    return d / norm(d)


def von_neumann(system):
    x = system.cut(np.zeros(system.n))
    while True:
        d = system.cut(x)
        if d is None:
            return x
        theta = x @ (x - d) / norm(x - d) ** 2
        x = (1 - theta) * x + theta * d
