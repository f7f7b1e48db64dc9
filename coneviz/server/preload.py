"""What the kernels need, imported once by the process that they are forked from."""

import gc
import pkgutil
import sys
from contextlib import suppress
from importlib import import_module

import coneviz.lessons
from coneviz.course.contents import stock_course
from coneviz.store.disk_cache import version

LIBRARIES = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "IPython.extensions.storemagic",
    "anywidget",
    "clarabel",
    "numpy.random",
    "psutil",
    "scipy.optimize",
    "coneviz.server.kernel_main",
    "coneviz.server.quiet",
)
LESSONS = [
    module.name for module in pkgutil.iter_modules(coneviz.lessons.__path__, "coneviz.lessons.")
]

# A dashboard has no use for the debugger, and a kernel that cannot import it does without.
sys.modules["debugpy"] = None  # type: ignore[assignment]

for name in (*LIBRARIES, *LESSONS):
    # A kernel that needs a broken module imports it again, and reports the error on its page.
    with suppress(Exception):
        import_module(name)

stock_course()
version()  # Of the source that was imported, whatever is edited later.

# The collector writes to each object that it visits, which would end the sharing of its memory.
gc.freeze()
