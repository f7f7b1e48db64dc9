"""Where the course's notebooks are, and how a user gets copies of their own."""

from dataclasses import dataclass, field
from pathlib import Path

from coneviz.basics.errors import InputError
from coneviz.course.contents import course_folder

LANDING_PAGE = "index"
USERS_FOLDER = Path("~/coneviz-notebooks")


def page_path(name: str) -> str:
    """The address of a page, relative to the root of its server."""
    return f"voila/render/{name}.ipynb"


@dataclass
class Copies:
    """The file names that were copied, and those kept although they differ from the course's."""

    new: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)


def copy_notebooks(folder: Path) -> Copies:
    """Copy the notebooks that ``folder`` lacks. A file that is there is never written to."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    copies = Copies()
    for original in sorted(course_folder().glob("*.ipynb")):
        content = original.read_bytes()
        target = folder / original.name
        if _create(target, content):
            copies.new.append(original.name)
        elif not target.is_file() or target.read_bytes() != content:
            copies.kept.append(original.name)
    return copies


def _create(path: Path, content: bytes) -> bool:
    """Write a whole new file, or return False if the name is taken."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except OSError:
        # Half a notebook would later be taken for the user's own version, and kept.
        path.unlink()
        raise
    return True
