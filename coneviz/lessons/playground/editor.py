"""The editor's tabs."""

from collections.abc import Callable, Sequence
from typing import Any

from coneviz.lessons.playground.bench import Bench, Tool
from coneviz.lessons.playground.document import History
from coneviz.lessons.playground.draw_tool import DrawTool
from coneviz.lessons.playground.points_tool import PointsTool
from coneviz.lessons.playground.shapes_tool import MatrixTool, Shapes
from coneviz.lessons.playground.text_tools import FileTool, TypeTool
from coneviz.widgets import controls
from coneviz.widgets.editors import Answering
from coneviz.widgets.layout import column

TABS = {"draw": "Draw", "matrices": "Matrices", "points": "Points", "type": "Type", "file": "File"}


class Editor:
    """Five ways to make one problem. Only the tab in view is kept up to date."""

    def __init__(self, bench: Bench, undo: Callable[[], None], redo: Callable[[], None]) -> None:
        self._bench = bench
        self.tab = controls.Choice("tab", "Editor", TABS, "draw")
        self.undo = controls.Button("undo", "Undo", undo)
        self.redo = controls.Button("redo", "Redo", redo)
        self.bar = bench.controls(self.tab, self.undo, self.redo)
        self.shapes = Shapes(bench)
        self.draw = DrawTool(bench, self.shapes)
        self.matrices = MatrixTool(bench, self.shapes)
        self.points = PointsTool(bench)
        self.type = TypeTool(bench)
        self.file = FileTool(bench)
        self._inputs: list[Answering] = []
        self.view: Any = column().add_class("coneviz-editor")

    def show(self, history: History, extras: Sequence[Any] = ()) -> None:
        """Bring the tab up to date. `extras` stand between it and the report."""
        tool: Tool = getattr(self, self.tab.value)
        self.undo.enabled, self.redo.enabled = bool(history.past), bool(history.future)
        tool.show()
        self.view.children = (self.bar, tool.view, *extras, self._bench.report)
        self._inputs = [
            w for w in getattr(tool.view, "children", [tool.view]) if isinstance(w, Answering)
        ]
        for widget in self._inputs:
            widget.observe(self._mark_report, "error")
        self._mark_report()

    def _mark_report(self, _change: object = None) -> None:
        """While the tab in view shows an error, the result is not that of what the reader sees."""
        self._bench.report.mark(stale=any(widget.error for widget in self._inputs))
