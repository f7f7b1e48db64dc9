"""A lesson whose notebook can add steps to it, and change the tasks of those that it has."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

from coneviz.basics.errors import InputError
from coneviz.teach.inputs import as_setting, kept_trait
from coneviz.teach.pictures import FollowingPicture, as_widget
from coneviz.teach.tasks import checked
from coneviz.widgets import lesson
from coneviz.widgets.base import Widget
from coneviz.widgets.controls import Control, Setting
from coneviz.widgets.layout import column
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
        self._own_steps: set[str] = set()
        self._own_settings: list[Setting[Any]] = []
        self._watched_widgets: set[Any] = set()
        self._following: dict[Any, FollowingPicture] = {}
        self._written_in: dict[str, tuple[str | None, str | None]] = {}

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
        is called again when a slider moves. With no picture, the one before stays.

        For a step that the lesson comes with, `question`, `hint` and `solution` reword its task,
        `tasks` take its place, and tasks among the `parts` come after it.
        """
        words = {"question": question, "hint": hint, "solution": solution}
        words = {part: text for part, text in words.items() if text is not None}
        if not isinstance(name, str):
            raise InputError('A step begins with its name, as in lesson.step("run", …).')
        order = [each["name"] for each in self.header.steps]
        self._withdraw_earlier_run()
        # In a lesson of the author's own, a step may be text alone.
        if parts or words or tasks is not None or name in self._own_steps or not self._stock_steps:
            try:
                self._write(name, parts, tasks, words, order)
            except InputError as error:
                raise InputError(f'In lesson.step("{name}", …): {error}') from error.__cause__
            self._written_in[name] = _running_cell()
        if name not in self._own_steps:  # A step of the author's joins the part before it.
            self._part = self._named(name).outline["part"]
        self._list([each for each in (*order, name) if each in self.steps])
        return super().step(name)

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
        order: list[str],
    ) -> None:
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
            earlier = order[: order.index(name)] if name in order else order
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
            checked(kept[0].changed(right=None), can_measure=False)
        tasks = [*kept, *(checked(task, can_measure=False) for task in added)]
        if not keeps:  # The figure now waits for the first new prediction.
            for index in [k for k, task in enumerate(tasks) if task.kind == "predict"][:1]:
                tasks[index] = tasks[index].changed(reveals=step.revealed)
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
            self.steps[name].before, self.steps[name].carries = before, self._inputs_of(before)
        else:
            self.add_step(name, self._figure_of(name, shown), *tasks)
        self._own_steps.add(name)

    def _inputs_of(self, step: Step) -> list[str]:
        """The settings that a step with the same figure takes over."""
        return list(dict.fromkeys([*step.controls, *(each.name for each in self._own_settings)]))

    def _figure_of(self, step: str, shown: Sequence[Any]) -> Figure:
        controls = [part for part in shown if isinstance(part, Control)]
        inputs = [part for part in shown if kept_trait(part)]
        for control in controls:
            self._make_way_for(control)
        # A row of controls also shows the errors of a picture that follows them.
        has_row = controls or any(map(callable, shown))
        bar = self.controls(*controls) if has_row else None
        self._own_settings += [each for each in controls if each not in self._own_settings]
        others = [part for part in shown if not (isinstance(part, Control) or kept_trait(part))]
        pictures = [self._picture_of(part) for part in others] or [column()]
        figure = Figure(*pictures, controls=bar, inputs=inputs)
        fresh = [widget for widget in figure if widget not in self._watched_widgets]
        for number, widget in enumerate(filter(kept_trait, fresh), 1):
            name = f"{step}/input-{number}"
            self.settings.pop(name, None)
            self._own_settings.append(as_setting(self, name, widget, kept_trait(widget) or ""))
        for widget in fresh:
            if not isinstance(widget, Widget | ipywidgets.Box) and not kept_trait(widget):
                widget.observe(partial(self._tick_after_change, widget))
        self._watched_widgets.update(fresh)
        return figure

    def _picture_of(self, part: Any) -> Any:
        if not callable(part) or isinstance(part, ipywidgets.Widget):
            return as_widget(part)
        if part not in self._following:
            picture = self._following[part] = FollowingPicture(part)
            self._defer(picture.redraw, self._own_settings, picture.place, is_drawn=True)
        return self._following[part].place

    def _tick_after_change(self, widget: Any, change: dict[str, Any]) -> None:
        """The page keeps no state for this widget, and so cannot see that it was moved."""
        is_by_hand = self.header.ready and not self._batches and change["name"] in widget.keys
        if self.current and is_by_hand and self._is_shown(widget):
            self.current.tick()

    def _make_way_for(self, control: Control[Any]) -> None:
        """A cell that is run again makes its slider again, and the old one is then in no step."""
        old = self.settings.get(control.name, control)
        in_use = any(control.name in step.controls for step in self.steps.values())
        if old is not control and old in self._own_settings and not in_use:
            self._own_settings.remove(self.settings.pop(control.name))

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
    request = getattr(get_ipython(), "parent_header", None) or {}
    return request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")
