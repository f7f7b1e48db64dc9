"""The playground's page: the problem, the settings, and the run that follows from them."""

import asyncio
import re
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from coneviz.basics.errors import InputError
from coneviz.examples import EXAMPLES, example
from coneviz.lessons.playground import parts
from coneviz.lessons.playground.document import Document, History, Source, checked_document
from coneviz.lessons.playground.editor import Editor
from coneviz.lessons.playground.level import Level
from coneviz.lessons.playground.report import show_outcome, tell
from coneviz.lessons.playground.running import AUTO, Order, Run
from coneviz.problem import Problem
from coneviz.run import solve
from coneviz.solvers.choice import oracles_for
from coneviz.solvers.rescaled import default_sigma, paper_sigma
from coneviz.trace import Trace
from coneviz.widgets import controls
from coneviz.widgets.editors import Report
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player

T = TypeVar("T")

OWN = "own"
PAUSE_SECONDS = 0.15
"""While something is dragged, the run is made again whenever the pointer rests this long."""


class Playground(Page):
    """Any example, or a problem of the reader's own, in the player."""

    def __init__(self) -> None:
        super().__init__("playground")
        self._make_controls()
        self.source = Source(self.example.value, self.width.value, None)
        self.problem = example(self.source.example, self.source.width)
        self._given, self._share = self.problem, 1.0
        self.history = History()
        self.report = Report()
        self.editor = Editor(self, self.undo, self.redo)
        self._latest_own: Document | None = None
        self._is_dragging = False
        self._pause: asyncio.TimerHandle | None = None
        self._run_of: Order | None = self._wanted_run()
        self.player = Player(solve(self.problem), title=self._title(self.problem))
        self.track("player", self.player)
        self._stage, self._outcome = row(), row()
        self.picture = column().add_class("coneviz-playground")
        show_outcome(self.report, self.player.trace)
        self.watch(self._follow_problem, self.example, self.width, self._own)
        self.watch(self._follow_level, self.level.gap, self.level.rise)
        self.watch(self.resume, self.method, self.sigma, self.oracle, self.seed)
        self.watch(self._arrange, self.editing, self.editor.tab, self.editor.points.mode)

    def _make_controls(self) -> None:
        titles = {name: entry.title for name, entry in EXAMPLES.items()}
        self.example = controls.example({**titles, OWN: "Your own problem"}, "needle")
        self.width, self.seed = controls.width(), controls.seed()
        self.method, self.sigma, self.oracle = (
            controls.method(),
            controls.sigma(),
            controls.oracle(),
        )
        self.sigma.options = {AUTO: "auto", **self.sigma.options}
        self.sigma.value = AUTO
        self.method.as_menu = self.sigma.as_menu = self.oracle.as_menu = True
        self.editing = controls.Toggle("edit", "Edit")
        downloads = {"The problem (JSON)": self.save_problem, "The trace": self.save_trace}
        self.bar = self.controls(
            *(self.example, self.editing, self.width),
            *(self.method, self.sigma, self.oracle, self.seed),
            controls.Menu("download", "Download", downloads),
        )
        self.level = Level(self)
        self._own = self.remember("problem", None, checked_document)

    @property
    def document(self) -> Document | None:
        """The reader's own problem, or None while an example is shown."""
        return self.source.document

    @property
    def trace(self) -> Trace | None:
        """The run of the present problem, once it has ended."""
        return self.player.trace if self.player.trace.problem is self.problem else None

    def edit(self, document: Document, *, done: bool = True) -> None:
        """Replace the problem. The edits of one drag, up to the one that is `done`, undo as one."""
        document.read()  # Reading it raises any error before the page changes.
        is_change = document != self.document
        if is_change and not self._is_dragging:
            self.history.leave(self.source)
        self._is_dragging = not done and (is_change or self._is_dragging)
        self._go_to(Source(OWN, self.width.value, document))

    def undo(self) -> None:
        self._is_dragging = False
        if self.history.past:
            self._go_to(self.history.undo(self.source))

    def redo(self) -> None:
        if self.history.future:
            self._go_to(self.history.redo(self.source))

    def replay(self, run: Run) -> None:
        """Show a saved run. The controls take its settings, so that a link makes the same run."""
        trace = run.trace
        settings, document = trace.settings, Document.of(trace.problem)
        named = {paper_sigma(trace.problem.n): "paper", default_sigma(trace.problem.n): AUTO}
        sigma = named.get(settings.sigma, settings.sigma)
        with self.batch():
            self.level.clear()
            self.edit(document)
            for name, value in {**vars(settings), "sigma": sigma}.items():
                with suppress(InputError):
                    self.settings[name].value = value
            self.problem, self._share = trace.problem, 1.0
            self._run_of = self._wanted_run()
        self.bar.stop()
        self._show_run(run)
        self.bar.say(
            f"This is the saved run, and all its steps are right: {settings.method}, "
            f"σ = {settings.sigma:.4g}, oracle {settings.oracle}, seed {settings.seed}."
        )

    def resume(self) -> None:
        """Make the run that the problem and the settings call for, unless it is shown or begun."""
        for control in self.sigma, self.oracle, self.seed:
            control.enabled = self.method.value == "rescaled"
        if self._pause is not None:
            self._pause.cancel()
        wanted = self._wanted_run()
        if wanted == self._run_of:
            return
        self._run_of = wanted
        self.bar.start(wanted.run, self._show_run, "Solving", self._forget_run)

    def in_background(self, work: Callable[[], T], done: Callable[[T], object], label: str) -> None:
        """Do `work` with progress and Cancel. A run that it displaces begins again afterwards."""

        def finish(outcome: T) -> None:
            done(outcome)
            self.resume()

        if self.bar.working:
            self._forget_run()
        self.bar.start(lambda _: work(), finish, label)

    def save_problem(self) -> None:
        from coneviz.formats import dumps

        self.download(f"{_file_name(self.problem.name)}.json", dumps(self.problem))

    def save_trace(self) -> None:
        """Download the run that the player shows."""
        trace = self.player.trace
        self.download(f"{_file_name(trace.problem.name)}.trace", trace.to_bytes())

    def _wanted_run(self) -> Order:
        settings = self.method.value, self.sigma.value, self.oracle.value, self.seed.value
        return Order(self.problem, *settings)

    def _follow_problem(self) -> None:
        """The menu, the slider or a link has named a problem."""
        name = self.example.value
        document = Document.from_json(self._own.value) if self._own.value else None
        if document and document != self.document:
            name = OWN
        elif name != OWN:
            document = None
        elif not document:
            document = self._latest_own or Document.of(parts.starter(3))
            self.editing.value = True
        source = Source(name, self.width.value, document)
        if self.header.ready and (name, source.document) != (self.source.example, self.document):
            self.history.leave(self.source)
        self._go_to(source)

    def _go_to(self, source: Source) -> None:
        name, width, document = source
        with self.batch(), self.report.hold_sync():
            if source != self.source:
                self._given = document.read() if document else example(name, width)
                self.source, self._latest_own = source, document or self._latest_own
                self.level.read(self._given)
                self._pose()
            self.example.value, self.width.value = name, width
            self._own.value = document.to_json() if document else None
            self.width.enabled = document is None
            self._run_soon()

    def _follow_level(self) -> None:
        if self.level.share != self._share:
            self._pose()
            self._run_soon()

    def _pose(self) -> None:
        """Make the problem from what the reader gave, and the level of its objective."""
        self.problem, self._share = self.level.posed(self._given), self.level.share
        tell(self.report, self.problem, "Not solved yet.", "plain")
        self.bar.say("")
        self._arrange()

    def _run_soon(self) -> None:
        """Run now, or in a drag once the pointer rests, so that the drawing never waits."""
        self.oracle.options = {key: controls.ORACLES[key] for key in oracles_for(self.problem)}
        if not self._is_dragging:
            self.resume()
            return
        if self._pause is not None:
            self._pause.cancel()
        with suppress(RuntimeError):  # Without an event loop, the end of the drag starts the run.
            self._pause = asyncio.get_running_loop().call_later(PAUSE_SECONDS, self.resume)

    def _show_run(self, run: Run) -> None:
        self.player.show(run.trace, scene=run.scene)
        self.player.title = self._title(run.trace.problem)
        if self.trace is not None:
            show_outcome(self.report, run.trace)
            self.level.show(run, self._wanted_run())
        self._show_editor()

    def _title(self, problem: Problem) -> str:
        if self.document is None and problem.name in EXAMPLES:
            return EXAMPLES[problem.name].description
        return problem.name

    def _forget_run(self) -> None:
        self._run_of = None

    def _show_editor(self) -> None:
        if self.editing.value:
            self.editor.show(self.history, self.level.charts)
        else:
            self.report.mark(stale=False)

    def _arrange(self) -> None:
        """The player alone, or beside the editor."""
        self._show_editor()
        editing = self.editing.value
        self.player.compact = editing
        self._stage.children = (self.editor.view, self.player) if editing else (self.player,)
        self._stage.layout.grid_template_columns = f"{'min(510px, 45%) ' * editing}minmax(0, 1fr)"
        self._outcome.children = () if editing else (self.report, *self.level.charts)
        self._outcome.layout.grid_template_columns = "minmax(0, 1fr) " * (
            1 + len(self.level.charts)
        )
        below = [] if editing else [self._outcome]
        self.picture.children = (self.bar, self.level.view, self._stage, *below)


def _file_name(name: str) -> str:
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "problem"
