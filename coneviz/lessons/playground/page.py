"""The playground's page: the one problem, the settings, and the run that follows from them."""

import asyncio
import re
from contextlib import suppress
from dataclasses import replace

from coneviz.basics.errors import InputError
from coneviz.course import links
from coneviz.examples import EXAMPLES, example
from coneviz.formats import dumps
from coneviz.lessons.playground import parts
from coneviz.lessons.playground.document import TYPED, Document, History, Source
from coneviz.lessons.playground.editor import Editor
from coneviz.lessons.playground.level import Level
from coneviz.lessons.playground.reading import Reading, checked_document, linked_document, read
from coneviz.lessons.playground.report import show_outcome, show_waiting
from coneviz.lessons.playground.running import AUTO, Order, Run
from coneviz.methods import METHODS
from coneviz.problem import Problem
from coneviz.solvers.choice import oracles_for
from coneviz.solvers.rescaled import default_sigma, paper_sigma
from coneviz.trace import Trace
from coneviz.widgets import controls
from coneviz.widgets.editors import Report
from coneviz.widgets.jobs import Job
from coneviz.widgets.layout import column, row
from coneviz.widgets.page import Page
from coneviz.widgets.player import Player

OWN = "own"
FIRST = Document("x + y > 4\nx - y < 1\nx + 3y < 8", TYPED)
"""The problem that the page opens with."""

LEFT_OUT = {"example": "needle", "problem": None, "edit": False, "tab": "draw"}
"""What a link means by leaving these settings out. The first two releases opened like this."""

PAUSE_SECONDS = 0.15
"""While something is dragged, the run is made again whenever the pointer rests this long."""


