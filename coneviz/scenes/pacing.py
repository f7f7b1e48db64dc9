"""How long each step stays on the screen in play.

The rescalings are the story, so they get about half of the time. The other steps share the rest:
the first few of a phase are slow enough to follow, the repetitions hurry by, and each round of the
algorithm is quicker than the one before.
"""

from dataclasses import replace

import numpy as np

from coneviz.basics.arrays import Vector
from coneviz.scenes.scene import Scene
from coneviz.solvers.events import UPDATES, Rescaling, Start
from coneviz.trace.columns import code
from coneviz.trace.method import method_named
from coneviz.trace.reading import is_kind
from coneviz.trace.trace import Trace

RUN_SECONDS = 31.0
RESCALING_SECONDS = 16.0
SLOWEST_STEP = 1.2
SLOWEST_RESCALING = 3.0
QUICKEST_RESCALING = 0.1

BRISK_FIRST_STEP = 0.9
BRISK_ROUND = 1.4
BRISK_STEP = 0.12
BRISK_RESCALING = 2.6


def clock(trace: Trace) -> Vector:
    """The second at which each step begins, followed by the second at which the last one ends."""
    rescales = is_kind(trace, Rescaling)
    seconds = np.empty(len(trace))
    lingering = 1 + 1.5 / np.arange(1, trace.rescalings + 1) ** 2
    shares = RESCALING_SECONDS * lingering / lingering.sum()
    seconds[rescales] = np.clip(shares, QUICKEST_RESCALING, SLOWEST_RESCALING)
    left = RUN_SECONDS - min(seconds[rescales].sum(), RESCALING_SECONDS)
    seconds[~rescales] = _shared(left, _interest(trace)[~rescales])
    return np.append(0.0, np.cumsum(seconds))


def brisk(scene: Scene) -> Scene:
    """The same run for a first look: every round hurries, and the rescalings linger."""
    frame, rescales = scene.steps.frame, scene.steps.kind == code(Rescaling)
    if not method_named(scene.method).has_long_rounds or not rescales.any():
        return scene
    seconds = np.minimum(BRISK_ROUND / np.bincount(frame)[frame], BRISK_STEP)
    seconds[rescales] = BRISK_RESCALING
    seconds *= min(1, RUN_SECONDS / seconds.sum())
    seconds[0] = BRISK_FIRST_STEP
    return replace(scene, steps=replace(scene.steps, clock=np.append(0.0, np.cumsum(seconds))))


def _interest(trace: Trace) -> Vector:
    """The j-th update of a phase has interest 1/(j + 1), and less in each later round or try.

    The last round is the reward, and counts as much as the second.
    """
    steps = np.arange(len(trace))
    usual = is_kind(trace, Start), is_kind(trace, *UPDATES)
    starts, repeats = trace.method.phases(trace) or usual
    turn = steps - np.maximum.accumulate(np.where(starts, steps, 0))
    within_phase = np.where(repeats, 1 / (turn + 1), 0.5)
    phases = np.cumsum(starts)
    tries = np.maximum(phases - phases[np.searchsorted(trace.frame, trace.frame)], 1)
    rounds = np.where(trace.frame == trace.rescalings, np.minimum(trace.frame, 1), trace.frame)
    interest: Vector = within_phase / tries**2 / (rounds + 1) ** 1.7
    return interest


def _shared(seconds: float, interest: Vector) -> Vector:
    """Share out the seconds by interest, but give no step more than `SLOWEST_STEP`."""
    shares: Vector = seconds * interest / interest.sum()
    for _ in range(8):
        shares = np.minimum(shares * seconds / shares.sum(), SLOWEST_STEP)
    return shares
