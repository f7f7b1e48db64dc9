"""The course on a real JupyterHub."""

from coneviz.server.notebooks import course_folder
from tests.browser import course
from tests.browser.deployment import visiting
from tests.browser.deployment.hub import log_in, running_hub


def test_two_users_have_a_lesson_each_with_their_own_state(new_page, tmp_path):
    pages = {name: new_page() for name in ("first", "second")}
    first, second = pages.values()
    with running_hub(tmp_path) as hub:
        for name, page in pages.items():
            log_in(page, hub, name)
        for name, page in pages.items():
            visiting.wait_for_landing_page(page)
            visiting.follow_link(page, visiting.LESSON)
            assert f"/user/{name}/voila/render/" in page.url
            copy = tmp_path / name / "coneviz-notebooks" / "index.ipynb"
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
