"""Running a method on a problem, and checking a user's own cone or oracle."""

from coneviz.run.solving import Hook, Result, deep_separate, solve, steps
from coneviz.solvers.budget import StopRun

__all__ = ["Hook", "Result", "StopRun", "deep_separate", "solve", "steps"]
