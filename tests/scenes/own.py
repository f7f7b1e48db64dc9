"""Problems with a picture of their own, and a reading of what is drawn that uses only geometry."""

from functools import cache

import numpy as np

import coneviz as cv
from coneviz.formats import loads
from tests.scenes.runs import margin

TYPED = {
    "program": "x + 4y <= 8; 2x + y <= 5; x, y >= 0; 3x + 2y > 8.2",
    "lens": "norm(x - 1, y - 2) < 1; (x - 2.9)^2 + (y - 2.6)^2 < 1",
    "unbounded": "y > 2x + 1; y < 2.1x + 0.9; x*y > 30; x > 0",
    "empty": "x + y < 1; x > 1; y > 1",
    "polytope": "x + y + z < 3; x > 1; y > 0.4; z > 0.5; x + 2y > 3.9",
}
KINDS = dict.fromkeys(TYPED, "region") | {
    "polytope": "solid",
    "elliptope": "solid",
    "two-classes": "points",
    "lyapunov": "motion",
    "friction": "forces",
}


@cache
def traced(name, method="rescaled"):
    problem = loads(TYPED[name]) if name in TYPED else cv.example(name, width=3e-3)
    return cv.solve(problem, method, max_steps=1500).trace


def telling_steps(trace, count):
    """The first two steps of each kind, some from all over, and the last few."""
    firsts = [step for kind in set(trace.kind) for step in np.flatnonzero(trace.kind == kind)[:2]]
    spread = np.linspace(0, len(trace) - 1, count).astype(int)
    return sorted({*map(int, [*firsts, *spread]), *range(len(trace))[-4:]})


def check_own(trace, step, own, shapes, place):
    """The drawn iterate is Bx, and is inside what is drawn exactly when the step says so."""
    problem, event = trace.problem, trace[step]
    x = trace.basis(trace.frame[step]) @ trace.x[step]
    if trace.settings.method == "multirank" and np.linalg.norm(trace.x[step]) < 1e-14:
        x = 0 * x  # The hull holds the origin, and y is only rounding.
    is_inside = bool(x.any()) and margin(problem, x) > 0
    if isinstance(event, cv.events.Inside | cv.events.Outside):
        assert is_inside == isinstance(event, cv.events.Inside)
    assert (place == "inside") == is_inside
    named = {}
    for shape in shapes:
        named.setdefault(shape.get("id"), []).append(shape)
    if not x.any():
        assert place == "nowhere"
        assert not {"x", "x 0"} & named.keys()
        return
    read = {"points": _points, "motion": _motion, "forces": _forces}.get(own.kind, _region)
    assert read(trace, step, own, named, x) == place


def _verdict(is_inside):
    return "inside" if is_inside else "outside"


def _region(trace, step, own, named, x):
    if x[-1] <= 0:
        assert not {"x", "beyond"} & named.keys()
        return "nowhere"
    true = (x[:-1] / x[-1] - own.origin) / own.units
    if "x" not in named:
        assert "beyond" in named
        return "outside"
    point = np.array(named["x"][0]["points"][0][: own.dim])
    assert np.allclose(point, true, rtol=1e-9, atol=1e-9)
    if "region" not in named:
        return "outside"
    (region,) = named["region"]
    corners = np.array(region["points"])
    if "cut" in named:
        normal, offset = np.array(named["cut"][0]["normal"]), named["cut"][0]["offset"]
        assert (corners @ normal - offset).min() > -0.02 * np.ptp(corners, axis=0).max()
        for before in named.get("at", []):
            assert np.array(before["points"][0][: own.dim]) @ normal <= offset + 1e-9
    if own.dim == 2:
        (a, b), (c, d) = (np.roll(corners, -1, axis=0) - corners).T, (point - corners).T
        return _verdict((a * d - b * c > 0).all())
    faces = np.array(region["faces"], dtype=int)
    firsts = corners[faces[np.roll(faces, 1) < 0]]
    return _verdict((((point - firsts) * region["normals"]).sum(axis=1) < 0).all())


def _points(trace, step, own, named, x):
    A = trace.problem.A
    data = A[:, :2] * A[:, 2:] / own.units
    first, second = (np.array(named[name][0]["points"]) for name in ("first", "second"))
    assert np.allclose(np.vstack([first, second]), data)
    normal, offset = np.array(named["x"][0]["normal"]), named["x"][0]["offset"]
    wrong = [*first[first @ normal <= offset + 1e-11], *second[second @ normal >= offset - 1e-11]]
    assert np.allclose(named["wrong"][0]["points"], wrong)
    assert len(wrong) == (A @ x <= 1e-11 * np.linalg.norm(x)).sum()
    if cut := getattr(trace[step], "cut", None):
        assert np.allclose(named["cut"][0]["points"][0][:2], data[cut.first_row])
    return _verdict(not wrong)


def _motion(trace, step, own, named, x):
    P = np.array([[x[0], x[1] / np.sqrt(2)], [x[1] / np.sqrt(2), x[2]]])
    if np.linalg.eigvalsh(P)[0] <= 0:
        state = np.array(named["flaw"][0]["points"][0][:2]) * own.units
        assert "x" not in named
        assert state @ P @ state <= 1e-12 * np.abs(P).max()
        return "nowhere"
    axes = np.array(named["x"][0]["matrix"])[:, :2] * own.units[:, None]
    level = axes.T @ P @ axes
    assert np.allclose(level / level[0, 0], np.eye(2), atol=1e-6)
    M = np.array([[0, 1], [-4, -trace.problem.A[5, 2] / 2]])
    rates = axes.T @ (M.T @ P + P @ M) @ axes
    for spot in named.get("rise", []):
        state = np.array(spot["points"][0][:2]) * own.units
        assert state @ P @ M @ state >= 0
    is_falling = np.linalg.eigvalsh(rates)[-1] < 0
    assert is_falling == ("rise" not in named)
    return _verdict(is_falling)


def _forces(trace, step, own, named, x):
    holds = []
    for index in range(len(trace.problem.blocks)):
        (arrow,), (cone,) = named["x"], named[f"cone {index}"]
        *rim, apex = np.array(cone["points"])
        force, axis, side = arrow["to"] - apex, np.mean(rim, axis=0) - apex, rim[0] - apex
        assert not apex.any()
        assert np.allclose(force, x / np.linalg.norm(x))
        spare = force @ axis - side @ axis / np.linalg.norm(side)
        # A projection lands on the cone itself, where either word is right to rounding.
        holds.append(spare > 0 if abs(spare) > 1e-12 else f"holds {index}" in named)
        assert f"{'holds' if holds[-1] else 'slips'} {index}" in named
    return _verdict(all(holds))
