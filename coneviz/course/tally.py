"""A class's first answers to the predictions. They are kept in memory, and only as counts."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

HAS_CLASS = "CONEVIZ_CLASS"
"""The variable that tells a kernel that its server collects answers."""

MOST_QUESTIONS = 500
MOST_VOTERS = 1000
"""For one question in one round."""
MOST_VALUES = 100
"""Different answers to one question. Further ones are counted together."""

Question = tuple[str, str]
"""The names of a page and of its task."""


@dataclass
class Tally:
    """`voters` says who has answered and `counts` what was answered, and nothing joins the two.

    An answer is a number, or the index of an option. None stands for all that found no place.
    """

    round: int = 1
    voters: set[str] = field(default_factory=set)
    counts: Counter[float | None] = field(default_factory=Counter)
    earlier: Counter[float | None] = field(default_factory=Counter)
    """The counts of the round before."""

    def count(self, voter: str, answer: float) -> None:
        """Only a voter's first answer in this round counts."""
        if voter not in self.voters and len(self.voters) < MOST_VOTERS:
            self.voters.add(voter)
            value = as_counted(answer)
            has_place = value in self.counts or len(self.counts) < MOST_VALUES
            self.counts[value if has_place else None] += 1

    def to_json(self) -> dict[str, Any]:
        """By value, since the order of arrival could tell who gave an answer."""
        counts, earlier = (
            sorted(each.items(), key=lambda pair: (pair[0] is None, pair[0]))
            for each in (self.counts, self.earlier)
        )
        return {"round": self.round, "counts": counts, "earlier": earlier}


class Tallies:
    def __init__(self) -> None:
        self._tallies: dict[Question, Tally] = {}

    def of(self, question: Question) -> Tally:
        """Where there are too many, the question with the fewest answers makes room."""
        if question not in self._tallies:
            if len(self._tallies) >= MOST_QUESTIONS:
                del self._tallies[min(self._tallies, key=self._weight)]
            self._tallies[question] = Tally()
        return self._tallies[question]

    def on_page(self, page: str) -> dict[str, Tally]:
        return {task: tally for (name, task), tally in self._tallies.items() if name == page}

    def start_round(self, question: Question, after: int) -> None:
        """The round `after` must be the current one, so that a double click starts only one."""
        old = self.of(question)
        if old.round == after:
            self._tallies[question] = Tally(after + 1, earlier=old.counts or old.earlier)

    def _weight(self, question: Question) -> tuple[int, int]:
        return self._tallies[question].round, len(self._tallies[question].voters)


def as_counted(answer: float) -> float:
    """So that 1/3 and 0.333 are one answer. Whole numbers stay as they are."""
    return (answer if answer == int(answer) else float(f"{answer:.3g}")) + 0.0
