"""The numbers that go with a picture, and a sentence about them."""

from collections.abc import Mapping
from typing import Literal

import traitlets

from coneviz.widgets.base import Widget, bundle

Tone = Literal["plain", "good", "bad"]


class Readout(Widget):
    """Labelled values above one sentence, all plain text.

    A value with tabs between its entries, and a line for each row, is set as a matrix.
    """

    _esm, _css = bundle("readout")

    entries = traitlets.List(traitlets.List(traitlets.Unicode())).tag(sync=True)
    sentence = traitlets.Unicode().tag(sync=True)
    tone = traitlets.Unicode("plain").tag(sync=True)

    @property
    def values(self) -> dict[str, str]:
        return {entry[0]: entry[1] for entry in self.entries}

    def show(self, values: Mapping[str, str], sentence: str = "", tone: Tone = "plain") -> None:
        with self.hold_sync():
            self.entries = [[label, value] for label, value in values.items()]
            self.sentence, self.tone = sentence, tone
