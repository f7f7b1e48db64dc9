"""The whole player in one HTML file, which works from disk with no network and no kernel."""

import base64
import html
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from coneviz.bundles import bundle
from coneviz.oracles.answers import InnerRun
from coneviz.scenes.build import build_scene
from coneviz.scenes.scene import Scene
from coneviz.scenes.wire import to_wire
from coneviz.trace.columns import EVIDENCE_KINDS
from coneviz.trace.trace import Trace

MOST_INNER_RUNS = 8
"""A file holds this many of the nested oracle's runs: the first that found a cut, and the first
that did not, in equal numbers."""

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; font-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body class="coneviz-player-page">
<noscript>This player needs JavaScript.</noscript>
<script type="application/json" id="coneviz-run">{run}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def player_page(scene: Scene, trace: Trace | None = None, **view: object) -> str:
    """The text of the file. With the scene's `trace`, some inner runs can be opened in it.

    `view` gives the state that it opens in, by the names of `Player`'s traits: `step`, `space`,
    `camera`, `layers`, `panels` and `title`.
    """
    inner = {} if trace is None else _inner_scenes(scene, trace)
    run = {
        "scene": to_wire(scene, _base64),
        "inner": {name: to_wire(each, _base64) for name, each in inner.items()},
        "view": {name: value for name, value in view.items() if value is not None},
    }
    script, style = bundle("player")
    return _PAGE.format(
        title=html.escape(f"{scene.name} · coneviz" if scene.name else "coneviz"),
        style=style,
        run=_inert(run),
        script=script.replace("</script", "<\\/script"),
    )


def _inner_scenes(scene: Scene, trace: Trace) -> dict[str, Scene]:
    """Scenes of inner runs, under the name "step/number of the run in that step"."""
    steps = np.unique(scene.evidence.step[scene.evidence.kind == EVIDENCE_KINDS.index(InnerRun)])
    found_cut = trace.block[steps] >= 0
    half = MOST_INNER_RUNS // 2
    chosen = [*steps[found_cut][:half].tolist(), *steps[~found_cut][:half].tolist()]
    runs = [
        (f"{step}/{number}", run)
        for step in sorted(chosen)
        for number, run in enumerate(trace.inner_runs(step))
    ]
    return {name: build_scene(run) for name, run in runs[:MOST_INNER_RUNS]}


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def _inert(value: Mapping[str, Any]) -> str:
    """JSON in which no text of the user's can end the script element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
