"""The kit for writing a lesson. docs/authoring.md is its tutorial."""

from coneviz.teach.lesson import Lesson
from coneviz.teach.tasks import Choice, Explain, Number, Try
from coneviz.widgets.controls import Slider

__all__ = ["Choice", "Explain", "Lesson", "Number", "Slider", "Try"]
