"""Every module of the release 37c103a that has moved is still found under its old name."""

from importlib import import_module

import pytest

RELEASED = {
    "arrays": "unit_rows",
    "bundles": "bundle",
    "constructions": "oscillator",
    "contents": "PAGES",
    "contract": "check_cone",
    "errors": "InputError",
    "examples": "example_for",
    "files": "replacing",
    "launch": "binder_link",
    "limits": "MAX_ROWS",
    "links": "encode",
    "problem": "Terms",
    "run": "solve",
}


@pytest.mark.parametrize(("module", "name"), RELEASED.items())
def test_a_released_import_path_still_works(module, name):
    import coneviz

    old = import_module(f"coneviz.{module}")
    assert hasattr(old, name)
    assert getattr(coneviz, module) is old


def test_the_old_name_is_the_same_module_and_not_a_copy():
    assert import_module("coneviz.limits") is import_module("coneviz.basics.limits")
