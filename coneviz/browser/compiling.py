"""The bytecode of all that a page imports. On exporting, `site/bytecode.py` runs this."""

import marshal
import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from zipfile import ZipFile

from coneviz.browser import ipython
from coneviz.browser.cells import Cells

_HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)
"""It tells Python to take the bytecode without comparing it with the source (PEP 552)."""


def write_bytecode(target: str) -> None:
    """Write a zip file with each module's bytecode, under the path of its source."""
    ipython.install(Cells())
    packages = Path(__file__).parents[2]
    for path in sorted(packages.glob("coneviz/*/**/*.py")):
        name = ".".join(path.relative_to(packages).with_suffix("").parts)
        with suppress(Exception):  # A few need what a browser lacks, and no page imports them.
            import_module(name.removesuffix(".__init__"))
    import_module("numpy.random")
    specs = [getattr(module, "__spec__", None) for module in [*sys.modules.values()]]
    with ZipFile(target, "w") as zip:
        for origin, spec in {str(spec.origin): spec for spec in specs if spec}.items():
            # Bytecode is the larger download, and a page uses only one of the lessons.
            if origin.endswith(".py") and not spec.name.startswith("coneviz.lessons"):
                source = spec.loader.get_source(spec.name)
                # Level 2 leaves out the standard library's docstrings.
                level = 0 if Path(origin).is_relative_to(packages) else 2
                code = compile(source, origin, "exec", dont_inherit=True, optimize=level)
                zip.writestr(origin.lstrip("/"), _HEADER + marshal.dumps(code))
