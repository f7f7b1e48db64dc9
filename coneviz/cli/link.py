"""``coneviz link``: a link that starts a page of the course on Binder or on a hub."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import unquote

from typer import Argument, Option

from coneviz.basics.errors import InputError
from coneviz.cli.serve import Notebooks
from coneviz.cli.terminal import notice
from coneviz.course import launch, links
from coneviz.course.contents import Course, Entry
from coneviz.server.notebooks import page_path

if TYPE_CHECKING:
    from coneviz.widgets.page import Page


def link(
    repo: Annotated[
        str,
        Option(metavar="REPOSITORY", help="Your public copy of the course: OWNER/NAME or a URL."),
    ],
    page: Annotated[
        str | None, Argument(help="A page's name, a lesson's number, or a link from “Copy link”.")
    ] = None,
    ref: Annotated[
        str | None, Option(metavar="BRANCH", help="A branch. For Binder, also a tag or a commit.")
    ] = None,
    hub: Annotated[
        str | None, Option(metavar="URL", help="Make an nbgitpuller link for this JupyterHub.")
    ] = None,
    binder: Annotated[
        str | None, Option(metavar="URL", help="A Binder other than mybinder.org.")
    ] = None,
    assignments: Annotated[
        list[str] | None, Option("--set", metavar="NAME=VALUE", help="Set a control. Repeatable.")
    ] = None,
    hide: Annotated[
        list[str] | None, Option(metavar="NAME", help="Hide a control, or solutions. Repeatable.")
    ] = None,
    step: Annotated[
        int | None, Option(min=0, metavar="K", help="Open the player at this step.")
    ] = None,
    notebooks: Notebooks = None,
) -> None:
    """Print a Binder or nbgitpuller link to a page, in a state of your choice."""
    if hub and binder:
        raise InputError("A link leads to one place: give --hub or --binder, not both.")
    repository = launch.Repository.parse(repo, ref)
    course = Course.named(notebooks)
    entry, copied = _read_page(course, page or course.pages[0].stem)
    views = dict(copied.views)
    if step is not None:
        views["player"] = {**views.get("player", {}), "step": step}
    state = links.State(
        settings={**copied.settings, **dict(map(_read_assignment, assignments or []))},
        views=views,
        hidden=tuple(dict.fromkeys([*copied.hidden, *(hide or [])])),
    )
    query = _checked_query(course, entry, state)
    if hub:
        target = page_path(f"{repository.name}/notebooks/{entry.stem}") + query
        print(launch.nbgitpuller_link(repository, target, hub))
        if repository.ref:
            notice(
                f"{repository.ref} is taken as a branch. A tag would work on the first click only."
            )
    else:
        target = page_path(entry.stem) + query
        print(launch.binder_link(repository, target, binder or launch.PUBLIC_BINDER))


def _read_page(course: Course, text: str) -> tuple[Entry, links.State]:
    """The page that ``text`` stands for, and its state if ``text`` is a link."""
    if "://" not in text:
        numbered = [p for p in course.pages if text.isdecimal() and p.number == int(text[:9])]
        if len(numbered) > 1:
            files = " and ".join(page.stem for page in numbered)
            raise InputError(f"{files} have the same number. Give the name of one.")
        name = numbered[0].stem if numbered else Path(text).name.removesuffix(".ipynb")
        return course.entry(name), links.State()
    # In a link to Binder or through nbgitpuller, the page's address is encoded once more.
    found = re.search(r"([^/=]+)\.ipynb(.*)", unquote(text))
    if found is None:
        raise InputError("That link names no page. Press “Copy link” on a page of the course.")
    word = re.search(rf"[?&#]{links.PARAMETER}=([^&#]*)", found[2])
    return course.entry(unquote(found[1])), links.decode(word[1]) if word else links.State()


def _read_assignment(text: str) -> tuple[str, Any]:
    """NAME=VALUE, where VALUE is JSON, a fraction such as 1/8, or else plain text."""
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set takes NAME=VALUE, such as width=1e-6, not {text!r}.")
    if fraction := re.fullmatch(r"([0-9]{1,9})/([1-9][0-9]{0,8})", value):
        return name, int(fraction[1]) / int(fraction[2])
    try:
        return name, json.loads(value)
    except (ValueError, RecursionError):
        return name, value


def _checked_query(course: Course, entry: Entry, state: links.State) -> str:
    """The end of the address for ``state``, once the page itself has accepted that state."""
    if state == links.State():
        return ""
    word = links.encode(state)
    if len(word) > links.MAX_LENGTH:
        raise InputError("This state is too long for a launch link. Share the problem as a file.")
    from coneviz.teach.running import inside, run_page

    with inside(course):
        if (page := run_page(course, entry)) is None:
            raise InputError(f"{entry.file} is a plain notebook, and has no settings.")
        _try_link(page, state, word)
    return f"?{links.PARAMETER}={word}"


def _try_link(page: "Page", state: links.State, word: str) -> None:
    from coneviz.widgets.lesson import PLACE
    from coneviz.widgets.page import SOLUTIONS

    name = page.entry.stem
    for setting in (*state.settings, *state.hidden):
        if setting not in page.settings and (setting != SOLUTIONS or setting in state.settings):
            choices = ", ".join(page.settings)
            raise InputError(f"{name} has no setting called {setting!r}. It has {choices}.")
    page.open(word)
    refusals = [page.header.notice, *(bar.message for bar in page.bars if bar.failed)]
    if any(refusals):
        raise InputError(
            f"The page would refuse this link, and say: {next(filter(None, refusals))}"
        )
    shown = page.state.views
    for view, wanted in state.views.items():
        if view == PLACE:
            continue
        if view not in page.views.places:
            raise InputError(f"{name} has no {view}.")
        if view in shown and wanted.get("step") not in (None, shown[view].get("step")):
            raise InputError(f"That run ends before step {wanted['step']}.")
