"""The record of a run: how it is made, stored and checked."""

from coneviz.trace.columns import KINDS, PHASES
from coneviz.trace.trace import Settings, Trace
from coneviz.trace.verifier import Verdict, verify

__all__ = ["KINDS", "PHASES", "Settings", "Trace", "Verdict", "verify"]