class Playground(Page):
    """Any example, or a problem of the reader's own, in the player.

    Whatever was last typed, drawn or uploaded is the problem, even while it has a mistake or has
    yet to be read. The player is in view only while it holds the run of that problem.
    """

    def __init__(self) -> None:
        super().__init__("playground")
        self._make_controls()
        self.source = Source(OWN, self.width.value, FIRST)
        self.reading = read(FIRST)
        self.problem = self.reading.problem
        self.history = History()
        self.report = Report()
        self.editor = Editor(self, self.undo, self.redo)
        self._latest_own, self._share = FIRST, 1.0
        self._is_dragging = False
        self._pause: asyncio.TimerHandle | None = None
        self._begun: Reading | Order | None = None
        self._told: tuple[object, ...] = ()
        self._in_player = self._wanted_run()
        assert self._in_player is not None
        trace, scene = self._in_player.run(Job())
        self.player = Player(trace, scene=scene, step=-1, title=self._title(trace.problem))
        self.track("player", self.player)
        self._result = column(self.player, self.controls(self.run_again))
        self._result.add_class("coneviz-result")
        self._stage, self._outcome = row(), row()
        self.picture = column().add_class("coneviz-playground")
        self.watch(self._follow_problem, self.example, self.width, self._own)
        self.watch(self._follow_level, self.level.gap, self.level.rise)
        self.watch(self.resume, self.method, self.sigma, self.oracle, self.seed)
        self.watch(self._change_tab, self.editing, self.editor.tab, self.editor.points.mode)

    def _make_controls(self) -> None:
        titles = {name: entry.title for name, entry in EXAMPLES.items()}
        self.example = controls.example({OWN: "Your own problem", **titles}, OWN)
        self.width, self.seed = controls.width(), controls.seed()
        self.method, self.sigma, self.oracle = (
            controls.method(),
            controls.sigma(),
            controls.oracle(),
        )
        self.sigma.options = {AUTO: "auto", **self.sigma.options}
        self.sigma.value = AUTO
        self.method.as_menu = self.sigma.as_menu = self.oracle.as_menu = True
        self.editing = controls.Toggle("edit", "Edit", True)
        downloads = {"The problem (JSON)": self.save_problem, "The trace": self.save_trace}
        self.bar = self.controls(
            *(self.example, self.editing, self.width),
            *(self.method, self.sigma, self.oracle, self.seed),
            controls.Menu("download", "Download", downloads),
        )
        self.run_again = controls.Button("run_again", "Run again", self.resume, primary=True)
        self.run_again.visible = False
        self.level = Level(self)
        self._own = self.remember("problem", FIRST.to_json(), checked_document)

    @property
    def document(self) -> Document | None:
        """The reader's own problem, or None while an example is shown."""
        return self.source.document

    @property
    def trace(self) -> Trace | None:
        """The run of the present problem and settings, once it has ended."""
        is_current = self._in_player is not None and self._in_player == self._wanted_run()
        return self.player.trace if is_current else None

    def edit(self, document: Document, *, done: bool = True) -> None:
        """Replace the problem. The edits of one drag, up to the one that is `done`, undo as one."""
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

    def resume(self) -> None:
        """Read the document, or else make the run that is called for, unless that is under way."""
        for control in self.sigma, self.oracle, self.seed:
            control.enabled = METHODS[self.method.value].uses_settings
        reading, order = self.reading, self._wanted_run()
        if reading.is_pending and (document := reading.document):
            if self._begun is not reading:
                self._stop(begun=reading)
                self.bar.start(lambda _: read(document), self._take, "Reading", self._cancel)
        elif order is None or order == self._in_player:
            self._stop()
        elif order != self._begun:
            self._stop(begun=order)
            self.bar.start(order.run, self._show_run, "Solving", self._cancel)
        self._show()

    def save_problem(self) -> None:
        if self.problem is None:
            raise InputError("There is no problem to download until its text has been read.")
        self.download(f"{_file_name(self.problem.name)}.json", dumps(self.problem))

    def save_trace(self) -> None:
        if (trace := self.trace) is None:
            raise InputError("There is no trace to download until the run has ended.")
        self.download(f"{_file_name(trace.problem.name)}.trace", trace.to_bytes())

    def _migrated(self, state: links.State) -> links.State:
        settings = {**LEFT_OUT, **state.settings}
        if settings["problem"] is not None:
            settings["example"] = OWN
        elif settings["example"] == OWN:
            settings |= {"problem": Document.of(parts.starter(3)).to_json(), "edit": True}
        player = {"step": 0, **state.views.get("player", {})}
        return replace(state, settings=settings, views={**state.views, "player": player})

    def _wanted_run(self) -> Order | None:
        settings = self.method.value, self.sigma.value, self.oracle.value, self.seed.value
        return Order(self.problem, *settings) if self.problem else None

    def _follow_problem(self) -> None:
        """The menu, the slider or a link has named a problem."""
        name, document, reading = self.example.value, self.document, None
        if self._own.value not in (None, self.reading.to_json()):
            name, (document, is_draft) = OWN, linked_document(self._own.value)
            reading = None if is_draft else read(document)  # The setting's check has read it.
        elif name != OWN:
            document = None
        elif document is None:
            document, self.editing.value = self._latest_own, True
        source = Source(name, self.width.value, document)
        if (name, document) != (self.source.example, self.document):
            self._is_dragging = False
            if self.header.ready:
                self.history.leave(self.source)
        elif source == self.source:
            self._publish_source()
            return
        self._go_to(source, reading)

    def _go_to(self, source: Source, reading: Reading | None = None) -> None:
        name, width, document = source
        if source == self.source:
            reading = self.reading
        elif document is None:
            reading = Reading(None, example(name, width))
        elif reading is None:
            reading = read(document) if document.is_short else Reading(document)
        self.source = source
        self._take(reading)

    def _take(self, reading: Reading) -> None:
        """Make `reading` the page's problem."""
        is_new, self.reading = reading is not self.reading, reading
        self.source = self.source._replace(document=reading.document)
        self._latest_own = reading.document or self._latest_own
        with self.batch():
            self._publish_source()
            if is_new:
                if reading.run is not None:
                    self.level.clear()
                if reading.problem is not None:
                    self.level.read(reading.problem)
                self._pose()
                if reading.run is not None:
                    self._replay(reading.run)
            self._run_soon()

    def _publish_source(self) -> None:
        self.example.value, self.width.value = self.source.example, self.source.width
        self._own.value = self.reading.to_json()
        self.width.enabled = self.document is None

    def _follow_level(self) -> None:
        if self.level.share != self._share:
            self._pose()
            self.resume()

    def _pose(self) -> None:
        """Make the problem from what the reader gave, and the level of its objective."""
        given = self.reading.problem
        self.problem, self._share = given and self.level.posed(given), self.level.share
        self.bar.say("")
        if self.problem is not None:
            self.oracle.options = {key: controls.ORACLES[key] for key in oracles_for(self.problem)}

    def _replay(self, run: Run) -> None:
        """Show a saved run. The controls take its settings, so that a link makes the same run."""
        settings, n = run.trace.settings, run.trace.problem.n
        named = {paper_sigma(n): "paper", default_sigma(n): AUTO}
        sigma = named.get(settings.sigma, settings.sigma)
        taken = {name: getattr(settings, name) for name in ("method", "seed", "oracle")}
        for name, value in {**taken, "sigma": sigma}.items():
            with suppress(InputError):
                self.settings[name].value = value
        self._show_run(run)
        how = f"{settings.method}, σ = {settings.sigma:.4g}"
        if settings.source:
            how = f"the function {settings.source[0].name}, which cannot be run again here"
        self.bar.say(
            f"This is the saved run, and all its steps are right: {how}, "
            f"oracle {settings.oracle}, seed {settings.seed}."
        )

    def _run_soon(self) -> None:
        """Run now, or in a drag once the pointer rests, so that the drawing never waits."""
        if not self._is_dragging:
            self.resume()
            return
        self._stop()
        self._show()
        with suppress(RuntimeError):  # Without an event loop, the end of the drag starts the run.
            self._pause = asyncio.get_running_loop().call_later(PAUSE_SECONDS, self.resume)

    def _stop(self, begun: Reading | Order | None = None) -> None:
        """Drop whatever work is going on or waiting, and note what takes its place."""
        if self._pause is not None:
            self._pause.cancel()
        if self.bar.working:
            self.bar.stop()
        if self.run_again.visible:
            self.run_again.visible = False
            self.bar.say("")
        self._begun = begun

    def _cancel(self) -> None:
        self._begun, self.run_again.visible = None, True
        self.bar.say("Cancelled.")
        self._show()

    def _show_run(self, run: Run) -> None:
        order = self._in_player = self._wanted_run()
        assert order is not None
        self.player.show(run.trace, -1, scene=run.scene)
        self.player.title = self._title(run.trace.problem)
        self.level.show(run, order)
        self._show()

    def _title(self, problem: Problem) -> str:
        if self.document is None and problem.name in EXAMPLES:
            return EXAMPLES[problem.name].description
        return problem.name

    def _change_tab(self) -> None:
        self.editor.matrices.forget_refusal()
        self._show()

    def _show(self) -> None:
        """Bring the report, the editor and the layout up to date."""
        with self.report.hold_sync():
            self._tell()
            self._arrange()

    def _tell(self) -> None:
        trace, is_cancelled = self.trace, self.run_again.visible
        if (news := (self.reading, self.problem, trace, is_cancelled)) == self._told:
            return
        self._told, self.report.has_run = news, trace is not None
        if trace is not None:
            show_outcome(self.report, trace)
        else:
            # A link made now must not hold a step of the run before.
            self._in_player, self.player.playing, self.player.step = None, False, 0
            show_waiting(self.report, self.reading, self.problem, is_cancelled)

    def _arrange(self) -> None:
        """The player alone, or beside the editor."""
        editing = self.player.compact = self.editing.value
        if editing:
            self.editor.show(self.history, self.level.charts)
        self._stage.children = (self.editor.view, self._result) if editing else (self._result,)
        self._stage.layout.grid_template_columns = f"{'min(510px, 45%) ' * editing}minmax(0, 1fr)"
        self._outcome.children = () if editing else (self.report, *self.level.charts)
        self._outcome.layout.grid_template_columns = "minmax(0, 1fr) " * (
            1 + len(self.level.charts)
        )
        below = [] if editing else [self._outcome]
        self.picture.children = (self.bar, self.level.view, self._stage, *below)


def _file_name(name: str) -> str:
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "problem"
