"""A row of controls, with a place for messages and for the progress of its background work."""

import asyncio
import logging
from collections.abc import Callable, Collection, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, Protocol, TypeVar

import traitlets

from coneviz.basics.errors import InputError
from coneviz.basics.missing import missing_package, needs
from coneviz.widgets.base import bundle
from coneviz.widgets.controls import Button, Control, Menu
from coneviz.widgets.jobs import PATIENCE_SECONDS, Cancelled, Job
from coneviz.widgets.repeated import RepeatedWidget

T = TypeVar("T")

CANCELLED = "Cancelled. The figure is unfinished, or still shows the earlier settings."


class Owner(Protocol):
    """What a row needs of its page."""

    is_open: bool

    @property
    def hidden(self) -> Collection[str]: ...

    def change(self, values: dict[str, Any]) -> None: ...

    def batch(self) -> AbstractContextManager[None]: ...


class Bar(RepeatedWidget):
    """The browser sends one request at a time and merges the rest, so the newest change wins."""

    _esm, _css = bundle("bar")

    fields = traitlets.List(traitlets.Dict()).tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    failed = traitlets.Bool().tag(sync=True)
    progress = traitlets.Any(None).tag(sync=True)
    is_cancelled = traitlets.Bool().tag(sync=True)

    def __init__(self, owner: Owner, controls: Sequence[Control[Any]]) -> None:
        super().__init__()
        self.controls = {control.name: control for control in controls}
        self._owner = owner
        self._job: Job | None = None
        self._on_cancel: Callable[[], object] | None = None
        self._run_again: Callable[[], None] = lambda: None
        self._is_held = False
        for control in controls:
            control.rows.append(self.refresh)
        self.refresh()

    @property
    def working(self) -> bool:
        return self._job is not None

    @property
    def is_unfinished(self) -> bool:
        """Whether the latest work is in progress, or was cancelled and can be run again."""
        return self.working or self.is_cancelled

    @property
    def is_moving(self) -> bool:
        """Whether a slider is being held."""
        return self._is_held

    @property
    def job(self) -> Job | None:
        """The work in progress."""
        return self._job

    def refresh(self) -> None:
        """Send the controls as they are now."""
        self.fields = [
            {
                "name": name,
                "form": control.form(),
                "value": control.value,
                "enabled": control.enabled,
                "visible": control.visible and name not in self._owner.hidden,
            }
            for name, control in self.controls.items()
        ]

    def say(self, text: str, error: bool = False) -> None:
        """Show plain text under the row. Empty text clears it."""
        with self.hold_sync():
            self.message, self.failed = text, error

    def clear_error(self) -> None:
        self.say(CANCELLED if self.is_cancelled else "")

    def attempt(self, action: Callable[[], object]) -> None:
        """Call `action`, and show under the row whatever goes wrong."""
        try:
            action()
        except InputError as error:
            self.say(str(error), error=True)
        except Exception as error:
            if not self._owner.is_open:
                raise
            if package := missing_package(error):
                self.say(needs("At these settings the figure", package), error=True)
                return
            logging.getLogger("coneviz").exception("A dashboard failed.")
            self.say(f"Something went wrong ({error!r}). Try other settings.", error=True)

    def start(
        self,
        work: Callable[[Job], T],
        done: Callable[[T], object],
        label: str = "Working",
        cancelled: Callable[[], object] | None = None,
    ) -> None:
        """Run `work(job)` in the background and then `done(result)`, in place of any earlier work.

        Until a browser shows the page there is nothing to freeze, and the work is done at once.
        `cancelled` is called if the reader presses Cancel. Without it, they are offered Run again.
        """

        def report(share: float | None, text: str) -> None:
            self.progress = {"label": label, "share": share, "text": text}

        def finish(conclude: Callable[[], object]) -> None:
            self._job = None
            with self._owner.batch():
                self.attempt(conclude)
            if not self.working:
                self.progress = None

        def task() -> None:
            try:
                result = work(job)
            except Cancelled:
                return
            except Exception as error:
                job.post(finish, _raiser(error))
            else:
                job.post(finish, lambda: done(result))

        self._drop_work()
        job = self._job = Job(report, self.attempt)
        self._on_cancel, self._run_again = cancelled, partial(self.start, work, done, label)
        loop = _running_loop()
        if loop is None or not self._owner.is_open:
            task()
            return
        job.run_in_thread(task, loop, PATIENCE_SECONDS)
        if self._job is job:
            report(None, "")

    def stop(self) -> None:
        """Drop the work in progress, if there is any."""
        self._drop_work()
        self.progress = None

    def _drop_work(self) -> None:
        if self._job is not None:
            self._job.cancelled = True
        self._job = None
        if self.is_cancelled:
            self.is_cancelled = False
            self.say("")

    def _cancel(self) -> None:
        if not self.working:
            return
        self.stop()
        if self._on_cancel is None:
            self.is_cancelled = True
            self.say(CANCELLED)
        else:
            self.say("Cancelled. What is shown was computed before you stopped it.")
            self._on_cancel()

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        self._owner.is_open = True  # JupyterLab may not have drawn the header yet.
        self._is_held = bool(request.get("held"))
        self.clear_error()
        self.attempt(lambda: self._carry_out(request))
        self.refresh()

    def _carry_out(self, request: dict[str, Any]) -> None:
        if request.get("cancel"):
            self._cancel()
        elif request.get("again") and self.is_cancelled:
            self._run_again()
        values = request.get("values", {})
        self._owner.change({name: values[name] for name in self.controls if name in values})
        for name, menu in self.controls.items():
            if isinstance(menu, Menu) and menu.enabled and values.get(name) in menu.actions:
                menu.actions[values[name]]()
        for name in request.get("pressed", ()):
            button = self.controls.get(name)
            if isinstance(button, Button) and button.enabled:
                button.action()


def _raiser(error: Exception) -> Callable[[], None]:
    def fail() -> None:
        raise error

    return fail


def _running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
