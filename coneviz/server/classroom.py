"""The class in a room: its tallies, and the lecturer's place. No kernel takes part.

Each open page has one socket here. `frontend/lesson/classroom.ts` is the other side.

    a student sends     {"vote": 2, "task": …, "round": 1}, {"following": true}
    and is sent         {"place": …}, {"rounds": {task: round}, "counted": [task, …]}
    the lecturer sends  {"place": {file, step, line, held}}, {"task": …, "new_round_after": 1}
    and is sent         {"tallies": {task: …}, "present": 30, "following": 25}
"""

import json
import random
import sys
from collections import deque
from contextlib import suppress
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.base.websocket import WebSocketMixin
from tornado.ioloop import IOLoop
from tornado.web import HTTPError
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from coneviz.course.tally import Tallies
from coneviz.server.lecturer import is_lecturer
from coneviz.store.cpu_queue import usable_cores

ADDRESS = "coneviz/class"
LONGEST_NAME = 255
MOST_SOCKETS_OF_A_BROWSER = 32
REPORT_SECONDS = 0.2
"""The lecturer hears of all the answers of such a time in one message."""
STEP_SECONDS = 0.06
"""The processor time set aside for each follower's step. All at once would hold up the room."""


class Classroom:
    def __init__(self, places: int) -> None:
        self.tallies = Tallies()
        self.place: dict[str, Any] | None = None
        self.sockets: set[ClassSocket] = set()
        self._places = places
        self._will_report = False
        self._to_lead: deque[ClassSocket] = deque()

    @property
    def students(self) -> list["ClassSocket"]:
        return [socket for socket in self.sockets if not socket.is_lecturer]

    def has_room_for(self, browser: str) -> bool:
        """A tab that has lost its connection may still hold a socket, beside its new one."""
        own = sum(socket.browser == browser for socket in self.sockets)
        return own < MOST_SOCKETS_OF_A_BROWSER and len(self.sockets) < 2 * self._places + 8

    def lead_to(self, place: dict[str, Any]) -> None:
        """Whoever is still to be told of an earlier place keeps their turn, and skips that one."""
        if place == self.place:
            return
        self.place, is_idle = place, not self._to_lead
        for socket in random.sample(self.students, len(self.students)):
            if not socket.is_following:
                socket.tell({"place": place})
            elif socket not in self._to_lead:
                self._to_lead.append(socket)
        if is_idle and self._to_lead:
            self._lead_next()

    def _lead_next(self) -> None:
        self._to_lead.popleft().tell({"place": self.place})
        if self._to_lead:
            IOLoop.current().call_later(STEP_SECONDS / usable_cores(), self._lead_next)

    def start_round(self, page: str, task: str, after: int) -> None:
        self.tallies.start_round((page, task), after)
        for socket in self.students:
            if socket.page == page:
                socket.tell_rounds()

    def report_soon(self) -> None:
        if not self._will_report:
            self._will_report = True
            IOLoop.current().call_later(REPORT_SECONDS, self._report)

    def _report(self) -> None:
        self._will_report, students = False, self.students
        counts = {
            "present": len({socket.browser for socket in students}),
            "following": len({socket.browser for socket in students if socket.is_following}),
        }
        for socket in self.sockets.difference(students):
            tallies = self.tallies.on_page(socket.page)
            socket.tell({"tallies": {task: t.to_json() for task, t in tallies.items()}, **counts})


class ClassSocket(WebSocketMixin, WebSocketHandler, JupyterHandler):
    """One open page. Its `browser` is the random name in the cookie that admits it to the room."""

    is_following = False

    def initialize(self, classroom: Classroom) -> None:
        self._classroom = classroom

    @property
    def max_message_size(self) -> int:
        return 4096

    async def get(self, *arguments: Any, **options: Any) -> None:
        if not self.current_user:
            raise HTTPError(403)
        self.browser: str = self.current_user.username
        self.is_lecturer = is_lecturer(self)
        self.page = self.get_argument("page", "", strip=False)[:LONGEST_NAME]
        if not (self.is_lecturer or self._classroom.has_room_for(self.browser)):
            raise HTTPError(503)
        await super().get(*arguments, **options)

    def write_error(self, status_code: int, **details: Any) -> None:
        """A socket that is refused has no use for an error page."""

    def open(self, *arguments: Any, **options: Any) -> None:
        super().open(*arguments, **options)
        self._classroom.sockets.add(self)
        self.tell({"role": "lecturer" if self.is_lecturer else "student"})
        if not self.is_lecturer:
            self.tell_rounds()
            self.tell({"place": self._classroom.place})
        self._classroom.report_soon()

    def on_close(self) -> None:
        self._classroom.sockets.discard(self)
        self._classroom.report_soon()

    def on_message(self, message: str | bytes) -> None:
        """What is not in the protocol, or not for this role, is dropped."""
        try:
            request = json.loads(message)
        except (ValueError, RecursionError):
            return
        (self._obey_lecturer if self.is_lecturer else self._hear_student)(request)
        self._classroom.report_soon()

    def _obey_lecturer(self, request: object) -> None:
        match request:
            case {"place": {"file": str(), "step": str(), "line": int(), "held": list()} as place}:
                self._classroom.lead_to(dict(place))
            case {"task": str(task), "new_round_after": int(after)}:
                self._classroom.start_round(self.page, task, after)

    def _hear_student(self, request: object) -> None:
        match request:
            case {"following": bool(is_following)}:
                self.is_following = is_following
            case {"vote": int() | float() as vote, "task": str(task), "round": int(round)} if (
                abs(vote) <= sys.float_info.max and len(task) <= LONGEST_NAME
            ):
                tally = self._classroom.tallies.of((self.page, task))
                if tally.round == round:
                    tally.count(self.browser, vote)
                self.tell_rounds()

    def tell_rounds(self) -> None:
        """A student learns the rounds, and where they have been counted, but never a tally."""
        tallies = self._classroom.tallies.on_page(self.page)
        rounds = {task: tally.round for task, tally in tallies.items() if tally.round > 1}
        counted = [task for task, tally in tallies.items() if self.browser in tally.voters]
        self.tell({"rounds": rounds, "counted": counted})

    def tell(self, message: dict[str, Any]) -> None:
        with suppress(WebSocketClosedError):
            self.write_message(message)
