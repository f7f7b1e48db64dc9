"""A room as students meet it: behind a token and a prefix, with few places and no internet."""

import pytest
from playwright.sync_api import expect

from tests.browser import course, harness
from tests.browser.deployment import visiting
from tests.browser.harness import wait_until

PREFIX = "/courses/cones/"


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    folder = harness.course_copy(tmp_path_factory.mktemp("room"))
    options = ["--room", "--host", "127.0.0.1", "--base-url", PREFIX, "--visitors", 2]
    with harness.serve(folder, *options) as server:
        yield server


def test_a_student_is_refused_until_they_have_the_token(room, page):
    page.allow_errors("status of 403")
    wanted = room.page_url(visiting.LESSON, "from=handout")
    assert page.goto(wanted).status == 403
    expect(page.get_by_role("heading")).to_have_text("This course needs its access token")
    assert not room.kernels()

    def enter(token):
        page.get_by_label("Token").fill(token)
        with page.expect_navigation() as navigation:
            page.get_by_role("button", name="Enter").click()
        return navigation.value.status

    assert enter("wrong") == 403
    assert enter(room.token) == 200
    visiting.wait_until_usable(page)
    assert page.url.startswith(wanted)
    assert room.token not in page.url + course.copied_link(page)


def test_the_course_keeps_to_its_prefix_and_asks_nothing_of_other_hosts(room, page):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"{room.url}?token={room.token}")
    visiting.wait_for_landing_page(page)
    visiting.follow_link(page, visiting.LESSON)
    visiting.change_setting(page)
    course.reach(page, "algorithm")
    visiting.step_through(page)
    expect(page.locator("mjx-container").first).to_be_visible()

    # Icons are what Voila's own template fetches from elsewhere.
    page.goto(room.add_notebook("icon", "import ipywidgets; ipywidgets.Button(icon='play')"))
    page.locator(".fa-play").wait_for()
    page.wait_for_function(
        "[...document.fonts].some(font => /Awesome/.test(font.family) && font.status == 'loaded')"
    )
    page.allow_errors("status of 404.*absent")
    assert page.goto(room.page_url("absent")).status == 404

    assert room.url.endswith(PREFIX)
    addresses = [url for url in requested if url.startswith("http")]
    assert len(addresses) > 20
    assert [url for url in addresses if not url.startswith(room.url)] == []


def test_the_watch_on_outside_requests_can_fail(browser):
    visitor = harness.Visitor(browser)
    visitor.page.route("**", lambda route: route.fulfill(body=""))  # nothing leaves the machine
    visitor.page.set_content('<link rel="stylesheet" href="https://icons.example/all.css">')
    assert visitor.leave() == ["outside request: https://icons.example/all.css"]


def test_a_full_room_says_so_and_a_closed_tab_makes_a_place(room, new_page):
    wait_until(lambda: not room.kernels(), "the room to empty")
    address = room.add_notebook("seat", "print('seated')") + f"?token={room.token}"
    first, second, late = new_page(), new_page(), new_page()
    for page in (first, second):
        page.goto(address)
    late.allow_errors("status of 503")
    assert late.goto(address).status == 503
    expect(late.get_by_role("heading")).to_have_text("The room is full")

    expect(first.get_by_text("seated")).to_be_visible()
    first.close(run_before_unload=True)
    # Far less than the grace period, after which the kernel would be stopped in any case.
    wait_until(lambda: len(room.kernels()) == 1, "the closed tab's kernel to stop", seconds=30)
    late.reload()
    expect(late.get_by_text("seated")).to_be_visible()


def test_a_killed_kernel_is_reported_playback_goes_on_and_a_reload_keeps_the_state(room, page):
    wait_until(lambda: not room.kernels(), "the room to empty")
    page.allow_errors("api/kernels|api/shutdown")
    course.visit(page, room.page_url(visiting.LESSON, f"token={room.token}"))
    course.reach(page, "algorithm")
    visiting.change_setting(page)
    [kernel] = room.kernels()
    kernel.kill()
    expect(page.locator(".coneviz-lost")).to_be_visible()

    player = page.locator(".coneviz-player").first
    start = player.get_attribute("data-step")
    player.get_by_role("button", name="Play", exact=True).click()
    expect(player).not_to_have_attribute("data-step", start)
    slider = player.get_by_role("slider", name="Step")
    player.get_by_role("button", name="Pause").click()
    slider.press("Home")
    for _ in range(3):
        slider.press("ArrowRight")
    expect(player).to_have_attribute("data-step", "3")

    with page.expect_event("load"):
        page.get_by_role("button", name="Reload and keep my place").click()
    visiting.expect_changed_setting(page)
    expect(player).to_have_attribute("data-step", "3")
    expect(page.locator(".coneviz-lost")).to_be_hidden()
