"""One small, clean text in each format."""

import numpy as np

import coneviz as cv
from coneviz.formats import loads

SAMPLES = {
    "pair.json": (
        '{"version": 1, "name": "größe", "blocks": [\n'
        ' {"cone": "orthant", "A": [[1, 0.5, 0]]},\n'
        ' {"cone": "second_order", "A": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]},\n'
        ' {"cone": "semidefinite",\n'
        '  "matrices": [[[1, 0], [0, -1]], [[0, 1], [1, 0]], [[1, 0], [0, 1]]]}]}\n'
    ),
    "small.dat-s": (
        '" größe\n2 =mdim\n2 =nblocks\n{2, -2}\n1.0 2.0\n'
        "0 1 1 1 1.5\n1 1 1 1 1\n1 1 1 2 0.25\n2 1 2 2 1\n1 2 1 1 1\n2 2 2 2 3\n0 2 2 2 -4\n"
    ),
    "small.cbf": (
        "# größe\nVER\n3\n\nOBJSENSE\nMIN\n\nVAR\n3 1\nQ 3\n\nPSDVAR\n1\n2\n\n"
        "CON\n2 2\nL= 1\nL+ 1\n\n"
        "FCOORD\n1\n0 0 1 0 1.0\n\nACOORD\n2\n0 0 1.0\n1 2 2.5\n\nBCOORD\n1\n0 -3.0\n"
    ),
    "fruit.csv": (
        "größe,weight,kind\n1.5,120,süß\n2.25,340.5,süß\n0.125,98,sauer\n-7,12.75,sauer\n"
    ),
    "typed.txt": ("# größe\n2x + 3y > z\nx - y >= 1/2\nnorm(x, y) < 3 z\n[[x, y], [y, z]] >> 0\n"),
}


def assert_same(first, second):
    assert first.cone == second.cone
    np.testing.assert_array_equal(first.A, second.A)


def refusal(contents, **options):
    """The message with which `contents` is refused."""
    try:
        problem = loads(contents, **options)
    except cv.InputError as error:
        return str(error)
    raise AssertionError(f"Read as {problem!r}")
