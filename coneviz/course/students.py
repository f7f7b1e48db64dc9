"""Which of the files that a class hands in come from one student."""

import unicodedata
from collections.abc import Mapping
from pathlib import Path

from coneviz.course.work import Work


def files_by_student(works: Mapping[Path, Work]) -> list[list[Path]]:
    """Each student's files, with the one that has the latest answer first.

    The student number decides. A file without one goes by its name, unless several numbers have
    that name. A file with neither stands alone.
    """
    numbers: dict[str, set[str]] = {}
    for work in works.values():
        if number := _plain(work.number):
            numbers.setdefault(_plain(work.student), set()).add(number)

    def student(path: Path) -> object:
        name, number = _plain(works[path].student), _plain(works[path].number)
        if not number and name and len(numbers.get(name, ())) == 1:
            (number,) = numbers[name]
        return (number, "") if number else ("", name) if name else path

    groups: dict[object, list[Path]] = {}
    for path in works:
        groups.setdefault(student(path), []).append(path)
    return [sorted(paths, key=lambda path: -works[path].changed) for paths in groups.values()]


def _plain(text: str) -> str:
    """Spaces and capitals do not tell students apart."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())
