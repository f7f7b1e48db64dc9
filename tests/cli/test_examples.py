from coneviz.examples import EXAMPLES, example


def test_every_example_is_listed_with_its_unknowns(command):
    status, output, _ = command("examples")
    rows = [line.split() for line in output.splitlines()[1 : len(EXAMPLES) + 1]]
    assert status == 0
    assert {row[0]: int(row[1]) for row in rows} == {name: example(name).n for name in EXAMPLES}
