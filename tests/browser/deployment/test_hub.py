"""The course on a real JupyterHub."""

import shutil
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import nbformat
import pytest
from playwright.sync_api import expect

from coneviz.server.notebooks import course_folder
from tests.browser import course
from tests.browser.deployment import visiting
from tests.browser.deployment.hub import PROJECT, log_in, running_hub
from tests.browser.deployment.installing import commit_all, run


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    with running_hub(tmp_path_factory.mktemp("hub")) as running:
        yield running


def test_two_users_have_a_lesson_each_with_their_own_state(hub, new_page):
    pages = {name: new_page() for name in ("first", "second")}
    first, second = pages.values()
    for name, page in pages.items():
        log_in(page, hub, name)
    for name, page in pages.items():
        visiting.wait_for_landing_page(page)
        visiting.follow_link(page, visiting.LESSON)
        assert f"/user/{name}/voila/render/" in page.url
        copy = hub.folder / name / "coneviz-notebooks" / "index.ipynb"
        assert copy.read_bytes() == (course_folder() / "index.ipynb").read_bytes()

    visiting.change_setting(first)
    visiting.expect_default_setting(second)
    assert second.request.get(f"{hub.url}user/first/api/kernels").status == 403

    # A copied link opens on the server of whoever follows it.
    second.goto(course.copied_link(first))
    visiting.expect_changed_setting(second)
    assert "/user/second/" in second.url
    first.leave()
    second.leave()


def test_two_users_of_one_browser_keep_their_work_apart_and_are_asked_about_old_work(hub, page):
    old = (PROJECT / "tests" / "course" / "version_1" / "stored_work.json").read_text("utf-8")
    question, cards = page.get_by_text("Is this your work?"), page.locator(".coneviz-cards")

    def arrive(name):
        page.goto("about:blank")
        page.context.clear_cookies()
        log_in(page, hub, name)
        visiting.wait_for_landing_page(page)

    page.goto(f"{hub.url}hub/login")
    page.evaluate("text => localStorage.setItem('coneviz-work-1', text)", old)
    arrive("second")
    expect(question).to_contain_text("5 earlier answers, under the name “Student 2”")
    expect(cards).not_to_contain_text("done")
    page.get_by_role("button", name="No, leave it").click()
    expect(question).to_be_hidden()
    arrive("first")
    page.get_by_role("button", name="Yes, it is mine").click()
    expect(cards).to_contain_text("3 of 16 done")
    assert page.evaluate("localStorage.getItem('coneviz-work-1')") is None
    arrive("second")
    expect(cards).to_contain_text("Cones and width")
    expect(cards).not_to_contain_text("done")
    expect(page.get_by_label("Your name")).to_have_value("")
    page.leave()


@contextmanager
def git_host(folder):
    """Serve the repositories in ``folder`` as plain files, and yield the address."""
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def test_a_link_pulls_a_repository_that_ends_in_git_and_opens_the_lesson_twice(
    hub, page, command, tmp_path
):
    teachers, published = tmp_path / "teacher", tmp_path / "course.git"
    shutil.copytree(course_folder(), teachers / "notebooks")
    run("git", "init", "--initial-branch=spring", teachers)
    run("git", "init", "--bare", published)

    def publish(announcement):
        path = teachers / "notebooks" / f"{visiting.LESSON}.ipynb"
        notebook = nbformat.read(course_folder() / path.name, 4)
        notebook.cells.append(nbformat.v4.new_markdown_cell(announcement))
        nbformat.write(notebook, path)
        commit_all(teachers)
        run("git", "push", published, "spring", cwd=teachers)
        run("git", "update-server-info", cwd=published)

    log_in(page, hub, "first")
    visiting.wait_for_landing_page(page)
    with git_host(tmp_path) as host:
        source = ["--repo", f"{host}/course.git", "--ref", "spring", "--hub", hub.url]
        status, link, _ = command("link", visiting.LESSON, *source, "--set", visiting.CHANGE)
        assert status == 0
        for announcement in ("Homework is due on Monday.", "Homework is now due on Friday."):
            publish(announcement)
            page.goto(link.strip())
            visiting.expect_changed_setting(page)
            assert f"/user/first/voila/render/course/notebooks/{visiting.LESSON}" in page.url
            expect(page.get_by_text(announcement)).to_be_attached()
    page.leave()
