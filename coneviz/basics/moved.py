"""Keeps the import paths of earlier releases working, for modules that now live elsewhere."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "coneviz.arrays": "coneviz.basics.arrays",
    "coneviz.bundles": "coneviz.drawing.bundles",
    "coneviz.constructions": "coneviz.examples.constructions",
    "coneviz.contents": "coneviz.course.contents",
    "coneviz.contract": "coneviz.run.contract",
    "coneviz.errors": "coneviz.basics.errors",
    "coneviz.files": "coneviz.basics.files",
    "coneviz.launch": "coneviz.course.launch",
    "coneviz.limits": "coneviz.basics.limits",
    "coneviz.links": "coneviz.course.links",
    "coneviz.oracles.hull": "coneviz.oracles.gordan_search",
    "coneviz.run.counsel": "coneviz.run.advice",
    "coneviz.server.door": "coneviz.server.admission",
    "coneviz.server.fork": "coneviz.server.kernel_main",
    "coneviz.server.forking": "coneviz.server.provisioner",
    "coneviz.store.shelves": "coneviz.store.disk_cache",
    "coneviz.store.turns": "coneviz.store.cpu_queue",
}


class MovedModules:
    """An import hook. The old name gives the very module that the new one does."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, _Alias()) if name in MOVED else None


class _Alias(Loader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
