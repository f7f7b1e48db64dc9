"""The problem, and its link to what the user wrote."""

from coneviz.problem.origin import Objective, Origin, Place
from coneviz.problem.problem import Block, Problem, Terms, require_problem

__all__ = ["Block", "Objective", "Origin", "Place", "Problem", "Terms", "require_problem"]
