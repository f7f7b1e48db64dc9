"""The record of a run: how it is made, stored and checked."""

from coneviz.trace.columns import KINDS, PHASES
from coneviz.trace.settings import Settings
from coneviz.trace.trace import Trace
from coneviz.trace.verifier import Verdict, verify

__all__ = ["KINDS", "PHASES", "Settings", "Trace", "Verdict", "verify"]
