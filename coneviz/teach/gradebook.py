"""A class's marks as a table: a row for each task of each file, or one for each student."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from coneviz.course.contents import Course
from coneviz.course.students import files_by_student
from coneviz.course.work import Work
from coneviz.teach.marking import DONE, SCORING, UNKNOWN, Marker
from coneviz.teach.running import inside

HandedIn = Mapping[Path, Work | str]
"""For each file its work, or why it cannot be read."""
Row = Mapping[str, object]
Table = tuple[Sequence[str], list[Row]]


def by_task(course: Course, handed_in: HandedIn) -> Table:
    """Everyone gets rows for each lesson in which anyone has done something."""
    begun, marker = lessons_begun(handed_in), Marker(course)
    pages = list(dict.fromkeys([*(p.name for p in course.pages if p.name in begun), *begun]))
    with inside(course):
        rows = [r for path, work in handed_in.items() for r in _tasks(path, work, marker, pages)]
    task = ("lesson", "task", "kind", "question", "answer", "mark", "done")
    return ("file", "student", *task, "number"), rows


def by_student(course: Course, handed_in: HandedIn) -> Table:
    """The totals are over the whole course, whatever the class has begun."""
    works = {path: work for path, work in handed_in.items() if isinstance(work, Work)}
    pages = list(dict.fromkeys([*(page.name for page in course.pages), *lessons_begun(handed_in)]))
    marker = Marker(course)
    with inside(course):
        rows = [_total(paths, works, marker, pages) for paths in files_by_student(works)]
    rows += [
        {"file": path, "note": f"Not marked. {fault}"}
        for path, fault in handed_in.items()
        if path not in works
    ]
    counts = ("right", "right_first_try", "out_of", "to_read")
    return ("student", "number", *counts, "file", "note"), rows


def lessons_begun(handed_in: HandedIn) -> list[str]:
    works = [work for work in handed_in.values() if isinstance(work, Work)]
    return sorted({name for work in works for name, attempts in work.pages.items() if attempts})


def _tasks(path: Path, work: Work | str, marker: Marker, pages: Sequence[str]) -> Iterator[Row]:
    if isinstance(work, str):
        yield {"file": path, "answer": work, "mark": "damaged file", "done": 0}
        return
    student = {"file": path, "student": work.student, "number": work.number}
    found = [(page, mark) for page in pages for mark in marker.marks(work, page)]
    for page, mark in found:
        task = {"task": mark.task, "kind": mark.kind, "question": _unlinked(mark.question)}
        outcome = {"answer": mark.answer, "mark": mark.mark, "done": int(mark.mark in DONE)}
        yield {**student, "lesson": page, **task, **outcome}
    if not found:
        yield {**student, "mark": "not done", "done": 0}


def _total(
    paths: Sequence[Path], works: Mapping[Path, Work], marker: Marker, pages: Sequence[str]
) -> Row:
    work = works[paths[0]]
    found = [mark for page in pages for mark in marker.marks(work, page)]
    notes = [f"Not counted: {listed(paths[1:], works)}."] if paths[1:] else []
    if unrecorded := sum(mark.at_first_try is None for mark in found):
        notes.append(f"Right answers with no record of their first try: {unrecorded}.")
    if unknown := sum(mark.mark == UNKNOWN for mark in found):
        notes.append(f"Answers to tasks that this course does not have: {unknown}.")
    return {
        "student": work.student,
        "number": next(filter(None, (works[path].number for path in paths)), ""),
        "right": sum(mark.mark in SCORING for mark in found),
        "right_first_try": sum(bool(mark.at_first_try) for mark in found),
        "out_of": sum(mark.kind not in ("", "explain") for mark in found),
        "to_read": sum(mark.mark == "written" for mark in found),
        "file": paths[0],
        "note": " ".join(notes),
    }


def listed(paths: Sequence[Path], works: Mapping[Path, Work]) -> str:
    """With the names, since a mistyped number can make two students look like one."""
    return " and ".join(f"{path} ({works[path].student or 'no name'})" for path in paths)


def _unlinked(markdown: str) -> str:
    return re.sub(r"\[([^][]*)\]\(#[^)]*\)", r"\1", markdown)
