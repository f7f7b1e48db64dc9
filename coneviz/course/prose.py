"""The links in a notebook's prose: which files they publish, and what becomes of the dead ones."""

import ast
import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape, unescape
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote, unquote

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from coneviz.course.contents import Course, Entry
from coneviz.course.notebook_file import NotebookFile

_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_ADDRESS = re.compile(r"""<\w+\b[^<>]*?\s(?:href|src)=(["'])(.*?)\1""", re.IGNORECASE)
_LINK = re.compile(r"""(<a\b[^<>]*?\shref=)(["'])(.*?)\2([^<>]*>)(.*?)</a>""", re.I | re.DOTALL)


def as_html(markdown: str, attachments: Any = None) -> str:
    """As Voila renders it. `attachments` are the images that were pasted into a cell."""
    renderer = IPythonRenderer(escape=False, attachments=attachments or {})
    return str(MarkdownWithMath(renderer=renderer).render(markdown))


def linked_files(course: Course) -> set[str]:
    """The files that the course's notebooks link to, as paths within its folder."""
    paths = {path for page in course.pages for path in _paths_in(course.notebook(page))}
    return {path for path in paths if can_publish(course.folder, path)}


def with_live_links(html: str, course: Course, ending: str = ".ipynb") -> str:
    """A link follows a page that was renamed. One that leads nowhere becomes plain text.

    `frontend/page/page_links.ts` does the same for the text that a browser renders.
    """

    def mended(link: re.Match[str]) -> str:
        start, mark, address, end, text = link.groups()
        path = _path_of(address)
        if path is None or can_publish(course.folder, path):
            return link[0]
        page = course.find(path.removesuffix(".ipynb")) if path.endswith(".ipynb") else None
        if page is None:
            return text
        rest = re.sub(r"^[^?#]*", "", address)
        target = escape(quote(page.stem + ending)) + rest
        return f"{start}{mark}{target}{mark}{end}{_renumbered(text, page)}</a>"

    return _LINK.sub(mended, html)


def _renumbered(text: str, page: Entry) -> str:
    if page.number is None:
        return text
    return re.sub(r"^([Ll]esson )[0-9]+$", rf"\g<1>{page.number}", text)


def _paths_in(notebook: NotebookFile) -> Iterator[str]:
    """The prose is in the Markdown cells, and in the strings that tasks are written in."""
    texts = notebook.sources("markdown") + [
        node.value
        for node in notebook.syntax("](")
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and "](" in node.value
    ]
    for text in texts:
        yield from _paths_in_text(text)


@lru_cache(maxsize=4096)
def _paths_in_text(markdown: str) -> list[str]:
    html = _COMMENT.sub("", as_html(markdown.replace("attachment:", "pasted:")))
    return [path for _, address in _ADDRESS.findall(html) if (path := _path_of(address))]


def _path_of(address: str) -> str | None:
    """The path that `address` names, if it is relative to the notebook."""
    path = re.sub(r"[?#].*", "", unescape(address))
    if not path or re.match(r"/|[a-zA-Z][\w+.-]*:", path):
        return None
    return PurePosixPath(unquote(path)).as_posix()


def can_publish(folder: Path, path: str) -> bool:
    """Only a plain file inside the folder can be. A notebook is a page, and is never sent."""
    if path.lower().endswith(".ipynb") or any(part[0] == "." for part in Path(path).parts):
        return False
    try:
        file = (folder / path).resolve()
        return file.is_file() and file.is_relative_to(folder.resolve())
    except (OSError, ValueError, RuntimeError):
        return False
