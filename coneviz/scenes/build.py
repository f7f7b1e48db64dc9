"""Putting a scene together. Its size and the work grow no faster than the steps."""

import math
import time
from dataclasses import asdict

import numpy as np

from coneviz.basics.arrays import Matrix, Vector
from coneviz.basics.errors import InputError
from coneviz.cones import Cone, Orthant, SecondOrder, Semidefinite
from coneviz.drawing.camera import Camera
from coneviz.geometry import Survey, slacks
from coneviz.problem import Problem
from coneviz.problem.printing import short_answer
from coneviz.run import Result
from coneviz.scenes.certificates import cut_tables, evidence_table
from coneviz.scenes.frames import centers_of, measure_frames, trace_outlines
from coneviz.scenes.own import follow_own
from coneviz.scenes.own.labels import unknown_names
from coneviz.scenes.pacing import clock
from coneviz.scenes.refutation import picture_refutation
from coneviz.scenes.scene import Frames, Scene, Steps
from coneviz.scenes.slicing import slice_run
from coneviz.solvers.events import ImprovementStep, Phase, Start
from coneviz.solvers.nested import INNER_BLOCKS, is_inner_system
from coneviz.solvers.rescaled import perceptron_cap
from coneviz.trace.columns import PHASES
from coneviz.trace.method import SceneData
from coneviz.trace.reading import (
    asked_points,
    calls_so_far,
    depths,
    is_kind,
    padded,
    picture_dim,
    ratio,
)
from coneviz.trace.trace import Trace

MOST_ANSWERS = 12
LONGEST_AXIS_NAME = 12

# In a slice, x is in the plane of the first and third axes. This looks at it nearly face on.
_SLICE_CAMERA = Camera(azimuth=-math.pi / 2 - 0.45, elevation=0.35)


def trace_of(run: Result | Trace) -> Trace:
    """The trace of a result, or the trace itself."""
    if isinstance(run, Result):
        return run.trace
    if not isinstance(run, Trace):
        raise InputError(
            f"Expected a result or a trace, not {type(run).__name__}. "
            "Get one from solve(problem) or Trace.load(path)."
        )
    return run


def build_scene(run: Result | Trace, *, max_seconds: float | None = None) -> Scene:
    """Everything that is shown of a run. After `max_seconds`, widths are left as loose brackets."""
    trace = trace_of(run)
    problem, settings, stop = trace.problem, trace.settings, trace.stop
    dim = picture_dim(problem.n)
    bases = [trace.basis(frame) for frame in range(trace.rescalings + 1)]
    survey = Survey(problem, bases, stop.x, max_seconds=max_seconds)
    deadline = time.monotonic() + (math.inf if max_seconds is None else max_seconds)
    centers, asked = centers_of(survey), asked_points(trace)
    widths = np.array([found.lower for found in survey.widths], dtype=np.float64)
    data = trace.method.scene_data(trace, centers, widths)
    towards = trace.d if data.towards is None else data.towards
    if problem.n > 3:
        outlines, (slices, x, d) = None, slice_run(trace, centers, towards)
    else:
        outlines, slices = trace_outlines(survey, settings.sigma), None
        x, d = padded(trace.x, dim), padded(trace.d, dim)
    frames = measure_frames(trace, survey, outlines, slices, data.bound)
    steps = _steps(trace, data, asked, centers, x, d)
    deep = steps.depth[is_kind(trace, ImprovementStep)] >= settings.sigma * (1 - 1e-9)
    cap = perceptron_cap(settings.sigma)
    answer = {} if stop.x is None else short_answer(problem, stop.x)
    inner = is_inner_system(problem)
    return Scene(
        name=problem.name,
        n=problem.n,
        dim=dim,
        axes=_axes(problem),
        method=settings.method,
        oracle=settings.oracle,
        sigma=settings.sigma,
        least_depth=settings.sigma if deep.all() else settings.sigma / 2,
        perceptron_cap=cap,
        target=1 / math.sqrt(cap),
        status=stop.status.value,
        message=stop.message,
        answer=tuple(answer.items())[: MOST_ANSWERS + 1],
        answer_slacks=np.empty(0) if stop.x is None else slacks(problem, stop.x[None])[0],
        blocks=INNER_BLOCKS if inner else tuple(_in_words(block.cone) for block in problem.blocks),
        inner=inner,
        camera=asdict(_SLICE_CAMERA if problem.n > 3 else _camera(frames)),
        steps=steps,
        frames=frames,
        outlines=outlines,
        slices=slices,
        method_data=data.parts,
        cuts=cut_tables(trace, asked),
        evidence=evidence_table(trace, asked),
        refutation=stop.certificate and picture_refutation(problem, stop.certificate),
        own=follow_own(trace, deadline),
    )


def _axes(problem: Problem) -> tuple[str, ...]:
    if problem.terms is None or problem.n > 3:
        return ()
    names = unknown_names(problem)
    return names if max(map(len, names)) <= LONGEST_AXIS_NAME else ()


def _steps(
    trace: Trace, data: SceneData, asked: Matrix, centers: Matrix, x: Matrix, d: Matrix
) -> Steps:
    length = np.linalg.norm(trace.x, axis=1)
    return Steps(
        kind=trace.kind,
        phase=trace.phase,
        frame=trace.frame.astype(np.int32),
        block=trace.block,
        calls=calls_so_far(trace),
        x=x,
        d=d,
        length=length,
        depth=depths(trace, asked),
        cosine=ratio((trace.x * centers[trace.frame]).sum(axis=1), length),
        scale=_scales(trace, asked, length) if data.scale is None else data.scale,
        clock=clock(trace) if data.clock is None else data.clock,
    )


def _scales(trace: Trace, asked: Matrix, length: Vector) -> Vector:
    """The perceptron's x grows and Step 4's shrinks. The scale follows them, in a few big jumps."""
    phase = trace.phase.copy()
    phase[-1] = phase[max(len(phase) - 2, 0)]
    growing = phase == PHASES.index(Phase.PERCEPTRON)
    doublings = np.ceil(np.log2(np.where(growing, np.maximum(length / 1.7, 1), 1)))
    # The offset makes the running maximum start afresh in each phase.
    offset = 1024 * np.cumsum(is_kind(trace, Start))
    outer = 1.5 * 2 ** (np.maximum.accumulate(doublings + offset) - offset)
    size = np.maximum(length, np.linalg.norm(asked, axis=1))
    inner = 4 ** np.ceil(np.log2(np.where(size > 0, np.minimum(size, 1), 1)) / 2)
    return np.where(growing, outer, inner)


def _camera(frames: Frames) -> Camera:
    """Face the way that the centre goes, and above all its end, where F is widest."""
    known = frames.center[~np.isnan(frames.center[:, 0])]
    return Camera.facing(known.mean(axis=0) + 1.5 * known[-1]) if len(known) else Camera()


def _in_words(cone: Cone) -> str:
    if isinstance(cone, Orthant):
        return "linear"
    if isinstance(cone, SecondOrder):
        return "second-order"
    if isinstance(cone, Semidefinite):
        return f"{cone.size}×{cone.size} semidefinite"
    return cone.name
