"""What the kernel would say about a page's tasks, written down for a page with no kernel."""

from typing import Any

from coneviz.widgets.lesson import Lesson
from coneviz.widgets.page import Page
from coneviz.widgets.step import Step
from coneviz.widgets.tasks import TaskList


def recorded_answers(page: Page, tasks: TaskList) -> list[dict[str, Any]]:
    """One entry for each task. `frontend/site/answers.ts` reads them."""
    if isinstance(page, Lesson) and isinstance(tasks, Step) and page.current is not None:
        page.reach(tasks.name)
    return [{"solution": tasks.solution(index)} for index in range(len(tasks.tasks))]
