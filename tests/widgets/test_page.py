import pytest

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.widgets import controls
from coneviz.widgets.page import Page
from coneviz.widgets.sketch import Sketch

CAMERA = {"azimuth": 1.0, "elevation": 0.2, "zoom": 2.0}
EXAMPLES = {2: {"wedge": "Wedge"}, 3: {"needle": "Needle", "friction": "Friction"}}


class Sample(Page):
    """Its dimension decides which examples there are, and moves the point x."""

    def __init__(self):
        super().__init__("02_the_perceptron")
        self.dimension, self.width = controls.dimension(), controls.width(0.01)
        self.example = controls.example(EXAMPLES[2], "wedge")
        self.bar = self.controls(self.example, self.dimension, self.width)
        self.x = self.remember("x", [1, 1], controls.numbers([None]))
        self.sketch = Sketch()
        self.drawn = []
        self.track("picture", self.sketch, "camera")
        self.watch(self.change_space, self.dimension)
        self.watch(self.redraw, self.example, self.width)

    def change_space(self):
        self.example.options = EXAMPLES[self.dimension.value]
        self.x.value = [1] * self.dimension.value

    def redraw(self):
        if self.width.value == 1e-8:
            raise InputError("Too <b>thin</b>.")
        self.drawn.append((self.example.value, self.width.value))


def opened(**state):
    page = Sample()
    page.open(links.encode(links.State(**state)))
    return page


def test_a_batch_of_changes_draws_once():
    page = Sample()
    page.change({"width": 0.1})
    with page.batch():
        page.width.value = 0.001
        page.width.value = 0.002
    assert page.drawn == [("wedge", 0.01), ("wedge", 0.1), ("wedge", 0.002)]


def test_a_link_restores_settings_that_depend_on_each_other():
    page = Sample()
    page.dimension.value = 3
    page.change({"example": "friction", "width": 1e-5, "x": [0, 2, 3]})
    page.sketch.camera = CAMERA
    other = Sample()
    other.open(links.encode(page.state))
    assert other.state == page.state
    assert other.drawn[-1] == ("friction", 1e-5)
    assert other.header.ready and not other.header.notice


def test_a_link_hides_controls_and_keeps_their_values():
    page = opened(settings={"width": 0.1}, hidden=("width",))
    assert [field["name"] for field in page.bar.fields if not field["visible"]] == ["width"]
    assert page.state.hidden == ("width",)
    assert page.width.value == 0.1


@pytest.mark.parametrize(
    ("state", "cause"),
    [
        ({"settings": {"width": 7}}, "“Width” must be a number from"),
        ({"settings": {"width": True}}, "“Width” must be"),
        ({"settings": {"example": [2]}}, "one of needle, friction"),
        ({"settings": {"x": [1, "a"]}}, "finite numbers"),
        ({"settings": {"colour": 1}}, "no setting called 'colour'"),
        ({"hidden": ("colour",)}, "no setting called 'colour'"),
        ({"views": {"picture": {"camera": 3}}}, "camera"),
        ({"views": {"picture": {"camera": {"zoom": "big"}}}}, "camera"),
        ({"views": {"picture": {"_esm": "text"}}}, "no setting called '_esm'"),
    ],
)
def test_a_part_that_does_not_fit_is_named_and_dropped_alone(state, cause):
    hidden = ("solutions", "width")
    page = opened(
        settings={"dimension": 3, **state.get("settings", {})},
        views=state.get("views", {}),
        hidden=(*state.get("hidden", ()), *hidden),
    )
    assert cause in page.header.notice
    assert page.state == opened(settings={"dimension": 3}, hidden=hidden).state
    assert page.drawn[-1] == ("needle", 0.01)


def test_a_damaged_link_gives_the_default_view():
    page = Sample()
    page.open(links.encode(links.State({"dimension": 3}))[:-5])
    assert "could not be used" in page.header.notice and page.state == Sample().state


def test_hiding_a_control_hides_all_with_its_label():
    page = Sample()
    other = page.controls(controls.width(name="other_width"), controls.seed())
    page.open(links.encode(links.State(hidden=("width",))))
    assert [field["name"] for field in other.fields if field["visible"]] == ["seed"]


def test_bad_input_is_shown_under_the_row():
    page = Sample()
    page.width.value = 1e-8
    assert (page.bar.message, page.bar.failed) == ("Too <b>thin</b>.", True)


def test_a_fault_is_raised_in_code_but_shown_on_an_open_page():
    page = Sample()
    page.watch(lambda: 1 / (page.dimension.value - 3), page.dimension)
    with pytest.raises(ZeroDivisionError):
        page.dimension.value = 3
    page.is_open = True
    page.dimension.value = 2
    page.dimension.value = 3
    assert "ZeroDivisionError" in page.bar.message


def test_opening_actions_see_the_link_and_run_once():
    page, seen = Sample(), []
    page.on_open(lambda: seen.append(page.width.value))
    page.open(links.encode(links.State({"width": 0.1})))
    page.open()
    assert seen == [0.1]


def test_two_settings_cannot_share_a_name():
    with pytest.raises(InputError, match="'width'"):
        Sample().controls(controls.width())
