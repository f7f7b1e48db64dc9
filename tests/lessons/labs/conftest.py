from functools import cache

import pytest

from tests.lessons.labs.working import LABS, Student


@pytest.fixture(scope="module")
def student_of():
    """For an exercise: a student who has run its lab, and has right code for every exercise."""
    opened = cache(Student)

    def student_of(exercise):
        student = next(each for each in map(opened, LABS) if exercise in each.lab.exercises)
        student.define_solutions()
        return student

    return student_of
