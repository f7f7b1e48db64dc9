"""A function's events one at a time, for `steps`. Between them, it waits in a thread."""

import threading
from collections.abc import Callable, Iterator
from queue import SimpleQueue

from coneviz.basics.errors import InputError
from coneviz.basics.platform import HAS_THREADS
from coneviz.solvers.budget import StopRun
from coneviz.solvers.events import Event, Status, Stop

Report = Callable[[Event], None]


def one_at_a_time(run: Callable[[Report], Stop]) -> Iterator[Event]:
    """Only one of the two threads ever works. Closing the iterator ends the function."""
    if not HAS_THREADS:
        raise InputError(
            "cv.steps needs a thread to pause your own method, and Python in a browser has none. "
            "Use cv.solve(problem, method, hooks=[hook]), which calls the hook with each event."
        )
    events: SimpleQueue[Event | BaseException] = SimpleQueue()
    go_on: SimpleQueue[bool] = SimpleQueue()

    def report(event: Event) -> None:
        events.put(event)
        if not go_on.get():
            raise StopRun

    def work() -> None:
        try:
            events.put(run(report))
        except StopRun as request:
            events.put(Stop(Status.UNDECIDED, str(request) or "The function stopped the run."))
        except BaseException as error:
            events.put(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        while True:
            event = events.get()
            if isinstance(event, BaseException):
                raise event
            yield event
            if type(event) is Stop:
                return
            go_on.put(True)
    finally:
        go_on.put(False)
