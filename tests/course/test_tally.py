from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from coneviz.course import tally
from coneviz.course.tally import Tallies, Tally


@settings(derandomize=True)
@given(st.lists(st.tuples(st.sampled_from("abcdef"), st.integers(0, 3))))
def test_each_browser_counts_once_with_its_first_answer(answers):
    counted = Tally()
    for voter, answer in answers:
        counted.count(voter, answer)
    assert counted.to_json()["counts"] == sorted(Counter(dict(answers[::-1]).values()).items())


def test_near_fractions_are_one_answer_and_whole_numbers_are_not():
    counted = Tally()
    for voter, answer in enumerate([1 / 3, 0.333, 1001, 1002.0, -0.0, 0]):
        counted.count(str(voter), answer)
    assert counted.to_json()["counts"] == [(0, 2), (0.333, 2), (1001, 1), (1002, 1)]


def test_a_flood_is_bounded_and_spares_a_question_that_the_class_answered():
    tallies = Tallies()
    real = tallies.of(("page", "real"))
    for number in range(2 * tally.MOST_VOTERS):
        real.count(str(number), number)
        tallies.of(("page", f"made-up-{number}")).count("one", 0)
    assert len(tallies.on_page("page")) == tally.MOST_QUESTIONS
    assert tallies.of(("page", "real")) is real
    assert (real.counts.total(), len(real.counts)) == (tally.MOST_VOTERS, tally.MOST_VALUES + 1)
    assert real.to_json()["counts"][-1] == (None, tally.MOST_VOTERS - tally.MOST_VALUES)


def test_a_round_is_started_once_and_keeps_the_one_before():
    tallies, question = Tallies(), ("page", "task")
    tallies.of(question).count("a", 1)
    for _ in range(2):
        tallies.start_round(question, after=1)
    tallies.of(question).count("a", 2)
    assert tallies.of(question).to_json() == {"round": 2, "counts": [(2, 1)], "earlier": [(1, 1)]}
