"""The problem as its owner sees it. Its kind is read from A and the variables' names alone, so a
saved trace or problem file shows the same picture as the input that it came from."""

import math

from coneviz.problem import Problem
from coneviz.scenes.own.forces import Forces
from coneviz.scenes.own.iterates import Iterates, iterates_of
from coneviz.scenes.own.motion import Motion
from coneviz.scenes.own.picture import Own, Picture
from coneviz.scenes.own.points import TwoClasses
from coneviz.scenes.own.region import PlaneRegion
from coneviz.scenes.own.segment import Segment
from coneviz.scenes.own.solid import SolidRegion
from coneviz.trace import Trace

__all__ = ["PLACES", "Own", "Picture", "follow_own", "own_picture"]

PLACES = ("beside", "alone", "off")
"""Where a player or a figure puts the picture: beside the cone, in its stead, or nowhere."""

_PICTURES = (PlaneRegion, Segment, SolidRegion, TwoClasses, Motion, Forces)


def own_picture(
    problem: Problem, run: Iterates | None = None, deadline: float = math.inf
) -> Picture | None:
    """The problem's own picture, if it has one. With a `run`, it is framed to suit that."""
    for kind in _PICTURES:
        if kind.suits(problem):
            return kind(problem, run or Iterates.none(problem), deadline)
    return None


def follow_own(trace: Trace, deadline: float = math.inf) -> Own | None:
    """The picture at every step of a run."""
    if not any(kind.suits(trace.problem) for kind in _PICTURES):
        return None
    run = iterates_of(trace)
    picture = own_picture(trace.problem, run, deadline)
    return None if picture is None else picture.own(run)
