"""The page of a lab: its exercises, and the check that a notebook's cell asks for."""

from collections.abc import Mapping, Sequence
from typing import Any

from coneviz.basics.errors import InputError, one_of
from coneviz.course.contents import course_folder
from coneviz.lessons.labs.exercise import Exercise, player, solution
from coneviz.lessons.labs.faults import Fault, written
from coneviz.lessons.labs.student_code import StudentCode
from coneviz.widgets.exercise import ExerciseCard, Report
from coneviz.widgets.instructions import Instructions
from coneviz.widgets.layout import column
from coneviz.widgets.page import Page
from coneviz.widgets.turns import repeat_interrupt

_BLANK = Report("blank", "Replace each `...` above, and run the cell again.")


class Lab(Page):
    """All its exercises count from the start, whichever cells have been run."""

    def __init__(self, name: str, exercises: Sequence[Exercise]) -> None:
        super().__init__(name)
        self.exercises = {exercise.name: exercise for exercise in exercises}
        self.cards: dict[str, ExerciseCard] = {}
        for number, exercise in enumerate(exercises, 1):
            code = solution(name, exercise)
            card = ExerciseCard(name, number, exercise.name, exercise.title, exercise.hints, code)
            card.counts = not self.header.in_room  # There the code is the lecturer's.
            self.cards[exercise.name] = card
            self._add_tasks(card)
        self._outputs = {key: column(card) for key, card in self.cards.items()}
        # Always the stock notebook, since the one in this folder may hold a lecturer's answers.
        self.instructions = Instructions(course_folder() / f"{name}.ipynb")

    def check(self, name: str, code: object, **options: Any) -> Any:
        """Check `code` as the exercise `name`, and show the verdict with the player under it."""
        exercise = self.exercises[one_of(name, tuple(self.exercises), "exercise")]
        try:
            report, widgets = self._judged(exercise, StudentCode(code), options)
        except InputError as error:  # The call itself is at fault, and not the code.
            report, widgets = Report("waiting", str(error)), ()
        repeat_interrupt()  # A bare `except` must not turn a press of Stop into a try.
        output, card = self._outputs[name], self.cards[name]
        earlier, output.children = output.children[1:], (card, *widgets)
        for widget in earlier:
            widget.close()
        card.show_report(report, is_late=self.is_open)
        return output

    def _judged(
        self, exercise: Exercise, code: StudentCode, options: Mapping[str, Any]
    ) -> tuple[Report, Sequence[Any]]:
        """Earlier exercises are looked at only after a fault, since code need not use them."""
        if code.has_blank:
            return _BLANK, ()
        try:
            exercise.check(code)
            shown = exercise.show(code, **options)
        except Fault as fault:
            for earlier in (self.exercises[name] for name in exercise.needs):
                if obstacle := self._obstacle(earlier, code.names.get(earlier.defines)):
                    return Report("waiting", f"This needs {obstacle}"), ()
            facts = [(label, written(value)) for label, value in fault.facts.items()]
            facts += [("you print", code.printed)] * bool(code.printed)
            if fault.run is None:
                return Report("wrong", str(fault), facts, code.text), ()
            message = f"{fault} The player below stands at that step."
            return Report("wrong", message, facts, code.text), [player(fault.run, fault.step)]
        return Report("right", shown.sentence, code=code.text), shown.widgets

    def _obstacle(self, exercise: Exercise, code: object) -> str:
        """If other code cannot rely on this exercise: which it is, and why not."""
        number = 1 + list(self.exercises).index(exercise.name)
        which = f"`{exercise.defines}` from exercise {number}"
        if code is None:
            return f"{which}, whose cell has not been run. Run it, and then this cell."
        try:
            student = StudentCode(code)
            if student.has_blank:
                return f"{which}, which is not filled in yet. Do that first, and run this again."
            exercise.check(student)
        except (Fault, InputError):
            return f"{which}, which does not pass its check yet. Mend that, and run this again."
        return ""
