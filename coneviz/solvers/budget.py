"""How long a run may go on."""

import math
import time


class OutOfBudget(Exception):
    """The run has had its oracle calls, its seconds or its memory. The message says which."""


class StopRun(Exception):
    """Raise this in a hook to end the run as undecided. The trace so far is kept."""


class Budget:
    """Oracle calls and seconds, shared by a run and all its inner runs."""

    def __init__(self, max_steps: float = math.inf, max_seconds: float = math.inf) -> None:
        self.max_steps = max_steps
        self.max_seconds = max_seconds
        self.deadline = time.monotonic() + max_seconds
        self.steps = 0

    def spend(self) -> None:
        """Count one oracle call, and raise `OutOfBudget` if there can be no other."""
        self.steps += 1
        if self.steps >= self.max_steps or time.monotonic() > self.deadline:
            self.check()

    def check(self) -> None:
        """Raise `OutOfBudget` if there can be no further oracle call."""
        if self.steps >= self.max_steps:
            raise OutOfBudget(
                f"The budget of {self.max_steps:,} oracle calls ran out. Raise max_steps."
            )
        if time.monotonic() > self.deadline:
            raise self.out_of_time()

    def out_of_time(self) -> OutOfBudget:
        return OutOfBudget(
            f"The budget of {self.max_seconds:g} seconds ran out. Raise max_seconds."
        )
