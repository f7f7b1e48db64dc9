"""What every kernel needs, imported once by the process that kernels are forked from."""

import gc
import sys
from contextlib import suppress
from importlib import import_module

MODULES = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "ipywidgets",
    "anywidget",
    "numpy.random",
    "coneviz.server.fork",
    "coneviz.run",
    "coneviz.examples",
    "coneviz.widgets.page",
    "coneviz.widgets.player",
)

# A dashboard has no use for the debugger, and a kernel that cannot import it does without.
sys.modules["debugpy"] = None  # type: ignore[assignment]

for module in MODULES:
    # A kernel that needs a broken module imports it again, and reports the error on its page.
    with suppress(Exception):
        import_module(module)

# The collector writes to each object that it visits, which would end the sharing of its memory.
gc.freeze()
