"""The parts of Voila's script that every page needs, so that a browser can fetch them early.

Voila asks for them only once the whole notebook has run, and until then the browser is idle.
"""

import re
from functools import cache
from pathlib import Path
from typing import Any

from voila.paths import collect_static_paths

_TYPESETTER = "@jupyterlab/mathjax-extension:plugin"


def name_early_chunks(page_config: dict[str, Any], **_: object) -> dict[str, Any]:
    """Voila's hook for what a page's template is told."""
    return {**page_config, "earlyChunks": early_chunks()}


@cache
def early_chunks() -> list[str]:
    """The files that voila.js loads, and then those of MathJax. Without them a page only waits."""
    folders = map(Path, collect_static_paths(["voila", "nbconvert"], "lab"))
    main = next((path for folder in folders if (path := folder / "voila.js").is_file()), None)
    first = _loaded_by(main) if main else []
    typesetters = [chunk for chunk in first if _TYPESETTER in chunk.read_text(encoding="utf-8")]
    later = [chunk for typesetter in typesetters for chunk in _loaded_by(typesetter)]
    return list(dict.fromkeys(chunk.name for chunk in (*first, *later)))


def _loaded_by(script: Path) -> list[Path]:
    """webpack loads chunk 12 by calling `.e(12)`. Some of the numbers have no file."""
    numbers = dict.fromkeys(re.findall(r"\.e\((\d+)\)", script.read_text(encoding="utf-8")))
    return [path for number in numbers if (path := script.parent / f"{number}.voila.js").is_file()]
