import base64
import json
import subprocess
import sys
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coneviz.basics.errors import InputError
from coneviz.basics.limits import MAX_LINK_LENGTH
from coneviz.course import links

STATE = links.State({"cone": "orthant", "width": 1e-4}, {"player": {"step": 40}}, ("cone",))

values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(max_size=10),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=6,
)


def word_for(text):
    return "1." + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.dictionaries(st.text(max_size=8), values, max_size=4))
def test_what_is_written_reads_back_and_needs_no_escaping(chosen):
    state = links.State(chosen, {"player": {"step": 3}}, tuple(chosen)[:1])
    word = links.encode(state)
    assert links.decode(word) == state
    assert word.replace("-", "").replace("_", "").replace(".", "").isalnum()


def test_the_format_of_version_1_is_still_read():
    text = '{"settings":{"cone":"orthant","width":0.0001},"views":{"player":{"step":40}},'
    assert links.decode(word_for(text + '"hidden":["cone"]}')) == STATE


def test_every_shortened_link_is_refused():
    word = links.encode(STATE)
    for length in range(len(word)):
        with pytest.raises(InputError, match="damaged"):
            links.decode(word[:length])


def test_no_mistyped_letter_gives_another_state():
    word = links.encode(STATE)
    refused = 0
    for place in range(len(word)):
        letter = "B" if word[place] == "A" else "A"
        try:
            assert links.decode(word[:place] + letter + word[place + 1 :]) == STATE
        except InputError:
            refused += 1
    assert refused >= len(word) - 3  # A few bits are padding.


@pytest.mark.parametrize(
    "text",
    [
        "[]",
        "not JSON",
        '{"settings": []}',
        '{"views": {"player": 3}}',
        '{"hidden": [1]}',
        '{"other": 1}',
        '{"settings": {"width": NaN}}',
        '{"settings": {"width": 1e999}}',
        '{"settings": {"seed": 1' + "0" * 400 + "}}",
        '{"settings": {"text": "\\ud800"}}',
        '{"settings": {"x": ' + "[" * 50 + "]" * 50 + "}}",
        "[" * 100_000,
        json.dumps({"settings": {"text": "a" * links.MAX_BYTES}}),
    ],
    ids=lambda text: text[:28],
)
def test_content_of_the_wrong_form_is_refused(text):
    with pytest.raises(InputError, match="damaged"):
        links.decode(word_for(text))


def test_a_later_version_is_named():
    with pytest.raises(InputError, match="version 2"):
        links.decode("2" + links.encode(STATE)[1:])


def test_the_limits_on_length_are_stated():
    noise = np.random.default_rng(0).random(1000).tolist()
    with pytest.raises(InputError, match="6,000 characters"):
        links.encode(links.State({"A": noise}))
    with pytest.raises(InputError, match="200,000 characters"):
        links.decode("1." + "A" * MAX_LINK_LENGTH)


def test_the_codec_loads_no_widgets():
    code = "import sys, coneviz.course.links; sys.exit('ipywidgets' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
