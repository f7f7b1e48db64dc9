"""What comes of reading a document: its problem, or its mistake."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import PurePath
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_PAGE_TRACE_BYTES, check_size
from coneviz.formats import foreign, loads, workbook
from coneviz.formats.reading import ARCHIVE_MARK, table_in, text_of
from coneviz.formats.table import Table
from coneviz.lessons.playground.document import Document
from coneviz.lessons.playground.running import Run
from coneviz.problem import Problem
from coneviz.trace import Trace, verify

DRAFT = "is_draft"
"""In a link, this key marks a text that is not known to hold a problem."""


@dataclass(frozen=True, eq=False)
class Reading:
    """With neither a `problem` nor an `error`, the document has yet to be read.

    An example has no document. `table` is there even if no problem could be made of it, `remark`
    tells how a file was opened, and `run` is that of a saved trace.
    """

    document: Document | None
    problem: Problem | None = None
    error: InputError | None = None
    table: Table | None = None
    remark: str = ""
    run: Run | None = None

    @property
    def is_pending(self) -> bool:
        return self.problem is None and self.error is None

    @property
    def is_typed(self) -> bool:
        """Whether the document is a text of constraints, be it right or wrong."""
        if self.document is None or self.document.upload is not None:
            return False
        has_check = self.problem is not None and self.problem.origin.check is not None
        return has_check or self.document.name.endswith(".constraints")

    @property
    def fault(self) -> str:
        """Why there is no problem, in a few words."""
        if self.is_pending:
            return "The text has not been read yet."
        return "The text has a mistake." if self.is_typed else "The file could not be read."

    def to_json(self) -> dict[str, Any] | None:
        """The document as a link holds it."""
        if self.document is None:
            return None
        return self.document.to_json() | ({DRAFT: True} if self.problem is None else {})


def linked_document(value: Any) -> tuple[Document, bool]:
    """The document in a link, and whether it is a draft."""
    if isinstance(value, dict) and value.get(DRAFT) is True:
        return Document.from_json({key: value[key] for key in value if key != DRAFT}), True
    return Document.from_json(value), False


def checked_document(value: Any) -> dict[str, Any] | None:
    """The check of the link's setting: nothing, a draft, or a document that holds a problem."""
    if value is None:
        return None
    document, is_draft = linked_document(value)
    reading = Reading(document) if is_draft else read(document)
    if reading.error is not None:
        raise reading.error
    return reading.to_json()


def read(document: Document) -> Reading:
    """Bad input raises nothing. An upload's reading has the file's text as its document."""
    if document.upload is None:
        return _read_text(document)
    try:
        return _read_upload(document.name, document.upload)
    except InputError as error:
        return Reading(document, error=error)


@lru_cache(maxsize=2)
def _read_text(document: Document) -> Reading:
    text, name, table = document.text, document.name, None
    try:
        table = _table_in(text, name)
        problem = loads(
            text,
            name=name,
            label=document.label,
            classes=document.classes,
            features=document.features,
        )
    except InputError as error:
        return Reading(document, error=error, table=table)
    if document.hidden is not None:
        workbook.mark_sheet(problem, set(document.hidden), bool(document.is_stale))
    return Reading(document, problem, table=table)


_table_in = lru_cache(maxsize=1)(table_in)


def _read_upload(name: str, contents: bytes) -> Reading:
    if workbook.is_workbook(contents):
        sheet, notes = workbook.first_sheet(contents)
        hidden, is_stale = tuple(sorted(sheet.hidden_rows)), sheet.has_stale_values or None
        # The document is the sheet's text, so it must not keep the workbook's ending.
        title = f"{PurePath(name).stem[-250:]}.csv"
        document = Document(sheet.as_csv(), title, hidden=hidden, is_stale=is_stale)
    elif contents.startswith(ARCHIVE_MARK):
        foreign.refuse_foreign_bytes(contents)
        trace = _checked_trace(contents)
        if (reading := _read_text(Document.of(trace.problem))).error is not None:
            raise reading.error
        return replace(reading, problem=trace.problem, remark=name, run=Run.of(trace))
    else:
        text, notes = text_of(contents)
        document = Document(text, name)
    return replace(_read_text(document), remark=" ".join([name, *notes]))


def _checked_trace(contents: bytes) -> Trace:
    """An uploaded run. One with a wrong step is not shown, for its picture would be false."""
    trace = Trace.load(contents, max_bytes=MAX_PAGE_TRACE_BYTES)
    check_size(unknowns=trace.problem.n, rows=trace.problem.m, blocks=len(trace.problem.blocks))
    if not (verdict := verify(trace)):
        raise InputError(f"This trace does not pass the check. {verdict.message}")
    return trace
