"""The batches in which a live site's kernel speaks to its page."""

import json

import pytest

from coneviz.browser.outbox import Outbox, source_name


@pytest.fixture
def batch_after():
    posted = []
    outbox = Outbox(lambda text, buffers: posted.append((text, buffers)), [source_name("old")])

    def send(*changes, buffers=()):
        with outbox.held():
            for change in changes:
                outbox.note_state("id", change, buffers if "buffer_paths" in change else ())
        text, attached = posted.pop()
        return json.loads(text, parse_constant=pytest.fail), attached

    return send


def test_a_batch_holds_the_latest_value_of_each_trait(batch_after):
    batch, _ = batch_after({"state": {"step": 0, "title": "A"}}, {"state": {"step": 5}})
    assert batch["states"]["id"]["state"] == {"step": 5, "title": "A"}


def test_a_buffer_goes_with_the_latest_value_of_its_trait(batch_after):
    first = {"state": {"a": {}, "b": {}}, "buffer_paths": [["a", "data"], ["b", "data"]]}
    batch, attached = batch_after(first, {"state": {"a": None}}, buffers=[b"old", b"kept"])
    assert batch["states"]["id"]["buffers"] == [{"path": ["b", "data"], "index": 0}]
    assert attached == [b"kept"]


def test_a_script_is_sent_once_and_an_infinite_number_is_still_json(batch_after):
    state = {"_esm": "new", "_css": "old", "width": float("inf")}
    batch, _ = batch_after({"state": state})
    assert batch["sources"] == {source_name("new"): "new"}
    assert batch["states"]["id"]["state"]["width"] == "inf"
    assert batch_after({"state": state})[0]["sources"] == {}
