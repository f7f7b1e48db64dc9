"""The palette can be read on its paper, and told apart by colour-blind people."""

from itertools import combinations
from typing import get_args

import numpy as np
import pytest

from coneviz.drawing.palette import Role, color, palette

THEMES = ("light", "dark")
SURFACES = {"paper", "panel", "faint"}

# Machado, Oliveira and Fernandes (2009), at full severity, acting on linear RGB.
VISION = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
SEEN_TOGETHER = [
    ("cone", "x", "cut", "ball"),
    ("perceptron", "improvement", "rescaling"),
    ("classical", "rescaled", "ellipsoid"),
    ("inside", "near", "fooled"),
    ("deep", "plain"),
    ("first", "second"),
]


def linear_rgb(role, theme):
    channels = np.array(list(bytes.fromhex(color(role, theme)[1:]))) / 255
    return np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)


def cielab(rgb):
    x, y, z = np.cbrt(TO_XYZ @ np.clip(rgb, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def test_the_type_lists_the_roles_of_the_file():
    assert set(get_args(Role)) == set(palette())


@pytest.mark.parametrize("theme", THEMES)
def test_every_ink_stands_out_from_the_paper(theme):
    for role in set(palette()) - SURFACES:
        dim, bright = sorted(TO_XYZ[1] @ linear_rgb(each, theme) for each in (role, "paper"))
        least = 4.5 if role in ("ink", "muted", "accent", "good", "bad", "warn") else 3
        assert (bright + 0.05) / (dim + 0.05) >= least, role


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("vision", VISION)
def test_colours_that_share_a_picture_differ_for_everyone(theme, vision):
    distances = {
        pair: np.linalg.norm(
            np.subtract(*(cielab(VISION[vision] @ linear_rgb(role, theme)) for role in pair))
        )
        for group in SEEN_TOGETHER
        for pair in combinations(group, 2)
    }
    assert not {pair: round(distance) for pair, distance in distances.items() if distance < 15}
