"""The browser's drawing code, run in a small JavaScript engine inside Python.

`frontend/entries/print.ts` is the other side. It answers with sheets: lists of strokes, fills and
text, in CSS pixels from the top left corner.
"""

import json
from collections.abc import Mapping
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.drawing.bundles import bundle
from coneviz.figures import request
from coneviz.figures.request import Run
from coneviz.figures.text import width_of
from coneviz.scenes.pacing import brisk
from coneviz.scenes.view import inner_run, step_in
from coneviz.scenes.wire import as_base64, to_wire

Sheet = dict[str, Any]


def new_context() -> Any:
    """An empty JavaScript engine. An Intel Mac is installed without one."""
    try:
        import quickjs
    except ImportError as error:
        raise InputError(
            "Saving a figure needs quickjs-ng, which is not installed. "
            "Run `pip install quickjs-ng`; on an Intel Mac that takes a C compiler."
        ) from error
    return quickjs.Context()


class Engine:
    """Draws the steps of `run` as the player does, or without a run only what it is handed.

    `view` has parts of a player's state. If an inner run is open, that is the run which is drawn.
    Use it in the thread that made it.
    """

    def __init__(self, run: Run | None = None, **view: Any) -> None:
        self.view = {} if run is None else request.view_of(run, view)
        self._context = new_context()
        self._context.add_callable("measureText", lambda type: width_of(json.loads(type)))
        self._context.eval(bundle("print")[0])
        if run is None:
            return
        if inner := self.view["inner"]:
            run = inner_run(request.source_of(run), self.view["step"], inner["run"])
        self.step: int = (inner or self.view)["step"]
        scene = request.scene_of(run)
        self.scene = brisk(scene) if self.view["simple"] else scene
        self._context.get("load")(json.dumps(to_wire(self.scene, as_base64)))

    def ask(self, kind: str, **question: object) -> Sheet:
        """One of the `ANSWERS` of print.ts."""
        asked = json.dumps({"view": self.view, **question})
        answer: Sheet = json.loads(self._context.get("answer")(kind, asked))
        return answer

    def describe(
        self,
        step: int,
        progress: float | None = None,
        sizes: Mapping[str, Mapping[str, float]] | None = None,
    ) -> dict[str, Any]:
        """The `headline`, `sentence`, `note`, `certificate` and `pictures` of a step.

        `plain` is the simple view's sentence.
        Each picture has its `shapes` or a chart's `spec`, its `legend`, the boxes of its `labels`
        and the `acts` that paint it. `sizes` gives a picture's width, height and em by its name.
        `progress`, from 0 to 1, is the share of the step's turn; without it the step is at rest.
        """
        step = step_in(self.scene, step)
        return self.ask("describe", step=step, progress=progress, sizes=sizes or {})
