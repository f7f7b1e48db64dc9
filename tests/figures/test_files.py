"""Each format is what its suffix says, and a user's text stays text in it."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import coneviz as cv
from coneviz.drawing.camera import Camera
from coneviz.drawing.shapes import Arrow, Ball, Region, direction_grid
from coneviz.figures import animation, export, render
from coneviz.figures.files import render_plate
from coneviz.scenes import build_scene
from tests.scenes.runs import steps_of


@pytest.fixture(scope="module")
def result():
    return cv.solve(cv.example("needle", width=1e-2))


@pytest.mark.parametrize(
    ("name", "figure", "start"),
    [
        ("a.png", "step", b"\x89PNG"),
        ("a.PDF", "step", b"%PDF"),
        ("a.svg", "width", b"<?xml"),
        ("a.html", "step", b"<!doctype html>"),
    ],
)
@pytest.mark.slow
def test_the_suffix_chooses_the_format(result, tmp_path, name, figure, start):
    export(result, tmp_path / name, figure=figure)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("figure", ["step", "width"])
def test_a_users_name_stays_plain_text(result, figure):
    name = "$\\bad{$ <img src=x onerror=alert(1)> --"
    problem = result.trace.problem
    named = cv.solve(cv.Problem(problem.A, problem.cone, name=name + "\x00"))
    picture = ElementTree.fromstring(render(named, "svg", figure=figure))
    assert name in "".join(picture.itertext())
    assert not [element for element in picture.iter() if element.tag.endswith("img")]


def test_a_sketch_is_printed_as_paths_and_plain_text():
    name = "$\\bad{$ \ud83d <b>"
    shapes = [
        Arrow([0, 1, 0], label=name, legend="the iterate", id="x"),
        Ball(radius=0.5, label=" "),
        Region(direction_grid(3, 12)[..., 0], hatched=True),
    ]
    plate = {"dim": 3, "camera": vars(Camera()), "shapes": [shape.to_json() for shape in shapes]}
    plate |= {"title": "A $title$", "legend": True}
    size = {"width": 400, "height": 400, "em": 15}
    picture = ElementTree.fromstring(render_plate(plate, size, "svg"))
    texts = {element.text for element in picture.findall(".//{*}text")}
    assert {name.replace("\ud83d", " "), "A $title$", "the iterate"} <= texts
    assert picture.findall(".//{*}pattern") and not picture.findall(".//{*}image")
    ids = [element.get("id") for element in picture.iter() if element.get("id")]
    assert "x" in ids and len(ids) == len(set(ids))
    pdf = render_plate(plate, size, "pdf")
    assert b"/ToUnicode" in pdf and b"/Subtype /Image" not in pdf
    with pytest.raises(cv.InputError, match="The width"):
        render_plate(plate, {**size, "width": 10**9}, "png")


def test_the_gif_moves_and_rests_on_the_last_step(result, monkeypatch):
    monkeypatch.setattr(animation, "MOST_PICTURES", 5)
    gif = Image.open(io.BytesIO(render(result, "gif")))
    first = np.asarray(gif.convert("RGB"))
    gif.seek(gif.n_frames - 1)
    assert gif.n_frames == 5
    assert (np.asarray(gif.convert("RGB")) != first).any(axis=2).mean() > 0.02
    assert gif.info["duration"] == animation.LAST_MILLISECONDS


def test_the_gif_shows_every_rescaling_under_way(result):
    moments = animation.moments(build_scene(result))
    rescalings = steps_of(result.trace, cv.events.Rescaling)
    assert (moments[0].step, moments[-1].step) == (0, len(result.trace) - 1)
    assert (
        len(
            {
                each.step
                for each in moments
                if each.step in rescalings and 0.15 < each.progress < 0.6
            }
        )
        == len(rescalings)
        > 0
    )


@pytest.mark.parametrize(
    ("name", "request_", "cause"),
    [
        ("a.jpg", {}, r"\.jpg file.*\.html"),
        ("a", {}, "no suffix"),
        ("a.gif", {"figure": "width"}, "still figure"),
        ("a.png", {"step": -(10**6)}, "no step"),
    ],
)
def test_a_refused_export_leaves_the_old_file(result, tmp_path, name, request_, cause):
    (tmp_path / name).write_text("old")
    with pytest.raises(cv.InputError, match=cause):
        export(result, tmp_path / name, **request_)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
