import pytest

from coneviz.cli.terminal import spread


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("f --features a b --json", "f --features a --features b --json"),
        ("--features=a -1 --label c f", "--features=a --features -1 --label c f"),
        ("f --classes -1 1", "f --classes -1 1"),
    ],
)
def test_a_flag_takes_every_value_up_to_the_next_flag(given, expected):
    assert spread(given.split()) == expected.split()
