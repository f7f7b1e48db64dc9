"""One visitor of the load test: a tab that reads on through a lesson and works its controls."""

import math
import time

from tests.browser import harness
from tests.browser.client import Tab


class Student(Tab):
    """It speaks the browsers' binary protocol, and like them it never stops listening."""

    binary = True
    answered = None

    def __init__(self, url, files, chance):
        self.chance, self.place, self._files = chance, None, files
        super().__init__(url)
        self.load_widgets()
        [self._header] = [name for name, state in self.widgets.items() if "link_format" in state]
        self.header = self.widgets[self._header]
        self.bars = {name: state for name, state in self.widgets.items() if "is_cancelled" in state}
        self.steps = self.header.get("steps", [])
        self.visited = set()
        self.tell(self._header, {"open": ""})
        self.receive_until(lambda: self.header["ready"])

    def connect(self):
        """The files come first. A socket left unread meanwhile would miss the server's pings."""
        for address in self._files:
            response = self.session.get(address, timeout=harness.PATIENCE)
            response.raise_for_status()
            self.received_bytes += len(response.content)
        super().connect()

    def listen(self, deadline, until=lambda: False):
        """Take what the server sends, up to `deadline`. Return whether `until` came true."""
        while not until():
            if not self.has_message(deadline - time.monotonic()):
                return False
            self.receive_frame()
        return True

    def read_on(self, share, deadline):
        """Go on, step by step, to the next that has a control. Return the wait for each.

        The first move is to the step that lies `share` of the way through the lesson.
        """
        waits = []
        for _ in self.steps:
            start = int(share * len(self.steps))
            self.place = start if self.place is None else (self.place + 1) % len(self.steps)
            waits.append(self._reach(self.steps[self.place], deadline))
            if self._choices() or waits[-1] == math.inf:
                break
        return waits

    def change_a_setting(self, patience, deadline):
        """Set any control in view to any value. Return the waits for the answer and the result.

        An experiment that outlasts `patience` counts as an endless wait.
        """
        began = time.monotonic()
        name, control = self.chance.choice(self._choices())
        request = str(self.chance.random())
        values = {control["name"]: self._another_value(control)}
        self.tell(name, {"request": request, "values": values, "pressed": []})
        if not self.listen(deadline, lambda: self.answered == request):
            return math.inf, math.inf
        answered = time.monotonic() - began
        ended = self.listen(began + patience, lambda: not self._is_working())
        errors = [bar["message"] for bar in self.bars.values() if bar["failed"]]
        assert not errors, f"{values}: {errors}"
        return answered, time.monotonic() - began if ended else math.inf

    def _reach(self, step, deadline):
        began = time.monotonic()
        place = {"step": step["name"], "line": self.chance.randrange(step["lines"] or 1)}
        data = {"method": "update", "state": place, "buffer_paths": []}
        self.send("comm_msg", {"comm_id": self._header, "data": data})
        wanted = "{step}/{line}".format(**place)
        if not self.listen(deadline, lambda: self.header["reached"] == wanted):
            return math.inf
        self.visited.add(step["name"])
        return time.monotonic() - began

    def _is_working(self):
        return any(bar["progress"] for bar in self.bars.values())

    def _choices(self):
        """The settings beside the current step, or on a page without steps, all of them."""
        names = [self.steps[self.place]["figure"]["controls"]] if self.steps else self.bars
        fields = [(name, field) for name in names if name for field in self.bars[name]["fields"]]
        return [
            (name, field)
            for name, field in fields
            if field["enabled"] and field["visible"] and len(offered(field["form"])) > 1
        ]

    def _another_value(self, control):
        values = self.chance.sample(offered(control["form"]), 2)
        return values[values[0] == control["value"]]


def offered(form):
    """Every value that the browser's control can take."""
    if form["kind"] == "choice":
        return [value for value, _ in form["options"]]
    if form["kind"] == "seed":
        return range(form["high"] + 1)
    if form["kind"] == "slider":
        low, high, step = form["low"], form["high"], form["step"]
        first, last = map(math.log10, (low, high)) if form["log"] else (low, high)
        stops = [round(first + k * step, 9) for k in range(int((last - first) / step + 1e-6) + 1)]
        values = [float(f"{10**stop:.2g}") for stop in stops] if form["log"] else stops
        return sorted({min(max(value, low), high) for value in values})
    return [False, True] if form["kind"] == "toggle" else []
