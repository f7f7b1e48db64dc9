"""The course's table of contents. Headers, footers, the landing page and links all read it."""

from pathlib import Path
from typing import NamedTuple

from coneviz.basics.errors import InputError


class Entry(NamedTuple):
    """One page: its notebook's name, its title, what the student does, and where in the paper."""

    name: str
    title: str
    summary: str
    paper: str = ""

    @property
    def number(self) -> int | None:
        """Which lesson this is, if it is one."""
        return int(self.name[:2]) if self.name[:2].isdigit() else None

    @property
    def heading(self) -> str:
        return self.title if self.number is None else f"{self.number}. {self.title}"

    @property
    def file(self) -> str:
        return f"{self.name}.ipynb"


PAGES = (
    Entry("index", "The re-scaled perceptron", "The idea, a running example and the lessons."),
    Entry(
        "01_cones_and_width",
        "Cones and width",
        "Drag constraints, and watch the cone, its dual and the largest ball inside it.",
        "§2",
    ),
    Entry(
        "02_the_perceptron",
        "The perceptron",
        "Add one violated constraint at a time, and see what a thin cone costs.",
        "§3",
    ),
    Entry(
        "03_getting_nearly_feasible",
        "Getting nearly feasible",
        "Choose a start, and strip away its deep violations in a few steps.",
        "Step 4, Lemma 5.1",
    ),
    Entry(
        "04_rescaling",
        "Rescaling and width growth",
        "Squeeze space along one direction, and open a needle into a wide cone.",
        "Lemma 4.1, §5",
    ),
    Entry(
        "05_deep_against_plain",
        "Deep against plain",
        "Find the directions in which an ordinary cut is fooled by a curved cone.",
        "Definitions 2.2, 2.3, 5.1",
    ),
    Entry(
        "06_building_deep_oracles",
        "Building deep oracles",
        "Open up the projection, the eigenvalue test and the perceptron inside the perceptron.",
        "§6",
    ),
    Entry(
        "07_the_race",
        "The race",
        "Race the methods on ever thinner cones, and in ever more unknowns.",
        "§5, Remark 5.1",
    ),
    Entry(
        "08_after_the_paper",
        "After the paper",
        "Let the cuts show where the cone is thin, and stretch all those directions at once.",
    ),
    Entry("playground", "Playground", "Draw, type or upload a problem of your own, and share it."),
    Entry(
        "extend", "Extend the library", "Write a hook, an oracle and a cone in a few lines each."
    ),
)


def course_folder() -> Path:
    """The notebooks: inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "notebooks"
    return installed if installed.is_dir() else package.parent / "notebooks"


def entry(name: str) -> Entry:
    """The page whose notebook is called `name`."""
    for page in PAGES:
        if page.name == name:
            return page
    raise InputError(f"There is no page {name!r}. Use one of {', '.join(p.name for p in PAGES)}.")


def neighbours(name: str) -> tuple[Entry | None, Entry | None]:
    """The pages before and after `name`."""
    padded = (None, *PAGES, None)
    place = padded.index(entry(name))
    return padded[place - 1], padded[place + 1]
