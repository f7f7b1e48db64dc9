"""Checks of an answer against a file's own constraints, sharing no code with the readers."""

import gzip
import re
from collections import defaultdict

import numpy as np


def is_definite(matrix):
    return np.linalg.eigvalsh(matrix)[0] > 0


def sdpa_holds(path, x):
    """Whether s > 0 and Σ yᵢFᵢ − sF₀ ≻ 0 for x = (y, s)."""
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    lines = [re.split('["*=]', line)[0] for line in data.decode().splitlines()]
    rows = [re.sub("[{},]", " ", line).split() for line in lines if line.strip()]
    blocks = [np.zeros((abs(int(size)),) * 2) for size in rows[2]]
    weights = [-x[-1], *x[:-1]]
    for matrix, block, i, j, value in rows[4:]:
        for place in {(int(i) - 1, int(j) - 1), (int(j) - 1, int(i) - 1)}:
            blocks[int(block) - 1][place] += weights[int(matrix)] * float(value)
    return len(x) == int(rows[0][0]) + 1 and x[-1] > 0 and all(map(is_definite, blocks))


def _in_cone(kind, y):
    if kind == "Q":
        return y[0] > np.linalg.norm(y[1:])
    if kind == "QR":
        return y[0] > 0 and 2 * y[0] * y[1] > y[2:] @ y[2:]
    return {"F": True, "L+": all(y > 0), "L-": all(y < 0), "L=": all(abs(y) < 1e-9)}[kind]


def _in_cones(domains, values):
    parts = np.split(values, np.cumsum([int(size) for _, size in domains]))
    return all(_in_cone(kind, part) for (kind, _), part in zip(domains, parts, strict=False))


def cbf_holds(text, answer):
    """Whether the answer meets the equalities to rounding, and all else strictly."""
    sections = defaultdict(list)
    for paragraph in re.sub("#.*\n", "", text).strip().split("\n\n"):
        keyword, _, *lines = paragraph.strip().split("\n")
        sections[keyword] = [line.split() for line in lines]

    def entries(keyword):
        return [(*map(int, line[:-1]), float(line[-1])) for line in sections[keyword]]

    x = np.array([value for name, value in answer.items() if name.startswith("x")])
    X = [np.zeros((int(size),) * 2) for (size,) in sections["PSDVAR"]]
    for index, matrix in enumerate(X):
        for i, j in np.ndindex(matrix.shape):
            matrix[i, j] = answer[f"X{index}[{min(i, j)},{max(i, j)}]"]
    g = np.zeros(sum(int(size) for _, size in sections["CON"]))
    for row, index, i, j, value in entries("FCOORD"):
        g[row] += value * X[index][i, j] * (1 if i == j else 2)
    for row, j, value in entries("ACOORD"):
        g[row] += value * x[j]
    for row, value in entries("BCOORD"):
        g[row] += value
    G = [np.zeros((int(size),) * 2) for (size,) in sections["PSDCON"]]
    weighted = [(block, i, j, value * x[k]) for block, k, i, j, value in entries("HCOORD")]
    for block, i, j, value in weighted + entries("DCOORD"):
        for place in {(i, j), (j, i)}:
            G[block][place] += value
    scalars_hold = _in_cones(sections["VAR"], x) and _in_cones(sections["CON"], g)
    return scalars_hold and all(map(is_definite, X + G))
