"""A lesson whose notebook can add steps to it, and change the tasks of those that it has."""

from collections.abc import Mapping, Sequence
from typing import Any

from IPython.core.getipython import get_ipython

from coneviz.basics.errors import InputError
from coneviz.teach.figures import Figures
from coneviz.teach.tasks import check_texts, checked
from coneviz.widgets import lesson
from coneviz.widgets.step import Figure, Step
from coneviz.widgets.tasks import Task, Text


class Lesson(lesson.Lesson):
    """A chain of steps. Show `header`, then each `step` under its Markdown cell, then `footer`.

    Students' answers are saved under `name`, so keep it when you rename the file. `title` and
    `summary` stand in the menu and on the landing page.
    """

    def __init__(self, name: str, title: str = "", *, summary: str = "") -> None:
        if not all(isinstance(text, str) for text in (name, title, summary)) or not name:
            raise InputError('A lesson begins as Lesson("09_mine", title="My lesson").')
        super().__init__(name, title=title, summary=summary)
        owner = self.course.owner(name)
        if type(self) is Lesson and owner is not None and owner != self.entry:
            raise InputError(
                f"{owner.file} already has a lesson called {name!r}, and the two would share "
                f"their answers. Write Lesson({self.entry.stem!r}) here."
            )
        self.own_tasks: dict[str, Task] = {}
        """Those that the notebook has written, by name."""
        self._order: list[str] = []
        """A step keeps its place while its cell is being mended."""
        self._own_steps: set[str] = set()
        self._figures = Figures(self)
        self._written_in: dict[str, tuple[str | None, str | None]] = {}
        """For each step that the notebook has added or changed, the `_running_cell` that did."""

    def step(
        self,
        name: str,
        *parts: Any,
        tasks: Sequence[Task] | None = None,
        question: str | None = None,
        hint: Text | None = None,
        solution: Text | None = None,
    ) -> Step:
        """The step `name`, to show under its Markdown cell.

        The `parts` of a new step are, in any order, its sliders, its pictures and its tasks.
        A picture is any widget, a matplotlib figure, a run, or a function that returns one and
        is called again when a slider moves. With tasks alone, the figure before stays.

        For a step that the lesson comes with, `question`, `hint` and `solution` reword its task,
        `tasks` take its place, and tasks among the `parts` come after it.
        """
        words = {"question": question, "hint": hint, "solution": solution}
        words = {part: text for part, text in words.items() if text is not None}
        if not isinstance(name, str):
            raise InputError('A step begins with its name, as in lesson.step("run", …).')
        self._withdraw_earlier_run()
        if name not in self._order:
            self._order.append(name)
        # In a lesson of the author's own, a step may be text alone.
        if parts or words or tasks is not None or name in self._own_steps or not self._stock_steps:
            try:
                self._write(name, parts, tasks, words)
            except InputError as error:
                raise InputError(f'In lesson.step("{name}", …): {error}') from error.__cause__
            self._written_in[name] = _running_cell()
        if name not in self._own_steps:  # A step of the author's joins the part before it.
            self._part = self._named(name).outline["part"]
        self._list([each for each in self._order if each in self.steps])
        return super().step(name)

    def restore_steps(self, names: Sequence[str], figures: Mapping[str, Figure]) -> None:
        """For a live site: list the steps `names`, and give some of them other `figures`.

        One that could not be made comes with no tasks, and by default with the figure before it.
        """
        for before, name in zip(["", *names], names, strict=False):
            if name not in self.steps:
                self._add_own(name, [], [], self.steps.get(before))
            if name in figures:
                step = self.steps[name]
                step.figure, step.carries = figures[name], ()
                step.outline = {**step.outline, "figure": step.figure.to_json()}
        self._list(names)
        self.reach(names[0])

    @property
    def _stock_steps(self) -> list[str]:
        """Those that the lesson came with."""
        return [name for name in self.steps if name not in self._own_steps]

    def _write(
        self,
        name: str,
        parts: Sequence[Any],
        tasks: Sequence[Task] | None,
        words: dict[str, Any],
    ) -> None:
        if _request().get("content", {}).get("code", "").rstrip().endswith(";"):
            raise InputError("A semicolon at the end of the cell hides the step. Remove it.")
        if name in self._written_in:
            raise InputError(
                "Another step has this name, and each needs its own. If you have moved the "
                "cell, run the notebook again from its top."
            )
        if not isinstance(tasks or [], list | tuple) or not all(
            isinstance(task, Task) for task in tasks or []
        ):
            raise InputError("`tasks` is a list of Number, Choice, Try and Explain.")
        added = [*(tasks or []), *(part for part in parts if isinstance(part, Task))]
        added = [t.changed(name=t.name or f"{name}-{k}") for k, t in enumerate(added, 1)]
        self.own_tasks |= {task.name: task for task in added}
        shown = [part for part in parts if not isinstance(part, Task)]
        if name in self.steps:
            if shown:
                raise InputError(
                    "The lesson comes with this step and its figure. For a figure of your own, "
                    "give the step another name."
                )
            self._change_tasks(self.steps[name], tasks is None, words, added)
        elif self._stock_steps and (words or tasks is not None):
            raise InputError(f"There is no such step. Use one of {', '.join(self._stock_steps)}.")
        elif words:
            raise InputError('A question goes into a task, such as Number("How many?", 3).')
        else:
            earlier = self._order[: self._order.index(name)]
            before = next((self.steps[n] for n in reversed(earlier) if n in self.steps), None)
            self._add_own(name, shown, [checked(task, bool(shown)) for task in added], before)

    def _change_tasks(
        self, step: Step, keeps: bool, words: dict[str, Any], added: Sequence[Task]
    ) -> None:
        if words and not (keeps and step.first_tasks):
            raise InputError("There is no task here to reword. Give a new one, with its answer.")
        kept = list(step.first_tasks) if keeps else []
        if words:
            kept[0] = kept[0].changed(**words)
            check_texts(kept[0])
        tasks = [*kept, *(checked(task, can_measure=False) for task in added)]
        first = next((k for k, task in enumerate(tasks) if task.kind == "predict"), None)
        if not keeps and first is not None:  # The figure now waits for this new prediction.
            tasks[first] = tasks[first].changed(reveals=step.revealed)
        self._check_task_names(step.name, tasks)
        self._set_tasks(step, tasks)

    def _set_tasks(self, step: Step, tasks: Sequence[Task]) -> None:
        step.show(tasks, 1)
        if step is self.current:
            self.reach(step.name)

    def _add_own(
        self, name: str, shown: Sequence[Any], tasks: Sequence[Task], before: Step | None
    ) -> None:
        if not shown and before is not None:
            at_end = before.cues(-1) | before.revealed
            setup = {n: value for n, value in at_end.items() if n not in before.controls}
            self.add_step(name, before.figure, *tasks, setup=setup, views=before.views)
            carried = [*before.controls, *(setting.name for setting in self._figures.settings)]
            self.steps[name].before, self.steps[name].carries = before, carried
        else:
            self.add_step(name, self._figures.make(name, shown, _running_cell()[0]), *tasks)
        self._own_steps.add(name)

    def _withdraw_earlier_run(self) -> None:
        """Take back what the running cell did the last time, as when its author has edited it."""
        cell, run = _running_cell()
        for name, (its_cell, its_run) in list(self._written_in.items()):
            if cell is None or its_cell != cell or its_run == run:
                continue
            del self._written_in[name]
            if name in self._own_steps:
                self._own_steps.remove(name)
                self._remove_step(name)
            else:
                self._set_tasks(self.steps[name], self.steps[name].first_tasks)


def _running_cell() -> tuple[str | None, str | None]:
    """The ids of the cell and of this run of it. Only an editor names its cells."""
    request = _request()
    return request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")


def _request() -> dict[str, Any]:
    """The message that has asked the kernel to run this cell. Outside a kernel it is empty."""
    return getattr(get_ipython(), "parent_header", None) or {}
