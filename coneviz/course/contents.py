"""A course is a folder of notebooks. Menus, cards, links, marks and the site all read it here."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from coneviz.basics.errors import InputError
from coneviz.course.notebook_file import NotebookFile, read_notebook

LANDING_PAGE = "index"


class Entry(NamedTuple):
    """One page: its title, what the student does there, and where that is in the paper.

    Its code gives it a `name`, under which answers are saved. `stem` is its file's name without
    the ending, and gives its number. So a lesson can be renumbered, and the answers stay.
    """

    name: str
    title: str
    summary: str
    paper: str = ""
    stem: str = ""
    order: float = 0
    """Where it stands among the pages that have no number."""

    @property
    def number(self) -> int | None:
        """Which lesson this is, if it is one."""
        found = re.match(r"([0-9]{1,3})(?![^\W_])", self.stem or self.name)
        return int(found[1]) if found else None

    @property
    def heading(self) -> str:
        return self.title if self.number is None else f"{self.number}. {self.title}"

    @property
    def file(self) -> str:
        return f"{self.stem or self.name}.ipynb"


@dataclass(frozen=True)
class Course:
    """The `pages` of a folder: the landing page, the lessons by number, and then the rest."""

    folder: Path
    pages: tuple[Entry, ...]

    @classmethod
    def read(cls, folder: Path) -> "Course":
        """A file that is no notebook cannot be opened, and so is no page."""
        pages = []
        for path in notebooks_in(folder):
            with suppress(InputError):
                pages.append(_entry_of(read_notebook(path)))
        return cls(folder, tuple(sorted(pages, key=_position)))

    @classmethod
    def named(cls, folder: Path | None) -> "Course":
        """The course that a command was given, or else the stock course."""
        course = cls.read((folder or course_folder()).expanduser().resolve())
        if not course.pages:
            raise InputError(
                f"There are no notebooks in {folder}. Name a folder that has some: "
                "`coneviz new` writes a lesson, and `coneviz lab` copies ours."
            )
        return course

    def find(self, name: str) -> Entry | None:
        """The page whose file has this name, or else the first whose code has."""
        return next((page for page in self.pages if page.stem == name), None) or self.owner(name)

    def entry(self, name: str) -> Entry:
        if page := self.find(name):
            return page
        known = ", ".join(page.stem for page in self.pages)
        raise InputError(f"There is no page {name!r}. Use one of {known}.")

    def owner(self, name: str) -> Entry | None:
        """Of the pages whose code has this name, the one that the others are copies of."""
        namesakes = [page for page in self.pages if page.name == name]
        return min(namesakes, key=lambda page: page.stem != name, default=None)

    def neighbours(self, page: Entry) -> tuple[Entry | None, Entry | None]:
        """The pages before and after `page`."""
        padded = (None, *self.pages, None)
        place = padded.index(page)
        return padded[place - 1], padded[place + 1]

    def notebook(self, page: Entry) -> NotebookFile:
        return read_notebook(self.folder / page.file)


def notebooks_in(folder: Path) -> list[Path]:
    """Those at the top of `folder`, except hidden ones."""
    return sorted(folder.glob("[!.]*.ipynb"))


def course_folder() -> Path:
    """The stock notebooks: inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "notebooks"
    return installed if installed.is_dir() else package.parent / "notebooks"


@cache
def stock_course() -> Course:
    return Course.read(course_folder())


def running_file() -> str:
    """The name of the notebook that this kernel runs, as Voila or JupyterLab tells it."""
    path = unquote(os.environ.get("SCRIPT_NAME", "")) or os.environ.get("JPY_SESSION_NAME", "")
    return Path(path).name


def locate(name: str, title: str = "", summary: str = "") -> tuple[Course, Entry]:
    """The course in this kernel's folder, and in it the page that calls itself `name`.

    A page that has no notebook there is added to the others.
    """
    try:
        course = Course.read(Path.cwd())
    except OSError:
        course = Course(Path(), ())
    file = running_file()
    saved = next((page for page in course.pages if page.file == file), course.owner(name))
    if saved is not None and saved.name == name:
        page = saved
    else:  # The file does not spell the name out, or was not saved since.
        page = stock_course().find(name) or saved or Entry(name, title_from(name), "")
        page = page._replace(name=name, stem=saved.stem if saved else name)
    page = page._replace(title=title or page.title, summary=summary or page.summary)
    pages = sorted([page, *(other for other in course.pages if other != saved)], key=_position)
    return Course(course.folder, tuple(pages)), page


def _entry_of(notebook: NotebookFile) -> Entry:
    """Its call of `Lesson` counts first, and then its metadata.

    Released notebooks have no summary, so a copy of a stock page falls back on the stock's words.
    """
    stem, metadata = notebook.path.stem, notebook.metadata
    page = _stock_page_in(notebook) or Entry(stem, _first_heading(notebook) or title_from(stem), "")
    own = metadata.get("coneviz") if isinstance(metadata.get("coneviz"), dict) else None
    given = {**(own or {}), "title": metadata.get("title"), "name": None, **notebook.declared}
    words = {
        field: text
        for field in ("name", "title", "summary", "paper")
        if isinstance(text := given.get(field), str) and text
    }
    page = page._replace(stem=stem, **words)  # type: ignore[arg-type]
    order = given["order"] if isinstance(given.get("order"), int | float) else page.order
    return page._replace(title=re.sub(r"^[0-9]+\. ", "", page.title), order=order)


def _stock_page_in(notebook: NotebookFile) -> Entry | None:
    """The stock page that `notebook` is a copy of: the one whose class it imports."""
    if notebook.declared or not notebook.imported or notebook.path.parent == course_folder():
        return None
    stock = stock_course()
    originals = (p for p in stock.pages if {*stock.notebook(p).imported} & {*notebook.imported})
    return next(originals, None)


def _first_heading(notebook: NotebookFile) -> str:
    found = re.match(r"# +(.+)", next(iter(notebook.sources("markdown")), "").lstrip())
    return found[1].strip() if found else ""


def title_from(stem: str) -> str:
    words = re.sub(r"^[0-9]{1,3}[\W_]+", "", stem).replace("_", " ")
    return words[:1].upper() + words[1:]


def _position(page: Entry) -> tuple[bool, bool, float, str]:
    place = page.order if page.number is None else page.number
    return page.stem != LANDING_PAGE, page.number is None, place, page.stem


def __getattr__(name: str) -> object:
    """Earlier releases listed the stock course here."""
    if name not in ("PAGES", "entry", "neighbours"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    stock = stock_course()
    return {
        "PAGES": stock.pages,
        "entry": stock.entry,
        "neighbours": lambda page: stock.neighbours(stock.entry(page)),
    }[name]
