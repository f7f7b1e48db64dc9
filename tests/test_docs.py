"""The manual's Python examples run, and its links lead somewhere."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def program_of(text):
    """The page with all but its Python blocks blanked, so that line numbers stay right."""
    lines, indent = [], None
    for line in text.splitlines():
        is_fence = line.lstrip().startswith("```")
        if is_fence:
            indent = line.index("`") if line.strip() == "```python" else None
        lines.append("" if is_fence or indent is None else line[indent:])
    return "\n".join(lines)


PROGRAMS = {page.name: program_of(page.read_text(encoding="utf-8")) for page in PAGES}
PROGRAMS = {name: program for name, program in PROGRAMS.items() if program.strip()}


def test_only_python_blocks_are_taken():
    page = "Text\n```sh\nls\n```\n- Item\n  ```python\n  x = 1\n  ```"
    assert program_of(page).split("\n") == ["", "", "", "", "", "", "x = 1", ""]
    assert PROGRAMS, "the manual has no example"


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.slow
def test_the_examples_of_a_page_run_from_top_to_bottom(name, tmp_path):
    script = tmp_path / f"{name}.py"
    script.write_text(PROGRAMS[name], encoding="utf-8")
    folder = tmp_path / "empty"
    folder.mkdir()
    run = subprocess.run([sys.executable, script], cwd=folder, capture_output=True, timeout=300)
    assert run.returncode == 0, run.stderr.decode(errors="replace")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_files_of_the_project_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
