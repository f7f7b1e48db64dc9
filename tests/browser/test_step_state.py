"""What a student does in a lesson's steps is in the link, and comes back after a reload."""

import pytest
from playwright.sync_api import expect

from tests.browser.course import copied_link, drag, reach, settled, slide, state_in, visit

DRAWN = """({ drawn }) => JSON.stringify({
    shapes: drawn.shapes,
    camera: drawn.camera,
    places: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]].map((at) => drawn.project(at)),
})"""


def stage(page):
    return page.locator(".coneviz-deck-stage")


def picture(page, number):
    """What a canvas in the figure shows, and where, once that has stopped changing.

    Pixels would not do: a label prefers its place in the picture before, so as not to jump about.
    """
    canvas, before = stage(page).locator(".coneviz-stage:visible").nth(number), None
    while (now := canvas.evaluate(DRAWN)) != before:
        before = now
        page.wait_for_timeout(400)
    return now


def turn_and_zoom(page, number):
    box = stage(page).locator(".coneviz-stage:visible").nth(number).bounding_box()
    page.mouse.move(box["x"] + 30, box["y"] + box["height"] - 60)
    page.mouse.down()
    page.mouse.move(box["x"] + 110, box["y"] + box["height"] - 80, steps=3)
    page.mouse.up()
    page.keyboard.down("Control")
    page.mouse.wheel(0, -120)
    page.keyboard.up("Control")
    page.mouse.move(0, 0)


@pytest.mark.parametrize(
    ("name", "step", "number", "other"),
    [
        ("05_deep_against_plain", "halo", 1, "plain"),
        ("07_the_race", "friction", -1, "losses"),
        ("08_after_the_paper", "one-each", 0, "hull"),
    ],
)
def test_a_camera_outlasts_another_step_and_a_link(name, step, number, other, new_page, server):
    page = reach(visit(new_page(), server.page_url(name)), step)
    first = picture(page, number)
    turn_and_zoom(page, number)
    page.evaluate("document.activeElement.blur()")
    turned = picture(page, number)
    assert turned != first
    fresh = visit(new_page(), copied_link(reach(page, other)))
    assert picture(reach(fresh, step), number) == turned
    expect(fresh.locator(".coneviz-notice:visible")).to_have_count(0)


def test_a_class_link_hides_every_cone_and_keeps_each_steps_own_changes(new_page, server):
    page = reach(visit(new_page(), server.page_url("06_building_deep_oracles")), "two-blocks")
    drag(page, "x", [0.1, 0.4])
    dragged = picture(page, -1)
    slide(reach(page, "rounds"), "rounds", 3)
    page.locator(".coneviz-share summary").click()
    for label in ("Cone", "Worked solutions"):
        page.locator(".coneviz-choices").get_by_label(label, exact=True).check()
    page.get_by_role("button", name="Copy class link").click()
    link = page.locator(".coneviz-share").get_by_label("Link", exact=True).input_value()
    assert len(state_in(link).hidden) == 6

    student = visit(new_page(), link)
    expect(stage(student).get_by_role("slider", name="Rounds")).to_have_value("3")
    for step in ("rounds", "weights", "condition"):
        expect(stage(reach(student, step)).locator(".coneviz-bar").first).to_be_attached()
        expect(stage(student).get_by_label("Cone", exact=True)).to_be_hidden()
    expect(student.get_by_text("Worked solution", exact=True).first).to_be_hidden()
    assert picture(reach(student, "two-blocks"), -1) == dragged


def test_cancelled_work_says_so_and_can_be_run_again(page, host):
    reach(visit(page, host.page_url("07_the_race")), "papers-sigma")
    stage(page).get_by_label("σ", exact=True).select_option(label="1/(32n)")
    stage(page).get_by_role("button", name="Cancel").click()
    expect(stage(page)).to_contain_text("Cancelled.")
    stage(page).get_by_role("button", name="Run again").click()
    expect(stage(page).get_by_role("button", name="Cancel")).to_be_visible()
    expect(stage(page)).not_to_contain_text("Cancelled.")
    stage(page).get_by_label("σ", exact=True).select_option(label="1/8")
    settled(page)
    expect(stage(page).get_by_role("button", name="Run again")).to_be_hidden()
