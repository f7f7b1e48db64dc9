"""All that coneviz needs to know of a method. Each entry in `methods/` is a subclass."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np

from coneviz.basics.arrays import Matrix, Vector, unit
from coneviz.problem import Problem
from coneviz.solvers.choice import OracleChoice
from coneviz.solvers.events import Event, Stop
from coneviz.solvers.supervisor import PATIENT_CALLS, Supervisor
from coneviz.solvers.system import System
from coneviz.trace.record import Record
from coneviz.trace.settings import Listing, Settings

if TYPE_CHECKING:
    from coneviz.trace.reading import Flags
    from coneviz.trace.rules import Rules
    from coneviz.trace.trace import Trace


class Setup(NamedTuple):
    """What a method is given. `deep_oracle(t)(system)` is the chosen oracle with threshold t."""

    system: System
    settings: Settings
    random: np.random.Generator
    deep_oracle: Callable[[float], OracleChoice]


class SceneData(NamedTuple):
    """What a method adds to a scene. Where a field is None, the scene does as it usually does."""

    parts: dict[str, Any]
    """Dataclasses of arrays, for the method's view in the browser."""
    towards: Matrix | None = None
    """For each step, the direction that its slice passes through in place of the cut."""
    clock: Vector | None = None
    scale: Vector | None = None
    bound: Vector | None = None
    """For each frame, the width that the theory promises."""


class Method:
    """A method gives `name`, `generate` and `rules`. The rest has defaults."""

    name: ClassVar[str]
    rescales: ClassVar[bool] = False
    uses_settings: ClassVar[bool] = False
    """Whether σ, the seed and the choice of a deep oracle make any difference."""
    source: tuple[Listing, ...] = ()
    """The user's own code, if that is what runs."""

    # Running

    def generate(self, setup: Setup) -> Iterator[Event]:
        """The algorithm itself, from `solvers/`."""
        raise NotImplementedError

    def steps(self, setup: Setup, supervisor: Supervisor) -> Iterator[Event]:
        """The events up to the `Stop`, each computed when it is asked for."""
        return supervisor.watch(self.generate(setup))

    def run(self, setup: Setup, supervisor: Supervisor, report: Callable[[Event], None]) -> Stop:
        """Give each event to `report`, and return the `Stop`."""
        for event in self.steps(setup, supervisor):
            if type(event) is Stop:
                return event
            report(event)
        raise AssertionError("A run always ends in a Stop.")

    # Its trace

    record: ClassVar[type[Record]] = Record
    rules: ClassVar[type["Rules"]]

    def pack(self, events: Sequence[Any], first: int) -> dict[str, bytes]:
        """The record's columns for some consecutive events, of which step `first` is the first."""
        return {}

    def numbers_per_event(self, n: int) -> int:
        return 2 * n

    def final_point(self, x: Vector, step: int) -> Vector:
        """The iterate to record for the `Stop` at this step, given that of the step before."""
        return x

    # Its scene

    origin_within: ClassVar[float] = 0.0
    """A shorter iterate is the origin, to rounding, and has no direction."""
    has_long_rounds: ClassVar[bool] = False
    """Whether a first look at a run should hurry through all but the rescalings."""

    def scene_data(self, trace: "Trace", centers: Matrix, widths: Vector) -> SceneData:
        """`centers` and `widths` are those of F in each frame."""
        return SceneData({})

    def phases(self, trace: "Trace") -> "tuple[Flags, Flags] | None":
        """The steps that begin a phase and those that repeat, if not the starts and the updates."""
        return None

    def carried(self, trace: "Trace", frame: int, x: Vector, axis: Vector) -> Vector:
        """An axis of the cross-section, after the rescaling at the iterate x that ends a frame."""
        along = unit(x)
        moved: Vector = axis - (axis @ along) / 2 * along
        return moved

    # Its advice, for a run that finds nothing

    alternative: ClassVar[str] = "multirank"
    """The method to try if this one has missed a solution that is known to exist."""
    quicker: ClassVar[str] = 'The method "multirank" usually needs far fewer calls.'
    on_circling: ClassVar[str] = "The rescalings no longer open the cone."

    def patience(self, n: int) -> int:
        """The oracle calls after which to look for a proof that there is no solution."""
        return PATIENT_CALLS

    def casts_doubt(self, event: Event) -> bool:
        """Whether to look for it at once, after this event that is no oracle call."""
        return False

    def on_budget(self, settings: Settings, n: int) -> str:
        return ""

    def on_stall(self, settings: Settings, problem: Problem, rescalings: int) -> str:
        """Advice if that many rescalings seem to have been in vain."""
        return ""


def method_named(name: str) -> Method:
    """The entry that a trace or a scene names.

    The entries are written against this part, so this is the one import that points downwards.
    """
    from coneviz.methods import RECORDED

    return RECORDED[name]
