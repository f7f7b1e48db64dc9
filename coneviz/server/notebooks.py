"""Where the course's notebooks are, and how a user gets copies of their own."""

from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from coneviz.basics.errors import InputError
from coneviz.basics.files import create
from coneviz.course.contents import LANDING_PAGE, Course, course_folder, notebooks_in

USERS_FOLDER = Path("~/coneviz-notebooks")


def page_path(name: str) -> str:
    """The address of a page, relative to the root of its server."""
    return f"voila/render/{quote(name)}.ipynb"


def first_page(folder: Path) -> str:
    """The name of the notebook that a visitor arrives on."""
    return next((page.stem for page in Course.read(folder).pages), LANDING_PAGE)


@dataclass
class Copies:
    """The file names that were copied, and those kept although they differ from the course's."""

    new: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)


def copy_notebooks(folder: Path, source: Path | None = None) -> Copies:
    """Copy what ``folder`` lacks of the course in ``source``, by default the stock course.

    That is its notebooks, its Python modules and the files that it links to. A file that is there
    is never written to.
    """
    from coneviz.course.prose import linked_files  # Only now: nbconvert is slow to load.

    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    copies = Copies()
    source = source or course_folder()
    code = [path.name for path in (*notebooks_in(source), *source.glob("[!.]*.py"))]
    for name in (*code, *sorted(linked_files(Course.read(source)) - set(code))):
        content, target = (source / name).read_bytes(), folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if create(target, content):
            copies.new.append(name)
        elif not target.is_file() or target.read_bytes() != content:
            copies.kept.append(name)
    return copies
