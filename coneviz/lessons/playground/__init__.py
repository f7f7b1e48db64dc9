"""The playground: any example or a problem of your own, and its run."""

from coneviz.lessons.playground.page import Playground

__all__ = ["Playground"]
