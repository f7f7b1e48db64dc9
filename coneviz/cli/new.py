"""``coneviz new``: a working lesson to start from."""

import json
import re
import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument

from coneviz.basics.errors import InputError
from coneviz.basics.files import create
from coneviz.course.contents import Course, title_from

FIRST_CELL = """\
import numpy as np

from coneviz.drawing.shapes import Axes, Ball, ConeShape
from coneviz.teach import Choice, Explain, Lesson, Number, Slider, Try
from coneviz.widgets.sketch import Sketch

lesson = Lesson({name}, title={title}, summary="How wide is a wedge?")
lesson.header"""

STEPS = r"""
## A wedge and its ball

The wedge in the figure is a [cone](#cone). Its [width](#tau) $\tau$ is the radius of the largest \
ball inside it whose centre is at distance 1 from the tip.

Move the slider, and watch the ball.
---
opening = Slider("opening", "Opening", 10, 170, 60, step=2, unit="°")
sketch = Sketch(bounds=(-1.6, 1.6, -0.2, 2.2))


def width():
    return np.sin(np.radians(opening.value) / 2)


def wedge():
    edge = np.radians(opening.value) / 2
    edges = [[np.sin(edge), np.cos(edge)], [-np.sin(edge), np.cos(edge)]]
    cone = ConeShape(edges, radius=2.1, legend="the wedge")
    ball = Ball([0, 1], width(), legend="the ball")
    sketch.show([Axes(("x₁", "x₂")), cone, ball], title=f"The width is {width():.2f}")
    return sketch


lesson.step(
    "wedge",
    opening,
    wedge,
    Try("Make the width less than $0.2$.", lambda: width() < 0.2, name="make-it-thin"),
)
---
## Width from an angle

The centre of the ball lies halfway between the edges. Its distance to an edge is one side of a \
right triangle whose hypotenuse is 1.
---
lesson.step(
    "angle",
    opening,
    wedge,
    Number(
        "What is the width of a wedge that opens by $90°$?",
        np.sin(np.pi / 4),
        name="right-angle",
        hint="The angle at the tip of the triangle is half of the opening.",
        solution=r"It is $\sin 45° \approx 0.707$.",
    ),
)
---
## Thin wedges

A step that has only tasks keeps the figure before it.
---
lesson.step(
    "thin",
    Choice(
        "Halve the opening of a thin wedge. What happens to its width?",
        ["it stays", "it about halves", "it falls to a quarter"],
        "it about halves",
        name="half-the-opening",
    ),
    Explain("Why is a thin wedge hard to hit with a random guess?", name="why-hard"),
)
---
lesson.footer
""".replace("\\\n", "")


def new(
    name: Annotated[
        Path, Argument(help="Such as 09_mine, or FOLDER/09_mine. Its number is its place.")
    ],
) -> None:
    """Write a lesson to start from, with a slider, a figure and one task of each kind."""
    stem, folder = name.name.removesuffix(".ipynb"), name.expanduser().parent
    if not re.fullmatch(r"[^\W_][\w-]*", stem):
        raise InputError(f"Use letters, digits, _ and - for the name, as in 09_mine, not {stem!r}.")
    if name.is_dir():
        raise InputError(f"{name} is a folder. Add the lesson's name, as in {name / '09_mine'}.")
    path = folder / f"{stem}.ipynb"
    if (other := Course.read(folder).owner(stem)) and other.file != path.name:
        raise InputError(f"{other.file} has a lesson called {stem}. Choose another name.")
    folder.mkdir(parents=True, exist_ok=True)
    if not create(path, _notebook(stem).encode()):
        raise InputError(f"{path} exists, and is left as it is. Choose another name.")
    place = shlex.quote(str(folder))
    print(f"Wrote {path}.")
    print(f"To see it:   coneviz serve --notebooks {place}")
    print(f"To edit it:  coneviz lab {place} --no-copy")


def _notebook(name: str) -> str:
    import nbformat
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

    words = {"name": name, "title": title_from(name)}
    first = FIRST_CELL.format(**{k: json.dumps(v, ensure_ascii=False) for k, v in words.items()})
    texts = [first, *STEPS.strip().split("\n---\n")]
    cells = [new_markdown_cell(t) if t.startswith("## ") else new_code_cell(t) for t in texts]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return str(nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": kernel}))) + "\n"
