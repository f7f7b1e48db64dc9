"""A live page before its Python has started, and where that fails."""

from playwright.sync_api import expect

from coneviz.course import links
from tests.browser.course import (
    control,
    copied_link,
    give,
    knob,
    pixel_of,
    reading,
    settled,
    state_in,
    task,
)
from tests.browser.live.hosting import Host, python_is

LESSON = "01_cones_and_width"


def go_to(page, step):
    """Unlike `reach`, it waits for no answer from Python."""
    names = page.locator(".coneviz-step").evaluate_all("all => all.map(one => one.dataset.name)")
    page.locator(".coneviz-trail button").nth(names.index(step)).click()
    expect(page.locator(".coneviz-header")).to_have_attribute("data-step", step)


def test_what_is_done_while_python_starts_is_kept(live_folder, page):
    with Host(live_folder) as host:
        with host.stalling(".wasm"):
            page.goto(host.page_url(LESSON))
            expect(page.locator(".coneviz-python")).to_contain_text("Downloading Python")
            knob(page, "point").hover()
            page.mouse.down()
            page.mouse.move(*pixel_of(page, "point", [0.1, -0.2]), steps=4)
            page.mouse.up()
            go_to(page, "closure")
            for place in ("-1", "-1.7"):
                control(page, "epsilon").get_by_role("slider").fill(place)
            go_to(page, "wedge")
            card = task(page, "width-of-a-wedge")
            card.get_by_role("textbox").fill("sin 30°")
            card.get_by_role("button", name="Check").press("Enter")
            card.get_by_role("textbox").focus()
            python_is(page, "starting")
            expect(page.locator(".coneviz-task[data-verdict]")).to_have_count(0)
        python_is(page, "ready")
        for name in ("obey-all", "far-out", "width-of-a-wedge"):
            expect(task(page, name)).to_have_attribute("data-verdict", "right")
        expect(card.get_by_role("textbox")).to_be_focused()

        link = copied_link(page)
        left = state_in(link).views["lesson"]["memory"]["left"]
        assert [round(x, 1) for x in left["inequalities"]["settings"]["point"]] == [0.1, -0.2]
        assert left["closure"]["settings"]["epsilon"] == 0.02
        assert link.startswith(host.page_url(LESSON, "state="))


def test_a_player_stays_where_it_was_put_while_python_started(live_folder, page):
    with Host(live_folder) as host:
        with host.stalling(".wasm"):
            page.goto(host.page_url("04_rescaling", "step=algorithm"))
            page.get_by_role("slider", name="Step", exact=True).fill("40")
        python_is(page, "ready")
        settled(page)
        expect(page.locator(".coneviz-deck-stage .coneviz-player")).to_have_attribute(
            "data-step", "40"
        )
        assert 40 in [view.get("step") for view in state_in(copied_link(page)).views.values()]


def test_a_link_outlasts_a_failed_download_and_opens_when_tried_again(live_folder, page):
    page.allow_errors("503")
    state = links.State({"opening": 120}, {"lesson": {"step": "least-lean", "line": 0}})
    with Host(live_folder) as host:
        address = host.page_url(LESSON, f"state={links.encode(state)}")
        host.refused.append("packages-")
        page.goto(address)
        python_is(page, "failed")
        expect(page.locator(".coneviz-python")).to_contain_text(
            "could not be downloaded (packages-"
        )
        expect(control(page, "opening").get_by_role("slider")).to_be_disabled()
        assert page.url == address

        host.refused.clear()
        page.get_by_role("button", name="Try again").click()
        python_is(page, "ready")
        settled(page)
        expect(control(page, "opening").get_by_role("slider")).to_have_value("120")
        expect(reading(page, "width τ")).to_have_text("0.866")  # sin 60°


def test_from_disk_the_recording_stays_and_says_why(live_folder, page):
    page.goto((live_folder / f"{LESSON}.html").as_uri())
    python_is(page, "failed")
    expect(page.locator(".coneviz-python")).to_contain_text("opened from disk")
    expect(page.locator(".coneviz-sketch [data-draws]").first).to_be_visible()
    go_to(page, "wedge")
    give(page, "width-of-a-wedge", "0.5")
    expect(task(page, "width-of-a-wedge")).to_have_attribute("data-verdict", "right")


def test_in_a_browser_without_webassembly_too(live, page):
    page.add_init_script("delete window.WebAssembly")
    page.goto(live.page_url(LESSON))
    python_is(page, "failed")
    expect(page.locator(".coneviz-python")).to_contain_text("too old")
