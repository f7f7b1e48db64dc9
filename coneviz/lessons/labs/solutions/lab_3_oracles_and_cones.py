"""The solutions of lab 3, as its page shows them. They run among the notebook's names."""

# mypy: ignore-errors
# ruff: noqa: F821


def scan_rows(A, cone, x, t):
    depths = -(A @ x) / (norm(A, axis=1) * norm(x))
    i = depths.argmax()
    if depths[i] < t:
        return None
    return np.eye(len(A))[i]


def plain_only(A, cone, x, t):
    _, lam = cone.lowest(A @ x)
    d = A.T @ lam
    depth = -(d @ x) / (norm(d) * norm(x))
    return lam if depth >= t else None


def scan_rays(A, cone, x, t):
    def ray(angle):
        return np.array([np.cos(angle), np.sin(angle), 1])

    def depth(angle):
        d = A.T @ ray(angle)
        return -(d @ x) / (norm(d) * norm(x))

    best = lab.minimise(lambda angle: -depth(angle))
    return ray(best) if depth(best) >= t else None


class PNormCone(cv.Cone):
    center = np.array([0.0, 0.0, 1.0])

    def __init__(self, p):
        super().__init__(3)  # Its vectors have three entries.
        self.p = p
        self.q = p / (p - 1)

    @property
    def dual(self):
        return PNormCone(self.q)

    def ray(self, angle):
        w = np.array([np.cos(angle), np.sin(angle)])
        lam = np.append(w, norm(w, self.q))
        return lam / norm(lam)

    def lowest(self, y):
        best = lab.minimise(lambda angle: self.ray(angle) @ y)
        return self.ray(best) @ y, self.ray(best)
