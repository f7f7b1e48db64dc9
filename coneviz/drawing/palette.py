"""Colours by role. `palette.json` is their one source, for the browser and for figures.

The hues follow Okabe and Ito's set for colour-blind readers, darkened or lightened until each
has a contrast of at least 3:1 with the paper. No picture relies on colour alone.
"""

import json
from functools import cache
from importlib.resources import files
from typing import Literal

Theme = Literal["light", "dark"]
Role = Literal[
    "cone",
    "block0",
    "block1",
    "block2",
    "block3",
    "dual",
    "x",
    "cut",
    "ball",
    "margin",
    "stretch",
    "ink",
    "muted",
    "faint",
    "paper",
    "panel",
    "accent",
    "good",
    "bad",
    "warn",
    "start",
    "perceptron",
    "improvement",
    "rescaling",
    "restart",
    "classical",
    "rescaled",
    "ellipsoid",
    "multirank",
    "hull",
    "deep",
    "plain",
    "inside",
    "near",
    "fooled",
    "first",
    "second",
    "bound",
    "target",
]

BLOCK_ROLES: tuple[Role, ...] = ("block0", "block1", "block2", "block3")


@cache
def palette() -> dict[str, dict[str, str]]:
    """Every role with its colour in each theme."""
    text = files(__package__).joinpath("palette.json").read_text(encoding="utf-8")
    colors: dict[str, dict[str, str]] = json.loads(text)
    return colors


def color(role: Role, theme: Theme = "light") -> str:
    """The colour of `role`, as "#rrggbb"."""
    return palette()[role][theme]


def block_role(index: int) -> Role:
    """The role of a problem's block. The colours repeat after four blocks."""
    return BLOCK_ROLES[index % len(BLOCK_ROLES)]
