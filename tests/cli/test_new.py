import math

import nbformat
import pytest

from coneviz.widgets.sketch import Sketch
from tests.teach.courses import opened, own_lesson


def test_the_new_lesson_works(command, tmp_path):
    status, output, _ = command("new", tmp_path / "my course" / "09_größe.ipynb")
    assert status == 0 and f"--notebooks '{tmp_path / 'my course'}'" in output
    nbformat.validate(nbformat.read(tmp_path / "my course" / "09_größe.ipynb", as_version=4))
    lesson = opened(tmp_path / "my course", "09_größe")
    assert lesson.entry.heading == "9. Größe"
    forms = [item["form"] for step in lesson.steps.values() for item in step.items]
    assert sorted(forms) == ["action", "choice", "number", "open"]
    lesson.change({"opening": 20})
    (sketch,) = (widget for widget in lesson.current.figure if isinstance(widget, Sketch))
    assert sketch.shapes[-1].radius == pytest.approx(math.sin(math.radians(10)))
    assert lesson.current.solved == ["make-it-thin"]
    assert lesson.steps["angle"].check(0, "1/√2")["verdict"] == "right"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("01_first", "exists"),
        ("09_mine", "01_first.ipynb has"),
        ('a"b', "letters"),
        ("..", "letters"),
    ],
)
def test_nothing_is_overwritten_and_a_bad_name_is_explained(command, tmp_path, name, cause):
    own_lesson(tmp_path, as_name="01_first")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, errors = command("new", tmp_path / name)
    assert status == 2 and cause in errors
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
