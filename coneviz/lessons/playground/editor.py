"""The editor's tabs."""

from collections.abc import Callable, Sequence
from typing import Any

from coneviz.lessons.playground.document import History
from coneviz.lessons.playground.draw_tool import DrawTool
from coneviz.lessons.playground.points_tool import PointsTool
from coneviz.lessons.playground.shapes_tool import MatrixTool, Shapes
from coneviz.lessons.playground.text_tools import FileTool, TypeTool
from coneviz.lessons.playground.tool_interface import Bench, Tool
from coneviz.widgets import controls
from coneviz.widgets.editors import Notice
from coneviz.widgets.layout import column

TABS = {"type": "Type", "draw": "Draw", "matrices": "Matrices", "points": "Points", "file": "File"}


class Editor:
    """Five views of one problem. Only the tab in view is kept up to date."""

    def __init__(self, bench: Bench, undo: Callable[[], None], redo: Callable[[], None]) -> None:
        self._bench = bench
        self.tab = controls.Choice("tab", "Editor", TABS, "type")
        self.undo = controls.Button("undo", "Undo", undo)
        self.redo = controls.Button("redo", "Redo", redo)
        self.bar = bench.controls(self.tab, self.undo, self.redo)
        self.notice = Notice()
        self.shapes = Shapes(bench)
        self.type = TypeTool(bench)
        self.draw = DrawTool(bench, self.shapes)
        self.matrices = MatrixTool(bench, self.shapes)
        self.points = PointsTool(bench)
        self.file = FileTool(bench)
        self._panel = column()
        self.view: Any = column().add_class("coneviz-editor")

    def show(self, history: History, extras: Sequence[Any] = ()) -> None:
        """Bring the tab up to date. `extras` stand between it and the report."""
        tool: Tool = getattr(self, self.tab.value)
        self.undo.enabled, self.redo.enabled = bool(history.past), bool(history.future)
        self.notice.text = tool.show()
        self._panel.children = (tool.view,)
        self.view.children = (self.bar, self._panel, self.notice, *extras, self._bench.report)
