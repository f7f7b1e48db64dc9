"""Problems as text: typed constraints, and files that are uploaded or pasted."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_TYPED_LENGTH
from coneviz.formats import dumps
from coneviz.formats.table import Table
from coneviz.lessons.playground.document import TYPED, Document
from coneviz.lessons.playground.reading import Reading
from coneviz.lessons.playground.tool_interface import Bench, why_unread
from coneviz.lessons.playground.writing import written
from coneviz.widgets.editors import ColumnForm, TextBox
from coneviz.widgets.layout import column

SUGGESTIONS = ("2x + 3y > z", "norm(x, y) < 0.3 z", "[[x, y], [y, z]] >> 0", "|x| + |y| ≤ 1")
PASTED = "Pasted text"
MOST_CLASSES = 200
_BEGIN_ANEW = "Typing here begins a new problem."


class TypeTool:
    """Constraints that are read as they are typed. A problem from elsewhere is written out."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._shown: Reading | None = None
        self._text = ""

    @cached_property
    def view(self) -> TextBox:
        return TextBox(
            "Constraints",
            "Type one constraint a line, or pick one from below.",
            typed=lambda text: self._bench.edit(Document(text, TYPED)),
            suggestions=SUGGESTIONS,
        )

    def show(self) -> str:
        reading = self._bench.reading
        if reading.document is not None and reading.is_typed:
            self.view.show(reading.document.text, reading.error)
            return ""
        if reading is not self._shown:
            self._shown, self._text = reading, (reading.problem and written(reading.problem)) or ""
        self.view.show(self._text, None)
        if reading.problem is None:
            return f"{why_unread(reading)} {_BEGIN_ANEW}"
        if not self._text:
            kind = "a table" if reading.table else "not one that can be typed"
            return f"This problem is {kind}. Its text is under File. {_BEGIN_ANEW}"
        return ""


class FileTool:
    """The text of the problem's file, and the choices to be made if it is a table.

    A file arrives as its contents. Its name is only a label, and nothing is read from the disk.
    """

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._shown: Reading | None = None
        self._document = Document("")

    @cached_property
    def box(self) -> TextBox:
        return TextBox(
            "The file's text",
            "Drop a file here, or paste its text: problem JSON, a table (CSV or .xlsx), SDPA "
            "(sparse, dense or gzipped), CBF or a saved trace.",
            typed=self.paste,
            uploaded=self.upload,
        )

    @cached_property
    def form(self) -> ColumnForm:
        return ColumnForm(self.choose)

    @cached_property
    def view(self) -> Any:
        return column(self.box, self.form)

    def show(self) -> str:
        reading = self._bench.reading
        if reading is not self._shown:
            before, self._shown, self._document = self._document, reading, _file_of(reading)
            if not (reading.is_pending and self._document.text is before.text):
                self.form.choices = reading.table and _choices(reading.table, self._document)
        text, name = self._document.text, self._document.name
        fits = len(text) <= MAX_TYPED_LENGTH  # The browser would choke on more.
        self.box.show(text if fits else "", reading.error)
        is_own = PurePath(name).stem in (PASTED, PurePath(TYPED).stem)
        self.box.remark = reading.remark or (PurePath(name).stem if is_own else name)
        return "" if fits else f"The file is too long to show here. {_BEGIN_ANEW}"

    def paste(self, text: str) -> None:
        """Take the text in the box. While its first line stays, so do its format and choices."""
        before = self._document
        if before.text.partition("\n")[0] != text.partition("\n")[0] or not before.text:
            self._bench.edit(Document(text, PASTED))
            return
        name = TYPED if before.name == TYPED else PASTED + PurePath(before.name).suffix[:20]
        hidden = before.hidden and ()  # Lines may have moved.
        self._bench.edit(replace(before, text=text, name=name, hidden=hidden))

    def upload(self, name: str, contents: bytes) -> None:
        self._bench.edit(Document("", name[-255:] or "uploaded", upload=contents))

    def choose(self, label: int, classes: list[str] | None, features: list[int] | None) -> None:
        """Take new choices. What is None is guessed, as it must be for a new label."""
        choices = {"label": label, "classes": classes, "features": features}
        self._bench.edit(Document.from_json(self._document.to_json() | choices))


def _file_of(reading: Reading) -> Document:
    """The reader's own file, or else the problem as JSON that is laid out to be read."""
    document, problem = reading.document, reading.problem
    if problem is None or (document is not None and (document.name or reading.is_typed)):
        return document or Document("")
    return Document(dumps(problem))


def _choices(table: Table, document: Document) -> dict[str, Any]:
    """What a `ColumnForm` shows. It is offered even if the choices so far make no problem."""
    label, classes, features = document.label, document.classes, document.features
    with suppress(InputError):
        label, classes, features = table.choose(label, classes, features)
    values = (
        table.classes_in(label)[:MOST_CLASSES] if label is not None and label in table.used else []
    )
    return {
        "columns": [[index, table.names[index], index in table.numeric] for index in table.used],
        "values": list(dict.fromkeys([*values, *(classes or ())])),
        "label": label,
        "classes": classes,
        "features": features,
    }
