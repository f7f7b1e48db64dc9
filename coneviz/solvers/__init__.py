"""The methods. Each yields events, and knows nothing of budgets, recording or pictures."""

from coneviz.solvers import events

__all__ = ["events"]
