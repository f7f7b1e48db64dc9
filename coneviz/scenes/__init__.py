"""From a trace to what is drawn and said about it, as plain data."""

from coneviz.scenes.build import build_scene
from coneviz.scenes.scene import Scene

__all__ = ["Scene", "build_scene"]
