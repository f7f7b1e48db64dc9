"""The whole player in one HTML file, which works from disk with no network and no kernel."""

from typing import Any

import numpy as np

from coneviz.drawing.bundles import page_of
from coneviz.oracles.answers import InnerRun
from coneviz.scenes.build import build_scene
from coneviz.scenes.scene import Scene
from coneviz.scenes.wire import as_base64, to_wire
from coneviz.trace.columns import EVIDENCE_KINDS
from coneviz.trace.trace import Trace

MOST_INNER_RUNS = 8
"""A file holds this many of the nested oracle's runs: one that is open, and then the first that
found a cut and the first that did not, in equal numbers."""


def player_page(scene: Scene, trace: Trace | None = None, **view: Any) -> str:
    """The text of the file. With the scene's `trace`, some inner runs can be opened in it.

    `view` gives the state that it opens in, by the names of `Player`'s traits.
    """
    opened = [(view["step"], view["inner"]["run"])] if view.get("inner") else []
    inner = {} if trace is None else _inner_scenes(scene, trace, opened)
    run = {
        "scene": to_wire(scene, as_base64),
        "inner": {name: to_wire(each, as_base64) for name, each in inner.items()},
        "view": {name: value for name, value in view.items() if value is not None},
    }
    body = '<body class="coneviz-player-page">\n<noscript>This player needs JavaScript.</noscript>'
    return page_of("player", scene.name, body, {"coneviz-run": run})


def _inner_scenes(scene: Scene, trace: Trace, opened: list[tuple[int, int]]) -> dict[str, Scene]:
    """Scenes of inner runs, under the name "step/number of the run in that step"."""
    steps = np.unique(scene.evidence.step[scene.evidence.kind == EVIDENCE_KINDS.index(InnerRun)])
    found_cut = trace.block[steps] >= 0
    half = MOST_INNER_RUNS // 2
    chosen = [*steps[found_cut][:half].tolist(), *steps[~found_cut][:half].tolist()]
    others = [(step, n) for step in sorted(chosen) for n in range(len(trace.inner_runs(step)))]
    held = list(dict.fromkeys([*opened, *others]))[:MOST_INNER_RUNS]
    return {f"{step}/{n}": build_scene(trace.inner_runs(step)[n]) for step, n in sorted(held)}
