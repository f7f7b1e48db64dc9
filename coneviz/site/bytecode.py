"""Compiling a live site's Python code during the export, so that no page has to at its start.

Bytecode suits only the version of Python that made it, so Pyodide is run under Node.
"""

from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from coneviz.basics.errors import InputError
from coneviz.site import archives, downloads

_VERSION = downloads.PYTHON_VERSION.replace(".", "")
_STANDARD_LIBRARY = f"lib/python{_VERSION}.zip/"

_SCRIPT = """
import { readFileSync, writeFileSync } from "node:fs";

const { loadPyodide } = await import(process.argv[2]);
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
pyodide.unpackArchive(new Uint8Array(readFileSync("sources.zip")), "zip", { extractDir: "/" });
pyodide.runPython(`
import sys
sys.path.insert(0, "/packages")
from coneviz.browser.compiling import write_bytecode
write_bytecode("/bytecode.zip")`);
writeFileSync("bytecode.zip", pyodide.FS.readFile("/bytecode.zip"));
"""


def compiled(pyodide: Path, files: archives.Files, report: downloads.Report) -> archives.Files:
    """The bytecode, by the path of its source. If it cannot be made, the site only starts later."""
    with TemporaryDirectory(prefix="coneviz-") as name:
        folder = Path(name)
        (folder / "compile.mjs").write_text(_SCRIPT, encoding="utf-8")
        (folder / "sources.zip").write_bytes(archives.zipped(files))
        try:
            command = [downloads.node(report), "compile.mjs", (pyodide / "pyodide.mjs").as_uri()]
            failure = downloads.failure_of(command, folder)
        except InputError as error:
            failure = str(error)
        if failure is None:
            return archives.unzipped(folder / "bytecode.zip")
    report(
        "The site's Python could not be compiled, which takes Node 20 or later. The site works, "
        f"but each page needs a few seconds more to start.\n{failure[-400:]}"
    )
    return {}


def with_bytecode(files: archives.Files, bytecode: archives.Files) -> archives.Files:
    """A compiled source is emptied. Its name stays, since packages look at their `__file__`."""
    paths = [PurePosixPath(name) for name in files if name in bytecode]
    cached = "{0.parent}/__pycache__/{0.stem}.cpython-" + _VERSION + ".pyc"
    emptied = {str(path): b"" for path in paths}
    return files | emptied | {cached.format(path): bytecode[str(path)] for path in paths}


def standard_library(pyodide: Path, bytecode: archives.Files) -> archives.Files:
    """In a zip file, Python looks for the bytecode in the place of the source."""
    files = archives.unzipped(pyodide / "python_stdlib.zip")
    for name in [name for name in files if _STANDARD_LIBRARY + name in bytecode]:
        del files[name]
        files[f"{name}c"] = bytecode[_STANDARD_LIBRARY + name]
    return files
