"""The examples, `solve` and `build_scene` as the lessons use them: shared by the whole room.

The last two share only what was made from a shared problem. For any other they are as usual.
"""

import coneviz.examples as examples
import coneviz.run as run
import coneviz.scenes as scenes
from coneviz.scenes.build import trace_of
from coneviz.store.sharing import shared
from coneviz.trace.trace import Trace

example = shared(examples.example)
friction_cones = shared(examples.friction_cones)
oscillator = shared(examples.oscillator)
solve = shared(run.solve)
_build_scene = shared(scenes.build_scene)


def build_scene(source: run.Result | Trace) -> scenes.Scene:
    return _build_scene(trace_of(source))
