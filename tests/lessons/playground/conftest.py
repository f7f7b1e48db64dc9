import pytest

from coneviz.lessons.playground import Playground


@pytest.fixture
def playground():
    made = Playground()
    made.open()
    return made
