"""``--method FILE.py:NAME``: a function from a Python file that the user names."""

import runpy
import sys
import traceback
from pathlib import Path

from coneviz.basics.errors import InputError
from coneviz.formats.lines import quoted
from coneviz.run.solving import MethodFunction

_MODULE = "method_file"


def method_in(text: str) -> str | MethodFunction:
    """The function that `text` names, or the text itself if it names no file.

    The file is run as an import would run it, and may import the files beside it.
    """
    if text.endswith(".py"):
        raise InputError(f"--method needs the function's name too, as in {text}:my_method.")
    file, colon, name = text.rpartition(":")
    if not colon:
        return text
    if not file.endswith(".py") or not Path(file).is_file():
        raise InputError(f"There is no Python file {quoted(file)}. Write --method FILE.py:NAME.")
    found = _run(Path(file).resolve())
    function = found.get(name)
    if not callable(function):
        own = [key for key, each in found.items() if getattr(each, "__module__", "") == _MODULE]
        advice = f"Choose one of {', '.join(own)}." if own else "Define one, of one argument."
        raise InputError(f"{file} has no function {quoted(name)}. {advice}")
    method: MethodFunction = function
    return method


def _run(path: Path) -> dict[str, object]:
    sys.path.append(str(path.parent))
    try:
        return runpy.run_path(str(path), run_name=_MODULE)
    except SyntaxError as error:
        line, problem = (
            error.lineno,
            f"{Path(error.filename or path).name} is not Python: {error.msg}",
        )
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        line = next((each.lineno for each in frames[::-1] if each.filename == str(path)), 1)
        problem = f"{path.name} raised {type(error).__name__}: {error}"
    raise InputError(f"Line {line} of {problem}. Mend the file, and run the command again.")
