"""The widgets with which a problem is edited. Whatever they show is plain text."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

import traitlets

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_UPLOAD_BYTES
from coneviz.widgets.base import Widget, bundle
from coneviz.widgets.readout import Tone

_STALE = {
    "headline": "No result.",
    "tone": "stale",
    "sentence": "An entry was refused. Mend it, or go to another tab to drop it.",
    "values": [],
    "notes": [],
    "shares": [],
    "reading": {"unknowns": "", "lines": []},
}


class Notice(Widget):
    """Why a tab cannot show the problem. Without a `text` it is out of sight."""

    _esm, _css = bundle("notice")

    text = traitlets.Unicode().tag(sync=True)


class Report(Widget):
    """How the run ended, the answer, and the notes on how the problem was read.

    The page shows its player only while the report `has_run`, and is not stale.
    """

    _esm, _css = bundle("report")

    content = traitlets.Dict().tag(sync=True)
    has_run = traitlets.Bool().tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self._latest: dict[str, Any] = {}
        self._is_stale = False

    def show(
        self,
        headline: str,
        tone: Tone | Literal["stale"],
        sentence: str,
        values: Sequence[tuple[str, str]] = (),
        notes: Sequence[str] = (),
        shares: Sequence[tuple[str, str, str]] = (),
        unknowns: str = "",
        lines: Sequence[tuple[str, str]] = (),
    ) -> None:
        """`shares` are the terms of a certificate, each with its weight, name and meaning.

        `unknowns` is a sentence that names them, and `lines` are the constraints as they were read.
        """
        self._latest = {
            "headline": headline,
            "tone": tone,
            "sentence": sentence,
            "values": list(values),
            "notes": list(notes),
            "shares": list(shares),
            "reading": {"unknowns": unknowns, "lines": list(lines)},
        }
        self.mark(stale=self._is_stale)

    def mark(self, *, stale: bool) -> None:
        """Withdraw the verdict while a field holds an entry that was refused, or bring it back."""
        self._is_stale = stale
        self.content = _STALE if stale else self._latest


class Answering(Widget):
    """An editor. The error of its last request stays in sight, beside what the reader wrote."""

    error = traitlets.Unicode().tag(sync=True)
    error_line = traitlets.Int().tag(sync=True)

    def attempt(self, action: Callable[[], object]) -> None:
        """Call `action`. Bad input is shown, and what the reader wrote stays where it is."""
        with self.hold_trait_notifications():  # An error that stays does not blink.
            self.complain(None)
            try:
                action()
            except InputError as error:
                self.complain(error)

    def complain(self, error: InputError | None) -> None:
        with self.hold_sync():
            self.error, self.error_line = str(error or ""), getattr(error, "line", 0)

    def edit(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        raise NotImplementedError

    def obey(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        with self.hold_sync():
            self.attempt(lambda: self.edit(request, buffers))


class Cell(NamedTuple):
    """The text in one field of a part's matrices."""

    part: int
    matrix: int
    row: int
    column: int
    text: str


class PartList(Answering):
    """The constraints, each with a button that removes it, and with its matrices if it has any.

    A request names a part by its index, which means the same part only within one `edition`.
    For a click on an earlier one, `remove` is called with None.
    """

    _esm, _css = bundle("parts")

    content = traitlets.Dict().tag(sync=True)
    edition = traitlets.Int().tag(sync=True)

    def __init__(
        self,
        remove: Callable[[int | None], object],
        change: Callable[[list[Cell]], object] = lambda cells: None,
    ) -> None:
        super().__init__(content={"parts": [], "unknowns": [], "hint": ""})
        self._remove, self._change = remove, change

    def show(
        self, parts: Sequence[Mapping[str, Any]], unknowns: Sequence[str] = (), hint: str = ""
    ) -> None:
        with self.hold_sync():
            self.edition += len(parts) != len(self.content["parts"])
            self.content = {"parts": list(parts), "unknowns": list(unknowns), "hint": hint}

    def edit(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        is_current = request.get("edition", self.edition) == self.edition
        if "remove" in request:
            self._remove(request["remove"] if is_current else None)
            return
        with suppress(IndexError):
            if is_current:
                self._change([Cell(*cell) for cell in request["cells"]])
                return
        raise InputError("The problem has changed since that entry. Enter it again.")


class TextBox(Answering):
    """Numbered lines of text, read whenever the typing rests. It can also take a file."""

    _esm, _css = bundle("textbox")

    form = traitlets.Dict().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True)
    remark = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        label: str,
        placeholder: str,
        typed: Callable[[str], object],
        uploaded: Callable[[str, bytes], object] | None = None,
        suggestions: Sequence[str] = (),
    ) -> None:
        form = {"label": label, "placeholder": placeholder, "suggestions": list(suggestions)}
        super().__init__(form={**form, "uploads": bool(uploaded), "maxBytes": MAX_UPLOAD_BYTES})
        self._typed, self._uploaded = typed, uploaded

    def show(self, text: str, error: InputError | None) -> None:
        """The browser shows `text` as soon as it has nothing newer to send."""
        with self.hold_sync():
            self.text = text
            self.complain(error)

    def edit(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        contents = b"".join(buffers)
        if len(contents) > MAX_UPLOAD_BYTES:
            raise InputError(f"A page takes up to {MAX_UPLOAD_BYTES // 2**20} MiB. Use less.")
        if "file" not in request:
            self._typed(contents.decode(errors="replace"))
        elif self._uploaded is not None:
            self._uploaded(str(request["file"]), contents)


class ColumnForm(Answering):
    """A table's label, classes and features. With `choices` None it is out of sight."""

    _esm, _css = bundle("columns")

    choices = traitlets.Any(None).tag(sync=True)

    def __init__(self, choose: Callable[[int, list[str] | None, list[int] | None], object]) -> None:
        super().__init__()
        self._choose = choose

    def edit(self, request: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        self._choose(request["label"], request.get("classes"), request.get("features"))
