"""Lesson 1's claim that weights from K mix the rows into a cut."""

import numpy as np
import pytest

from coneviz.basics.arrays import unit_rows
from tests.lessons.stepping import CONES, at_step


@pytest.mark.parametrize("cone", CONES)
def test_a_mix_is_called_a_cut_exactly_when_it_keeps_every_solution(cone):
    mixing = at_step("01_cones_and_width", "mixes", cone=cone).mixing
    problem = mixing.problem
    assert problem.cone.margin(np.array(mixing.weights.value)) > 0
    turns = np.linspace(0, 2 * np.pi, 2000)
    circle = np.column_stack([np.cos(turns), np.sin(turns)])
    solutions = np.array([x for x in circle if problem.contains(x)])
    verdicts = set()
    for weights in unit_rows(np.random.default_rng(0).normal(size=(25, 3))):
        mixing.chooser.drag("weights", weights)
        assert mixing.is_cut == ((solutions @ problem.A.T @ weights).min() >= 0)
        assert mixing.is_cut or problem.cone.margin(weights) < 0
        verdicts.add(mixing.is_cut)
    assert verdicts == {True, False}
