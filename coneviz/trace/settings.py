"""How a run was set up."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Listing:
    """The text of one of a user's functions. It is only ever shown, and never run.

    `lines` is empty if Python no longer had the text.
    """

    name: str
    first_line: int
    lines: tuple[str, ...]

    def text_of(self, line: int) -> str:
        """One line without its indentation, by its number in the file or the cell."""
        is_known = 0 <= line - self.first_line < len(self.lines)
        return self.lines[line - self.first_line].strip() if is_known else ""


@dataclass(frozen=True)
class Settings:
    """What a run was started with.

    A user's own oracle is called "custom", and their own method "function". The method's `source`
    is that function, followed by those of theirs that it uses.
    """

    method: str
    sigma: float
    seed: int
    oracle: str
    source: tuple[Listing, ...] = ()
